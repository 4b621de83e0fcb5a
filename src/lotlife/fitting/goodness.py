"""The p-value of a fit's Kolmogorov–Smirnov distance, by a parametric bootstrap.

Records are drawn from the fitted model, observed as the real one was, and fitted again. Drawing
stops early once many are as far from their own fits, which keeps the p-value exact (Besag and
Clifford, 1991).
"""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.fitting.fitting import ROUGH, Fit, distance, shape_at
from lotlife.fitting.likelihood import Likelihood
from lotlife.fitting.sample import Sample, joined
from lotlife.progress import stepping
from lotlife.records.record import Record

MOST_DRAWS, _ENOUGH_BEYOND = 499, 40
MOST_UNITS = 20_000


@dataclass(frozen=True)
class Observing:
    """How one group's units were watched. Each array has a value for each unit."""

    entry: Floats
    failed_at: Floats  # inf for a survivor
    left_at: Floats  # NaN for a failure
    inspections: Floats  # before the last of which a failure's time is known only so far

    @classmethod
    def of(cls, record: Record) -> "Observing":
        counts = record.counts.astype(int)
        lower, upper = np.repeat([record.lower, record.upper], counts, axis=1)
        entry = lower * 0 if record.entry is None else np.repeat(record.entry, counts)
        inspections = _inspections(record)
        return cls(entry, upper, np.where(np.isinf(upper), lower, np.nan), inspections)

    @property
    def _stops_at_a_failure(self) -> bool:
        """Whether the survivors were all taken off at the last failure."""
        failures, left = (
            self.failed_at[np.isnan(self.left_at)],
            self.left_at[~np.isnan(self.left_at)],
        )
        is_alone = (failures == failures.max()).sum() == 1 and not self.inspections.size
        return bool(left.size and is_alone and (left == failures.max()).all())

    def _ends(self, random: np.random.Generator) -> Floats:
        """When each would have been taken off. For a unit that failed first, that is drawn from
        the Kaplan–Meier curve of the removals (Davison and Hinkley's conditional bootstrap).
        """
        is_failed = np.isnan(self.left_at)
        times, removed = np.unique(self.left_at[~is_failed], return_counts=True)
        seen_until = np.sort(np.where(is_failed, np.nextafter(self.failed_at, 0), self.left_at))
        at_risk = seen_until.size - np.searchsorted(seen_until, times)
        at_risk -= self.entry.size - np.searchsorted(np.sort(self.entry), times)
        staying = np.append(1, np.cumprod(1 - removed / np.maximum(at_risk, removed)))
        so_far = np.searchsorted(times, self.failed_at)
        drawn = np.searchsorted(-staying[1:], -staying[so_far] * random.random(so_far.size))
        return np.where(
            is_failed, np.append(times, np.inf)[np.maximum(drawn, so_far)], self.left_at
        )

    def seen(self, lives: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        """The interval that each of these lives would have been recorded as."""
        if self._stops_at_a_failure:
            ends = np.full(lives.size, np.sort(lives)[np.isnan(self.left_at).sum() - 1])
        else:
            ends = self._ends(random)
        lower, upper = lives.copy(), lives.copy()
        if self.inspections.size:
            is_found = lives <= self.inspections[-1]
            after = np.searchsorted(self.inspections, lives[is_found]).clip(1)
            lower[is_found], upper[is_found] = self.inspections[after - 1], self.inspections[after]
        is_failed = lives <= ends
        lower = np.maximum(np.where(is_failed, lower, ends), self.entry)
        return lower, np.where(is_failed, np.minimum(upper, ends), np.inf)


def _inspections(record: Record) -> Floats:
    is_found = record.failed & (record.lower < record.upper)
    if not is_found.any():
        return np.empty(0)
    starts, ends, exact = (
        record.lower[is_found],
        record.upper[is_found],
        record.upper[record.lower == record.upper],
    )
    times = np.unique(np.r_[0, starts, ends])
    if (np.searchsorted(times, ends) - np.searchsorted(times, starts) > 1).any() or (
        exact < times[-1]
    ).any():
        raise InputError(
            f"{record.name}: {option('goodness_of_fit')} needs inspections that all units share, "
            "to draw records like this one; here the intervals overlap"
        )
    later = record.lower[~record.failed & (record.lower > times[-1])]
    return times if exact.size else np.union1d(times, later)


def require_drawable(sample: Sample) -> None:
    record = sample.record
    if not record.has_lives or not sample.fitted_groups:
        raise InputError(
            f"{record.name}: {option('goodness_of_fit')} needs units' own failure times"
        )
    if record.units > MOST_UNITS:
        raise InputError(
            f"{record.name}: {option('goodness_of_fit')} takes up to {MOST_UNITS:,} units, and "
            f"this record has {record.units:,}"
        )
    _Bootstrap.observings(sample)


class _Bootstrap:
    def __init__(self, fit: Fit) -> None:
        assert fit.distance is not None
        # One seed for all records would give all their p-values the same error of simulation.
        self.fit, self.random = fit, np.random.default_rng(round(fit.distance * 10_000))
        self.groups = self.observings(fit.sample)
        self.laws = [fit.lifetime(each) for each in fit.groups if each.scale]

    @staticmethod
    def observings(sample: Sample) -> list[Observing]:
        record = sample.record
        if not record.group:
            return [Observing.of(record)]
        codes = (record.group.labels.index(each.label) for each in sample.fitted_groups)
        return [
            Observing.of(record.thinned(np.flatnonzero(record.group.codes == x))) for x in codes
        ]

    def distance(self) -> float | None:
        """Of one drawn record from its own fit; None if, unlike the real one, it allows none."""
        fit, groups = self.fit, []
        assert fit.profiles
        for observing, law in zip(self.groups, self.laws, strict=True):
            unseen = fit.family.tails(observing.entry.clip(1e-300) / law.scale, law.values)
            share = self.random.random(observing.entry.size) * unseen.surviving
            lives = law.scale * fit.family.quantile((1 - share) / share, law.values)
            lower, upper = observing.seen(lives.clip(1e-300, 1e300), self.random)
            rows = np.arange(lower.size)
            groups += Sample.of(
                Record("", lower, upper, np.ones(rows.size), rows, observing.entry)
            ).groups
        distinct = joined([each.seen for each in groups]).telling_times
        if not all(each.has_scale for each in groups) or distinct < fit.parameters:
            return None
        likelihood = Likelihood(fit.family, fit.ranges, groups, ROUGH)
        peak = likelihood.climb(
            likelihood.anchored(fit.profiles.peak.point[None, len(groups) :])[0]
        )
        if not np.isfinite(peak.value):
            return None
        shape, scales = shape_at(likelihood, peak.point), likelihood.scales(peak.point[None])[0]
        return max(distance(fit.family, shape, *pair) for pair in zip(groups, scales, strict=True))


def with_p_value(fit: Fit) -> Fit:
    assert fit.distance is not None
    bootstrap, drawn, beyond = _Bootstrap(fit), 0, 0
    for _ in stepping(range(4 * MOST_DRAWS), f"testing the fit of {fit.family.name}"):
        if (found := bootstrap.distance()) is None:
            continue
        drawn, beyond = drawn + 1, beyond + (found >= fit.distance - 1e-7)
        if beyond == _ENOUGH_BEYOND:
            return replace(fit, p_value=beyond / drawn)
        if drawn == MOST_DRAWS:
            return replace(fit, p_value=(beyond + 1) / (drawn + 1))
    warning = f"{fit.family.name} has no p-value, since few records drawn from it can be fitted."
    return replace(fit, warnings=(*fit.warnings, warning))
