"""From a requirement to a plan."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product as combinations
from typing import Any, Unpack

import numpy as np

from lotlife.advice.product import (
    Answer,
    Product,
    RequirementOptions,
    positive,
    probability,
    require_known,
    whole,
)
from lotlife.advice.standard import standard_plan
from lotlife.decimals import complement
from lotlife.errors import InputError
from lotlife.kernels.status import MAX_N, N_TOO_LARGE, REASONS, STATUSES
from lotlife.plans import risks, single
from lotlife.plans.counts import failing_units
from lotlife.plans.design import design
from lotlife.plans.schemes import LIMITS, SCHEMES, SINGLE, Numbers, Scheme, find_scheme

# Shown as a trade-off for each number left out; and used by `compare` for one left out.
_TRIED = {"c": range(6), "c1": range(2), "c2": range(1, 4), "i": range(1, 4)}
_COMPARED = {"c": 1, "c1": 0, "i": 2, "group_size": 5}
_MOST_C_FOR_GIVEN_N = 200


class NoPlanError(InputError):
    """The requirement is sound, but this scheme cannot meet it."""


def flag(name: str) -> str:
    return f"-{name}" if len(name) == 1 and name != "n" else f"--{name.replace('_', '-')}"


def plan(
    distribution: str | None = None,
    *,
    test_time: float | None = None,
    confidence: float | None = None,
    c: int | None = None,
    n: int | None = None,
    good_life: float | None = None,
    good_reliability: float | None = None,
    good_hazard_rate: float | None = None,
    producer_risk: float = 0.05,
    scheme: str = "single",
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    compare: bool = False,
    acceptable_life: float | None = None,
    level: str = "II",
    inspection: str = "normal",
    **requirement: Unpack[RequirementOptions],
) -> Any:
    """What `lotlife plan --json` prints, from the same options: a dict for one plan, or a list
    of them for a trade-off (acceptance numbers left out) or a comparison.
    """
    require_known(requirement, RequirementOptions)
    bad = Product.described(distribution, requirement)
    numbers = {"c": c, "c1": c1, "c2": c2, "i": i, "group_size": group_size, "lot_size": lot_size}
    given = {k: whole(flag(k), v, *LIMITS[k]) for k, v in numbers.items() if v is not None}
    goods = {"life": good_life, "reliability": good_reliability, "hazard_rate": good_hazard_rate}
    if acceptable_life is not None or scheme.lower().replace("-", "_") == "mil_std_105":
        extra = {
            **numbers,
            "lot_size": None,
            "n": n,
            "confidence": confidence,
            "good_life": good_life,
            "compare": compare or None,
            "scheme": None
            if scheme.lower().replace("-", "_") in ("single", "mil_std_105")
            else scheme,
        }
        for name in (name for name, value in extra.items() if value is not None):
            raise InputError(
                f"{flag(name)} does not apply to MIL-STD-105, whose tables fix the plan"
            )
        return standard_plan(bad, lot_size, acceptable_life, test_time, level, inspection)
    if (level, inspection) != ("II", "normal"):
        raise InputError("--level and --inspection are for MIL-STD-105; give --acceptable-life")
    if bad.level is None:
        raise InputError(
            "give the requirement: --specified, or --reliability or --hazard-rate with --age"
        )
    if (test_time is None) == (n is None):
        raise InputError("give either --test-time, to find n, or --n, to find the shortest test")
    risk_levels = (
        probability("--confidence", confidence),
        probability("--producer-risk", producer_risk),
    )
    question = _Question(bad, _good_product(bad, goods), *risk_levels)
    chosen = find_scheme(scheme)
    if chosen is SINGLE and "lot_size" in given and not compare:
        chosen = SCHEMES["finite_lot"]
    if n is not None and (compare or chosen is not SINGLE):
        raise InputError("--n works with the plain single plan only; give --test-time")
    if compare:
        if chosen is not SINGLE or (question.good and given.keys() - {"group_size", "lot_size"}):
            raise InputError(
                "--compare takes no --scheme, nor, with a good lot, acceptance numbers"
            )
        return question.compared(positive("--test-time", test_time), given)
    require_applicable(chosen, given, bad, chosen.given, chosen.fixed)
    missing = [name for name in chosen.given if name not in given]
    if question.good and missing and set(given) - {*chosen.fixed, "i"}:
        raise InputError(
            f"give {flag(missing[0])} too, or leave all acceptance numbers to the search"
        )
    choices = [given] if question.good else list(_choices(given, missing))
    if n is not None:
        answers = question.for_units(whole("--n", n, 1, MAX_N), choices)
    else:
        answers = question.for_time(chosen, positive("--test-time", test_time), choices)
    return answers if missing and not question.good else answers[0]


def require_applicable(
    scheme: Scheme,
    given: Numbers,
    product: Product,
    allowed: tuple[str, ...],
    needed: tuple[str, ...],
) -> None:
    for name in sorted(given.keys() - set(allowed)):
        raise InputError(
            f"{flag(name)} does not apply to a {scheme.label}, which takes "
            f"{', '.join(map(flag, allowed))}"
        )
    for name in (name for name in needed if name not in given):
        raise InputError(f"a {scheme.label} needs {flag(name)}")
    if product.poisson and not scheme.has_model:
        raise InputError("a finite lot's count is hypergeometric; --model poisson does not apply")


def _good_product(bad: Product, goods: dict[str, float | None]) -> Product | None:
    option = flag(f"good_{bad.measure}")
    if any(value is not None for measure, value in goods.items() if measure != bad.measure):
        raise InputError(f"with this requirement, describe the good lot with {option}")
    if goods[bad.measure] is None:
        return None
    good, lower_is_better = bad.requiring(goods[bad.measure], option), bad.measure == "hazard_rate"
    assert good.level and bad.level
    if good.level == bad.level or (good.level < bad.level) != lower_is_better:
        raise InputError(
            f"{option} must be {'below' if lower_is_better else 'above'} the requirement, "
            f"{bad.level:g}"
        )
    return good


def _choices(given: Numbers, missing: list[str]) -> Iterator[Numbers]:
    if given.get("c1", 0) >= given.get("c2", math.inf):
        raise InputError("--c1 must be below --c2")
    for values in combinations(*(_TRIED[name] for name in missing)):
        numbers = given | dict(zip(missing, values, strict=True))
        if "c2" in missing:
            numbers["c2"] += numbers["c1"]
        yield numbers


@dataclass(frozen=True)
class _Question:
    bad: Product
    good: Product | None
    confidence: float
    producer_risk: float

    def for_time(self, scheme: Scheme, time: float, choices: list[Numbers]) -> list[Answer]:
        answers, refusals = [], []
        for given in choices:
            try:
                answers.append(self._answer(scheme, self._designed(scheme, time, given), time))
            except NoPlanError as error:
                refusals.append(error)
        if not answers:
            raise refusals[0]
        return answers

    def for_units(self, n: int, choices: list[Numbers]) -> list[Answer]:
        searching = self.good and not choices[0]
        if searching:
            choices = [{"c": c} for c in range(_MOST_C_FOR_GIVEN_N + 1)]
        if choices[0]["c"] >= n:
            raise InputError("-c must be below --n, or every lot is accepted")
        answers = []
        for c in (each["c"] for each in choices if each["c"] < n):
            time = self._shortest_test(n, c)
            if time and self._passes_good_lots({"n": n, "c": c}, time):
                answers.append(
                    self._answer(SINGLE, {"n": n, "c": c}, time) | {"solved_for": "test_time"}
                )
                if searching:
                    break
        if not answers:
            cause = "both risks" if self.good else "the confidence"
            raise NoPlanError(
                f"no test of {n} units, with c up to {min(choices[-1]['c'], n - 1)}, meets "
                f"{cause}; test more units"
            )
        return answers

    def compared(self, time: float, given: Numbers) -> list[Answer]:
        answers = []
        for scheme in (SINGLE, *SCHEMES.values()):
            if "lot_size" in scheme.fixed and ("lot_size" not in given or self.bad.poisson):
                continue
            numbers = {
                name: (_COMPARED | {"c2": given.get("c1", 0) + 1} | given)[name]
                for name in (scheme.fixed if self.good else scheme.given)
            }
            try:
                answers += self.for_time(scheme, time, [numbers])
            except NoPlanError as error:
                answers.append({"scheme": scheme.name, "n": None, "no_plan": str(error)})
        if all(answer["n"] is None for answer in answers):
            raise NoPlanError(answers[0]["no_plan"])
        return answers

    def _shortest_test(self, n: int, c: int) -> float | None:
        poisson = self.bad.poisson
        odds = float(
            single.critical_odds(n, c, complement(self.confidence), self.confidence, poisson)
        )
        time = self.bad.shortest_test(odds) if odds < math.inf else math.inf
        # Rounding must not leave the test a hair too short for n.
        for nudge in (
            (0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9) if 0 < time < math.inf else ()
        ):
            longer = time * (1 + nudge)
            needed, _, status = single.smallest_n(
                self.bad.chance(longer)[0], c, self.confidence, poisson
            )
            if not status[0] and needed[0] <= n:
                return longer
        return None

    def _passes_good_lots(self, numbers: Numbers, time: float) -> bool:
        if not self.good:
            return True
        chance = self.good.chance(time, greatest=True)[0]
        risk = risks.Risk(SINGLE, chance, np.array([self.producer_risk]), False, self.bad.poisson)
        return bool(risk.met({name: np.ravel(value) for name, value in numbers.items()})[0])

    def _designed(self, scheme: Scheme, time: float, given: Numbers) -> Numbers:
        bad, poisson = self.bad.chance(time)[0], self.bad.poisson
        good = self.good.chance(time, greatest=True)[0] if self.good else None
        found: Numbers
        if scheme is not SINGLE:
            found, status = design(
                scheme, given, bad, self.confidence, poisson, good, self.producer_risk
            )
        elif good and not given:
            n, c, status = single.two_point(good, bad, self.producer_risk, self.confidence, poisson)
            found = {"n": n, "c": c}
        else:
            n, _, status = single.smallest_n(bad, given["c"], self.confidence, poisson)
            found = {"n": n, "c": [given["c"]]}
            if not status[0] and not self._passes_good_lots(found, time):
                raise NoPlanError(f"no plan with c = {given['c']} meets both risks; leave -c out")
        if status[0]:
            advice = (
                "test for longer"
                if status[0] == N_TOO_LARGE
                else "allow more risk, a better good lot or a narrower shape"
                if good
                else "test for longer, or allow fewer failures"
            )
            bounds = f" (searched: {scheme.bounds})" if good else ""
            raise NoPlanError(
                f"no {scheme.label}: {REASONS[STATUSES[status[0]]]}{bounds}; {advice}"
            )
        return {name: int(values[0]) for name, values in found.items()}

    def _answer(self, scheme: Scheme, numbers: Numbers, time: float) -> Answer:
        product, poisson, alpha = self.bad, self.bad.poisson, self.producer_risk
        bad, worst = product.chance(time)
        if scheme is SINGLE:
            odds = single.critical_odds(
                numbers["n"], numbers["c"], complement(alpha), alpha, poisson
            )
        else:
            odds = risks.critical_odds(scheme, numbers, alpha, poisson)
        ratio, needed = product.quality(float(odds), time, best=True)
        units = int(scheme.units(*scheme.ordered(numbers)))
        bounded = scheme.samples < math.inf
        answer = {
            "scheme": scheme.name,
            "n": units,
            **numbers,
            "test_time": time,
            "p": float(bad.p[0]),
            "consumer_risk": min(
                float(risks.verdicts(scheme, numbers, bad, poisson)[0][0]),
                float(complement(self.confidence)),
            ),
            "min_life_ratio": ratio,
            "needed_to_pass": needed,
            "average_sample_number": float(
                risks.average_sample_number(scheme, numbers, bad, poisson)[0]
            ),
            "most_units": units + numbers.get("n2", 0) if bounded else None,
            "longest_test_time": time * scheme.samples if bounded else None,
            "confidence": self.confidence,
            "producer_risk": alpha,
            "solved_for": "n",
            **product.context(),
        }
        if self.good:
            accept, reject = risks.verdicts(
                scheme, numbers, self.good.chance(time, greatest=True)[0], poisson
            )
            answer |= {
                "good": self.good.level,
                "p_accept": float(accept[0]),
                "real_producer_risk": float(reject[0]),
            }
        if "lot_size" in numbers:
            answer["failing_units"] = int(failing_units(bad.p[0], numbers["lot_size"]))
        if product.is_ranged:
            answer["worst_shape"] = product.shape_of(worst)
        return with_scheme_assumptions(answer, scheme)


def with_scheme_assumptions(answer: Answer, scheme: Scheme) -> Answer:
    if not scheme.has_model:
        answer["model"] = "hypergeometric"
        answer["assumptions"][-1] = "Units are drawn at random from the lot (hypergeometric count)."
    if scheme.assumes:
        answer["assumptions"].append(f"A {scheme.label} assumes {scheme.assumes}.")
    return answer
