"""The operating characteristic of a plan in total time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from lotlife.answers.base import frame
from lotlife.answers.curve import CurvePoint
from lotlife.answers.report import Block, Grid, aside, paragraph, warned
from lotlife.answers.total_time import AboutTimePlan, quality, time_table
from lotlife.design.total_time import TimeDemonstration
from lotlife.plans.timed.plan import TimePlan
from lotlife.wording import figures, percent

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class TimeCurve(AboutTimePlan):
    """What `oc` gives for a plan in total time. Each point has `mtbf`, `failure_rate`, `p_accept`
    and `expected_time`.
    """

    points: list[CurvePoint]
    consumer_risk: float | None
    producer_risk: float
    needed_to_pass: float

    _demonstration: TimeDemonstration

    @classmethod
    def of(cls, given: TimeDemonstration, lives: Sequence[float], warnings: Sequence[str]) -> Self:
        plan, terms, found = given.plan, given.terms, given.chances(*lives)
        answer = cls({"scheme": plan.scheme, **plan.values()})
        answer._demonstration = given
        answer.update(
            points=[
                CurvePoint(
                    mtbf=life, life=life, failure_rate=1 / life, p_accept=accept, expected_time=time
                )
                for life, accept, time in zip(
                    lives, found.accept.tolist(), found.time.tolist(), strict=True
                )
            ],
            consumer_risk=float(given.chances(terms.mtbf).accept[0]) if terms.mtbf else None,
            producer_risk=terms.producer_risk,
            needed_to_pass=given.mtbf_at_rejection(terms.producer_risk)[0],
        )
        answer._add_context(terms, plan.longest_time, warnings)
        return answer

    @property
    def plan(self) -> TimePlan:
        return self._demonstration.plan

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point."""
        return frame(self.points)

    def plot(self) -> "Figure":
        """The whole curve, as a Matplotlib figure."""
        from lotlife.answers import time_plots

        return time_plots.operating_characteristic([self._demonstration])

    def report(self) -> list[Block]:
        rows = [
            [
                quality(self._terms, each["mtbf"]),
                percent(each["p_accept"]),
                figures(each["expected_time"]),
            ]
            for each in self.points
        ]
        return [
            paragraph(self.plan.rule()),
            *warned(self.warnings),
            *time_table(self.plan),
            Grid([self.measure, "accepted", "expected total time"], rows),
            *self._accelerated(),
            aside("Assumed:", *self.assumptions),
        ]
