"""The plan that `oc` and `decide` are asked about: typed in, a plan object, or saved."""

from dataclasses import dataclass
from os import PathLike
from typing import cast

from lotlife.advice.options import (
    Options,
    chosen_scheme,
    numbers_in,
    require_count,
    require_numbers,
    without,
)
from lotlife.advice.terms import life_test_of, model_of, terms_of
from lotlife.answers import saving
from lotlife.answers.commands import flag_values
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.total_time import TimePlanAnswer
from lotlife.design.demonstration import Demonstration
from lotlife.design.life_test import as_printed
from lotlife.errors import InputError, option, quoted
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.plan import Plan
from lotlife.plans.register import find_scheme
from lotlife.plans.timed.plan import TimePlan

PlanSource = Plan | TimePlan | PlanAnswer | TimePlanAnswer | str | PathLike[str]

# What a saved plan may leave open, for these commands to add.
_ADDABLE = ("confidence", "producer_risk", "specified", "test_time")
_UNSAVED = "the plan"


@dataclass(frozen=True)
class Saved:
    name: str
    content: saving.SavedPlan

    @property
    def file(self) -> str:
        return "PLAN.json" if self.name == _UNSAVED else self.name

    @property
    def terms(self) -> Options:
        return cast(Options, self.content["terms"])


def recalled(source: object) -> Plan | TimePlan | Saved | None:
    if source is None or isinstance(source, Plan | TimePlan | Saved):
        return source
    if isinstance(source, str | PathLike):
        return Saved(str(source), saving.load(source))
    if isinstance(source, PlanAnswer | TimePlanAnswer) and "no_plan" not in source:
        return Saved(_UNSAVED, source.saved_form())
    kind = "one of these" if isinstance(source, list) else f"not {quoted(source)}"
    raise InputError(f"{option('plan')} takes one plan, an answer of plan, or a saved file: {kind}")


def demonstration_of(source: Plan | TimePlan | Saved | None, options: Options) -> Demonstration:
    assert not isinstance(source, TimePlan)
    if isinstance(source, Saved):
        return _from_saved(source, options)
    if source:
        _require_same_numbers(source, options, "the plan")
    return _under(source or _typed_plan(options), options)


def _under(plan: Plan, options: Options) -> Demonstration:
    terms = terms_of(options, model_of(options))
    require_count(type(plan), terms.poisson)
    if terms.prior and not plan.stops_early:
        raise InputError(f"{option('prior')} is for the single plan, not a {plan.label}")
    if plan.chances(FailureProbability.typed(1.0), terms.poisson).reject == 0:
        lowest = next(
            name for name in ("c", "c1", "accept", *plan.values()) if name in plan.values()
        )
        raise InputError(
            f"this plan accepts every lot; {option(lowest)} must be below the sample's size"
        )
    return Demonstration(plan, life_test_of(options, terms), terms)


def _typed_plan(options: Options) -> Plan:
    scheme, numbers = chosen_scheme(options), numbers_in(options)
    names = [number.name for number in scheme.numbers]
    require_numbers(scheme, numbers, names, names)
    return scheme.of(numbers)


def contradiction(name: str, keyword: str, value: object, then: object) -> InputError:
    value, then = (x if x is None else " ".join(flag_values(keyword, x)) for x in (value, then))
    was = f"has {quoted(then)}" if then is not None else "was not made with it"
    return InputError(
        f"{option(keyword)} {quoted(value)} contradicts {name}, which {was}; leave the option out, "
        "or design a new plan"
    )


def _require_same_numbers(plan: Plan, options: Options, name: str) -> None:
    stated = {"lot_size": plan.values().get("lot_size"), **options}
    if "scheme" in options and chosen_scheme(
        cast(Options, {k: v for k, v in stated.items() if v})
    ) is not type(plan):
        raise contradiction(name, "scheme", options["scheme"], plan.scheme)
    own = {"n": plan.first_sample, **plan.values()}
    for keyword, value in numbers_in(options).items():
        if own.get(keyword) != (list(value) if isinstance(value, tuple) else value):
            raise contradiction(name, keyword, value, own.get(keyword))


def _from_saved(saved: Saved, options: Options) -> Demonstration:
    try:
        fields = dict(saved.content["plan"])
        plan = find_scheme(fields.pop("scheme"))(**fields)
        then = saving.keywords(_under(plan, saved.terms))
    except (InputError, KeyError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            f"{saved.name}: damaged: it holds no usable plan ({error})", "plan"
        ) from None
    _require_same_numbers(plan, options, saved.name)
    if "test_time" in then and options.get("test_time") == as_printed(then["test_time"]):
        options = without(options, "test_time")
    for keyword, value in without(options, "scheme", *numbers_in(options)).items():
        # Each is tried alone, so that the same thing spelled another way is no contradiction.
        try:
            now = saving.keywords(_under(plan, _replaced(saved.terms, keyword, value)))
        except InputError:
            now = {}
        if {k: v for k, v in now.items() if k in then or k not in _ADDABLE} != then:
            raise contradiction(saved.name, keyword, value, then.get(keyword))
    added = {keyword: value for keyword, value in options.items() if keyword in _ADDABLE}
    return _under(plan, saved.terms | cast(Options, added))


def _replaced(terms: Options, keyword: str, value: object) -> Options:
    if keyword == "distribution" and not isinstance(value, str):
        terms = without(terms, "shape", "cdf", "scipy")
    if keyword == "prior_range":
        terms = without(terms, "prior")
    return cast(Options, {**terms, keyword: value})
