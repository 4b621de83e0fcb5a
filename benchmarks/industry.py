"""Total-time tables, sequential plans, and reading long records."""

from pathlib import Path

import numpy as np
from scipy import stats

import lotlife
from benchmarks.solving import Rows, speedup, timed


def total_time(_: Path) -> Rows:
    confidence, c = np.linspace(0.5, 0.995, 100).round(6), np.arange(100)
    mtbf = np.arange(1, 101) * 100.0
    study = {"tables": "total_time", "confidence": confidence, "c": c, "mtbf": mtbf}
    ours, tables = timed(lambda: lotlife.compile_study(study), threads=2)
    table = tables["total_time"]
    cells = [table[name].to_numpy() for name in ("mtbf", "confidence", "c")]
    theirs, expected = timed(lambda: cells[0] * stats.chi2.ppf(cells[1], 2 * cells[2] + 2) / 2)
    np.testing.assert_allclose(table["total_time"], expected, rtol=1e-11)
    yield speedup("a million total times, against `chi2.ppf` for each", ours, theirs)


def sequential(_: Path) -> Rows:
    from surpyval.test_planning import sequential_demonstration_test

    for bad, good in ((0.9, 0.97), (0.97, 0.99), (0.98, 0.9925)):
        ours, answer = timed(
            lambda bad=bad, good=good: lotlife.plan(
                reliability=bad, good_reliability=good, confidence=0.9, scheme="sequential"
            )
        )
        theirs = timed(
            lambda bad=bad, good=good: sequential_demonstration_test(
                bad, good, alpha_ci=0.1, producer_risk=0.05
            )
        )[0]
        yield (
            f"a sequential plan of up to {answer.plan.most_units} units, over surpyval's lines",
            f"{ours / theirs:.1f}×",
            f"{ours:.3g} s against {theirs:.3g} s",
        )


def long_records(folder: Path) -> Rows:
    seconds = []
    for rows in (10**5, 10**6):
        hours = 1000 * np.random.default_rng(3).weibull(2, rows)
        lines = (f"{min(t, 1200):.4f},{'F' if t < 1200 else 'S'}\n" for t in hours)
        path = folder / f"{rows}.csv"
        path.write_text("hours,status\n" + "".join(lines))
        seconds.append(timed(lambda path=path: lotlife.fit(path, "weibull"), repeats=2)[0])
    short, long = seconds
    measure = "`fit` of a million rows, over 100,000"
    yield measure, f"{long / short:.1f}×", f"{long:.3g} s against {short:.3g} s"
