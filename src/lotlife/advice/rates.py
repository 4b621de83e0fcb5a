"""`plan` and `oc` for an MTBF or a failure rate, in total time on test."""

import re
from collections.abc import Sequence

from lotlife import arguments
from lotlife.advice.options import Options, refuse, unused
from lotlife.advice.terms import acceleration_of
from lotlife.answers.time_curve import TimeCurve
from lotlife.answers.time_plan_lists import TimePlanList
from lotlife.answers.total_time import TimePlanAnswer
from lotlife.decimals import parse_number, shifted
from lotlife.design.total_time import RateTerms, TimeDemonstration, fixed_plan, sequential_plan
from lotlife.errors import InputError, option, quoted
from lotlife.plans.numbers import C, N
from lotlife.plans.register import NUMBERS, scheme_key

RATE_KEYWORDS = frozenset(
    [
        *("mtbf", "failure_rate", "good_mtbf", "good_failure_rate", "most_time", "total_time"),
        *("accept_times", "reject_times", "failure_times", "ended_by"),
    ]
)

_OF_LIFE_TESTS = (
    *("from_", "shape", "cdf", "scipy", "life", "specified", "reliability", "hazard_rate", "age"),
    *("prior", "prior_range", "good_life", "good_reliability", "good_hazard_rate", "history"),
    *(
        "acceptable_life",
        "level",
        "inspection",
        *(name for name in NUMBERS if name not in ("n", "c")),
    ),
)
_REJECTED = (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)


def _mtbf_of(options: Options, prefix: str) -> float | None:
    mtbf, rate = f"{prefix}mtbf", f"{prefix}failure_rate"
    if mtbf in options:
        refuse(options, [rate], f"says the same as {option(mtbf)}; give one")
        return arguments.one_positive(mtbf, options.get(mtbf))
    if (given := options.get(rate)) is None:
        return None
    if isinstance(given, str):
        number, in_fit = re.subn(r"(?i)\s*FITs?$", "", given.strip())
        try:
            given = shifted(parse_number(number), -9 if in_fit else 0)
        except InputError:
            raise InputError(
                f"{option(rate)} takes failures an hour, or FIT as in 100FIT; not {quoted(given)}"
            ) from None
    return float(f"{1 / arguments.one_positive(rate, given):.15g}")


def rate_terms(options: Options) -> RateTerms:
    cause = "does not apply to a test in total time, whose failure rate is constant"
    refuse(options, _OF_LIFE_TESTS, cause)
    named = options.get("distribution", "exponential")
    if getattr(named, "name", named) != "exponential":
        refuse(options, ["distribution"], f"{cause}; for a mean life, give {option('specified')}")
    if options.get("model", "poisson") != "poisson":
        refuse(
            options, ["model"], "does not apply to a test in total time, whose failures are Poisson"
        )
    mtbf, good = _mtbf_of(options, ""), _mtbf_of(options, "good_")
    if mtbf and good and good <= mtbf:
        keyword = "good_mtbf" if "good_mtbf" in options else "good_failure_rate"
        raise InputError(f"{option(keyword)} must be better than the requirement")
    return RateTerms(
        mtbf,
        arguments.one_probability("confidence", options.get("confidence", 0.95)),
        arguments.one_probability("producer_risk", options.get("producer_risk", 0.05)),
        good,
        acceleration_of(options),
        "failure_rate" in options,
    )


def is_sequential(options: Options) -> bool:
    name = scheme_key(options.get("scheme", "single"))
    if name not in ("single", "total_time", "sequential"):
        raise InputError(
            f"a test in total time is fixed, or has {option('scheme', 'sequential')}; not "
            f"{quoted(options['scheme'])}"
        )
    return name == "sequential"


def planned(options: Options) -> TimePlanAnswer | TimePlanList:
    terms, sequential = rate_terms(options), is_sequential(options)
    if terms.mtbf is None:
        raise InputError(f"give the requirement: {option('mtbf')} or {option('failure_rate')}")
    if "n" in options and "test_time" in options:
        raise InputError(
            f"give {option('n')} or {option('test_time')}, and the total time sets the other; for "
            "what a given test shows, use `lotlife oc`"
        )
    arguments.one_probability("confidence", options.get("confidence"))
    n = N.checked(options["n"]) if "n" in options else None
    time = (
        arguments.one_positive("test_time", options["test_time"])
        if "test_time" in options
        else None
    )
    most = (
        arguments.one_positive("most_time", options["most_time"])
        if "most_time" in options
        else None
    )
    c = C.checked(options["c"]) if "c" in options else None
    warnings = []
    if sequential or options.get("compare"):
        refuse(options, ["c"], "does not apply to a sequential plan, or to a comparison with one")
        designs = [sequential_plan(terms, most)]
        if options.get("compare"):
            designs.insert(0, TimeDemonstration(fixed_plan(terms, None), terms))
    else:
        warnings = unused(options, ["most_time"], "it is for a sequential plan")
        allowed = [c] if c is not None or terms.good_mtbf else list(C.tried)
        designs = [TimeDemonstration(fixed_plan(terms, each), terms) for each in allowed]
    answers = TimePlanList(TimePlanAnswer.of(each, n, time, warnings) for each in designs)
    return answers if len(answers) > 1 else answers[0]


def evaluated(
    given: TimeDemonstration, lives: Sequence[float], warnings: Sequence[str]
) -> TimeCurve:
    if not lives:
        spread = [float(f"{life:.4g}") for life in given.mtbf_at_rejection(*_REJECTED)]
        lives = sorted({*spread, *filter(None, (given.terms.mtbf, given.terms.good_mtbf))})
    return TimeCurve.of(given, lives, warnings)
