"""Columns that were left out of a fit, but sort its units into clearly different lives.

Each is tried by the likelihood ratio, under a Weibull with a scale for each of its classes.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import scipy

from lotlife.errors import InputError
from lotlife.fitting.fitting import rough_peak
from lotlife.fitting.sample import Sample
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.records import vocabulary
from lotlife.records.record import Factor, Record

_SIGNIFICANCE = 0.002
_LEAST_GAIN = 0.01  # in log-likelihood for each failure, so that huge samples do not cry wolf
_MOST_CLASSES, _MOST_ROWS = 30, 20_000


class Split(NamedTuple):
    heading: str
    is_graded: bool  # a measurement, rather than a few classes


class _Fitted(NamedTuple):
    log_likelihood: float
    groups: int


def splitting_columns(record: Record) -> list[Split]:
    """The strongest first; each later one matters even beside those before it."""
    if record.counts.size > _MOST_ROWS:
        record = record.thinned(
            np.random.default_rng(0).choice(record.counts.size, _MOST_ROWS, False)
        )
    parts = [each for each in (record.stage, record.tester) if each]
    waiting = [found for each in (*record.factors, *parts) if (found := _classes(each, record))]
    splits: list[Split] = []
    for factor, split in [each for each in waiting if _is_a_stress_level(*each)]:
        crossed = factor.crossed(record.group)
        if not record.group or np.unique(crossed.codes).size > np.unique(record.group.codes).size:
            record, splits = replace(record, group=crossed), [*splits, split]
    while waiting and (pooled := _fitted(record)):
        trials = [replace(record, group=factor.crossed(record.group)) for factor, _ in waiting]
        chances = [_chance(_fitted(each), pooled, record.failures) for each in trials]
        best = int(np.argmin(chances))
        if chances[best] > (0.05 if splits else _SIGNIFICANCE):
            break
        record = trials[best]
        splits.append(waiting.pop(best)[1])
        waiting = [each for each in waiting if not (each[1].is_graded or splits[-1].is_graded)]
    return splits


def _is_a_stress_level(factor: Factor, split: Split) -> bool:
    """Life depends on those even where the failures are too few to show it."""
    is_named = vocabulary.names_temperature(split.heading) or vocabulary.names_stress(split.heading)
    if not is_named or split.is_graded or factor.numbers is None:
        return False
    levels = factor.numbers[factor.codes]
    return bool(np.ptp(levels) > 0.15 * abs(levels).max())


def grouped(record: Record, splits: Sequence[Split]) -> Record:
    """The record, divided as well by these columns."""
    headings = {each.heading for each in splits}
    for factor in (*record.factors, record.stage, record.tester):
        if factor and factor.heading in headings and (found := _classes(factor, record)):
            record = replace(record, group=found[0].crossed(record.group))
    return record


def _classes(factor: Factor, record: Record) -> tuple[Factor, Split] | None:
    count, failed = np.unique(factor.codes).size, record.failed
    if count < 2:
        return None
    # A column that only repeats which units failed, as a note may, is no group.
    if (
        factor.numbers is None
        and not failed.all()
        and not set(factor.codes[failed]) & set(factor.codes[~failed])
    ):
        return None
    if count <= min(_MOST_CLASSES, record.units / 2) and count < factor.codes.size:
        return factor, Split(factor.heading, False)
    if factor.numbers is None or vocabulary.role_of(factor.heading) not in (None, "measure"):
        return None
    values = factor.numbers[factor.codes]
    if (np.diff(values) == 1).all():  # it numbers the rows, which are often sorted by time
        return None
    thirds = np.searchsorted(np.quantile(values, [1 / 3, 2 / 3]), values)
    return Factor(factor.heading, ["low", "middle", "high"], thirds), Split(factor.heading, True)


def _fitted(record: Record) -> _Fitted | None:
    try:
        sample = Sample.of(record)
        if not sample.fitted_groups:
            return None
        return _Fitted(
            rough_peak(sample.fitted_groups, BUILT_IN["weibull"], {})[1].value, len(sample.groups)
        )
    except InputError:
        return None


def _chance(split: _Fitted | None, pooled: _Fitted, failures: int) -> float:
    """Of so large a gain if the classes were alike, with Bartlett's kind of allowance for few
    failures.
    """
    if not split or split.groups <= pooled.groups:
        return 1.0
    gain = split.log_likelihood - pooled.log_likelihood
    if gain < _LEAST_GAIN * failures:
        return 1.0
    allowance = max(1 - (split.groups + pooled.groups) / 2 / failures, 0.3)
    return float(scipy.special.chdtrc(split.groups - pooled.groups, 2 * gain * allowance))
