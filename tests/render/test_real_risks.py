import numpy as np
import pytest
from scipy import stats

import lotlife
from lotlife.render.layout import tables
from lotlife.tables.register import VIEWS

DEFINITIONS = {"weibull": {"name": "weibull", "cdf": None, "scipy": None, "shape": {"beta": [2]}}}
RATIOS = [0.25, 0.5, 1]


def printed(table, **axes):
    study = {"distributions": lotlife.distribution("weibull", beta=2), "confidence": 0.9}
    rows = lotlife.compile_study(study | {"time_ratio": RATIOS, "tables": table, **axes})[table]
    (found,) = tables(VIEWS[table], rows.to_pandas(), DEFINITIONS)
    return rows.to_pandas(), found


@pytest.mark.parametrize(
    ("table", "axes", "real"),
    [
        (
            "group_plans",
            {"model": "poisson", "group_size": 5, "c": 2},
            lambda rows, p: stats.binom.cdf(2, 5, p) ** rows["groups"],
        ),
        ("chain_plans", {"i": 2}, lambda rows, p: stats.binom.cdf(1, rows["n"], p)),
        ("finite_lot_plans", {"lot_size": 30, "c": 0}, lambda rows, p: (1 - p) ** rows["n"]),
    ],
)
def test_a_plan_that_misses_its_confidence_is_marked_with_its_real_risk(table, axes, real):
    rows, found = printed(table, **axes)
    risks = np.array(real(rows, -np.expm1(-np.pi / 4 * np.square(RATIOS))))
    cells = found.rows[0][len(found.stub) :]
    assert (risks > 0.1).any()
    assert [bool(cell.note) for cell in cells[::2]] == (risks > 0.1).tolist()
    assert [float(cell.text) for cell in cells[1::2]] == (np.ceil(1000 * risks) / 10).tolist()
    assert "above 1 − P*" in found.notes["a"]


def test_an_ordinary_table_has_no_mark():
    _, found = printed("group_plans", group_size=5, c=2)
    assert (found.notes, found.quantities) == ({}, ["Groups"])
