"""How an accelerated plan depends on its constants, as a table."""

from typing import TypedDict

from lotlife.answers.report import Block, Grid
from lotlife.wording import UP, figures, percent


class SensitivityItem(TypedDict):
    """If a constant behind the acceleration had another value: the n, or else the test time, that
    would be needed, and the risk that this plan would run.
    """

    parameter: str
    value: float
    acceleration: float
    n: int | None
    test_time: float | None
    consumer_risk: float | None


def sensitivity_table(items: list[SensitivityItem]) -> list[Block]:
    columns = {
        "if the": [each["parameter"] for each in items],
        "were": [figures(each["value"]) for each in items],
        "factor": [figures(each["acceleration"], digits=4) for each in items],
    }
    if has_units := any(each["n"] for each in items):
        columns["units needed"] = [str(each["n"] or "-") for each in items]
    columns["or time" if has_units else "time needed"] = [
        figures(each["test_time"], UP, 4) for each in items
    ]
    if risks := [percent(x, UP) for each in items if (x := each["consumer_risk"]) is not None]:
        columns["this plan's risk"] = risks
    return [Grid(list(columns), list(zip(*columns.values(), strict=True)), left=(0,))]
