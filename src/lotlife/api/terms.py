"""From keywords to the typed parts of a request."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from lotlife import arguments
from lotlife.design.acceleration import Acceleration, Heat, Stress
from lotlife.design.life_test import LifeTest
from lotlife.design.model import Candidate, LifetimeModel
from lotlife.design.rate_terms import RateTerms, WeibullTerms
from lotlife.design.requirement import (
    FailureRate,
    HazardRequirement,
    LifeRequirement,
    Mtbf,
    ReliabilityRequirement,
    Requirement,
)
from lotlife.design.specification import Specification, Terms
from lotlife.design.temperatures import Profile, kelvin
from lotlife.errors import InputError, option, quoted
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.custom import find_family, named_family, shape_ranges
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.life import Life
from lotlife.options.keywords import Keywords
from lotlife.options.table import OPTIONS
from lotlife.plans.numbers import Number
from lotlife.plans.plan import Plan
from lotlife.plans.prior import Prior
from lotlife.plans.register import find_scheme, scheme_key
from lotlife.plans.schemes.mil_std_105 import MAX_LOT
from lotlife.records.options import ReadingOptions, role_and_column

DEFINITION = ("shape", "cdf", "scipy")
_GOOD = ("good_life", "good_reliability", "good_hazard_rate")
_HEAT = ("activation_energy", "use_temperature", "test_temperature")
TIME_SCHEMES = ("total_time", "sequential_time")
_OF_A_RATE = ("mtbf", "failure_rate", "good_mtbf", "good_failure_rate")
_OF_A_LIFE = ("specified", "reliability", "hazard_rate", "life", "age", "shape", *_GOOD)
_NEED_A_MODEL = ("specified", "life", "hazard_rate", "acceptable_life", "good_life")


def model_of(given: Keywords) -> LifetimeModel | None:
    if "models" in given:
        given.refuse(("distribution", *DEFINITION), "does not go with a set of models")
        return LifetimeModel(tuple(map(_saved_candidate, given["models"])), given["fitted_to"])
    if law := known_distribution(given):
        return LifetimeModel.of(law)
    if not given.among("distribution", *DEFINITION, *_NEED_A_MODEL):
        return None
    named, shape = given.get("distribution"), given.get("shape") or {}
    family = named_family(named, given.get("cdf"), given.get("scipy"), list(shape))
    return LifetimeModel((Candidate.of(family, shape),))


def known_distribution(given: Keywords) -> Distribution | None:
    if not isinstance(law := given.get("distribution"), Distribution):
        return None
    given.refuse(DEFINITION, "does not go with a Distribution, which has its own")
    return law


def _saved_candidate(saved: Mapping[str, Any]) -> Candidate:
    family = find_family(saved["distribution"], saved["cdf"], saved["scipy"], list(saved["shape"]))
    family.require_shapes(saved["shape"])
    return Candidate(family, tuple(shape_ranges(family, saved["shape"]).values()))


def unit_terms(
    given: Keywords, model: LifetimeModel | None, from_data: bool = False
) -> tuple[Terms, LifeTest]:
    """A model that is to come `from_data` is put in later. The test's time may be left open."""
    has_model = from_data or model is not None
    requirement = replace(_requirement(given, has_model), unit=given.time_unit)
    terms = Terms(
        Specification(model, requirement),
        given["confidence"],
        given["producer_risk"],
        _good(given, requirement),
        given["model"] == "poisson",
        _prior(given, has_model),
    )
    test = LifeTest(given.get("test_time"), _acceleration(given))
    if has_model or not (age := given.get("age")):
        return terms, test
    # A hair over is what rounding the printed time up gives.
    if test.time and not 1 <= test.time_in_use / age <= 1.001:
        raise InputError(
            f"with no distribution, the test must last just the age of {age:.12g}; leave "
            f"{option('test_time')} out, or name the lifetime with {option('distribution')}"
        )
    return terms, test if test.time else test.lasting(age)


