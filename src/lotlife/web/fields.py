"""Forms: their fields, which of those apply, and the keywords that they give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from lotlife.errors import InputError, unknown
from lotlife.options.option import Value
from lotlife.options.table import OPTIONS, REPEATS, explained
from lotlife.options.text import from_text
from lotlife.time_units import UNITS

Inputs = dict[str, object]

_LONGEST = 2000  # characters in a field


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    hint: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # words by value; the first is usual
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # other fields' values
    steers: bool = False  # it only chooses which fields apply, and gives no keyword

    def only(self, **when: Sequence[str]) -> "Field":
        return replace(self, when={**self.when, **when})

    def read(self, text: str) -> object:
        if self.name not in OPTIONS:
            return text
        parts = [part.strip() for part in text.split(";")] if OPTIONS[self.name].repeats else text
        return from_text(self.name, parts)


def field_for(
    name: str, label: str = "", command: str = "plan", options: Mapping[str, str] = {}
) -> Field:
    """The field of an option in the table."""
    entry = OPTIONS[name]
    if entry.value is Value.UNIT:
        options = {"": "as typed, or not named"} | {each: each for each in UNITS}
    elif entry.value is Value.SWITCH:
        options = {"": "no, or not known", "yes": "yes"}
    elif entry.choices and not options:
        unset = {} if entry.default else {"": "as found"}
        options = unset | {each: each for each in entry.choices}
    hint = "" if options else explained(entry, command).replace(REPEATS, "Separate several with ;")
    return Field(name, label or entry.label, hint, options)


class Fieldset(NamedTuple):
    heading: str
    fields: Sequence[Field]
    folded: bool = False  # until something is typed in it


@dataclass
class Form:
    groups: Sequence[Fieldset]
    typed: Mapping[str, str]
    errors: dict[str, str] = field(default_factory=dict)  # by field; "" for the form as a whole

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {each.name: each for group in self.groups for each in group.fields}

    def text(self, name: str) -> str:
        each, typed = self.fields[name], self.typed.get(name, "").strip()
        if typed or not each.options:
            return typed
        # An address may leave out a choice that its other inputs imply.
        implied = (
            other.when[name][0]
            for other in self.fields.values()
            if each.steers and name in other.when and self.typed.get(other.name)
        )
        return next(implied, next(iter(each.options)))

    def applies(self, each: Field) -> bool:
        return all(
            self.text(name) in values and self.applies(self.fields[name])
            for name, values in each.when.items()
        )

    def is_open(self, group: Fieldset) -> bool:
        return not group.folded or any(
            self._is_set(each) or each.name in self.errors for each in group.fields
        )

    def _is_set(self, each: Field) -> bool:
        return self.applies(each) and self.text(each.name) != next(iter(each.options), "")

    def filled(self) -> dict[str, str]:
        """The text of each field that applies, and holds any."""
        applying = (each.name for each in self.fields.values() if self.applies(each))
        return {name: text for name in applying if (text := self.text(name))}

    def keywords(self) -> Inputs:
        """What cannot be read is left out, and noted in `errors`."""
        found = {}
        for name, text in self.filled().items():
            each = self.fields[name]
            try:
                if len(text) > _LONGEST:
                    raise InputError(f"the limit is {_LONGEST:,} characters")
                if each.options and text not in each.options:
                    raise unknown("choice", text, each.options)
                if each.steers:
                    self._require_some(name, text)
                elif name not in OPTIONS or not each.options or text != OPTIONS[name].default:
                    found[name] = each.read(text)
            except InputError as error:
                self.errors[name] = error.with_names({name: each.label})
        return found

    def _require_some(self, choice: str, value: str) -> None:
        """A choice whose fields are all empty would be ignored in silence."""
        own = [each for each in self.fields.values() if value in each.when.get(choice, ())]
        if own and not any(self.text(each.name) for each in own):
            self.errors[own[0].name] = f"“{own[0].label}” is needed"

    def blame(self, error: InputError, otherwise: str = "", names: Mapping[str, str] = {}) -> None:
        """Put the library's refusal beside the field that it is about."""
        shown = {x.name: x.label for x in self.fields.values() if self.applies(x)}
        near = [name for name in shown if name.startswith(f"{error.parameter}_")]
        if error.parameter in shown:
            place = str(error.parameter)
        elif error.parameter == "shape" and near:
            place = next(
                (x for x in near if x.removeprefix("shape_") in str(error).split()), near[0]
            )
        else:
            place = otherwise
        self.errors[place] = error.with_names({**names, **shown})
