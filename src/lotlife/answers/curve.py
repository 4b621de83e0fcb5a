"""A plan's operating characteristic."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Self

import numpy as np

from lotlife.answers.about_plan import AboutPlan, AboutTotalTime, AboutUnits
from lotlife.answers.base import Answer, finite, frame
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.decimals import Floats
from lotlife.design.curves import Curve
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.documents.blocks import Block, Grid, paragraph, warned
from lotlife.documents.procedure import boundary_table
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.schemes.mil_std_105 import InspectedPlan
from lotlife.wording import figures, percent, share, typed

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

# An approximate chance of acceptance that is this far out is warned of.
_NOTABLE = 0.01


class CurvePoint(Answer):
    """One lot. A value that does not exist, or that doubles cannot hold, is None."""

    life: float | None
    mtbf: float | None  # these three for a plan in total time
    failure_rate: float | None
    expected_time: float | None
    life_ratio: float | None
    p: float
    p_accept: float | None
    real_p_accept: float | None
    scheme_p_accept: float | None  # for MIL-STD-105, under its switching rules
    hazard_rate: float | None
    reliable_life: float | None
    expected_test_time: float | None
    average_sample_number: float | None

    def __str__(self) -> str:
        return repr(self)

    def _repr_html_(self) -> None:  # type: ignore[override]
        return None


class PlanCurve(AboutPlan):
    points: list[CurvePoint]
    consumer_risk: float | None
    producer_risk: float
    needed_to_pass: float

    def _add_points(self, **columns: Floats) -> None:
        rows = np.column_stack([*columns.values()]).tolist()
        self["points"] = [CurvePoint(zip(columns, map(finite, row), strict=True)) for row in rows]

    def _add_risks(self, given: UnitDemonstration | TimeDemonstration) -> None:
        self.update(
            consumer_risk=finite(given.consumer.accept) if given.consumer else None,
            producer_risk=given.terms.producer_risk,
            needed_to_pass=given.needed_to_pass,
        )

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point."""
        return frame(self.points)

    def plot(self) -> "Figure":
        """The whole curve, as a Matplotlib figure."""
        return self._curve([each.life for each in self.points if each.life])

    def report(self) -> list[Block]:
        time = (
            self.get("test_time") and f"The test time is {self._timed(typed(self['test_time']))}."
        )
        return [
            paragraph(self._plan_rule(), time),
            *warned(self.warnings),
            *boundary_table(self.plan, self._clock),
            *self._table(),
            *self._accelerated(),
            *self._closing(self.assumptions),
        ]

    def _table(self) -> list[Block]:
        raise NotImplementedError

    def _figures(self, key: str, digits: int = 4) -> list[str]:
        return [figures(each[key], digits=digits) for each in self.points]

    def _times(self, key: str, digits: int = 5) -> list[str]:
        return [*map(self._timed, self._figures(key, digits))]

    def _chances(self, key: str) -> list[str]:
        return ["-" if each[key] is None else percent(each[key]) for each in self.points]


class CurveAnswer(AboutUnits, PlanCurve):
    """The keys of `lotlife oc --json`. `points` are `CurvePoint`s, and `to_frame()` their table."""

    n: int | None
    hazard_age: float | None
    reliability: float
    real_consumer_risk: float | None

    @classmethod
    def of(
        cls, given: UnitDemonstration, curve: Curve, reliability: float, hazard_age: float | None
    ) -> Self:
        plan = given.plan
        answer = cls({"scheme": plan.scheme, **plan.values(), "test_time": given.test.time})
        columns = asdict(curve)
        if isinstance(plan, InspectedPlan):
            failure = FailureProbability.typed(curve.p)
            columns["scheme_p_accept"] = plan.long_run_acceptance(failure, given.terms.poisson)
        answer._add_points(**columns)
        answer.update(hazard_age=hazard_age, reliability=reliability)
        answer._add_risks(given)
        answer._add_context(given)
        cautions = hidden_risks(given, consumer_limit=False)
        gaps = np.nan_to_num(abs(curve.p_accept - curve.real_p_accept))
        if gaps.max() > _NOTABLE:
            at = gaps.argmax()
            count = "Poisson count" if given.terms.poisson else "count for this one lot"
            cautions.append(
                f"At p = {figures(curve.p[at], digits=4)} the {count} accepts "
                f"{percent(curve.p_accept[at])}; with binomial failures it is "
                f"{percent(curve.real_p_accept[at])}."
            )
        if not given.consumer and plan.after_clean_lots():
            cautions.append(
                "These chances are for a steady series of lots. Give the specified life to see the "
                "risk after clean ones."
            )
        answer.update(
            real_consumer_risk=finite(given.consumer.real_accept) if given.consumer else None,
            warnings=[*cautions, *about_acceleration(given), *given.warnings],
        )
        return answer

    def _table(self) -> list[Block]:
        has_law = self._demonstration.terms.specification.model is not None
        first = self._times("life") if has_law else [share(1 - each.p) for each in self.points]
        columns = {
            self.measure: first,
            "p": self._figures("p"),
            "accepted": self._chances("p_accept"),
        }
        if self.model != "binomial":
            columns["if binomial"] = self._chances("real_p_accept")
        if has_law:
            columns[f"hazard at {self._timed(figures(self.hazard_age))}"] = self._figures(
                "hazard_rate"
            )
            columns[f"life at R = {self.reliability:g}"] = self._times("reliable_life")
        legend = ["The column p is the fraction of units that fail during the test."]
        if "scheme_p_accept" in self.points[0]:
            columns["with switching"] = self._chances("scheme_p_accept")
            legend.append(
                "The column “with switching” is the fraction of such lots accepted in the long run,"
                " under normal and tightened inspection together, if inspection is never"
                " discontinued."
            )
        if has_law and self.plan.stops_early:
            columns["expected time"] = self._times("expected_test_time", 4)
            fatal = self.plan.failures_allowed + 1
            legend.append(f"The expected time allows for stopping at failure {fatal}.")
        elif self.plan.most_samples != 1:
            columns["average units"] = self._figures("average_sample_number")
        if self.model != "binomial":
            legend.append("The column “if binomial” is for lots from a process of that quality.")
        return [Grid.of(columns), paragraph(*legend)]


class TimeCurve(AboutTotalTime, PlanCurve):
    """What `oc` gives for a plan in total time. Each point has `mtbf`, `failure_rate`, `p_accept`
    and `expected_time`; for a Weibull life, `life` stands in place of the first two.
    """

    @classmethod
    def of(cls, given: TimeDemonstration, lives: Floats) -> Self:
        assert given.plan
        answer = cls({"scheme": given.plan.scheme, **given.plan.values()})
        accept, _, time = given.chances(lives)
        if isinstance(given.terms, WeibullTerms):
            answer._add_points(life=lives, p_accept=accept, expected_time=time)
        else:
            answer._add_points(
                mtbf=lives, life=lives, failure_rate=1 / lives, p_accept=accept, expected_time=time
            )
        answer._add_risks(given)
        answer._add_context(given, given.plan.longest_time, [])
        return answer

    def _table(self) -> list[Block]:
        measure = self._required_measure
        columns = {
            self.measure: [measure.shown(each.life) for each in self.points],
            "accepted": self._chances("p_accept"),
            "expected total time": [self._clock.words(x["expected_time"]) for x in self.points],
        }
        return [Grid.of(columns)]
