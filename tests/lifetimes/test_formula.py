import random

import mpmath as mp
import numpy as np
import oracle
import pytest

import lotlife
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.custom import find_family
from lotlife.lifetimes.formula.parser import FUNCTIONS
from lotlife.lifetimes.validity import require_cdf

GRID = {
    "life": ["scale", "mean", "median", "B10"],
    "model": ["binomial", "poisson"],
    "confidence": [0.75, 0.99],
    "c": [0, 3, 25],
    "time_ratio": [1e-9, 1e-5, 0.01, 0.2, 0.5, 1, 2, 7],
    "life_ratio": [3],
    "p": [1e-10, 0.1, 0.999999],
    "tables": ["plans", "oc", "two_point", "factors"],
}


def assert_same_tables(ours, theirs):
    for name, table in theirs.items():
        for column, expected in table.to_pandas().drop(columns=["distribution", "shape"]).items():
            found = ours[name][column].to_pandas()
            if column in ("n", "c") or expected.dtype != float:
                assert found.equals(expected), (name, column)
            else:
                np.testing.assert_allclose(
                    found, expected, rtol=1e-9, atol=1e-250, err_msg=f"{name} {column}"
                )


@pytest.mark.parametrize("family", BUILT_IN.values(), ids=BUILT_IN)
def test_a_typed_built_in_gives_the_same_tables(family, study):
    shape = {name: [0.5, 1, 3.3] for name in family.shape_names}
    if family.has_threshold:  # a formula's mean is rounded, so no test may end just on it
        shape["threshold_ratio"] = [0.45, 3.3]
    built_in = lotlife.compile_study(
        study(distributions=[{"name": family.name, "shape": shape}], **GRID)
    )
    typed = [{"name": "typed", "cdf": family.cdf, "shape": shape}]
    assert_same_tables(lotlife.compile_study(study(distributions=typed, **GRID)), built_in)


@pytest.mark.parametrize(
    ("name", "scipy", "ours", "theirs"),
    [
        ("weibull", "weibull_min", "beta", "c"),
        ("lomax", "lomax", "alpha", "c"),
        ("loglogistic", "fisk", "beta", "c"),
    ],
)
def test_a_scipy_family_gives_the_same_tables(name, scipy, ours, theirs, study):
    grid = GRID | {"time_ratio": [0.05, 0.5, 1, 2], "p": [1e-4, 0.5]}
    built_in = lotlife.compile_study(
        study(distributions=[{"name": name, "shape": {ours: [0.8, 2]}}], **grid)
    )
    entry = {"name": "theirs", "scipy": scipy, "shape": {theirs: [0.8, 2]}}
    assert_same_tables(lotlife.compile_study(study(distributions=[entry], **grid)), built_in)


