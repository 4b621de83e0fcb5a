"""A record in a form: the file or the pasted text, and corrections to how it is read."""

from dataclasses import dataclass

from flask import request

from lotlife.errors import InputError
from lotlife.web.fields import Field, Fieldset, Form, Keywords
from lotlife.web.uploads import Upload, upload

# The keyword that each choice for a column gives.
_ROLES = {
    "time_column": "time",
    "status_column": "status",
    "count_column": "count",
    "lower_column": "start of interval",
    "upper_column": "end of interval",
    "start_column": "start date or clock",
    "entry_column": "age at entry",
    "ignore_column": "nothing: leave it out",
}
FOR_FITS = _ROLES | {"by": "group"}
FOR_VERDICTS = _ROLES | {"stage_column": "stage", "tester_column": "tester"}

_REPEATED = ("ignore_column", "by")


def _several(text: str) -> list[str]:
    return [each.strip() for each in text.split(";")]


def _choice(name: str, label: str, *values: str) -> Field:
    return Field(name, label, str, options={"": "as found"} | {each: each for each in values})


READING = Fieldset(
    "More about reading the record",
    [
        Field("failed_value", "Values that mean a failure", _several, "Part several with ;"),
        Field("where", "Only the rows where", _several, "COLUMN=VALUE; and so on"),
        Field("until", "Units with no end date ran until", str, "2026-06-30"),
        _choice("date_order", "Order in dates", "dmy", "mdy", "ymd"),
        _choice("decimal", "Decimal mark", "point", "comma"),
        _choice("delimiter", "Cells are parted by", "comma", "semicolon", "tab", "space", "none"),
        Field("sheet", "The workbook's sheet", str),
    ],
    folded=True,
)


@dataclass(frozen=True)
class RecordInput:
    file: Upload | None
    roles: dict[str, str]  # that may be chosen
    chosen: dict[int, str]  # by column, from 1

    @classmethod
    def read(cls, form: Form, roles: dict[str, str]) -> "RecordInput":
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
        return cls(file, roles, chosen)

    def keywords(self, form: Form) -> Keywords:
        found: Keywords = {}
        for role in dict.fromkeys(self.chosen.values()):
            columns = [column for column, chosen in self.chosen.items() if chosen == role]
            if role not in _REPEATED and len(columns) > 1:
                form.errors["record"] = f"only one column can be the {self.roles[role]}"
            found[role] = columns if role in _REPEATED else columns[0]
        return found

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
        names = {keyword: f"read as {words}" for keyword, words in self.roles.items()}
        is_ours = error.parameter in (*self.roles, "data", "from_") or (
            self.file is not None and str(error).startswith(self.file.name)
        )
        form.blame(error, "record" if is_ours else "", names)
