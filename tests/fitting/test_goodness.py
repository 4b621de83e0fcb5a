"""Ranking a typed CDF, standard errors, and the bootstrap's p-value."""

import io
import math
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lotlife
from lotlife.fitting.goodness import Observing
from lotlife.records.options import ReadingOptions
from lotlife.records.reading import read_record

LIVES = 100 * np.random.default_rng(8).weibull(1.7, 40)
RECORD = pd.DataFrame({"hours": LIVES.clip(max=120), "failed": LIVES < 120})


def test_a_typed_cdf_is_ranked_among_built_in_families():
    asked = {"cdf": "1 - exp(-x^beta)", "shape": {"beta": (0.5, 1.2)}}
    fits = {x.distribution: x for x in lotlife.fit(RECORD, ["weibull", "gamma"], **asked)}
    assert list(fits)[-1] == "formula" and fits["formula"].shape["beta"] == pytest.approx(1.2)
    assert fits["weibull"].shape == lotlife.fit(RECORD, "weibull")[0].shape
    everything = lotlife.fit(RECORD, "all", cdf="1 - exp(-x^k)")
    assert len(everything) == len(lotlife.fit(RECORD)) + 1
    plan = lotlife.plan(everything, specified=100, test_time=80, confidence=0.9, c=0)
    assert {"formula", "weibull"} <= {each["distribution"] for each in plan.models}


@pytest.mark.parametrize("asked", [{"distribution": "weibull"}, {"cdf": "1 - exp(-x^beta)"}])
def test_standard_errors_are_those_of_the_observed_information(asked):
    (fit,), r = lotlife.fit(RECORD, **asked), RECORD.failed.sum()
    beta, scale = fit.shape["beta"], fit.scale
    logs = np.log(RECORD.hours / scale)
    hazards = np.exp(beta * logs)
    cross = -beta / scale * (hazards @ logs)
    information = [[r / beta**2 + hazards @ logs**2, cross], [cross, r * (beta / scale) ** 2]]
    errors = np.sqrt(np.diag(np.linalg.inv(information)))
    assert [*fit.standard_errors.values()] == pytest.approx(errors, rel=1e-4)
    assert fit.bic == pytest.approx(2 * math.log(40) - 2 * fit.log_likelihood)
    (known,) = lotlife.fit(RECORD, "exponential")
    assert known.standard_errors == {"scale": pytest.approx(known.scale / math.sqrt(r), rel=1e-4)}
    assert known.aic == pytest.approx(2 - 2 * known.log_likelihood)
    assert lotlife.fit(RECORD, "lomax")[0].standard_errors == {"alpha": None, "scale": None}


def test_the_p_value_is_seeded_and_agrees_with_scipys():
    (fit,), (again,) = (lotlife.fit(LIVES[:15], "exponential", goodness_of_fit=True) for _ in "ab")
    theirs = stats.goodness_of_fit(
        stats.expon, LIVES[:15], known_params={"loc": 0}, statistic="ks", random_state=1
    )
    assert fit.ks_distance == pytest.approx(theirs.statistic)
    assert fit.p_value == again.p_value == pytest.approx(theirs.pvalue, rel=0.4)
    assert lotlife.fit(LIVES**0.3, "exponential", goodness_of_fit=True)[0].p_value == 1 / 500


def test_p_values_are_uniform_under_the_true_model():
    found, random = [], np.random.default_rng(9)
    for _ in range(24):
        lives, ends = random.exponential(1, 15), random.uniform(0, 3, 15)
        record = {"hours": np.minimum(lives, ends), "failed": lives < ends}
        found.append(lotlife.fit(record, "exponential", goodness_of_fit=True)[0].p_value)
    assert stats.kstest(found, "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("table", "lower", "upper"),
    [
        ("hours,status\n1,F\n2,F\n5,S\n", [0.5, 4, 5], [0.5, 4, math.inf]),
        ("hours,status\n1,F\n2,F\n2,S\n", [0.5, 4, 4], [0.5, 4, math.inf]),
        ("hours,status\n1,F\n2,F\n3,F\n", [0.5, 4, 9], [0.5, 4, 9]),
        ("lower,upper\n0,2\n2,5\n5,\n", [0, 2, 5], [2, 5, math.inf]),
    ],
    ids=["at a set time", "at a set failure", "not at all", "by inspections"],
)
def test_drawn_records_are_censored_as_the_real_one_was(table, lower, upper):
    observing = Observing.of(read_record(io.StringIO(table), ReadingOptions()))
    seen = observing.seen(np.array([0.5, 4, 9]), np.random.default_rng(0))
    assert np.array(seen).tolist() == [lower, upper]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("lower,upper\n0,3\n2,5\n1,4\n4,6\n", "intervals overlap"),
        ("hours,status,count\n1,F,9\n2,F,9\n5,S,30000\n", "up to 20,000 units"),
        ("system,operating hours,failures\nA,900,2\nB,700,3\n", "own failure times"),
    ],
)
def test_records_that_cannot_be_drawn_are_refused(table, message):
    with pytest.raises(lotlife.InputError, match=message):
        lotlife.fit(io.StringIO(table), "exponential", goodness_of_fit=True)


def test_the_table_is_written_as_latex(run, tmp_path):
    RECORD.to_csv(tmp_path / "old.csv", index=False)
    asked = (
        "fit",
        tmp_path / "old.csv",
        "-d weibull,50%_寿 --cdf 1-exp(-x) --goodness-of-fit --json",
    )
    fits = run(*asked, "--report", tmp_path / "fits.tex").json
    text = (tmp_path / "fits.tex").read_text("utf-8")
    assert (
        f"& {fits[0]['bic']:.2f} & {fits[0]['ks_distance']:.4f} & {fits[0]['p_value']:.3f}" in text
    )
    assert r"$\beta$ = " in text and r"50\%\_" in text
    assert run(*asked, "--report", tmp_path / "fits.pdf").refuses(".tex")
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "fits.tex"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
