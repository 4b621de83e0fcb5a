"""Requests for a plan that counts units, and their designs."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

from lotlife.design.demonstration import Choice, NoPlan
from lotlife.design.designing import NoPlanError, design, shortest_test
from lotlife.design.life_test import LifeTest
from lotlife.design.specification import Terms
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError, option
from lotlife.plans.numbers import C1, C2, C, Number
from lotlife.plans.plan import Plan
from lotlife.plans.register import SCHEMES
from lotlife.plans.schemes.single import SinglePlan
from lotlife.wording import DOWN, percent

_MOST_C_FOR_GIVEN_N = 200

GivenNumbers = Mapping[str, int]  # a scheme's, by name


@dataclass(frozen=True)
class UnitTest(ABC):
    terms: Terms
    conditions: LifeTest

    @abstractmethod
    def design(self) -> UnitDemonstration | Choice: ...

    def lasting(self, time_in_use: float) -> Self:
        return replace(self, conditions=self.conditions.lasting(time_in_use))

    def _designed(self, scheme: type[Plan], numbers: GivenNumbers) -> UnitDemonstration:
        plan, least = design(scheme, self.terms, self.conditions, numbers)
        return UnitDemonstration(plan, self.conditions, self.terms, "n", numbers, least)


@dataclass(frozen=True)
class OneScheme(UnitTest):
    """Numbers that are left out are searched for if there is a good lot, and else traded off."""

    scheme: type[Plan]
    numbers: GivenNumbers
    units: int | None = None  # at hand; the test time is then found

    def lasting(self, time_in_use: float) -> Self:
        return replace(super().lasting(time_in_use), units=None)

    def design(self) -> UnitDemonstration | Choice:
        lacking = [each for each in self.scheme.given if each.name not in self.numbers]
        if self.terms.good and lacking and self.numbers.keys() & {C.name, C1.name, C2.name}:
            raise InputError(
                f"give {option(lacking[0].name)} too, or leave all acceptance numbers to the search"
            )
        choices = [self.numbers] if self.terms.good else list(self._traded_off(lacking))
        found = self._for_units(self.units, choices) if self.units else self._for_time(choices)
        return Choice(found) if lacking and not self.terms.good else found[0]

    def _traded_off(self, lacking: list[Number]) -> Iterator[GivenNumbers]:
        if self.numbers.get(C1.name, 0) >= self.numbers.get(C2.name, math.inf):
            raise InputError(f"{option('c1')} must be below {option('c2')}")
        for values in product(*(each.tried for each in lacking)):
            tried = {each.name: value for each, value in zip(lacking, values, strict=True)}
            yield _completed(self.numbers, tried)

    def _for_time(self, choices: list[GivenNumbers]) -> list[UnitDemonstration]:
        found, refusals = [], []
        for numbers in choices:
            try:
                found.append(self._designed(self.scheme, numbers))
            except NoPlanError as error:
                refusals.append(error)
        if not found:
            raise refusals[0]
        return found

    def _for_units(self, n: int, choices: list[GivenNumbers]) -> list[UnitDemonstration]:
        searching, found = not choices[0], []
        tried = range(_MOST_C_FOR_GIVEN_N + 1) if searching else [each["c"] for each in choices]
        _require_rejection(n, tried[0])
        for plan in (SinglePlan(n, c) for c in tried[:n]):
            if test := shortest_test(plan, self.terms, self.conditions):
                found.append(UnitDemonstration(plan, test, self.terms, "test_time"))
                if searching:
                    break
        if not found:
            cause = "both risks" if self.terms.good else "the confidence"
            raise NoPlanError(
                f"no test of {n} units, with c up to {min(tried[-1], n - 1)}, meets {cause}; test "
                "more units",
                "n",
            )
        return found


def _completed(numbers: GivenNumbers, defaults: GivenNumbers) -> GivenNumbers:
    found = {**defaults, **numbers}
    if C2.name in defaults.keys() - numbers.keys():
        found[C2.name] += found[C1.name]
    return found


def _require_rejection(n: int, c: int) -> None:
    if c >= n:
        raise InputError(f"{option('c')} must be below {option('n')}, or every lot is accepted")


@dataclass(frozen=True)
class EachScheme(UnitTest):
    numbers: GivenNumbers

    def schemes(self) -> dict[type[Plan], GivenNumbers]:
        """Those that can be designed, each with the numbers that it takes."""
        found = {}
        for scheme in SCHEMES.values():
            needed = scheme.fixed if self.terms.good else scheme.given
            names = [each.name for each in (*needed, *scheme.optional)]
            own = {name: value for name, value in self.numbers.items() if name in names}
            usual = {each.name: each.usual for each in needed if each.usual is not None}
            if (
                scheme.meets_risks
                and (self.terms.good or not scheme.needs_good_lot)
                and (scheme.has_count_law or not self.terms.poisson)
                and all(each.name in own | usual for each in needed)
            ):
                found[scheme] = _completed(own, usual)
        return found

    def design(self) -> Choice:
        found = [self._attempt(*each) for each in self.schemes().items()]
        if len(reasons := [each.reason for each in found if isinstance(each, NoPlan)]) == len(
            found
        ):
            raise NoPlanError(reasons[0])
        return Choice(found, compares_schemes=True)

    def _attempt(self, scheme: type[Plan], numbers: GivenNumbers) -> UnitDemonstration | NoPlan:
        try:
            found = self._designed(scheme, numbers)
        except NoPlanError as error:
            return NoPlan(scheme.scheme, error.with_flags())
        n, lot_size = found.plan.first_sample, self.numbers.get("lot_size", math.inf)
        if found.units <= lot_size:
            return found
        needs = f"needs {n}" if n > lot_size else f"may need {found.units}"
        warning = f"This plan {needs} units, and the lot has only {lot_size}."
        return replace(found, warnings=(warning,))


@dataclass(frozen=True)
class UnitsAtHand(UnitTest):
    """With no distribution: the confidence that these units give, or else the reliability."""

    units: int
    c: int | None
    confidence_asked: bool

    def design(self) -> UnitDemonstration | Choice:
        if self.c is None:
            return Choice([self._shown(c) for c in C.tried if c < self.units])
        _require_rejection(self.units, self.c)
        return self._shown(self.c)

    def _shown(self, c: int) -> UnitDemonstration:
        terms, required = self.terms, self.terms.requirement.value
        given = UnitDemonstration(SinglePlan(self.units, c), self.conditions, terms)
        found = given.evidence(self.units, c)
        value = found.confidence_reached if required else found.bound
        if not value or value < 1e-15:
            unknown = "confidence" if required else "reliability"
            raise InputError(f"{self.units} units with {c} failing show no {unknown} at all", "n")
        value = min(value, math.nextafter(1, 0))
        if not required:
            shown = terms.specification.requiring(replace(terms.requirement, value=value))
            return replace(
                given, terms=replace(terms, specification=shown), solved_for="reliability"
            )
        if self.confidence_asked and value < terms.confidence * (1 - 1e-12):
            short = f"{percent(value, DOWN)}, short of the {percent(terms.confidence)} asked for"
            given = replace(given, warnings=(f"That is {short}.",))
        return replace(given, terms=replace(terms, confidence=value), solved_for="confidence")
