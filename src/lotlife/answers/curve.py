"""A plan's operating characteristic."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Self

import numpy as np

from lotlife.answers.base import Answer, finite, frame
from lotlife.answers.boundary import boundary_table
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.context import AboutPlan
from lotlife.answers.report import Block, Grid, paragraph, warned
from lotlife.design.assessing import assess, odds_to_pass
from lotlife.design.curves import Curve
from lotlife.design.demonstration import Demonstration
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
    hazard_rate: float | None
    reliable_life: float | None
    expected_test_time: float | None
    average_sample_number: float | None

    def __str__(self) -> str:
        return repr(self)

    def _repr_html_(self) -> None:  # type: ignore[override]
        return None


class CurveAnswer(AboutPlan):
    """The keys of `lotlife oc --json`. `points` are `CurvePoint`s, and `to_frame()` their table."""

    n: int | None
    points: list[CurvePoint]
    hazard_age: float | None
    reliability: float
    consumer_risk: float | None
    real_consumer_risk: float | None
    producer_risk: float
    needed_to_pass: float

    @classmethod
    def of(
        cls,
        demonstration: Demonstration,
        curve: Curve,
        reliability: float,
        hazard_age: float | None,
        warnings: Sequence[str],
    ) -> Self:
        plan, test, terms = demonstration.plan, demonstration.test, demonstration.terms
        found, columns = assess(demonstration), asdict(curve)
        rows = np.column_stack([*columns.values()]).tolist()
        answer = cls({"scheme": plan.scheme, **plan.values()})
        answer.update(
            test_time=test.time,
            points=[CurvePoint(zip(columns, map(finite, row), strict=True)) for row in rows],
            hazard_age=hazard_age,
            reliability=reliability,
            consumer_risk=finite(found.consumer.modelled) if found.consumer else None,
            producer_risk=terms.producer_risk,
            needed_to_pass=terms.specification.quality(
                odds_to_pass(demonstration), test, best=True
            ),
        )
        answer._add_context(demonstration)
        cautions = hidden_risks(found, consumer_limit=False)
        gaps = np.nan_to_num(abs(curve.p_accept - curve.real_p_accept))
        if gaps.max() > _NOTABLE:
            at = gaps.argmax()
            count = "Poisson count" if terms.poisson else "count for this one lot"
            cautions.append(
                f"At p = {figures(curve.p[at], digits=4)} the {count} accepts "
                f"{percent(curve.p_accept[at])}; with binomial failures it is "
                f"{percent(curve.real_p_accept[at])}."
            )
        if not found.consumer and plan.after_clean_lots():
            cautions.append(
                "These chances are for a steady series of lots. Give the specified life to see the "
                "risk after clean ones."
            )
        answer.update(
            real_consumer_risk=finite(found.consumer.real) if found.consumer else None,
            warnings=[*cautions, *about_acceleration(test.factor), *warnings],
        )
        return answer

    def to_frame(self) -> "pd.DataFrame":
        """A row for each point."""
        return frame(self.points)

    def plot(self) -> "Figure":
        """The whole curve, as a Matplotlib figure."""
        from lotlife.answers import plots

        lives = [each.life for each in self.points if each.life]
        return plots.operating_characteristic([self._demonstration], lives)

    def report(self) -> list[Block]:
        def column(key: str, digits: int = 4) -> list[str]:
            return [figures(each[key], digits=digits) for each in self.points]

        def chances(key: str) -> list[str]:
            return ["-" if each[key] is None else percent(each[key]) for each in self.points]

        has_law = self._demonstration.terms.specification.model is not None
        first = column("life", 5) if has_law else [share(1 - each.p) for each in self.points]
        columns = {self.measure: first, "p": column("p"), "accepted": chances("p_accept")}
        if self.model != "binomial":
            columns["really"] = chances("real_p_accept")
        if has_law:
            columns[f"hazard at {figures(self.hazard_age)}"] = column("hazard_rate")
            columns[f"life at R = {self.reliability:g}"] = column("reliable_life", 5)
        legend = ["p is the share failing on test."]
        if has_law and self.plan.stops_early:
            columns["expected time"] = column("expected_test_time")
            legend.append(f"The expected time allows for stopping at failure {self['c'] + 1}.")
        elif self.plan.most_samples != 1:
            columns["average units"] = column("average_sample_number")
        if self.model != "binomial":
            legend.append("Really is with binomial failures.")
        time = f"The test time is {typed(self.test_time)}." if self.test_time else None
        return [
            paragraph(self.plan.rule(), time),
            *warned(self.warnings),
            *boundary_table(self.plan),
            Grid(list(columns), list(zip(*columns.values(), strict=True))),
            paragraph(*legend),
            *self._accelerated(),
            self._assumed(),
        ]
