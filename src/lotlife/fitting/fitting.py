"""Fitting distributions to life data by maximum likelihood, with right censoring."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.errors import InputError, option, unknown
from lotlife.fitting.likelihood import Likelihood, Times
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.custom import named_family, shape_ranges
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.validity import require_cdf
from lotlife.records.record import Record

# With fewer failures than this for each parameter, the intervals are only a rough guide.
_FAILURES_PER_PARAMETER = 5


@dataclass(frozen=True)
class Sample:
    """Life data sorted for fitting, with the Kaplan–Meier share failed at each failure time."""

    data: Record
    failures: Times
    survivors: Times
    before: Floats
    after: Floats

    @classmethod
    def of(cls, data: Record) -> "Sample":
        if not data.failed.any():
            raise InputError(f"{data.name}: too few failures to fit anything: there are none")
        for row in data.rows[data.failed & (data.lower == 0)][:1]:
            raise InputError(
                f"{data.name}, row {row}: a failure at time 0 fits no lifetime distribution; "
                "remove units that were dead on arrival"
            )

        def grouped(chosen: Any) -> Times:
            values, index = np.unique(data.lower[chosen], return_inverse=True)
            return Times(values, np.bincount(index, data.counts[chosen]).astype(float))

        failures, everyone = grouped(data.failed), grouped(slice(None))
        at_risk = np.cumsum(everyone.weights[::-1])[::-1][
            np.searchsorted(everyone.values, failures.values)
        ]
        after = 1 - np.cumprod(1 - failures.weights / at_risk)
        return cls(
            data,
            failures,
            grouped(~data.failed & (data.lower > 0)),
            np.append(0, after[:-1]),
            after,
        )

    def likelihood(
        self, family: Family, ranges: Mapping[str, tuple[float, float]], bins: int
    ) -> Likelihood:
        middle = np.searchsorted(self.after, self.after[-1] / 2)
        share = (self.before[middle] + self.after[middle]) / 2
        times = self.failures.condensed(bins), self.survivors.condensed(bins)
        return Likelihood(
            family, ranges, *times, (self.failures.values[middle], share / (1 - share))
        )


@dataclass(frozen=True)
class Fit:
    sample: Sample
    lifetime: Distribution
    log_likelihood: float
    aicc: float | None
    intervals: dict[str, list[float | None]]
    confidence: float
    distance: float
    at_boundary: bool
    warnings: list[str]


def chosen_families(distribution: str | None, cdf: str | None, scipy: str | None) -> list[Family]:
    if distribution in (None, "all") and cdf is None and scipy is None:
        return list(BUILT_IN.values())
    return [named_family(distribution, cdf, scipy, None)]


def fit_sample(
    sample: Sample, families: list[Family], shape: Mapping[str, Any] | None, confidence: float
) -> list[Fit]:
    level = float(
        arguments.probability(
            option("confidence"), arguments.single(option("confidence"), confidence)
        )
    )
    if shape and len(families) > 1:
        raise InputError("--shape needs one distribution, named with --distribution or --cdf")
    for name in (shape or {}).keys() - set(families[0].shape_names):
        raise unknown(f"shape of {families[0].name}", name, families[0].shape_names)
    fits = []
    for family in families:
        try:
            fits.append(_fit(sample, family, shape_ranges(family, shape or {}), level))
        except InputError as error:
            if len(families) == 1:
                raise InputError(f"{sample.data.name}: {error}") from None
    if left_out := len(families) - len(fits):
        for each in fits:
            each.warnings.append(f"There are too few failures for {left_out} other distributions.")
    return sorted(fits, key=lambda each: (each.aicc is None, each.aicc or -each.log_likelihood))


def _fit(
    sample: Sample, family: Family, ranges: dict[str, tuple[float, float]], level: float
) -> Fit:
    rough = sample.likelihood(family, ranges, bins=150)
    size, distinct = int(rough.free.sum()), sample.failures.values.size
    if distinct < size:
        raise InputError(
            f"too few failures to fit {family.name}: it has {size} parameters, and the data have "
            f"failures at {distinct} distinct time{'s' * (distinct > 1)}"
        )
    peak, top = rough.maximum()
    if top == -math.inf:
        raise InputError(
            f"{family.name} gives these times no likelihood at any shape tried; give ranges "
            "with --shape"
        )
    peak, intervals, warnings = _profiles(
        rough, peak, top, NormalDist().inv_cdf((1 - level) / 2) ** 2 / 2
    )
    peak = sample.likelihood(family, ranges, bins=2000).climb(peak)[0]
    exact = sample.likelihood(family, ranges, bins=10**9)
    value, scale = float(exact(peak[None])[0]), float(exact.scales(peak[None])[0])
    shape = exact.shapes(peak).clip(*exact.bounds.T)
    shape = np.where(exact.free[1:], shape, exact.bounds[:, 0])
    try:
        require_cdf(family, shape[None])
    except InputError as error:
        raise InputError(f"{error}; confine the shapes with --shape NAME=LOW..HIGH") from None
    fitted = family.tails(sample.failures.values / scale, list(shape))[0]
    units, failures = sample.data.counts.sum(), sample.failures.weights.sum()
    if failures < _FAILURES_PER_PARAMETER * size:
        warnings.insert(
            0, f"Too few failures ({failures:.0f}) for a reliable fit; treat it as a rough guide."
        )
    spare = units - size - 1
    return Fit(
        sample,
        Distribution(family, tuple(shape.tolist()), scale),
        value,
        float(2 * size - 2 * value + 2 * size * (size + 1) / spare) if spare > 0 else None,
        intervals,
        level,
        float(np.maximum(abs(fitted - sample.before), abs(fitted - sample.after)).max()),
        any("boundary" in warning for warning in warnings),
        warnings,
    )


def _profiles(
    likelihood: Likelihood, peak: Floats, top: float, drop: float, restarts: int = 6
) -> tuple[Floats, dict[str, list[float | None]], list[str]]:
    """The peak (a profile may find a higher one), each shape's interval, and warnings."""
    intervals: dict[str, list[float | None]] = {}
    warnings = []
    for index, parameter in enumerate(likelihood.family.parameters, 1):
        for side, way in ((-1, "falls"), (1, "grows")) if likelihood.free[index] else ():
            end, point, value = likelihood.profile_end(peak, top, index, side, drop)
            if value > top + 1e-3 and restarts:
                return _profiles(likelihood, *likelihood.climb(point), drop, restarts - 1)
            if end is None and value > top - 1e-3:
                warnings.append(
                    "The optimum runs to a boundary: the likelihood does not drop as "
                    f"{parameter.name} "
                    f"{way} to {likelihood.shapes(point)[index - 1]:.3g}, so its estimate "
                    "means little."
                )
            if end is None and side < 0 and likelihood.bounds[index - 1, 0] == parameter.low:
                end = parameter.low  # a value that the shape can really take
            intervals.setdefault(parameter.name, []).append(end if end is None else float(end))
    return peak, intervals, warnings
