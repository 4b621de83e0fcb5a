"""Marking the printed plans whose stated risks do not hold as the procedure would be run."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lotlife.decimals import complement
from lotlife.tables.spec import Quantity, View
from lotlife.tables.stored_plans import Definitions, lot_of, real_consumer_risk

# Columns added to the rows of a table. The first holds a footnote for each plan that misses.
FOOTNOTE, CONSUMER, PRODUCER = "footnote", "real_consumer_risk", "real_producer_risk"

_ROUNDING = 1 + 1e-9


def with_real_risks(
    view: View, rows: pd.DataFrame, definitions: Definitions, shown: bool
) -> tuple[View, pd.DataFrame]:
    """If any plan misses a risk: its footnote and, if they may be `shown`, the real risks."""
    answered = rows[rows["status"] == "ok"]
    if view.scheme is None or answered.empty:
        return view, rows
    plans = view.scheme.batch(
        {each.name: answered[each.name].to_numpy(float) for each in view.scheme.numbers}
    )
    lenient = plans.after_clean_lots()
    if lenient:
        cause = "after clean earlier lots"
    elif not plans.has_count_law:
        cause = "for lots from a process"
    elif "model" in answered and answered["model"].iloc[0] == "poisson":
        cause = "with binomial failures"
    else:
        return view, rows
    consumer = real_consumer_risk(plans, lot_of(answered, definitions, False))
    risks = {CONSUMER: (consumer, complement(answered["confidence"]), "consumer's risk", "1 − P*")}
    if "life_ratio" in answered or "good_reliability" in answered:
        producer = plans.for_process().chances(lot_of(answered, definitions, True)).reject
        risks[PRODUCER] = (
            producer,
            answered["producer_risk"].to_numpy(),
            "producer's risk",
            "that stated",
        )
    rows, quantities = rows.assign(**{FOOTNOTE: ""}), list(view.quantities)
    for column, (real, limit, name, stated) in risks.items():
        missed = real > limit * _ROUNDING
        if missed.any():
            why = cause if column == CONSUMER or not lenient else "with binomial failures"
            worst = np.ceil(1000 * real[missed].max()) / 10
            note = f" The {name} {why} is above {stated}: up to {worst:.1f} % in this table."
            rows.loc[answered.index[missed], FOOTNOTE] += note
            rows.loc[answered.index, column] = real
            quantities.append(Quantity(column, 1, 100, round_up=True))
    return (replace(view, quantities=tuple(quantities)) if shown else view), rows
