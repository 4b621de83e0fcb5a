"""The keys by which every answer about a plan states its inputs and assumptions."""

from lotlife.answers.base import Answer
from lotlife.answers.report import Block, Text, aside, point
from lotlife.design.demonstration import Demonstration
from lotlife.design.requirement import HazardRequirement
from lotlife.plans.plan import Plan
from lotlife.wording import DOWN, figures


class AboutPlan(Answer):
    scheme: str
    c: int | None
    c1: int | None
    c2: int | None
    n1: int | None
    n2: int | None
    i: int | None
    groups: int | None
    group_size: int | None
    lot_size: int | None
    sizes: list[int] | None
    accept: list[int] | None
    reject: list[int] | None
    test_time: float | None
    distribution: str | None
    shape: dict[str, float | list[float]]
    life: str | None
    model: str
    measure: str
    required: float | None
    assumptions: list[str]
    acceleration: float | None
    equivalent_time: float | None  # in use

    _demonstration: Demonstration

    @property
    def plan(self) -> Plan:
        """The plan itself, such as `SinglePlan(n=29, c=2)`."""
        return self._demonstration.plan

    def _add_context(self, demonstration: Demonstration) -> None:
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
            model=demonstration.count,
            measure=requirement.words,
            required=requirement.value,
            assumptions=demonstration.assumptions,
        )
        if (test := demonstration.test).acceleration:
            self.update(acceleration=test.factor, equivalent_time=test.time and test.time_in_use)

    def _accelerated(self) -> list[Block]:
        if not self.acceleration:
            return []
        factor = f"The acceleration factor is {figures(self.acceleration)}"
        if not self.test_time:
            return [point(f"{factor}.")]
        equivalent = figures(self.equivalent_time, DOWN)
        return [
            point(
                f"{factor}: {figures(self.test_time)} in the chamber stands for {equivalent} in "
                "use."
            )
        ]

    @property
    def _belief(self) -> str:
        return "credibility" if self._demonstration.terms.prior else "confidence"

    def _assumed(self) -> Text:
        return aside("Assumed:", *self.assumptions)
