"""Fitting distributions to life data by maximum likelihood."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import NormalDist

import numpy as np
import scipy

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option, unknown
from lotlife.fitting.likelihood import Likelihood, Peak, Ranges, search_range
from lotlife.fitting.profiles import HIGHER, profile_ends
from lotlife.fitting.sample import Group, Sample, joined
from lotlife.fitting.weibayes import least_scale
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.custom import Shapes, named_family, shape_ranges
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.validity import require_cdf
from lotlife.progress import stepping
from lotlife.wording import counted

# With fewer failures than this for each parameter, the intervals are only a rough guide.
_FAILURES_PER_PARAMETER = 5
# Bins of a large sample, for the search and then for the peak.
ROUGH, _FINE, _EXACT = 150, 2000, 10**9


class TooFewFailuresError(InputError): ...


@dataclass(frozen=True)
class GroupFit:
    group: Group
    scale: float | None
    least_scale: float | None  # at the fit's confidence, if the shape was known
    own_shape: tuple[float, ...] | None = None


@dataclass(frozen=True)
class Profiles:
    peak: Peak
    intervals: dict[str, list[float | None]]
    at_boundary: bool
    warnings: list[str]


@dataclass(frozen=True)
class Fit:
    sample: Sample
    family: Family
    ranges: Ranges  # that the user set
    shape: tuple[float, ...]
    groups: list[GroupFit]
    confidence: float
    log_likelihood: float | None = None  # these are None where nothing failed
    aicc: float | None = None
    distance: float | None = None
    profiles: Profiles | None = None
    shapes_agree: float | None = None  # the p-value of one shape for all groups
    warnings: tuple[str, ...] = ()
    standard_errors: dict[str, float | None] = field(default_factory=dict)
    p_value: float | None = None  # of the distance

    @property
    def parameters(self) -> int:
        """That were fitted."""
        return len(self.sample.fitted_groups) + len(
            self.profiles.intervals if self.profiles else ()
        )

    def lifetime(self, group: GroupFit) -> Distribution:
        return Distribution(self.family, self.shape, group.scale or group.least_scale or 1.0)


def chosen_families(distribution: str | None, cdf: str | None, scipy: str | None) -> list[Family]:
    """Built-in names parted by commas, or `all`, may stand beside one definition, which comes
    first. Any other name is the definition's own.
    """
    is_defined = cdf is not None or scipy is not None
    if distribution is None and not is_defined:
        return list(BUILT_IN.values())
    if not isinstance(distribution, str):
        return [named_family(distribution, cdf, scipy, None)]
    names = [name.strip() for name in distribution.split(",")]
    if is_defined and not {"all", *BUILT_IN} & (set(names) - {scipy}):
        return [named_family(distribution, cdf, scipy, None)]
    names = [*dict.fromkeys(x for name in names for x in (BUILT_IN if name == "all" else [name]))]
    own = next((name for name in names if is_defined and name not in BUILT_IN), None)
    found = [named_family(name, None, None, None) for name in names if name != own]
    return [named_family(own, cdf, scipy, None), *found] if is_defined else found


def ranges_for(family: Family, families: Sequence[Family], ranges: Ranges) -> Ranges:
    """Among several families, those that were given are the first one's."""
    return ranges if family is families[0] else {}


def given_ranges(families: Sequence[Family], shape: Shapes | None) -> Ranges:
    if shape and len(families) > 1 and families[0].built_in:
        raise InputError(
            f"{option('shape')} needs one distribution, named with {option('distribution')} or "
            f"{option('cdf')}"
        )
    if others := sorted((shape or {}).keys() - set(families[0].shape_names)):
        raise unknown(f"shape of {families[0].name}", others[0], families[0].shape_names, "shape")
    return shape_ranges(families[0], shape or {})


def fit_sample(
    sample: Sample, families: Sequence[Family], ranges: Ranges, confidence: float
) -> list[Fit]:
    """Best first, by AICc."""
    name, fits = sample.record.name, []
    if not sample.fitted_groups:
        return [_bounds_alone(sample, families, ranges, confidence)]
    for family in stepping(families, "fitting distributions"):
        try:
            fits.append(_fit(sample, family, ranges_for(family, families, ranges), confidence))
        except InputError as error:
            if len(families) == 1 or not family.built_in:
                raise error.within(name) from None
    if not fits:
        raise InputError(f"{name}: no distribution gives these times any likelihood")
    if left_out := len(families) - len(fits):
        warning = f"There are too few failures for {left_out} other distributions."
        fits = [replace(each, warnings=(*each.warnings, warning)) for each in fits]
    return sorted(
        fits, key=lambda each: (each.aicc is None, each.aicc or -(each.log_likelihood or 0))
    )


