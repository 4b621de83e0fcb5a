"""Solving blocks and laying their cells out as Arrow columns.

Arrays are wrapped with `from_buffers`: it copies nothing, and unlike `pa.array` does not import
pandas, which would add a third of a second to every job.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from os import PathLike
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lotlife.kernels.status import OK, STATUSES
from lotlife.kernels.threads import ordered_map
from lotlife.studies.shards import Block, blocks
from lotlife.studies.study import Study
from lotlife.tables.kinds import KINDS, SHAPE_COLUMNS, column_type


def compile_study(path: str | PathLike[str]) -> dict[str, pa.Table]:
    """Solve a study file in memory: each table, by name, with the rows that a build would store."""
    from lotlife.studies.loading import load_study  # jobs get studies ready validated

    study = load_study(path)
    return {table: compiled_table(study, table) for table in study.tables}


def compiled_table(study: Study, table: str) -> pa.Table:
    return pa.Table.from_batches(ordered_map(_plain_batch, blocks(study, table)))


def _plain_batch(block: Block) -> pa.RecordBatch:
    return solved_batch(block, coded=False)


def solved_batch(block: Block, coded: bool = True) -> pa.RecordBatch:
    """A block's rows. Text is `coded` as dictionaries, which Parquet writes faster, or plain."""
    kind, shape = KINDS[block.table], block.dimensions
    cells, shapes = kind.solve(block), block.shapes

    def along(position: int, values: Any, name: str) -> pa.Array:
        return _axis_column(tuple(values), position, shape, name, coded)

    columns = {
        "study": along(0, [block.study.name], "study"),
        "distribution": along(0, [block.entry.name], "distribution"),
        "shape": along(0, [*map(block.entry.family.shape_text, shapes.tolist())], "shape"),
    }
    for index, name in enumerate(SHAPE_COLUMNS):
        columns[name] = along(0, shapes[:, index] if index < shapes.shape[1] else (), name)
    for name in kind.inputs:
        columns[name] = along(block.position(name), block.values(name), name)
    status, valid = cells["status"], None
    if status.any():
        valid = np.broadcast_to(status == OK, shape)
        valid = pa.py_buffer(np.packbits(valid, bitorder="little"))
    for name in kind.results:
        columns[name] = _numbers(cells[name], shape, name, valid)
    columns["status"] = (
        _text(STATUSES, status, shape, coded) if valid is not None else along(0, ["ok"], "status")
    )
    return pa.RecordBatch.from_pydict(columns)


@lru_cache(maxsize=32)
def _axis_column(
    values: tuple[Any, ...], position: int, shape: tuple[int, ...], name: str, coded: bool
) -> pa.Array:
    """Most of a block's input columns are those of the block before, and can be shared."""
    if not values:
        return pa.nulls(math.prod(shape), column_type(name))
    place = [-1 if k == position else 1 for k in range(len(shape))]
    if column_type(name) != pa.string():
        return _numbers(np.reshape(values, place), shape, name)
    return _text(values, np.arange(len(values)).reshape(place), shape, coded)


def _filled(values: NDArray[Any], shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    if values.shape == shape:
        return np.ascontiguousarray(values, dtype)
    filled = np.empty(shape, dtype)
    filled[...] = values
    return filled


def _numbers(
    values: NDArray[Any], shape: tuple[int, ...], name: str, valid: Any = None
) -> pa.Array:
    kind = column_type(name)
    filled = _filled(values, shape, np.int64 if kind == pa.int64() else np.float64)
    return pa.Array.from_buffers(kind, filled.size, [valid, pa.py_buffer(filled)])


def _text(
    words: Sequence[str], codes: NDArray[Any], shape: tuple[int, ...], coded: bool
) -> pa.Array:
    encoded = [word.encode() for word in words]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    dictionary = pa.Array.from_buffers(pa.string(), len(words), buffers)
    if len(words) == 1 and not coded:
        return pa.repeat(dictionary[0], math.prod(shape))
    filled = _filled(codes, shape, np.int32)
    indices = pa.Array.from_buffers(pa.int32(), filled.size, [None, pa.py_buffer(filled)])
    if not coded:
        return dictionary.take(indices)
    return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)
