"""What a test of units shows when nobody designed it."""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.design.designing import NoPlanError, design
from lotlife.design.life_test import LifeTest
from lotlife.design.rate_terms import RateTerms
from lotlife.design.requirement import Mtbf
from lotlife.design.specification import Terms
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_C
from lotlife.plans.counts import smallest_near
from lotlife.plans.outcome import Judgement, Outcome, no_requirement
from lotlife.plans.schemes.single import SinglePlan
from lotlife.records.record import MOST_FAILURES, Record, one_sample
from lotlife.verdict.guard import Ruling
from lotlife.verdict.total_time import TotalTimeJudge, require_few_failures
from lotlife.verdict.units import UnitJudge, by_its_times
from lotlife.wording import counted

_TOO_SHORT = "the units' own times do not give the confidence"
_TOO_FEW = "there are too few units for this confidence"


@dataclass(frozen=True)
class NoPlanJudge:
    """A requirement is judged by the most lenient plan that a sample of this size supports."""

    terms: Terms
    test: LifeTest  # its time may be left to the record
    units: int | None

    @property
    def demonstration(self) -> TimeDemonstration:
        """At a constant rate."""
        terms, measure = self.terms, Mtbf(None, unit=self.terms.requirement.unit)
        rate = RateTerms(measure, terms.confidence, acceleration=self.test.acceleration)
        return TimeDemonstration(None, rate)

    def share_run(self, record: Record) -> float | None:
        return record.usual_run() / self.test.time if self.test.time else None

    def on_counts(self, units: int, failures: int) -> Ruling:
        ruling = self._finished(self._judge(units, self.test).on_counts((failures,), None))
        time = self.test.time
        return (
            self._at_a_constant_rate(ruling, one_sample(units, time, failures)) if time else ruling
        )

    def on_record(self, record: Record) -> Ruling:
        test, units = self.test, max(record.units, self.units or 0)
        if record.has_times and not test.time:
            if not _ends_together(record):
                return self._of_unequal_times(record, units)
            test = replace(test, time=record.usual_run())
        ruling = self._judge(units, test).on_record(record)
        if not record.has_times and test.time:
            known = int(record.counts[record.failed | (record.lower > 0)].sum())
            record = one_sample(known, test.time, record.failures)
        return self._at_a_constant_rate(self._finished(ruling), record)

    def _of_unequal_times(self, record: Record, units: int) -> Ruling:
        terms = self.terms
        if not terms.specification.model:
            if not terms.requirement.value and not terms.prior:
                return TotalTimeJudge(self.demonstration, ended_by_failure=False).on_record(record)
            raise InputError(
                f"{record.name}: the units ran for different times; give the age at which the "
                f"reliability is meant with {option('age')}"
            )
        longest = float(np.where(record.failed, record.upper, record.lower).max())
        given = UnitDemonstration(SinglePlan(units, 0), replace(self.test, time=longest), terms)
        ruling = by_its_times(UnitJudge(given, (), False, False).on_record(record), record)
        reached = ruling.evidence and ruling.evidence.confidence_reached
        if not terms.requirement.value:
            found = self._no_requirement
        elif (reached or 0) >= terms.confidence:
            found = Judgement("accept", "the units' own times give the confidence")
        elif record.failures:
            found = Judgement("reject", _TOO_SHORT)
        else:
            found = Judgement("undecided", _TOO_SHORT, next="Run for longer, or test more units.")
        return replace(ruling, judgement=found, had_a_plan=False)

    @property
    def _no_requirement(self) -> Judgement:
        flags = f"--{self.terms.requirement.keyword}"
        return no_requirement(
            flags if self.terms.specification.model else f"{flags}, --mtbf or --failure-rate"
        )

    def _needed(self, c: int, test: LifeTest) -> float:
        try:
            return design(SinglePlan, self.terms, test, {"c": c}).plan.first_sample
        except NoPlanError:
            return float("inf")

    def _judge(self, units: int, test: LifeTest) -> UnitJudge:
        too_many = 1
        if self.terms.requirement.value:
            most = min(units, MAX_C + 1)
            too_many = smallest_near(lambda c: self._needed(c, test) > units, 1, 1, most) or most
        given = UnitDemonstration(SinglePlan(units, too_many - 1), test, self.terms)
        return UnitJudge(given, (), time_was_printed=False, rows_are_in_order=False)

    def _finished(self, ruling: Ruling) -> Ruling:
        given, judgement = ruling.demonstration, ruling.judgement
        assert isinstance(given, UnitDemonstration)
        assert isinstance(ruling.outcome, Outcome)
        c = given.plan.values()["c"]
        require_few_failures(ruling.outcome.total.failures if given.consumer else 0)
        if not self.terms.requirement.value:
            found = self._no_requirement
        elif (lacking := self._needed(c, given.test) - given.units) <= 0:
            basis = f"at this confidence, {counted(given.units, 'unit')} may have {c}"
            found = replace(judgement, basis=basis)
        elif judgement.verdict == "accept":
            more = counted(int(lacking), "more unit") if lacking < float("inf") else "for longer"
            found = Judgement("undecided", _TOO_FEW, next=f"Test {more}, and accept if none fails.")
        else:
            found = replace(judgement, basis=_TOO_FEW)
        found = replace(found, missing=judgement.missing, warnings=judgement.warnings)
        return replace(ruling, judgement=found, had_a_plan=False)

    def _at_a_constant_rate(self, ruling: Ruling, record: Record) -> Ruling:
        """Where no model says otherwise."""
        terms = self.terms
        if terms.specification.model or terms.prior or not ruling.evidence:
            return ruling
        if not record.has_times or record.failures > MOST_FAILURES or not record.lower.any():
            return ruling
        found = TotalTimeJudge(self.demonstration, ended_by_failure=False).on_record(record)
        assert found.evidence
        return replace(ruling, evidence=ruling.evidence._replace(least_mtbf=found.evidence.bound))


def _ends_together(record: Record) -> bool:
    """Whether most survivors ran for one time, and no unit for longer."""
    longest = np.where(record.failed, record.upper, record.lower).max()
    return record.has_lives and not record.failed.all() and record.usual_run() == longest
