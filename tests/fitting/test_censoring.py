"""Intervals, delayed entry, groups, edges and known shapes, against likelihoods written here."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import lotlife
from lotlife.fitting.sample import Sample
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.records.options import ReadingOptions
from lotlife.records.reading import read_record

RANDOM = np.random.default_rng(11)


def inspected(lives, step=200, end=1600):
    """Each unit on a schedule of its own; every fifth is watched all the time."""
    offset = RANDOM.uniform(0, step, lives.size).round()
    upper = np.ceil((lives - offset) / step) * step + offset
    lower, upper = np.maximum(upper - step, 0), upper.clip(1)
    lower[::5] = upper[::5] = lives[::5].round(1)
    return np.where(upper > end, np.minimum(lower, end), lower), np.where(
        upper > end, np.inf, upper
    )


LOWER, UPPER = inspected(stats.gamma(2.5, scale=350).rvs(150, random_state=RANDOM))
SPANS = stats.CensoredData(interval=np.c_[np.where(LOWER > 0, LOWER, -np.inf), UPPER])


def best(log_likelihood, start):
    options = {"xatol": 1e-9, "fatol": 1e-11, "maxfev": 20_000}
    with np.errstate(all="ignore"):
        found = optimize.minimize(
            lambda x: -log_likelihood(*np.exp(x)),
            np.log(start),
            method="Nelder-Mead",
            options=options,
        )
    return -found.fun, np.exp(found.x)


LAWS = {
    "generalized_exponential": lambda a: stats.exponweib(a, 1),
    "generalized_rayleigh": lambda k: stats.gengamma(k + 1, 2),
    "exponential": stats.expon,
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
    "loglogistic": stats.fisk,
    "half_logistic": stats.halflogistic,
    "inverse_rayleigh": lambda: stats.invweibull(2),
    "lomax": stats.lomax,
    "birnbaum_saunders": stats.fatiguelife,
    "inverse_gaussian": lambda phi: stats.invgauss(1 / phi, scale=phi),
    "burr_xii": lambda a, b: stats.burr12(b, a),
    "exponentiated_weibull": stats.exponweib,
    "exponentiated_loglogistic": lambda a, b: stats.burr(b, a),
    "generalized_gamma": stats.gengamma,
    "weibull_3p": stats.weibull_min,
    "normal": lambda cv: stats.truncnorm(-1 / cv, np.inf, 1, cv),
}
CDFS = {
    "marshall_olkin_exponential": lambda x, a: -np.expm1(-x) / (1 - (1 - a) * np.exp(-x)),
    "exponentiated_inverse_rayleigh": lambda x, a, b: (
        (-np.expm1(a * np.log1p(-np.exp(-1 / x**2)))) ** b
    ),
}


@pytest.mark.parametrize("name", BUILT_IN)
def test_interval_fits_reach_the_maximum(name):
    spans = UPPER > LOWER
    lower, upper = LOWER[spans], UPPER[spans]

    def log_likelihood(scale, *shape):
        def cdf(time):
            with np.errstate(all="ignore"):
                return (
                    CDFS[name](time / scale, *shape)
                    if name in CDFS
                    else LAWS[name](*shape).cdf(time / scale)
                )

        return np.log(cdf(upper) - cdf(lower)).sum()

    (fit,) = lotlife.fit(pd.DataFrame({"lower": lower, "upper": upper}), name)
    found = [fit.scale, *fit.shape.values()]
    assert fit.log_likelihood == pytest.approx(log_likelihood(*found), abs=1e-6)
    if not fit.at_boundary:
        nearby = (
            np.log(found)
            + RANDOM.normal(0, 1, (40, len(found))) * np.geomspace(1e-5, 0.3, 40)[:, None]
        )
        assert max(log_likelihood(*np.exp(x)) for x in nearby) < fit.log_likelihood + 1e-6


@pytest.mark.parametrize("name", ["weibull", "lognormal", "gamma", "loglogistic"])
def test_scipy_agrees_on_mixed_censoring(name):
    def tight(function, start, args=(), disp=0):
        return optimize.fmin(
            function, start, args, xtol=1e-9, ftol=1e-11, disp=0, maxfun=5000, maxiter=5000
        )

    shape, _, scale = LAWS[name].fit(SPANS, 1.5, floc=0, scale=600, optimizer=tight)
    law, exact = LAWS[name](shape, scale=scale), LOWER == UPPER
    theirs = (
        law.logpdf(UPPER[exact]).sum()
        + np.log(law.cdf(UPPER) - law.cdf(LOWER), where=~exact, out=0 * LOWER).sum()
    )
    assert lotlife.fit(SPANS, name)[0].log_likelihood == pytest.approx(theirs, abs=1e-6)


def test_many_distinct_intervals():
    lower, upper = inspected(900 * RANDOM.weibull(1.8, 12_000), 97.5)
    lower, upper = lower * (1 - RANDOM.uniform(0, 1e-3, lower.size)), upper * 1.0001

    def log_likelihood(scale, beta):
        return np.log(np.exp(-((lower / scale) ** beta)) - np.exp(-((upper / scale) ** beta))).sum()

    (fit,) = lotlife.fit(pd.DataFrame({"lower": lower, "upper": upper}), "weibull")
    top, _ = best(log_likelihood, [900, 1.8])
    assert fit.log_likelihood == pytest.approx(top, abs=1e-6)
    for beta in fit.shape_intervals["beta"]:
        profile, _ = best(lambda scale, beta=beta: log_likelihood(scale, beta), [900])
        assert top - profile == pytest.approx(1.92, abs=0.15)


def test_turnbull_is_the_maximum():
    steps = Sample.of(read_record(SPANS, ReadingOptions())).groups[0].steps
    points = np.append(np.unique(UPPER[np.isfinite(UPPER)]), 1e9)
    inside = ((points > LOWER[:, None]) | (points == UPPER[:, None])) & (points <= UPPER[:, None])
    mass = np.zeros(points.size)
    mass[np.searchsorted(points, steps.ends)] = steps.after - steps.before
    mass[-1] = 1 - steps.after[-1]
    # Gentleman and Geyer's condition: no point could take more mass with profit.
    assert (inside.T @ (1 / (inside @ mass))).max() == pytest.approx(LOWER.size, rel=1e-6)


def test_units_inspected_once_give_the_isotonic_shares():
    rows = "".join(
        f"{t},Left,{k}\n{t},Right,{10 - k}\n" for t, k in [(1, 1), (2, 5), (3, 3), (4, 8)]
    )
    (fit,) = fits = lotlife.fit(io.StringIO("Hours,Event,Count\n" + rows), "exponential")
    before, after = np.array([0, 0.1, 0.4]), np.array([0.1, 0.4, 0.8])
    gaps = np.append(fit.lifetime.cdf([0, 1, 3]) - before, fit.lifetime.cdf([1, 2, 4]) - after)
    assert fit.ks_distance == pytest.approx(abs(gaps).max(), abs=1e-7)
    assert fits.plot().axes[0].lines[-1].get_xdata().tolist() == [1, 2, 4]


def test_delayed_entry():
    entry, lives = RANDOM.uniform(0, 600, 300), 900 * RANDOM.weibull(2, 300)
    entry, lives = entry[lives > entry], lives[lives > entry]
    times, failed = np.minimum(lives, 1200), lives < 1200

    def log_likelihood(scale, beta):
        law = stats.weibull_min(beta, scale=scale)
        return np.where(failed, law.logpdf(times), law.logsf(times)).sum() - law.logsf(entry).sum()

    table = pd.DataFrame({"age at entry": entry, "hours": times, "failed": failed})
    assert lotlife.fit(table, "weibull")[0].log_likelihood == pytest.approx(
        best(log_likelihood, [900, 2])[0], abs=1e-7
    )
    with pytest.raises(lotlife.InputError, match="delayed entry"):
        lotlife.decide(table, n=5, c=0, test_time=100)


def stressed(shapes):
    lives = [
        scale * RANDOM.weibull(beta, 25)
        for scale, beta in zip((1000, 400, 100), shapes, strict=True)
    ]
    table = pd.DataFrame({"volts": np.repeat([100, 150, 200], 25), "hours": np.concatenate(lives)})
    return table.assign(
        failed=table.hours < 1100,
        hours=table.hours.clip(upper=1100),
        shift=RANDOM.choice(["a", "b"], 75),
    )


def weibull_profile(table, beta):
    """With the best scale, which has a closed form."""
    r, logs = table.failed.sum(), np.log(table.hours[table.failed]).sum()
    return r * (np.log(beta * r / (table.hours**beta).sum()) - 1) + (beta - 1) * logs


@pytest.mark.parametrize("shapes", [(3, 3, 3), (1, 3, 6)])
def test_groups_share_a_shape_and_are_tested_for_it(shapes):
    table = stressed(shapes)
    groups = [group for _, group in table.groupby("volts")]
    top, (beta,) = best(lambda beta: sum(weibull_profile(each, beta) for each in groups), [2])
    own = [best(lambda beta, each=each: weibull_profile(each, beta), [2]) for each in groups]
    (fit,) = lotlife.fit(table, "weibull", by="volts")
    assert (fit.log_likelihood, fit.shape["beta"]) == pytest.approx((top, beta), rel=1e-6)
    for found, each, (_, (own_beta,)) in zip(fit.groups, groups, own, strict=True):
        assert found["scale"] == pytest.approx(
            ((each.hours**beta).sum() / each.failed.sum()) ** (1 / beta), rel=1e-5
        )
        assert found["own_shape"]["beta"] == pytest.approx(own_beta, rel=1e-5)
    assert fit.same_shape_p_value == pytest.approx(
        stats.chi2.sf(2 * (sum(x for x, _ in own) - top), 2), rel=1e-4
    )
    assert bool(fit.warnings) == (shapes != (3, 3, 3))
    assert len(fit.plot().axes[0].get_legend().texts) == 3


def test_a_pooled_shape_is_not_recommended():
    fits = lotlife.fit(stressed((3, 3, 3)), "weibull")
    assert "Give --by volts for" in fits.warnings[0]
    assert "lotlife plan" not in str(fits)
    assert lotlife.fit(stressed((3, 3, 3)), "weibull", where="volts=150").warnings == []


def test_weibayes(run, tmp_path):
    (tmp_path / "a.csv").write_text("hours,status,count\n1000,S,10\n")
    assert (
        "the scale is at least 1827,"
        in run("fit", tmp_path / "a.csv", "-d weibull --shape beta=2").text
    )
    assert run("fit", tmp_path / "a.csv", "-d weibull").refuses("If the shape is known")
    times, failed = np.array([300, 700, 1000, 1000]), [1, 1, 0, 0]
    (few,) = lotlife.fit(times, "weibull", failed=failed, shape={"beta": 2}, confidence=0.9)
    assert few.scale_lower_bound == pytest.approx(
        np.sqrt(2 * (times**2).sum() / stats.chi2.ppf(0.9, 6))
    )
    (none,) = lotlife.fit([500] * 7, "lognormal", failed=[0] * 7, shape={"sigma": 0.8})
    assert stats.lognorm.sf(500, 0.8, scale=none.scale_lower_bound) ** 7 == pytest.approx(0.05)


@pytest.mark.parametrize(("family", "edge"), [("pareto", np.min), ("powerlaw", np.max)])
def test_a_peak_on_the_edge_of_the_support(family, edge):
    times = getattr(stats, family)(3, scale=100).rvs(30, random_state=2)
    logs = abs(np.log(times / edge(times))).sum()
    (fit,) = lotlife.fit(times, scipy=family)
    (shape,), (interval,) = fit.shape.values(), fit.shape_intervals.values()
    assert (shape, fit.scale) == pytest.approx((30 / logs, edge(times)), rel=1e-6)
    for end in interval:
        assert 30 * np.log(shape / end) - (shape - end) * logs == pytest.approx(1.92073, abs=1e-4)


def test_a_range_of_the_users_is_not_blamed_on_the_data():
    fits = lotlife.fit(900 * RANDOM.weibull(2, 12), "weibull", shape={"beta": (1.9, 2.1)})
    assert fits[0].shape_intervals["beta"] == [1.9, 2.1]
    assert "the range that you gave" in " ".join(fits.warnings)
    assert "do not bound" not in str(fits)
