"""Plans from old data, tried on simulated records: the risk that is really run, and its price."""

import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

import lotlife
from benchmarks.solving import Rows
from lotlife.design.life_test import LifeTest
from lotlife.design.requirement import LifeRequirement
from lotlife.design.specification import Specification, Terms
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.fitting.fitting import too_few_failures
from lotlife.fitting.plausible import Plausible, plausible_models
from lotlife.fitting.sample import Sample
from lotlife.fitting.support import support_of
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.life import Life
from lotlife.records.options import ReadingOptions
from lotlife.records.reading import read_record


class Tabulated:
    """A law that SciPy lacks, from its survival function."""

    def __init__(self, survival: Callable[[np.ndarray], np.ndarray]) -> None:
        self.times = np.geomspace(1e-9, 20, 40_000)
        self.failed = 1 - survival(self.times)

    def cdf(self, time: Any) -> Any:
        return np.interp(time, self.times, self.failed)

    def ppf(self, share: Any) -> Any:
        return np.interp(share, self.failed, self.times)

    def mean(self) -> float:
        return float(np.trapezoid(1 - self.failed, self.times))


LAWS: dict[str, Any] = {
    "Weibull 0.8": stats.weibull_min(0.8),
    "Weibull 2": stats.weibull_min(2),
    "Weibull 4": stats.weibull_min(4),
    "lognormal": stats.lognorm(0.6),
    "gamma": stats.gamma(3),
    "log-logistic": stats.fisk(3),
    "threshold": stats.weibull_min(1.5, loc=0.5),
    "mixture": Tabulated(lambda t: 0.12 * np.exp(-((t / 0.15) ** 1.5)) + 0.88 * np.exp(-(t**3))),
    "bathtub": Tabulated(lambda t: np.exp(-((t / 15) ** 0.6) - t**4)),
}
UNITS, CENSORED = (15, 30, 200), (0, 0.7)
LIVES, RATIOS, C = ("mean", "B10"), (0.2, 0.4, 0.8, 2), np.array([0, 2])
TESTS = list(product(LIVES, RATIOS))
RECORDS, CONFIDENCE = 50, 0.9
NO_WARNING, DISAGREES, OTHER_WARNING = range(3)


def _planned(sample: Sample, whole: Plausible, life: str, ratio: float) -> tuple[float, int]:
    """What the plan takes p to be, and which warning it carries."""
    requirement, test = LifeRequirement(1.0, Life.parse(life)), LifeTest(ratio)
    models = whole.suited_to(requirement, test)
    terms = Terms(Specification(models.model, requirement), CONFIDENCE)
    designed = UnitDemonstration(lotlife.SinglePlan(1, 0), test, terms)
    support, best = support_of(designed, sample, models), models.best_fit
    doubt = support.doubt if support else None
    if doubt == "disagrees" or models.set_aside:
        return designed.bad_lot.p, DISAGREES
    is_warned = doubt or not best or too_few_failures(sample, best.likelihood)
    return designed.bad_lot.p, OTHER_WARNING if is_warned else NO_WARNING


def _record(name: str, units: int, censored: float, seed: int) -> list[tuple[float, int]]:
    law = LAWS[name]
    lives = law.ppf(np.random.default_rng([seed, units]).random(units))
    end = law.ppf(1 - censored) if censored else np.inf
    sample = Sample.of(read_record(np.minimum(lives, end), ReadingOptions(failed=lives < end)))
    whole = plausible_models(sample, list(BUILT_IN.values()), {}, CONFIDENCE, {})
    return [_planned(sample, whole, *test) for test in TESTS]


def _scenario(name: str, units: int, censored: float) -> np.ndarray:
    """Real risks, n over that under the known law, and warnings, each as [record, test, c]. A
    record that gives no plan accepts nothing; its risk is NaN, and is left out of the means.
    """
    law = LAWS[name]
    true = law.cdf(np.outer([law.mean(), law.ppf(0.1)], RATIOS)).reshape(-1, 1)
    found = np.array([_record(name, units, censored, seed) for seed in range(RECORDS)])
    assumed, warnings = found[..., :1], found[..., 1:]
    has_plan = assumed > 1e-11
    n = lotlife.sample_size(np.where(has_plan, assumed, 0.5), C, CONFIDENCE)
    risks = np.where(has_plan, stats.binom.cdf(C, n, true), np.nan)
    known = lotlife.sample_size(true.clip(1e-11), C, CONFIDENCE)
    return np.array([risks, np.where(has_plan, n / known, np.inf), warnings + 0 * C])


def _seconds(work: Any) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _by_law(name: str, risks: np.ndarray, warnings: np.ndarray) -> Rows:
    unwarned = np.where(warnings == NO_WARNING, risks, np.nan)
    by_test = [
        (np.nanmean(each), test)
        for each, test in zip(np.moveaxis(unwarned, 2, 0), TESTS, strict=True)
        if np.isfinite(each).any()
    ]
    highest, (life, ratio) = max(by_test)
    yield (
        f"{name}: mean real risk of plans with no warning, at P* = {CONFIDENCE}",
        f"{np.nanmean(unwarned):.1%}",
        f"highest {highest:.1%}, at {ratio} × {life}; of all plans {np.nanmean(risks):.1%}; "
        f"{(warnings == DISAGREES).mean():.0%} warn that the models disagree with the data, and "
        f"{(warnings == OTHER_WARNING).mean():.0%} of extrapolation or too few failures",
    )


def calibration(_: Path) -> Rows:
    scenarios = list(product(LAWS, UNITS, CENSORED))
    with ProcessPoolExecutor() as pool:
        found = np.array([*pool.map(_scenario, *zip(*scenarios, strict=True))])
    risks, prices, warnings = np.moveaxis(found, 1, 0)
    for name in LAWS:
        chosen = [k for k, each in enumerate(scenarios) if each[0] == name]
        yield from _by_law(name, risks[chosen], warnings[chosen])
    ordinary = list(LAWS)[:6]
    for ratio, censored in product(RATIOS, CENSORED):
        chosen = [scenarios.index((name, 30, censored)) for name in ordinary]
        medians = np.median(prices[chosen, :, TESTS.index(("mean", ratio)), 0], axis=1)
        yield (
            f"median n over the known law's: 30 units, {censored:.0%} censored, {ratio} × mean",
            f"{medians[ordinary.index('Weibull 2')]:.2f}×",
            f"for Weibull 2; from {medians.min():.2f}× to {medians.max():.2f}× over the first six",
        )


def planning_time(_: Path) -> Rows:
    asked: dict[str, Any] = {"specified": 1000, "test_time": 800, "confidence": 0.9, "c": 2}
    fitting, planning = [], []
    for seed in range(7):  # fresh records, so that nothing is remembered
        lives = 1000 * np.random.default_rng(seed).weibull(2, 100)
        fitting.append(_seconds(lambda lives=lives: lotlife.fit(lives)))
        planning.append(_seconds(lambda lives=lives: lotlife.plan(from_=lives, **asked)))
    ours, theirs = np.median(planning), np.median(fitting)
    yield (
        "a plan from 100 units, over `fit` alone",
        f"{ours / theirs:.2f}×",
        f"{ours:.2f} s against {theirs:.2f} s",
    )
