"""Comparing two results folders cell by cell, in bounded memory.

Both sides are streamed. While their keys agree row for row they are compared in place; rows that
do not line up are spilled to disk in buckets by key, and joined one bucket at a time.
"""

import math
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lotlife.errors import InputError, unknown
from lotlife.store.results import Results
from lotlife.tables.register import TABLES

# Another processor moves ordinary cells by about 1e-15, and far tails by up to 1e-12.
TOLERANCE = 1e-11
_NEGLIGIBLE = 1e-290  # below this doubles lose digits
_BATCH_ROWS = 2**17
_BUCKET_ROWS = 2**19
_MOST_BUCKETS = 400  # two open files each
_MOST_NAMED = 100


@dataclass
class Drift:
    compared: int = 0
    moved: int = 0
    missing: int = 0
    extra: int = 0
    largest_change: float = 0.0
    cells: list[dict[str, Any]] = field(default_factory=list)  # the first few of each kind
    problems: list[str] = field(default_factory=list)
    not_compared: list[str] = field(default_factory=list)
    packages: dict[str, list[str | None]] = field(default_factory=dict)  # name: before, now

    @property
    def passed(self) -> bool:
        return self.compared > 0 and not (self.moved or self.missing or self.extra or self.problems)

    def room_for(self, change: str) -> int:
        return _MOST_NAMED - sum(cell["change"] == change for cell in self.cells)


def stored_studies(results: Results) -> set[str]:
    return {study for _, study in results.stored()} | set(results.manifest()["studies"])


def compare(now: Results, before: Results, studies: Sequence[str] | None = None) -> Drift:
    """Compare these `studies`, or else every study on either side."""
    known = stored_studies(now) | stored_studies(before)
    for name in studies or ():
        if name not in known:
            raise unknown("study", name, sorted(known))
    scope = known if studies is None else set(studies)
    drift = Drift(not_compared=sorted(known - scope))
    old, new = before.stored(), now.stored()
    for table, study in sorted(old.keys() | new.keys()):
        if study in scope:
            files = old.get((table, study), []), new.get((table, study), [])
            try:
                _Comparison(drift, table, study).run(*files)
            except (pa.ArrowException, OSError, InputError) as error:
                drift.problems.append(f"{table} of {study} cannot be compared: {error}")
    manifests = before.manifest(), now.manifest()
    for study in sorted(scope):
        was, is_now = (each["studies"].get(study, each).get("packages", {}) for each in manifests)
        for name in sorted(was.keys() | is_now.keys()):
            if was and is_now and was.get(name) != is_now.get(name):
                drift.packages[name] = [was.get(name), is_now.get(name)]
    return drift


def _opened(path: Path) -> pq.ParquetFile:
    try:
        return pq.ParquetFile(path, pre_buffer=False)
    except (pa.ArrowException, OSError):
        raise InputError(f"{path} is damaged") from None


def _batches(files: list[Path], schema: pa.Schema) -> Iterator[pa.Table]:
    """Rows in batches of one size, wherever files and row groups happen to end."""
    held = schema.empty_table()
    for path in files:
        file = _opened(path)
        if set(schema.names) - set(file.schema_arrow.names):
            raise InputError(f"{path} lacks some of the table's columns")
        for batch in file.iter_batches(_BATCH_ROWS, columns=schema.names):
            held = pa.concat_tables([held, pa.table(batch).select(schema.names).cast(schema)])
            if held.num_rows >= _BATCH_ROWS:
                yield held.slice(0, _BATCH_ROWS)
                held = held.slice(_BATCH_ROWS)
    if held.num_rows:
        yield held


