"""The sequential test in total time."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from lotlife import arguments
from lotlife.decimals import Floats, complement
from lotlife.errors import InputError, option
from lotlife.plans.boundaries import Boundary, Lot, Search
from lotlife.plans.outcome import Judgement, Verdict
from lotlife.plans.timed.clock import ROUNDING, TOTAL_TIME, Clock, WeibullClock
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import Chances, TimeOutcome, TimePlan, Times, boundary_chances
from lotlife.wording import counted

MAX_FAILURES = 1000
MOST_C = 200  # of the fixed plan with the same risks
MOST_TIME = 20  # times the fixed plan's
_STEPS = 2000  # at least, in the longest test


@dataclass(frozen=True)
class SequentialTimePlan(TimePlan):
    """Accept on reaching the total time `accept_times[r]` with r failures; reject if failure r
    comes by `reject_times[r]`. Both run from r = 0 to the count that always rejects, with None
    where there is no such time.

    >>> plan = SequentialTimePlan([1.72, 3.1, 4.5, None], [None, None, None, 4.5])
    >>> round(plan.accept_probability(mtbf=1), 4), round(plan.expected_time(mtbf=1), 3)
    (0.2994, 2.265)
    """

    accept_times: Times
    reject_times: Times

    scheme = "sequential"
    label = "sequential plan in total time"

    def __post_init__(self) -> None:
        for name in ("accept_times", "reject_times"):
            given = getattr(self, name)
            if (
                isinstance(given, str)
                or not hasattr(given, "__len__")
                or not 2 <= len(given) <= MAX_FAILURES + 1
            ):
                raise InputError(
                    f"{option(name)} takes a time, or none, for each count of failures from 0 to "
                    f"at most {MAX_FAILURES:,}"
                )
            times = [
                None if x is None or x != x else arguments.single(option(name), x) for x in given
            ]
            arguments.positive(
                option(name), [x for x in times if x is not None], or_zero=name == "reject_times"
            )
            object.__setattr__(self, name, tuple(times))
        if len(self.accept_times) != len(self.reject_times):
            raise InputError(
                f"{option('accept_times')} and {option('reject_times')} must be equally long"
            )
        if self.accept_times[-1] is not None or not any(self.accept_times):
            raise InputError(
                f"{option('accept_times')} must hold a time, but none for the last count, which "
                "always rejects"
            )
        if self.reject_times[0]:
            raise InputError(
                f"{option('reject_times')} starts at no failure, so its first must be none"
            )
        *earlier, last = self.reject_times
        if (np.diff([*(x or 0 for x in earlier), last or math.inf]) < 0).any():
            raise InputError(
                f"{option('reject_times')} must not fall: by any time at which some number of "
                "failures rejects, one more must too"
            )

    def values(self) -> dict[str, Any]:
        return {"accept_times": list(self.accept_times), "reject_times": list(self.reject_times)}

    def boundary(self) -> tuple[Times, Times]:
        return self.accept_times, self.reject_times

    def chances(self, mtbf: Floats) -> Chances:
        return boundary_chances(self.accept_times, self.reject_times, mtbf)

    def in_brief(self, clock: Clock = TOTAL_TIME) -> str:
        lead = "" if isinstance(clock, WeibullClock) else "total time "
        return (
            f"{lead}{clock.needed(self.longest_time)} at most, "
            f"{counted(len(self.accept_times) - 1, 'failure')} at most"
        )

    def rule(self, clock: Clock = TOTAL_TIME) -> str:
        counting, total = (
            (clock.counting, "sum")
            if isinstance(clock, WeibullClock)
            else (
                "Run the units, replacing or repairing any that fail, and add up their time.",
                "total time",
            )
        )
        rejecting = (
            "if a failure comes by its time"
            if any(self.reject_times[:-1])
            else f"on failure {len(self.reject_times) - 1}"
        )
        return (
            f"{counting} Accept on reaching the table's {total} for the failures so far; reject "
            f"{rejecting}."
        )

    def _walk(self, times: tuple[float, ...], total: float) -> Verdict:
        for count, time in enumerate(times, 1):
            passed, fatal = self.accept_times[count - 1], self.reject_times[count]
            if passed is not None and passed < time:
                return "accept"
            if count == len(self.reject_times) - 1 or (fatal is not None and time <= fatal):
                return "reject"
        passed = self.accept_times[len(times)]
        return "accept" if passed is not None and total >= passed * ROUNDING else "undecided"

    def judge(self, outcome: TimeOutcome, clock: Clock = TOTAL_TIME) -> Judgement:
        count = min(outcome.failures, len(self.accept_times) - 1)
        needed = self.accept_times[count]
        basis = (
            f"with so many, the plan accepts at {clock.needed(needed, outcome.total_time)}"
            if needed
            else "the plan cannot accept so many"
        )
        at_worst, at_best = (
            self._walk(x, outcome.total_time) for x in (outcome.earliest, outcome.latest)
        )
        if at_worst != at_best:
            step = f"The verdict depends on when the failures came. {clock.ask_for_times}"
            return Judgement("undecided", basis, next=step)
        if at_worst == "reject" and needed:
            return Judgement("reject", "one came too early")
        if at_worst == "accept" and not (needed and outcome.total_time >= needed * ROUNDING):
            warning = "The plan had accepted before the last failure, which does not count."
            return Judgement("accept", "it passed earlier", warnings=(warning,))
        if at_worst != "undecided":
            return Judgement(at_worst, basis)
        step = (
            f"{clock.run_on(needed - outcome.total_time, outcome.on_test)}, and accept if nothing "
            "fails."
            if needed
            else "Run on."
        )
        fatal = self.reject_times[count + 1]
        if count + 2 == len(self.reject_times):
            step += " Reject on the next failure."
        elif fatal and fatal > outcome.total_time:
            by = clock.amount(clock.words(fatal, digits=8))
            step += f" Reject if the next failure comes by {by}."
        return Judgement("undecided", basis, next=step)


class TimeDesign(NamedTuple):
    plan: SequentialTimePlan | None
    least_time: float  # below which no plan's mean expected time can go


def least_time(
    fixed: TotalTimePlan,
    mtbf: float,
    good_mtbf: float,
    producer_risk: float,
    confidence: float,
    most_time: float,
) -> TimeDesign:
    """Times are whole steps of a round size, so that the plan as printed is the plan as designed.

    Verdicts at the steps' ends are then those of the continuous test, and come at most a step
    later.
    """
    digits, exponent = f"{most_time / _STEPS:.3e}".split("e")
    step = Decimal(max(x for x in (1, 2, 5) if x <= float(digits))).scaleb(int(exponent))
    ends = np.array(
        [
            float(step * k)
            for k in range(1, math.ceil(Decimal(most_time) / step * Decimal(ROUNDING)))
        ]
        + [most_time]
    )
    sizes = np.append(np.ones(ends.size - 1), (most_time - ends[-2]) / float(step))
    lots = (
        Lot(float(step) / good_mtbf, 0, producer_risk),
        Lot(float(step) / mtbf, 0, float(complement(confidence))),
    )
    search = Search(sizes, *lots, poisson=True)
    if fixed.total_time <= most_time:
        search.offer(
            np.where(ends >= fixed.total_time, fixed.c, -1), np.full(ends.size, fixed.c + 1)
        )
    search.run()
    bound = (search.lower_bound - 1) * float(step)
    if search.best:
        plan = _in_times(search.best, ends)
        found = plan.chances(np.array([good_mtbf, mtbf]))
        if found.reject[0] <= producer_risk and found.accept[1] <= complement(confidence):
            return TimeDesign(plan, bound)
    return TimeDesign(
        SequentialTimePlan(*fixed.boundary()) if fixed.total_time <= most_time else None, bound
    )


def _in_times(boundary: Boundary, ends: Floats) -> SequentialTimePlan:
    accept, reject, _ = boundary
    last = int(np.argmax(reject == accept + 1))  # no test goes on past this step
    accepts: list[float | None] = []
    rejects: list[float | None] = []
    for count in range(accept[last] + 1):
        accepts.append(float(ends[np.argmax(accept >= count)]))
        fatal = np.flatnonzero(reject[: last + 1] <= count)
        rejects.append(float(ends[fatal[-1]]) if fatal.size and count else None)
    return SequentialTimePlan([*accepts, None], [*rejects, accepts[-1]])
