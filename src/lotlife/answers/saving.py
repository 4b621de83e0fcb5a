"""The saved plan: a JSON file of the keywords that `oc` and `decide` would otherwise be given."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any

from lotlife.design.demonstration import Demonstration
from lotlife.design.model import Candidate
from lotlife.design.total_time import RateTerms
from lotlife.errors import InputError
from lotlife.sources import VERSION
from lotlife.store.files import write_json

FORMAT, FORMAT_VERSION = "lotlife plan", 1
MAX_BYTES = 2_000_000

SavedPlan = dict[str, Any]  # as JSON


def described(candidate: Candidate) -> SavedPlan:
    name, cdf, scipy, _ = candidate.family.source
    return {"distribution": name, "cdf": cdf, "scipy": scipy, "shape": candidate.shape}


def keywords(demonstration: Demonstration) -> SavedPlan:
    """All but the plan itself, in one spelling, so that two sets of terms can be compared."""
    terms, model = demonstration.terms, demonstration.terms.specification.model
    found: SavedPlan = {"test_time": demonstration.test.time}
    if demonstration.test.acceleration:
        found |= demonstration.test.acceleration.keywords()
    if model and model.fitted_to:
        found |= {"models": [*map(described, model.candidates)], "fitted_to": model.fitted_to}
    elif model:
        found |= described(model.candidates[0])
    found |= terms.requirement.keywords()
    if terms.prior:
        found["prior"] = [terms.prior.a, terms.prior.b]
    found["model"] = "poisson" if terms.poisson else "binomial"
    if demonstration.plan.meets_risks:
        found |= {"confidence": terms.confidence, "producer_risk": terms.producer_risk}
        if terms.good:
            found[terms.good.good_keyword] = terms.good.value
    return {name: value for name, value in found.items() if value is not None}


def rate_keywords(terms: RateTerms) -> SavedPlan:
    found: SavedPlan = {"confidence": terms.confidence, "producer_risk": terms.producer_risk}
    for prefix, mtbf in (("", terms.mtbf), ("good_", terms.good_mtbf)):
        if mtbf and terms.as_rate:
            found[f"{prefix}failure_rate"] = float(f"{1 / mtbf:.15g}")
        elif mtbf:
            found[f"{prefix}mtbf"] = mtbf
    if terms.acceleration:
        found |= terms.acceleration.keywords()
    return {name: value for name, value in found.items() if value is not None}


def saved_form(demonstration: Demonstration, warnings: Sequence[str]) -> SavedPlan:
    plan: Any = demonstration.plan
    return sealed(
        {"scheme": plan.scheme, **asdict(plan)},
        keywords(demonstration),
        [plan.rule(), *demonstration.assumptions],
        warnings,
    )


def sealed(
    plan: SavedPlan, terms: SavedPlan, words: Sequence[str], warnings: Sequence[str]
) -> SavedPlan:
    content = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "lotlife": VERSION,
        "plan": plan,
        "terms": terms,
        "in_words": list(words),
        "warnings": list(warnings),
    }
    return json.loads(json.dumps(content | {"sha256": _checksum(content)}))


def _checksum(content: SavedPlan) -> str:
    """Of the values, not the bytes, so that mail and editors may change spacing and line ends."""

    def plain(value: object) -> object:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list | tuple):
            return [*map(plain, value)]
        return int(value) if isinstance(value, float) and value.is_integer() else value

    return hashlib.sha256(json.dumps(plain(content), sort_keys=True).encode()).hexdigest()


def save(path: str | PathLike[str], saved: SavedPlan) -> None:
    target = Path(path)
    try:
        if target.exists() and target.stat().st_size:
            with target.open("rb") as file:
                if FORMAT.encode() not in file.read(MAX_BYTES):
                    raise InputError(
                        f"{path}: exists, and is not a saved plan; choose another name", "save"
                    )
        write_json(target, saved)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}", "save") from None


def load(path: str | PathLike[str]) -> SavedPlan:
    try:
        with Path(path).open("rb") as file:
            return parsed(file.read(MAX_BYTES + 1), str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}", "plan") from None


def parsed(raw: bytes, name: str) -> SavedPlan:
    def refusal(cause: str) -> InputError:
        return InputError(f"{name}: {cause}", "plan")

    if len(raw) > MAX_BYTES:
        raise refusal(f"not a saved plan: larger than the limit of {MAX_BYTES // 10**6} MB")
    try:
        saved = json.loads(raw)
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise refusal("not a saved plan; `lotlife plan --save FILE` writes one")
        version = saved.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise refusal(f"format version {version} is from a newer lotlife; upgrade")
        if saved.get("sha256") != _checksum({k: v for k, v in saved.items() if k != "sha256"}):
            raise refusal("damaged, or edited since it was saved; design and save the plan again")
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}: damaged, or not a saved plan", "plan"
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise refusal("damaged, or not a saved plan") from None
    return saved
