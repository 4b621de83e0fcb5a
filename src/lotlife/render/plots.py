"""The plots that `lotlife oc` and `lotlife fit` draw on request."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from lotlife.decimals import Floats
from lotlife.render.figures import STYLES, drawing, log_scale, mark_risks, saved
from lotlife.store.files import replacing


def _write(axes: Axes, path: Path) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(saved(axes, path.suffix[1:].lower()))


def plot_oc(
    path: Path,
    title: str,
    label: str,
    curve: tuple[Floats, Floats],
    consumer: tuple[list[float], list[float]],
    producer: tuple[list[float], list[float]],
) -> None:
    with drawing() as axes:
        axes.plot(*curve, color="black")
        mark_risks(axes, consumer, producer)
        axes.set_title(title, fontsize="medium", wrap=True)
        axes.set_xlabel(label)
        if curve[0].max() > 30 * curve[0].min():
            log_scale(axes, "x")
        axes.legend(loc="lower right")
        _write(axes, path)


def plot_fits(
    path: Path, times: Floats, failed: Floats, curves: dict[str, tuple[Floats, Floats]]
) -> None:
    """A probability plot on Weibull paper: the share `failed` by each time, and fitted CDFs."""

    def paper(share: Floats) -> Floats:
        return np.log(-np.log1p(-np.clip(share, 1e-12, 1 - 1e-12)))

    with drawing() as axes:
        for (label, (x, share)), style in zip(curves.items(), STYLES[1:], strict=False):
            axes.plot(
                x, paper(share), label=label, color=style["color"], linestyle=style["linestyle"]
            )
        axes.plot(times, paper(failed), "o", color="black", label="failures")
        ticks = np.array([1e-4, 0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 80, 95, 99.9])
        axes.set_yticks(paper(ticks / 100), [f"{tick:g}" for tick in ticks])
        axes.set_ylim(paper(failed).min() - 0.6, paper(failed).max() + 0.5)
        axes.set(xlabel="Time", ylabel="Percent failed (Weibull scale)")
        log_scale(axes, "x")
        axes.legend(loc="lower right", handlelength=3)
        _write(axes, path)
