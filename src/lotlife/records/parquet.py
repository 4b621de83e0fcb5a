"""A Parquet file as columns. A small file can unpack to any size, so it is measured first."""

import re

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from lotlife.errors import InputError, quoted
from lotlife.records.columns import Columns
from lotlife.records.frames import MAX_CELLS, frame_columns, require_within_limits
from lotlife.records.sheet import MAX_BYTES, Content


def parquet_columns(content: Content) -> Columns:
    name = content.name
    try:
        file = pq.ParquetFile(pa.BufferReader(content.raw))
        require_within_limits(name, file.metadata.num_rows, file.metadata.num_columns)
        _require_little_text(content, file.metadata)
        return frame_columns(_as_frame(file.read(), name), name)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{name}: not a readable Parquet file ({quoted(error)})") from None


def _as_frame(table: pa.Table, name: str) -> object:
    try:
        return table.to_pandas()
    except MemoryError:
        raise
    except Exception as error:  # pyarrow trusts the notes that pandas leaves, and fails in any way
        raise InputError(
            f"{name}: damaged: its columns, or pandas' description of them, cannot be read "
            f"({quoted(error)}); write the file again"
        ) from None


def _require_little_text(content: Content, metadata: pq.FileMetaData) -> None:
    too_large = InputError(
        f"{content.name}: unpacks to more than the limit of {MAX_BYTES // 10**6} MB of text; "
        "write it again without its longest columns"
    )
    text_bytes, values, stored, coded, longest = 0, 0, 0, [], 1
    for index in range(metadata.num_columns):
        column = metadata.schema.column(index)
        chunks = [metadata.row_group(k).column(index) for k in range(metadata.num_row_groups)]
        sizes = [chunk.total_uncompressed_size for chunk in chunks]
        count = sum(chunk.num_values for chunk in chunks)
        values, stored = values + count, stored + sum(sizes)
        if column.physical_type == "FIXED_LEN_BYTE_ARRAY" and column.length > 16:
            text_bytes += count * column.length
        elif column.physical_type == "BYTE_ARRAY":
            encodings = {name for chunk in chunks for name in chunk.encodings}
            if not encodings & {"DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"}:
                coded.append(column.path)  # as pyarrow can all but those
            elif encodings & {"DELTA_BYTE_ARRAY", "PLAIN_DICTIONARY", "RLE_DICTIONARY"}:
                longest = max(longest, *sizes)  # these let one text stand for many
    require_within_limits(content.name, 1, values)
    if text_bytes > MAX_BYTES or stored > MAX_BYTES + 16 * MAX_CELLS:
        raise too_large
    # In a dictionary, a text that is repeated is held once. Other texts come a few rows at a time.
    file = pq.ParquetFile(pa.BufferReader(content.raw), read_dictionary=coded)
    rows = min(2**16, 1 + MAX_BYTES // longest)
    for group in range(metadata.num_row_groups):  # each has dictionaries of its own
        for batch in file.iter_batches(rows, row_groups=[group]):
            text_bytes += sum(map(_text_bytes, batch.columns))
            if text_bytes > MAX_BYTES:
                raise too_large


def _text_bytes(array: pa.Array) -> int:
    if isinstance(array, pa.ExtensionArray):
        return _text_bytes(array.storage)
    if isinstance(array, pa.StructArray):
        return sum(map(_text_bytes, array.flatten()))
    if pa.types.is_nested(array.type):
        return _text_bytes(array.values)
    is_coded = isinstance(array, pa.DictionaryArray)
    texts = array.dictionary if is_coded else array
    if not re.fullmatch("(large_)?(string|binary)(_view)?", str(texts.type)):
        return 0
    lengths = pc.binary_length(texts.cast(pa.large_binary()))
    return int(pc.sum(lengths.take(array.indices) if is_coded else lengths).as_py() or 0)
