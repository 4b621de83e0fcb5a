"""How many cells the stored plans of many steps take in print, which no study file can tell."""

from functools import lru_cache
from pathlib import Path

import pyarrow as pa

from lotlife.errors import InputError
from lotlife.store.results import Part
from lotlife.store.scanning import scan
from lotlife.tables.arrow import schema_of
from lotlife.tables.spec import View


def cells_of_each_plan(root: Path, parts: list[Part], view: View) -> list[int]:
    """For a view that gives a plan a line for each step."""
    stored = tuple((root / x["path"], x["sha256"]) for x in parts if x["table"] == view.table)
    return _counted(stored, view)


@lru_cache(maxsize=8)
def _counted(stored: tuple[tuple[Path, str], ...], view: View) -> list[int]:
    """The checksums are there so that a table that is built again is counted again."""
    assert view.unfold
    schema, width = schema_of(view.table), 1 + len(view.quantities)
    texts = [field.name for field in schema if field.type == pa.string()]
    try:
        rows = scan([file for file, _ in stored], schema, texts, {}).to_pylist()
    except (OSError, pa.ArrowInvalid):
        raise InputError("a part of this table is missing or damaged; build again") from None
    return [width * (len(view.unfold(row)) if row["status"] == "ok" else 1) for row in rows]
