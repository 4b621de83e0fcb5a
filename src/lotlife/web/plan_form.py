"""The Plan page's fields, for each situation that an engineer may start from."""

from collections.abc import Mapping
from typing import NamedTuple

from lotlife.advice import spelling
from lotlife.answers.commands import flag_values
from lotlife.errors import InputError
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.plans.register import SCHEMES
from lotlife.plans.schemes.mil_std_105 import INSPECTIONS, LEVELS
from lotlife.web.fields import Field, Fieldset, Form, Keywords, listed, whole

COMPARE = "compare"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _shape_fields() -> list[Field]:
    names = dict.fromkeys(name for family in BUILT_IN.values() for name in family.shape_names)
    return [
        Field(f"shape_{name}", f"Shape {name}", str, "A value, or a range: 1.5..2.5").only(
            distribution=[key for key, family in BUILT_IN.items() if name in family.shape_names]
        )
        for name in names
    ]


DISTRIBUTIONS = {
    key: _capital(x.label) for key, x in ({"weibull": BUILT_IN["weibull"]} | BUILT_IN).items()
}
_OWN = {"formula": "A formula of your own", "scipy": "A family of scipy.stats"}
_LIFETIME = Fieldset(
    "Lifetimes",
    [
        Field("distribution", "Distribution", str, options=DISTRIBUTIONS | _OWN),
        *_shape_fields(),
        Field("cdf", "Its CDF", str, "In x and the shapes: 1 - exp(-x^b)").only(
            distribution=["formula"]
        ),
        Field("scipy", "Its name", str, "Such as fisk").only(distribution=["scipy"]),
        Field("shape", "Shapes", str, "Such as b=2").only(distribution=list(_OWN)),
    ],
)
_LIFE = Field("life", "Life means", str, "mean, if empty; or median, scale, B10…")
_CONFIDENCE = Field("confidence", "Confidence", hint="0.9, or 90%")
_RELIABILITY = Field("reliability", "Reliability", hint="The share that must survive")
_TEST_TIME = Field("test_time", "Test time", hint="In the same unit as all other times")
_ALLOWED = Field("c", "Failures allowed", whole, "Leave empty to see the trade-off")
_PRODUCER = Field("producer_risk", "Producer's risk", hint="0.05, if empty")
_GOOD_RELIABILITY = Field("good_reliability", "A reliability that should pass")
_GOOD = "A good lot should pass too"

_KINDS = {
    "specified": "A life",
    "reliability": "A reliability at an age",
    "hazard_rate": "A hazard rate at an age",
}
_REQUIREMENT = Fieldset(
    "Requirement",
    [
        Field("requirement", "To be shown", None, options=_KINDS),
        Field("specified", "Specified life", hint="The least that the lot may have").only(
            requirement=["specified"]
        ),
        _LIFE.only(requirement=["specified"]),
        _RELIABILITY.only(requirement=["reliability"]),
        Field("hazard_rate", "Highest hazard rate").only(requirement=["hazard_rate"]),
        Field("age", "At the age").only(requirement=["reliability", "hazard_rate"]),
        _CONFIDENCE,
    ],
)
_GOOD_LOT = Fieldset(
    _GOOD,
    [
        Field("good_life", "A life that should pass").only(requirement=["specified"]),
        _GOOD_RELIABILITY.only(requirement=["reliability"]),
        Field("good_hazard_rate", "A hazard rate that should pass").only(
            requirement=["hazard_rate"]
        ),
        _PRODUCER,
    ],
    folded=True,
)
_ACCELERATIONS = {
    "none": "No",
    "factor": "By a known factor",
    "heat": "By heat",
    "stress": "By other stress",
}
_ACCELERATION = Fieldset(
    "Acceleration",
    [
        Field("accelerated", "Is the test harsher than use?", None, options=_ACCELERATIONS),
        Field("acceleration", "Acceleration factor").only(accelerated=["factor"]),
        Field("activation_energy", "Activation energy (eV)").only(accelerated=["heat"]),
        Field("use_temperature", "Temperature in use", str, "55C, 131F or 328K").only(
            accelerated=["heat"]
        ),
        Field("test_temperature", "Temperature in the test", str).only(accelerated=["heat"]),
        Field(
            "stress",
            "Other stresses",
            lambda text: text.split(";"),
            "use=76,test=205,exponent=4; and so on",
        ).only(accelerated=["stress", "heat"]),
    ],
    folded=True,
)


def _taking(number: str) -> list[str]:
    """The schemes that can be given this number."""
    numbers = {name: (*scheme.given, *scheme.optional) for name, scheme in SCHEMES.items()}
    return [*(name for name in numbers if number in (x.name for x in numbers[name])), COMPARE]


def _test(*first: Field) -> Fieldset:
    schemes = {name: _capital(x.label) for name, x in SCHEMES.items() if x.meets_risks}
    numbers = [
        _ALLOWED,
        Field("c1", "Accept at once on at most", whole),
        Field("c2", "Reject on more than", whole),
        Field("i", "Earlier lots that must be clean", whole),
        Field("group_size", "Units in a tester, or a stage", whole),
        Field("lot_size", "Units in the lot", whole),
        Field("most_units", "Most units", whole),
    ]
    return Fieldset(
        "Test",
        [
            *first,
            Field("scheme", "Scheme", str, options=schemes | {COMPARE: "Compare them all"}),
            *(each.only(scheme=_taking(each.name)) for each in numbers),
        ],
    )


