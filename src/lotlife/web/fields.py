"""Forms: their fields, which of those apply, and the keywords that they give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from lotlife.documents.page_words import without_flags
from lotlife.errors import InputError, unknown
from lotlife.options.option import Value
from lotlife.options.table import OPTIONS, REPEATS, explained
from lotlife.options.text import from_text
from lotlife.time_units import UNITS
from lotlife.web.amounts import UNITS_OF, as_option, as_share, parted

Inputs = dict[str, object]

_LONGEST = 2000  # characters in a field
_SEVERAL = "Separate several with a semicolon."
# Where the command's help speaks of units that are chosen from a list here.
_HINTS = {
    "confidence": "In percent, such as 90.",
    "reliability": "In percent, such as 95.",
    "producer_risk": "The greatest probability of rejecting a good lot, such as 10%. Default: 5%.",
    "failure_times": "The total time on test at each failure, with spaces between the times.",
    "test_time": "How long each unit is tested.",
    "failure_rate": "The failure rate that the product must be shown not to exceed.",
    "use_temperature": "Or a mission profile, such as 110C:20%,90C:80%.",
    "test_temperature": "That of the chamber, or of the junction.",
}


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    hint: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # words by value; the first is usual
    when: Mapping[str, Sequence[str]] = field(default_factory=dict)  # other fields' values
    steers: bool = False  # it only chooses which fields apply, and gives no keyword
    units: Mapping[str, str] = field(default_factory=dict)  # to choose from; the first is usual
    is_long: bool = False

    @property
    def kind(self) -> Value:
        return OPTIONS[self.name].value if self.name in OPTIONS else Value.TEXT

    def in_unit_of(self, words: str) -> "Field":
        """For a time whose usual unit is that of something else."""
        return replace(self, units={"": words, **self.units}) if self.kind is Value.TIME else self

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
        options = {"": "that of the times above"} | {each: each for each in UNITS}
    elif entry.value is Value.SWITCH:
        options = {"": "no, or not known", "yes": "yes"}
    elif entry.choices and not options:
        unset = {} if entry.default else {"": "as found"}
        options = unset | {each: each for each in entry.choices}
    hint = _HINTS.get(name) or explained(entry, command).replace(REPEATS, _SEVERAL)
    units = UNITS_OF.get(entry.value, {})
    return Field(name, label or entry.label, "" if options else hint, options, units=units)


class Fieldset(NamedTuple):
    heading: str
    fields: Sequence[Field]
    folded: bool = False  # until something is typed in it


@dataclass
class Form:
    groups: Sequence[Fieldset]
    typed: Mapping[str, str]
    errors: dict[str, str] = field(default_factory=dict)  # by field; "" for the form as a whole
    takes_bare_percentages: bool = True  # as people type them; not so in an address of a program's

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {each.name: each for group in self.groups for each in group.fields}

    @property
    def labels(self) -> dict[str, str]:
        return {name: each.label for name, each in self.fields.items()}

    def _amount(self, name: str) -> tuple[str, str | None]:
        return parted(self.typed.get(name, "").strip(), self.fields[name].kind)

    def unit(self, name: str) -> str:
        """One typed after the number comes first. An address with a bare number names none."""
        units, (number, typed) = self.fields[name].units, self._amount(name)
        chosen = typed or self.typed.get(f"{name}_unit", "")
        return chosen if chosen in units else "" if number else next(iter(units), "")

    def text(self, name: str) -> str:
        each, typed = self.fields[name], self._amount(name)[0]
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
            self.is_set(each) or each.name in self.errors for each in group.fields
        )

    def is_set(self, each: Field) -> bool:
        return self.applies(each) and self.text(each.name) != next(iter(each.options), "")

    def filled(self) -> dict[str, str]:
        """The text of each field that applies and holds any, and its unit."""
        applying = (each.name for each in self.fields.values() if self.applies(each))
        texts = {name: text for name in applying if (text := self.text(name))}
        return texts | {f"{name}_unit": unit for name in texts if (unit := self.unit(name))}

    def keywords(self) -> Inputs:
        """What cannot be read is left out, and noted in `errors`."""
        found = {}
        for name, text in self.filled().items():
            if not (each := self.fields.get(name)):
                continue
            try:
                if len(text) > _LONGEST:
                    raise InputError(f"the limit is {_LONGEST:,} characters")
                if each.options and text not in each.options:
                    raise unknown("choice", text, each.options)
                if each.steers:
                    self._require_some(name, text)
                elif name not in OPTIONS or not each.options or text != OPTIONS[name].default:
                    if each.kind is Value.SHARE and self.takes_bare_percentages:
                        text = as_share(text, is_small=name == "producer_risk")
                    found[name] = each.read(as_option(text, self.unit(name), each.kind))
            except InputError as error:
                self.errors[name] = without_flags(error.with_flags(), self.labels)
        return found

    def _require_some(self, choice: str, value: str) -> None:
        """A choice whose fields are all empty would be ignored in silence."""
        own = [each for each in self.fields.values() if value in each.when.get(choice, ())]
        if own and not any(self.text(each.name) for each in own):
            self.errors[own[0].name] = f"“{own[0].label}” is needed"

    def blame(self, error: InputError, otherwise: str = "") -> None:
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
        self.errors[place] = without_flags(error.with_flags(), self.labels)
