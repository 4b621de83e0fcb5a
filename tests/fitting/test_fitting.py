from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import lotlife

RANDOM = np.random.default_rng(5)
LIVES = 900 * RANDOM.weibull(1.8, 60)
TIMES, FAILED = np.minimum(LIVES, 1100), LIVES < 1100


def log_likelihood(law, times=TIMES, failed=FAILED):
    return law.logpdf(times[failed]).sum() + law.logsf(times[~failed]).sum()


@pytest.mark.parametrize(
    ("name", "theirs", "order"),
    [
        ("weibull", stats.weibull_min, ["beta"]),
        ("lognormal", stats.lognorm, ["sigma"]),
        ("gamma", stats.gamma, ["alpha"]),
        ("birnbaum_saunders", stats.fatiguelife, ["alpha"]),
        ("half_logistic", stats.halflogistic, []),
        ("generalized_exponential", partial(stats.exponweib, c=1), ["alpha"]),
    ],
)
def test_scipy_finds_the_same_maximum(name, theirs, order):
    (found,) = lotlife.fit(TIMES, name, failed=FAILED)
    best = optimize.minimize(
        lambda x: -log_likelihood(theirs(*np.exp(x[1:]), scale=np.exp(x[0]))),
        [7.0, *[0.3] * len(order)],
        method="Nelder-Mead",
        options={"xatol": 1e-9, "fatol": 1e-12, "maxfev": 5000},
    )
    assert found["log_likelihood"] == pytest.approx(-best.fun, abs=1e-8)
    assert [found["scale"], *map(found["shape"].get, order)] == pytest.approx(
        np.exp(best.x), rel=1e-4
    )


def test_two_shapes():
    lives = stats.exponweib(2, 1.3, scale=50).rvs(400, random_state=1)
    alpha, beta, _, scale = stats.exponweib.fit(lives, 2, 1.3, floc=0, scale=50)
    (found,) = lotlife.fit(lives, "exponentiated_weibull")
    assert [*found["shape"].values(), found["scale"]] == pytest.approx(
        [alpha, beta, scale], rel=1e-4
    )


@pytest.mark.parametrize("size", [60, 30_000])
def test_the_interval_is_where_the_profile_drops(size):
    lives = 900 * np.random.default_rng(6).weibull(1.8, size)
    times, failed = np.minimum(lives, 1100), lives < 1100
    (found,) = lotlife.fit(times, "weibull", failed=failed, confidence=0.9)
    for beta in found["shape_intervals"]["beta"]:
        scale = ((times**beta).sum() / failed.sum()) ** (1 / beta)  # the best for this shape
        drop = found["log_likelihood"] - log_likelihood(
            stats.weibull_min(beta, scale=scale), times, failed
        )
        assert 2 * drop == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-3)


def test_all_are_ranked_and_a_larger_family_is_never_less_likely():
    fits = lotlife.fit(TIMES, failed=FAILED)
    assert [each["aicc"] for each in fits] == sorted(each["aicc"] for each in fits)
    by_name = {each["distribution"]: each for each in fits}
    assert by_name["weibull"]["aicc"] == pytest.approx(
        4 - 2 * by_name["weibull"]["log_likelihood"] + 12 / 57
    )
    for larger, smaller in [
        ("weibull", "exponential"),
        ("exponentiated_weibull", "weibull"),
        ("generalized_gamma", "gamma"),
        ("generalized_gamma", "weibull"),
        ("burr_xii", "loglogistic"),
        ("exponentiated_inverse_rayleigh", "inverse_rayleigh"),
    ]:
        assert by_name[larger]["log_likelihood"] >= by_name[smaller]["log_likelihood"] - 1e-9
    # Lomax tends to the exponential, and its hazard cannot rise as these data's does.
    assert by_name["lomax"]["at_boundary"]
    assert not by_name["weibull"]["at_boundary"]


def test_a_formula_fits_as_the_built_in_does():
    (typed,), (built_in,) = (
        lotlife.fit(TIMES, failed=FAILED, **how)
        for how in ({"cdf": "1 - exp(-x^beta)"}, {"distribution": "weibull"})
    )
    assert typed["log_likelihood"] == pytest.approx(built_in["log_likelihood"], abs=1e-9)
    assert typed["shape_intervals"]["beta"] == pytest.approx(
        built_in["shape_intervals"]["beta"], rel=1e-5
    )


def test_a_fixed_shape_and_the_distance():
    (found,) = lotlife.fit(LIVES, "weibull", shape={"beta": 2})
    assert found["scale"] == pytest.approx(np.sqrt(np.mean(LIVES**2)))
    assert found["ks_distance"] == pytest.approx(
        stats.kstest(LIVES, stats.weibull_min(2, scale=found["scale"]).cdf).statistic
    )


