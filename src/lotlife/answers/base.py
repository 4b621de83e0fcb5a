"""Answers are the dicts and lists that `--json` prints, with attributes, words and a display."""

import json
import math
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import yaml

from lotlife.documents.blocks import Block, as_html, as_text

if TYPE_CHECKING:
    import pandas as pd


class Worded:
    _command: str = ""  # that gives the same answer
    _inputs: tuple[str, ...] = ()  # the files that it was made from, which it must never replace

    def report(self) -> list[Block]:
        """What it says."""
        raise NotImplementedError

    def __str__(self) -> str:
        return as_text(self.report())

    def _repr_html_(self) -> str:
        return as_html(self.report())


class Answer(Worded, dict[str, Any]):
    """Each key is an attribute too. An attribute whose key does not apply is None."""

    warnings: list[str]

    if not TYPE_CHECKING:  # so that a type checker knows the declared attributes alone

        def __getattr__(self, name: str) -> Any:
            if name in self:
                return self[name]
            if not name.startswith("_") and name in self._declared():
                return None
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")

    @classmethod
    def _declared(cls) -> set[str]:
        return {name for each in cls.__mro__ for name in getattr(each, "__annotations__", ())}

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._declared(), *self})

    def to_frame(self) -> "pd.DataFrame":
        """Its keys as one row."""
        return frame([self])


Item = TypeVar("Item", bound=Answer)


class Answers(Worded, list[Item], Generic[Item]):
    @property
    def warnings(self) -> list[str]:
        """Those of all its items, each once."""
        return list(dict.fromkeys(line for each in self for line in each.warnings))

    def to_frame(self) -> "pd.DataFrame":
        """A row for each item."""
        return frame(self)


def frame(rows: list[Any]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame([dict(row) for row in rows])


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def as_json(answer: object) -> str:
    def plain(value: object) -> object:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list):
            return [*map(plain, value)]
        return finite(value) if isinstance(value, float) else value

    return json.dumps(plain(answer), indent=2)


# PyYAML goes by exact type, and would refuse what it took as a plain dict or list.
for _dumper in (yaml.representer.SafeRepresenter, yaml.representer.Representer):
    _dumper.add_multi_representer(Answer, _dumper.represent_dict)
    _dumper.add_multi_representer(Answers, _dumper.represent_list)
