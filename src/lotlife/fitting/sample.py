"""A record made ready for fitting."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lotlife.errors import InputError, option
from lotlife.fitting.empirical import Steps, steps_of
from lotlife.fitting.observations import Observations, Times
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.family import Family
from lotlife.records.record import Record

MAX_GROUPS = 100
FEW_FAILURES = 4  # in a group, for a shape of its own to mean much


@dataclass(frozen=True)
class Group:
    label: str
    units: int
    failures: int
    seen: Observations

    @cached_property
    def steps(self) -> Steps:
        return steps_of(self.seen)

    @property
    def has_scale(self) -> bool:
        """Whether the likelihood has a peak: not with no failure, nor if all failed unseen."""
        seen = self.seen
        outlived = (
            seen.failures.weights.size
            or seen.survivors.weights.size
            or seen.intervals.values[0].any()
        )
        return self.failures > 0 and bool(outlived)


@dataclass(frozen=True)
class Sample:
    record: Record
    groups: list[Group]  # one, unless the record is split

    @classmethod
    def of(cls, record: Record) -> "Sample":
        record.require_times()
        record = _at_a_constant_rate(record) if record.exposure and not record.has_lives else record
        if (dead := record.upper == 0).any():
            raise InputError(
                f"{record.name}, row {record.rows[dead.argmax()]}: a failure at time 0 fits no "
                "lifetime distribution; remove units that were dead on arrival"
            )
        codes = record.group.codes if record.group else np.zeros(record.counts.size, np.int64)
        present = np.unique(codes)
        if present.size > MAX_GROUPS:
            raise InputError(
                f"{record.name}: {option('by')} gives {present.size:,} groups; the limit is "
                f"{MAX_GROUPS}"
            )
        labels = record.group.labels if record.group else [""]
        return cls(record, [_group(record, labels[code], codes == code) for code in present])

    @property
    def fitted_groups(self) -> list[Group]:
        return [group for group in self.groups if group.has_scale]


def no_lives(record: Record) -> InputError:
    return InputError(
        f"{record.name}: holds total times and counts of failures, which say nothing of a life's "
        f"shape; give {option('distribution', 'exponential')} for a constant failure rate. If its "
        f"rows are units or lots, say so with {option('layout')}"
    )


def possible_families(record: Record, families: Sequence[Family]) -> list[Family]:
    found = [each for each in families if record.has_lives or each is BUILT_IN["exponential"]]
    if not found:
        raise no_lives(record)
    return found


def _at_a_constant_rate(record: Record) -> Record:
    """f failures in a total time T have the likelihood of f lives of T / f."""
    if record.kind == "running_total" and record.exposure:
        total, failures = np.array([record.exposure.total]), np.array([record.exposure.latest.size])
    else:
        total = np.where(record.failed, record.upper, record.lower)
        failures = record.counts * record.failed
    counts = failures.clip(1).astype(float)
    lives = total / counts
    note = "Only a constant failure rate can be fitted to total times."
    changed = replace(record, lower=lives, upper=np.where(failures, lives, np.inf), counts=counts)
    return replace(changed, exposure=None, notes=[*record.notes, note], factors=[])


def _group(record: Record, label: str, rows: np.ndarray) -> Group:
    lower, upper, counts = record.lower[rows], record.upper[rows], record.counts[rows]
    entry = lower * 0 if record.entry is None else record.entry[rows]

    def times(values: np.ndarray, chosen: np.ndarray) -> Times:
        return Times.gathered(values[..., chosen], counts[chosen], np.zeros(chosen.sum(), np.int64))

    seen = Observations(
        times(upper, lower == upper),
        times(np.vstack([lower, upper]), (lower < upper) & np.isfinite(upper)),
        times(lower, np.isinf(upper) & (lower > 0)),
        times(entry, entry > 0),
    )
    return Group(label, int(counts.sum()), int(counts[np.isfinite(upper)].sum()), seen)


def joined(groups: list[Observations]) -> Observations:
    def join(parts: tuple[Times, ...]) -> Times:
        return Times(
            np.concatenate([part.values for part in parts], axis=-1),
            np.concatenate([part.weights for part in parts]),
            np.repeat(np.arange(len(parts)), [part.weights.size for part in parts]),
        )

    return Observations(*map(join, zip(*(vars(seen).values() for seen in groups), strict=True)))
