"""A plan together with all that it rests on, whether it counts units or total time.

A risk is real if it is the chance under the procedure as it would be run, with binomial failures.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self

from lotlife.decimals import Floats
from lotlife.design.acceleration import Acceleration, Variant
from lotlife.design.requirement import Measure
from lotlife.plans.plan import Plan
from lotlife.plans.timed.plan import TimePlan


class Chance(NamedTuple):
    """What a plan does with lots of one quality."""

    accept: float  # by the count that the plan was designed with
    reject: float
    real_accept: float
    real_reject: float
    average: float  # units, or total time, until the verdict


class Sensitivity(NamedTuple):
    """If a constant behind the acceleration had another value."""

    variant: Variant
    n: int | None  # that the same terms would then need
    time: float | None  # or else the time that the same units would
    consumer_risk: float | None  # that the plan as it stands would then run


class Evidence(NamedTuple):
    """What a finished test shows. Each bound is one-sided, and on the requirement's measure."""

    confidence_reached: float | None = None  # that the requirement is met, by the plan's count
    real_confidence: float | None = None
    bound: float | None = None
    estimate: float | None = None
    opposite_bound: float | None = None
    by_times: bool = False  # whether it counts each unit's own time, and not just its outcome
    least_mtbf: float | None = None  # at a constant rate, for a test with no plan and no model


class AnyTerms(Protocol):
    @property
    def requirement(self) -> Measure: ...
    @property
    def good(self) -> Measure | None: ...
    @property
    def confidence(self) -> float: ...
    @property
    def producer_risk(self) -> float: ...


class Demonstration(Protocol):
    @property
    def plan(self) -> Plan | TimePlan | None: ...
    @property
    def terms(self) -> AnyTerms: ...
    @property
    def acceleration(self) -> Acceleration | None: ...
    @property
    def assumptions(self) -> list[str]: ...

    @property
    def consumer(self) -> Chance | None:
        """For a lot just at the requirement."""

    @property
    def producer(self) -> Chance | None:
        """For the good lot."""

    @property
    def needed_to_pass(self) -> float:
        """The quality that is rejected with just the producer's risk."""

    @property
    def sensitivities(self) -> list[Sensitivity]: ...

    def settled_terms(self) -> dict[str, object]:
        """The terms to save that were found or defaulted, not given; None for one not to save."""

    def for_curves(self) -> Self:
        """With one law and binomial failures, and a measure that can be an axis."""

    def spread(self) -> Floats:
        """Qualities from nearly always rejected to nearly always accepted."""

    def acceptance(self, qualities: Floats) -> Floats: ...


class NoPlan(NamedTuple):
    scheme: str
    reason: str


class Choice(NamedTuple):
    """Several plans for one requirement: a trade-off within a scheme, or one of each scheme."""

    plans: Sequence[Demonstration | NoPlan]
    compares_schemes: bool = False
