"""The single plan with planned extensions: each further failure allowed takes further units.

Each step is as long as the single plan for its count of failures, at one common confidence. That
is higher than the one asked for, by just enough for the whole procedure to keep it.
"""

import math
from collections.abc import Sequence

import numpy as np

from lotlife.decimals import complement, precision
from lotlife.kernels.status import C_TOO_LARGE, NO_PLAN, OK
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans import single_search
from lotlife.plans.counts import ExactCounts, bits_for, reaches, smallest_near, stays_within
from lotlife.plans.numbers import EXTENSIONS, C
from lotlife.plans.problem import Designs, Problem, status_before_search
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.wording import at_most_fail, counted

MOST_C = 200


class ExtendedPlan(MultiplePlan):
    scheme = "extended"
    label = "plan with extensions"
    given = (EXTENSIONS, C)
    fixed = (EXTENSIONS,)
    optional = ()
    search_bounds = f"c ≤ {MOST_C}"
    rank = 160
    known_as = "extensions?"
    needs_good_lot = False

    @classmethod
    def through(cls, totals: Sequence[int], c: int) -> "ExtendedPlan":
        """Accept on c failures among the first total of units, c + 1 among the next, and so on."""
        last = c + len(totals)
        return cls(np.diff([0, *totals]).tolist(), range(c, last), [last] * len(totals))

    def rule(self) -> str:
        return (
            f"Test {counted(self.sizes[0], 'unit')}; accept if {at_most_fail(self.accept[0])}. "
            "Otherwise extend the test with fresh units, a stage at a time, as the table says. "
            f"Reject on {counted(self.reject[-1], 'failure')} in all."
        )

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        """With a good lot and no c, the least c that passes it often enough."""
        shape, flat, poisson = problem.shape, problem.flat, problem.poisson
        bad, good = problem.bad.flattened(shape), problem.good and problem.good.flattened(shape)
        confidence, alpha = flat(problem.confidence), flat(problem.producer_risk)
        extensions, status = flat(problem.given[EXTENSIONS.name]), status_before_search(bad, good)
        if C.name in problem.given:
            least = most = flat(problem.given[C.name])
        else:
            assert good
            _, single, found = single_search.two_point(good, bad, alpha, confidence, poisson)
            status = np.where(status == OK, found, status)
            least, most = (single - 2 * extensions - 2).clip(0), flat(MOST_C)
        status[(status == OK) & (least > MOST_C)] = C_TOO_LARGE
        numbers = {each.name: np.empty(status.size, object) for each in cls.numbers}
        for i in range(status.size):
            plan, cell = cls([1], [0], [1]), slice(i, i + 1)
            for c in range(int(least[i]), int(most[i]) + 1) if status[i] == OK else ():
                steps = _Steps(bad[cell], c, int(extensions[i]), poisson)
                plan, status[i] = steps.designed(confidence[i])
                if status[i] or not good or _keeps(plan, good[cell], alpha[i], False, poisson):
                    break
                status[i] = NO_PLAN
            for name, values in plan.values().items():
                numbers[name][i] = values
        return Designs({k: x.reshape(shape) for k, x in numbers.items()}, status.reshape(shape))


def _keeps(
    plan: ExtendedPlan, lot: FailureProbability, limit: float, is_consumers: bool, poisson: bool
) -> bool:
    """As `Risk.met`, for a plan whose numbers are lists."""
    accept, reject = (float(x[0]) for x in plan.chances(lot, poisson))
    risk, allowed = (accept, float(complement(limit))) if is_consumers else (reject, limit)
    if abs(risk / allowed - 1) > 1e-9:
        return risk < allowed
    with precision(bits_for(limit, allowed)):
        exact = plan.verdicts(ExactCounts(lot, 0, poisson)).reject
        return (reaches if is_consumers else stays_within)(exact, limit)


def nominal_totals(
    bad: FailureProbability, counts: range, confidence: float, poisson: bool
) -> tuple[list[int], int]:
    """The single plans' sizes for these counts of failures, and the status of their search."""
    size, steps = len(counts), np.arange(len(counts))
    n, status = single_search.smallest_n(
        bad.flattened((size,)), np.array(counts, float), np.full(size, confidence), poisson
    )
    return (np.maximum.accumulate(n.clip(1) - steps) + steps).tolist(), int(status.max())


class _Steps:
    def __init__(self, bad: FailureProbability, c: int, extensions: int, poisson: bool) -> None:
        self.bad, self.counts, self.poisson = bad, range(c, c + extensions + 1), poisson

    def _at(self, risk: float) -> tuple[list[int], int]:
        return nominal_totals(self.bad, self.counts, min(1 - risk, 1 - 2e-16), self.poisson)

    def designed(self, confidence: float) -> tuple[ExtendedPlan, int]:
        def keeps(totals: list[int]) -> bool:
            plan = ExtendedPlan.through(totals, self.counts[0])
            return _keeps(plan, self.bad, confidence, True, self.poisson)

        missed = float(complement(confidence))
        kept = missed / len(self.counts)  # the steps' risks cannot then add up to more
        totals, status = self._at(kept)
        if status or not keeps(totals):
            return ExtendedPlan([1], [0], [1]), status or NO_PLAN
        for _ in range(24):
            middle = math.sqrt(kept * missed)
            if (tried := self._at(middle)[0]) == totals or keeps(tried):
                kept, totals = middle, tried
            else:
                missed = middle
        # Whole units leave some slack. It goes to the first steps, which every lot takes.
        for step, total in enumerate(totals):

            def keeps_with(n: int, step: int = step) -> bool:
                return keeps([*totals[:step], n, *totals[step + 1 :]])

            least = totals[step - 1] + 1 if step else self.counts[0] + 1
            totals[step] = smallest_near(keeps_with, total, least, total) or total
        return ExtendedPlan.through(totals, self.counts[0]), OK
