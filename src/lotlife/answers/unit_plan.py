"""A designed plan that counts units."""

from typing import Self, TypedDict

from lotlife.answers.about_plan import AboutUnits
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.old_data import BestFitItem, ModelItem, OldDataFindings, law_words
from lotlife.answers.plan import DesignedPlan
from lotlife.design.life_test import as_printed
from lotlife.design.unit_demonstration import UnitDemonstration, Unknown
from lotlife.documents.blocks import Block, paragraph, point
from lotlife.documents.record_form import RecordForm, form_in_units
from lotlife.wording import DOWN, UP, counted, figures, percent, share, short_of_certain, typed


class SensitivityItem(TypedDict):
    """If a constant behind the acceleration had another value: the n, or else the test time, that
    would be needed, and the risk that this plan would run.
    """

    parameter: str
    value: float
    acceleration: float
    n: int | None
    test_time: float | None
    consumer_risk: float | None


class PlanAnswer(AboutUnits, DesignedPlan):
    """A plan and what it gives: the keys of `lotlife plan --json`.

    Attributes
    ----------
    plan : the plan itself, for `oc` and `decide`.
    n : the units in its first, or only, sample. Its other numbers are keys too.
    p : the share of a lot just at the requirement that fails on test.
    consumer_risk : the chance of accepting that lot, by the count named in `model`.
    real_consumer_risk, real_producer_risk : the risks with binomial failures.
    needed_to_pass : the quality at which a lot is rejected with just the producer's risk.
    models, worst_model, best_fit, agreeing_test_time : for a plan from old data: the models that it
        holds for, the one that sets n, what the best fit alone asks for, and, if they disagree
        widely, when they would agree.
    empirical_consumer_risk, extrapolation, old_product_p_accept : also for such a plan: its risk by
        the old data's own curve, where it reaches beyond them, and how often their product passes.
    warnings : sentences; empty for an ordinary plan.
    """

    n: int
    p: float
    extensions: int | None
    consumer_risk_after_clean_lots: float | None
    min_life_ratio: float | None
    average_sample_number: float
    greatest_average_sample_number: float
    most_units: int | None
    longest_test_time: float | None
    solved_for: Unknown
    reliability: float | None  # with no distribution: the same as `required`
    prior: list[float] | None
    credibility: float | None
    n_without_prior: int | None
    good_average_sample_number: float | None  # these four for a sequential plan
    least_possible_average: float | None  # of the two averages' mean, by any plan within the limit
    average_test_time: float | None  # by the calendar
    good_average_test_time: float | None
    sensitivity: list[SensitivityItem] | None
    failing_units: int | None
    worst_shape: dict[str, float] | None
    no_plan: str | None  # in a comparison, why this scheme has none; its other keys are then absent

    models: list[dict[str, object]] | None
    worst_model: ModelItem | None
    best_fit: BestFitItem | None
    agreeing_test_time: float | None
    empirical_consumer_risk: float | None
    extrapolation: str | None
    old_product_p_accept: float | None
    notes: list[str] | None

    _findings: OldDataFindings | None = None

    @classmethod
    def of(cls, found: UnitDemonstration) -> Self:
        plan, test, terms, consumer = found.plan, found.test, found.terms, found.consumer
        assert consumer
        answer = cls({"scheme": plan.scheme, "n": plan.first_sample, **plan.values()})
        answer.update(
            test_time=test.time,
            p=found.bad_lot.p,
            consumer_risk=consumer.accept,
            min_life_ratio=found.life_ratio_to_pass,
            needed_to_pass=found.needed_to_pass,
            average_sample_number=consumer.average,
            most_units=plan.most_units,
            longest_test_time=test.time and plan.most_samples and test.time * plan.most_samples,
            confidence=terms.confidence,
            producer_risk=terms.producer_risk,
            solved_for=found.solved_for,
        )
        answer._add_context(found)
        answer._add_good_lot()
        if plan.fills_testers and (size := found.given.get("group_size")):
            answer.update(group_size=size, groups=plan.first_sample // size)
        if "extensions" in found.given:
            answer.update(extensions=found.given["extensions"], c=answer["accept"][0])
        if terms.specification.model is None:
            answer["reliability"] = terms.requirement.value
        if terms.prior:
            plain = found.without_prior()
            answer.update(
                prior=[terms.prior.a, terms.prior.b],
                credibility=found.evidence(answer.n, answer["c"]).confidence_reached,
                n_without_prior=plain.units if plain else None,
            )
        if plan.stages() and found.producer:
            bad_time, good_time = found.calendar_times()
            answer.update(
                good_average_sample_number=found.producer.average,
                least_possible_average=found.least_average and float(found.least_average),
                average_test_time=bad_time,
                good_average_test_time=good_time,
            )
        if not plan.has_count_law:
            answer["failing_units"] = found.failing_units
        if found.bad_lot.law and terms.specification.is_uncertain:
            answer["worst_shape"] = found.bad_lot.law.shape
        if (risk := found.risk_after_clean_lots) is not None:
            answer["consumer_risk_after_clean_lots"] = risk
        answer.update(
            real_consumer_risk=consumer.real_accept,
            greatest_average_sample_number=found.greatest_average_units,
            warnings=[*hidden_risks(found), *about_acceleration(found), *found.warnings],
        )
        answer._add_sensitivity()
        return answer

    def _add_sensitivity(self) -> None:
        if varied := self._demonstration.sensitivities:
            self["sensitivity"] = [
                SensitivityItem(
                    parameter=variant.parameter,
                    value=variant.value,
                    acceleration=variant.acceleration.factor,
                    n=n,
                    test_time=time,
                    consumer_risk=risk,
                )
                for variant, n, time, risk in varied
            ]

    def _add_old_data(self, findings: OldDataFindings) -> None:
        self._old_data, self._findings = findings.record, findings
        self.update(findings.json_keys())
        self.warnings.extend(findings.warnings())

    def _running(self) -> str:
        each = f" Run each unit until it fails or reaches the test time, {self._time()}."
        return super()._running() + (each if self.test_time else "")

    def _rule(self) -> list[str]:
        if not (self.plan.fills_testers and self.group_size):
            return super()._rule()
        testers = dict.fromkeys(size // self.group_size for size in self.plan.part_sizes(2))
        filled = " and then ".join(counted(each, "tester") for each in testers)
        return [
            *super()._rule(),
            f"That fills {filled} of {counted(self.group_size, 'unit')}, whose failures are "
            "counted together.",
        ]

    def _blank_record(self) -> RecordForm:
        return form_in_units(self.plan, bool(self.test_time), self._unit)

    def _in_brief(self) -> str:
        numbers = [f"{name} = {value}" for name, value in self.plan.values().items()]
        if stages := self.plan.stages():
            numbers = [f"at most {counted(self['most_units'], 'unit')}"]
            if self.extensions:
                numbers.insert(0, f"n = {self.n}, c = {self.c}, with extensions")
            if len(stages) < self["most_units"]:
                numbers.append(f"in {counted(len(stages), 'stage')}")
        time = [f"test time {self._time()}"] if self.test_time else []
        return ", ".join(numbers + time)

    def _time(self) -> str:
        if self.solved_for == "test_time":
            return self._timed(figures(self.test_time, UP, 5))
        return self._timed(typed(self.test_time and as_printed(self.test_time)))

    def _confidence(self) -> str:
        return (short_of_certain if self.solved_for == "confidence" else percent)(self.confidence)

    def _required(self) -> str:
        return (
            share(self["required"], DOWN)
            if self.solved_for == "reliability"
            else self._required_measure.stated
        )

    def _goal(self) -> str:
        confidence, required = self._confidence(), self._required()
        if self.failing_units is not None:
            return (
                f"with {confidence} confidence that fewer than {self.failing_units} of this lot's "
                f"units would fail the test, which is the number that a "
                f"{self._required_measure.label} of {required} implies"
            )
        claim = self._required_measure.claim
        return f"with {confidence} {self._belief} that {claim} {required}"

    def _meaning(self) -> str:
        """It must not claim a confidence that a warning takes back."""
        real = 1 - self.real_consumer_risk
        if self.model == "poisson" and real < self.confidence * (1 - 1e-12):
            return (
                f"Passing shows that {self._required_measure.claim} {self._required()} with only "
                f"{percent(real, DOWN)} confidence, not the {self._confidence()} asked for."
            )
        if self.consumer_risk_after_clean_lots is not None:
            return f"In a steady series of like lots, passing shows {self._goal()}."
        return super()._meaning()

    def _consumer_points(self) -> list[Block]:
        real, modelled = percent(self.real_consumer_risk, UP), percent(self.consumer_risk, UP)
        if not self.plan.has_count_law:
            first = (
                f"Such a lot passes {modelled} of the time. "
                f"Lots from a process of that quality pass {real} of the time."
            )
        elif self.model == "poisson":
            first = f"The real consumer's risk is {real}; the Poisson count gives {modelled}."
        elif self.consumer_risk_after_clean_lots is not None:
            first = f"In a steady series of such lots, the consumer's risk is {real}."
        else:
            first = f"The real consumer's risk is {real}."
        plain = f"Without the prior, that confidence takes {self.n_without_prior} units."
        return [point(first), point(plain)] if self.n_without_prior else [point(first)]

    def _need(self) -> str:
        by_count = {"binomial": "", "poisson": " by the Poisson count"}.get(self.model, "")
        if self._findings and self._demonstration.terms.specification.is_uncertain:
            by_count += " under every model"
        return f"{by_count}, a lot needs a {self._required_measure.label} of {self._needed()}"

    def _costs(self) -> list[Block]:
        if self.good_average_sample_number:
            return self._savings(self.good_average_sample_number)
        if self.plan.most_samples == 1:
            return []
        return [
            point(
                f"The average sample number (ASN) is {self.average_sample_number:.1f} units for a "
                f"lot just at the requirement, and at most "
                f"{self.greatest_average_sample_number:.1f} for any lot."
            )
        ]

    def _savings(self, good: float) -> list[Block]:
        bad, least = self.average_sample_number, self.least_possible_average
        units = (
            f"The average sample number (ASN) is {bad:.1f} units for a lot just at the "
            f"requirement, {good:.1f} for the good lot, and at most "
            f"{self.greatest_average_sample_number:.1f} for any lot."
        )
        if least:
            gap = percent(max(1 - least / ((bad + good) / 2), 0), UP)
            units += (
                " No test with the same truncation can lower the mean of the first two by more "
                f"than {gap}."
            )
        if not self.average_test_time:
            return [point(units)]
        calendar = (
            "If the stages run one after another, the test lasts "
            f"{self._timed(figures(self.average_test_time, digits=4))} and "
            f"{self._timed(figures(self.good_average_test_time, digits=4))} on average for those "
            f"two lots, and {self._timed(figures(self.longest_test_time))} at most."
        )
        return [point(units), point(calendar)]

    def _worst_words(self) -> str:
        if self._old_data and self.required and (law := self._demonstration.bad_lot.law):
            return law_words(law)
        return ", ".join(f"{name} = {figures(x)}" for name, x in (self.worst_shape or {}).items())

    def _worst_case(self) -> list[Block]:
        if self._findings:
            return self._findings.explained(self._worst_words())
        words = f"This holds over the whole range of shapes; the worst is {self._worst_words()}."
        return [] if self.worst_shape is None else [paragraph(words)]

    def _choice(self, compared: bool) -> dict[str, object]:
        numbers = {number.name: self[number.name] for number in self.plan.given}
        return {"scheme": self.scheme, **({} if self.good else numbers)} if compared else numbers

    def _row(self, compared: bool) -> dict[str, str]:
        passing = f"to pass {percent(1 - self.producer_risk)}"
        if compared:
            risk = self.real_producer_risk
            last = {passing: self._needed()} if risk is None else {"producer": percent(risk, UP)}
            return self._beside_other_schemes() | last
        numbers = *self.plan.given, *self.plan.found(both_risks=False)
        row = {number.name: str(self[number.name]) for number in numbers}
        if self.plan.most_samples != 1:
            row["average units"] = f"{self.average_sample_number:.1f}"
        if self.test_time:
            row["test time"] = self._time()
        if self.solved_for == "confidence":
            row[self._belief] = self._confidence()
        elif self.solved_for == "reliability":
            row["reliability"] = self._required()
        elif self.prior:
            row["n without prior"] = str(self.n_without_prior or "-")
        row["consumer's risk"] = percent(self.consumer_risk, UP)
        if self.model != "binomial":
            row["real risk"] = percent(self.real_consumer_risk, UP)
        return row | {f"{self._required_measure.label} {passing}": self._needed()}

    def _beside_other_schemes(self) -> dict[str, str]:
        units, time = str(self.n), self._time()
        if self.most_units != self.n:
            units += f"-{self.most_units}" if self.most_units else "+"
            if self.test_time:
                longest = self._timed(figures(self.longest_test_time))
                time += f"-{longest}" if self.longest_test_time else "+"
        return {
            "scheme": self.scheme,
            "plan": self.plan.in_brief(),
            "units": units,
            "average": f"{self.average_sample_number:.1f}",
            "test time": time,
            "consumer": percent(self.real_consumer_risk, UP),
        }

    def _introduction(self, compared: bool, warned: bool) -> tuple[str, str]:
        belief, measure = self._belief, self._required_measure.label
        but = ", unless a warning says otherwise" if warned else ""
        if compared:
            legend = (
                "The last two columns are the real consumer's risk and producer's risk."
                if self.good
                else f"The last two columns are the real consumer's risk, and the {measure} that "
                "a lot needs to pass. To compare at equal risks, say what a good lot is like."
            )
            return f"Each plan shows {self._goal()}{but}.", (
                f"{legend} The average is the number of units tested, for a lot just at the "
                "requirement. Each further sample adds the test time again."
            )
        if self.solved_for == "confidence":
            opening = (
                f"The table gives the {belief} with which each plan shows a {measure} of at "
                f"least {self._required()}."
            )
        elif self.solved_for == "reliability":
            opening = (
                f"The table gives the {measure} that each plan shows, with "
                f"{self._confidence()} {belief}."
            )
        else:
            opening = f"Each {self.plan.label} shows {self._goal()}{but}."
        return f"{opening} {self.plan.general_rule()}", ""
