"""The one slip that explains most of a table's differences."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations

import pandas as pd

from lotlife.audit.checking import compared, right_rows, work_of
from lotlife.audit.pasted import Pasted
from lotlife.audit.plans import plan_columns
from lotlife.audit.readings import Reading
from lotlife.audit.setting import require_valid
from lotlife.errors import InputError
from lotlife.studies.study import Study
from lotlife.tables.arrow import is_whole
from lotlife.tables.stored_plans import shape_values

MENDED = 0.8  # the share of the differences that a slip must explain
_MOST_OTHER_SHAPES = 20
_MOST_WORK = 2e6  # of one trial, in cells of `plans`


@dataclass(frozen=True)
class Slip:
    kind: str
    description: str
    matching: int  # the cells that match if it was made


def likely_slip(
    reading: Reading, pasted: Pasted, study: Study, counted: "pd.Series[bool]", differing: int
) -> tuple[Slip, "pd.Series[bool]"] | None:
    """And which of the cells that are `counted` it explains."""
    if work_of(reading.spec, pasted.plans) > _MOST_WORK:
        return None
    trials = [
        (kind, words, holds[counted]) for kind, words, holds in _trials(reading, pasted, study)
    ]
    kind, description, holds = max(trials, key=lambda each: each[2].sum() - 0.5 * ("+" in each[0]))
    if not kind or (~holds).sum() > (1 - MENDED) * differing:
        return None
    return Slip(kind, description, int(holds.sum())), holds


def _trials(
    reading: Reading, pasted: Pasted, study: Study
) -> Iterator[tuple[str, str, "pd.Series[bool]"]]:
    sizes = [name for name in plan_columns(reading.spec)[:1] if is_whole(name)]
    sizes = [name for name in sizes if name in reading.quantities and name != "c"]
    for kind, description, changes in [("", "", {}), *_other_settings(reading, pasted, study)]:
        other = replace(pasted, plans=pasted.plans.assign(**changes))
        right = right_rows(reading, other)
        yield kind, description, ~compared(other, right)["differs"]
        for size in sizes:
            for offset, words in ((1, "one too large"), (-1, "one too small")):
                both = f"{description} Besides, {size} is" if kind else f"{size} is"
                shifted = right.assign(**{size: right[size] + offset})
                holds = ~compared(other, shifted)["differs"]
                yield f"{kind}+off_by_one".lstrip("+"), f"{both} off by one: {words}.", holds


def _other_settings(
    reading: Reading, pasted: Pasted, study: Study
) -> Iterator[tuple[str, str, dict[str, object]]]:
    plans, ignored = pasted.plans, reading.ignored
    own = {
        name: plans[name][0] for name in plans if plans[name].nunique() == 1 and name not in ignored
    }
    models = {"binomial": "binomial", "poisson": "Poisson"}
    for model in models.keys() - {own["model"]} if "model" in own else ():
        words = f"The table uses the {models[model]} model in place of the {models[own['model']]}."
        yield "model", words, {"model": model}
    for life in ("scale", "mean", "median"):
        if own.get("life", life) != life:
            yield (
                "life",
                f"The table takes life to be the {life}, not the {own['life']}.",
                {"life": life},
            )
    for risk in (0.01, 0.02, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25):
        if own.get("producer_risk", risk) != risk:
            words = f"The table uses a producer's risk of {risk}, not {own['producer_risk']}."
            yield "producer_risk", words, {"producer_risk": risk}
    if not own.get("shape") or "distribution" not in own:
        return
    law, values = pasted.laws[own["distribution"]], tuple(shape_values(own["shape"]))
    listed = (
        x.shapes(slice(_MOST_OTHER_SHAPES)).tolist()
        for x in study.distributions
        if x.name == law.name
    )
    others = dict.fromkeys(
        [*permutations(values), *(tuple(row) for rows in listed for row in rows)]
    )
    for other in list(others)[1 : 2 * _MOST_OTHER_SHAPES]:
        try:
            require_valid(law, other)
        except InputError:
            continue
        lead = "The shapes are swapped: the" if sorted(other) == sorted(values) else "The"
        shape = law.family.shape_text(other)
        yield "shapes", f"{lead} table belongs to {shape}, not {own['shape']}.", {"shape": shape}
