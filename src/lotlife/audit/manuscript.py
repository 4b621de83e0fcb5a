"""The audit of anyone's table, with a search for the one slip that explains most of it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from lotlife.audit.pasted import Pasted
from lotlife.audit.printed import INPUTS, Source, compared, looked_up, matches
from lotlife.audit.titles import contradictions, stated_shape
from lotlife.decimals import number_text
from lotlife.errors import InputError
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf
from lotlife.studies.compiling import compiled_table
from lotlife.studies.study import Study
from lotlife.tables.block import DistributionGrid

# "Much" of a table differs past this share; a slip explains it if it mends this share of that.
_MUCH, _MENDED = 0.15, 0.8
_MOST_GRID = 5_000_000
_MOST_OTHER_SHAPES = 20


@dataclass(frozen=True)
class Setting:
    """Everything that a table's cells share."""

    entry: DistributionGrid  # with one value for each shape
    life: str
    model: str
    producer_risk: float

    @property
    def shape(self) -> str:
        return self.entry.family.shape_text(self.entry.shapes()[0])

    def at(self, values: Any) -> "Setting":
        shape = {name: [float(value)] for name, value in zip(self.entry.shape, values, strict=True)}
        return replace(self, entry=replace(self.entry, shape=shape))

    def solved(self, cells: pd.DataFrame) -> tuple[pd.DataFrame, Source]:
        """The cells under this setting, and the tables of a study with just their axes."""
        fixed = {"life": self.life, "model": self.model, "producer_risk": self.producer_risk}
        axes: dict[str, list[Any]] = {name: [value] for name, value in fixed.items()}
        for name in ("confidence", "c", "time_ratio", "life_ratio"):
            axes[name] = cells[name].dropna().unique().tolist() or [1.0]
        study = Study("audit", "", None, [self.entry], axes, ["plans", "oc"], [])
        if study.cells("oc") > _MOST_GRID:
            raise InputError(f"the table's axes span more than the limit of {_MOST_GRID:,} cells")
        placed = cells.assign(distribution=self.entry.name, shape=self.shape, multiplier=1, **fixed)
        placed = placed.reindex(columns=dict.fromkeys([*placed, *INPUTS]))
        return placed, cache(lambda table: compiled_table(study, table).to_pandas())


@dataclass(frozen=True)
class Slip:
    kind: str
    description: str
    matching: int  # the cells that match if it was made


@dataclass(frozen=True)
class Findings:
    setting: Setting
    cells: pd.DataFrame
    source: Source
    slip: Slip | None
    notes: list[str]
    warnings: list[str]


@dataclass(frozen=True)
class Claim:
    """What the user says that the table is about."""

    distribution: str | None
    shape: Mapping[str, float]
    life: str | None
    model: str | None
    producer_risk: float | None


def choose_setting(study: Study, title: str, given: Claim) -> Setting:
    """The one setting of the study that the table claims, by the options or else by its title."""

    def one(option: str, values: list[Any], named: list[Any]) -> Any:
        if option != "shape" and getattr(given, option) is not None:
            return getattr(given, option)
        if len(values) > 1 and len(named) != 1:
            raise InputError(
                f"the study has more than one {option.replace('_', ' ')}, and the table's title "
                f"does not say which; choose with --{option.replace('_', '-')}"
            )
        return named[0] if len(values) > 1 else values[0]

    def mentioned(words: list[str]) -> list[str]:
        return [
            word
            for word in words
            if re.search(rf"\b{re.escape(word).replace('_', '[ _-]')}\b", title, re.IGNORECASE)
        ]

    names = list(dict.fromkeys(entry.name for entry in study.distributions))
    name = one("distribution", names, mentioned(names))
    entries = [entry for entry in study.distributions if entry.name == name]
    if not entries:
        raise InputError(f"the study has no distribution {name}; it has {', '.join(names)}")
    family, chosen = entries[0].family, given.shape
    family.require_shapes({**entries[0].shape, **chosen})
    values = []
    for parameter in family.parameters:
        key = parameter.name
        choices = sorted({x for entry in entries for x in entry.shape[key]})
        value = (
            chosen[key]
            if key in chosen
            else one("shape", choices, [x for x in choices if x in stated_shape(title, key)])
        )
        parameter.check(value)
        values.append(value)
    require_cdf(family, np.array([values]))
    lives, models, risks = (study.axes[axis] for axis in ("life", "model", "producer_risk"))
    stated_risks = [
        risk for risk in risks if re.search(rf"risk\D{{0,12}}{number_text(risk)}\b", title)
    ]
    life = Life.parse(one("life", lives, mentioned(lives))).name
    model = one("model", models, mentioned(models))
    return Setting(
        entries[0],
        life,
        model,
        one("producer_risk", risks, stated_risks or ([] if "risk" in title else risks[:1])),
    ).at(values)


