"""Cutting a study into blocks, solved at once, and shards, solved by one job each.

The cuts depend on the study alone, never on the machine, so the same study gives the same files.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from lotlife.studies.study import Study
from lotlife.tables.block import Block, DistributionGrid
from lotlife.tables.register import TABLES

BLOCK_ROWS = 2**17
_BLOCK_WORK = 2**23


def _cell_cost(study: Study, table: str, entry: DistributionGrid) -> float:
    """In cells of `plans`, with the cell's share of what its shape costs."""
    cells_per_shape = math.prod(len(study.axes[axis]) for axis in TABLES[table].axes)
    return TABLES[table].cost + entry.cell_cost + entry.shape_cost / cells_per_shape


def blocks(study: Study, table: str, most_rows: int | None = None) -> Iterator[Block]:
    spec = TABLES[table]
    axes = {axis: study.axes[axis] for axis in spec.axes}
    for entry in study.distributions_of(table):
        affordable = int(_BLOCK_WORK / _cell_cost(study, table, entry))
        limit = max(1, min(BLOCK_ROWS, affordable, most_rows or BLOCK_ROWS))
        sizes = [entry.size, *map(len, axes.values())]
        # Cut the outermost axis that leaves whole inner ones within the limit, into even pieces.
        cut = next(k for k in range(len(sizes)) if math.prod(sizes[k + 1 :]) <= limit)
        pieces = math.ceil(sizes[cut] / (limit // math.prod(sizes[cut + 1 :])))
        inner = [slice(0, size) for size in sizes[cut + 1 :]]
        for index in np.ndindex(*sizes[:cut]):
            outer = [slice(i, i + 1) for i in index]
            for piece in range(pieces):
                span = slice(piece * sizes[cut] // pieces, (piece + 1) * sizes[cut] // pieces)
                yield Block(study.name, table, entry, axes, (*outer, span, *inner))


@dataclass(frozen=True)
class Piece:
    """The blocks `first` to `stop` − 1 of a table, which become its part number `part`."""

    table: str
    part: int
    first: int
    stop: int
    rows: int


@dataclass
class Shard:
    pieces: list[Piece] = field(default_factory=list)
    work: float = 0  # in cells of `plans`

    @property
    def rows(self) -> int:
        return sum(piece.rows for piece in self.pieces)


def shards(study: Study, rows_per_job: int | None = None) -> list[Shard]:
    """The pieces that each job writes: runs of blocks with about equal work."""

    def work_of(block: Block) -> float:
        return block.rows * _cell_cost(study, block.table, block.distribution)

    def share_of(block: Block) -> float:
        return block.rows * TABLES[block.table].cost if rows_per_job else work_of(block)

    total = sum(share_of(block) for table in study.tables for block in blocks(study, table))
    jobs = _job_count(total)
    if rows_per_job:
        jobs = math.ceil(sum(map(study.cells, study.tables)) / rows_per_job)
    found: dict[int, Shard] = defaultdict(Shard)
    done = 0.0
    for table in study.tables:
        runs: dict[int, list[int]] = {}
        for index, block in enumerate(blocks(study, table, rows_per_job)):
            job = int((done + share_of(block) / 2) / total * jobs)
            found[job].work += work_of(block)
            run = runs.setdefault(job, [index, index, 0])
            run[1:] = index + 1, run[2] + block.rows
            done += share_of(block)
        for part, (job, run) in enumerate(runs.items()):
            found[job].pieces.append(Piece(table, part, *run))
    return list(found.values())


def _job_count(work: float) -> int:
    """A job costs about a second to start, so their number and their length grow together."""
    return 1 if work < 3e6 else 2 * math.ceil(math.sqrt(work / 12e6))
