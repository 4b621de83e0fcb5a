"""What a fit says of the product, for one who wants its life rather than a ranking of families."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lotlife.documents.blocks import Block, Grid, paragraph, point
from lotlife.fitting.bands import lives_of
from lotlife.fitting.fitting import Fit
from lotlife.lifetimes.definition import GREEK
from lotlife.time_units import timed
from lotlife.wording import DOWN, NEAREST, UP, capital, figures, percent, separated

COMMON = ("weibull", "lognormal", "exponential", "gamma", "loglogistic", "normal")

_ALIKE = 2  # in AICc
_FISHER = (
    "These bounds are two-sided, and come from the Fisher matrix. With few failures they are too "
    "narrow, so do not use them to show that a requirement is met."
)
_B10 = np.array([0.1])


class Overview(NamedTuple):
    lead: str
    findings: list[Block]
    common: list[Block]
    others: list[Block]


def leading_fit(fits: Sequence[Fit]) -> Fit:
    """The Weibull, which engineers read best, if it was fitted."""
    return next((each for each in fits if each.family.name == "weibull"), fits[0])


def _time(fit: Fit, value: float, rounding: str = NEAREST) -> str:
    return timed(separated(figures(value, rounding, 4)), fit.sample.record.unit)


def _shapes(fit: Fit) -> list[str]:
    pairs = zip(fit.family.shape_names, fit.shape, strict=True)
    return [f"{GREEK.get(name, name)} = {figures(value, digits=3)}" for name, value in pairs]


def lives_in_words(fit: Fit) -> list[str]:
    """Its mean and B10 lives. Groups have a table instead."""
    if len(fit.groups) > 1 or not fit.profiles:
        return []
    lives, sentences = lives_of(fit, _B10), []
    for name, k in (("The mean life", 1), ("The B10 life, by which 10 % of units fail,", 0)):
        estimate, lower, upper = (float(each[0, k]) for each in lives)
        bounds = (
            f", and from {_time(fit, lower, DOWN)} to {_time(fit, upper, UP)} with "
            f"{percent(fit.confidence)} confidence"
            if 0 < lower < upper < math.inf
            else ""
        )
        if math.isfinite(estimate):
            sentences.append(f"{name} is estimated at {_time(fit, estimate)}{bounds}.")
    return [*sentences, _FISHER] if np.isfinite(lives.lower).any() else sentences


def _trend(fit: Fit) -> list[str]:
    if fit.family.name != "weibull" or not fit.profiles or "beta" not in fit.profiles.intervals:
        return []
    low, high = fit.profiles.intervals["beta"]
    meaning = "That includes 1, so the data do not show whether the failure rate changes with age."
    if low and low > 1:
        meaning = "That is above 1, so the failure rate rises with age: the units wear out."
    elif high and high < 1:
        meaning = "That is below 1, so the failure rate falls with age: these are early failures."
    ends = (
        f"{figures(low, DOWN, 3) if low else 0} to {figures(high, UP, 3) if high else 'any size'}"
    )
    return [f"The shape β is from {ends} with {percent(fit.confidence)} confidence. {meaning}"]


def _advice(fits: Sequence[Fit], leading: Fit) -> list[str]:
    best, name = fits[0], leading.family.label
    if len(fits) == 1:
        return []
    if best.aicc is None or leading.aicc is None:
        return ["There are too few units to choose between distributions."]
    if leading.aicc < best.aicc + _ALIKE:
        choice = f"The {name} distribution fits about as well as any, so it is a fair description."
    else:
        close = (x for x in fits if x.aicc is not None and x.aicc < best.aicc + _ALIKE)
        better = next((each for each in close if each.family.name in COMMON), best)
        choice = (
            f"The {better.family.label} distribution fits better than the {name}, so prefer its "
            "figures in the table below."
        )
    return [
        f"{choice} To size a test, plan from the data themselves. That plan is valid for every "
        "distribution that they do not rule out."
    ]


def _table(fits: Sequence[Fit], best: Fit) -> list[Block]:
    def row(fit: Fit) -> list[str]:
        lives = ["-", "-"]
        if len(fit.groups) == 1:
            law = fit.lifetime(fit.groups[0])
            lives = [_time(fit, law.mean()), _time(fit, law.quantile(0.1))]
        is_open = fit.profiles and fit.profiles.at_boundary
        shape = "not settled by the data" if is_open else ", ".join(_shapes(fit)) or "none"
        gap = "-" if fit.aicc is None or best.aicc is None else f"{fit.aicc - best.aicc:.1f}"
        tested = [figures(fit.p_value, digits=3)] if best.p_value else []
        return [capital(fit.family.label), shape, *lives, gap, *tested]

    headings = ["Distribution", "Shape", "Mean life", "B10 life", "AICc above the best"]
    headings += ["Goodness of fit (p-value)"] if best.p_value else []
    return [Grid(headings, [*map(row, fits)], left=(0, 1))] if fits else []


def _groups(fit: Fit) -> list[Block]:
    if len(fit.groups) == 1 or not (grouping := fit.sample.record.group):
        return []
    fitted = [each.group for each in fit.groups if each.scale]
    rows = [
        [group.label, f"{group.units:,}", f"{group.failures:,}", _time(fit, mean), _time(fit, b10)]
        for group, (b10, mean) in zip(fitted, lives_of(fit, _B10).estimate.tolist(), strict=True)
    ]
    rows += [
        [each.group.label, f"{each.group.units:,}", f"{each.group.failures:,}", "-", "-"]
        for each in fit.groups
        if not each.scale
    ]
    return [Grid([grouping.heading, "Units", "Failures", "Mean life", "B10 life"], rows, (0,))]


def overview(fits: Sequence[Fit]) -> Overview:
    """Of fits to a record with failures, the best first."""
    leading = leading_fit(fits)
    numbers = [f"shape {each}" for each in _shapes(leading)]
    if len(leading.groups) == 1 and (scale := leading.groups[0].scale):
        name = "characteristic life η" if leading.family.name == "weibull" else "scale"
        numbers.append(f"{name} = {_time(leading, scale)}")
    common = [each for each in fits if each.family.name in COMMON or each is leading]
    legend = f"Fits that are within {_ALIKE} of the best AICc cannot be told apart by these data."
    return Overview(
        f"{capital(leading.family.label)} fit: {', '.join(numbers)}".removesuffix(": "),
        [
            *map(point, [*lives_in_words(leading), *_trend(leading)]),
            *_groups(leading),
            *map(paragraph, _advice(fits, leading)),
        ],
        [*_table(common, fits[0]), *([paragraph(legend)] if len(fits) > 1 else [])],
        _table([each for each in fits if not any(each is x for x in common)], fits[0]),
    )
