"""The families and shapes that a record does not rule out, for a plan to hold over."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from lotlife.decimals import Floats
from lotlife.design.life_test import LifeTest
from lotlife.design.model import Candidate, LifetimeModel
from lotlife.design.requirement import Requirement
from lotlife.design.specification import Specification
from lotlife.errors import InputError
from lotlife.fitting.fitting import ROUGH, TooFewFailuresError, ranges_for, rough_peak, shape_at
from lotlife.fitting.likelihood import Likelihood, Peak, Ranges, RestrictedLikelihood, search_range
from lotlife.fitting.profiles import profile_ends
from lotlife.fitting.sample import Group, Sample
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.family import Family
from lotlife.progress import stepping
from lotlife.wording import DOWN, UP, counted, figures

# A second shape lets a family fit nearly anything, and so rule out nothing. It is let in only if
# it gains this much in log-likelihood: the 1 % level.
_SECOND_SHAPE = 3.32
# The best of many families is partly the luckiest, so a family stays in for this many times the
# drop, if only at its own best shapes.
_FAMILY_ALLOWANCE, _LEAST_DROP = 2.5, 0.02
# A mean that more than this share of units never reach is set by a tail that no test has seen.
_BELOW_THE_MEAN = 0.85
_MOST_COST = 3  # times the units, of allowing for a second shape

_WEIBULL = BUILT_IN["weibull"]


class Fitted(NamedTuple):
    likelihood: Likelihood
    peak: Peak

    @property
    def law(self) -> Distribution:
        """At the first group's scale."""
        shape = shape_at(self.likelihood, self.peak.point)
        return Distribution(self.likelihood.family, shape, float(self.scales[0]))

    @property
    def scales(self) -> Floats:
        return self.likelihood.scales(self.peak.point[None])[0]


class Member(NamedTuple):
    candidate: Candidate
    fitted: Fitted | None  # None if there were too few failures


@dataclass(frozen=True)
class Plausible:
    members: list[Member]
    source: str
    unbounded: bool  # whether the data leave open how fast failures come on
    far_better: Distribution | None  # if the user fixed the shape, and the data reject it
    weibull: LifetimeModel | None  # the set had that family been named, if none was
    set_aside: "Plausible | None" = None  # the whole set, if it allowed no practical test

    @property
    def model(self) -> LifetimeModel:
        return LifetimeModel(tuple(each.candidate for each in self.members), self.source)

    @property
    def best_fit(self) -> Fitted | None:
        """A family with no shape is never preferred just for having fewer parameters."""
        fitted = [each.fitted for each in self.members if each.fitted and not self.unbounded]
        return max(fitted, key=lambda each: each.peak.value, default=None)

    @property
    def best(self) -> Distribution | None:
        return self.best_fit.law if self.best_fit else None

    def suited_to(self, requirement: Requirement, test: LifeTest) -> "Plausible":
        """A family with a second shape may have hardly a failure in a short test, as before a
        threshold. A plan without it and a warning then serve better than no plan.
        """
        whole = self._with_usable_means() if requirement.life.name == "mean" else self
        members = [each for each in whole.members if len(each.candidate.ranges) < 2]
        if not (test.time and requirement.value and 0 < len(members) < len(whole.members)):
            return whole
        simple = replace(whole, members=members, set_aside=whole)
        p, simple_p = (Specification(x.model, requirement).case(test).p for x in (whole, simple))
        return whole if _MOST_COST * p >= simple_p else simple

    def _with_usable_means(self) -> "Plausible":
        """Without the shapes whose mean is barely finite. They never set a plan, since at that
        mean nearly all units fail, but they would make every lot seem too poor to pass.
        """
        fitted = [each.fitted.law for each in self.members if each.fitted]
        if not fitted:
            return self
        least = min(_below_the_mean(law.family, np.array([law.values]))[0] for law in fitted)
        limit = max(_BELOW_THE_MEAN, least + 0.05)
        trimmed = (_trimmed(each, limit) for each in self.members)
        return replace(self, members=[each for each in trimmed if each])


def _below_the_mean(family: Family, shapes: Floats) -> Floats:
    means = np.nan_to_num(family.means(shapes), nan=np.inf, posinf=np.inf)
    return family.tails(means, list(shapes.T)).failed


