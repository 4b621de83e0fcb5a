"""The test of fixed total time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.decimals import Floats, complement
from lotlife.kernels.critical import critical_mean_loop
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, NO_PLAN, OK
from lotlife.kernels.threads import elementwise
from lotlife.plans.outcome import Judgement
from lotlife.plans.problem import Designs
from lotlife.plans.timed.clock import ROUNDING, TOTAL_TIME, Clock, WeibullClock
from lotlife.plans.timed.plan import Chances, TimeOutcome, TimePlan, Times
from lotlife.wording import UP, counted, figures

_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class TotalTimePlan(TimePlan):
    """Run for `total_time` over all units, and accept on at most c failures.

    >>> round(TotalTimePlan(5322.32, 2).accept_probability(mtbf=1000), 6)
    0.1
    """

    total_time: float
    c: int

    scheme = "total_time"
    label = "plan of fixed total time"

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "total_time", arguments.one_positive("total_time", self.total_time)
        )
        object.__setattr__(self, "c", arguments.one_whole("c", self.c, 0, MAX_C))

    def values(self) -> dict[str, Any]:
        return {"total_time": self.total_time, "c": self.c}

    def boundary(self) -> tuple[Times, Times]:
        return [self.total_time] * (self.c + 1) + [None], [None] * (self.c + 1) + [self.total_time]

    def chances(self, mtbf: Floats) -> Chances:
        expected = np.minimum(self.total_time / mtbf, 1e300)
        reject = scipy.special.gammainc(self.c + 1, expected)
        # It stops at failure c + 1.
        early = (self.c + 1) * mtbf * scipy.special.gammainc(self.c + 2, expected)
        accept = scipy.special.gammaincc(self.c + 1, expected)
        return Chances(accept, reject, early + self.total_time * accept)

    def in_brief(self, clock: Clock = TOTAL_TIME) -> str:
        lead = "" if isinstance(clock, WeibullClock) else "total time "
        return f"{lead}{clock.needed(self.total_time)}, c = {self.c}"

    def rule(self, clock: Clock = TOTAL_TIME) -> str:
        allowed = f"at most {counted(self.c, 'failure')}" if self.c else "no failure"
        if isinstance(clock, WeibullClock):
            return (
                f"{clock.counting} Accept if the sum reaches {figures(self.total_time, UP, 6)} "
                f"with {allowed}."
            )
        return (
            f"Run for a total time of {clock.needed(self.total_time)} over all units, replacing "
            f"or repairing any that fail; accept on {allowed}."
        )

    def _chance_of_passing(self, outcome: TimeOutcome) -> float:
        """That all but c of the failures came in the overrun. At a constant rate, each is as likely
        at any time in its interval.
        """
        earliest, latest = np.array([outcome.earliest, outcome.latest])
        is_open = (earliest <= self.total_time) & (latest > self.total_time)
        within = (self.total_time - earliest[is_open]) / (latest - earliest)[is_open]
        allowed = self.c - int((latest <= self.total_time).sum())
        return float(scipy.special.bdtr(allowed, within.size, within.min()))

    def judge(self, outcome: TimeOutcome, clock: Clock = TOTAL_TIME) -> Judgement:
        basis = f"the plan allows {self.c} in {clock.needed(self.total_time, outcome.total_time)}"
        within = sum(time <= self.total_time for time in outcome.earliest)
        if within > self.c:
            if outcome.latest[self.c] <= self.total_time:
                return Judgement("reject", basis)
            if self._chance_of_passing(outcome) < _NEGLIGIBLE:
                warning = (
                    "The test ran past the plan's total time, but too little to matter: the chance "
                    "that enough of its failures came after that time is under 0.1 %."
                )
                return Judgement("reject", basis, warnings=(warning,))
            step = (
                f"The test ran past the plan's total time, so the verdict depends on when failure "
                f"{self.c + 1} came. {clock.ask_for_times}"
            )
            return Judgement("undecided", basis, next=step)
        if outcome.total_time >= self.total_time * ROUNDING:
            late = outcome.failures - within
            said = (
                f"{counted(late, 'failure')} came after the plan's total time, and did not count."
            )
            return Judgement("accept", basis, warnings=(said,) if late else ())
        step = clock.run_on(self.total_time - outcome.total_time, outcome.on_test)
        fatal = counted(self.c + 1 - within, "more failure")
        return Judgement("undecided", basis, next=f"{step}. Reject on {fatal}.")


def times_over_mtbf(c: ArrayLike, accept: ArrayLike, reject: ArrayLike) -> Floats:
    """The total time, in MTBFs, in which at most c failures has chance `accept` = 1 − `reject`:
    half a χ² quantile with 2c + 2 degrees of freedom.
    """
    return elementwise(critical_mean_loop, (c, accept, reject), [float])[0]


def both_risks(ratio: ArrayLike, producer_risk: ArrayLike, confidence: ArrayLike) -> Designs:
    """The least c at which a product `ratio` times as good as required passes often enough.

    The ratio that a plan tells apart falls steadily with c, so it can be bisected.
    """
    ratio, alpha, wanted = np.broadcast_arrays(
        *(np.asarray(x, float) for x in (ratio, producer_risk, confidence))
    )
    misses, meets = np.full(ratio.shape, -1.0), np.full(ratio.shape, MAX_C + 1.0)
    while (open_ := meets - misses > 1).any():
        c = np.minimum((misses + meets) // 2, 4 * misses + 8).clip(0)
        needed = times_over_mtbf(c, complement(wanted), wanted) / times_over_mtbf(
            c, complement(alpha), alpha
        )
        met = needed * (1 - 1e-14) <= ratio
        misses, meets = np.where(open_ & ~met, c, misses), np.where(open_ & met, c, meets)
    status = np.where(ratio <= 1, NO_PLAN, np.where(meets > MAX_C, C_TOO_LARGE, OK)).astype(
        np.uint8
    )
    c = np.where(status == OK, meets, 0)
    return Designs({"c": c, "time_ratio": times_over_mtbf(c, complement(wanted), wanted)}, status)
