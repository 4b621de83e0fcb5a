"""What a study file may say, as Pydantic models."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    create_model,
)

from lotlife import arguments
from lotlife.decimals import Floats, number_text
from lotlife.design.temperatures import Profile, kelvin
from lotlife.errors import InputError, quoted, unknown
from lotlife.kernels.status import MAX_N
from lotlife.lifetimes.life import Life
from lotlife.plans import prior
from lotlife.plans.register import NUMBERS
from lotlife.plans.schemes import mil_std_105
from lotlife.studies.axis import Axis
from lotlife.tables.compared import named_design
from lotlife.tables.register import TABLES

FORMATS = ("html", "markdown", "latex", "csv", "xlsx", "pdf")
FORMAT_ALIASES = {"md": "markdown", "tex": "latex", "excel": "xlsx"}


def _numbers(check: Callable[[str, Floats], object]) -> PlainValidator:
    return PlainValidator(lambda given: Axis.parse(given, partial(check, "each value")))


def _wholes(low: int, high: int) -> PlainValidator:
    return _numbers(partial(arguments.whole, low=low, high=high))


def _words(read: Callable[[str], str], may_be_empty: bool = False) -> PlainValidator:
    def validate(given: Any) -> tuple[str, ...]:
        items = given if isinstance(given, list) else [given]
        if not all(isinstance(item, str) for item in items) or not (items or may_be_empty):
            raise InputError("is empty or nested; give a word or a list of words")
        words = tuple(map(read, items))
        if len(set(words)) < len(words):
            raise InputError(f"holds {max(words, key=words.count)} more than once")
        return words

    return PlainValidator(validate)


def _one_of(what: str, choices: Iterable[str], **aliases: str) -> Callable[[str], str]:
    known = {choice.lower(): choice for choice in choices}

    def read(word: str) -> str:
        key = aliases.get(word.lower(), word.lower())
        if key not in known:
            raise unknown(what, word, known.values())
        return known[key]

    return read


def _line_of_text(limit: int) -> BeforeValidator:
    def validate(given: Any) -> str:
        if not isinstance(given, str) or not given.strip():
            raise InputError("expected some text; put it in quotes if it holds : # [ or {")
        text = " ".join(given.split())
        if len(text) > limit:
            raise InputError(f"has {len(text):,} characters; the limit is {limit:,}")
        if any(ord(char) < 32 or 127 <= ord(char) < 160 or char in "\ufffe\uffff" for char in text):
            raise InputError(f"{quoted(text)} holds a control character")
        return text

    return BeforeValidator(validate)


_Probabilities = Annotated[Axis, _numbers(arguments.probability)]
_Positives = Annotated[Axis, _numbers(arguments.positive)]


def _require_prior(name: str, values: Floats) -> None:
    if not prior.LEAST <= values.min() <= values.max() <= prior.MOST:
        raise InputError(f"{name} must be from {prior.LEAST:g} to {prior.MOST:g}")


_Priors = Annotated[Axis, _numbers(_require_prior)]


def _temperature(text: str) -> str:
    kelvin(text, "each value")
    return text


def _design(text: str) -> str:
    named_design(text, both_risks=False)
    return " ".join(text.split())


def _profile(text: str) -> str:
    Profile.of(text, "each value")
    return text


def _aqls(given: Any) -> Axis:
    # These are percentages already: read as a share, 1% would be the valid but wrong AQL 0.01.
    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        return (
            [*map(plain, value)]
            if isinstance(value, list)
            else value.rstrip("%")
            if isinstance(value, str)
            else value
        )

    axis = Axis.parse(plain(given), lambda _: None)
    for value in axis.values:
        mil_std_105.preferred_aql(value)
    return axis


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, validate_default=True)


class DistributionEntry(_Strict):
    name: Annotated[str, _line_of_text(80)]
    cdf: Annotated[str, _line_of_text(1000)] | None = None
    scipy: Annotated[str, _line_of_text(80)] | None = None
    shape: dict[str, Annotated[Axis, _numbers(lambda *_: None)]] | None = None


def _entries(given: Any) -> Any:
    items = given if isinstance(given, list) else [given]
    if not given:
        raise InputError("is empty; list at least one distribution")
    return [{"name": item} if isinstance(item, str) else item for item in items]


class StudyKeys(_Strict):
    title: Annotated[str, _line_of_text(300)] | None = None
    paper: Annotated[str, _line_of_text(80)] | None = None
    distributions: Annotated[list[DistributionEntry], BeforeValidator(_entries)] | None = None
    tables: Annotated[Any, _words(_one_of("table", TABLES, single_oc="oc"))] = "plans"
    formats: Annotated[Any, _words(_one_of("format", FORMATS, **FORMAT_ALIASES), True)] = Field(
        default_factory=lambda: list(FORMATS)
    )
    life: Annotated[Any, _words(lambda word: Life.parse(word).name)] = "mean"
    model: Annotated[Any, _words(_one_of("model", arguments.COUNT_LAWS))] = "binomial"
    confidence: _Probabilities | None = None
    producer_risk: _Probabilities = Field(default_factory=lambda: "0.05")  # type: ignore[assignment]
    # A c past the kernels' limit is no error: its cells get a status.
    c: Annotated[Axis, _wholes(0, MAX_N)] | None = None
    time_ratio: _Positives | None = None
    life_ratio: _Positives | None = None
    good_life_ratio: _Positives = Field(default_factory=lambda: "2")  # type: ignore[assignment]
    scheme: Annotated[Any, _words(_design)] = Field(
        default_factory=lambda: ["single", "double", "repetitive", "dependent_state"]
    )
    p: _Probabilities | None = None
    reliability: _Probabilities = Field(default_factory=lambda: "0.9")  # type: ignore[assignment]
    n: Annotated[Axis, _wholes(1, MAX_N)] | None = None
    test_time: _Positives | None = None
    good_reliability: _Probabilities | None = None
    prior_a: _Priors | None = None
    prior_b: _Priors | None = None
    mtbf: _Positives = Field(default_factory=lambda: "1")  # type: ignore[assignment]
    fit: _Positives | None = None
    acceleration: _Positives = Field(default_factory=lambda: "1")  # type: ignore[assignment]
    activation_energy: _Positives | None = None
    use_temperature: Annotated[Any, _words(_profile)] | None = None
    test_temperature: Annotated[Any, _words(_temperature)] | None = None
    stage_size: Annotated[Axis, _wholes(1, 10**6)] = Field(default_factory=lambda: "1")  # type: ignore[assignment]
    inspection: Annotated[Any, _words(_one_of("inspection", mil_std_105.INSPECTIONS))] = "normal"
    code_letter: Annotated[Any, _words(_one_of("code letter", mil_std_105.CODE_LETTERS))] = Field(
        default_factory=lambda: list(mil_std_105.CODE_LETTERS)
    )
    aql_percent: Annotated[Axis, PlainValidator(_aqls)] = Field(
        default_factory=lambda: list(mil_std_105.AQLS)
    )  # type: ignore[assignment]


# Each number that a scheme's tables take is a key too.
_SCHEME_KEYS: dict[str, Any] = {
    axis: (Annotated[Axis, _wholes(NUMBERS[axis].low, NUMBERS[axis].high)] | None, None)
    for spec in TABLES.values()
    for axis in spec.axes
    if axis not in StudyKeys.model_fields
}

StudyFile = create_model("StudyFile", __base__=StudyKeys, **_SCHEME_KEYS)


def checked_axis(axis: str, value: str | float) -> Any:
    """One value of an axis, as a study would hold it."""
    try:
        found = getattr(
            StudyFile.model_validate(
                {axis: value if isinstance(value, str) else number_text(value)}
            ),
            axis,
        )
    except ValidationError as failure:
        raise InputError(failure.errors()[0].get("ctx", {}).get("error", "is not usable")) from None
    return found.values.tolist()[0] if isinstance(found, Axis) else found[0]
