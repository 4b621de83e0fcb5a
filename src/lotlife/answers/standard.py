"""A plan from MIL-STD-105."""

from typing import Self

from lotlife.answers.cautions import about_acceleration
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.design.standard import StandardDemonstration
from lotlife.documents.blocks import Block, point
from lotlife.plans.schemes.mil_std_105 import AQLS
from lotlife.wording import DOWN, UP, figures, percent, typed

# The standard's plans pass a lot at the AQL at least about this often.
_USUAL_ACCEPTANCE = 0.8


class StandardAnswer(PlanAnswer):
    """Its `p` is that of the acceptable lot, and `limiting_life` passes one time in ten."""

    aql_percent: float
    code_letter: str
    level: str
    inspection: str
    whole_lot: bool
    acceptable_life: float
    limiting_life: float

    @classmethod
    def looked_up(cls, found: StandardDemonstration) -> Self:
        plan, terms, consumer, producer = found.plan, found.terms, found.consumer, found.producer
        assert producer and terms.good
        answer = cls(
            scheme=plan.scheme,
            n=plan.n,
            c=plan.c,
            test_time=found.test.time,
            p=found.p,
            aql_percent=found.aql,
            code_letter=plan.code_letter,
            level=found.asked.level.upper(),
            inspection=found.asked.inspection,
            lot_size=found.asked.lot_size,
            whole_lot=plan.whole_lot,
            acceptable_life=terms.good.value,
            p_accept=producer.accept,
            limiting_life=found.limiting_life,
            consumer_risk=consumer.accept if consumer else None,
        )
        answer._add_context(found)
        if found.law and terms.specification.is_uncertain:
            answer["worst_shape"] = found.law.shape
        answer.update(
            real_consumer_risk=consumer.real_accept if consumer else None,
            real_producer_risk=producer.real_reject,
            warnings=[*answer._mismatch(), *about_acceleration(found)],
        )
        answer._add_sensitivity()
        return answer

    @property
    def _acceptable_passes(self) -> float:
        assert self._demonstration.producer
        return self._demonstration.producer.real_accept

    def _mismatch(self) -> list[str]:
        passing = (
            f"the acceptable lot passes only {percent(self._acceptable_passes, DOWN)} of the time"
        )
        if self._acceptable_passes >= _USUAL_ACCEPTANCE:
            return []
        if 100 * self.p > AQLS[-1]:
            return [
                f"{percent(self.p)} of an acceptable lot fail on test, past the highest AQL of "
                f"{AQLS[-1]} %, so {passing}. Test for a shorter time."
            ]
        return [f"Under this plan {passing}. A test that fails just the AQL would be fairer to it."]

    def _requirement(self) -> str:
        return (
            f"To inspect lots of {self.lot_size} units by MIL-STD-105, for an acceptable "
            f"{self.measure} of {self._timed(typed(self.acceptable_life))}."
        )

    def _meaning(self) -> str:
        whole = " The standard's sample reaches the lot size, so every unit is tested."
        return (
            f"This is MIL-STD-105, level {self.level}, {self.inspection} inspection, code letter "
            f"{self.code_letter}, AQL {self.aql_percent:g} %.{whole if self.whole_lot else ''}"
        )

    def _risks(self) -> list[Block]:
        ranged = self.worst_shape is not None
        least, worst = ("as few as ", "at least ") if ranged else ("", "")
        by_count = " by the Poisson count" if self.model == "poisson" else ""
        blocks: list[Block] = [
            point(
                f"At the acceptable {self.measure} of {self._timed(typed(self.acceptable_life))}, "
                f"{least}{percent(self.p)} of units fail; the AQL is the preferred one at or below "
                "that.",
                f"Such a lot passes {worst}{percent(self._acceptable_passes, DOWN)} of the time"
                + (", depending on the shape." if ranged else "."),
            ),
            point(
                f"A lot with a {self.measure} of {self._timed(figures(self.limiting_life, DOWN))} "
                f"passes 10 % of the time{by_count}."
            ),
        ]
        if self.required:
            risk = percent(self.real_consumer_risk, UP)
            specified = self._required_measure.stated
            blocks.append(point(f"At the specified {specified}, the consumer's risk is {risk}."))
        return blocks
