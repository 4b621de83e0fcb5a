"""A record in a form: the file or the pasted text, and corrections to how it is read."""

from dataclasses import dataclass
from typing import cast
from urllib.parse import parse_qsl, urlencode

from flask import request

from lotlife.errors import InputError
from lotlife.options.option import Kind, Value
from lotlife.options.table import OPTIONS
from lotlife.web.fields import Fieldset, Form, Inputs, field_for
from lotlife.web.uploads import Upload, upload

_OF_RECORDS = [each for each in OPTIONS.values() if each.is_for_reading]
_COLUMNS = [each for each in _OF_RECORDS if each.value is Value.COLUMN]

READING = Fieldset(
    "More about reading the record",
    [field_for(x.name) for x in _OF_RECORDS if x.value not in (Value.COLUMN, Value.ARRAY)],
    folded=True,
)


def reading_value(meaning: str, keywords: Inputs) -> str:
    return urlencode({"meaning": meaning, **keywords}, doseq=True)


@dataclass(frozen=True)
class RecordInput:
    file: Upload | None
    roles: dict[str, str]  # that may be chosen
    chosen: dict[int, str]  # by column, from 1
    readings: list[str]  # that were clicked, each as `reading_value` wrote it

    @classmethod
    def read(cls, form: Form, kind: Kind) -> "RecordInput":
        roles = {each.name: each.label for each in _COLUMNS if each.allowed & kind}
        try:
            file = upload("record")
        except InputError as error:
            file, form.errors["record"] = None, str(error)
        if file and not file.is_pasted and request.form.get("record", "").strip():
            form.errors["record"] = (
                f"there is both {file.name} and pasted text; untick the one, or clear the other"
            )
        # Corrections belong to the record that they were made for.
        is_same = file and request.form.get("record_mark") == file.mark
        chosen = {
            int(name[7:]): role
            for name, role in request.form.items()
            if is_same
            and name.startswith("column_")
            and name[7:12].isdecimal()
            and len(name) < 12
            and role in roles
        }
        return cls(file, roles, chosen, request.form.getlist("reading")[:20] if is_same else [])

    def keywords(self, form: Form) -> Inputs:
        found: Inputs = {}
        for role in dict.fromkeys(self.chosen.values()):
            columns = [column for column, chosen in self.chosen.items() if chosen == role]
            if not OPTIONS[role].repeats and len(columns) > 1:
                form.errors["record"] = f"only one column can be the {self.roles[role]}"
            found[role] = columns if OPTIONS[role].repeats else columns[0]
        return found

    def with_readings(self, keywords: Inputs) -> Inputs:
        found = dict(keywords)
        for name, text in (pair for each in self.readings for pair in parse_qsl(each)):
            if name in ("column", "failed_value"):
                found[name] = [*cast(list[str], found.get(name, [])), text]
            elif name in ("layout", "time_unit"):
                found[name] = text
        return found

    @property
    def meanings(self) -> dict[str, str]:
        return {each: dict(parse_qsl(each)).get("meaning", "") for each in self.readings}

    def hidden(self) -> dict[str, str]:
        """All of it, for another form to send on."""
        if not self.file:
            return {}
        columns = {f"column_{column}": role for column, role in self.chosen.items()}
        file = self.file
        sent = (
            {"record": file.raw.decode()}
            if file.is_pasted
            else {"record_carried": file.carried, "record_name": file.name}
        )
        return sent | {"record_mark": file.mark} | columns

    def blame(self, form: Form, error: InputError) -> None:
        is_ours = error.parameter in (*self.roles, "data", "from_") or (
            self.file is not None and str(error).startswith(self.file.name)
        )
        form.blame(error, "record" if is_ours else "")
