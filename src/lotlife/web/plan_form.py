"""The Plan page's fields, for each situation that an engineer may start from."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from lotlife.documents.page_words import without_flags
from lotlife.errors import InputError
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.options.table import OPTIONS
from lotlife.options.text import as_texts, from_text
from lotlife.plans.plan import Plan
from lotlife.plans.register import SCHEMES
from lotlife.plans.schemes.mil_std_105 import INSPECTIONS, LEVELS
from lotlife.web.fields import Field, Fieldset, Form, Inputs, field_for
from lotlife.wording import capital

COMPARE = "compare"


def _fields(*names: str, **when: list[str]) -> list[Field]:
    return [field_for(name).only(**when) for name in names]


def _shape_fields() -> list[Field]:
    names = dict.fromkeys(name for family in BUILT_IN.values() for name in family.shape_names)
    return [
        Field(f"shape_{name}", f"Shape {name}", "A value, or a range such as 1.5..2.5.").only(
            distribution=[key for key, family in BUILT_IN.items() if name in family.shape_names]
        )
        for name in names
    ]


def _to_be_shown(kinds: dict[str, str]) -> list[Field]:
    choice = Field("requirement", "The requirement is", options=kinds, steers=True)
    return [choice, *(field_for(name).only(requirement=[name]) for name in kinds)]


def _good_lot(heading: str, **by_requirement: str) -> Fieldset:
    fields = (field_for(name).only(requirement=[key]) for key, name in by_requirement.items())
    return Fieldset(heading, [*fields, field_for("producer_risk")], folded=True)


def _taken_by(scheme: type[Plan]) -> list[str]:
    return [number.name for number in scheme.taken_by_design()]


class _Offered(NamedTuple):
    label: str
    takes: list[str]


_IN_UNITS = {
    name: _Offered(capital(x.label), _taken_by(x)) for name, x in SCHEMES.items() if x.meets_risks
}
_IN_TIME = {
    "total_time": _Offered("Total time, for a Weibull life", ["c", "extensions"]),
    "sequential_time": _Offered("Sequential in total time, for a Weibull life", ["most_time"]),
}


def _test(offered: dict[str, _Offered], *first: Field) -> Fieldset:
    """Each number's field shows for the schemes that can be given it."""
    schemes = {name: each.label for name, each in offered.items()}
    numbers = [
        field_for(name).only(scheme=[*taking, COMPARE] if taking[0] in SCHEMES else taking)
        for name in OPTIONS
        if (taking := [key for key, each in offered.items() if name in each.takes])
    ]
    choice = field_for("scheme", options=schemes | {COMPARE: "Compare them all"})
    return Fieldset("Test", [*first, choice, *numbers])


DISTRIBUTIONS = {
    key: capital(x.label) for key, x in ({"weibull": BUILT_IN["weibull"]} | BUILT_IN).items()
}
_OWN = {"formula": "A formula of your own", "scipy": "A family of scipy.stats"}
_LIFETIME = Fieldset(
    "Lifetimes",
    [
        field_for("distribution", options=DISTRIBUTIONS | _OWN),
        *_shape_fields(),
        *_fields("cdf", distribution=["formula"]),
        *_fields("scipy", distribution=["scipy"]),
        *_fields("shape", distribution=list(_OWN)),
    ],
)
_KINDS = {
    "specified": "A life",
    "reliability": "A reliability at an age",
    "hazard_rate": "A hazard rate at an age",
}
_GOOD = "A good lot should pass too (producer's risk)"
_UNIT = Fieldset("State the plan in another unit of time", _fields("time_unit"), folded=True)
_ACCELERATIONS = {
    "none": "No",
    "factor": "By a known factor",
    "heat": "By heat",
    "stress": "By other stress",
}
ACCELERATION = Fieldset(
    "Acceleration",
    [
        Field("accelerated", "Is the test harsher than use?", options=_ACCELERATIONS, steers=True),
        *_fields("activation_energy", "use_temperature", "test_temperature", accelerated=["heat"]),
        *_fields("stress", accelerated=["stress", "heat"]),
        *_fields("acceleration", accelerated=["factor", "stress", "heat"]),
    ],
    folded=True,
)


def _life(offered: dict[str, _Offered]) -> list[Fieldset]:
    return [
        Fieldset(
            "Requirement",
            [
                *_to_be_shown(_KINDS),
                *_fields("life", requirement=["specified"]),
                *_fields("age", requirement=["reliability", "hazard_rate"]),
                field_for("confidence"),
            ],
        ),
        _test(
            offered,
            field_for("test_time"),
            field_for("n", "Or the number of units").only(scheme=["single", *_IN_TIME]),
        ),
        _good_lot(
            _GOOD,
            specified="good_life",
            reliability="good_reliability",
            hazard_rate="good_hazard_rate",
        ),
        ACCELERATION,
        _UNIT,
    ]


