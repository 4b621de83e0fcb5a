"""`fit`: distributions for old failure data."""

from os import PathLike

from numpy.typing import ArrayLike

from lotlife.advice.options import (
    given,
    refuse,
)
from lotlife.answers.fit import FitAnswer, Fits
from lotlife.fitting.fitting import Sample, chosen_families, fit_sample
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.records import life_data


def fit(
    data: str | PathLike[str] | ArrayLike,
    distribution: str | Distribution | None = None,
    *,
    failed: ArrayLike | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    shape: Shapes | None = None,
    confidence: float = 0.95,
    time_column: str | None = None,
    status_column: str | None = None,
    count_column: str | None = None,
    failed_value: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Fits:
    """Fit one distribution, or all the built-in ones: what `lotlife fit` answers.

    Parameters
    ----------
    data, failed : a file; or times, and which of them were failures.
    distribution, cdf, scipy : the family to fit. A `Distribution` also fixes the shape.
    shape : fixes a shape at a value, or confines it to a (low, high) range.
    confidence : of the intervals.
    time_column, status_column, count_column : by heading or number, where a file is unclear.
    failed_value : the status that means a failure.
    decimal, delimiter, sheet : "point" or "comma"; what parts the cells; a workbook's sheet.

    Returns
    -------
    `Fits`, a list of `FitAnswer` dicts, best first by AICc.

    Examples
    --------
    >>> round(fit([20, 50, 80], "exponential", failed=[1, 1, 0])[0].scale, 3)
    75.0
    """
    options = given(locals())
    if isinstance(distribution, Distribution):
        refuse(
            options, ("shape", "cdf", "scipy"), "does not go with a Distribution, which has its own"
        )
        families, shape = [distribution.family], distribution.shape
    else:
        families = chosen_families(distribution, cdf, scipy)
    sample = Sample.of(life_data(data, failed, options))
    return Fits(map(FitAnswer.of, fit_sample(sample, families, shape, confidence)))
