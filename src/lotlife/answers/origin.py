"""What a plan from old data says of the models behind it."""

from typing import NamedTuple, TypedDict

from lotlife.answers.report import Block, paragraph
from lotlife.design.agreement import units
from lotlife.design.demonstration import Demonstration
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.record import Record
from lotlife.wording import UP, counted, figures, typed


class Origin(NamedTuple):
    """Of a plan made from old data."""

    best: Distribution | None
    alone: Demonstration | None  # under the best fit alone
    agreeing: Demonstration | None  # at the test time where the models come nearest
    record: Record

    def explained(self, worst: str, for_units: bool) -> Block:
        best, alone, agreeing, _ = self
        lines = [
            "This holds for every model tried that the old data do not rule out, and each risk is "
            "the worst among them."
        ]
        if worst:
            lines.append(f"The model that sets the plan is {worst}.")
        if best and alone:
            asks = (
                alone.plan.in_brief() if for_units else f"a test of {figures(alone.test.time, UP)}"
            )
            lines.append(f"The best fit alone, {law_words(best)}, would ask for {asks}.")
        if agreeing:
            lines.append(
                "The models disagree widely at this test time. They come nearest at "
                f"{typed(agreeing.test.time)}, where the plan takes "
                f"{counted(units(agreeing), 'unit')}."
            )
        return paragraph(*lines)


class ModelItem(TypedDict):
    distribution: str
    shape: dict[str, float]


class BestFitItem(ModelItem):
    n: int | None
    test_time: float | None


def law_words(law: Distribution) -> str:
    shapes = ", ".join(f"{name} = {figures(x, digits=4)}" for name, x in law.shape.items())
    return f"{law.family.label} ({shapes})" if shapes else law.family.label
