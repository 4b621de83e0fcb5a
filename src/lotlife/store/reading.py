"""Reading stored tables back."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lotlife.errors import InputError, quoted, unknown
from lotlife.store.results import Results
from lotlife.store.scanning import scan


def read(
    table: str,
    results: str | PathLike[str] = "results",
    columns: Sequence[str] | None = None,
    **filters: Any,
) -> pd.DataFrame:
    """A stored table, filtered while it is read: `read("plans", c=2, life=["mean", "B10"])`.

    Each filter names a column, and gives one value or a list of them.
    """
    entries = Results(Path(results)).built_studies().values()
    parts = [part for entry in entries for part in entry["parts"]]
    files = [Path(results, part["path"]) for part in parts if part["table"] == table]
    if not files:
        raise unknown(f"table in {results}", table, sorted({part["table"] for part in parts}))
    chosen = None if columns is None else [columns] if isinstance(columns, str) else list(columns)
    try:
        schema = pq.read_schema(files[0])
        for name in (*filters, *(chosen or ())):
            if name not in schema.names:
                raise unknown(f"column of {table}", name, schema.names)
        wanted = {name: _values(schema.field(name), values) for name, values in filters.items()}
        names = schema.names if chosen is None else chosen
        return (
            scan(files, schema, names or schema.names[:1], wanted)
            .select(range(len(names)))
            .to_pandas()
        )
    except (OSError, pa.ArrowInvalid) as error:
        raise InputError(
            f"{results}: a part is missing or damaged; build again to mend it ({error})"
        ) from None


def _values(column: pa.Field, values: Any) -> list[Any]:
    several = isinstance(values, set | frozenset) or np.ndim(values) > 0
    try:
        # A null comes back from a DataFrame as NaN.
        wanted = pa.array(list(values) if several else [values], from_pandas=True)
        if wanted.null_count == len(wanted):
            return [None] * len(wanted)
        if (wanted.type == pa.string()) != (column.type == pa.string()):
            raise TypeError
        return wanted.cast(column.type).to_pylist()  # refuses 2.5 as an integer
    except (pa.ArrowException, TypeError, OverflowError):
        kind = "text" if column.type == pa.string() else f"{column.type} values"
        raise InputError(f"the column {column.name} holds {kind}, not {quoted(values)}") from None


def read_study(results: Results, study: str, table: str, schema: pa.Schema) -> pd.DataFrame:
    """One study's rows of a table, from the parts that the manifest lists; perhaps none."""
    parts = results.manifest()["studies"][study]["parts"]
    files = [results.root / part["path"] for part in parts if part["table"] == table]
    return scan(files, schema, schema.names, {}).to_pandas()
