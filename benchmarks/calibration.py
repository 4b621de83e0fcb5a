"""Plans from old data, tried on simulated records: the risk that is really run, and its price."""

import time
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
from lotlife.design.specification import Specification
from lotlife.fitting.plausible import plausible_models
from lotlife.fitting.sample import Sample
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.life import Life
from lotlife.records.options import ReadingOptions
from lotlife.records.reading import read_record

LAWS: dict[str, Any] = {
    "Weibull 0.8": stats.weibull_min(0.8),
    "Weibull 2": stats.weibull_min(2),
    "Weibull 4": stats.weibull_min(4),
    "lognormal 0.6": stats.lognorm(0.6),
    "gamma 3": stats.gamma(3),
    "log-logistic 3": stats.fisk(3),
}
UNITS, CENSORED = (15, 30, 200), (0, 0.7)
LIVES, RATIOS, C = ("mean", "B10"), (0.4, 0.8, 2), np.array([0, 2])
RECORDS, CONFIDENCE = 50, 0.9

# Two-shape families are let in only where they fit far better, which these laws do not give.
_FAMILIES = [family for family in BUILT_IN.values() if len(family.parameters) < 2]


def _least_p(law: Any, units: int, censored: float, seed: int) -> list[float]:
    """What a plan from one simulated record takes p to be, for each life and ratio."""
    lives, end = law.rvs(units, random_state=seed), law.isf(censored)
    record = read_record(np.minimum(lives, end), ReadingOptions(failed=lives < end))
    model = plausible_models(Sample.of(record), _FAMILIES, {}, CONFIDENCE, {}).model
    return [
        Specification(model, LifeRequirement(1.0, Life.parse(life)))
        .case(LifeTest(ratio))
        .failure.p[0]
        for life, ratio in product(LIVES, RATIOS)
    ]


def _scenario(name: str, units: int, censored: float) -> tuple[np.ndarray, np.ndarray]:
    """Real risks, and n over that under the known law, as [record, life and ratio, c]. A record
    that gives no plan accepts nothing; its risk is NaN, and is left out of the means.
    """
    law = LAWS[name]
    true = law.cdf(np.outer([law.mean(), law.ppf(0.1)], RATIOS)).reshape(-1, 1)
    assumed = np.array([_least_p(law, units, censored, seed) for seed in range(RECORDS)])[..., None]
    has_plan = assumed > 1e-11
    n = lotlife.sample_size(np.where(has_plan, assumed, 0.5), C, CONFIDENCE)
    risks = np.where(has_plan, stats.binom.cdf(C, n, true), np.nan)
    return risks, np.where(has_plan, n / lotlife.sample_size(true, C, CONFIDENCE), np.inf)


def _seconds(work: Any) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def calibration(_: Path) -> Rows:
    scenarios = list(product(LAWS, UNITS, CENSORED))
    with ProcessPoolExecutor() as pool:
        risks, prices = map(
            np.array, zip(*pool.map(_scenario, *zip(*scenarios, strict=True)), strict=True)
        )
    means, above = np.nanmean(risks, axis=1), (risks > 1 - CONFIDENCE).mean(axis=1)
    scenario, test, c = np.unravel_index(means.argmax(), means.shape)
    (name, units, censored), (life, ratio) = scenarios[scenario], list(product(LIVES, RATIOS))[test]
    yield (
        f"plans from data at P* = {CONFIDENCE}: the highest mean real risk of {means.size} "
        "scenarios",
        f"{means.max():.1%}",
        f"{name}, {units} units, {censored:.0%} censored, {ratio} × {life}, c = {C[c]}",
    )
    yield "the mean over all scenarios", f"{means.mean():.1%}", f"{RECORDS} records each"
    yield (
        "records whose real risk is above 1 − P*",
        f"{above.mean():.1%}",
        f"{above.max():.0%} in the worst scenario",
    )
    for censored in CENSORED:
        chosen = [k for k, each in enumerate(scenarios) if each[1:] == (30, censored)]
        medians = np.median(prices[chosen, :, RATIOS.index(0.8)], axis=1)
        yield (
            f"median n over the known law's: 30 units, {censored:.0%} censored, 0.8 × mean",
            f"{medians.max():.2f}×",
            f"the worst law and c; the best is {medians.min():.2f}×",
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
