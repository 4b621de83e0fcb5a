"""The conditions of a test."""

from dataclasses import dataclass

from lotlife.errors import InputError, option


@dataclass(frozen=True)
class LifeTest:
    time: float | None  # None: as long as the age that the requirement is about

    @property
    def time_in_use(self) -> float:
        if self.time is None:
            raise InputError(f"{option('test_time')} is needed")
        return self.time

    def lasting(self, time_in_use: float) -> "LifeTest":
        return LifeTest(time_in_use)
