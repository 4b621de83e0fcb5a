import math

import numpy as np
import pytest
from scipy import stats

import lotlife
from lotlife.fitting.bands import lives_of

Z = stats.norm.ppf(0.975)


def test_bounds_on_a_lognormal_life_have_their_closed_form():
    times = np.exp(np.random.default_rng(2).normal(6, 0.7, 40))
    mu, sigma, z = np.log(times).mean(), np.log(times).std(), stats.norm.ppf(0.1)
    logs = np.array([mu + z * sigma, mu + sigma**2 / 2])
    errors = np.sqrt(np.array([1 + z * z / 2, 1 + sigma**2 / 2]) / 40) * sigma
    found = lives_of(lotlife.fit(times, "lognormal")[0]._fit, np.array([0.1]))
    for got, side in zip(found, (0, -1, 1), strict=True):
        assert got[0] == pytest.approx(np.exp(logs + side * Z * errors), rel=1e-5)


def test_the_answer_gives_the_mean_life_with_its_bounds():
    text = " ".join(
        str(lotlife.fit([100, 200, 300, 400], "exponential", failed=[1, 1, 1, 0])).split()
    )
    low, high = (1000 / 3 * math.exp(side * Z / math.sqrt(3)) for side in (-1, 1))
    assert (
        f"at 333.3, and from {math.floor(10 * low) / 10} to {math.ceil(high):,} with 95 %" in text
    )


def test_charts_have_their_bands_and_labels():
    axes = lotlife.fit([100, 200, 300, 400], "weibull").plot().axes[0]
    assert "95 % confidence band" in axes.get_legend_handles_labels()[1]
    axes = lotlife.plan(failure_rate="100FIT", confidence=0.6, c=0).plot().axes[0]
    assert axes.get_xlabel() == "True failure rate (FIT)"
    consumer, producer = axes.texts
    assert consumer.get_text() == "Consumer's risk 40 %\nat 100 FIT"
    assert consumer.xy == pytest.approx((100, 0.4))
    assert producer.xy == pytest.approx((100 * math.log(0.95) / math.log(0.4), 0.95))
    rates, accepted = axes.lines[0].get_data()
    assert accepted == pytest.approx(0.4 ** (rates / 100))