def _bounds_alone(
    sample: Sample, families: Sequence[Family], ranges: Ranges, confidence: float
) -> Fit:
    family, name = families[0], sample.record.name
    bounds = search_range(family, ranges)
    if sample.record.failures:
        raise InputError(
            f"{name}: every unit had failed when first seen, which bounds life only from above"
        )
    if len(families) > 1 or (bounds[:, 0] < bounds[:, 1]).any():
        raise InputError(
            f"{name}: too few failures to fit anything: there are none. If the shape is known, "
            f"give {option('distribution')} and {option('shape')} for a lower bound on life"
        )
    shape = tuple(bounds[:, 0].tolist())
    require_cdf(family, np.array([shape]))
    groups = [
        GroupFit(each, None, least_scale(family, shape, each, confidence)) for each in sample.groups
    ]
    return Fit(sample, family, ranges, shape, groups, confidence)


def rough_peak(groups: list[Group], family: Family, ranges: Ranges) -> tuple[Likelihood, Peak]:
    rough = Likelihood(family, ranges, groups, ROUGH)
    size, distinct = int(rough.free.sum()), joined([each.seen for each in groups]).telling_times
    if distinct < size:
        raise TooFewFailuresError(
            f"too few failures to fit {family.name}: it has {size} parameters, and the data have "
            f"failures at {counted(distinct, 'distinct time')}. If the shape is known, give it "
            f"with {option('shape')}"
        )
    peak = rough.maximum()
    if peak.value == -math.inf:
        raise InputError(
            f"{family.name} gives these times no likelihood at any shape tried; give ranges with "
            f"{option('shape')}"
        )
    return rough, peak


def shape_at(likelihood: Likelihood, point: Floats) -> tuple[float, ...]:
    low, high = likelihood.bounds.T
    return tuple(np.where(low < high, likelihood.shapes(point).clip(low, high), low).tolist())


def _fit(sample: Sample, family: Family, ranges: Ranges, confidence: float) -> Fit:
    groups = sample.fitted_groups
    rough, peak = rough_peak(groups, family, ranges)
    profiles = _profiles(rough, ranges, peak, NormalDist().inv_cdf((1 - confidence) / 2) ** 2 / 2)
    exact, fine, peak = rough, rough, profiles.peak
    if not rough.is_exact:
        exact = Likelihood(family, ranges, groups, _EXACT)
        fine = Likelihood(family, ranges, groups, _FINE)
        point = fine.climb(peak.point).point
        has_intervals = exact.seen.intervals.weights.size  # which condense less closely
        peak = exact.climb(point) if has_intervals else Peak(point, float(exact(point[None])[0]))
    shape, scales = shape_at(exact, peak.point), exact.scales(peak.point[None])[0].tolist()
    try:
        require_cdf(family, np.array([shape]))
    except InputError as error:
        raise InputError(f"{error}; confine the shapes with {option('shape')}") from None
    size, units = int(rough.free.sum()), sample.record.units
    is_known = size == len(groups)
    own, agreement = (
        own_shapes(groups, family, ranges)
        if len(groups) > 1 and not is_known
        else ([None] * len(groups), None)
    )
    fitted = {
        id(group): (scale, each) for group, scale, each in zip(groups, scales, own, strict=True)
    }
    warnings = [*too_few_failures(sample, rough), *profiles.warnings]
    if agreement is not None and agreement < 1 - confidence:
        warnings.append(
            f"The groups' shapes differ (p = {agreement:.2g}), so one shape for all is doubtful."
        )
    spare = units - size - 1
    return Fit(
        sample,
        family,
        ranges,
        shape,
        [
            GroupFit(
                group,
                scale,
                least_scale(family, shape, group, confidence) if is_known else None,
                own_shape,
            )
            for group in sample.groups
            for scale, own_shape in [fitted.get(id(group), (None, None))]
        ],
        confidence,
        peak.value,
        2 * size - 2 * peak.value + 2 * size * (size + 1) / spare if spare > 0 else None,
        max(distance(family, shape, *pair) for pair in zip(groups, scales, strict=True)),
        profiles,
        agreement,
        tuple(warnings),
        _standard_errors(fine, peak, profiles),
    )