def test_too_few_failures():
    assert "Too few failures" in lotlife.fit([5, 9, 20], "weibull")[0]["warnings"][0]
    for failed in ([0, 0, 0], [1, 0, 0]):
        with pytest.raises(lotlife.InputError, match="too few failures"):
            lotlife.fit([5, 9, 20], "weibull", failed=failed)
    assert all(not each["shape"] for each in lotlife.fit([5, 9, 20], failed=[1, 0, 0]))


@pytest.mark.parametrize("beta", [1.05, 1.5, 4])
def test_a_threshold_is_found_at_the_peak_of_its_profile(beta):
    lives = 400 + 500 * np.random.default_rng(1).weibull(beta, 40)

    def profile(threshold):
        ages = lives - threshold
        shape = max(stats.weibull_min.fit(ages, floc=0)[0], 1)
        scale = np.mean(ages**shape) ** (1 / shape)
        return stats.weibull_min.logpdf(ages, shape, scale=scale).sum()

    (found,) = lotlife.fit(lives, "weibull_3p")
    threshold = found.shape["threshold_ratio"] * found.scale
    assert found.log_likelihood == pytest.approx(profile(threshold), abs=1e-5)
    others = lives.min() * (1 - np.geomspace(1e-9, 1, 30))
    assert max(map(profile, others)) <= found.log_likelihood + 1e-6


def test_a_formula_may_keep_a_name_that_was_built_in_later():
    own = {"name": "normal", "cdf": "1 - exp(-x)"}
    study = {"distributions": [own], "confidence": 0.9, "c": 0, "time_ratio": 0.1}
    assert lotlife.compile_study(study)["plans"]["n"].to_pylist() == [24]
    assert lotlife.distribution("weibull_3p", cdf=own["cdf"]).mean() == pytest.approx(1)


@pytest.mark.parametrize(
    "name", ["exponentiated_weibull", "exponentiated_loglogistic", "generalized_gamma"]
)
def test_the_end_of_the_search_is_not_the_end_of_an_interval(name):
    """As β grows and α falls, each tends to a power law, which these data allow."""
    times = np.array([120, 260, 390, 480, 610, 700, 820, 900.0])
    (found,) = lotlife.fit(times, name, failed=times > 0)
    power = -1 / np.log(times / times.max()).mean()
    limit = stats.powerlaw.logpdf(times, power, scale=times.max()).sum()
    assert limit > found["log_likelihood"] - stats.chi2.ppf(0.95, 1) / 2
    assert found["shape_intervals"]["beta"][1] is None


@pytest.mark.parametrize("name", ["gamma", "inverse_gaussian", "weibull_3p"])
def test_groups_of_unequal_sizes_get_the_shapes_that_they_have_alone(name):
    lots = np.repeat(["a", "b", "c", "d"], [40, 1, 12, 7])
    record = pd.DataFrame({"lot": lots, "hours": TIMES, "failed": FAILED | (lots == "b")})
    (together,) = lotlife.fit(record, name, by="lot")
    own = {group["group"]: group["own_shape"] for group in together["groups"]}
    assert own.pop("b") is None
    for lot, shape in own.items():
        (alone,) = lotlife.fit(TIMES[lots == lot], name, failed=FAILED[lots == lot])
        assert shape == pytest.approx(alone["shape"], rel=1e-4, abs=1e-6)


def test_a_threshold_on_the_first_failure_does_not_hide_a_higher_profile():
    """Many young survivors and six failures, as in Abernethy's bearing cages."""
    failures, ages = np.array([230, 334, 423, 990, 1009, 1510]), np.arange(50, 1700, 100)
    counts = [288, 148, 124, 111, 106, 99, 110, 114, 119, 127, 123, 93, 47, 41, 27, 11, 6]
    times = np.append(failures, ages.repeat(counts))
    failed = np.arange(times.size) < 6
    (found,) = lotlife.fit(times, "weibull_3p", failed=failed)
    ratio = found["shape_intervals"]["threshold_ratio"][1]

    def fall(x):
        law = stats.weibull_min(x[0], ratio * np.exp(x[1]), np.exp(x[1]))
        return found["log_likelihood"] - log_likelihood(law, times, failed)

    start = [2, np.log(100 / ratio)]
    least = optimize.minimize(fall, start, method="Nelder-Mead", bounds=[(1, 9), (0, 20)]).fun
    assert least == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=1e-3)
