"""The plan in total time that `oc` and `decide` are asked about."""

from typing import cast

from lotlife import arguments
from lotlife.advice.given_plan import Saved, contradiction
from lotlife.advice.options import Options, without
from lotlife.advice.rates import RATE_KEYWORDS, is_sequential, rate_terms
from lotlife.answers import saving
from lotlife.decimals import product
from lotlife.design.total_time import RateTerms
from lotlife.errors import InputError, option
from lotlife.plans.numbers import N
from lotlife.plans.plan import Plan
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan

Source = Plan | TimePlan | Saved | None

_PLAN_KEYWORDS = ("scheme", "total_time", "c", "accept_times", "reject_times")


def is_in_total_time(source: Source, options: Options) -> bool:
    if isinstance(source, Saved):
        is_timed = bool(source.terms.keys() & RATE_KEYWORDS)
    elif source:
        is_timed = isinstance(source, TimePlan)
    else:
        return bool(options.keys() & RATE_KEYWORDS) or options.get("scheme") == "total_time"
    if not is_timed and (others := sorted(options.keys() & RATE_KEYWORDS)):
        raise InputError(
            f"{option(others[0])} contradicts the plan, which counts units, not total time"
        )
    return is_timed


def stated_total(options: Options) -> float | None:
    """`total_time`, or n times the test time."""
    if "total_time" in options:
        if options.keys() & {"n", "test_time"}:
            raise InputError(
                f"give {option('total_time')}, or {option('n')} and {option('test_time')}, not both"
            )
        return arguments.one_positive("total_time", options["total_time"])
    if not options.keys() & {"n", "test_time"}:
        return None
    return product(
        N.checked(options.get("n")), arguments.one_positive("test_time", options.get("test_time"))
    )


def _typed_plan(options: Options) -> TimePlan | None:
    if is_sequential(options) or options.keys() & {"accept_times", "reject_times"}:
        return SequentialTimePlan(options.get("accept_times", ()), options.get("reject_times", ()))
    if "c" not in options:
        return None
    if (total := stated_total(options)) is None:
        raise InputError(f"{option('total_time')} is needed")
    return TotalTimePlan(total, options["c"])


def time_plan_of(source: Source, options: Options) -> tuple[TimePlan | None, RateTerms]:
    """With a plan given whole, a total time among the options is left for the caller."""
    if source is None:
        return _typed_plan(options), rate_terms(options)
    name, others = "the plan", without(options, *_PLAN_KEYWORDS, "n", "test_time")
    if isinstance(source, Saved):
        name = source.name
        try:
            plan, terms = (
                _typed_plan(cast(Options, source.content["plan"])),
                rate_terms(source.terms),
            )
        except (InputError, KeyError, TypeError, AttributeError) as error:
            raise InputError(
                f"{name}: damaged: it holds no usable plan ({error})", "plan"
            ) from None
        then = saving.rate_keywords(terms)
        for keyword, value in others.items():
            if (
                saving.rate_keywords(rate_terms(cast(Options, {**source.terms, keyword: value})))
                != then
            ):
                raise contradiction(name, keyword, value, then.get(keyword))
    else:
        plan, terms = cast(TimePlan, source), rate_terms(others)
    own = plan.values() if plan else {}
    if "scheme" in options and is_sequential(options) != ("accept_times" in own):
        raise contradiction(name, "scheme", options["scheme"], plan and plan.scheme)
    for keyword in ("c", "accept_times", "reject_times"):
        value = options.get(keyword, own.get(keyword))
        if (list(value) if isinstance(value, tuple) else value) != own.get(keyword):
            raise contradiction(name, keyword, value, own.get(keyword))
    return plan, terms
