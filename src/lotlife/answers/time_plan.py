"""A designed plan that counts total time."""

from typing import Self

from lotlife.answers.about_plan import AboutTotalTime
from lotlife.answers.plan import DesignedPlan
from lotlife.design.total_time import TimeDemonstration
from lotlife.documents.blocks import Block, point
from lotlife.documents.record_form import RecordForm, form_in_total_time
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.wording import UP, counted, figures, percent


class TimePlanAnswer(AboutTotalTime, DesignedPlan):
    """What `plan` gives for an MTBF or a failure rate; or for a Weibull life, in total time.

    Attributes
    ----------
    plan : a `TotalTimePlan` or a `SequentialTimePlan`; its numbers are keys too.
    n, test_time : the total time split over units, if one of the two was given.
    needed_to_pass : the MTBF that is rejected with just the producer's risk.
    expected_time, good_expected_time : the total time until the verdict, on average.

    For a Weibull life, totals are sums of t^beta. `test_time` is then the time on the rig if no
    unit fails, and `longest_test_time` that if all the failures allowed come at once.
    """

    n: int | None
    test_time: float | None
    longest_test_time: float | None
    extensions: int | None
    most_time: float
    min_life_ratio: float
    expected_time: float
    good_expected_time: float | None
    least_possible_time: float | None
    sensitivity: list[dict[str, str | float]] | None

    @classmethod
    def of(cls, found: TimeDemonstration) -> Self:
        plan, terms, consumer = found.plan, found.terms, found.consumer
        assert plan and consumer
        answer = cls({"scheme": plan.scheme, **plan.values()})
        answer._demonstration = found
        answer.update(
            n=found.units,
            test_time=found.time_each,
            most_time=plan.longest_time,
            consumer_risk=consumer.accept,
            real_consumer_risk=consumer.real_accept,
            producer_risk=terms.producer_risk,
            needed_to_pass=found.needed_to_pass,
            min_life_ratio=found.life_ratio_to_pass,
            expected_time=consumer.average,
        )
        answer._add_good_lot()
        if good := found.producer:
            answer.update(good_expected_time=good.average, least_possible_time=found.least_average)
        answer._add_context(found, plan.longest_time, [])
        if found.extensions:
            answer["extensions"] = found.extensions
        if answer._is_weibull:
            answer["longest_test_time"] = found.longest_time_on_the_rig
        if terms.acceleration:
            answer["sensitivity"] = [
                {
                    "parameter": variant.parameter,
                    "value": variant.value,
                    "acceleration": variant.acceleration.factor,
                    "test_time" if answer._is_weibull else "total_time": time,
                    "consumer_risk": risk,
                }
                for variant, _, time, risk in found.sensitivities
            ]
        return answer

    def _at_most(self, time: float | None) -> str:
        return self._timed(figures(time, UP, 5 if self._is_weibull else 6))

    def _in_brief(self) -> str:
        first = self.accept_times and self.accept_times[0]
        if self._is_weibull and first and not self.extensions:
            return f"sequential, {self._clock.needed(first)} if none fails"
        if not self.extensions:
            return super()._in_brief()
        c = len(self["accept_times"]) - 2 - self.extensions
        fixed = TotalTimePlan(self["accept_times"][0], c).in_brief(self._clock)
        return f"{fixed}, with extensions up to {self._clock.needed(self.most_time)}"

    def _on_the_rig(self) -> str:
        if not self.n:
            return "To see how long each unit must run, give the number of units."
        first = f"that is {self._at_most(self.test_time)} for each if none fails"
        words = f"With {counted(self.n, 'unit')}, {first if self.test_time else 'some must fail'}"
        if not self.longest_test_time:
            return f"{words}; those that fail may have to be replaced."
        if self.longest_test_time == self.test_time:
            return f"{words}."
        return f"{words}, and {self._at_most(self.longest_test_time)} at most if some do."

    def _meaning(self) -> str:
        if self._is_weibull and self.c is not None:
            return (
                f"{super()._meaning()} This is the failure-terminated test of H-108, applied to "
                "t^beta and stopped as soon as its verdict is certain."
            )
        return super()._meaning()

    def _rule(self) -> list[str]:
        if self._is_weibull:
            return [*super()._rule(), self._on_the_rig()]
        if not self.n:
            return super()._rule()
        each = f"{self._at_most(self.test_time)} each{' at most' if self.accept_times else ''}"
        return [*super()._rule(), f"That is {counted(self.n, 'unit')} for {each}."]

    def _blank_record(self) -> RecordForm:
        return form_in_total_time(self.n, len(self.plan.boundary()[0]), self._unit)

    def _need(self) -> str:
        return f", the product needs a true {self._required_measure.label} of {self._needed()}"

    def _costs(self) -> list[Block]:
        if not (self.least_possible_time and self.good_expected_time):
            return []
        gap = 1 - 2 * self.least_possible_time / (self.expected_time + self.good_expected_time)
        return [
            point(
                f"On average the test takes {self._clock.words(self.expected_time)} for a product "
                f"just at the requirement, and {self._clock.words(self.good_expected_time)} for "
                "the good product. No test with the same truncation can lower the mean of those "
                f"two by more than {percent(gap, UP)}."
            )
        ]

    def _choice(self, compared: bool) -> dict[str, object]:
        fixed, sequential = (
            ("total_time", "sequential_time") if self._is_weibull else ("single", "sequential")
        )
        scheme = sequential if self.accept_times else fixed
        return {"scheme": scheme} if compared else {"c": self.c}

    def _row(self, compared: bool) -> dict[str, str]:
        if compared:
            row = {
                "scheme": self.scheme,
                "longest time": self._clock.needed(self.most_time),
                "average at the requirement": self._clock.words(self.expected_time),
                "average if good": self._clock.words(self["good_expected_time"]),
                "consumer": percent(self.consumer_risk, UP),
                "producer": percent(self["real_producer_risk"], UP),
            }
        else:
            row = {
                "c": str(self.c),
                "total time": self._clock.needed(self["total_time"]),
                f"{self.measure} to pass {percent(1 - self.producer_risk)}": self._needed(),
            }
        if self._is_weibull:
            return row if compared else row | {"at most": self._at_most(self.longest_test_time)}
        split = {"units": str(self.n), "time each": self._at_most(self.test_time)}
        return row | split if self.n else row

    def _introduction(self, compared: bool, warned: bool) -> tuple[str, str]:
        rule = "" if compared else " Accept on at most c failures."
        totals = "Times are totals over all units, with any that fail replaced or repaired."
        if self._is_weibull:
            totals = (
                "Each unit's own time counts, so the times are those with no failure; the units "
                "that are left run longer to make up for any that fail."
            )
        return f"Each plan shows {self._goal()}. {totals}{rule}", ""
