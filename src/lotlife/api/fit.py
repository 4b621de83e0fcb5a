"""`fit`: distributions for old failure data."""

from collections.abc import Sequence
from datetime import date

from numpy.typing import ArrayLike

from lotlife.answers.fit import FitAnswer, Fits
from lotlife.api.entrance import Columns, Values, Where, answered_by
from lotlife.api.terms import known_distribution, reading_options
from lotlife.fitting.fitting import chosen_families, fit_sample, given_ranges
from lotlife.fitting.goodness import require_drawable, with_p_value
from lotlife.fitting.sample import Sample, possible_families
from lotlife.fitting.splits import splitting_columns
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.options.keywords import Keywords
from lotlife.options.text import command_line, file_name
from lotlife.records.options import Column
from lotlife.records.reading import Data, read_record


def answer(given: Keywords) -> Fits:
    if isinstance(names := given.get("distribution"), list | tuple):
        given = given.changed(distribution=",".join(map(str, names)))
    if law := known_distribution(given):
        families, shape = [law.family], law.shape
    else:
        families = chosen_families(*map(given.get, ("distribution", "cdf", "scipy")))
        shape = given.get("shape")
    ranges, confidence = given_ranges(families, shape), given["confidence"]
    record = read_record(given["data"], reading_options(given))
    sample, families = Sample.of(record), possible_families(record, families)
    if "goodness_of_fit" in given:
        require_drawable(sample)
    fits = fit_sample(sample, families, ranges, confidence)
    if "goodness_of_fit" in given:
        fits = [*map(with_p_value, fits)]
    splits = splitting_columns(sample.record)
    planning = given.changed(
        goodness_of_fit=None,
        data=None,
        confidence=None,
        failed=None,
        censored=None,
        from_=file_name(given["data"]),
    )
    found = Fits(FitAnswer.of(each, splits, planning.as_given) for each in fits)
    found._families, found._command = families, command_line("fit", given.as_given)
    return found


@answered_by(answer)
def fit(
    data: Data,
    distribution: str | Sequence[str] | Distribution | None = None,
    *,
    failed: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    shape: Shapes | None = None,
    confidence: float = 0.95,
    goodness_of_fit: bool = False,
    layout: str | None = None,
    column: Where | None = None,
    time_column: Column | None = None,
    status_column: Column | None = None,
    count_column: Column | None = None,
    failed_value: Values | None = None,
    lower_column: Column | None = None,
    upper_column: Column | None = None,
    start_column: Column | None = None,
    entry_column: Column | None = None,
    ignore_column: Columns | None = None,
    where: Where | None = None,
    until: str | date | None = None,
    date_order: str | None = None,
    by: Columns | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Fits:
    """Fit one distribution, several, or all the built-in ones: what `lotlife fit` answers.

    `data` may also be an open file, a DataFrame, an Arrow table, `scipy.stats.CensoredData` or an
    array. A `Distribution` fixes the shape too, and a (low, high) pair confines one.

    Returns
    -------
    `Fits`, a list of `FitAnswer` dicts, best first by AICc.

    Examples
    --------
    >>> round(fit([20, 50, 80], "exponential", failed=[1, 1, 0])[0].scale, 3)
    75.0
    """
