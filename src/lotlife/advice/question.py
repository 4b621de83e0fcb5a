"""One requirement with its risks, and the plans that answer it."""

import math
from dataclasses import dataclass

import numpy as np

from lotlife.advice.product import (
    Answer,
    Product,
)
from lotlife.advice.scheme_options import with_scheme_assumptions
from lotlife.decimals import complement
from lotlife.errors import InputError
from lotlife.kernels.status import N_TOO_LARGE, REASONS, STATUSES
from lotlife.plans import risks, single
from lotlife.plans.counts import failing_units
from lotlife.plans.design import design
from lotlife.plans.schemes import SCHEMES, SINGLE, Numbers, Scheme

# What `compare` takes for a number that is left out.
_COMPARED = {"c": 1, "c1": 0, "i": 2, "group_size": 5}
_MOST_C_FOR_GIVEN_N = 200


class NoPlanError(InputError):
    """The requirement is sound, but this scheme cannot meet it."""


@dataclass(frozen=True)
class Question:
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
            needed, status = single.smallest_n(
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
            n, status = single.smallest_n(bad, given["c"], self.confidence, poisson)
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
