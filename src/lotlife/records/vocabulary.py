"""What a column of life data is, by its name, and what its remarks tell."""

import re
from functools import lru_cache

from lotlife.records.numerals import Cell
from lotlife.time_units import BY_SPELLING, TimeUnit, unit_named


def set_of(words: str) -> set[str]:
    return set(words.split())


_TIME = (
    {word for word in BY_SPELLING if len(word) > 3} - set_of("second week month year")
) | set_of(
    "time times ttf life lives lifetime lifetimes age duration runtime hr hrs km mileage odometer "
    "survival ore zeit lebensdauer temps tiempo"
)
_FAILED = set_of(
    "failed fail fails failure failures event events died deaths dead broken rej reject rejects "
    "rejected defects defective defectives repairs breakdowns"
)
_FAILURES = {word for word in _FAILED if word.endswith("s")}
_SURVIVED = set_of(
    "censored suspended suspension suspensions survived survivors running pass passed alive runout "
    "runouts unfailed withdrawn"
)
# Programs and authors differ on what a 1 means under these.
_UNCLEAR = set_of("censor cens censoring result outcome flag indicator delta ausfall")
_COUNT = set_of("count counts qty quantity anzahl pcs pieces")
_NUMBER = set_of("n no num number freq frequency units items weight weights")
_POSITION = set_of("rack slot position socket channel board station fixture cavity tray")
_NO_UNIT = set_of(
    "oven chamber operator technician inspector model product supplier site plant shift location "
    "fleet year month week wafer line rev revision firmware package msl photo work order"
)
_LABEL = set_of("unit no nr index item sample specimen lot batch row name part tag")
_LABEL |= _POSITION | _NO_UNIT
_TESTED = set_of("tested inspected ss devices duts samples population")
_TEMPERATURE = set_of(
    "temp temperature temperatur température temperatura celsius fahrenheit kelvin tj ta degc"
)
_STRESS = set_of("stress volt volts voltage vdd vcc bias humidity rh load pressure")
_ACCELERATION = set_of("af acceleration accel")
_MEASURED = set_of("mass length diameter thickness resistance") | _ACCELERATION
_OTHER_UNITS = set_of("g kg mg lb oz mm cm v mv kv a ma w n nm hz % °c c °f k bar psi mpa rpm ohm")
_COUNTED = set_of("of in state unit events event obs observations cases parts")
_STAGE, _TESTER = set_of("stage"), set_of("tester")
_MODE = set_of("mode modes cause causes mechanism")
_SERIAL = set_of("serial sn unit specimen id device dut vin")
_SYSTEM = set_of("system vehicle machine pump engine motor asset equipment truck car aircraft rig")
_OF_A_LABEL = set_of("number num code test")
_SO_FAR = set_of("cumulative cum accumulated cumulated odometer meter")
_LOT = set_of("lot batch")

# Of two columns that bound a time, what the first may be called.
_LOWER = set_of("lower low left l lo min from previous prev last after lb xl tl")
_UPPER = set_of("upper up right r u hi high max to next first before found ub xr tr")
_START, _STOP = set_of("start tstart begin in on"), set_of("stop tstop end finish out off exit")
_ENTRY = set_of("entry entered enter truncation truncated trunc burn")
_INSPECTION = set_of("inspected inspection inspections readout readpoint checked check seen")

_UNFINISHED = set_of(
    "removed withdrawn pulled lost excluded discounted ongoing progress pending aborted incomplete"
)
# Of JESD47 and AEC-Q100.
_STRESS_TESTS = set_of("htol ltol elfr htsl hts htrb htgb thb hast uhast tc ptc ac esd")
_MULTIPLIER = re.compile(
    r"(?i:thousand|million|hundred|1,?000|10\^|[x×] ?10|\b1e\d|\blog10|^l(og|n)\b|\bmcycles)"
    r"|\w{2} ?[(\[][kKM][)\]]"
)
_PER_LOT = re.compile(r"(?i)(/|\bper\b) *(lot|batch)\b")
_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")


def words_in(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200]).casefold()
    spaced = re.sub(r"\b(to date|so far)\b", "cumulative", _PER_LOT.sub("", spaced))
    return re.findall(r"[^\W\d_]+", spaced)


def is_time_unit(cell: Cell) -> bool:
    return unit_named(cell) is not None


def unit_in(name: Cell) -> TimeUnit | None:
    """What stands in brackets overrules the rest, as in `Hour meter (min)`."""
    text = str(name)[:200]
    if has_a_multiplier(name):
        return None
    inside, words = words_in(" ".join(_BRACKETS.findall(text))), words_in(_BRACKETS.sub(" ", text))
    telling = [x for x in words if x in _TIME or x == words[-1]] if "/" not in text[:2] else []
    found = {*filter(None, map(unit_named, inside))} or {*filter(None, map(unit_named, telling))}
    # A last S, as in "Time to F or S", is a status.
    return found.pop() if len(found) == 1 and not {"f", "s"} <= {*words} else None


