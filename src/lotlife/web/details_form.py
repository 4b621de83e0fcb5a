"""The fields for a document's details. They stand beside its buttons, and change no answer."""

from collections.abc import Mapping

from lotlife.details import LABELS, Details
from lotlife.web.fields import Field

_LONG = ("failure_definition", "deviations")

DETAIL_FIELDS = [Field(f"detail_{x}", label, is_long=x in _LONG) for x, label in LABELS.items()]


def typed_details(typed: Mapping[str, str]) -> Details:
    return Details.of({name: typed.get(f"detail_{name}") for name in LABELS})


def as_typed(details: Details) -> dict[str, str]:
    return {f"detail_{name}": text for name, text in details.filled().items()}
