"""MIL-STD-105's switching rules (4.7 and 4.8 of revision E), without the limit numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lotlife.errors import InputError, option
from lotlife.plans.plan import Plan
from lotlife.plans.schemes.mil_std_105 import InspectedPlan
from lotlife.wording import counted

_WINDOW, _TO_NORMAL, _TO_STOP, _TO_REDUCE = 5, 5, 5, 10  # lots


@dataclass(frozen=True)
class Switching:
    """Where a series of lots stands, which began on normal inspection."""

    plan: InspectedPlan  # that applies to the next lot
    wants_reduced: bool  # whether reduced inspection begins as soon as the rules allow
    lots: int = 0
    spell: tuple[bool, ...] = ()  # whether each lot passed since this inspection began
    cause: str = "the series began on it"
    is_discontinued: bool = False

    @classmethod
    def after(cls, plan: InspectedPlan, history: Sequence[int], wants_reduced: bool) -> "Switching":
        state = cls(plan.under("normal"), wants_reduced)
        for failures in history:
            if failures > state.plan.n:
                raise InputError(
                    f"{option('history')}: lot {state.lots + 1} cannot have had {failures} "
                    f"failures in the {counted(state.plan.n, 'unit')} of {state.inspection} "
                    "inspection"
                )
            state = state.then(failures)
        return state

    @property
    def inspection(self) -> str:
        return self.plan.inspection

    @property
    def accepted_in_a_row(self) -> int:
        return (*self.spell[::-1], False).index(False)

    @property
    def may_reduce(self) -> bool:
        return self.inspection == "normal" and self.accepted_in_a_row >= _TO_REDUCE

    def then(self, failures: int) -> "Switching":
        """After one more lot. One that follows a discontinuation shows that work was resumed."""
        passes, lot = failures <= self.plan.failures_allowed, self.lots + 1
        now = replace(self, lots=lot, spell=(*self.spell, passes), is_discontinued=False)
        if self.inspection == "reduced":
            if failures <= self.plan.c:
                return now
            what = f"had more than {counted(self.plan.c, 'failure')}" if passes else "was rejected"
            return now._switched("normal", f"lot {lot} {what} under reduced inspection")
        if self.inspection == "tightened":
            if now.spell.count(False) >= _TO_STOP:
                cause = f"it was resumed after lot {lot}, the fifth to be rejected under it"
                return replace(now._switched("tightened", cause), is_discontinued=True)
            if now.accepted_in_a_row >= _TO_NORMAL:
                cause = f"lots {lot - 4} to {lot} were accepted under tightened inspection"
                return now._switched("normal", cause)
            return now
        recent = enumerate(now.spell[-_WINDOW:][::-1])
        if len(rejected := [lot - back for back, passed in recent if not passed]) > 1:
            cause = f"lots {rejected[1]} and {rejected[0]} were rejected, within five lots"
            return now._switched("tightened", cause)
        if now.may_reduce and self.wants_reduced:
            cause = f"lots {lot - 9} to {lot} were accepted, and it is taken to have begun then"
            return now._switched("reduced", cause)
        return now

    def _switched(self, inspection: str, cause: str) -> "Switching":
        return replace(self, plan=self.plan.under(inspection), spell=(), cause=cause)

    @property
    def stop(self) -> str | None:
        if not self.is_discontinued:
            return None
        return (
            f"Inspection is discontinued, since lot {self.lots} was the fifth to be rejected under "
            "tightened inspection. Stop accepting lots until the supplier has taken corrective "
            "action; then resume on tightened inspection."
        )

    @property
    def because(self) -> str:
        return f"{self.inspection.capitalize()} inspection applies, since {self.cause}."

    @property
    def why(self) -> str:
        """Which inspection applies, and what would change it."""
        if self.stop:
            return self.stop
        run = self.accepted_in_a_row
        if self.inspection == "reduced":
            outlook = f"It ends if more than {counted(self.plan.c, 'unit')} of a sample fail."
        elif self.inspection == "tightened":
            outlook = (
                f"Normal inspection returns after {counted(_TO_NORMAL - run, 'more accepted lot')} "
                f"in a row; inspection stops after "
                f"{counted(_TO_STOP - self.spell.count(False), 'more rejected lot')}."
            )
        elif self.may_reduce:
            outlook = (
                f"The last {run} lots were accepted, so reduced inspection may be asked for, if "
                "production is steady and the responsible authority agrees."
            )
        else:
            more = counted(_TO_REDUCE - run, "more accepted lot")
            outlook = f"Reduced inspection may be asked for after {more} in a row."
            if False in self.spell[1 - _WINDOW :]:
                outlook = f"A rejection now would bring tightened inspection. {outlook}"
        return f"{self.because} {outlook}"


def counts_earlier_lots(plan: object) -> bool:
    """Whether the failures of earlier lots bear on a verdict by this plan."""
    return isinstance(plan, InspectedPlan) or (
        isinstance(plan, Plan) and bool(plan.after_clean_lots())
    )
