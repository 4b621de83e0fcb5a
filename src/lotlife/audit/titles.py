"""What a table's title says of its distribution, life, count and risk."""

import re

from lotlife.decimals import number_text, parse_number
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.definition import GREEK
from lotlife.tables.block import DistributionGrid


def stated_shape(title: str, shape: str) -> list[float]:
    """The values that a title gives a shape, as `beta = 2` or `β = 2`."""
    names = rf"\b{re.escape(shape)}|{re.escape(GREEK.get(shape, shape))}"
    return [float(x) for x in re.findall(rf"(?:{names})[\s$]*=\s*(\d*\.?\d+)", title)]


def _families(title: str) -> list[str]:
    """The longest names first, since `exponential` is also part of others."""
    text, found = re.sub(r"[\s_–-]|extended", "", title.lower().replace("ised", "ized")), []
    for name in sorted(BUILT_IN, key=len, reverse=True):
        if (joined := name.replace("_", "")) in text:
            text = text.replace(joined, " ")
            found.append(name)
    if "weibull" in found and re.search(r"(?i)(three|3)[ -]parameter weibull", title):
        found[found.index("weibull")] = "weibull_3p"
    # The word is also that for an inspection, and part of other distributions' names.
    is_normal = re.search(r"(?i)(?<!log.)(?<!half.)\bnormal (distribution|li[fv]e)", title)
    return [name for name in found if name != "normal" or is_normal]


def _lives(title: str) -> list[str]:
    percentiles = re.findall(
        r"(?i)\b[BL]_?(\d+(?:\.\d+)?)\b|\b(\d+)(?:st|nd|rd|th) percentile", title
    )
    named = re.findall(r"\b(mean|median|average)[ -]life", title.lower())
    lives = [f"B{number_text(float(a or b))}" for a, b in percentiles] + named
    return [{"average": "mean", "B50": "median"}.get(life, life) for life in lives]


def contradictions(
    title: str, law: DistributionGrid, life: str, model: str, producer_risk: float
) -> list[str]:
    said = []
    families = _families(title)
    if law.family.built_in and families and law.name not in families:
        said.append(BUILT_IN[families[0]].label)
    said += [
        f"{name} = {number_text(stated[0])}"
        for name, (value,) in law.shape.items()
        if (stated := stated_shape(title, name)) and value not in stated
    ]
    if (lives := _lives(title)) and life.replace("B50", "median") not in lives:
        said.append(f"{lives[0]} life")
    if model not in (models := sorted(set(re.findall("binomial|poisson", title.lower())))):
        said += models
    risks = re.findall(r"(?i)producer\W?s?\W? risk\D{0,12}?(\d*\.?\d+(?: ?%)?)", title)
    if risks and producer_risk not in map(parse_number, risks):
        said.append(f"producer's risk {risks[0]}")
    return [f"The title says {' and '.join(said)}, which is not what was checked."] if said else []