def _requirement(given: Keywords, has_model: bool) -> Requirement:
    stated = given.among("specified", "reliability", "hazard_rate")
    if len(stated) > 1:
        raise InputError(
            f"give one requirement, not both {option(stated[0])} and {option(stated[1])}"
        )
    if not has_model:
        return ReliabilityRequirement(given.get("reliability"), given.get("age"))
    if not stated and "age" in given and "life" not in given:
        return ReliabilityRequirement(None, given["age"])
    if stated in ([], ["specified"]):
        given.refuse(["age"], f"goes with {option('reliability')} or {option('hazard_rate')}")
        return LifeRequirement(given.get("specified"), Life.parse(given["life"] or "mean"))
    given.refuse(["life"], f"goes with {option('specified')}, not with {option(stated[0])}")
    kind = ReliabilityRequirement if stated == ["reliability"] else HazardRequirement
    return kind(given[stated[0]], given["age"])


def _good(given: Keywords, requirement: Requirement) -> Requirement | None:
    keyword = requirement.good_keyword
    if others := [name for name in given.among(*_GOOD) if name != keyword]:
        raise InputError(
            f"with this requirement, describe the good lot with {option(keyword)}", others[0]
        )
    if keyword not in given:
        return None
    good = replace(requirement, value=given[keyword])
    if requirement.value and not good.is_better(requirement):
        side = "below" if requirement.lower_is_better else "above"
        raise InputError(
            f"{option(keyword)} must be {side} the requirement, {requirement.value:.12g}"
        )
    return good


def _prior(given: Keywords, has_model: bool) -> Prior | None:
    if not (stated := given.among("prior", "prior_range")):
        return None
    if len(stated) > 1:
        raise InputError(f"give {option('prior')} or {option('prior_range')}, not both")
    if given["model"] == "poisson":
        raise InputError(f"a prior needs the binomial count, not {option('model', 'poisson')}")
    if (
        has_model
        or scheme_key(given["scheme"]) != "single"
        or given.among("compare", "lot_size", "extensions", *_GOOD)
    ):
        raise InputError(
            f"{option(stated[0])} is for the single plan that shows a reliability, with no "
            "distribution and no good lot"
        )
    return Prior.of(given["prior"]) if "prior" in given else Prior.from_range(given["prior_range"])


def _acceleration(given: Keywords) -> Acceleration | None:
    heat, stresses = None, tuple(map(Stress.of, given.get("stress") or ()))
    if given.among(*_HEAT):
        if lacking := [name for name in _HEAT if name not in given]:
            raise InputError(f"{option(lacking[0])} is needed too, for Arrhenius's law")
        energy, use, test = (given[name] for name in _HEAT)
        heat = Heat(energy, Profile.of(use, _HEAT[1]), kelvin(test, _HEAT[2]))
    typed = given.get("acceleration")
    return Acceleration(typed, heat, stresses).checked() if typed or heat or stresses else None


def rate_terms(given: Keywords) -> RateTerms:
    if given.get("model") == "binomial":
        given.refuse(
            ["model"], "does not apply to a test in total time, whose failures are Poisson"
        )
    named = given.get("distribution") or "exponential"
    is_constant = getattr(named, "name", named) == "exponential" and not given.among(*_OF_A_LIFE)
    if not is_constant and not given.among(*_OF_A_RATE):
        return _weibull_terms(given)
    if not is_constant:
        raise InputError(
            f"{option(given.among(*_OF_A_LIFE, 'distribution')[0])} does not apply to a test in "
            "total time, whose failure rate is constant; for a Weibull life, give "
            f"{option('specified')} and {option('scheme', 'total_time')} in place of the rate"
        )
    mtbf, good = (
        _mtbf(given, "mtbf", "failure_rate"),
        _mtbf(given, "good_mtbf", "good_failure_rate"),
    )
    if mtbf and good and good <= mtbf:
        given.refuse(["good_mtbf", "good_failure_rate"], "must be better than the requirement")
    required = (FailureRate if "failure_rate" in given else Mtbf)(mtbf, unit=given.time_unit)
    risks = given["confidence"], given["producer_risk"]
    better = replace(required, value=good) if good else None
    return RateTerms(required, *risks, better, _acceleration(given))


