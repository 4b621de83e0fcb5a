"""The conditions of a test."""

import math
from dataclasses import dataclass, replace

from lotlife.decimals import product
from lotlife.design.acceleration import Acceleration
from lotlife.errors import InputError, option
from lotlife.wording import UP, figures, typed


@dataclass(frozen=True)
class LifeTest:
    time: float | None  # by the clock. None: as long as the age that the requirement is about
    acceleration: Acceleration | None = None

    @property
    def factor(self) -> float:
        return self.acceleration.factor if self.acceleration else 1.0

    @property
    def time_in_use(self) -> float:
        if self.time is None:
            raise InputError(f"{option('test_time')} is needed")
        return product(self.time, self.factor)

    def lasting(self, time_in_use: float) -> "LifeTest":
        """The shortest test that stands for at least this long in use."""
        test = replace(self, time=time_in_use / self.factor)
        while test.time and test.time_in_use < time_in_use:
            test = replace(test, time=math.nextafter(test.time, math.inf))
        return test


def as_printed(time: float) -> float:
    """A computed time as the plan states it, and so as the lab will run it: rounded up."""
    return float(figures(time, UP, 5)) if len(typed(time)) > 10 else time


def in_round_figures(time: float) -> float:
    """Rounded up, unless it is as round as a time that was typed."""
    if float(figures(time, digits=4)) == time:
        return time
    return math.ceil(time) if 100 <= time < 1e15 else float(figures(time, UP, 3))
