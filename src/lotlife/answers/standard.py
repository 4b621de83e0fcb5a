"""A plan from MIL-STD-105."""

from collections.abc import Sequence
from typing import Self

from lotlife.answers.cautions import about_acceleration
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.report import Block, paragraph, point, warned
from lotlife.design.assessing import assess
from lotlife.design.standard import StandardChoice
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
    def chosen(cls, choice: StandardChoice, warnings: Sequence[str]) -> Self:
        demonstration, plan = choice.demonstration, choice.plan
        found, terms = assess(demonstration), demonstration.terms
        assert found.producer and terms.good
        answer = cls(
            scheme=plan.scheme,
            n=plan.n,
            c=plan.c,
            test_time=demonstration.test.time,
            p=choice.p,
            aql_percent=choice.aql_percent,
            code_letter=plan.code_letter,
            level=choice.inspection.level.upper(),
            inspection=choice.inspection.severity,
            lot_size=choice.inspection.lot_size,
            whole_lot=plan.whole_lot,
            acceptable_life=terms.good.value,
            p_accept=found.producer.modelled_acceptance,
            limiting_life=choice.limiting_life,
            consumer_risk=found.consumer.modelled if found.consumer else None,
        )
        answer._found = found
        answer._add_context(demonstration)
        if choice.law and terms.specification.is_uncertain:
            answer["worst_shape"] = choice.law.shape
        answer.update(
            real_consumer_risk=found.consumer.real if found.consumer else None,
            real_producer_risk=found.producer.real,
        )
        answer["warnings"] = [
            *answer._mismatch(),
            *about_acceleration(demonstration.test.factor),
            *warnings,
        ]
        answer._add_sensitivity(for_units=False)
        return answer

    @property
    def _acceptable_passes(self) -> float:
        assert self._found.producer
        return self._found.producer.real_acceptance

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
            f"{self.measure} of {typed(self.acceptable_life)}."
        )

    def report(self) -> list[Block]:
        ranged = self.worst_shape is not None
        least, worst = ("as few as ", "at least ") if ranged else ("", "")
        by_count = " by the Poisson count" if self.model == "poisson" else ""
        blocks: list[Block] = [
            self._headline(),
            *warned(self.warnings),
            paragraph(
                self.plan.rule(),
                f"This is MIL-STD-105, level {self.level}, {self.inspection} inspection, code "
                f"letter {self.code_letter}, AQL {self.aql_percent:g} %.",
                "The standard's sample reaches the lot size, so every unit is tested."
                if self.whole_lot
                else None,
            ),
            point(
                f"At the acceptable {self.measure} of {typed(self.acceptable_life)}, {least}"
                f"{percent(self.p)} of units fail; the AQL is the preferred one at or below that.",
                f"Such a lot passes {worst}{percent(self._acceptable_passes, DOWN)} of the time"
                + (", depending on the shape." if ranged else "."),
            ),
            point(
                f"A lot with a {self.measure} of {figures(self.limiting_life, DOWN)} passes 10 % "
                f"of the time{by_count}."
            ),
        ]
        if self.required:
            risk = percent(self.real_consumer_risk, UP)
            blocks.append(
                point(f"At the specified {typed(self.required)}, the consumer's risk is {risk}.")
            )
        return [
            *blocks,
            *self._accelerated(),
            *self._sensitivity(),
            *self._worst_case(),
            self._assumed(),
        ]
