"""The keywords with which `plan` gives the plan in a table's cell."""

from lotlife.decimals import complement, shifted
from lotlife.plans.register import NUMBERS
from lotlife.plans.schemes.mil_std_105 import lot_with_letter
from lotlife.tables.compared import named_design
from lotlife.tables.register import TABLES
from lotlife.tables.spec import SPECIFIED, Row, View

_AS_THEY_ARE = {"life", "model", "confidence", "producer_risk", "acceleration", "mtbf", *NUMBERS}


def holds_plans(view: View) -> bool:
    scheme = TABLES[view.table].scheme
    return bool(scheme) and (scheme != "given" or view.quantities[0].column in ("n", "p_accept"))


def plan_keywords(table: str, row: Row) -> dict[str, object]:
    """All but the distribution."""
    spec = TABLES[table]
    asked = {name: row[name] for name in spec.axes if name in _AS_THEY_ARE}
    if spec.scheme == "given":  # its rows hold an n and a c: what do those show?
        return {"n": int(row["n"]), "c": int(row["c"]), "confidence": 0.9}
    if "code_letter" in spec.axes:
        lot_size, level = lot_with_letter(row["code_letter"])
        chosen = {"level": level, "inspection": row["inspection"]}
        return {"aql": row["aql_percent"], "lot_size": lot_size, **chosen}
    asked["scheme"] = spec.scheme
    if "scheme" in spec.axes:
        scheme, numbers = named_design(row["scheme"], both_risks=bool(spec.good_axis))
        asked |= {"scheme": scheme.scheme, **numbers}
    if "stage_size" in spec.axes:
        asked["group_size"] = row["stage_size"]
    if "life" in spec.axes:
        asked["specified"] = SPECIFIED
        if "time_ratio" in spec.axes:
            asked["test_time"] = shifted(row["time_ratio"], 3)
        if spec.good_axis:
            asked["good_life"] = shifted(row[spec.good_axis], 3)
    elif {"life_ratio", "extensions"} & {*spec.axes} and "reliability" not in spec.axes:
        asked["mtbf"] = SPECIFIED
        if spec.good_axis:
            asked["good_mtbf"] = shifted(row[spec.good_axis], 3)
    elif "fit" in spec.axes:
        asked |= {"failure_rate": f"{row['fit']!r}FIT", "test_time": row["test_time"]}
    elif "p" in spec.axes:
        asked["reliability"] = float(complement(row["p"]))
    if "prior_a" in spec.axes:
        asked["prior"] = row["prior_a"], row["prior_b"]
    asked |= {name: row[name] for name in ("reliability", "good_reliability") if name in spec.axes}
    if asked.get("acceleration") == 1:
        del asked["acceleration"]
    return asked
