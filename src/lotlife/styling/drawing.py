"""Figures in the house style. Curves differ in marker and dash too, so grey will do."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from lotlife.styling.glyphs import named, warn_of_boxes

# Okabe and Ito's colours, which stay apart for colour-blind readers.
STYLES: list[dict[str, Any]] = [
    {"color": "#000000", "marker": "o", "linestyle": "-"},
    {"color": "#0072B2", "marker": "s", "linestyle": "--"},
    {"color": "#D55E00", "marker": "^", "linestyle": "-."},
    {"color": "#009E73", "marker": "D", "linestyle": ":"},
    {"color": "#CC79A7", "marker": "v", "linestyle": (0, (8, 2))},
    {"color": "#E69F00", "marker": "P", "linestyle": (0, (4, 1, 1, 1, 1, 1))},
]
_LOOK = {
    "svg.hashsalt": "lotlife",
    "text.parse_math": False,
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
}
_RING: dict[str, Any] = {
    "linestyle": "",
    "markersize": 9,
    "markerfacecolor": "none",
    "color": "#333333",
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Canvas(Figure):
    """A figure that shows in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return saved(self, "png")


@contextmanager
def _house_style() -> Iterator[None]:
    with matplotlib.style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `saved` says so, once
        yield


@contextmanager
def drawing(height: float = 3.8) -> Iterator[Axes]:
    """Axes in the house style, whatever the user's matplotlibrc says."""
    with _house_style():
        yield Canvas(figsize=(6.6, height), layout="constrained").add_subplot()


def canvas_of(axes: Axes) -> Figure:
    canvas = axes.get_figure(root=True)
    assert canvas
    return canvas


def laid_out(canvas: Figure) -> Figure:
    """Fix the layout now, which each format would otherwise work out again by a trial drawing."""
    if engine := canvas.get_layout_engine():
        engine.execute(canvas)
    canvas.set_layout_engine(None)
    return canvas


def saved(canvas: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    with _house_style():
        canvas.savefig(buffer, format=kind, dpi=160, metadata=_NO_DATE.get(kind))
    words = {letter for each in canvas.findobj(Text) for letter in each.get_text()}
    if missing := [each for each in words if each > "~" and ord(each) not in _drawable()]:
        warn_of_boxes(f"A figure shows boxes for {named(missing)}, which its font does not have.")
    return buffer.getvalue()


@cache
def _drawable() -> set[int]:
    with _house_style():
        return set(get_font(findfont(FontProperties())).get_charmap())


def log_scale(axes: Axes, which: str) -> None:
    """A logarithmic axis labelled in plain numbers."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,)))
    axis.set_major_formatter(
        FuncFormatter(lambda value, _: f"{value:,.0f}" if 1e3 <= value < 1e8 else f"{value:g}")
    )
    axis.set_minor_formatter(NullFormatter())


def mark_risks(axes: Axes, consumer: Any, producer: Any) -> None:
    """Ring the two points, each (x values, y values), that a plan is judged by."""
    for points, marker, label in (
        (consumer, "o", "Consumer's risk"),
        (producer, "s", "Producer's risk"),
    ):
        if np.size(points[0]):
            axes.plot(*points, marker=marker, label=label, **_RING)
    axes.set(ylabel="Probability of acceptance", ylim=(-0.03, 1.03))


def label_risk(axes: Axes, point: tuple[float, float], words: str, is_rising: bool) -> None:
    """Ring one such point, and write beside it where the curve leaves room."""
    axes.plot(*point, marker="o", **_RING)
    axes.autoscale_view()
    share = (axes.transScale + axes.transLimits).transform(point)[0]
    is_high = point[1] > 0.7
    is_right = share < (0.75 if is_rising or not is_high else 0.25)
    side = "left" if is_right else "center" if is_high and is_rising else "right"
    rise = -24 if is_high else 0 if is_rising else 14
    axes.annotate(
        words,
        point,
        xytext=({"left": 14, "center": 8, "right": -10}[side], rise),
        textcoords="offset points",
        ha=side,
        va="center",
        fontsize="small",
        bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
    )
