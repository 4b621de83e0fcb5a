"""From keywords to the lifetime model, the requirement and the test."""

from lotlife import arguments
from lotlife.advice.options import Options, SavedModel, refuse
from lotlife.design.acceleration import Acceleration, Heat, Stress, kelvin
from lotlife.design.demonstration import Terms
from lotlife.design.life_test import LifeTest
from lotlife.design.model import Candidate, LifetimeModel
from lotlife.design.requirement import (
    HazardRequirement,
    LifeRequirement,
    ReliabilityRequirement,
    Requirement,
)
from lotlife.design.specification import Specification
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import find_family, named_family, shape_ranges
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.life import Life
from lotlife.plans.prior import Prior
from lotlife.plans.register import scheme_key

GOOD_KEYWORDS = ("good_life", "good_reliability", "good_hazard_rate")
_HEAT = ("activation_energy", "use_temperature", "test_temperature")
_NEED_A_MODEL = ("specified", "life", "hazard_rate", "shape", "acceptable_life", "good_life")


def model_of(options: Options) -> LifetimeModel | None:
    if "models" in options:
        refuse(
            options, ("distribution", "shape", "cdf", "scipy"), "does not go with a set of models"
        )
        return LifetimeModel(tuple(map(_saved_candidate, options["models"])), options["fitted_to"])
    named, shape = options.get("distribution"), options.get("shape") or {}
    if isinstance(named, Distribution):
        refuse(
            options, ("shape", "cdf", "scipy"), "does not go with a Distribution, which has its own"
        )
        return LifetimeModel.of(named)
    if not options.keys() & {"distribution", "cdf", "scipy", *_NEED_A_MODEL}:
        return None
    family = named_family(named, options.get("cdf"), options.get("scipy"), list(shape))
    return LifetimeModel((Candidate.of(family, shape),))


def _saved_candidate(saved: SavedModel) -> Candidate:
    family = find_family(saved["distribution"], saved["cdf"], saved["scipy"], list(saved["shape"]))
    family.require_shapes(saved["shape"])
    return Candidate(family, tuple(shape_ranges(family, saved["shape"]).values()))


def requirement_of(options: Options, has_count_law: bool) -> Requirement:
    stated = [name for name in ("specified", "reliability", "hazard_rate") if name in options]
    if len(stated) > 1:
        raise InputError(
            f"give one requirement, not both {option(stated[0])} and {option(stated[1])}"
        )
    requirement: Requirement
    if not has_count_law:
        age = arguments.one_positive("age", options["age"]) if "age" in options else None
        requirement = ReliabilityRequirement(None, age)
    elif stated in ([], ["specified"]):
        refuse(options, ["age"], f"goes with {option('reliability')} or {option('hazard_rate')}")
        requirement = LifeRequirement(None, Life.parse(options.get("life") or "mean"))
    else:
        refuse(options, ["life"], f"goes with {option('specified')}, not with {option(stated[0])}")
        kind = ReliabilityRequirement if stated == ["reliability"] else HazardRequirement
        requirement = kind(None, arguments.one_positive("age", options.get("age")))
    return requirement.at(options.get(stated[0]), stated[0]) if stated else requirement


def good_of(options: Options, requirement: Requirement) -> Requirement | None:
    keyword = requirement.good_keyword
    if others := [name for name in GOOD_KEYWORDS if name in options and name != keyword]:
        raise InputError(
            f"with this requirement, describe the good lot with {option(keyword)}", others[0]
        )
    if keyword not in options:
        return None
    good = requirement.at(options.get(keyword), keyword)
    if requirement.value and not good.is_better(requirement):
        side = "below" if requirement.lower_is_better else "above"
        raise InputError(
            f"{option(keyword)} must be {side} the requirement, {requirement.value:.12g}"
        )
    return good


def terms_of(options: Options, model: LifetimeModel | None) -> Terms:
    poisson = arguments.is_poisson(options.get("model", "binomial"))
    requirement = requirement_of(options, model is not None)
    return Terms(
        Specification(model, requirement),
        arguments.one_probability("confidence", options.get("confidence", 0.95)),
        arguments.one_probability("producer_risk", options.get("producer_risk", 0.05)),
        good_of(options, requirement),
        poisson,
        _prior_of(options, model),
    )


def _prior_of(options: Options, model: LifetimeModel | None) -> Prior | None:
    beta, three = options.get("prior"), options.get("prior_range")
    if beta is None and three is None:
        return None
    if beta is not None and three is not None:
        raise InputError(f"give {option('prior')} or {option('prior_range')}, not both")
    if options.get("model") == "poisson":
        raise InputError(f"a prior needs the binomial count, not {option('model', 'poisson')}")
    is_plain = scheme_key(options.get("scheme", "single")) == "single"
    if model or not is_plain or options.keys() & {"compare", "lot_size", *GOOD_KEYWORDS}:
        raise InputError(
            f"{option('prior_range' if beta is None else 'prior')} is for the single plan that "
            "shows a reliability, with no distribution and no good lot"
        )
    return Prior.of(beta) if beta is not None else Prior.from_range(() if three is None else three)


def acceleration_of(options: Options) -> Acceleration | None:
    if "acceleration" in options:
        refuse(
            options,
            (*_HEAT, "stress"),
            f"does not go with {option('acceleration')}, which is the whole factor",
        )
        return Acceleration(
            arguments.one_positive("acceleration", options["acceleration"])
        ).checked()
    heat, given = None, options.get("stress") or ()
    if options.keys() & set(_HEAT):
        if lacking := [name for name in _HEAT if name not in options]:
            raise InputError(f"{option(lacking[0])} is needed too, for Arrhenius's law")
        use, test = (kelvin(options.get(name), option(name)) for name in _HEAT[1:])
        heat = Heat(
            arguments.one_positive("activation_energy", options["activation_energy"]), use, test
        )
    stresses = tuple(map(Stress.of, given if isinstance(given, list | tuple) else [given]))  # type: ignore[arg-type]
    return Acceleration(None, heat, stresses).checked() if heat or stresses else None


def life_test_of(options: Options, terms: Terms) -> LifeTest:
    """Its time is None if that is left open."""
    time = (
        arguments.one_positive("test_time", options["test_time"])
        if "test_time" in options
        else None
    )
    test, requirement = LifeTest(time, acceleration_of(options)), terms.requirement
    if (
        terms.specification.model
        or not isinstance(requirement, ReliabilityRequirement)
        or not requirement.at_age
    ):
        return test
    if time is None:
        return test.lasting(requirement.at_age)
    # A hair over is what rounding the printed time up gives.
    if not 1 <= test.time_in_use / requirement.at_age <= 1.001:
        raise InputError(
            f"with no distribution, the test must last just the age of {requirement.at_age:.12g}; "
            f"leave {option('test_time')} out, or name the lifetime with {option('distribution')}"
        )
    return test
