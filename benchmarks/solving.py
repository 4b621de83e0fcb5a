"""Solving in memory, against the best that a SciPy user can write. Answers must agree."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
import numpy as np
import yaml
from scipy import special, stats

import lotlife
from lotlife.kernels.threads import ordered_map
from lotlife.lifetimes.life import exact_life
from lotlife.plans.single_search import critical_memo
from lotlife.studies.loading import load_study
from lotlife.studies.shards import blocks
from lotlife.tables import arrow
from lotlife.tables.register import TABLES

Rows = Iterator[tuple[str, str, str]]

SHAPES = np.linspace(0.5, 5, 100).round(6)
RATIOS = np.linspace(0.2, 3, 100).round(6)
CONFIDENCES = np.array([0.75, 0.9, 0.95, 0.99])
C = np.arange(26)
RESULTS = "p", "n", "consumer_risk", "min_life_ratio"

# The mean, the CDF and the quantile, as SciPy has them.
_SCIPY: dict[str, tuple[Any, Any, Any]] = {
    "generalized_exponential": (
        lambda a: special.digamma(a + 1) + np.euler_gamma,
        lambda a, x: (-np.expm1(-x)) ** a,
        lambda a, p: -np.log1p(-(p ** (1 / a))),
    ),
    "gamma": (lambda a: a, special.gammainc, special.gammaincinv),
}


def timed(work: Callable[[], Any], threads: int = 1, repeats: int = 3) -> tuple[float, Any]:
    """The best time, with kernels compiled but nothing else remembered from an earlier run."""
    numba.set_num_threads(threads)
    # Both sides get some seconds, so that a passing slow spell of the machine decides nothing.
    best, runs, until = np.inf, 0, time.perf_counter() + 4
    while runs < repeats or time.perf_counter() < until:
        runs += 1
        result = None
        for remembered in (critical_memo, exact_life, arrow._axis_column):
            remembered.cache_clear()
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def speedup(measure: str, ours: float, theirs: float) -> tuple[str, str, str]:
    return measure, f"{theirs / ours:,.1f}×", f"{ours:.3g} s against {theirs:.3g} s"


def _study(path: Path, distribution: dict[str, Any], **axes: Any) -> Path:
    grid = {"confidence": CONFIDENCES.tolist(), "c": C.tolist(), "time_ratio": RATIOS.tolist()}
    path.write_text(yaml.safe_dump({"distributions": [distribution], **grid, **axes}))
    return path


def _scipy_grid(name: str) -> dict[str, Any]:
    mean, cdf, quantile = _SCIPY[name]
    shape, confidence, c, ratio = np.ix_(SHAPES, CONFIDENCES, C, RATIOS)
    x = ratio * mean(shape)
    p = cdf(shape, x)
    n = stats.nbinom.ppf(confidence, c + 1, p) + c + 1
    risk = stats.binom.cdf(c, n, p)
    critical = special.betaincinv(c + 1, n - c, 0.05)
    return dict(zip(RESULTS, (p, n, risk, x / quantile(shape, critical)), strict=True))


def _require_agreement(ours: Any, theirs: dict[str, Any]) -> None:
    for name in RESULTS:
        expected = np.broadcast_to(theirs[name], theirs["n"].shape).ravel()
        np.testing.assert_allclose(ours[name], expected, rtol=0 if name == "n" else 1e-10)


def grids(folder: Path) -> Rows:
    for name in _SCIPY:
        path = _study(folder / f"{name}.yaml", {"name": name, "shape": {"alpha": SHAPES.tolist()}})
        study = load_study(path)
        theirs, expected = timed(lambda name=name: _scipy_grid(name))
        ours, tables = timed(lambda path=path: lotlife.compile_study(path), threads=2)
        _require_agreement(tables["plans"], expected)
        if name == "gamma":
            yield speedup("gamma grid through `compile_study`, two threads", ours, theirs)
            continue

        def solve(study: Any = study) -> list[Any]:
            return list(ordered_map(TABLES["plans"].solve, blocks(study, "plans")))

        for threads, words in ((1, "one thread"), (2, "two threads")):
            yield speedup(f"grid, solve only, {words}", timed(solve, threads)[0], theirs)
        yield speedup("grid through `compile_study`, two threads", ours, theirs)


def unrelated(_: Path) -> Rows:
    random, size = np.random.default_rng(1), 10**6
    c, confidence = random.integers(0, 26, size), random.uniform(0.75, 0.99, size)
    for words, p in (
        ("p log-uniform in 1e-4 to 0.5", np.exp(random.uniform(np.log(1e-4), np.log(0.5), size))),
        ("p uniform in 0.001 to 0.999", random.uniform(0.001, 0.999, size)),
    ):
        ours, n = timed(lambda p=p: lotlife.sample_size(p, c, confidence))
        theirs, extra = timed(lambda p=p: stats.nbinom.ppf(confidence, c + 1, p))
        np.testing.assert_array_equal(n, extra + c + 1)
        yield speedup(f"a million `sample_size`, one thread, {words}", ours, theirs)


def two_point(_: Path) -> Rows:
    from surpyval.test_planning import demonstration_plan

    random, size, few = np.random.default_rng(2), 200_000, 100
    bad = np.exp(random.uniform(np.log(0.005), np.log(0.3), size)).round(6)
    good = (bad / random.uniform(1.5, 6, size)).round(6)
    ours, (n, c) = timed(lambda: lotlife.two_point_plan(good, bad, 0.05, 0.9))
    theirs, plans = timed(
        lambda: [
            demonstration_plan(1 - p1, 1 - p0, alpha_ci=0.1, producer_risk=0.05)
            for p0, p1 in zip(good[:few], bad[:few], strict=True)
        ],
        repeats=2,
    )
    np.testing.assert_array_equal([(plan.n, plan.failures) for plan in plans], np.c_[n, c][:few])
    measure = "two-point plans against surpyval, per plan, one thread"
    yield speedup(measure, ours / size, theirs / few)


def formula(folder: Path) -> Rows:
    shape = {"shape": {"alpha": SHAPES.tolist()}}
    built_in = _study(folder / "a.yaml", {"name": "generalized_exponential", **shape})
    typed = _study(folder / "b.yaml", {"name": "typed", "cdf": "(1 - exp(-x))^alpha", **shape})
    theirs, expected = timed(lambda: lotlife.compile_study(built_in)["plans"], threads=2)
    ours, table = timed(lambda: lotlife.compile_study(typed)["plans"], threads=2)
    _require_agreement(table, {name: expected[name].to_numpy() for name in RESULTS})
    measure = "time for the grid as a formula, over the built-in's"
    yield measure, f"{ours / theirs:.1f}×", f"{ours:.3g} s against {theirs:.3g} s"


def _each(measure: str, path: Path, unit: str) -> tuple[str, str, str]:
    """Time for each row, also as a multiple of SciPy's for one single plan in a vector of many."""
    seconds, tables = timed(lambda: lotlife.compile_study(path), threads=2, repeats=2)
    (table,) = tables.values()
    p = np.linspace(0.01, 0.5, 10**5)
    single = timed(lambda: stats.nbinom.ppf(0.9, 3, p))[0] / p.size
    each = seconds / table.num_rows
    answered = table["status"].to_pylist().count("ok")
    detail = f"{each * 1e3:.3g} ms a {unit}; {answered:,} of {table.num_rows:,} have a plan"
    return f"{measure}, two threads, over one `nbinom.ppf`", f"{each / single:,.0f}×", detail


def searched_plans(folder: Path) -> Rows:
    for scheme in ("double", "dependent_state"):
        path = _study(
            folder / f"{scheme}.yaml",
            {"name": "weibull", "shape": {"beta": {"from": 1, "to": 3.4, "step": 0.1}}},
            time_ratio={"from": 0.1, "to": 1, "step": 0.1},
            life_ratio={"from": 1.5, "to": 6, "step": 0.5},
            tables=[f"{scheme}_two_point"],
        )
        yield _each(f"a two-risk {scheme.replace('_', '-')} plan", path, "plan")


def scipy_shapes(folder: Path) -> Rows:
    axis = {"from": 0.6, "to": 3, "step": 0.1}
    family = {"name": "ew", "scipy": "exponweib", "shape": {"a": axis, "c": dict(axis)}}
    path = _study(folder / "ew.yaml", family, confidence=0.9, c=2, time_ratio=0.5)
    yield _each("a shape of `scipy: exponweib`, with its mean", path, "shape")
