"""What a plan from old data says of the models behind it."""

from typing import TypedDict

from lotlife.design.old_data import BestFit
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.documents.blocks import Block, paragraph
from lotlife.lifetimes.distribution import Distribution
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import UP, counted, figures, typed


class ModelItem(TypedDict):
    distribution: str
    shape: dict[str, float]


class BestFitItem(ModelItem):
    n: int | None
    test_time: float | None


def law_words(law: Distribution) -> str:
    shapes = ", ".join(f"{name} = {figures(x, digits=4)}" for name, x in law.shape.items())
    return f"{law.family.label} ({shapes})" if shapes else law.family.label


def old_data_keys(found: UnitDemonstration, best: BestFit | None) -> dict[str, object]:
    model, worst = found.terms.specification.model, found.bad_lot.law if found.consumer else None
    assert model
    return {
        "models": [{"distribution": x.family.name, "shape": x.shape} for x in model.candidates],
        "worst_model": worst and ModelItem(distribution=worst.name, shape=worst.shape),
        "best_fit": best
        and BestFitItem(
            distribution=best.law.name,
            shape=best.law.shape,
            n=best.alone.plan.first_sample if best.alone else None,
            test_time=best.alone.test.time if best.alone else None,
        ),
        "agreeing_test_time": best.agreeing.test.time if best and best.agreeing else None,
    }


def explained(worst: str, best: BestFit | None, unit: TimeUnit | None) -> Block:
    lines = [
        "This holds for every model tried that the old data do not rule out, and each risk is the "
        "worst among them."
    ]
    if worst:
        lines.append(f"The model that sets the plan is {worst}.")
    if best and (alone := best.alone):
        time = f"a test of {timed(figures(alone.test.time, UP), unit)}"
        asks = alone.plan.in_brief() if alone.solved_for == "n" else time
        lines.append(f"The best fit alone, {law_words(best.law)}, would ask for {asks}.")
    if best and best.agreeing:
        lines.append(
            "The models disagree widely at this test time. They come nearest at "
            f"{timed(typed(best.agreeing.test.time), unit)}, where the plan takes "
            f"{counted(best.agreeing.units, 'unit')}."
        )
    return paragraph(*lines)
