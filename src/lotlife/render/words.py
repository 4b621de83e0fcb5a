"""How distributions, columns and numbers are put into words for readers."""

import math
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from lotlife.decimals import number_text
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.definition import GREEK
from lotlife.lifetimes.life import Life
from lotlife.tables.headings import SETTINGS
from lotlife.tables.stored_plans import Definitions


def value_words(value: str | float) -> str:
    return value if isinstance(value, str) else number_text(value)


def shape_words(shape: str) -> str:
    pairs = (pair.split("=") for pair in shape.split())
    return ", ".join(f"{GREEK.get(name, name)} = {value}" for name, value in pairs)


def distribution_words(name: str, shape: str = "") -> str:
    label = BUILT_IN[name].label if name in BUILT_IN else name
    return ", ".join(filter(None, [label, shape_words(shape)]))


def setting(values: Mapping[str, Any]) -> str:
    """What tells one table from its neighbours, in a few words."""
    patterns = SETTINGS | {
        "life": "life = scale" if values.get("life") == "scale" else SETTINGS["life"],
        "model": "Poisson" if values.get("model") == "poisson" else SETTINGS["model"],
    }
    parts = [pattern.format(values[name]) for name, pattern in patterns.items() if name in values]
    if "distribution" in values:
        parts.insert(0, distribution_words(values["distribution"], values.get("shape", "")))
    return "; ".join(parts)


def assumptions(values: Mapping[str, Any], definitions: Definitions) -> str:
    """The sentences that let a table or figure be used alone."""
    name = values["distribution"]
    text = f"Distribution: {distribution_words(name, values.get('shape', ''))}"
    if cdf := definitions[name]["cdf"]:
        text += f", with F(x) = {cdf} and x = time / scale"
    elif family := definitions[name]["scipy"]:
        text += f", which is scipy.stats.{family}"
    text += "."
    if "life" in values:
        text += f" Life means {Life.parse(values['life']).meaning}."
    if "model" in values:
        text += f" Failures are counted as {values['model'].replace('poisson', 'Poisson')}."
    return text


def rounded(value: float, decimals: int, direction: int = 0, keep_digits: bool = False) -> str:
    """To `decimals` places: up, down or (direction 0) to nearest. A huge value, and with
    `keep_digits` a tiny one, is given to four figures with an exponent.
    """
    mode = (ROUND_HALF_EVEN, ROUND_CEILING, ROUND_FLOOR)[direction]
    exact = Decimal(number_text(value))
    if (decimals and abs(value) >= 1e7) or (keep_digits and 0 < value < 10.0 ** (2 - decimals)):
        return f"{Context(4, mode).plus(exact):.3e}"
    return f"{exact.quantize(Decimal(1).scaleb(-decimals), mode, Context(400)):f}"


def aligned(values: list[float], least: int = 0) -> dict[float, str]:
    """An axis's values with equal decimals, where that stays short: 0.90 beside 0.95."""
    texts = [number_text(value) for value in values]
    places = max(len(text.partition(".")[2]) for text in texts)
    if places <= 4 and not any("e" in text for text in texts):
        texts = [f"{value:.{max(places, least)}f}" for value in values]
    return dict(zip(values, texts, strict=True))


def axis_words(values: list[Any]) -> str:
    """An axis in brief: its values, or its ends and their number."""
    texts = [*map(value_words, values)]
    if len(texts) <= 12 or isinstance(values[0], str):
        return ", ".join(texts)
    return f"{len(values):,} values from {number_text(min(values))} to {number_text(max(values))}"


def percent_below(share: float) -> str:
    """Rounded down, so that a confidence which falls short never looks as if it were met."""
    return f"{math.floor(share * 10_000) / 100:.2f} %"
