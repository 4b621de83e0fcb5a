"""What a table's title says of its kind, distribution, life, count and risk."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from lotlife.audit.meanings import NOMINAL_RISK, meanings
from lotlife.decimals import number_text, parse_number
from lotlife.errors import InputError, option, quoted
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.definition import GREEK
from lotlife.plans.register import SCHEMES
from lotlife.plans.schemes.mil_std_105 import INSPECTIONS
from lotlife.records.numerals import Cell
from lotlife.tables.block import DistributionGrid
from lotlife.tables.headings import SETTINGS
from lotlife.tables.register import VIEWS
from lotlife.tables.spec import View
from lotlife.wording import listed

_NUMBER = r"-?\d*\.?\d+(?:e[-+]?\d+)?"
_SHARE = r"(\d*\.?\d+(?: ?%| per ?cent)?)"
_EQUATION = re.compile(r"([^\s=,;:(]+)\s*=\s*(\d*[.,]?\d+(?:e[-+]?\d+)?(?: ?%)?)(?![\d.]* ?\()")
_A_SHAPE = re.compile(rf"(?:\bshape(?: parameter)?(?: \w ?=| ?=| of)?|γ ?=) ?({_NUMBER})")
_IN_WORDS = (
    ("confidence", r"(\d+(?:\.\d+)?(?: ?%| per ?cent)) confidence"),
    ("confidence", rf"confidence(?: level)?(?: of| ?=)? ?{_SHARE}"),
    (NOMINAL_RISK, rf"consumer\W?s?\W? risk,?(?: of| is)?(?: \(?(?:β|beta)\)?)?(?: ?=)? ?{_SHARE}"),
    (
        "producer_risk",
        rf"producer\W?s?\W? risk,?(?: of| is)?(?: \(?(?:α|alpha)\)?)?(?: ?=)? ?{_SHARE}",
    ),
)
_NAMED_NUMBERS: dict[str, dict[str, Cell]] = {
    r"\bzero[ -](failures?|acceptance)": {"c": "0"},
    r"\bzero(\W| and )one\b": {"c1": "0", "c2": "1"},
}
_UNKNOWN_KINDS = re.compile(
    r"\b(fuzzy|neutrosophic|indetermina\w+|bayes\w*|variables? (?:acceptance )?(?:sampling|plan)"
    r"|by variables|skip lot|sksp|quick switching|qss|tightened normal tightened|tnt|ewma"
    r"|control chart|economic\w*|cost optimal|hybrid|squeglia|continuous sampling"
    r"|two sided|complete chain|gmds|generali[sz]ed (?:multiple|chain|double|mds)"
    r"|modified (?:group|double|repetitive|multiple|mds)"
    r"|(?:three|multi) ?stage|multiple sampling|progressive\w*)\b"
)


def _in_words(title: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", title.casefold()))


_BY_TITLE = {name: _in_words(view.title) for name, view in VIEWS.items()}


def own_views(headline: str) -> list[View]:
    """Those of our layouts that have just this title."""
    title = _in_words(re.sub(r"(?i)^table \w+\W", "", headline).partition(":")[0])
    return [VIEWS[name] for name, own in _BY_TITLE.items() if own == title]


def named_schemes(title: str) -> set[str]:
    """Raises InputError for a kind of plan that we do not know."""
    text = _in_words(title)
    if unknown := _UNKNOWN_KINDS.search(text):
        raise InputError(
            f"the title speaks of {quoted(unknown[0])}, a kind of table that lotlife does not "
            "know, so it cannot be audited"
        )
    found = {
        name
        for name, scheme in SCHEMES.items()
        if re.search(rf"\b({scheme.known_as or _in_words(name)})\b", text)
    }
    # "Repetitive group sampling" is the repetitive plan; its headings tell if it fills testers.
    special = found - {"single", "group", "group_total"} or found - {"single"} or found
    if len(special - {"group_total"}) > 1 and "compar" not in text:
        labels = listed(sorted(f"a {SCHEMES[name].label}" for name in special))
        raise InputError(
            f"the title speaks of both {labels}. lotlife knows no plan that combines them; if the "
            f"table is of one, name it with {option('table')}"
        )
    return set() if "compar" in text else special


def stated_values(title: str, shape_names: Collection[str]) -> dict[str, Cell]:
    """For each input that the title gives one value: as `c = 2`, in words, or as our titles do."""
    symbols = {*shape_names, *(GREEK.get(name, name) for name in shape_names)}
    found: dict[str, set[Cell]] = defaultdict(set)
    for word, value in _EQUATION.findall(_A_SHAPE.sub("", title)):
        for name in () if word in symbols else meanings(word):
            found[name].add(value.replace(" ", ""))
    stated = {name: values.pop() for name, values in found.items() if len(values) == 1}
    for name, pattern in _IN_WORDS:
        if said := re.search(pattern, title, re.IGNORECASE):
            stated[name] = re.sub(r" ?(%|per ?cent)", "%", said[1])
    for pattern, numbers in _NAMED_NUMBERS.items():
        if re.search(pattern, title, re.IGNORECASE):
            stated = {**numbers, **stated}
    for name, pattern in SETTINGS.items():
        value = {"inspection": "|".join(INSPECTIONS), "use_temperature": r"[^\s;]*\w"}.get(name)
        before, _, after = map(re.escape, pattern.partition("{}"))
        ours = rf"(?<!\w){before}({value or _NUMBER}){after}(?!\w|[,.]\d| ?[(%])"
        if own := re.search(ours, title):
            stated[name] = own[1]
    return stated


def stated_number(value: Cell) -> float:
    """One of `stated_values`, which may have a decimal comma or a percent sign."""
    return parse_number(str(value).replace(",", "."))


def stated_shape(title: str, shape: str, is_alone: bool = False) -> list[float]:
    """The values that a title gives a shape, as `beta = 2` or `β = 2`; or by any other letter, if
    the distribution has this shape alone.
    """
    names = rf"\b{re.escape(shape)}|{re.escape(GREEK.get(shape, shape))}"
    found = re.findall(rf"(?<!risk )(?<!risk, )(?<!risk \()(?:{names})[\s$]*=\s*({_NUMBER})", title)
    return [*map(float, found or (_A_SHAPE.findall(title) if is_alone else []))]


def families(title: str) -> list[str]:
    """The longest names first, since `exponential` is also part of others."""
    text, found = re.sub(r"[\s_–-]|extended", "", title.lower().replace("ised", "ized")), []
    for name in sorted(BUILT_IN, key=len, reverse=True):
        if (joined := name.replace("_", "")) in text:
            text = text.replace(joined, " ")
            found.append(name)
    if "weibull" in found and re.search(r"(?i)(three|3)[ -]parameter weibull", title):
        found[found.index("weibull")] = "weibull_3p"
    # The word is also that for an inspection, and part of other distributions' names.
    is_normal = re.search(
        r"(?i)(?<!log.)(?<!half.)(\bnormal (distribution|li[fv]e)|truncated normal)", title
    )
    return [name for name in found if name != "normal" or is_normal]


def _lives(title: str) -> list[str]:
    percentiles = re.findall(
        r"(?i)\b[BL]_?(\d+(?:\.\d+)?)\b|\b(\d+)(?:st|nd|rd|th) percentile", title
    )
    named = re.findall(r"\b(mean|median|average)[ -]life", title.lower())
    lives = [f"B{number_text(float(a or b))}" for a, b in percentiles] + named
    return [{"average": "mean", "B50": "median"}.get(life, life) for life in lives]


def contradictions(
    title: str, law: DistributionGrid | None, checked: Mapping[str, Any]
) -> list[str]:
    """`checked` are the inputs that all the cells share."""
    said, shapes = [], law.shape if law else {}
    if law and law.family.built_in and (named := families(title)) and law.name not in named:
        said.append(BUILT_IN[named[0]].label)
    said += [
        f"{name} = {number_text(stated[0])}"
        for name, values in shapes.items()
        if (stated := stated_shape(title, name, len(shapes) == 1))
        and len(values) == 1
        and values[0] not in stated
    ]
    life, model, risk = map(checked.get, ("life", "model", "producer_risk"))
    if life and (lives := _lives(title)) and life.replace("B50", "median") not in lives:
        said.append(f"{lives[0]} life")
    if model and model not in (
        models := sorted(set(re.findall("binomial|poisson", title.lower())))
    ):
        said += models
    other = stated_values(title, shapes).get("producer_risk")
    if risk and other and risk != stated_number(other):
        said.append(f"producer's risk {other}")
    return [f"The title says {' and '.join(said)}, which is not what was checked."] if said else []
