"""Solving blocks and laying their cells out as Arrow columns.

Arrays are wrapped with `from_buffers`: it copies nothing, and unlike `pa.array` does not import
pandas, which would add a third of a second to every job.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lotlife.kernels.buffers import pooled
from lotlife.kernels.status import OK, STATUSES
from lotlife.plans.register import NUMBERS
from lotlife.tables.block import Block
from lotlife.tables.register import TABLES
from lotlife.tables.spec import SHAPE_COLUMNS

_TEXT = {"study", "distribution", "shape", "life", "model", "inspection", "code_letter", "status"}
_TEXT |= {"use_temperature", "test_temperature", "accept_times", "reject_times", "scheme", "plan"}
_TEXT |= {name for name, number in NUMBERS.items() if number.is_list}
_WHOLE = {*NUMBERS, "n_without_prior", "stage_size", "rejection_number", "second_groups"}


def column_type(name: str) -> pa.DataType:
    if name in _TEXT:
        return pa.string()
    return pa.int64() if name in _WHOLE else pa.float64()


def is_whole(name: str) -> bool:
    return column_type(name) == pa.int64()


def is_text(name: str) -> bool:
    return name in _TEXT


def schema_of(table: str) -> pa.Schema:
    return pa.schema([(name, column_type(name)) for name in TABLES[table].columns])


def solved_batch(block: Block, coded: bool = True) -> pa.RecordBatch:
    """A block's rows. Text is `coded` as dictionaries, which Parquet writes faster, or plain."""
    spec, shape = TABLES[block.table], block.dimensions
    cells, shapes = spec.solve(block), block.shapes

    def along(position: int, values: Any, name: str) -> pa.Array:
        if len(values) > 1:
            return _axis_column(tuple(values), position, shape, name, coded)
        # A constant column is cut from a longer one, which blocks of other sizes can share.
        longer = 1 << (block.rows - 1).bit_length()
        return _axis_column(tuple(values), 0, (longer,), name, coded).slice(0, block.rows)

    columns = {
        "study": along(0, [block.study], "study"),
        "distribution": along(0, [block.distribution.name], "distribution"),
        "shape": along(0, block.distribution.shape_texts(shapes), "shape"),
    }
    for index, name in enumerate(SHAPE_COLUMNS):
        columns[name] = along(0, shapes[:, index] if index < shapes.shape[1] else (), name)
    for name in spec.inputs:
        columns[name] = along(block.position(name), block.values(name), name)
    status, valid = cells["status"], None
    if status.any():
        valid = np.broadcast_to(status == OK, shape)
        valid = pa.py_buffer(np.packbits(valid, bitorder="little"))
    for name in spec.results:
        if name in _TEXT:
            texts = np.where(status == OK, cells[name], None)
            columns[name] = pa.array(np.broadcast_to(texts, shape).ravel(), pa.string())
        else:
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
    if not coded and math.prod(shape[:position]) == 1 and len(values) < 500:
        return _runs(values, math.prod(shape) // len(values))
    return _text(values, np.arange(len(values)).reshape(place), shape, coded)


def _runs(words: Sequence[str], each: int) -> pa.Array:
    """Each word so many times: as whole copies of memory, which is far faster than `take`."""
    encoded = [word.encode() for word in words]
    data = pooled((each * sum(map(len, encoded)),), np.uint8)
    offsets, steps = pooled((len(words) * each + 1,), np.int32), np.arange(each + 1, dtype=np.int32)
    start = 0
    for k, word in enumerate(encoded):
        run = offsets[k * each : (k + 1) * each + 1]
        np.multiply(steps, len(word), out=run)
        run += start
        _repeat(word, data[start : run[-1]])
        start = int(run[-1])
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.string(), len(words) * each, buffers)


def _repeat(word: bytes, into: NDArray[np.uint8]) -> None:
    """In rows of some thousand bytes, each of which is one copy of memory."""
    if into.size:
        row = np.frombuffer(word * (1 + 4096 // len(word)), np.uint8)
        whole = into.size - into.size % row.size
        into[:whole].reshape(-1, row.size)[...] = row
        into[whole:] = row[: into.size - whole]


def _filled(values: NDArray[Any], shape: tuple[int, ...], dtype: Any) -> NDArray[Any]:
    if values.shape == shape:
        return np.ascontiguousarray(values, dtype)
    filled = pooled(shape, dtype)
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
    filled = _filled(codes, shape, np.int32)
    indices = pa.Array.from_buffers(pa.int32(), filled.size, [None, pa.py_buffer(filled)])
    if not coded:
        return dictionary.take(indices)
    return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)
