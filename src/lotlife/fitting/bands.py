"""Confidence bounds on the lives of a fitted distribution, from the Fisher matrix.

The logarithm of a life is taken to be normal about its estimate, as is usual on Weibull paper.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.fitting.fitting import ROUGH, Fit
from lotlife.fitting.likelihood import Likelihood


class Bounded(NamedTuple):
    """Each is [group, life], for the groups that have a scale."""

    estimate: Floats
    lower: Floats  # these two are NaN where the likelihood has no smooth peak
    upper: Floats


def lives_of(fit: Fit, shares: Floats) -> Bounded:
    """The ages by which these shares fail, and then the mean life. The bounds are two-sided, at
    the fit's confidence.
    """
    assert fit.profiles
    family, odds = fit.family, shares / (1 - shares)
    likelihood = Likelihood(family, fit.ranges, fit.sample.fitted_groups, ROUGH)

    def log_lives(scales: Floats, shapes: Floats) -> Floats:
        ages = family.quantile(odds * np.ones((len(shapes), 1)), list(shapes.T[:, :, None]))
        with np.errstate(all="ignore"):
            lives = np.column_stack([ages, family.means(shapes)])
            return np.log(scales[:, :, None] * lives[:, None]).reshape(len(shapes), -1)

    scales = np.array([[each.scale for each in fit.groups if each.scale]])
    estimate = log_lives(scales, np.array([fit.shape])).reshape(scales.size, -1)
    errors = None
    if not fit.profiles.at_boundary:
        errors = likelihood.errors_of(
            lambda points: log_lives(likelihood.scales(points), likelihood.shapes(points)),
            fit.profiles.peak.point,
        )
    z = NormalDist().inv_cdf((1 + fit.confidence) / 2)
    reach = np.nan if errors is None else z * errors.reshape(estimate.shape)
    with np.errstate(all="ignore"):
        return Bounded(np.exp(estimate), np.exp(estimate - reach), np.exp(estimate + reach))
