"""Each scheme's chances of acceptance and of rejection, and its average sample number.

Rejection is summed directly, not taken as one minus acceptance, so that tiny risks stay precise.
Arguments are arrays for `FastCounts`, and plain numbers for `ExactCounts`.
"""

from typing import Any

import numpy as np

from lotlife.plans.counts import Counts

Verdicts = tuple[Any, Any]


def single(counts: Counts, n: Any, c: Any) -> Verdicts:
    return counts.tails(n, c)[:2]


def finite_lot(counts: Counts, n: Any, c: Any, lot_size: Any) -> Verdicts:
    return counts.lot_tails(n, c, lot_size)


def group(counts: Counts, groups: Any, size: Any, c: Any) -> Verdicts:
    passes, fails, _ = counts.tails(size, c)
    return counts.repeated(passes, fails, groups)


def group_total(counts: Counts, groups: Any, size: Any, c: Any) -> Verdicts:
    return single(counts, groups * size, c)


def double(counts: Counts, n1: Any, n2: Any, c1: Any, c2: Any, r1: Any = None) -> Verdicts:
    r1 = c2 + 1 if r1 is None else r1
    accept, reject = counts.tails(n1, c1)[0], counts.tails(n1, r1 - 1)[1]
    for step in range(1, int(np.max(r1 - c1, initial=0))):
        d = c1 + step
        undecided = counts.only(d < r1, counts.tails(n1, d)[2])
        passes, fails, _ = counts.tails(n2, np.maximum(c2 - d, 0))
        accept, reject = accept + undecided * passes, reject + undecided * fails
    return accept, reject


def double_average(counts: Counts, n1: Any, n2: Any, c1: Any, c2: Any, r1: Any = None) -> Any:
    return n1 + n2 * _between(counts, n1, c1, c2 if r1 is None else r1 - 1)


def repetitive(counts: Counts, n: Any, c1: Any, c2: Any) -> Verdicts:
    accept, reject = counts.tails(n, c1)[0], counts.tails(n, c2)[1]
    return accept / (accept + reject), reject / (accept + reject)


def repetitive_average(counts: Counts, n: Any, c1: Any, c2: Any) -> Any:
    return n / (counts.tails(n, c1)[0] + counts.tails(n, c2)[1])


def dependent_state(counts: Counts, n: Any, c1: Any, c2: Any, i: Any) -> Verdicts:
    clean, marked, _ = counts.tails(n, c1)
    trusted, doubted = counts.repeated(clean, marked, i)
    between = _between(counts, n, c1, c2)
    return clean + between * trusted, counts.tails(n, c2)[1] + between * doubted


def chain(counts: Counts, n: Any, i: Any) -> Verdicts:
    return dependent_state(counts, n, 0, 1, i)


def _between(counts: Counts, n: Any, low: Any, high: Any) -> Any:
    """The chance of more than `low` failures and at most `high`, from the smaller tails."""
    below, above, _ = counts.tails(n, low)
    within, beyond, _ = counts.tails(n, high)
    return counts.only(below < 0.5, within - below) + counts.only(
        np.logical_not(below < 0.5), above - beyond
    )
