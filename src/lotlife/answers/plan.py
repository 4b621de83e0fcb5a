"""One designed plan."""

import math
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Literal, Self

from lotlife.answers import documents, saving
from lotlife.answers.base import Signable
from lotlife.answers.boundary import boundary_table
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.context import AboutPlan
from lotlife.answers.origin import BestFitItem, ModelItem, Origin, law_words
from lotlife.answers.paper import Paper, Picture
from lotlife.answers.record_sheet import unit_sheet
from lotlife.answers.report import Block, aside, headline, paragraph, point, warned
from lotlife.answers.sensitivity import SensitivityItem, sensitivity_table
from lotlife.design.assessing import Assessment, assess, odds_to_pass
from lotlife.design.demonstration import Demonstration
from lotlife.design.designing import design, good_failure
from lotlife.design.life_test import as_printed
from lotlife.design.sensitivity import sensitivities
from lotlife.errors import InputError
from lotlife.plans.counts import failing_units
from lotlife.plans.prior import Prior
from lotlife.wording import DOWN, NEAREST, UP, counted, figures, percent, share, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Unknown = Literal["n", "test_time", "reliability", "confidence"]


class PlanAnswer(AboutPlan, Signable):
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
    warnings : sentences; empty for an ordinary plan.
    """

    n: int
    p: float
    consumer_risk: float
    real_consumer_risk: float
    consumer_risk_after_clean_lots: float | None
    min_life_ratio: float | None
    needed_to_pass: float
    average_sample_number: float
    greatest_average_sample_number: float
    most_units: int | None
    longest_test_time: float | None
    confidence: float
    producer_risk: float
    solved_for: Unknown
    good: float | None
    p_accept: float | None
    real_producer_risk: float | None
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
    notes: list[str] | None

    _found: Assessment
    _origin: Origin | None = None

    @classmethod
    def of(
        cls, demonstration: Demonstration, solved_for: Unknown = "n", warnings: Sequence[str] = ()
    ) -> Self:
        plan, test, terms = demonstration.plan, demonstration.test, demonstration.terms
        found, odds = assess(demonstration), odds_to_pass(demonstration)
        consumer, producer, numbers = found.consumer, found.producer, plan.values()
        assert consumer
        answer = cls({"scheme": plan.scheme, "n": plan.first_sample, **numbers})
        answer._found = found
        answer.update(
            test_time=test.time,
            p=consumer.p,
            consumer_risk=consumer.modelled,
            min_life_ratio=terms.specification.life_ratio(odds, test, best=True),
            needed_to_pass=terms.specification.quality(odds, test, best=True),
            average_sample_number=consumer.average_units,
            most_units=plan.most_units,
            longest_test_time=test.time and plan.most_samples and test.time * plan.most_samples,
            confidence=terms.confidence,
            producer_risk=terms.producer_risk,
            solved_for=solved_for,
        )
        answer._add_context(demonstration)
        if producer and terms.good:
            answer.update(
                good=terms.good.value,
                p_accept=producer.modelled_acceptance,
                real_producer_risk=producer.real,
            )
        if terms.specification.model is None:
            answer["reliability"] = terms.requirement.value
        if terms.prior:
            answer._add_prior(terms.prior)
        if plan.stages() and producer:
            answer._add_savings(producer.average_units)
        if not plan.has_count_law:
            answer["failing_units"] = int(failing_units(consumer.p, numbers["lot_size"]))
        if consumer.law and terms.specification.is_uncertain:
            answer["worst_shape"] = consumer.law.shape
        if consumer.after_clean_lots is not None:
            answer["consumer_risk_after_clean_lots"] = consumer.after_clean_lots
        answer.update(
            real_consumer_risk=consumer.real,
            greatest_average_sample_number=found.greatest_average_units,
            warnings=[*hidden_risks(found), *about_acceleration(test.factor), *warnings],
        )
        answer._add_sensitivity(for_units=solved_for == "n")
        return answer

    def _add_sensitivity(self, for_units: bool) -> None:
        if varied := sensitivities(self._demonstration, for_units):
            self["sensitivity"] = [
                SensitivityItem(
                    parameter=each.variant.parameter,
                    value=each.variant.value,
                    acceleration=each.variant.acceleration.factor,
                    n=each.n,
                    test_time=each.test_time,
                    consumer_risk=each.consumer_risk,
                )
                for each in varied
            ]

    def _add_savings(self, good_average: float) -> None:
        designed = self._demonstration
        terms, test = designed.terms, designed.test
        lots = terms.specification.case(test).failure, good_failure(terms, test)
        stages = [designed.plan.average_stages(lot, terms.poisson) for lot in lots if lot]
        bad_time, good_time = (
            None if x is None or not test.time else float(x[0]) * test.time for x in stages
        )
        self.update(
            good_average_sample_number=good_average,
            least_possible_average=float(designed.least_average or 0),
            average_test_time=bad_time,
            good_average_test_time=good_time,
        )

    def _add_prior(self, prior: Prior) -> None:
        designed, c = self._demonstration, self["c"]
        try:
            plain = design(
                type(designed.plan), replace(designed.terms, prior=None), designed.test, {"c": c}
            )
        except InputError:
            plain = None
        self.update(
            prior=[prior.a, prior.b],
            credibility=prior.credibility(self.n, c, self["required"]),
            n_without_prior=plain.plan.first_sample if plain else None,
        )

    def _add_origin(self, origin: Origin) -> None:
        model, consumer = self._demonstration.terms.specification.model, self._found.consumer
        assert model
        self._origin, (best, alone, agreeing, record) = origin, origin
        law = consumer.law if consumer else None
        self.update(
            models=[
                {"distribution": each.family.name, "shape": each.shape} for each in model.candidates
            ],
            worst_model=law and ModelItem(distribution=law.name, shape=law.shape),
            best_fit=best
            and BestFitItem(
                distribution=best.name,
                shape=best.shape,
                n=alone.plan.first_sample if alone else None,
                test_time=alone.test.time if alone else None,
            ),
            agreeing_test_time=agreeing.test.time if agreeing else None,
            notes=list(record.notes),
        )

    def save(self, path: str | PathLike[str]) -> None:
        """Write the plan with its requirement and assumptions, for `oc` and `decide` to read."""
        saving.save(path, self.saved_form())

    def saved_form(self) -> saving.SavedPlan:
        return saving.saved_form(self._demonstration, self.warnings)

    def plot(self) -> "Figure":
        """As a Matplotlib figure: the chance of acceptance against a lot's true quality; or a
        sequential plan's boundary.
        """
        from lotlife.answers import plots

        if stages := self.plan.stages():
            return plots.unit_boundary(stages, [])
        return self._curve()

    def pictures(self) -> list[Picture]:
        curve = documents.picture(self._curve(), documents.CURVE)
        return (
            [curve, documents.picture(self.plot(), documents.BOUNDARY)]
            if self.plan.stages()
            else [curve]
        )

    def _curve(self) -> "Figure":
        from lotlife.answers import plots

        return plots.operating_characteristic([self._demonstration])

    def _requirement(self) -> str:
        return f"To show {self._goal()}."

    def paper(self) -> Paper:
        running = "Draw the units at random from the lot."
        if self.test_time:
            where = " in the chamber" if self.acceleration else ""
            running += f" Run each{where} until it fails or reaches the test time, {self._time()}."
        sheet = unit_sheet(self.plan, has_time=bool(self.test_time))
        return documents.plan_paper(
            self.report(),
            self._requirement(),
            running,
            self.assumptions,
            self._curve(),
            sheet,
            self._command,
            self._origin.record if self._origin else None,
        )

    def report(self) -> list[Block]:
        if self.no_plan:
            return [paragraph(self.no_plan)]
        return [
            self._headline(),
            *warned(self.warnings),
            paragraph(self.plan.rule(), f"Passing shows {self._goal()}."),
            *boundary_table(self.plan),
            *self._risks(),
            *self._costs(),
            *self._accelerated(),
            *self._sensitivity(),
            *self._worst_case(),
            self._assumed(),
            *self._reading(),
        ]

    def _headline(self) -> Block:
        numbers = [f"{name} = {value}" for name, value in self.plan.values().items()]
        if stages := self.plan.stages():
            numbers = [f"at most {counted(self['most_units'], 'unit')}"]
            if len(stages) < self["most_units"]:
                numbers.append(f"in {counted(len(stages), 'stage')}")
        time = [f"test time {self._time()}"] if self.test_time else []
        return headline(", ".join(numbers + time))

    def _time(self) -> str:
        return (
            figures(self.test_time, UP, 5)
            if self.solved_for == "test_time"
            else typed(self.test_time and as_printed(self.test_time))
        )

    def _needed(self) -> str:
        return self._demonstration.terms.requirement.shown(self.needed_to_pass, toward_better=True)

    def _confidence(self) -> str:
        return percent(self.confidence, DOWN if self.solved_for == "confidence" else NEAREST)

    def _required(self) -> str:
        return (
            share(self["required"], DOWN)
            if self.solved_for == "reliability"
            else typed(self.required)
        )

    def _goal(self) -> str:
        confidence, required = self._confidence(), self._required()
        if self.failing_units is not None:
            return (
                f"with {confidence} confidence that fewer than {self.failing_units} of this lot's "
                f"units would fail on test, as many as would at a {self.measure} of {required}"
            )
        side = self._demonstration.terms.requirement.side
        return f"with {confidence} {self._belief} that the {self.measure} is {side} {required}"

    def _risks(self) -> list[Block]:
        consumer, producer = self._found.consumer, self._found.producer
        assert consumer
        real, modelled = percent(consumer.real, UP), percent(consumer.modelled, UP)
        if not self.plan.has_count_law:
            first = f"Such a lot passes {modelled} of the time; lots from such a process, {real}."
        elif self._demonstration.terms.poisson:
            first = f"The real consumer's risk is {real}; the Poisson count gives {modelled}."
        elif consumer.after_clean_lots is not None:
            first = f"In a steady series of such lots, the consumer's risk is {real}."
        else:
            first = f"The real consumer's risk is {real}."
        points: list[Block] = [point(first)]
        if self.n_without_prior:
            points.append(
                point(f"Without the prior, that confidence takes {self.n_without_prior} units.")
            )
        if producer:
            good = f"{self.measure} {typed(self.good)}"
            points.append(
                point(f"The real producer's risk, at {good}, is {percent(producer.real, UP)}.")
            )
        by_count = "" if self.model == "binomial" else " by the plan's own count"
        passing = f"To pass {percent(1 - self.producer_risk)} of the time{by_count}"
        if not 0 < self.needed_to_pass < math.inf:
            return points
        return [*points, point(f"{passing}, a lot needs a {self.measure} of {self._needed()}.")]

    def _costs(self) -> list[Block]:
        if self.good_average_sample_number:
            return self._savings(self.good_average_sample_number)
        if self.plan.most_samples == 1:
            return []
        return [
            point(
                f"A lot just at the requirement takes {self.average_sample_number:.1f} units on "
                f"average, and the slowest lots {self.greatest_average_sample_number:.1f}."
            )
        ]

    def _savings(self, good: float) -> list[Block]:
        bad, least = self.average_sample_number, self.least_possible_average
        units = (
            f"On average a lot just at the requirement takes {bad:.1f} units, the good lot "
            f"{good:.1f}, and the slowest lots {self.greatest_average_sample_number:.1f}."
        )
        if least:
            gap = percent(max(1 - least / ((bad + good) / 2), 0), UP)
            units += (
                f" No plan within the limit can beat the mean of the first two by more than {gap}."
            )
        if not self.average_test_time:
            return [point(units)]
        calendar = (
            "Stages run one after another: by the calendar, "
            f"{figures(self.average_test_time, digits=4)} and "
            f"{figures(self.good_average_test_time, digits=4)} on average for those two lots, and "
            f"{figures(self.longest_test_time)} at most."
        )
        return [point(units), point(calendar)]

    def _sensitivity(self) -> list[Block]:
        return sensitivity_table(self.sensitivity) if self.sensitivity else []

    def _worst_words(self) -> str:
        consumer = self._found.consumer
        if self._origin and consumer and consumer.law:
            return law_words(consumer.law)
        return ", ".join(f"{name} = {figures(x)}" for name, x in (self.worst_shape or {}).items())

    def _worst_case(self) -> list[Block]:
        if not self._origin:
            words = (
                f"This holds over the whole range of shapes; the worst is {self._worst_words()}."
            )
            return [] if self.worst_shape is None else [paragraph(words)]
        return [self._origin.explained(self._worst_words(), self.solved_for == "n")]

    def _reading(self) -> list[Block]:
        return [aside("Read:", *self.notes)] if self.notes else []
