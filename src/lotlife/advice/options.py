"""The keywords of `plan`, `oc`, `fit` and `decide`, as typed values that are passed along."""

from collections.abc import Mapping, Sequence
from typing import TypedDict, cast

from lotlife.arguments import CountLaw
from lotlife.errors import InputError, flag, option
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.plan import Plan
from lotlife.plans.register import NUMBERS, find_scheme
from lotlife.records.options import DataOptions
from lotlife.records.reading import Data
from lotlife.wording import listed


class _Default:
    """Marks a default, so that it can be told from the same value given."""


class _DefaultNumber(_Default, float): ...


class _DefaultWord(_Default, str): ...


PRODUCER_RISK, CONFIDENCE, RELIABILITY = map(_DefaultNumber, (0.05, 0.95, 0.9))
SINGLE, LEVEL, NORMAL = map(_DefaultWord, ("single", "II", "normal"))
BINOMIAL = cast(CountLaw, _DefaultWord("binomial"))


# Each as "use=76,test=205,exponent=4", or as a mapping with those keys.
Stresses = str | Mapping[str, float] | Sequence[str | Mapping[str, float]]


class PlanKeywords(DataOptions, total=False):
    """Those that do not decide what kind of answer `plan` gives."""

    from_: Data | None
    acceleration: float | None
    activation_energy: float | None
    use_temperature: str | None
    test_temperature: str | None
    stress: Stresses | None
    prior: Sequence[float] | None
    prior_range: Sequence[float] | None
    shape: Shapes | None
    cdf: str | None
    scipy: str | None
    model: CountLaw
    life: str | None
    specified: float | None
    reliability: float | None
    hazard_rate: float | None
    age: float | None
    confidence: float | None
    test_time: float | None
    n: int | None
    good_hazard_rate: float | None
    producer_risk: float
    scheme: str
    c1: int | None
    c2: int | None
    i: int | None
    group_size: int | None
    most_units: int | None
    good_failure_rate: float | str | None
    most_time: float | None
    lot_size: int | None
    acceptable_life: float | None
    level: str
    inspection: str


class SavedModel(TypedDict):
    distribution: str
    cdf: str | None
    scipy: str | None
    shape: Shapes


class Options(PlanKeywords, total=False):
    """All keywords that were given. One left at its default is absent."""

    distribution: str | Distribution
    models: list[SavedModel]  # these two come only from a saved plan
    fitted_to: str
    c: int
    good_life: float
    good_reliability: float
    compare: bool
    n1: int
    n2: int
    mtbf: float
    failure_rate: float | str
    good_mtbf: float
    total_time: float
    accept_times: Sequence[float | None]
    reject_times: Sequence[float | None]
    failure_times: Sequence[float]
    ended_by: str
    groups: int
    sizes: Sequence[int]
    accept: Sequence[int]
    reject: Sequence[int]
    history: Sequence[int]
    failures: int | Sequence[int]


def given(values: Mapping[str, object]) -> Options:
    """From a function's `locals()`."""
    kept = {
        name: value
        for name, value in values.items()
        if name in Options.__annotations__
        and not (value is None or value is False or isinstance(value, _Default))
    }
    return cast(Options, {k: v for k, v in kept.items() if not (isinstance(v, dict) and not v)})


def without(options: Options, *names: str) -> Options:
    return cast(Options, {name: value for name, value in options.items() if name not in names})


def refuse(options: Options, names: Sequence[str], cause: str) -> None:
    if present := [name for name in names if name in options]:
        raise InputError(f"{option(present[0])} {cause}")


def unused(options: Options, names: Sequence[str], reason: str) -> list[str]:
    """The warning for options that have no effect, if any was given."""
    present = [flag(name) for name in names if name in options]
    if not present:
        return []
    return [f"{listed(present)} {'was' if len(present) == 1 else 'were'} not used: {reason}."]


def numbers_in(options: Options) -> dict[str, object]:
    return {name: value for name, value in options.items() if name in NUMBERS}


def chosen_scheme(options: Options) -> type[Plan]:
    scheme = find_scheme(options.get("scheme", "sequential" if "sizes" in options else "single"))
    # A lot size turns the single plan into that for a finite lot.
    return (
        find_scheme("finite_lot") if scheme.scheme == "single" and "lot_size" in options else scheme
    )


def require_numbers(
    scheme: type[Plan], numbers: Mapping[str, object], allowed: Sequence[str], needed: Sequence[str]
) -> None:
    if others := sorted(numbers.keys() - set(allowed)):
        raise InputError(
            f"{option(others[0])} does not apply to a {scheme.label}, which takes "
            f"{', '.join(map(option, allowed))}"
        )
    if lacking := [name for name in needed if name not in numbers]:
        raise InputError(f"a {scheme.label} needs {option(lacking[0])}")


def require_count(scheme: type[Plan], poisson: bool) -> None:
    if poisson and not scheme.has_count_law:
        raise InputError(
            f"a finite lot's count is hypergeometric; {option('model', 'poisson')} does not apply"
        )