@lru_cache(maxsize=4096)
def role_of(name: Cell) -> str | None:
    """`time`, `status`, `count`, `perhaps count`, `mode`, `stage`, `tester`, `label`, `measure`, or
    None if the heading leaves it open.
    """
    text = str(name)[:200]
    words, units = words_in(_BRACKETS.sub(" ", text)), _BRACKETS.findall(text)
    known = set(words)
    for role, telling in (("mode", _MODE), ("stage", _STAGE), ("tester", _TESTER)):
        if known & telling and not known & _TIME:
            return role
    if re.fullmatch(r"n[._](event|censor)", text):  # R's life tables
        return "status"
    if known >= {"failure", "type"}:
        return "mode"
    if known & {"id", "date", "serial"} or words == ["s", "n"] or _names_a_person(words):
        return "label"
    if known & _TIME or any(map(is_time_unit, units)) or (words in (["t"], ["h"]) and not units):
        return "time"
    if names_units_tested(name):
        return "count"
    if known & (_COUNT | _NUMBER) and known <= _COUNT | _NUMBER | _COUNTED and not units:
        if known & _COUNT or known & (_COUNTED - {"unit"}):
            return "count"
        if known <= _NUMBER and known != {"no"}:
            return "perhaps count"
    if known & (_FAILED | _SURVIVED | _UNCLEAR | {"status", "state"}) or known - {"or"} == {
        "f",
        "s",
    }:
        return "status"
    if known & (_TEMPERATURE | _STRESS | _MEASURED) or {x.casefold() for x in units} & _OTHER_UNITS:
        return "measure"
    # With an unknown word beside it, as in "lot size" or "unit check", a label's word says little.
    return (
        "label"
        if known <= _LABEL | _SERIAL | _SYSTEM | _OF_A_LABEL
        and (known or text.strip() in ("#", "№"))
        else None
    )


def _names_a_person(words: list[str]) -> bool:
    return words[1:] == ["by"] and words[0] in set_of("checked tested approved signed inspected")


def _says(name: Cell, telling: set[str]) -> bool:
    return bool(telling.intersection(words_in(str(name))))


def names_a_serial_number(name: Cell) -> bool:
    return words_in(str(name)) == ["s", "n"] or _says(name, {"serial", "sn", "vin"})


def names_serial(name: Cell) -> bool:
    """Or a system that may be repaired."""
    words, telling = words_in(str(name)), _SERIAL | _SYSTEM
    return words == ["s", "n"] or (
        _says(name, telling) and {*words} <= telling | {"no", "nr", "number"}
    )


def may_name_a_unit(name: Cell) -> bool:
    is_other = _says(name, _NO_UNIT | _LOT | {"date", "by", "test"})
    return role_of(name) == "label" and not is_other


def names_a_position(name: Cell) -> bool:
    return _says(name, _POSITION)


def names_units_tested(name: Cell) -> bool:
    words = set(words_in(str(name)))
    is_telling = bool(words & _TESTED) or words >= {"sample", "size"} or words >= {"on", "test"}
    return is_telling and words <= _TESTED | _COUNT | _NUMBER | set_of(
        "of on test total sample size parts"
    )


def names_temperature(name: Cell) -> bool:
    return role_of(name) == "measure" and (
        _says(name, _TEMPERATURE) or bool(re.search(r"°|\([CFK]\)", str(name)))
    )


def names_stress(name: Cell) -> bool:
    return role_of(name) == "measure" and (_says(name, _STRESS) or "(V)" in str(name))


def names_acceleration(name: Cell) -> bool:
    return _says(name, _ACCELERATION)


def has_a_multiplier(name: Cell) -> bool:
    """As in `Cycles (10^6)`."""
    return bool(_MULTIPLIER.search(str(name)[:200]))


def may_give_a_unit(name: Cell) -> bool:
    """A multiplier; or a short word in brackets, where a unit would stand."""
    text = str(name)[:200]
    is_bracketed = any(0 < len(x.strip()) <= 4 or not x.isascii() for x in _BRACKETS.findall(text))
    return has_a_multiplier(name) or is_bracketed


def names_a_place(name: Cell) -> bool:
    return role_of(name) == "label" and _says(name, _LOT | set_of("rack board oven chamber"))


def names_remarks(name: Cell) -> bool:
    return _says(name, set_of("note notes remark remarks comment comments description bemerkung"))


def names_time_in_use(name: Cell) -> bool:
    is_cool = bool(re.search(r"(@|\bat) ?[2-7]\d ?°? ?C\b", str(name)))
    return is_cool or _says(name, set_of("equivalent equiv eq edh use field accelerated"))


def names_time_in_all(name: Cell) -> bool | None:
    """True if it is surely the time of all units together, as device hours are; None if it may."""
    if _says(name, set_of("device unit units component drive fleet")) and unit_in(name):
        return (
            True if words_in(str(name))[0] != "unit" and not _says(name, {"per", "each"}) else None
        )
    return None if _says(name, set_of("total operating service")) or names_a_sum(name) else False


