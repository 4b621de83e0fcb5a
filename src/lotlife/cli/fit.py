"""`lotlife fit`."""

from pathlib import Path
from typing import Annotated, Any

from lotlife.cli import options as o
from lotlife.cli.output import as_json, counted, figures, percent, say, table

_PLOTTED_FITS, _PLOTTED_POINTS = 3, 1000


def fit(
    file: o.DataFile,
    distribution: Annotated[
        str | None,
        o.word("A built-in one; without it, all are ranked.", o.LIFETIME, "--distribution", "-d"),
    ] = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    shape: Annotated[
        list[str] | None,
        o.word("Fix a shape, b=2, or confine it, b=-1..1.", o.LIFETIME, metavar="NAME=VALUE"),
    ] = None,
    confidence: Annotated[float, o.number("Of the shapes' intervals.", o.LIFETIME)] = 0.95,
    time_column: o.TimeColumn = None,
    status_column: o.StatusColumn = None,
    count_column: o.CountColumn = None,
    failed_value: o.FailedValue = None,
    decimal: o.DecimalMark = None,
    delimiter: o.Delimiter = None,
    sheet: o.SheetName = None,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Fit distributions to old failure data, and find the range of their shapes.

    lotlife fit failures.csv -d weibull
    """
    reading: Any = o.passed_on(
        locals(), "file", "distribution", "cdf", "scipy", "confidence", "plot"
    )
    o.require_writable(plot, "--plot")
    from lotlife.fitting.fitting import Sample, chosen_families, fit_sample
    from lotlife.records.records import life_data

    families, fixed = chosen_families(distribution, cdf, scipy), reading.pop("shape")
    sample = Sample.of(life_data(file, None, reading))
    fits = fit_sample(sample, families, fixed, confidence)
    if plot:
        _draw(plot, sample, {family.name: family for family in families}, fits)
    if json:
        print(as_json(fits))
    else:
        import shlex

        _report(fits, f"--cdf {shlex.quote(cdf)}" if cdf else f"--scipy {scipy}" if scipy else "")


def _interval(found: dict[str, Any], name: str) -> str:
    if name not in found["shape_intervals"]:
        return f"{name}={figures(found['shape'][name], digits=12)}"
    low, high = found["shape_intervals"][name]
    ends = ("?" if end is None else figures(end, way, 3) for end, way in ((low, -1), (high, 1)))
    return f"{name}={'..'.join(ends)}"


def _report(fits: list[dict[str, Any]], definition: str) -> None:
    best = fits[0]
    say(
        f"{counted(best['units'], 'unit')}, {counted(best['failures'], 'failure')}.", *best["notes"]
    )
    table(
        [
            "distribution",
            "shape",
            "scale",
            "log-lik.",
            "AICc",
            "KS",
            f"{percent(best['confidence'])} intervals",
        ],
        (
            [
                each["distribution"] + "*" * each["at_boundary"],
                " ".join(
                    f"{name}={figures(value, digits=4)}" for name, value in each["shape"].items()
                ),
                figures(each["scale"]),
                f"{each['log_likelihood']:.3f}",
                "-" if each["aicc"] is None else f"{each['aicc']:.2f}",
                f"{each['ks_distance']:.4f}",
                " ".join(_interval(each, name) for name in each["shape_intervals"]),
            ]
            for each in fits
        ),
        left=(0, 1, 6),
    )
    open_ended = [None in ends for each in fits for ends in each["shape_intervals"].values()]
    close = sum(each["aicc"] is not None and each["aicc"] < best["aicc"] + 2 for each in fits)
    say(
        "Intervals are by profile likelihood. KS is the largest gap from the Kaplan-Meier curve; "
        "it has no p-value, since the same data chose the fit.",
        "A ? is an end that the data do not bound." * any(open_ended),
        "A * marks an optimum that runs to a boundary." * any(each["at_boundary"] for each in fits),
        f"The first {close} are within 2 of the best AICc, so the data cannot tell them apart."
        * (close > 1),
    )
    for warning in best["warnings"]:
        say(warning, indent="Warning: ")
    ranges = [f"--shape {_interval(best, name)}" for name in best["shape"]]
    if "?" not in "".join(ranges):
        print("For lotlife plan:", definition or f"--distribution {best['distribution']}", *ranges)


def _draw(path: Path, sample: Any, families: dict[str, Any], fits: list[dict[str, Any]]) -> None:
    import numpy as np

    from lotlife.render.plots import plot_fits

    times = sample.failures.values
    x = np.geomspace(times[0] / 1.3, times[-1] * 1.3, 200)
    curves = {}
    for each in fits[:_PLOTTED_FITS]:
        family = families[each["distribution"]]
        curves[family.label] = x, family.tails(x / each["scale"], [*each["shape"].values()])[0]
    shown = (
        np.unique(np.geomspace(1, times.size, _PLOTTED_POINTS).round().astype(int) - 1)
        if times.size > _PLOTTED_POINTS
        else slice(None)
    )
    plot_fits(path, times[shown], ((sample.before + sample.after) / 2)[shown], curves)
