"""A plan from MIL-STD-105."""

from typing import Any, Self

from lotlife.answers.cautions import about_acceleration
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.design.standard import StandardDemonstration
from lotlife.documents.blocks import Block, point
from lotlife.plans.schemes.mil_std_105 import AQLS, InspectedPlan
from lotlife.plans.switching import Switching
from lotlife.wording import DOWN, UP, figures, percent, typed

# The standard's plans pass a lot at the AQL at least about this often.
_USUAL_ACCEPTANCE = 0.8


def standard_keys(plan: InspectedPlan, switching: Switching | None) -> dict[str, Any]:
    found: dict[str, Any] = {"reject": plan.reject, "inspection": plan.inspection}
    if not switching:
        return found
    return found | {
        "switching": switching.why,
        "may_reduce": switching.may_reduce,
        "discontinued": switching.is_discontinued,
    }


def switching_warnings(switching: Switching, asked: str | None) -> list[str]:
    warnings = [switching.stop] if switching.stop else []
    if asked in ("normal", None, switching.inspection):
        return warnings
    return [
        *warnings,
        f"The earlier lots call for {switching.inspection} inspection, not {asked}, so that was "
        f"used. For {asked} inspection regardless, leave --history out.",
    ]


class StandardAnswer(PlanAnswer):
    """Its `p` is that of the acceptable lot; `limiting_p` and `limiting_life` pass one time in ten.
    With a history, `switching` says why this inspection applies.
    """

    aql_percent: float
    code_letter: str
    level: str
    inspection: str
    whole_lot: bool
    acceptable_life: float | None
    limiting_life: float | None
    limiting_p: float
    switching: str | None
    may_reduce: bool | None
    discontinued: bool | None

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
            aql_percent=plan.aql_percent,
            code_letter=plan.code_letter,
            level=found.asked.level.upper(),
            inspection=plan.inspection,
            lot_size=found.asked.lot_size,
            whole_lot=plan.whole_lot,
            acceptable_life=terms.good.value if found.law else None,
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
        answer.update(limiting_p=found.limiting_p, **standard_keys(plan, found.switching))
        if found.switching:
            answer.warnings.extend(switching_warnings(found.switching, found.asked.inspection))
        answer._add_sensitivity()
        return answer

    @property
    def _acceptable_passes(self) -> float:
        assert self._demonstration.producer
        return self._demonstration.producer.real_accept

    @property
    def _is_by_aql(self) -> bool:
        assert isinstance(self._demonstration, StandardDemonstration)
        return self._demonstration.asked.aql is not None

    def _in_brief(self) -> str:
        gap = f", reject on {self['reject']}" if self["reject"] > self["c"] + 1 else ""
        return super()._in_brief() + gap

    def _mismatch(self) -> list[str]:
        passing = (
            f"the acceptable lot passes only {percent(self._acceptable_passes, DOWN)} of the time"
        )
        if self._acceptable_passes >= _USUAL_ACCEPTANCE or self._is_by_aql:
            return []
        if 100 * self.p > AQLS[-1]:
            return [
                f"{percent(self.p)} of an acceptable lot fail on test, past the highest AQL of "
                f"{AQLS[-1]} %, so {passing}. Test for a shorter time."
            ]
        return [f"Under this plan {passing}. A test that fails just the AQL would be fairer to it."]

    def _requirement(self) -> str:
        if self._is_by_aql:
            return (
                f"Lots of {self.lot_size} units are inspected by MIL-STD-105, at an AQL of "
                f"{self.aql_percent:g} %."
            )
        return (
            f"Lots of {self.lot_size} units are inspected by MIL-STD-105, for an acceptable "
            f"{self.measure} of {self._timed(typed(self.acceptable_life))}."
        )

    def _meaning(self) -> str:
        whole = " The standard's sample reaches the lot size, so every unit is tested."
        return (
            f"This is MIL-STD-105, level {self.level}, {self.inspection} inspection, code letter "
            f"{self.code_letter}, AQL {self.aql_percent:g} %.{whole if self.whole_lot else ''}"
        )

    def _risks(self) -> list[Block]:
        rules = [point(self.switching)] if self.switching and not self.discontinued else []
        return [*rules, *(self._by_life() if self.acceptable_life else self._by_share())]

    def _by_share(self) -> list[Block]:
        by_count = " by the Poisson count" if self.model == "poisson" else ""
        return [
            point(f"A lot at the AQL passes {percent(self._acceptable_passes, DOWN)} of the time."),
            point(
                f"A lot in which {percent(self.limiting_p, UP)} of units are nonconforming passes "
                f"10 % of the time{by_count}; that is the limiting quality."
            ),
        ]

    def _by_life(self) -> list[Block]:
        life = figures(self.acceptable_life, UP) if self._is_by_aql else typed(self.acceptable_life)
        ranged = self.worst_shape is not None
        least, worst = ("as few as ", "at least ") if ranged else ("", "")
        by_count = " by the Poisson count" if self.model == "poisson" else ""
        origin = "" if self._is_by_aql else "; the AQL is the preferred one at or below that"
        blocks: list[Block] = [
            point(
                f"At the acceptable {self.measure} of {self._timed(life)}, "
                f"{least}{percent(self.p)} of units fail{origin}.",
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
