"""The audit of a paper's printed cells against the stored tables and its ledger of differences."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from lotlife.audit.printed import AUDIT_SCHEMA, Source, compared, described, looked_up, matches
from lotlife.decimals import Floats

VERDICTS = ("match", "imprecise", "erratum")

# What the papers leave unsaid in printed.csv. vijayaraghavan names no reliability at all.
_UNSTATED = {"producer_risk": 0.05, "reliability": 0.9, "n": 130, "c": 5, "test_time": 300}


def _swapped_shapes(cells: pd.DataFrame, source: Source) -> Floats:
    swapped = cells["shape"].str.replace(r"(\w+)=(\S+) (\w+)=(\S+)", r"\1=\4 \3=\2", regex=True)
    return looked_up(cells.assign(shape=swapped), source)


def _other_formula(cells: pd.DataFrame, source: Source) -> Floats:
    """100 ln((1 + 2(γ − 1)p) / (1 + (γ − 1)p)), with p recovered from the computed t/ρ, so that
    these cells still notice a change in it.
    """
    gamma, reliability = looked_up(cells, source, "shape_1"), cells["reliability"].to_numpy()
    x = looked_up(cells, source) / 100 * np.log1p(gamma * (1 - reliability) / reliability)
    p = np.expm1(x) / (gamma + np.expm1(x))
    return 100 * np.log((1 + 2 * (gamma - 1) * p) / (1 + (gamma - 1) * p))


# Each rule gives what a whole table printed, from what it should have printed.
RULES: dict[str, Callable[[pd.DataFrame, Source], Floats]] = {
    "plus_one": lambda cells, source: looked_up(cells, source) + 1,
    "swapped_shapes": _swapped_shapes,
    "other_formula": _other_formula,
}


@dataclass(frozen=True)
class Paper:
    key: str
    record: dict[str, Any]  # config/papers/KEY.yaml
    cells: pd.DataFrame

    @classmethod
    def load(cls, folder: Path, key: str) -> "Paper":
        record = yaml.safe_load((folder / f"{key}.yaml").read_text(encoding="utf-8"))
        cells = pd.read_csv(folder / "printed.csv").query("paper == @key")
        cells = cells.reindex(columns=[*cells, "producer_risk", "reliability"])
        given_plan = cells["quantity"] == "mean_life"
        given_plan |= (cells["quantity"] == "p_accept") & cells["confidence"].isna()
        cells["model"] = cells["model"].mask(given_plan, "binomial")
        for name, where in {
            "producer_risk": cells["quantity"].isin(["n", "min_life_ratio"]),
            "reliability": cells["quantity"].str.startswith("time_"),
            **dict.fromkeys(["n", "c", "test_time"], given_plan),
        }.items():
            cells[name] = cells[name].mask(where & cells[name].isna(), _UNSTATED[name])
        return cls(key, record, cells.set_index("id", drop=False).rename_axis(None))


def audit(paper: Paper, source: Source) -> tuple[pd.DataFrame, list[str]]:
    """The paper's rows of the audit table, and a line for each surprise among them."""
    cells = compared(paper.cells, source).assign(verdict="match", cause=None)
    surprises: dict[str, str] = {}
    explained = pd.Series(False, cells.index)
    differences = paper.record["differences"]
    listed = [name for entry in differences for name in entry.get("cells", ())]
    for entry in differences:
        if "rule" in entry:
            covered = cells[cells["table"].isin(entry["tables"]) & ~cells.index.isin(listed)]
            holds = matches(covered, RULES[entry["rule"]](covered, source))
            for name in covered.index[~holds]:
                surprises[name] = f"no longer follows the rule {entry['rule']}"
            names = list(covered.index)
        else:
            names = [name for name in entry["cells"] if name in cells.index]
            for name, values in entry["cells"].items():
                if name not in names:
                    surprises[name] = "is in the ledger, but not in printed.csv"
                elif not np.allclose(
                    cells.loc[name, ["printed", "computed"]].to_numpy(float),
                    [values["printed"], values["right"]],
                    rtol=1e-9,
                    atol=0,
                ):
                    surprises[name] = (
                        f"the ledger has printed {values['printed']}, right {values['right']}"
                    )
        for name in cells.index[cells.index.isin(names) & ~cells["differs"]]:
            surprises[name] = "is in the ledger, but no longer differs"
        explained[names] = True
        named = cells.index.isin(names) & cells["differs"]
        cells.loc[named, ["verdict", "cause"]] = entry["verdict"], entry["cause"]
    new = cells["differs"] & ~explained
    cells.loc[new, ["verdict", "cause"]] = "erratum", "Not in the ledger of known differences."
    surprises |= dict.fromkeys(cells.index[new], "differs, and is not in the ledger")
    return cells[AUDIT_SCHEMA.names], [_line(cells, *each) for each in sorted(surprises.items())]


def _line(cells: pd.DataFrame, name: str, surprise: str) -> str:
    if name not in cells.index:
        return f"{name}: {surprise}"
    cell = cells.loc[name]
    computed = "not in the study's grid" if np.isnan(cell.computed) else f"{cell.computed:.10g}"
    return (
        f"{name} ({described(cell)}): printed {cell.printed:.10g}, computed {computed}: {surprise}"
    )
