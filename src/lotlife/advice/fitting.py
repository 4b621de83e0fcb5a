"""`fit`: distributions for old failure data."""

from collections.abc import Mapping, Sequence
from datetime import date

from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.advice.options import (
    CONFIDENCE,
    given,
    refuse,
    without,
)
from lotlife.answers.commands import command_line, file_name
from lotlife.answers.fit import FitAnswer, Fits
from lotlife.fitting.fitting import chosen_families, fit_sample, given_ranges
from lotlife.fitting.sample import Sample
from lotlife.fitting.splits import splitting_columns
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.options import Column, Value
from lotlife.records.reading import Data, read_record


def fit(
    data: Data,
    distribution: str | Distribution | None = None,
    *,
    failed: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    shape: Shapes | None = None,
    confidence: float = CONFIDENCE,
    time_column: Column | None = None,
    status_column: Column | None = None,
    count_column: Column | None = None,
    failed_value: Value | Sequence[Value] | None = None,
    lower_column: Column | None = None,
    upper_column: Column | None = None,
    start_column: Column | None = None,
    entry_column: Column | None = None,
    ignore_column: Column | Sequence[Column] | None = None,
    where: str | Sequence[str] | Mapping[str, Value | Sequence[Value]] | None = None,
    until: str | date | None = None,
    date_order: str | None = None,
    by: Column | Sequence[Column] | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Fits:
    """Fit one distribution, or all the built-in ones: what `lotlife fit` answers.

    Parameters
    ----------
    data : a file or an open one, a DataFrame, an Arrow table, `scipy.stats.CensoredData`, or times.
    failed, censored : with times, which of them were failures; or which were not.
    distribution, cdf, scipy : the family to fit. A `Distribution` also fixes the shape.
    shape : fixes a shape at a value, or confines it to a (low, high) range.
    confidence : of the intervals.
    time_column, status_column, count_column : by heading or number, where a file is unclear.
    failed_value : the status, or the failure modes, that mean a failure.
    lower_column, upper_column : the ends of an inspection interval.
    start_column, until, date_order : each unit's starting date or clock reading; the date up to
        which units with no end date ran; "dmy", "mdy" or "ymd".
    entry_column : the age at which each unit came under observation.
    ignore_column : columns that have no bearing.
    by, where : columns whose groups share a shape but not a scale; rows to keep, as "volts=200".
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
    ranges, confidence = (
        given_ranges(families, shape),
        arguments.one_probability("confidence", confidence),
    )
    sample = Sample.of(read_record(data, options, failed, censored))
    fits, splits = (
        fit_sample(sample, families, ranges, confidence),
        splitting_columns(sample.record),
    )
    asked = {"from_": file_name(data, "FILE"), **without(options, "confidence")}
    answer = Fits(FitAnswer.of(each, splits, asked) for each in fits)
    answer._families = families
    answer._command = command_line("fit", options, file_name(data, "FILE"))
    return answer
