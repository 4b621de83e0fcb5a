"""What a plan from old data says of the models behind it, and of how far the data support it."""

from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from lotlife.design.old_data import BestFit, risk_at, units_at
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.documents.blocks import Block, paragraph, point
from lotlife.fitting.support import Support
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.record import Record
from lotlife.time_units import timed
from lotlife.wording import DOWN, UP, counted, figures, percent, typed


class ModelItem(TypedDict):
    distribution: str
    shape: dict[str, float]


class BestFitItem(ModelItem):
    n: int | None
    test_time: float | None


class OldProduct(NamedTuple):
    """How often a lot like it passes, by the best fit; if in groups, the worst and the best."""

    least: float
    most: float


def law_words(law: Distribution) -> str:
    shapes = ", ".join(f"{name} = {figures(x, digits=4)}" for name, x in law.shape.items())
    return f"{law.family.label} ({shapes})" if shapes else law.family.label


@dataclass(frozen=True)
class OldDataFindings:
    designed: UnitDemonstration
    record: Record
    best: BestFit | None
    support: Support | None
    old_product: OldProduct | None
    as_weibull: UnitDemonstration | None  # the same design, had that family been named

    def json_keys(self) -> dict[str, object]:
        found, best, support = self.designed, self.best, self.support
        model, worst = found.terms.specification.model, found.consumer and found.bad_lot.law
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
            "notes": list(self.record.notes),
            "empirical_consumer_risk": support and risk_at(found, support.own_p),
            "extrapolation": self._too_early() or self._past_the_end(),
            "old_product_p_accept": self.old_product and self.old_product.least,
        }

    def _age(self, time: float) -> str:
        return timed(figures(time, digits=4), self.record.unit)

    def _time(self, time: float | None) -> str:
        return timed(figures(time, UP), self.designed.terms.requirement.unit)

    def _too_early(self) -> str | None:
        if not (support := self.support) or not support.starts_too_early:
            return None
        needed = self._age(min(support.life, support.age))
        return (
            "This plan rests on extrapolation. For the old product, it depends on the share "
            f"failing by {needed}, but the first failure was seen at "
            f"{self._age(support.curve.first_failure)}."
        )

    def _past_the_end(self) -> str | None:
        if not (support := self.support) or not support.runs_past_the_end:
            return None
        curve, measure = support.curve, self.designed.terms.requirement.label
        needed = (
            f"the share failing by {self._age(support.last_age)}"
            if support.share
            else f"its {measure}, and so on how long those units would have lasted"
        )
        return (
            f"This plan rests on extrapolation. The old data end at {self._age(curve.end)}, with "
            f"{percent(1 - curve.share_failed)} of the units still running. For the old product, "
            f"the plan depends on {needed}."
        )

    def warnings(self) -> list[str]:
        if not (support := self.support):
            return []
        own, most = (
            percent(risk_at(self.designed, p), UP) for p in (support.own_p, support.least_p)
        )
        if support.doubt == "too early":
            cause = "have a failure-free period" if support.age < support.life else "differ there"
            return [
                f"{self._too_early()} If lives {cause}, the consumer's risk is up to {most}. "
                f"{self._way_out(support)}"
            ]
        if support.doubt == "disagrees":
            units = units_at(self.designed, support.own_p) if support.own_p < support.p else None
            more = f" and {units:,} units are needed" if (units or 0) > self.designed.units else ""
            if most != own:
                more += f"; within that curve's sampling error, the risk is up to {most}"
            return [
                "The fitted models do not follow the old data closely. By the data's own curve, "
                f"the consumer's risk is {own}{more}. {self._way_out(support)}"
            ]
        if support.doubt:
            return [
                f"{self._past_the_end()} If the trend of the later failures goes on, the "
                f"consumer's risk is {own}. {self._way_out(support)}"
            ]
        return []

    def _way_out(self, support: Support) -> str:
        if not support.share:
            return "A test as long as a required percentile life, such as B10, needs no model."
        time = self.designed.test.lasting(self.designed.terms.requirement.age).time
        return f"A test of {self._time(time)} needs no model."

    def explained(self, worst: str) -> list[Block]:
        lines = [
            "The plan is valid for every distribution and shape that the old data do not rule out, "
            "and each risk is the worst among them."
        ]
        if worst:
            lines.append(f"The model that sets the plan is {worst}.")
        if self.best and (alone := self.best.alone):
            law = law_words(self.best.law)
            lines.append(f"The best fit alone, {law}, would ask for {self._asked_by(alone)}.")
        if self.as_weibull:
            lines.append(
                "Other distributions fit better than the Weibull, so the plan covers fewer Weibull "
                "shapes than it otherwise would, or none. If you know that lives are "
                f"Weibull, name that distribution; the plan then asks for "
                f"{self._asked_by(self.as_weibull)}."
            )
        if self.best and (agreeing := self.best.agreeing):
            time = timed(typed(agreeing.test.time), self.designed.terms.requirement.unit)
            lines.append(
                f"The models disagree widely at this test time. They come nearest at {time}, where "
                f"the plan takes {counted(agreeing.units, 'unit')}."
            )
        past = self._past_the_end()
        is_warned = any(past and past in each for each in self.warnings())
        return [
            *self._old_product(),
            *([point(past)] if past and not is_warned else []),
            paragraph(*lines),
        ]

    def _asked_by(self, other: UnitDemonstration) -> str:
        if other.solved_for == "n":
            in_stages = other.plan.stages()
            return f"up to {counted(other.units, 'unit')}" if in_stages else other.plan.in_brief()
        return f"a test of {self._time(other.test.time)}"

    def _old_product(self) -> list[Block]:
        if not self.old_product:
            return []
        least, most = (percent(round(each, 2), DOWN) for each in self.old_product)
        often = f"{'under 1 %' if self.old_product.most < 0.005 else f'about {least}'} of the time"
        if least != most:
            often = f"from {least} to {most} of the time, depending on its group"
        proviso = " if the old data are from normal use" if self.designed.acceleration else ""
        return [point(f"A lot like the old product would pass {often}{proviso}.")]
