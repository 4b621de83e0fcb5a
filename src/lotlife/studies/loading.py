"""From a study file to a valid `Study`, or to one message that says what is wrong and where."""

import math
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from lotlife.errors import InputError, quoted, unknown
from lotlife.lifetimes.builtin import RESERVED
from lotlife.lifetimes.custom import find_family
from lotlife.lifetimes.validity import MAX_CUSTOM_SHAPES, require_cdf
from lotlife.studies.axis import Axis
from lotlife.studies.mapping import MappingDocument
from lotlife.studies.schema import DistributionEntry, StudyFile, StudyKeys
from lotlife.studies.study import Study
from lotlife.studies.yaml_text import YamlDocument
from lotlife.tables.block import DistributionGrid
from lotlife.tables.register import TABLES

MAX_ENTRIES = 1000
MAX_CELLS = 10**10

Source = YamlDocument | MappingDocument


def load_study(path: str | PathLike[str] | Mapping[str, object], whole: bool = True) -> Study:
    """Unless `whole`, the study may lack axes that its tables would need."""
    document = MappingDocument(path) if isinstance(path, Mapping) else YamlDocument(Path(path))
    given = _validated(document)
    name = unicodedata.normalize("NFC", document.path.stem)
    if not name.isprintable() or len(name.encode()) > 80:
        raise InputError(f"{path}: a study's name, the file's stem, must be printable, in 80 bytes")
    needing = [table for table in given.tables if TABLES[table].needs_distribution]
    if needing and not given.distributions and (whole or "tables" in given.model_fields_set):
        raise document.error_at(("distributions",), f"is missing; the table {needing[0]} needs it")
    needed = {axis: table for table in given.tables for axis in TABLES[table].axes}
    missing = [axis for axis in needed if getattr(given, axis) is None]
    if whole and missing:
        cause = f"the key {missing[0]} is missing; the table {needed[missing[0]]} needs it"
        raise document.error_at((), cause)
    if not missing:
        _require_within_limit(document, given)
    axes = {}
    every_axis = dict.fromkeys(axis for spec in TABLES.values() for axis in spec.axes)
    for axis in needed if whole else every_axis:
        with _placed(document, axis):
            if (values := getattr(given, axis)) is not None:
                axes[axis] = values.values.tolist() if isinstance(values, Axis) else list(values)
    entries: list[DistributionGrid] = []
    for index, each in enumerate(given.distributions or ()):
        entries.append(_entry(document, index, each))
        with _placed(document, "distributions", index):
            _require_distinct(entries)
            _require_suitable(entries[-1], given.tables)
    tables, formats = list(given.tables), list(given.formats)
    return Study(name, given.title or name, given.paper, entries, axes, tables, formats)


def load_studies(paths: Sequence[Path]) -> list[Study]:
    studies, seen = [], dict[str, Path]()
    for path in paths:
        study = load_study(path)
        # Names become folders, and some file systems ignore case.
        if (key := study.name.casefold()) in seen:
            raise InputError(
                f"{path}: two studies are named {quoted(study.name)} (the other is {seen[key]}); "
                "a study's name is its file's stem, so rename one"
            )
        seen[key] = path
        studies.append(study)
    return studies


@contextmanager
def _placed(document: Source, *place: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise document.error_at(place, error) from None


def _validated(document: Source) -> StudyKeys:
    if not isinstance(document.data, dict):
        cause = "is empty" if document.data is None else "is not a list of `key: value` lines"
        raise document.error_at((), f"the study {cause}; it needs at least distributions")
    try:
        return StudyFile.model_validate(document.data)
    except ValidationError as failure:
        # A misspelt key also shows as a missing one, and is the more helpful to report.
        error: Any = min(failure.errors(), key=lambda each: each["type"] != "extra_forbidden")
    place = error["loc"]
    if error["type"] == "extra_forbidden":
        keys = (StudyFile if len(place) == 1 else DistributionEntry).model_fields
        cause = str(unknown("key", place[-1], keys))
    else:
        fallback = "is missing" if error["type"] == "missing" else "expected {name: value, …} here"
        cause = error.get("ctx", {}).get("error", fallback)
    raise document.error_at(place, cause)


def _require_within_limit(document: Source, given: StudyKeys) -> None:
    def size(axis: Any) -> int:
        return axis.size if isinstance(axis, Axis) else len(axis)

    entries = given.distributions or []
    if len(entries) > MAX_ENTRIES:
        raise document.error_at(("distributions",), f"the limit is {MAX_ENTRIES:,} entries")
    shapes = sum(math.prod(map(size, (each.shape or {}).values())) for each in entries)
    cells = sum(
        (shapes if TABLES[table].needs_distribution else 1)
        * math.prod(size(getattr(given, axis)) for axis in TABLES[table].axes)
        for table in given.tables
    )
    if cells > MAX_CELLS:
        count = f"{cells:,}" if cells < 10**24 else f"some 1e{round(math.log10(cells))}"
        raise InputError(
            f"{document.path}: the grid has {count} cells; the limit is {MAX_CELLS:,}. "
            "Use coarser steps, or split the study"
        )


def _entry(document: Source, index: int, given: DistributionEntry) -> DistributionGrid:
    place = "distributions", index
    axes = given.shape or {}
    source = "cdf" if given.cdf else "scipy" if given.scipy else "name"
    with _placed(document, *place, source):
        family = find_family(given.name, given.cdf, given.scipy, list(axes))
        if given.cdf and given.name in RESERVED:
            raise InputError(f"{given.name} is a built-in distribution; give yours another name")
    with _placed(document, *place, "shape"):
        family.require_shapes(axes)
    shape = {}
    for parameter in family.parameters:
        with _placed(document, *place, "shape", parameter.name):
            values = axes[parameter.name].values
            parameter.check(values.min())
            parameter.check(values.max())
            shape[parameter.name] = values.tolist()
    entry = DistributionGrid(given.name, shape, given.cdf, given.scipy)
    if not family.built_in:
        with _placed(document, *place, source):
            if entry.size > MAX_CUSTOM_SHAPES:
                raise InputError(f"{entry.size:,} shapes; the limit is {MAX_CUSTOM_SHAPES:,}")
            require_cdf(family, entry.shapes())
    return entry


def _require_suitable(entry: DistributionGrid, tables: Sequence[str]) -> None:
    for spec in (TABLES[table] for table in tables):
        if spec.families and not (entry.family.built_in and entry.name in spec.families):
            raise InputError(
                f"the table {spec.name} is only for {' and '.join(spec.families)}; give "
                f"{quoted(entry.name)} a study of its own"
            )


def _require_distinct(entries: list[DistributionGrid]) -> None:
    """A cell is known by its distribution's name and shape, so the last entry may repeat none."""
    new = entries[-1]
    for old in entries[:-1]:
        if old.name != new.name:
            continue
        if old.family != new.family:
            raise InputError(f"the name {quoted(new.name)} is given to two definitions")
        shared = [np.intersect1d(old.shape[name], new.shape[name]) for name in new.shape]
        if all(values.size for values in shared):
            shape = new.family.shape_text(values[0] for values in shared)
            raise InputError(f"{new.name} {shape}".strip() + " is listed more than once")
