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

DIFFERS = "Differs from the right value."
_UNANSWERED = "There is no answer for this cell."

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
    if "p_accept" in right:
        right["p_reject"] = 1 - right["p_accept"]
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
    """A plan that is not ours is judged by its own risks, and so is what stands beside it."""
    is_unanswered = cells["computed"].isna() & (cells["right_text"] == "")
    cells = cells.assign(
        finding=WRONG,
        cause=np.where(is_unanswered, _UNANSWERED, DIFFERS),
        unsafe=False,
        missed="",
        keeps_consumers=True,
        real_confidence=np.nan,
        real_producer_risk=np.nan,
    )
    is_number = cells["quantity"].isin(plan_columns(spec))
    printed = cells[is_number].pivot(index="plan", columns="quantity", values="printed")
    printed = printed.dropna(how="all").assign(**pasted.fixed)
    by_title = (printed[[*pasted.fixed]] != right.loc[printed.index, [*pasted.fixed]]).any(axis=1)
    numbers = printed[by_title | printed.index.isin(cells["plan"][is_number & cells["differs"]])]
    if numbers.empty:
        return cells
    rows, definitions = right.loc[numbers.index], definitions_of(pasted)
    theirs = evaluated(spec, rows, numbers, definitions)
    if theirs.empty:
        return cells
    theirs["least"] = evaluated(spec, rows, numbers[[]], definitions).get("size", np.nan)
    judged = pd.DataFrame([*map(_finding, theirs.to_dict("records"))], theirs.index)
    of_theirs = cells["plan"].isin(theirs.index) & ~cells["is_blank"]
    is_titled = cells["plan"].isin(by_title.index[by_title])
    _hold_to_their_plans(cells, of_theirs & ~is_number & (cells["differs"] | is_titled), theirs)
    # An unsafe plan is marked even if only the title's numbers make it so.
    is_unsafe = cells["plan"].isin(judged.index[judged["unsafe"]])
    is_marked = (is_number & cells["differs"]).groupby(cells["plan"]).transform("any")
    cells["differs"] |= of_theirs & is_number & is_unsafe & ~is_marked
    is_whole_plan = (cells["printed"] == np.floor(cells["printed"])) | bool(spec.length)
    chosen = cells[of_theirs & is_number & cells["differs"] & (is_unsafe | is_whole_plan)]
    for name in judged:
        cells.loc[chosen.index, name] = judged.loc[chosen["plan"], name].to_numpy()
    cells.loc[is_titled & cells["unsafe"], "missed"] += ", with the title's numbers"
    return cells


def _hold_to_their_plans(
    cells: pd.DataFrame, is_beside: "pd.Series[bool]", theirs: pd.DataFrame
) -> None:
    beside = cells[is_beside]
    own = _in_units_printed(beside, _looked_up(beside, theirs))
    is_known = ~np.isnan(own)
    cells.loc[beside.index[is_known], "computed"] = own[is_known]
    cells.loc[beside.index[is_known], "differs"] = ~matches(beside, own)[is_known]
    cells.loc[beside.index[is_known], "cause"] = "Differs from the printed plan's own value."


def _finding(plan: Any) -> dict[str, object]:
    confidence, rejected = plan["confidence_given"], plan.get("p_reject", np.nan)
    missed = []
    if not plan["keeps_consumers"]:
        missed.append(f"gives {percent(confidence, DOWN)} confidence")
    if not plan["keeps_producers"]:
        missed.append(f"passes the good lot {percent(1 - rejected, DOWN)} of the time")
    is_larger = plan["size"] > plan["least"] * (1 + 1e-9)
    return {
        "finding": MISSES if missed else NOT_SMALLEST if is_larger else AS_SMALL,
        "unsafe": bool(missed),
        "missed": " and ".join(missed),
        "keeps_consumers": plan["keeps_consumers"],
        "real_confidence": confidence,
        "real_producer_risk": rejected if "real_producer_risk" in plan else np.nan,
    }
