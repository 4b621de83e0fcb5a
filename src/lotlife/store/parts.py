"""Writing one Parquet part, a row group at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from lotlife.store.files import checksum, replacing
from lotlife.store.results import FORMAT_VERSION, Part

# Small blocks are gathered into row groups of at least this many rows.
_LEAST_GROUP = 2**15

# Reals that differ in nearly every row, so that their statistics would rule no row group out.
_SCATTERED = {"consumer_risk", "min_life_ratio", "p_accept", "average_sample_number"}


def open_writer(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    """Only plain and dictionary encodings: Spark and fastparquet cannot read the cleverer ones."""
    return pq.ParquetWriter(
        pa.OSFile(str(path), "wb"),
        schema,
        compression="zstd",
        compression_level=1,
        # Runs of reals compress as well, and twice as fast, without a dictionary.
        use_dictionary=[field.name for field in schema if field.type != pa.float64()],
        write_statistics=[name for name in schema.names if name not in _SCATTERED],
        write_batch_size=2**14,
        max_rows_per_page=2**17,
        store_schema=False,  # so that dictionary-coded text reads back as plain text
    )


def write_part(destination: Path, table: str, path: str, batches: Iterable[pa.RecordBatch]) -> Part:
    """Write to `destination` the part that is to be published as `path`."""
    rows, writer = 0, None
    with replacing(destination) as temporary:
        for group in _row_groups(batches):
            writer = writer or open_writer(temporary, group.schema)
            writer.write_table(group, row_group_size=group.num_rows)
            rows += group.num_rows
        assert writer
        writer.add_key_value_metadata({"lotlife.format": str(FORMAT_VERSION), "lotlife.part": path})
        writer.close()
        writer.where.close()
        return Part(table=table, path=path, rows=rows, sha256=str(checksum(temporary)))


def written_as(file: Path, path: str) -> bool:
    """Whether lotlife wrote this file under this very name: a user's copy of a part is theirs."""
    try:
        return (pq.read_metadata(file).metadata or {}).get(b"lotlife.part") == path.encode()
    except (OSError, pa.ArrowException):
        return False


def _row_groups(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        waiting.append(batch)
        if sum(each.num_rows for each in waiting) >= _LEAST_GROUP:
            yield _joined(waiting)
            waiting = []
    if waiting:
        yield _joined(waiting)


def _joined(batches: list[pa.RecordBatch]) -> pa.Table:
    table = pa.Table.from_batches(batches)
    return table.combine_chunks() if len(batches) > 1 else table
