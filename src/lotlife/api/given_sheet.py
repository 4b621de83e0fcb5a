"""A record sheet that is given to `decide`: the plan and the history that it brings along."""

from lotlife import saved
from lotlife.api.given_plan import Recalled
from lotlife.errors import InputError, option, quoted
from lotlife.options.keywords import Keywords
from lotlife.options.text import from_text
from lotlife.records import sheet_form as form
from lotlife.records.filled_sheet import FilledSheet
from lotlife.records.sheet import Content
from lotlife.records.sheet_reading import read_filled_sheet
from lotlife.saved import SavedPlan


def filled_sheet(data: object, asked: Keywords) -> FilledSheet | None:
    if not (isinstance(data, Content) and form.is_record_sheet(data.raw)):
        return None
    asked.refuse(["where"], "cannot leave rows of a record sheet out; all its units count")
    return read_filled_sheet(data, asked.get("sheet"))


def plan_of(sheet: FilledSheet, beside: Recalled) -> SavedPlan:
    own = saved.parsed(sheet.saved_plan, sheet.name)
    if sheet.identifier != own.identifier:
        raise InputError(
            f"{sheet.name}: its {form.IDENTIFIER.lower()} is {quoted(sheet.identifier)}, but the "
            f"workbook carries plan {own.identifier}; enter the results in the right plan's sheet"
        )
    is_same = (
        beside.identifier == own.identifier
        if isinstance(beside, SavedPlan)
        else beside in (None, own.plan)
    )
    if not is_same:
        other = (
            f"{beside.name} is plan {beside.identifier}"
            if isinstance(beside, SavedPlan)
            else "another was given"
        )
        raise InputError(
            f"{sheet.name} is the record sheet of plan {own.identifier}, but {other}; leave "
            f"{option('plan')} out, since a lot is judged by the plan that it was tested under"
        )
    return own


def with_history(sheet: FilledSheet, asked: Keywords) -> Keywords:
    if not sheet.history:
        return asked
    try:
        entered = Keywords({"history": from_text("history", sheet.history.replace(";", " "))})[
            "history"
        ]
    except InputError:
        raise InputError(
            f"{sheet.name}: {quoted(form.HISTORY)} takes whole numbers with spaces between them, "
            f"not {quoted(sheet.history)}"
        ) from None
    if asked.get("history") not in (None, entered):
        raise InputError(
            f"{option('history')} contradicts {sheet.name}, which has {quoted(sheet.history)}"
        )
    return asked.changed(history=entered)


def require_own_plan(sheet: FilledSheet, source: Recalled, applied: object) -> None:
    """MIL-STD-105's switching rules may call for another plan than that which was signed."""
    if isinstance(source, SavedPlan) and applied != source.plan:
        raise InputError(
            f"{sheet.name}: the earlier lots, or an option, call for another inspection than that "
            f"of plan {source.identifier}; give all the lots of the series, or design a new plan"
        )