def _standard_errors(
    likelihood: Likelihood, peak: Peak, profiles: Profiles
) -> dict[str, float | None]:
    """For each shape that was fitted, and for the scale if there is only one."""
    found = None if profiles.at_boundary else likelihood.standard_errors(peak.point)
    names = [*["scale"] * likelihood.count, *likelihood.family.shape_names]
    wanted = [*profiles.intervals, *(["scale"] if likelihood.count == 1 else [])]
    return {name: None if found is None else float(found[names.index(name)]) for name in wanted}


def too_few_failures(sample: Sample, likelihood: Likelihood) -> list[str]:
    """The warning, if it is due."""
    parameters, failures = int(likelihood.free.sum()) - likelihood.count + 1, sample.record.failures
    if failures >= _FAILURES_PER_PARAMETER * parameters:
        return []
    return [f"Too few failures ({failures}) for a reliable fit; treat it as a rough guide."]


def distance(family: Family, shape: tuple[float, ...], group: Group, scale: float) -> float:
    """Kolmogorov and Smirnov's, from the group's own curve."""
    steps, entries = group.steps, group.seen.entries
    start, end = (family.tails(times / scale, shape).failed for times in (steps.starts, steps.ends))
    if entries.weights.sum() == group.units:  # the curve then starts at the first entry
        unseen = family.tails(entries.values[0] / scale, shape)
        start, end = ((x - unseen.failed) / unseen.surviving for x in (start, end))
    return float(np.maximum(abs(start - steps.before), abs(end - steps.after)).max())


def own_shapes(
    groups: list[Group], family: Family, ranges: Ranges
) -> tuple[list[tuple[float, ...] | None], float | None]:
    """Each group's own shape, where it has enough failures; and the likelihood-ratio test of
    whether those groups share one.
    """
    bounds = search_range(family, ranges)
    free = int((bounds[:, 0] < bounds[:, 1]).sum())
    enough = [k for k, group in enumerate(groups) if group.seen.telling_times > free]
    shapes: list[tuple[float, ...] | None] = [None] * len(groups)
    if not enough:
        return shapes, None
    likelihood = Likelihood(family, ranges, [groups[k] for k in enough], ROUGH, apart=True)
    tested, total = [], 0.0
    for k, peak in zip(enough, likelihood.maxima(), strict=True):
        if peak.value > -math.inf:
            shapes[k], total = shape_at(likelihood, peak.point), total + peak.value
            tested.append(groups[k])
    if len(tested) < 2:
        return shapes, None
    gain = max(total - rough_peak(tested, family, ranges)[1].value, 0)
    return shapes, float(scipy.special.chdtrc(free * (len(tested) - 1), 2 * gain))


def _profiles(
    likelihood: Likelihood, ranges: Ranges, peak: Peak, drop: float, restarts: int = 6
) -> Profiles:
    """Each shape's interval. A profile may find a higher peak, and then all starts again."""
    intervals: dict[str, list[float | None]] = {}
    warnings, at_boundary = [], False
    for index, ends in profile_ends(likelihood, peak, drop).items():
        parameter = likelihood.family.parameters[index]
        for (end, reached, inside), way, limit in zip(
            ends, ("falls", "grows"), likelihood.bounds[index].tolist(), strict=True
        ):
            if reached.value > peak.value + HIGHER and restarts:
                return _profiles(
                    likelihood, ranges, likelihood.climb(reached.point), drop, restarts - 1
                )
            if end is not None and likelihood.is_cramped(reached.point):
                end, reached = None, inside  # it fell only as another variable could not follow
            last = likelihood.shapes(reached.point)[index]
            if end is None and reached.value > peak.value - HIGHER:
                at_boundary = True
                warnings.append(
                    "The optimum runs to a boundary: the likelihood does not drop as "
                    f"{parameter.name} {way} to {last:.3g}, so its estimate means little."
                )
            if (
                end is None
                and parameter.name in ranges
                and math.isclose(last, limit, abs_tol=1e-12)
            ):
                end = limit
                warnings.append(
                    f"The interval of {parameter.name} stops at {number_text(limit)} because the "
                    "range that you gave does; the data allow more."
                )
            elif end is None and limit == parameter.low:
                end = limit  # a value that the shape can really take
            intervals.setdefault(parameter.name, []).append(end)
    return Profiles(peak, intervals, at_boundary, warnings)
