"""What every scheme's plan class gives."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.arguments import CountLaw
from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import Counts, FastCounts, Verdicts
from lotlife.plans.judging import Stage
from lotlife.plans.numbers import GROUP_SIZE, Number
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.problem import Designs, Problem
from lotlife.progress import stepping


class Plan(ABC):
    """A rule for accepting a lot by how many of its units fail. The class is the scheme.

    A scheme is a frozen dataclass with a field for each of its `numbers`. It writes `verdicts`,
    `rule`, `judge` and `design`; the rest has defaults that suit one sample of n units.
    """

    scheme: ClassVar[str]  # its name
    label: ClassVar[str]
    numbers: ClassVar[tuple[Number, ...]]
    given: ClassVar[tuple[Number, ...]]  # by the user, to design for the consumer's risk alone
    fixed: ClassVar[tuple[Number, ...]] = ()  # given even when designing for both risks
    optional: ClassVar[tuple[Number, ...]] = ()  # limits on the design, which may be left out
    search_bounds: ClassVar[str] = ""  # of the search for both risks
    assumes: ClassVar[str] = ""
    cost: ClassVar[float] = 1000  # of designing for both risks, in single plans
    rank: ClassVar[int] = 100  # its place among the schemes, in lists
    has_count_law: ClassVar[bool] = True  # whether its count can be binomial or Poisson
    has_usual_tables: ClassVar[bool] = True  # SCHEME_plans and SCHEME_two_point
    meets_risks: ClassVar[bool] = True  # whether it is designed from risks at all
    needs_good_lot: ClassVar[bool] = False
    stops_early: ClassVar[bool] = False  # at failure c + 1 among its n units
    fills_testers: ClassVar[bool] = False  # whether `group_size` makes its samples whole testers
    known_as: ClassVar[str] = ""  # a pattern for its names in papers' titles, if not just `scheme`
    divided_by: ClassVar[str] = ""  # "stage" or "tester", if its judge parts a record

    @abstractmethod
    def verdicts(self, counts: Counts) -> Verdicts:
        """The chances of acceptance and rejection. It must also work for a `batch`."""

    @abstractmethod
    def rule(self) -> str:
        """The procedure in words. It must also work with symbols for the numbers."""

    @abstractmethod
    def judge(self, outcome: Outcome) -> Judgement:
        """The verdict on what a test showed."""

    @classmethod
    @abstractmethod
    def design(cls, problem: Problem) -> Designs:
        """The best plan for each cell."""

    @property
    def first_sample(self) -> int:
        return self.values()["n"]

    @property
    def most_units(self) -> int | None:
        """None if there is no limit."""
        return self.first_sample

    @property
    def most_samples(self) -> int | None:
        """One after another, each taking the test time."""
        return 1

    @property
    def failures_allowed(self) -> int:
        """For a plan that `stops_early`."""
        return self.values()["c"]

    @property
    def is_one_by_one(self) -> bool:
        """Whether each unit is a stage of its own."""
        return {stage.size for stage in self.stages() or ()} == {1}

    def part_sizes(self, most: int) -> list[int]:
        """The units in each of its stages or testers, up to `most` of them."""
        return [self.first_sample] * min(most, self.most_samples or most)

    def average_units(self, counts: Counts) -> Any:
        return self.first_sample

    def average_stages(self, failure: FailureProbability, poisson: bool = False) -> Floats | None:
        """For a plan that lists its `stages`."""
        return None

    def stages(self) -> list[Stage] | None:
        """Its boundary, if that takes a table rather than a sentence."""
        return None

    def for_process(self) -> "Plan":
        """The procedure as it acts on lots from a process, where failures are binomial."""
        return self

    def after_clean_lots(self) -> "Plan | None":
        """What the procedure comes to after a clean history, if earlier lots count."""
        return None

    @classmethod
    def of(cls, numbers: Mapping[str, Any]) -> Self:
        """One plan, checked, from its numbers by name."""
        return cls(*(numbers[number.name] for number in cls.numbers))

    @classmethod
    def as_saved(cls, fields: Mapping[str, Any]) -> "Plan":
        return cls(**fields)

    @classmethod
    def batch(cls, numbers: Mapping[str, Any]) -> Self:
        """Many plans as one, whose numbers are arrays; or symbols. Nothing is checked."""
        plans = object.__new__(cls)
        for name, number in zip(cls._field_names(), cls.numbers, strict=False):
            object.__setattr__(plans, name, numbers[number.name])
        return plans

    @classmethod
    def _field_names(cls) -> list[str]:
        return [field.name for field in fields(cls)]  # type: ignore[arg-type]

    def values(self) -> dict[str, Any]:
        """Its numbers by name."""
        pairs = zip(self.numbers, self._field_names(), strict=False)
        return {number.name: getattr(self, name) for number, name in pairs}

    @classmethod
    def taken_by_design(cls) -> tuple[Number, ...]:
        return *cls.given, *cls.optional, *([GROUP_SIZE] if cls.fills_testers else [])

    @classmethod
    def found(cls, both_risks: bool) -> tuple[Number, ...]:
        """The numbers that a design finds."""
        given = cls.fixed if both_risks else cls.given
        return tuple(number for number in cls.numbers if number not in given)

    @classmethod
    def general_rule(cls) -> str:
        """The procedure, for above a table of such plans."""
        return cls.batch({each.name: each.name.replace("_", " ") for each in cls.numbers}).rule()

    def in_brief(self) -> str:
        """For a row or a legend: `n=29 c=2`."""
        return " ".join(f"{name.removeprefix('group_')}={x}" for name, x in self.values().items())

    def chances(self, failure: FailureProbability, poisson: bool = False) -> Verdicts:
        with np.errstate(all="ignore"):
            accept, reject = self.verdicts(FastCounts(failure, poisson))
        return Verdicts(np.minimum(accept, 1), np.minimum(reject, 1))

    def average(self, failure: FailureProbability, poisson: bool = False) -> Floats:
        with np.errstate(all="ignore"):
            return self.average_units(FastCounts(failure, poisson)) + np.zeros(failure.p.shape)

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        """The largest odds of failure at which the plan rejects with at most this chance."""
        numbers = [x for x in self.values().values() if not isinstance(x, list)]  # of stages
        shape = np.broadcast_shapes(np.shape(reject), *map(np.shape, numbers))
        low, high = np.full(shape, 1e-300), np.full(shape, 1e300)
        for _ in stepping(range(62), "following the plan's curve"):
            middle = np.sqrt(low) * np.sqrt(high)
            kept = self.chances(FailureProbability.from_odds(middle), poisson).reject <= reject
            low, high = np.where(kept, middle, low), np.where(kept, high, middle)
        return np.where(high == 1e300, math.inf, low)

    def accept_probability(self, p: ArrayLike, model: CountLaw = "binomial") -> Any:
        """The chance that a lot is accepted when each unit fails with chance p."""
        return self._at(p, model, lambda failure, poisson: self.chances(failure, poisson).accept)

    def average_sample_number(self, p: ArrayLike, model: CountLaw = "binomial") -> Any:
        """The number of units put on test for a lot, on average."""
        return self._at(p, model, self.average)

    def _at(
        self, p: ArrayLike, model: str, measure: Callable[[FailureProbability, bool], Floats]
    ) -> Any:
        failure = FailureProbability.typed(arguments.probability(option("p"), p, ends=True))
        found = measure(failure, arguments.is_poisson(model))
        if not np.isfinite(found).all():
            raise InputError(f"{self} practically never reaches a verdict at that p", "p")
        return arguments.returned(found + np.zeros(failure.p.shape))

    def _require_whole(self, field: str, low: int, high: int) -> None:
        object.__setattr__(self, field, arguments.one_whole(field, getattr(self, field), low, high))
