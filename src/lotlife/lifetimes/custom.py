"""Families that users bring: a CDF typed as a formula, or a family of scipy.stats."""

import copyreg
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from lotlife import arguments
from lotlife.errors import InputError, option, quoted
from lotlife.lifetimes.builtin import RESERVED, built_in
from lotlife.lifetimes.definition import MAX_SHAPES, Parameter
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.formula.cdf import ACCURACY, Formula


def find_family(
    name: str, cdf: str | None, scipy: str | None, shape_names: Sequence[str] | None
) -> Family:
    """The family that a study entry or a command's options describe."""
    if cdf is not None and scipy is not None:
        raise InputError(f"give {option('cdf')} or {option('scipy')}, not both")
    if cdf is not None:
        return _formula_family(name, cdf, None if shape_names is None else tuple(shape_names))
    return built_in(name) if scipy is None else _scipy_family(name, scipy)


# A family holds lambdas, so it is pickled as the way to find it again.
copyreg.pickle(Family, lambda family: (find_family, family.source))


def named_family(
    distribution: str | None, cdf: str | None, scipy: str | None, shape_names: Sequence[str] | None
) -> Family:
    """The same for a command, where a formula needs no name."""
    if distribution is None and cdf is None and scipy is None:
        raise InputError(
            f"name the lifetime with {option('distribution')}, {option('cdf')} or {option('scipy')}"
        )
    if not isinstance(distribution, str | None):
        raise InputError(f"{option('distribution')} takes a name here, not {quoted(distribution)}")
    if distribution in RESERVED and distribution != scipy and (cdf or scipy):
        raise InputError(
            f"{distribution} is built in; give {option('distribution')} or a definition, not both"
        )
    try:
        return find_family(distribution or scipy or "formula", cdf, scipy, shape_names)
    except InputError as error:
        if cdf is not None:
            raise InputError(f"{option('cdf')}: {error.marked}") from None
        raise InputError(error, "scipy" if scipy else "distribution") from None


# Each shape's value, or its range from low to high.
Shapes = Mapping[str, float | Sequence[float]]


def shape_ranges(family: Family, given: Shapes) -> dict[str, tuple[float, float]]:
    """Each given shape, a value or a (low, high) pair, as a valid range; in the family's order."""
    ranges = {}
    for parameter in (each for each in family.parameters if each.name in given):
        values = np.ravel(arguments.numbers(f"shape {parameter.name}", given[parameter.name]))
        if values.size not in (1, 2) or not np.isfinite(values).all() or values[0] > values[-1]:
            raise InputError(
                f"shape {parameter.name} must be a number, or a range from low to high", "shape"
            )
        for value in values:
            parameter.check(value)
        ranges[parameter.name] = float(values[0]), float(values[-1])
    return ranges


def _parameters(names: Sequence[str]) -> tuple[Parameter, ...]:
    if len(names) > MAX_SHAPES:
        raise InputError(f"{len(names)} shapes ({', '.join(names)}); the limit is {MAX_SHAPES}")
    return tuple(Parameter(name, -math.inf, math.inf) for name in names)


@lru_cache(maxsize=256)
def _formula_family(name: str, cdf: str, shape_names: tuple[str, ...] | None) -> Family:
    formula = Formula(cdf, shape_names)
    return Family(
        name,
        name,
        cdf,
        _parameters(formula.shape_names),
        tails_at=formula.tails,
        log_density_at=lambda x, *shape: np.log(formula.density(x, *shape)),
        accuracy=ACCURACY,
        built_in=False,
    )


@lru_cache(maxsize=256)
def _scipy_family(name: str, scipy: str) -> Family:
    from lotlife.lifetimes.from_scipy import SciPyLaw  # scipy.stats takes a second to import

    law = SciPyLaw(scipy)
    return Family(
        name,
        name,
        None,
        _parameters(law.shape_names),
        tails_at=law.tails,
        log_density_at=law.log_density,
        quantile_at=law.quantile if law.defines("_ppf") else None,
        means_of=law.means,
        costly_cdf=not law.defines("_cdf"),
        costly_quantile=True,
        scipy=scipy,
        accuracy=ACCURACY,
        built_in=False,
    )
