"""What a judge is shown of a test, and what it says."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["accept", "reject", "undecided"]


@dataclass(frozen=True)
class Tally:
    failures: int = 0
    survivors: int = 0
    unknown: int = 0  # taken off early, or not seen at the test time

    @classmethod
    def of(cls, tallies: Iterable["Tally"]) -> "Tally":
        return sum(tallies, cls())

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.failures + other.failures,
            self.survivors + other.survivors,
            self.unknown + other.unknown,
        )

    @property
    def units(self) -> int:
        return self.failures + self.survivors + self.unknown

    def missing(self, size: int) -> int:
        """Of a sample that should have had `size` units."""
        return max(size - self.units, 0)

    def at_worst(self, size: int) -> int:
        """The failures, had every unit with no known outcome failed."""
        return self.failures + self.unknown + self.missing(size)


@dataclass(frozen=True)
class Outcome:
    """If `divided`, there is a tally for each stage or tester. If not, the tallies are the
    record's rows, in its order.
    """

    tallies: tuple[Tally, ...]
    divided: bool = False
    history: tuple[int, ...] = ()  # failures in earlier lots' samples, oldest first
    is_in_order: bool = True  # if not, nobody said when the failures came

    @property
    def total(self) -> Tally:
        return Tally.of(self.tallies)


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    basis: str  # what the failures are held against: "the plan allows 2"
    missing: int = 0  # units of the samples begun that the record lacks
    next: str | None = None  # what would settle an undecided lot
    warnings: tuple[str, ...] = ()


def verdict_between(passes_at_worst: bool, passes_at_best: bool) -> Verdict:
    """A verdict stands only if nothing that is still unknown could change it."""
    if passes_at_worst:
        return "accept"
    return "undecided" if passes_at_best else "reject"


def no_requirement(flags: str) -> Judgement:
    return Judgement("undecided", "there is no requirement", next=f"For a verdict, give {flags}.")
