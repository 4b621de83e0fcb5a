"""The test in total time with planned extensions, by the same rule as that of units."""

from collections.abc import Sequence

import numpy as np
import scipy

from lotlife.decimals import complement
from lotlife.plans.timed.fixed import times_over_mtbf
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.wording import UP, figures


def through(times: Sequence[float], c: int) -> SequentialTimePlan:
    """Accept on c failures by the first total time, c + 1 by the next, and so on."""
    accept = [*[times[0]] * c, *times]
    return SequentialTimePlan([*accept, None], [*[None] * len(accept), times[-1]])


def nominal_times(counts: range, risk: float) -> list[float]:
    """Those of the fixed plans for these counts of failures, in MTBFs."""
    return times_over_mtbf(np.array(counts), risk, complement(risk)).tolist()


def with_extensions(mtbf: float, c: int, extensions: int, confidence: float) -> SequentialTimePlan:
    counts, limit = range(c, c + extensions + 1), float(complement(confidence))

    def excess(share: float) -> float:
        plan = through(nominal_times(counts, share * limit), c)
        return plan.accept_probability(1) / limit - 1

    share = scipy.optimize.brentq(excess, 1 / len(counts), 1, xtol=1e-13)
    times = nominal_times(counts, share * limit)
    return through([float(figures(x * mtbf * (1 + 1e-11), UP, 6)) for x in times], c)
