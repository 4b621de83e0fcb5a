"""Several plans in total time, to choose from."""

from typing import TYPE_CHECKING

from lotlife.answers.choices import Choices
from lotlife.answers.report import Block, Grid, aside, paragraph, warned
from lotlife.answers.total_time import TimePlanAnswer, quality
from lotlife.wording import UP, figures, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class TimePlanList(Choices[TimePlanAnswer]):
    """Plans to choose from."""

    def choices(self) -> dict[str, dict[str, object]]:
        if self[0].good:
            return {
                each.scheme: {"scheme": "sequential" if each.accept_times else "single"}
                for each in self
            }
        return {f"c = {each.c}": {"c": each.c} for each in self}

    def plot(self) -> "Figure":
        """Their operating characteristics, as a Matplotlib figure."""
        from lotlife.answers import time_plots

        return time_plots.operating_characteristic([each._demonstration for each in self])

    def report(self) -> list[Block]:
        first = self[0]
        if first.good:
            columns = {
                "scheme": [each.scheme for each in self],
                "longest time": [figures(each.most_time, UP, 6) for each in self],
                "average, bad": [figures(each.expected_time) for each in self],
                "average, good": [figures(each.good_expected_time) for each in self],
                "consumer": [percent(each.consumer_risk, UP) for each in self],
                "producer": [percent(each["real_producer_risk"], UP) for each in self],
            }
        else:
            passing = f"{first.measure} to pass {percent(1 - first.producer_risk)}"
            columns = {
                "c": [str(each.c) for each in self],
                "total time": [figures(each.total_time, UP, 6) for each in self],
                passing: [quality(first._terms, each.needed_to_pass, UP) for each in self],
            }
        if first.n:
            columns["units"] = [str(each.n) for each in self]
            columns["time each"] = [figures(each.test_time, UP, 6) for each in self]
        return [
            paragraph(
                f"Each plan shows {first._goal()}.",
                "Times are totals over all units, with any that fail replaced or repaired.",
                None if first.good else "Accept on at most c failures.",
            ),
            *warned(self.warnings),
            Grid(list(columns), list(zip(*columns.values(), strict=True))),
            *first._accelerated(),
            *first._sensitivity(),
            aside("Assumed:", *first.assumptions),
        ]
