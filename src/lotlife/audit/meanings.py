"""What a heading may mean: our own headings and column names, and the symbols that papers use."""

import re
import unicodedata
from functools import lru_cache

from lotlife.records.numerals import Cell
from lotlife.tables.headings import HEADINGS, SPANNERS
from lotlife.tables.register import TABLES

INPUTS = {name for spec in TABLES.values() for name in spec.axes}
NOMINAL_RISK = "nominal_risk"  # 1 − P*, unlike `consumer_risk`, which is what a plan really runs
LEVELS = {"confidence", NOMINAL_RISK}
RESULTS = {name for spec in TABLES.values() for name in spec.results}

# For each column, the likeliest first.
_IN_PAPERS = {
    "confidence": r"p|pstar|conf|confidence(level)?p?|cl|1-β",
    NOMINAL_RISK: r"β|beta|consumers?riskβ?",
    "producer_risk": r"α|alpha|producers?riskα?",
    "p_accept": r"pa|oc(values?)?|l|(l|pa)(p[012]?|α|aql)|1-α|(chance|probability)ofacceptance",
    "consumer_risk": r"β|beta|(actual)?consumers?riskβ?|(l|pa)(p[12]|β|lql)",
    "p_reject": r"α|alpha|(actual)?producers?riskα?|1-(pa|lp)",
    "good_average_sample_number": r"asn(p[12]|aql)?",
    "average_sample_number": r"asn(p[12]|lql)?|averagesample(number|size)",
    "n": r"n|m|samplesizen?|units",
    "groups": r"g1?|(numberof)?(groups|testers)g?",
    "second_groups": r"g2",
    "time_ratio": r"(test)?time(ratio)?|(termination)?ratio|(t0?|x|(test)?time)/.*|[daqδt]|delta",
    "group_size": r"r|k|(group|tester)sizer?",
    "life_ratio": r"(life|quality|mean)ratio|(?!(t0?|x|time|testtime)/).+/.+|r|r2|d",
    "i": r"m",
    "submissions": r"w",
    "p": r"p|p0|ltpd|lq|rql|(max)?percent(defective|nonconforming)(ltpd)?",
    "reliability": r"r",
    "c": r"c|ac|r|acceptancenumberc?|(numberof)?(allowed|allowable)?failures(allowed)?[cr]?",
    "min_life_ratio": r"min(imum)?(life)?ratio",
    "total_time": r"t",
    "rejection_number": r"re",
    "aql_percent": r"aql",
    "law": r"distributions?",
    "shape": r"shape(parameter)?.?|[γθλνηmk]",
    "value": r"value|printed",
}


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    return re.sub(r"\\(bold|math)[a-z]*|[\s_^*∗${}\\()\[\]%'’,.]", "", text)


_OURS = {
    _plain(heading): name
    for name, heading in (*((x, x) for x in INPUTS | RESULTS), *SPANNERS.items(), *HEADINGS.items())
}


@lru_cache(maxsize=4096)
def meanings(heading: Cell) -> tuple[str, ...]:
    """The columns that it may stand for, the likeliest first."""
    text = str(heading)[:200]
    name = _plain(text)
    if name == "p" and re.search(r"[*∗%]", text):
        return ("confidence",) if re.search(r"[*∗]", text) else ("p",)
    if text.strip() == "N":
        return "n", "lot_size"
    found = [column for column, pattern in _IN_PAPERS.items() if re.fullmatch(pattern, name)]
    ours = [_OURS[name]] if name in _OURS and name not in ("p", "consumerrisk") else []
    return tuple(dict.fromkeys([*ours, *found]))


def multiplier(heading: str) -> int:
    return 100 if "%" in heading or heading.startswith("100") else 1
