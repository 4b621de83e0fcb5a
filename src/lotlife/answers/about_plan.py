"""What every answer about a plan states of its inputs and assumptions."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

from lotlife.answers.base import Answer, Worded
from lotlife.answers.cautions import about_acceleration
from lotlife.design.demonstration import Demonstration
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.requirement import HazardRequirement, Measure
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.details import NO_DETAILS, Details
from lotlife.documents.blocks import Block, aside, point
from lotlife.documents.signable import SignableDocument
from lotlife.plans.plan import Plan
from lotlife.plans.timed.clock import Clock
from lotlife.plans.timed.plan import TimePlan
from lotlife.records.details_file import read_details
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import DOWN, UP, figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure


TypedDetails = Mapping[str, object] | str | PathLike[str] | None


class AboutPlan(Answer):
    scheme: str
    c: int | None
    measure: str
    assumptions: list[str]
    acceleration: float | None
    equivalent_time: float | None  # in use
    time_unit: str | None

    _demonstration: Demonstration

    @property
    def plan(self) -> Any:
        """The plan itself, such as `SinglePlan(n=29, c=2)`."""
        return self._demonstration.plan

    @property
    def _required_measure(self) -> Measure:
        return self._demonstration.terms.requirement

    @property
    def _unit(self) -> TimeUnit | None:
        return self._required_measure.unit

    def _timed(self, time: str) -> str:
        return timed(time, self._unit)

    @property
    def _lacks_a_unit(self) -> bool:
        return not self._unit and bool(self.get("test_time") or "mtbf" in self)

    def _add_unit(self) -> None:
        if self._unit:
            self["time_unit"] = self._unit.name

    @property
    def _clock(self) -> Clock:
        return Clock(self._unit)

    def _plan_rule(self) -> str:
        return self.plan.rule()

    def _plan_in_brief(self) -> str:
        return self.plan.in_brief()

    @property
    def _belief(self) -> str:
        return "confidence"

    @property
    def _is_sequential(self) -> bool:
        return "sizes" in self or "accept_times" in self

    def _equivalence(self) -> str | None:
        """What the time in the chamber stands for."""
        raise NotImplementedError

    def _accelerated(self) -> list[Block]:
        if not self.acceleration:
            return []
        factor = f"The acceleration factor is {figures(self.acceleration)}"
        return [point(f"{': '.join(filter(None, (factor, self._equivalence())))}.")]

    def _curve(self, qualities: Sequence[float] = ()) -> "Figure":
        from lotlife.answers import plots

        return plots.operating_characteristic([self._demonstration], qualities)

    def _closing(self, assumptions: Sequence[str]) -> list[Block]:
        read = [aside("How the record was read:", *self["notes"])] if self.get("notes") else []
        return [aside("Assumptions:", *assumptions), *read]


class Signable(Worded):
    """An answer that can be written up as a document."""

    def paper(self, details: Details = NO_DETAILS) -> SignableDocument:
        raise NotImplementedError

    def save_report(self, path: str | PathLike[str], details: TypedDetails = None) -> None:
        """Write the test plan, or the test report, to sign: as .pdf or .html.

        `details` are the product, lot, author and so on: a mapping, or the path of a file.
        """
        self.paper(read_details(details)).save(path, self._spared(details))

    def _spared(self, details: TypedDetails) -> list[str]:
        return [*self._inputs, *([str(details)] if isinstance(details, str | PathLike) else [])]


class AboutUnits(AboutPlan):
    c1: int | None
    c2: int | None
    n1: int | None
    n2: int | None
    i: int | None
    groups: int | None
    group_size: int | None
    submissions: int | None
    lot_size: int | None
    sizes: list[int] | None
    accept: list[int] | None
    reject: list[int] | int | None  # one number for MIL-STD-105
    test_time: float | None
    distribution: str | None
    shape: dict[str, float | list[float]]
    life: str | None
    model: str
    required: float | None

    _demonstration: UnitDemonstration

    @property
    def plan(self) -> Plan:
        return self._demonstration.plan

    @property
    def _belief(self) -> str:
        return "credibility" if self._demonstration.terms.prior else "confidence"

    def _add_context(self, demonstration: UnitDemonstration) -> None:
        self._demonstration = demonstration
        model, requirement = (
            demonstration.terms.specification.model,
            demonstration.terms.requirement,
        )
        only = model.candidates[0] if model and len(model.candidates) == 1 else None
        has_life = model and not isinstance(requirement, HazardRequirement)
        self.update(
            distribution=only.family.name if only else None,
            shape=only.shape if only else {},
            life=requirement.life.name if has_life else None,
            model=demonstration.count_law,
            measure=requirement.words,
            required=requirement.value,
            assumptions=demonstration.assumptions,
        )
        if (test := demonstration.test).acceleration:
            self.update(acceleration=test.factor, equivalent_time=test.time and test.time_in_use)
        self._add_unit()

    def _closing(self, assumptions: Sequence[str]) -> list[Block]:
        model = self._demonstration.terms.specification.model
        brief = {model.assumption: model.summary} if model else {}
        return super()._closing([brief.get(line, line) for line in assumptions])

    def _equivalence(self) -> str | None:
        if not self.test_time:
            return None
        equivalent = self._timed(figures(self.equivalent_time, DOWN))
        return (
            f"{self._timed(figures(self.test_time))} in the chamber stands for {equivalent} in use"
        )


class AboutTotalTime(AboutPlan):
    total_time: float | None
    accept_times: list[float | None] | None
    reject_times: list[float | None] | None
    mtbf: float | None
    failure_rate: float | None
    confidence: float
    distribution: str | None  # these four for a Weibull life, whose totals are sums of t^beta
    shape: dict[str, float] | None
    life: str | None
    required: float | None

    _demonstration: TimeDemonstration

    @property
    def plan(self) -> TimePlan:
        return super().plan

    def _add_context(self, given: TimeDemonstration, time: float, warnings: Sequence[str]) -> None:
        self._demonstration, terms = given, given.terms
        mtbf = None if self._is_weibull else terms.requirement.value
        self.update(
            measure=terms.requirement.words,
            mtbf=mtbf,
            failure_rate=1 / mtbf if mtbf else None,
            confidence=terms.confidence,
            assumptions=given.assumptions,
            warnings=[*warnings, *about_acceleration(given)],
        )
        if isinstance(terms, WeibullTerms):
            required = terms.requirement
            self.update(
                distribution=terms.law.name,
                shape=terms.law.shape,
                life=required.life.name if required.keyword == "specified" else None,
                required=required.value,
            )
        if terms.acceleration:
            in_use = given.clock.reading(time) * terms.factor
            self.update(acceleration=terms.factor, equivalent_time=in_use)
        self._add_unit()

    @property
    def _is_weibull(self) -> bool:
        return isinstance(self._demonstration.terms, WeibullTerms)

    @property
    def _clock(self) -> Clock:
        return self._demonstration.clock

    def _plan_rule(self) -> str:
        return self.plan.rule(self._clock)

    def _plan_in_brief(self) -> str:
        return self.plan.in_brief(self._clock)

    def _equivalence(self) -> str:
        equivalent = self._timed(figures(self["equivalent_time"]))
        lead, digits = ("", 5) if self._is_weibull else ("a total time of ", 6)
        time = self["equivalent_time"] / self["acceleration"]
        in_chamber = self._timed(figures(time, UP, digits))
        return f"{lead}{in_chamber} in the chamber stands for {equivalent} in use"
