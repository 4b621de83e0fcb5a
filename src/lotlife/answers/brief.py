"""A plan in one line, such as: 231 units × 511 h at 125 °C, no failure allowed."""

from lotlife.design.demonstration import Demonstration
from lotlife.design.life_test import as_printed, in_round_figures
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.temperatures import in_celsius
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.plans.schemes.mil_std_105 import InspectedPlan
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import capital, counted, figures, listed, separated, typed


def in_one_line(given: Demonstration) -> str:
    if isinstance(given, UnitDemonstration):
        size, rule = _in_units(given)
    else:
        assert isinstance(given, TimeDemonstration)
        size, rule = _in_total_time(given)
    heat = given.acceleration and given.acceleration.heat
    return f"{size}{f' at {in_celsius(heat.test)}' if heat else ''}, {rule}"


def conditions(given: Demonstration) -> str | None:
    """Those of an accelerated test, as an instruction."""
    if not (acceleration := given.acceleration):
        return None
    levels = [f"at {in_celsius(acceleration.heat.test)}"] if acceleration.heat else []
    levels += [
        f"at the stress level {figures(each.test)} (in use it is {figures(each.use)})"
        for each in acceleration.stresses
    ]
    if acceleration.typed:
        further = "further " if levels else ""
        levels.append(
            f"under conditions that give a {further}factor of {figures(acceleration.typed)}"
        )
    return f"Run the test {listed(levels)}."


def _time(time: float, unit: TimeUnit | None) -> str:
    return timed(separated(typed(time)), unit)


def _allowed(failures: int) -> str:
    return f"{counted(failures, 'failure') if failures else 'no failure'} allowed"


def _in_units(given: UnitDemonstration) -> tuple[str, str]:
    plan, time = given.plan, given.test.time
    each = f" × {_time(as_printed(time), given.terms.requirement.unit)}" if time else ""
    first = f"{counted(plan.first_sample, 'unit')}{each}"
    if not plan.most_units:
        return first, "repeated until the lot is accepted or rejected"
    if plan.most_samples != 1:
        stages = counted(plan.most_samples or 0, "stage")
        how = "one at a time" if plan.is_one_by_one else f"in up to {stages}"
        return f"Up to {counted(plan.most_units, 'unit')}{each}", f"tested {how}"
    if isinstance(plan, InspectedPlan):
        return first, _allowed(plan.failures_allowed)
    if "c" not in plan.values():
        return first, f"judged by a {plan.label}"
    return first, _allowed(plan.values()["c"]) + (" in each tester" if plan.divided_by else "")


def _in_total_time(given: TimeDemonstration) -> tuple[str, str]:
    plan, unit = given.plan, given.terms.requirement.unit
    assert plan
    allowed = plan.values().get("c")
    most = "up to " if allowed is None else ""
    size = f"{most}{_time(in_round_figures(plan.longest_time), unit)} of total test time"
    if each := given.round_time_each:
        size = f"{counted(given.units or 1, 'unit')} × {most}{_time(each, unit)}"
    if allowed is None:
        return capital(size), "stopping as soon as there is a verdict"
    is_lengthened = allowed and isinstance(given.terms, WeibullTerms)
    return size, _allowed(allowed) + (" (a failure lengthens the test)" if is_lengthened else "")