def weibull_law(given: Keywords) -> Distribution | None:
    """If the lifetimes are Weibull or exponential, with one known shape."""
    named = given.get("distribution")
    is_named = isinstance(named, str | Distribution) and not given.among("cdf", "scipy")
    if not is_named or not (model := model_of(given)) or model.is_uncertain:
        return None
    (only,) = model.candidates
    if only.family not in (BUILT_IN["weibull"], BUILT_IN["exponential"]):
        return None
    return Distribution(only.family, tuple(low for low, _ in only.ranges))


def _weibull_terms(given: Keywords) -> WeibullTerms:
    if not (law := weibull_law(given)):
        raise InputError(
            "a life is shown in total time only for a Weibull of one known shape; give "
            f"{option('distribution', 'weibull')} and {option('shape', 'beta=2')} or the like, or "
            "use a plan that counts units"
        )
    required = replace(_requirement(given, has_model=True), unit=given.time_unit)
    terms = WeibullTerms(
        requirement=required,
        confidence=given["confidence"],
        producer_risk=given["producer_risk"],
        good=_good(given, required),
        acceleration=_acceleration(given),
        law=law,
    )
    if not all(1e-280 < x < 1e280 for x in (terms.required_mean, terms.good_mean) if x is not None):
        raise InputError("at this shape, t^beta is beyond the range of double precision", "shape")
    return terms


def _mtbf(given: Keywords, mtbf: str, rate: str) -> float | None:
    if mtbf in given:
        given.refuse([rate], f"says the same as {option(mtbf)}; give one")
    return float(f"{1 / given[rate]:.15g}") if rate in given else given.get(mtbf)


def names_total_time(given: Keywords) -> bool:
    return given.is_in_total_time or scheme_key(given["scheme"]) in TIME_SCHEMES


def is_sequential_in_time(given: Keywords) -> bool:
    name = scheme_key(given["scheme"])
    if name not in ("single", "sequential", *TIME_SCHEMES):
        raise InputError(
            f"a test in total time is fixed, or has {option('scheme', 'sequential')}; not "
            f"{quoted(given['scheme'])}"
        )
    return name.startswith("sequential")


def unit_scheme(given: Keywords) -> type[Plan]:
    scheme = find_scheme(
        "sequential" if given.among("scheme", "sizes") == ["sizes"] else given["scheme"]
    )
    # Either of these numbers turns the single plan into another scheme.
    for number, other in (("extensions", "extended"), ("lot_size", "finite_lot")):
        if scheme.scheme == "single" and number in given:
            return find_scheme(other)
    return scheme


def standard_lot_size(given: Keywords) -> int:
    if find_scheme(given["scheme"]).scheme not in ("single", "mil_std_105"):
        given.refuse(["scheme"], "does not apply to MIL-STD-105, whose tables fix the plan")
    return arguments.one_whole("lot_size", given.get("lot_size"), 2, MAX_LOT)


def require_numbers(
    scheme: type[Plan], given: Keywords, allowed: Sequence[Number], needed: Sequence[Number]
) -> None:
    names = [each.name for each in allowed]
    if others := sorted(given.plan_numbers.keys() - set(names)):
        raise InputError(
            f"{option(others[0])} does not apply to a {scheme.label}, which takes "
            f"{', '.join(map(option, names))}"
        )
    if lacking := [each.name for each in needed if each.name not in given]:
        raise InputError(f"a {scheme.label} needs {option(lacking[0])}")


def require_count_law(scheme: type[Plan], terms: Terms) -> None:
    if terms.poisson and not scheme.has_count_law:
        raise InputError(
            f"a finite lot's count is hypergeometric; {option('model', 'poisson')} does not apply"
        )


def reading_options(given: Keywords) -> ReadingOptions:
    found = {each.name: given[each.name] for each in given.entries if each.is_for_reading}
    columns = [
        (name.removesuffix("_column"), column)
        for name in [name for name in found if name.endswith("_column")]
        for column in (found.pop(name) if OPTIONS[name].repeats else [found.pop(name)])
    ]
    return ReadingOptions((*columns, *map(role_and_column, found.pop("column", ()))), **found)
