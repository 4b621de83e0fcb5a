"""What a test really shows if it is run on after failures, to the length of the plan that allows
them. Each step gives a bad lot another chance, so the confidence of that plan does not hold.
"""

from typing import NamedTuple

from lotlife.decimals import complement
from lotlife.design.demonstration import Demonstration
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.plans.numbers import EXTENSIONS
from lotlife.plans.schemes.extended import MOST_C, ExtendedPlan, nominal_totals
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.timed import extended
from lotlife.plans.timed.fixed import TotalTimePlan


class RunningOn(NamedTuple):
    extensions: int
    length: float  # in the end: units, or total time
    consumer_risk: float


def running_on(given: Demonstration, failures: int, from_none: bool = False) -> RunningOn | None:
    """From the given plan; or, `from_none`, from the shortest that allows no failure. None if that
    costs no confidence.
    """
    plan = given.plan
    if not (type(plan) is SinglePlan or isinstance(plan, TotalTimePlan)) or not given.consumer:
        return None
    counts = range(0 if from_none else plan.c, failures + 1)
    if not 1 <= len(counts) - 1 <= EXTENSIONS.high or failures > MOST_C:
        return None
    if isinstance(given, TimeDemonstration) and isinstance(plan, TotalTimePlan):
        found = _in_time(given, counts, 0 if from_none else plan.total_time)
    else:
        assert isinstance(given, UnitDemonstration)
        found = _in_units(given, counts, 0 if from_none else given.units)
    is_worse = found and found.consumer_risk > 1.02 * (1 - given.terms.confidence)
    return found if is_worse else None


def _in_time(given: TimeDemonstration, counts: range, first: float) -> RunningOn | None:
    mean, risk = given.terms.required_mean, float(complement(given.terms.confidence))
    assert mean
    times = [x * mean for x in extended.nominal_times(counts, risk)]
    times[0] = max(first, times[0])
    if times[0] >= times[1]:
        return None
    plan = extended.through(times, counts[0])
    return RunningOn(len(counts) - 1, times[-1], plan.accept_probability(mean))


def _in_units(given: UnitDemonstration, counts: range, first: int) -> RunningOn | None:
    bad, terms = given.bad_lot.failure, given.terms
    totals, status = nominal_totals(bad, counts, terms.confidence, terms.poisson)
    totals[0] = max(first, totals[0])
    if status or terms.prior or totals[0] >= totals[1]:
        return None
    risk = ExtendedPlan.through(totals, counts[0]).chances(bad).accept
    return RunningOn(len(counts) - 1, totals[-1], float(risk[0]))
