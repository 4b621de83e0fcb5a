"""Figures from stored rows. Curves differ in marker and dash as well as colour, so grey will do."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from pandas.api.types import is_numeric_dtype

from lotlife.decimals import number_text
from lotlife.render import words
from lotlife.render.layout import SETTING, selected, with_laws
from lotlife.render.model import Figure
from lotlife.styling.drawing import (
    STYLES,
    canvas_of,
    drawing,
    laid_out,
    log_scale,
    mark_risks,
    saved,
)
from lotlife.tables.headings import HEADINGS, SPANNERS
from lotlife.tables.spec import View
from lotlife.tables.stored_plans import Definitions

Curve = tuple[Any, pd.DataFrame]  # what its rows have in common, and those rows


def _finished(axes: Axes, caption: str) -> Figure:
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), handlelength=3)
    canvas = laid_out(canvas_of(axes))
    return Figure("", caption, saved(canvas, "svg"), saved(canvas, "pdf"))


def _styled(groups: list[Curve]) -> Iterator[tuple[Any, pd.DataFrame, dict[str, Any]]]:
    """As many evenly spaced groups as there are styles."""
    chosen = np.unique(np.linspace(0, len(groups) - 1, len(STYLES)).round().astype(int))
    for index, style in zip(chosen, STYLES, strict=False):
        key, group = groups[index]
        yield key, group, style


def _curves(rows: pd.DataFrame, by: str) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    for key, group, style in _styled(list(rows.groupby(by, sort=False))):
        yield words.shape_words(key) if by == "shape" else f"P* = {number_text(key)}", group, style


def _shown(count: int) -> str:
    return f" {len(STYLES)} of the {count} curves are shown." if count > len(STYLES) else ""


def _sample_sizes(rows: pd.DataFrame, by: str, definitions: Definitions) -> Figure:
    first = rows.iloc[0]
    with drawing() as axes:
        for label, group, style in _curves(rows.sort_values("time_ratio", kind="stable"), by):
            axes.plot(
                group["time_ratio"],
                group["n"],
                label=label,
                markevery=1 + len(group) // 25,
                **style,
            )
        axes.set(xlabel=SPANNERS["time_ratio"], ylabel="Sample size n")
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        for which, column in (("x", "time_ratio"), ("y", "n")):
            if rows[column].max() > 40 * rows[column].min():
                log_scale(axes, which)
        fixed = f"P* = {number_text(first.confidence)} and " if by == "shape" else ""
        setting = words.assumptions({k: first[k] for k in SETTING if k != by}, definitions)
        return _finished(
            axes,
            f"Smallest sample size against test time, for {fixed}c = "
            f"{first.c}.{_shown(rows[by].nunique())} {setting}",
        )


def _operating_characteristic(
    oc: pd.DataFrame, plans: pd.DataFrame, definitions: Definitions
) -> Figure:
    first = oc.iloc[0]
    consumer, producer = [], []
    with drawing() as axes:
        # Confidences that share an n share a curve.
        for _, group, style in _curves(
            oc.assign(confidence=oc.groupby("n")["confidence"].transform("min")), "confidence"
        ):
            n = group["n"].iloc[0]
            points = dict(zip(group["life_ratio"], group["p_accept"], strict=True))
            for plan in plans[plans["n"] == n].head(1).itertuples():
                points[1.0] = plan.consumer_risk
                if plan.min_life_ratio:
                    points[plan.min_life_ratio] = 1 - plan.producer_risk
                    producer.append((plan.min_life_ratio, 1 - plan.producer_risk))
            if 1.0 in points:
                consumer.append((1.0, points[1.0]))
            served = ", ".join(map(number_text, oc.loc[oc["n"] == n, "confidence"].unique()))
            axes.plot(
                *zip(*sorted(points.items()), strict=True),
                label=f"n = {n:.0f} (P* = {served})",
                **style,
            )
        mark_risks(axes, np.reshape(consumer, (-1, 2)).T, np.reshape(producer, (-1, 2)).T)
        axes.set(xlabel=SPANNERS["life_ratio"])
        if axes.dataLim.x1 > 30 * axes.dataLim.x0:
            log_scale(axes, "x")
        caption = (
            f"Operating characteristic for c = {first.c} and a test of "
            f"{number_text(first.time_ratio)} "
            "times the specified life. Lines join the tabulated points."
        )
        if producer:
            caption += (
                " Circles mark the real consumer's risk, and squares the life ratio at which the "
                f"producer's risk is {number_text(plans['producer_risk'].iloc[0])}."
            )
        return _finished(
            axes,
            f"{caption}{_shown(oc['n'].nunique())} "
            f"{words.assumptions(first[SETTING], definitions)}",
        )


def draw(
    kind: str,
    where: Mapping[str, Any],
    stored: Mapping[str, pd.DataFrame],
    definitions: Definitions,
) -> Figure | None:
    """None if the chosen rows hold no answer."""
    plans = selected(stored["plans"], {**where, "status": "ok"})
    plans = selected(plans, {"producer_risk": plans["producer_risk"].head(1).tolist()})
    if kind == "oc":
        oc = selected(stored["oc"], {**where, "status": "ok"})
        return _operating_characteristic(oc, plans, definitions) if len(oc) else None
    return _sample_sizes(plans, kind.removeprefix("n_by_"), definitions) if len(plans) else None


def curve_axis(view: View, rows: pd.DataFrame) -> str | None:
    """What a table's first quantity can be drawn against: if it may, what varies across the top."""
    first = rows.get(view.quantities[0].column)
    if view.unfold or first is None or not is_numeric_dtype(first) or first.isna().all():
        return None
    inputs = (name for name in (view.across, *view.stub[::-1]) if name in view.inputs)
    return next((x for x in inputs if is_numeric_dtype(rows[x]) and rows[x].nunique() > 1), None)


def of_view(view: View, rows: pd.DataFrame) -> Figure | None:
    if not (along := curve_axis(view, rows)):
        return None
    rows = with_laws(view, rows)
    quantity, keys = view.quantities[0], [name for name in view.stub if name in view.inputs]
    rows = rows[rows["status"] == "ok"]
    by = [name for name in (*keys, view.across) if name and name != along]
    groups = list(rows.groupby(by, sort=False)) if by else [((), rows)]
    values = rows[quantity.column] * quantity.multiplier
    with drawing() as axes:
        for key, group, style in _styled(groups):
            group = group.sort_values(along)
            label = ", ".join(
                words.shape_words(x)
                if name == "shape"
                else str(x)
                if name in ("law", "scheme")
                else f"{HEADINGS.get(name, name)} = {words.value_words(x)}"
                for name, x in zip(by, key, strict=True)
            )
            axes.plot(
                group[along],
                values[group.index],
                label=label or view.title,
                markevery=1 + len(group) // 25,
                **style,
            )
        axes.set_xlabel(SPANNERS.get(along) or HEADINGS.get(along, along))
        axes.set_ylabel(
            view.title
            if len(view.quantities) == 1
            else HEADINGS.get(quantity.column, quantity.column),
            wrap=True,
        )
        for which, shown in (("x", rows[along]), ("y", values)):
            if shown.max() > 40 * shown.min() > 0 and quantity.column != "p_accept":
                log_scale(axes, which)
        return _finished(axes, f"{view.title}.{_shown(len(groups))}")
