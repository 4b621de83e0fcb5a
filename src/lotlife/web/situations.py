"""What an engineer may come for. Each has a worked example, and its place in the manual."""

from typing import NamedTuple


class Situation(NamedTuple):
    title: str
    meaning: str
    address: str
    example: str  # its address
    example_words: str
    manual: str


def _planned(
    name: str, title: str, meaning: str, inputs: str, words: str, manual: str
) -> Situation:
    address = f"/plan?situation={name}"
    return Situation(
        title, meaning, address, f"{address}&{inputs}", words, f"/manual/docs/{manual}"
    )


_OVEN = "activation_energy=0.7&use_temperature=55C&test_temperature=125C"
_WEIBULL = "distribution=weibull&shape_beta=2"

SITUATIONS = {
    "run": _planned(
        "run",
        "Show a reliability",
        "Each unit passes or fails a test as long as its mission, and no distribution is assumed. "
        "This is a success run, or an LTPD plan.",
        "reliability=95&confidence=95&c=0",
        "95 % reliability with 95 % confidence",
        "schemes.md#no-distribution",
    ),
    "mtbf": _planned(
        "mtbf",
        "Show an MTBF or a failure rate",
        "The failure rate is constant, and failed units are repaired or replaced. The test has a "
        "fixed duration or is sequential, as in MIL-HDBK-781.",
        "mtbf=1000h&confidence=90&c=2&n=10",
        "an MTBF of 1,000 h with 10 units",
        "schemes.md#total-time",
    ),
    "htol": _planned(
        "htol",
        "Show a FIT rate in an oven (HTOL)",
        "A high-temperature operating life test shows a failure rate at the temperature of use, "
        "by the Arrhenius model.",
        f"failure_rate=100FIT&confidence=60&c=0&n=231&{_OVEN}",
        "100 FIT with 231 units at 125 °C",
        "standards.md#jesd47-htol-and-ltpd",
    ),
    "life": _planned(
        "life",
        "Show a life",
        "You know the life distribution, such as a Weibull and its shape, so the test may be "
        "shorter or longer than the life.",
        f"{_WEIBULL}&specified=1000h&life=B10&confidence=90&test_time=1500h&c=0",
        "a B10 life of 1,000 h for bearings",
        "walkthrough.md#2-choose-a-plan",
    ),
    "data": Situation(
        "Show a life, from old data",
        "You have failure data from earlier tests. The plan is valid for every distribution that "
        "fits them.",
        "/data",
        "/data?example=fans",
        "last year's test of 20 fans",
        "/manual/docs/walkthrough.md#1-fit-the-old-data",
    ),
    "aql": _planned(
        "aql",
        "Follow MIL-STD-105 or Z1.4, by AQL",
        "The standard's tables give the plan from the lot size and the AQL.",
        "aql=1.5&lot_size=1000",
        "lots of 1,000 at an AQL of 1.5 %",
        "mil-std-105.md#by-aql",
    ),
    "standard": _planned(
        "standard",
        "Follow MIL-STD-105, for a life",
        "An acceptable life sets the AQL, and the standard's tables give the plan.",
        f"{_WEIBULL}&acceptable_life=3000h&test_time=500h&lot_size=1000",
        "an acceptable mean life of 3,000 h",
        "mil-std-105.md#by-an-acceptable-life",
    ),
}

FINISHED_TEST = Situation(
    "Judge a lot, or see what a test showed",
    "The test is over. Get its verdict and its report; or, if there was no plan, the reliability, "
    "MTBF or FIT rate that it showed.",
    "/verdict",
    f"/verdict?n=231&test_time=1000h&failures=0&confidence=60&{_OVEN}",
    "231 units for 1,000 h at 125 °C",
    "/manual/docs/walkthrough.md#4-decide",
)

# Made up.
_FAILURES = 310, 455, 560, 640, 735, 820, 905, 1010, 1090, 1180, 1290, 1420
EXAMPLE_RECORD = "".join(
    ["hours,status,count\n", *(f"{time},failed,1\n" for time in _FAILURES), "1500,suspended,8\n"]
)