_COUNTS = {"binomial": "Binomial", "poisson": "Poisson, as some old tables have it"}
_COUNT_LAW = Fieldset("The count of failures", [field_for("model", options=_COUNTS)], folded=True)
_AT_HAND = Field(
    "n", "Number of units", "If you give it, leave the reliability or the confidence empty."
)
_RUN = [
    Fieldset("Requirement", _fields("reliability", "confidence", "age")),
    _test(_IN_UNITS, _AT_HAND.only(scheme=["single"])),
    Fieldset(_GOOD, _fields("good_reliability", "producer_risk"), folded=True),
    Fieldset("Prior knowledge", _fields("prior_range", "prior"), folded=True),
    ACCELERATION,
    _UNIT,
]
_RATES = {"mtbf": "An MTBF", "failure_rate": "A failure rate"}
_TIMED = {"single": "Fixed duration", "sequential": "Sequential (PRST)", COMPARE: "Compare the two"}
_MTBF = [
    Fieldset("Requirement", [*_to_be_shown(_RATES), *_fields("confidence")]),
    Fieldset(
        "Test",
        [
            field_for("scheme", options=_TIMED),
            *_fields("c", "extensions", scheme=["single"]),
            *_fields("most_time", scheme=["sequential", COMPARE]),
            replace(field_for("n"), hint="The plan then gives the time for each."),
            replace(
                field_for("test_time", "Or the time for each"),
                hint="The plan then gives the units.",
            ),
        ],
    ),
    _good_lot(
        "A good product should pass too (producer's risk)",
        mtbf="good_mtbf",
        failure_rate="good_failure_rate",
    ),
    ACCELERATION,
    _UNIT,
]
_INSPECTION = [
    field_for("lot_size"),
    field_for("level", options={x: x for x in ("II", *LEVELS)}),
    field_for("inspection", options={x: x for x in INSPECTIONS}),
    field_for("history"),
]
_STANDARD = Fieldset("Inspection", [*_fields("acceptable_life", "life", "test_time"), *_INSPECTION])


def _in_the_datas_unit(groups: list[Fieldset]) -> list[Fieldset]:
    return [x._replace(fields=[y.in_unit_of("data's unit") for y in x.fields]) for x in groups]


_HEAT = "activation_energy", "use_temperature", "test_temperature"
_HTOL = [
    Fieldset("Requirement", _fields("failure_rate", "confidence")),
    Fieldset("Test", [field_for("c"), *_MTBF[1].fields[-2:]]),
    Fieldset("Acceleration (Arrhenius)", _fields(*_HEAT)),
    Fieldset("Voltage or other stress", _fields("stress", "acceleration"), folded=True),
]

FIELDSETS = {
    "run": _RUN,
    "mtbf": _MTBF,
    "htol": _HTOL,
    "life": [_LIFETIME, *_life(_IN_UNITS | _IN_TIME), _COUNT_LAW],
    "data": _in_the_datas_unit(_life(_IN_UNITS)),
    "aql": [Fieldset("Inspection", [field_for("aql"), *_INSPECTION])],
    "standard": [_LIFETIME, _STANDARD, ACCELERATION, _UNIT],
}


def situation_of(inputs: Mapping[str, object]) -> str | None:
    """For an address that does not name one."""
    telling = {
        "standard": {"acceptable_life"},
        "aql": {"aql"},
        "life": {"distribution"},
        "mtbf": {"mtbf", "failure_rate"},
        "run": {"reliability", "n"},
    }
    return next((name for name, keys in telling.items() if keys & inputs.keys()), None)


def plan_keywords(form: Form) -> Inputs:
    found, shapes = form.keywords(), Inputs()
    for name in [name for name in found if name.startswith("shape_")]:
        text = str(found.pop(name)).replace(" ", "")
        try:
            shapes |= from_text("shape", f"{name.removeprefix('shape_')}={text}")
        except InputError as error:
            form.errors[name] = without_flags(error.with_flags(), {"shape": "Shape"})
    if found.get("distribution") in _OWN:
        del found["distribution"]
    if found.get("scheme") == COMPARE:
        found["compare"] = bool(found.pop("scheme"))
    return found | {"shape": shapes} if shapes else found


def as_inputs(keywords: Inputs) -> dict[str, str]:
    return {name: " ".join(as_texts(name, value)) for name, value in keywords.items()}
