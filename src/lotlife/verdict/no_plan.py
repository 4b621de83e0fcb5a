"""What a test of units shows when nobody designed it."""

from dataclasses import dataclass, replace

from lotlife.design.designing import NoPlanError, design
from lotlife.design.life_test import LifeTest
from lotlife.design.rate_terms import RateTerms
from lotlife.design.requirement import Mtbf
from lotlife.design.specification import Terms
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.kernels.status import MAX_C
from lotlife.plans.counts import smallest_near
from lotlife.plans.outcome import Judgement, no_requirement
from lotlife.plans.schemes.single import SinglePlan
from lotlife.records.record import MOST_FAILURES, Record, one_sample
from lotlife.verdict.guard import Ruling
from lotlife.verdict.total_time import TotalTimeJudge
from lotlife.verdict.units import UnitJudge, by_its_times
from lotlife.wording import counted

_TOO_FEW = "there are too few units for this confidence"


@dataclass(frozen=True)
class NoPlanJudge:
    """A requirement is judged by the most lenient plan that a sample of this size supports."""

    terms: Terms
    test: LifeTest  # with no time, that for which the record's survivors mostly ran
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
        is_open = record.has_times and not self.test.time
        test = replace(self.test, time=record.usual_run()) if is_open else self.test
        ruling = self._judge(max(record.units, self.units or 0), test).on_record(record)
        if is_open and not self.terms.requirement.value:
            ruling = by_its_times(ruling, record)
        if not record.has_times and test.time:
            known = int(record.counts[record.failed | (record.lower > 0)].sum())
            record = one_sample(known, test.time, record.failures)
        return self._at_a_constant_rate(self._finished(ruling), record)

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
        c = given.plan.values()["c"]
        if not self.terms.requirement.value:
            found = no_requirement(f"--{self.terms.requirement.keyword}")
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