def audit_table(pasted: Pasted, study: Study, setting: Setting) -> Findings:
    cells, source = setting.solved(pasted.cells)
    cells = compared(cells, source)
    differing = int(cells["differs"].sum())
    slip, cause = None, pd.Series("Differs from the right value.", cells.index)
    if differing > max(2, _MUCH * len(cells)):
        trials = list(_trials(pasted.cells, study, setting))
        kind, description, holds = max(
            trials, key=lambda trial: trial[2].sum() - 0.5 * ("+" in trial[0])
        )
        if (~holds).sum() <= (1 - _MENDED) * differing:
            slip = Slip(kind, description, int(holds.sum()))
            cause = cause.mask(holds, description)
    cause = cause.mask(cells["computed"].isna(), "There is no answer for this cell.")
    verdict = np.where(cells["differs"], "erratum", "match")
    judged = cells.assign(verdict=verdict, cause=cause.where(cells["differs"]))
    said = contradictions(
        pasted.title, setting.entry, setting.life, setting.model, setting.producer_risk
    )
    return Findings(setting, judged, source, slip, pasted.notes + said, pasted.warnings + said)


def _trials(cells: pd.DataFrame, study: Study, setting: Setting) -> Iterator[tuple[str, str, Any]]:
    """Each usual slip, and which cells match if it was made."""
    is_n = (cells["quantity"] == "n").to_numpy()
    for kind, description, other in [("", "", setting), *_other_settings(study, setting)]:
        placed, source = other.solved(cells)
        values = looked_up(placed, source)
        yield kind, description, matches(placed, values)
        for offset, words in ((1, "one too large"), (-1, "one too small")) if is_n.any() else ():
            both = f"{description} Besides, n is" if kind else "n is"
            yield (
                f"{kind}+off_by_one".lstrip("+"),
                f"{both} off by one: {words}.",
                matches(placed, values + offset * is_n),
            )


def _other_settings(study: Study, setting: Setting) -> Iterator[tuple[str, str, Setting]]:
    models = {"binomial": "binomial", "poisson": "Poisson"}
    for model in models.keys() - {setting.model}:
        description = (
            f"The table uses the {models[model]} model in place of the {models[setting.model]}."
        )
        yield "model", description, replace(setting, model=model)
    for life in ("scale", "mean", "median"):
        if life != setting.life:
            yield (
                "life",
                f"The table takes life to be the {life}, not the {setting.life}.",
                replace(setting, life=life),
            )
    for risk in (0.01, 0.02, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25):
        if risk != setting.producer_risk:
            description = (
                f"The table uses a producer's risk of {risk}, not {setting.producer_risk}."
            )
            yield "producer_risk", description, replace(setting, producer_risk=risk)
    own = tuple(setting.entry.shapes()[0].tolist())
    listed = (
        entry.shapes(slice(_MOST_OTHER_SHAPES)).tolist()
        for entry in study.distributions
        if entry.name == setting.entry.name
    )
    others = dict.fromkeys([*permutations(own), *(tuple(row) for rows in listed for row in rows)])
    for values in list(others)[1 : 2 * _MOST_OTHER_SHAPES]:
        other = setting.at(values)
        try:
            for parameter, value in zip(other.entry.family.parameters, values, strict=True):
                parameter.check(value)
            require_cdf(other.entry.family, np.array([values]))
        except InputError:
            continue
        lead = "The shapes are swapped: the" if sorted(values) == sorted(own) else "The"
        yield "shapes", f"{lead} table belongs to {other.shape}, not {setting.shape}.", other
