"""The clock on which total time is counted, and its readings in words.

With the Weibull shape β known, failures are a Poisson process on the clock Σ t^β, summed over all
units, however they are started, withdrawn or replaced. So every plan in total time serves on it.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
import scipy

from lotlife.decimals import Floats
from lotlife.time_units import TimeUnit, headed, timed
from lotlife.wording import NEAREST, UP, counted, figures, typed

# Sums of typed times fall a hair short of the plan's by rounding alone.
ROUNDING = 1 - 1e-12

Total = TypeVar("Total", float, Floats)
Ages = tuple[tuple[float, int], ...]  # each with the number of units that have it


class OnTest(NamedTuple):
    """The units that have not failed."""

    running: Ages = ()
    shorter: Ages = ()  # withdrawn, or else started late


@dataclass(frozen=True)
class Clock:
    """Plain total time, for a constant failure rate."""

    unit: TimeUnit | None = None

    @property
    def ask_for_times(self) -> str:
        return (
            "Give the total time at each failure with --failure-times, or in a column headed "
            "cumulative time."
        )

    @property
    def axis(self) -> str:
        return headed("Total time on test", self.unit)

    def reading(self, total: Total) -> Total:
        """The number by which a total is shown."""
        return total

    def words(self, total: float, rounding: str = NEAREST, digits: int = 5) -> str:
        return timed(figures(total, rounding, digits), self.unit)

    def needed(self, total: float, so_far: float = 0) -> str:
        """Rounded up; but not so that a test which has reached it seems to fall short."""
        reading = self.reading(total)
        is_round = float(figures(reading, digits=8)) == reading
        rounded = float(figures(reading, UP, self._digits))
        if total * ROUNDING <= so_far and self.reading(so_far) < rounded:
            return self.words(min(total, so_far), digits=8)
        return self.words(total, UP, 8 if is_round else self._digits)

    @property
    def _digits(self) -> int:
        return 6

    def amount(self, words: str) -> str:
        return f"a total time of {words}"

    def run_on(self, lacking: float, on_test: OnTest) -> str:
        return f"Run for {self.words(lacking, UP)} more in total"


@dataclass(frozen=True)
class WeibullClock(Clock):
    """Σ t^β. It reads as the time for which all the units would have run, had none left."""

    beta: float = 1
    units: int | None = None

    @property
    def ask_for_times(self) -> str:
        return (
            "Give each failure's own time. Mark units that were taken off as withdrawn, and if any "
            "started late, add a column headed start, with dates or the rig's clock."
        )

    @property
    def axis(self) -> str:
        return headed(f"Equivalent time for {counted(self.units or 1, 'unit')}", self.unit)

    @property
    def term(self) -> str:
        return "t" if self.beta == 1 else f"t^{typed(self.beta)}"

    @property
    def counting(self) -> str:
        in_unit = f", in {self.unit.name}" if self.unit else ""
        return (
            f"Start the units together, and add up {self.term} over all of them, where t is the "
            f"time that each has run{in_unit}. Any may be withdrawn, or replaced by a new one."
        )

    def reading(self, total: Total) -> Total:
        return (total / (self.units or 1)) ** (1 / self.beta)

    def total_of(self, time_each: float) -> float:
        with np.errstate(over="ignore"):
            return float((self.units or 1) * np.float64(time_each) ** self.beta)

    def words(self, total: float, rounding: str = NEAREST, digits: int = 5) -> str:
        each = super().words(self.reading(total), rounding, min(digits, 6))
        return f"{counted(self.units or 1, 'unit')} × {each}"

    @property
    def _digits(self) -> int:
        return 5

    def amount(self, words: str) -> str:
        return f"the equivalent of {words}"

    def run_on(self, lacking: float, on_test: OnTest) -> str:
        running, shorter = on_test if on_test.running else (on_test.shorter, ())
        if not running:
            return f"Run new units for {self.amount(self.needed(lacking))}"
        more = self._time_to_gain(lacking, running)
        words = f"Run the {_count(running)} still on test for {self._time(more)} more"
        if len(running) == 1:
            words += f", to {self._time(running[0][0] + more)}"
        if shorter:
            less = self._time(self._time_to_gain(lacking, running + shorter))
            words += f" (or for {less} more, together with the {_count(shorter)} that ran less)"
        return words

    def _time(self, time: float) -> str:
        return timed(figures(time, UP), self.unit)

    def _time_to_gain(self, total: float, units: Ages) -> float:
        ages, counts = np.transpose(units)

        def excess(more: float) -> float:
            return float(((ages + more) ** self.beta - ages**self.beta) @ counts) - total

        enough = 1.01 * (ages.max() ** self.beta + total) ** (1 / self.beta)
        return float(scipy.optimize.brentq(excess, 0, enough, xtol=1e-14 * enough))


def _count(units: Ages) -> str:
    return counted(sum(count for _, count in units), "unit")


TOTAL_TIME = Clock()
