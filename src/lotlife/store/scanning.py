"""Finding the rows of Parquet parts that match filters, decoding as little as will do.

A grid's rows are in order, so most inputs are constant in a row group. Its statistics then either
rule the group out, or give the column without reading it.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

# The values wanted of each column; None stands for null.
Filters = Mapping[str, Sequence[Any]]


class _RowGroup(NamedTuple):
    file: Path
    metadata: pq.FileMetaData
    number: int


def scan(
    files: Sequence[Path], schema: pa.Schema, columns: Sequence[str], filters: Filters
) -> pa.Table:
    """All the files have this schema."""
    wanted = pa.schema([schema.field(name) for name in columns])
    groups = [
        group
        for file in files
        for metadata in [pq.read_metadata(file)]
        for group in (_RowGroup(file, metadata, k) for k in range(metadata.num_row_groups))
        if all(_may_hold(_statistics(group, schema, name), filters[name]) for name in filters)
    ]
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        tables = pool.map(partial(_rows, schema, wanted, filters), groups)
        return pa.concat_tables([*filter(None, tables)] or [pa.Table.from_batches([], wanted)])


def _statistics(group: _RowGroup, schema: pa.Schema, name: str) -> pq.Statistics | None:
    return group.metadata.row_group(group.number).column(schema.get_field_index(name)).statistics


def _may_hold(known: pq.Statistics | None, values: Sequence[Any]) -> bool:
    if known is None or (None in values and known.null_count):
        return True
    if not known.has_min_max:
        return known.num_values > 0
    return any(value is not None and known.min <= value <= known.max for value in values)


def _constants(group: _RowGroup, schema: pa.Schema) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in schema.names:
        known = _statistics(group, schema, name)
        if known is None:
            continue
        if known.num_values == 0:
            found[name] = None
        elif known.has_min_max and not known.null_count and known.min == known.max:
            found[name] = known.min
    return found


def _rows(
    schema: pa.Schema, wanted: pa.Schema, filters: Filters, group: _RowGroup
) -> pa.Table | None:
    constant, rows = _constants(group, schema), None
    text = [field.name for field in schema if field.type == pa.string()]
    with pq.ParquetFile(
        group.file, metadata=group.metadata, read_dictionary=text, pre_buffer=False
    ) as part:
        for name in (name for name in filters if name not in constant):
            column = part.read_row_group(group.number, [name], use_threads=False)[0]
            values = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
            matching = _matching(values if rows is None else values.take(rows), filters[name])
            rows = pc.indices_nonzero(matching) if rows is None else rows.filter(matching)
            if not len(rows):
                return None
            if len(filters[name]) == 1:
                constant[name] = filters[name][0]
        unknown = [name for name in dict.fromkeys(wanted.names) if name not in constant]
        read = part.read_row_group(group.number, unknown, use_threads=False)
    count = group.metadata.row_group(group.number).num_rows if rows is None else len(rows)
    read = read if rows is None or not unknown else read.take(rows)
    columns = [
        pa.repeat(pa.scalar(constant[field.name], field.type), count)
        if field.name in constant
        else read[field.name].cast(field.type)
        for field in wanted
    ]
    return pa.table(columns, schema=wanted)


def _matching(values: pa.Array, wanted: Sequence[Any]) -> pa.Array:
    if isinstance(values, pa.DictionaryArray):
        found = _matching(values.dictionary, wanted).take(values.indices)
        return found.fill_null(None in wanted)
    if len(wanted) == 1 and wanted[0] is not None:
        return pc.equal(values, pa.scalar(wanted[0], values.type))
    return pc.is_in(values, pa.array(wanted, values.type))