def names_several(name: Cell) -> bool:
    """`Failures`, and not `Failed`."""
    return names_a_number_of(name) or _says(name, _FAILURES)


def names_an_event(name: Cell) -> bool:
    return _says(name, {"event"}) and not names_several(name)


def names_a_beginning(name: Cell) -> bool:
    return _says(name, set_of("start begin initial")) or names_entry(name)


def names_a_sum(name: Cell) -> bool:
    return _says(name, _SO_FAR) or bool(re.search("(?i)[ck]umul|累", str(name)))


def names_a_total(name: Cell) -> bool:
    return bool(re.search("(?i)total|gesamt", str(name)))


def names_lot(name: Cell) -> bool:
    return _says(name, _LOT)


def names_lots(name: Cell) -> bool:
    """A number of them."""
    return set(words_in(str(name))) - _NUMBER - {"of"} in ({"lots"}, {"batches"})


def names_per_lot(name: Cell) -> bool:
    return bool(_PER_LOT.search(str(name)))


def names_a_kind_of_failures(name: Cell) -> bool:
    is_a_share = "%" in str(name) or _says(name, _SURVIVED | {"per", "rate"})
    return _says(name, _FAILURES) and not is_a_share


def names_one_failure(name: Cell) -> bool:
    return bool(re.fullmatch(r"(?i)(failure|event)\W*(no|nr|number)?\W*", str(name)))


def names_inspection(name: Cell) -> bool:
    last_good = _says(name, {"last"}) and _says(name, {"ok", "good", "pass", "passed", "working"})
    return last_good or _says(name, _INSPECTION)


def names_entry(name: Cell) -> bool:
    return _says(name, _ENTRY)


def names_entry_plainly(name: Cell) -> bool:
    """A burn-in may or may not have counted towards the times beside it."""
    return names_entry(name) and not _says(name, {"burn"})


def names_an_age(name: Cell) -> bool:
    """An age may be the life, or the age of a part when its test began."""
    return set(words_in(str(name))) & _TIME == {"age"}


def names_a_start(name: Cell) -> bool:
    is_plain = _says(name, {"start", "started", "tstart", "begin", "began"})
    return (is_plain and not names_entry(name)) or status_key(name) in ("date in", "time in")


def says_withdrawn(cell: Cell) -> bool:
    return _says(cell, {"removed", "withdrawn", "pulled", "lost", "aborted", "stopped"})


def says_running(cell: Cell) -> bool:
    return _says(cell, {"running", "ongoing", "progress", "operating"})


def names_start_and_stop(first: Cell, second: Cell) -> bool:
    return _says(first, _START) and _says(second, _STOP)


def names_bounds(first: Cell, second: Cell) -> bool:
    if _says(first, {"last", "previous", "prev"}) and names_inspection(first):
        return True
    return _says(first, _LOWER) and _says(second, _UPPER)


def outcome_named(name: Cell) -> bool | None:
    """True if a heading speaks only of failures, False if only of units still running."""
    words = set(words_in(str(name)))
    failed, survived = bool(words & (_FAILED - {"event", "events"})), bool(words & _SURVIVED)
    return None if failed == survived or words & {"not", "non", "free"} else failed


def names_a_number_of(name: Cell) -> bool:
    return "#" in str(name) or _says(name, _COUNT | _NUMBER - {"units", "items"})


def counts_failures(name: Cell) -> bool | None:
    """True for a name such as `Failures`, False for `Suspensions`, None if it is not so plain."""
    if name == "n.censor" or name == "n_censor":
        return False
    words = set(words_in(re.sub(r"(?i)\bno(\.| of\b)", "", str(name))))
    words -= set_of("is n num number of units total") | _COUNT | _SO_FAR
    if len(words) != 1 or re.search(r"\d", str(name)):
        return None
    return True if words <= _FAILED else False if words <= _SURVIVED else None


def names_leavers(name: Cell) -> bool:
    """Units that left the test then; `survivors` may instead be all that were still on it."""
    return bool(re.search("cens|susp|withdr|run ?-?out", str(name).casefold()))


def tells_of_a_failure(remark: str) -> bool:
    found = set(words_in(remark))
    denied = found & {"no", "not", "non", "without", "zero", "never", "none"}
    return not denied and bool(found & {"failed", "failure", "broke", "broken", "died", "replaced"})


def tells_of_an_unfinished_test(remark: str) -> bool:
    return _says(remark, _UNFINISHED) and not _says(remark, {"no", "none"})


def stress_test_named(value: str) -> str | None:
    return next((word.upper() for word in words_in(value) if word in _STRESS_TESTS), None)


def names_a_test(name: Cell) -> bool:
    words = set(words_in(str(name))) - set_of("name type item description")
    return bool(words) and words <= set_of("test stress condition conditions")


def status_key(cell: Cell) -> str:
    text = re.sub(r"(?<=\w)[\s_-]+", " ", str(cell).casefold().lstrip("'").rstrip("."))
    return re.sub(r"^(\d)[.,]0*$", r"\1", text)
