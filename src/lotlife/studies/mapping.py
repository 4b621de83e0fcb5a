"""A study given as a mapping, made to look as a parsed study file does."""

from collections.abc import Iterable, Mapping, Sized
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from lotlife.errors import InputError, marked
from lotlife.lifetimes.distribution import Distribution
from lotlife.studies.axis import MAX_VALUES
from lotlife.studies.yaml_text import MAX_DEPTH, Place, key_path


class MappingDocument:
    path = Path("study")

    def __init__(self, mapping: Mapping[str, object]) -> None:
        self.data = self._plain(mapping, ())

    def error_at(self, place: Place, cause: object) -> InputError:
        where = f", {key_path(place)}" if place else ""
        return InputError(f"the study{where}: {marked(cause)}", str(place[0]) if place else None)

    def _plain(self, value: object, place: Place) -> Any:
        """Every scalar becomes text, as in a file."""
        if len(place) > MAX_DEPTH:
            raise self.error_at(place[:1], f"nested more than {MAX_DEPTH} deep")
        if isinstance(value, Distribution):
            name, cdf, scipy, _ = value.family.source
            value = {"name": name, "cdf": cdf, "scipy": scipy, "shape": value.shape}
        if isinstance(value, Mapping):
            return {str(key): self._plain(each, (*place, str(key))) for key, each in value.items()}
        is_scalar = isinstance(value, np.ndarray) and not value.ndim
        if isinstance(value, str) or is_scalar or not isinstance(value, Iterable):
            return None if value is None else str(value)
        too_many = isinstance(value, Sized) and len(value) > MAX_VALUES
        items = [] if too_many else list(islice(value, MAX_VALUES + 1))
        if too_many or len(items) > MAX_VALUES:
            raise self.error_at(place, f"the limit for an axis is {MAX_VALUES:,} values")
        return [self._plain(each, (*place, index)) for index, each in enumerate(items)]
