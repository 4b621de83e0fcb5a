"""Solving a printed table's cells, and saying of each that differs what is the matter with it."""

import re
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from lotlife.audit.pasted import BLANK, Pasted
from lotlife.audit.plans import derived_columns, evaluated, plan_columns
from lotlife.audit.printed import matches
from lotlife.audit.readings import Reading
from lotlife.errors import InputError
from lotlife.studies.compiling import compiled_table
from lotlife.studies.study import Study
from lotlife.tables.spec import TableSpec
from lotlife.tables.stored_plans import Definitions, shape_values
from lotlife.wording import DOWN, percent

MOST_GRID = 5_000_000
_MOST_WORK = 2e8  # in cells of `plans`

WRONG, MISSES, NOT_SMALLEST, AS_SMALL = "wrong", "misses_a_risk", "not_smallest", "as_small"


def definitions_of(pasted: Pasted) -> Definitions:
    return {name: asdict(law) for name, law in pasted.laws.items()}


def work_of(spec: TableSpec, plans: pd.DataFrame) -> float:
    """Of solving the grid that they span."""
    laws = len(plans[["distribution", "shape"]].drop_duplicates())
    return laws * float(plans[list(spec.axes)].nunique().astype(float).prod()) * spec.cost


def right_rows(reading: Reading, pasted: Pasted) -> pd.DataFrame:
    """Our own row for each of the printed plans."""
    spec, plans = reading.spec, pasted.plans
    laws = plans[["distribution", "shape"]].drop_duplicates().itertuples(index=False)
    entries = [
        replace(
            law, shape={key: [x] for key, x in zip(law.shape, shape_values(shape), strict=True)}
        )
        for name, shape in laws
        for law in [pasted.laws[name]]
    ]
    axes = {name: plans[name].unique().tolist() for name in spec.axes}
    study = Study("audit", "", None, entries, axes, [spec.name], [])
    if study.cells(spec.name) > MOST_GRID or work_of(spec, plans) > _MOST_WORK:
        limit = min(MOST_GRID, int(_MOST_WORK / spec.cost))
        raise InputError(f"the table's axes span more than the limit of {limit:,} cells")
    solved = compiled_table(study, spec.name).to_pandas()
    if (view := reading.unfolded) and view.unfold:
        rows: list[Any] = solved[solved["status"] == "ok"].to_dict("records")
        steps = [x | {"step": k} for row in rows for k, x in enumerate(view.unfold(row))]
        solved = pd.DataFrame(steps, columns=[*solved, view.stub[-1], "step"])
    keys = list(plans)
    right = plans.merge(solved.astype(plans.dtypes.to_dict()), "left", keys)
    if reading.unfolded:
        counts = solved.groupby(keys[:-1]).size().rename("steps").reset_index()
        right = right.merge(counts.astype(plans.dtypes.iloc[:-1].to_dict()), "left", keys[:-1])
    derived = [name for name in derived_columns(spec) if name not in right]
    if {*derived} & {*reading.quantities}:
        own = evaluated(spec, right, right[[]], definitions_of(pasted))
        right[derived] = own.reindex(right.index, columns=derived)
    return right


def _looked_up(cells: pd.DataFrame, rows: pd.DataFrame) -> "pd.Series[Any]":
    """Each cell's quantity in the row of its plan."""
    found = pd.Series(np.nan, cells.index, object)
    for quantity, group in cells.groupby("quantity"):
        if quantity in rows:
            found[group.index] = rows[quantity].reindex(group["plan"]).to_numpy(object)
    return found


def _in_units_printed(cells: pd.DataFrame, values: "pd.Series[Any]") -> np.ndarray:
    return pd.to_numeric(values, errors="coerce").to_numpy(float) * cells["multiplier"].to_numpy()


def compared(pasted: Pasted, right: pd.DataFrame) -> pd.DataFrame:
    """The cells with `computed`, `right_text`, `is_blank` and `differs`."""
    cells = pasted.cells
    values = _looked_up(cells, right)
    computed, words = (
        _in_units_printed(cells, values),
        values.map(lambda x: x if isinstance(x, str) else ""),
    )
    is_blank = cells["text"].map(lambda text: bool(BLANK.fullmatch(text)))
    agree = matches(cells, computed)
    for k in np.flatnonzero(cells["printed"].isna() & ~is_blank):
        agree[k] = re.sub("[-–—]+", "–", cells["text"][k].casefold().replace(" ", "")) == words[k]
    return cells.assign(
        computed=computed, right_text=words, is_blank=is_blank, differs=~agree & ~is_blank
    )


def with_findings(
    spec: TableSpec, pasted: Pasted, right: pd.DataFrame, cells: pd.DataFrame
) -> pd.DataFrame:
    """A plan that differs is judged by its own risks, and what stands beside it may be its own."""
    cells = cells.assign(
        finding=WRONG,
        unsafe=False,
        missed="",
        keeps_consumers=True,
        real_confidence=np.nan,
        real_producer_risk=np.nan,
    )
    cells["cause"] = np.where(
        cells["computed"].isna() & (cells["right_text"] == ""),
        "There is no answer for this cell.",
        "Differs from the right value.",
    )
    is_number = cells["quantity"].isin(plan_columns(spec))
    others = cells.loc[is_number & cells["differs"], "plan"].unique()
    if not others.size:
        return cells
    of_others, definitions = cells["plan"].isin(others), definitions_of(pasted)
    numbers = cells[is_number & of_others].pivot(index="plan", columns="quantity", values="printed")
    theirs = evaluated(spec, right.loc[numbers.index], numbers, definitions)
    ours = evaluated(spec, right.loc[numbers.index], numbers[[]], definitions)
    if theirs.empty:
        return cells
    beside = cells[of_others & ~is_number & cells["differs"]]
    own = _in_units_printed(beside, _looked_up(beside, theirs))
    cells.loc[beside.index[matches(beside, own)], "differs"] = False
    theirs["least"] = ours.get("size", np.nan)
    judged = pd.DataFrame([*map(_finding, theirs.to_dict("records"))], theirs.index)
    is_whole_plan = cells["printed"] == np.floor(cells["printed"])
    chosen = cells[is_number & cells["differs"] & cells["plan"].isin(theirs.index)]
    found = judged.loc[chosen["plan"]].set_axis(chosen.index)
    found = found[found["unsafe"] | is_whole_plan[found.index] | bool(spec.length)]
    for name in found:
        cells.loc[found.index, name] = found[name]
    return cells


def _finding(plan: Any) -> dict[str, object]:
    confidence, rejected = plan["confidence_given"], plan.get("producer_risk_run", np.nan)
    missed = []
    if not plan["keeps_consumers"]:
        missed.append(f"gives {percent(confidence, DOWN)} confidence")
    if not plan["keeps_producers"]:
        missed.append(f"passes the good lot {percent(1 - rejected, DOWN)} of the time")
    if missed:
        finding, cause = MISSES, f"The plan {' and '.join(missed)}."
    elif plan["size"] > plan["least"] * (1 + 1e-9):
        finding, cause = NOT_SMALLEST, "The plan meets its risks, but is not the smallest."
    else:
        finding, cause = AS_SMALL, "The plan meets its risks, and our search finds none smaller."
    return {
        "finding": finding,
        "cause": cause,
        "unsafe": bool(missed),
        "missed": " and ".join(missed),
        "keeps_consumers": plan["keeps_consumers"],
        "real_confidence": confidence,
        "real_producer_risk": rejected,
    }