_UNITS = Field("n", "Or the units at hand", whole, "To find the shortest test").only(
    scheme=["single"]
)
_COUNTS = {"binomial": "Binomial", "poisson": "Poisson, as some old tables have it"}
_MODEL = Fieldset(
    "The count of failures", [Field("model", "Model", str, options=_COUNTS)], folded=True
)
_RUN = [
    Fieldset(
        "Requirement",
        [
            _RELIABILITY,
            _CONFIDENCE,
            Field("age", "At the age", hint="If any; the test lasts as long"),
        ],
    ),
    _test(
        Field("n", "Units at hand", whole, "To find the reliability or confidence left empty").only(
            scheme=["single"]
        )
    ),
    Fieldset(_GOOD, [_GOOD_RELIABILITY, _PRODUCER], folded=True),
    Fieldset(
        "Prior knowledge",
        [
            Field(
                "prior_range",
                "Lowest, likeliest and highest reliability",
                listed("prior_range"),
                "0.8,0.9,0.97",
            ),
            Field("prior", "Or a beta law", listed("prior"), "A,B"),
        ],
        folded=True,
    ),
    _ACCELERATION,
]
_TIMED = {"single": "Fixed length", "sequential": "Sequential", COMPARE: "Compare the two"}
_MTBF = [
    Fieldset(
        "Requirement",
        [
            Field(
                "requirement",
                "To be shown",
                None,
                options={"mtbf": "An MTBF", "failure_rate": "A failure rate"},
            ),
            Field("mtbf", "MTBF").only(requirement=["mtbf"]),
            Field("failure_rate", "Highest failure rate", str, "An hour, or 100FIT").only(
                requirement=["failure_rate"]
            ),
            _CONFIDENCE,
        ],
    ),
    Fieldset(
        "Test",
        [
            Field("scheme", "Scheme", str, options=_TIMED),
            _ALLOWED.only(scheme=["single"]),
            Field("most_time", "Longest total time").only(scheme=["sequential", COMPARE]),
            Field("n", "Units", whole, "To split the total time over"),
            Field("test_time", "Or the time for each"),
        ],
    ),
    Fieldset(
        "A good product should pass too",
        [
            Field("good_mtbf", "An MTBF that should pass").only(requirement=["mtbf"]),
            Field("good_failure_rate", "A rate that should pass", str).only(
                requirement=["failure_rate"]
            ),
            _PRODUCER,
        ],
        folded=True,
    ),
    _ACCELERATION,
]
_STANDARD = Fieldset(
    "Inspection",
    [
        Field("acceptable_life", "Acceptable life", hint="It sets the AQL"),
        _LIFE,
        _TEST_TIME,
        Field("lot_size", "Units in the lot", whole),
        Field("level", "Level", str, options={x: x for x in dict.fromkeys(["II", *LEVELS])}),
        Field("inspection", "Inspection", str, options={x: x for x in INSPECTIONS}),
    ],
)


class Situation(NamedTuple):
    title: str
    meaning: str
    groups: list[Fieldset]


SITUATIONS = {
    "run": Situation(
        "Show a reliability",
        "Units pass or fail a test as long as their mission. No distribution is assumed.",
        _RUN,
    ),
    "life": Situation(
        "Show a life",
        "You know the lifetimes' distribution, so the test may be shorter than the life.",
        [_LIFETIME, _REQUIREMENT, _test(_TEST_TIME, _UNITS), _GOOD_LOT, _ACCELERATION, _MODEL],
    ),
    "data": Situation(
        "Show a life, from old data",
        "The plan holds for every model that your old failures allow.",
        [_REQUIREMENT, _test(_TEST_TIME, _UNITS), _GOOD_LOT, _ACCELERATION],
    ),
    "mtbf": Situation(
        "Show an MTBF or FIT", "The failure rate is constant, and failed units are replaced.", _MTBF
    ),
    "standard": Situation(
        "Follow MIL-STD-105",
        "The standard's tables fix the plan.",
        [_LIFETIME, _STANDARD, _ACCELERATION],
    ),
}


def situation_of(inputs: Mapping[str, object]) -> str | None:
    """For an address that does not name one."""
    telling = {
        "standard": {"acceptable_life"},
        "life": {"distribution"},
        "mtbf": {"mtbf", "failure_rate"},
        "run": {"reliability", "n"},
    }
    return next((name for name, keys in telling.items() if keys & inputs.keys()), None)


def plan_keywords(form: Form) -> Keywords:
    found, shapes = form.keywords(), Keywords()
    for name in [name for name in found if name.startswith("shape")]:
        text = str(found.pop(name))
        try:
            own = name.partition("_")[2]
            shapes |= spelling.shapes([f"{own}={text.replace(' ', '')}" if own else text])
        except InputError as error:
            form.errors[name] = error.with_names({"shape": "Shape"})
    if found.get("distribution") in _OWN:
        del found["distribution"]
    if found.get("scheme") == COMPARE:
        found["compare"] = True
    usual = [
        ("scheme", "single"),
        ("scheme", COMPARE),
        ("model", "binomial"),
        ("level", "II"),
        ("inspection", "normal"),
    ]
    found = {name: value for name, value in found.items() if (name, value) not in usual}
    return found | {"shape": shapes} if shapes else found


def as_inputs(keywords: Keywords) -> dict[str, str]:
    return {name: " ".join(flag_values(name, value)) for name, value in keywords.items()}