@pytest.mark.parametrize(
    "text",
    [
        "1 - (1 - (1 - exp(-x))**a)**b",
        "1 - (1 + a * x / (a + 1)) * exp(-a * x * 1) + 0 * b",
        "1 - (1 + x) * exp(-x) + 0 * a * b",
        "1 - exp(-a * (exp(b * x) - 1))",
        "0.25 * (1 - exp(-x)) + 0.75 * (1 - exp(-(x / 50)^(a * b)))",
        "betainc(a, b, 1 - exp(-x))",
        "sin(pi / 2 * (1 - exp(-x^a)))^b",
        "(2 / pi * atan(x^a))^b",
        "erf(x^b / a)",
        "(1 + b / 2) * (1 - exp(-x^a)) - b / 2 * (1 - exp(-x^a))^2",
    ],
)
def test_derived_values_against_mpmath(text):
    family, shape = find_family("typed", text, None, ["a", "b"]), [2.0, 1.5]
    cdf = oracle.cdf(text, a=2, b=1.5)
    require_cdf(family, np.array([shape]))
    assert oracle.error(family.means(np.array([shape]))[0], oracle.mean(cdf)) < 1e-12
    for odds in (1e-20, 1e-8, 0.01, 1, 300, 1e12):
        x = family.quantiles_by_row(np.array([[odds]]), np.array([shape])).item()
        assert (
            oracle.error(x, oracle.quantile(cdf, oracle.typed(odds) / (1 + oracle.typed(odds))))
            < 1e-11
        )
        p, q = family.tails(x, shape)
        assert max(oracle.error(p, cdf(x)), oracle.error(q, 1 - cdf(x))) < 2e-12
        assert (
            abs(family.log_density(x, shape) - mp.log(mp.diff(cdf, oracle.typed(x), h=x * 1e-15)))
            < 1e-10
        )


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("min(x, 1)", 0.5),
        ("1 - max(x, 1)^-3", 1.5),
        ("1 - e^-x", 1),
        ("-expm1(−x)", 1),
        ("1 - (1 + x)^-1.0001", 10_000),
        ("x / (1 + x)", np.inf),
        ("2 / pi * arctan(x)", np.inf),
        ("1 - e / ((x + e) * ln(x + e))", np.inf),
    ],
)
def test_means_with_kinks_and_heavy_tails(text, mean):
    family = find_family("typed", text, None, [])
    require_cdf(family, np.empty((1, 0)))
    assert family.means(np.empty((1, 0)))[0] == pytest.approx(mean, rel=1e-11)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os').system('true')", "expected a number"),
        ("x.real", "expected an operator"),
        ("open(x)", "unknown function"),
        ("1 - exq(-x)", "did you mean 'exp'"),
        ("1 - exp(-2x)", "expected '\\)'"),
        ("1 - exp(-t)", "unknown name 't'"),
        ("gammainc(x, 2)", "last argument"),
        ("(" * 50 + "x" + ")" * 50, "nests"),
        ("x+" * 600 + "x", "limit"),
        ("0.5", "does not use x"),
        ("exp(-x)", "not rising: it falls from .* at x = "),
        ("1 - exp(-x) * (1 + sin(5 * x)^2 * x / (1 + x) / 2)", "not rising"),
        ("0.9 * (1 - exp(-x))", "does not reach 1: it is 0.9 at x = "),
        ("1 - 0.9 * exp(-x)", "does not start from 0"),
        ("x", "outside 0 to 1"),
        ("sqrt(1 - x)", "not finite at x = "),
        ("9^9^9^9^x", "not"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(lotlife.InputError, match=message):
        require_cdf(find_family("typed", text, None, []), np.empty((1, 0)))


def test_a_refusal_names_the_shape(study):
    entry = {
        "name": "t",
        "cdf": "(1 + k) * (1 - exp(-x)) - k * (1 - exp(-x))^2",
        "shape": {"k": [-0.5, 0.5, 2]},
    }
    with pytest.raises(lotlife.InputError, match=r"line \d+: .*with k=2: .* at x = "):
        lotlife.compile_study(study(distributions=[entry]))
    with pytest.raises(lotlife.InputError, match="does not start from 0"):
        lotlife.compile_study(study(distributions=[{"name": "normal", "scipy": "norm"}]))


def test_fuzzing_gives_only_results_or_refusals():
    chance = random.Random(0)

    def expression(depth):
        if depth == 0 or chance.random() < 0.2:
            return chance.choice(["x", "x", "x", "1", "2", "0.5", "0", "1e3", "pi"])
        if chance.random() < 0.6:
            return f"({expression(depth - 1)} {chance.choice('+-*/^')} {expression(depth - 1)})"
        name = chance.choice(list(FUNCTIONS))
        return f"{name}({', '.join(expression(depth - 1) for _ in range(FUNCTIONS[name][0]))})"

    def mangled(text):
        at = chance.randrange(len(text))
        return (
            text[:at] + chance.choice(["", *"()[],.'\"\\\0λ²e_= ", "**", "1e999"]) + text[at + 1 :]
        )

    accepted = 0
    for _ in range(500):
        text = chance.choice(["{}", "1 - exp(-{})", "tanh({})"]).format(expression(3))
        try:
            family = find_family("fuzz", mangled(text) if chance.random() < 0.4 else text, None, [])
            require_cdf(family, np.empty((1, 0)))
        except lotlife.InputError:
            continue
        accepted += 1
        p, q = family.tails(np.array([0.01, 1.3, 50]), [])
        np.testing.assert_allclose(p + q, 1)
        assert not family.means(np.empty((1, 0)))[0] <= 0
    assert 20 < accepted < 200


def first_plan(study, entry, **axes):
    path = study(
        distributions=[{"name": "typed", **entry}],
        **{"confidence": 0.9, "c": 0, "time_ratio": 0.5} | axes,
    )
    return lotlife.compile_study(path)["plans"].to_pylist()[0]


@pytest.mark.parametrize("sigma", [0.1, 0.15, 0.2])
def test_a_median_between_the_humps_of_a_mixture(sigma, study):
    text = f"(normcdf(log(x) / {sigma}) + normcdf(log(x / 10) / {sigma})) / 2"
    plan = first_plan(study, {"cdf": text}, life="median", time_ratio=0.25)
    assert oracle.error(plan["p"], oracle.cdf(text)(mp.sqrt(10) / 4)) < 1e-12  # by symmetry


def test_a_kink_or_a_narrow_step_cannot_hide_from_the_mean():
    at = np.linspace(1.01, 9, 300)[:, None]
    for text, expected in (
        ("1 - exp(-x - 1.5 * max(x - a, 0))", 1 - 0.6 * np.exp(-at)),
        ("0.1 * (1 - exp(-x)) + 0.9 * (1 - max(x / a, 1)^-1.5)", 0.1 + 2.7 * at),
        ("0.1 * (1 - exp(-x)) + 0.9 * normcdf(log(x / a) / 0.002)", 0.1 + 0.9 * at * np.exp(2e-6)),
    ):
        shapes = slice(None, None, 1 if text.startswith("1") else 10)
        means = find_family("typed", text, None, ["a"]).means(at[shapes])
        np.testing.assert_allclose(means, expected[shapes, 0], rtol=1e-12)


def test_a_tie_on_a_bounded_support(study):
    plan = first_plan(study, {"cdf": "betainc(1.5, 1.5, min(x, 1))"}, time_ratio=1, confidence=0.75)
    assert plan["n"] == 2


@pytest.mark.parametrize(
    ("as_printed", "simplified"),
    [
        ("gammainc(2, -log(1 - (1 - exp(-x))))", "gammainc(2, x)"),
        ("1 - exp(-((1 - exp(-x^2)) / (1 - (1 - exp(-x^2))))^2)", "1 - exp(-expm1(x^2)^2)"),
        ("1 - exp(-2 * (exp((1 - exp(-x)) / exp(-x)) - 1))", "1 - exp(-2 * expm1(expm1(x)))"),
        ("1 / (1 + (-log(1 - (1 - exp(-x))))^-2)", "x^2 / (1 + x^2)"),
    ],
)
def test_families_built_on_another_cdf(as_printed, simplified, study):
    cdf = oracle.cdf(simplified)
    plan = first_plan(study, {"cdf": as_printed})
    assert oracle.error(plan["p"], cdf(oracle.mean(cdf) / 2)) < 1e-11


def test_scipys_means_are_not_taken_on_trust(study):
    # SciPy gives the first the mean 2.36, and integrates the second loosely.
    assert first_plan(study, {"scipy": "invweibull", "shape": {"c": 0.4}})["status"] == "no_mean"
    plan = first_plan(study, {"scipy": "powerlognorm", "shape": {"c": 1, "s": 6}}, time_ratio=0.001)
    assert oracle.error(plan["p"], mp.ncdf((mp.log(0.001) + 18) / 6)) < 1e-11


def test_a_hazard_that_doubles_cannot_resolve_gets_a_status(study):
    entry = {"name": "typed", "cdf": "1 - exp(-max(x - 1, 0)^0.5)"}
    rows = lotlife.compile_study(study(distributions=[entry], tables="factors", p=[1e-9, 0.5]))[
        "factors"
    ]
    assert rows["status"].to_pylist() == ["out_of_range", "ok"]
