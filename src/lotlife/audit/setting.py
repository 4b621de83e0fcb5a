"""What all of a table's cells share: by the options, or else by its title and the study."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lotlife.audit.headers import bare
from lotlife.audit.meanings import NOMINAL_RISK
from lotlife.audit.plans import unprinted_numbers
from lotlife.audit.readings import SHAPE, Reading
from lotlife.audit.titles import families, stated_number, stated_shape, stated_values
from lotlife.errors import InputError, quoted
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf
from lotlife.plans.register import NUMBERS
from lotlife.records.numerals import Cell
from lotlife.studies.study import Study
from lotlife.tables.block import NO_DISTRIBUTION, DistributionGrid
from lotlife.tables.headings import HEADINGS

_USUAL_RISK = 0.05


class LackingInputError(InputError):
    """Nothing gives one of this kind of table's inputs, so it may be of another kind."""


@dataclass(frozen=True)
class Claim:
    """What the user says that the table is about."""

    distribution: str | None
    shape: Mapping[str, float]
    life: str | None
    model: str | None
    producer_risk: float | None


@dataclass(frozen=True)
class Setting:
    law: DistributionGrid | None  # with no value for a shape that is laid out; None if the law is
    values: dict[str, Cell]  # of the other inputs that are not laid out
    fixed: dict[str, float]  # the acceptance numbers that we would search for, but the title gives


def _mentioned(words: Sequence[str], title: str) -> list[str]:
    patterns = {word: re.escape(word).replace("_", "[ _-]") for word in words}
    return [
        word
        for word, each in patterns.items()
        if re.search(rf"(?i)(?<!\w){each}(?!\w|\.\d)", title)
    ]


def _one(what: str, values: Sequence[Any], *named: Sequence[Any]) -> Any:
    """`named` are those that the title's first line names, and then all of it."""
    if found := next((each for each in (values, *named) if len(each) == 1), None):
        return found[0]
    raise InputError(
        f"the study has more than one {what.replace('_', ' ')}, and the table's title does not say "
        f"which; choose with --{what.replace('_', '-')}"
    )


def named_distributions(study: Study, text: str) -> list[str]:
    own = {entry.name: entry.family.built_in for entry in study.distributions}
    typed = _mentioned([name for name, built_in in own.items() if not built_in], text)
    return typed or [name for name in families(text) if name in own]


def with_shapes(
    study: Study,
    name: str,
    titles: Sequence[str],
    given: Mapping[str, float],
    laid_out: Sequence[str] = (),
) -> DistributionGrid:
    """The study's distribution of this name, at the shape that is given or that a title says."""
    entries = [entry for entry in study.distributions if entry.name == name]
    if not entries:
        names = ", ".join(dict.fromkeys(entry.name for entry in study.distributions))
        raise InputError(f"the study has no distribution {quoted(name)}; it has {names}")
    entries[0].family.require_shapes({**entries[0].shape, **given})
    shape: dict[str, list[float]] = {}
    is_alone = len(entries[0].shape) == 1
    for key in entries[0].shape:
        choices = sorted({x for entry in entries for x in entry.shape[key]})
        named = (
            [x for x in choices if x in stated_shape(title, key, is_alone)] for title in titles
        )
        shape[key] = (
            []
            if key in laid_out
            else [given[key] if key in given else _one("shape", choices, *named)]
        )
    return replace(entries[0], shape=shape)


def require_valid(law: DistributionGrid, values: Sequence[float]) -> None:
    for parameter, value in zip(law.family.parameters, values, strict=True):
        parameter.check(value)
    require_cdf(law.family, np.array([values]))


def _law(reading: Reading, study: Study, claim: Claim) -> DistributionGrid | None:
    laid_out, titles = reading.laid_out, (reading.layout.headline, reading.layout.text)
    if not reading.spec.needs_distribution:
        return NO_DISTRIBUTION
    if "law" in laid_out:
        return None
    if "distribution" in reading.ignored:
        first = study.distributions[0]
        return replace(first, shape={key: values[:1] for key, values in first.shape.items()})
    names = [*dict.fromkeys(entry.name for entry in study.distributions)]
    name = claim.distribution or _one(
        "distribution", names, *(named_distributions(study, x) for x in titles)
    )
    shapes = [
        key
        for entry in study.distributions
        for key in entry.shape
        if laid_out & {"shape", SHAPE + key}
    ]
    return with_shapes(study, name, titles, claim.shape, shapes)


def _producer_risk(known: list[float], stated: Cell | None, headline: str) -> Cell:
    """The title's, unless the study has chosen others than the usual one."""
    risk = stated and stated_number(stated)
    if risk and (risk in known or known == [_USUAL_RISK]):
        return float(risk)
    return float(_one("producer_risk", known, [] if "risk" in headline else known[:1]))


def setting_of(reading: Reading, study: Study, claim: Claim) -> Setting:
    layout, laid_out = reading.layout, reading.laid_out
    shapes = [key for entry in study.distributions for key in entry.shape]
    stated = stated_values(layout.text, shapes) | stated_values(layout.headline, shapes)
    values: dict[str, Cell] = {}
    open_axes = [axis for axis in reading.spec.axes if axis not in laid_out]
    claimed = [axis for axis in open_axes if axis in ("life", "model", "producer_risk")]
    for axis in (each for each in open_axes if each not in claimed):
        known = study.axes.get(axis, [])
        if axis in stated:
            values[axis] = bare(stated[axis])
        elif axis == "confidence" and NOMINAL_RISK in stated:
            values[NOMINAL_RISK] = bare(stated[NOMINAL_RISK])
        elif len(known) == 1 or (known and axis in reading.ignored):
            values[axis] = known[0] if isinstance(known[0], str) else float(known[0])
        else:
            heading = HEADINGS.get(axis, axis)
            raise LackingInputError(
                f"no column is headed {heading}, nor does the title give it, nor has the study "
                f"just one value of {axis}"
            )
    law = _law(reading, study, claim)
    for axis in claimed:
        known = study.axes[axis][: 1 if axis in reading.ignored else None]
        if given := getattr(claim, axis):
            values[axis] = given
        elif axis == "producer_risk":
            said = None if axis in reading.ignored else stated.get(axis)
            values[axis] = _producer_risk(known, said, layout.headline)
        else:
            named = (_mentioned(known, title) for title in (layout.headline, layout.text))
            values[axis] = _one(axis, known, *named)
    if "life" in values:
        values["life"] = Life.parse(values["life"]).name
    unprinted = unprinted_numbers(reading.spec, reading.quantities)
    fixed = {
        name: float(str(stated[name]))
        for name in unprinted
        if name in NUMBERS and name != "n" and str(stated.get(name)).isdecimal()
    }
    return Setting(law, values, fixed)