def _trimmed(member: Member, limit: float) -> Member | None:
    family, ranges, fitted = member.candidate.family, member.candidate.ranges, member.fitted
    if not fitted or len(ranges) > 1:
        return member
    shapes = member.candidate.grid(ranges, (1, 33))
    if (usable := _below_the_mean(family, shapes) <= limit).all():
        return member
    if not usable.any():
        return None
    ends = shapes[usable].min(), shapes[usable].max()
    low, high = (float(figures(x, way, 3)) for x, way in zip(ends, (DOWN, UP), strict=True))
    within = max(low, ranges[0][0]), min(high, ranges[0][1])
    is_peak_kept = within[0] <= fitted.law.values[0] <= within[1]
    return Member(Candidate(family, (within,)), fitted if is_peak_kept else None)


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
    fitted: list[Fitted] = []
    unfitted: list[Family] = []
    for family in stepping(families, "fitting distributions"):
        own = ranges_for(family, families, ranges)
        try:
            if family in known:
                fitted.append(Fitted(Likelihood(family, own, groups, ROUGH), known[family]))
            elif groups:
                fitted.append(Fitted(*rough_peak(groups, family, own)))
            else:
                unfitted.append(family)
        except TooFewFailuresError:
            unfitted.append(family)
        except InputError as error:
            if len(families) == 1:
                raise error.within(record.name) from None
    if len(groups) > 1:
        restricted = [
            RestrictedLikelihood(
                each.family, ranges_for(each.family, families, ranges), groups, ROUGH
            )
            for each, _ in fitted
        ]
        fitted = [Fitted(each, each.maximum()) for each in restricted]
    simple = [peak.value for likelihood, peak in fitted if len(likelihood.bounds) < 2]
    top = max(simple or [peak.value for _, peak in fitted], default=0.0)
    drop = allowed_drop(confidence, record.failures, len(groups))
    candidates = [
        Candidate(
            family,
            tuple(map(tuple, search_range(family, ranges_for(family, families, ranges)).tolist())),
        )
        for family in unfitted
        if len(family.parameters) < 2 or len(families) == 1
    ]
    unbounded = any(each.ranged_shapes for each in candidates) and not ranges
    members, weibull = [Member(each, None) for each in candidates], None
    for each in stepping(fitted, "finding the shapes that the data allow"):
        likelihood, peak = each
        if simple and len(likelihood.bounds) > 1:
            if peak.value > top + _SECOND_SHAPE and _is_bounded(found := _within(*each, drop)):
                members.append(Member(found, each))
        elif peak.value > top - _FAMILY_ALLOWANCE * drop:
            left = max(drop - (top - peak.value), _LEAST_DROP)
            members.append(Member(_within(*each, left), each))
        if likelihood.family is _WEIBULL and len(families) > 1:
            weibull = _within(*each, drop)
    source = (
        f"the old data ({counted(record.units, 'unit')}, {counted(record.failures, 'failure')})"
    )
    far_better = None
    if len(families) == 1 and fitted and (ranges or not families[0].parameters):
        far_better = _far_better(groups, families[0], ranges)
    alone = LifetimeModel((weibull,), source) if weibull else None
    return Plausible(members, source, unbounded, far_better, alone)


def _is_bounded(candidate: Candidate) -> bool:
    """A fit whose shapes run off to the ends of the search is degenerate."""
    ends = search_range(candidate.family, {})
    is_real_end = [each.low == 0 or bool(each.least_fitted) for each in candidate.family.parameters]
    low, high = np.transpose(candidate.ranges)
    return bool((((low > ends[:, 0]) | is_real_end) & (high < ends[:, 1])).all())


def _far_better(groups: list[Group], family: Family, ranges: Ranges) -> Distribution | None:
    freed = family if family.parameters else _WEIBULL
    try:
        likelihood, peak = rough_peak(groups, freed, {})
        gain = peak.value - rough_peak(groups, family, ranges)[1].value
    except InputError:
        return None
    return Distribution(freed, shape_at(likelihood, peak.point)) if gain > _SECOND_SHAPE else None


def _within(likelihood: Likelihood, peak: Peak, drop: float) -> Candidate:
    ranges, ends = [], profile_ends(likelihood, peak, drop)
    for index, (least, most) in enumerate(likelihood.bounds.tolist()):
        low, high = least, most
        if least < most:
            below, above = (each.shape for each in ends[index])
            low = least if below is None else max(float(figures(below, DOWN, 3)), least)
            high = most if above is None else min(float(figures(above, UP, 3)), most)
        ranges.append((low, high))
    return Candidate(likelihood.family, tuple(ranges))