class _Comparison:
    """One table of one study."""

    def __init__(self, drift: Drift, table: str, study: str) -> None:
        self.drift, self.place = drift, {"table": table, "study": study}
        self.keys = ["distribution", "shape", *TABLES[table].inputs] if table in TABLES else ["id"]

    def run(self, old: list[Path], new: list[Path]) -> None:
        # The earlier side names the columns, so that a column added since is no drift.
        schema = _opened((old or new)[0]).schema_arrow.remove_metadata()
        if set(self.keys) - set(schema.names):
            raise InputError("it is not a table that this lotlife knows")
        rows = [sum(_opened(path).metadata.num_rows for path in side) for side in (old, new)]
        count = min(math.ceil(max(rows) / _BUCKET_ROWS), _MOST_BUCKETS)
        with tempfile.TemporaryDirectory(prefix="lotlife-drift-") as folder:
            buckets = [[Path(folder, f"{side}-{k}") for k in range(count)] for side in "ab"]
            spilled = False
            with ExitStack() as stack:
                options = pa.ipc.IpcWriteOptions(compression="lz4")
                writers = [
                    [
                        stack.enter_context(pa.ipc.new_stream(str(p), schema, options=options))
                        for p in side
                    ]
                    for side in buckets
                ]
                sides = _batches(old, schema), _batches(new, schema)
                for a, b in zip_longest(*sides, fillvalue=schema.empty_table()):
                    if a.select(self.keys).equals(b.select(self.keys)):
                        self._compare_aligned(a, b)
                    elif not old or not new:
                        self._note_unmatched("missing" if old else "extra", a if old else b)
                    else:
                        spilled = True
                        self._spill(a, writers[0])
                        self._spill(b, writers[1])
            for pair in zip(*buckets, strict=True) if spilled else ():
                self._join(*(pa.ipc.open_stream(pa.OSFile(str(p))).read_all() for p in pair))

    def _spill(self, rows: pa.Table, writers: list[Any]) -> None:
        keys = rows.select(self.keys).to_pandas(strings_to_categorical=True)
        bucket = pd.util.hash_pandas_object(keys, index=False).to_numpy() % len(writers)
        for number, writer in enumerate(writers):
            writer.write_table(rows.filter(bucket == number))

    def _join(self, old: pa.Table, new: pa.Table) -> None:
        sides = []
        for rows in (old, new):
            keys = rows.select(self.keys).to_pandas()
            # A repeated key pairs off once; its other copies are missing or extra.
            copy = keys.groupby(self.keys, dropna=False).cumcount()
            sides.append(keys.assign(copy=copy, row=np.arange(len(keys))))
        pairs = sides[0].merge(sides[1], on=[*self.keys, "copy"])
        kept = pairs["row_x"].to_numpy(), pairs["row_y"].to_numpy()
        self._compare_aligned(old.take(kept[0]), new.take(kept[1]))
        for change, rows, paired in (("missing", old, kept[0]), ("extra", new, kept[1])):
            self._note_unmatched(change, rows.filter(~np.isin(np.arange(len(rows)), paired)))

    def _note_unmatched(self, change: str, rows: pa.Table) -> None:
        setattr(self.drift, change, getattr(self.drift, change) + rows.num_rows)
        for key in rows.select(self.keys).slice(0, self.drift.room_for(change)).to_pylist():
            self.drift.cells.append({"change": change, **self.place, "key": key})

    def _compare_aligned(self, old: pa.Table, new: pa.Table) -> None:
        drift = self.drift
        drift.compared += old.num_rows
        moved = np.zeros(old.num_rows, bool)
        for name in old.schema.names:
            if name in self.keys or old[name].equals(new[name]):
                continue
            a, b = old[name].to_numpy(), new[name].to_numpy()
            differs = (a != b) & ~(pd.isna(a) & pd.isna(b))
            share = np.full(a.size, np.nan)
            if a.dtype != object and a.dtype != bool:
                with np.errstate(all="ignore"):
                    share = abs(b - a) / np.maximum(abs(a), _NEGLIGIBLE)
                if old[name].type == pa.float64():
                    differs &= ~(share <= TOLERANCE)
                    drift.largest_change = share[np.isfinite(share)].max(
                        initial=drift.largest_change
                    )
            moved |= differs
            for row in np.flatnonzero(differs)[: drift.room_for("moved")].tolist():
                drift.cells.append(
                    {
                        "change": "moved",
                        **self.place,
                        "key": {key: old[key][row].as_py() for key in self.keys},
                        "column": name,
                        "before": _plain(old[name][row].as_py()),
                        "now": _plain(new[name][row].as_py()),
                        "relative_change": float(share[row]) if np.isfinite(share[row]) else None,
                    }
                )
        drift.moved += int(moved.sum())


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
