"""The families and shapes that a record does not rule out, for a plan to hold over."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import scipy

from lotlife.design.model import Candidate, LifetimeModel
from lotlife.errors import InputError
from lotlife.fitting.fitting import ROUGH, TooFewFailuresError, rough_peak, shape_at
from lotlife.fitting.likelihood import Likelihood, Peak, Ranges, RestrictedLikelihood, search_range
from lotlife.fitting.sample import Group, Sample
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.family import Family
from lotlife.wording import DOWN, UP, counted, figures

# A second shape lets a family fit nearly anything, and so rule out nothing. It is let in only if
# it gains this much in log-likelihood: the 1 % level.
_SECOND_SHAPE = 3.32
# The best of many families is partly the luckiest, so a family stays in for this many times the
# drop, if only at its own best shapes.
_FAMILY_ALLOWANCE, _LEAST_DROP = 2.5, 0.02
_TOLERANCE = 1e-3  # in the log of a shape; ranges are then rounded outwards


@dataclass(frozen=True)
class Plausible:
    model: LifetimeModel
    best: Distribution | None  # None if nothing could be fitted
    unbounded: bool  # whether the data leave open how fast failures come on
    far_better: Distribution | None  # if the user fixed the shape, and the data reject it


def allowed_drop(confidence: float, failures: int, groups: int) -> float:
    """In log-likelihood. It leaves the true shape beyond the harmful end of the set about as
    rarely as the plan may accept a bad lot; Student's t allows for few failures.
    """
    return (
        float(scipy.special.stdtrit(max(2 * (failures - groups), 2), max(confidence, 0.8))) ** 2 / 2
    )


def plausible_models(
    sample: Sample,
    families: Sequence[Family],
    ranges: Ranges,
    confidence: float,
    known: Mapping[Family, Peak],
) -> Plausible:
    """`known` are peaks that a fit has found already."""
    groups, record = sample.fitted_groups, sample.record
    fitted: list[tuple[Likelihood, Peak]] = []
    unfitted: list[Family] = []
    for family in families:
        try:
            if family in known:
                fitted.append((Likelihood(family, ranges, groups, ROUGH), known[family]))
            elif groups:
                fitted.append(rough_peak(groups, family, ranges))
            else:
                unfitted.append(family)
        except TooFewFailuresError:
            unfitted.append(family)
        except InputError as error:
            if len(families) == 1:
                raise error.within(record.name) from None
    if len(groups) > 1:
        restricted = [
            RestrictedLikelihood(each.family, ranges, groups, ROUGH) for each, _ in fitted
        ]
        fitted = [(each, each.maximum()) for each in restricted]
    simple = [peak.value for likelihood, peak in fitted if len(likelihood.bounds) < 2]
    top = max(simple or [peak.value for _, peak in fitted], default=0.0)
    drop = allowed_drop(confidence, record.failures, len(groups))
    candidates = [
        Candidate(family, tuple(map(tuple, search_range(family, ranges).tolist())))
        for family in unfitted
        if len(family.parameters) < 2 or len(families) == 1
    ]
    unbounded = any(each.ranged_shapes for each in candidates) and not ranges
    kept = []
    for likelihood, peak in fitted:
        if simple and len(likelihood.bounds) > 1:
            if peak.value > top + _SECOND_SHAPE:
                kept.append((likelihood, peak, drop))
        elif peak.value > top - _FAMILY_ALLOWANCE * drop:
            kept.append((likelihood, peak, max(drop - (top - peak.value), _LEAST_DROP)))
    candidates += [_within(*each) for each in kept]
    best = None
    if kept and not unbounded:
        # A family with no shape is never preferred just for having fewer parameters.
        likelihood, peak, _ = max(kept, key=lambda each: each[1].value)
        best = Distribution(likelihood.family, shape_at(likelihood, peak.point))
    source = (
        f"the old data ({counted(record.units, 'unit')}, {counted(record.failures, 'failure')})"
    )
    far_better = None
    if len(families) == 1 and fitted and (ranges or not families[0].parameters):
        far_better = _far_better(groups, families[0], ranges)
    return Plausible(LifetimeModel(tuple(candidates), source), best, unbounded, far_better)


def _far_better(groups: list[Group], family: Family, ranges: Ranges) -> Distribution | None:
    freed = family if family.parameters else BUILT_IN["weibull"]
    try:
        likelihood, peak = rough_peak(groups, freed, {})
        gain = peak.value - rough_peak(groups, family, ranges)[1].value
    except InputError:
        return None
    return Distribution(freed, shape_at(likelihood, peak.point)) if gain > _SECOND_SHAPE else None


def _within(likelihood: Likelihood, peak: Peak, drop: float) -> Candidate:
    ranges = []
    for index, (least, most) in enumerate(likelihood.bounds.tolist()):
        low, high = least, most
        if least < most:
            below, above = (
                likelihood.profile_end(peak, index, side, drop, _TOLERANCE).shape
                for side in (-1, 1)
            )
            low = least if below is None else max(float(figures(below, DOWN, 3)), least)
            high = most if above is None else min(float(figures(above, UP, 3)), most)
        ranges.append((low, high))
    return Candidate(likelihood.family, tuple(ranges))
