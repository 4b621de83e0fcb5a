"""Planning straight from old data, for every model that they do not rule out."""

from dataclasses import dataclass, replace

from lotlife.answers.fit import FitAnswer, Fits, record_warnings
from lotlife.answers.old_data import OldDataFindings, OldProduct, law_words
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.api.terms import DEFINITION, known_distribution, reading_options
from lotlife.design.demonstration import Choice
from lotlife.design.designing import NoPlanError
from lotlife.design.model import LifetimeModel
from lotlife.design.old_data import (
    asks_for_more,
    beside_best_fit,
    redesigned_under,
    risk_at,
    risk_under,
)
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.design.unit_test import UnitTest
from lotlife.errors import InputError, option, quoted
from lotlife.fitting.fitting import chosen_families, given_ranges, own_shapes, too_few_failures
from lotlife.fitting.plausible import Plausible, plausible_models
from lotlife.fitting.sample import FEW_FAILURES, Sample, no_lives, possible_families
from lotlife.fitting.splits import grouped, splitting_columns
from lotlife.fitting.support import support_of
from lotlife.options.keywords import Keywords
from lotlife.records.reading import read_record
from lotlife.records.record import Record
from lotlife.wording import UP, listed, percent, typed

_UNBOUNDED = "The old data have too few failures to bound the shape"


def old_record(given: Keywords) -> Record | None:
    if isinstance(fitted := given.get("distribution"), Fits | FitAnswer):
        return (fitted[0] if isinstance(fitted, Fits) else fitted)._fit.sample.record
    if "from_" not in given:
        return None
    return read_record(given["from_"], reading_options(given), prefers_intervals=True)


@dataclass(frozen=True)
class OldData:
    sample: Sample
    models: Plausible
    warnings: list[str]

    @classmethod
    def parse(cls, given: Keywords, record: Record, test: UnitTest) -> "OldData":
        if isinstance(fitted := given.get("distribution"), Fits | FitAnswer):
            given.refuse(("from_", *DEFINITION), "does not go with a fit, which has its own")
            answers = fitted if isinstance(fitted, Fits) else Fits([fitted])
            fits = [each._fit for each in answers]
            sample, ranges, splits = (
                fits[0].sample,
                next((x.ranges for x in fits if x.ranges), {}),
                answers[0]._splits,
            )
            # Families that had too few failures to be fitted are not ruled out either.
            families = answers._families or [fits[0].family]
            peaks = {each.family: each.profiles.peak for each in fits if each.profiles}
        elif known_distribution(given):
            raise InputError(
                f"{option('from_')} does not go with a Distribution, whose shape is known"
            )
        else:
            families = chosen_families(fitted, given.get("cdf"), given.get("scipy"))
            ranges, peaks = given_ranges(families, given.get("shape")), {}
            if not record.has_lives and len(families) > 1:  # a shape must not be assumed in silence
                raise no_lives(record)
            sample, families = Sample.of(record), possible_families(record, families)
            splits = splitting_columns(sample.record)
        warnings = record_warnings(sample.record, [])
        if splits:
            sample, peaks = Sample.of(grouped(sample.record, splits)), {}
            warnings.append(
                "Life in the old data differs clearly with "
                f"{listed(quoted(each.heading) for each in splits)}, so the shape was taken within "
                "their groups, not from all pooled. To choose for yourself, give --by, --where or "
                "--ignore-column."
            )
        found = plausible_models(sample, families, ranges, given.get("confidence") or 0.9, peaks)
        found = found.suited_to(test.terms.requirement, test.conditions)
        return cls(sample, found, [*warnings, *_about_the_data(sample, found)])

    def design(self, test: UnitTest) -> UnitDemonstration | Choice:
        try:
            return self._design(test)
        except NoPlanError as error:
            raise self._what_can_be_shown(error, test).within(self.sample.record.name) from None

    def _design(self, test: UnitTest) -> UnitDemonstration | Choice:
        """The confidence always holds for every model. The producer's risk may have to give way."""
        terms, best = test.terms.under(self.models.model), self.models.best
        try:
            return replace(test, terms=terms).design()
        except NoPlanError:
            if not best or not terms.good:
                raise
            return replace(test, terms=replace(terms, good_model=LifetimeModel.of(best))).design()

    def _what_can_be_shown(self, error: NoPlanError, test: UnitTest) -> InputError:
        cause = error.marked
        if self.models.unbounded:
            cause = f"{_UNBOUNDED.lower()}, and no such plan holds for every shape"
        for ratio in (1, 1.25, 1.5, 2, 3):
            other = test.lasting(test.terms.requirement.age * ratio)
            try:
                found = self._design(other)
            except InputError:
                continue
            plans = found.plans if isinstance(found, Choice) else [found]
            n = min(each.plan.first_sample for each in plans if isinstance(each, UnitDemonstration))
            time = typed(other.conditions.time)
            return InputError(
                f"{cause}. What can still be shown: a test of {time} depends little on the model, "
                f"and needs {n:,} units; give {option('test_time', time)}"
            )
        return InputError(
            f"{cause}. The old data allow too many models; name a family with "
            f"{option('distribution')}, or require a percentile, as with "
            f"{option('life', 'B10')}, and test for that long"
        )

    def explain(self, answer: PlanAnswer) -> None:
        designed, models = answer._demonstration, self.models
        weibull = models.weibull and redesigned_under(designed, models.weibull)
        answer._add_old_data(
            OldDataFindings(
                designed,
                self.sample.record,
                beside_best_fit(designed, models.best) if models.best else None,
                support_of(designed, self.sample, models),
                self._old_product(designed),
                weibull if weibull and asks_for_more(weibull, designed) else None,
            )
        )
        if designed.consumer and self.sample.record.has_lives:
            answer.warnings.extend(_about_better_fits(designed, models))

    def _old_product(self, designed: UnitDemonstration) -> OldProduct | None:
        best, time = self.models.best_fit, designed.test.time_in_use
        theirs, ours = self.sample.record.unit, designed.terms.requirement.unit
        if not best or (theirs and ours and theirs.measures != ours.measures):
            return None
        time *= ours.per(theirs) if ours and theirs else 1
        shares = (replace(best.law, scale=scale).cdf(time) for scale in best.scales)
        chances = [risk_at(designed, p) for p in shares]
        return OldProduct(min(chances), max(chances))


def _about_better_fits(designed: UnitDemonstration, models: Plausible) -> list[str]:
    def risk(model: LifetimeModel) -> str:
        return percent(risk_under(designed, model) or 0, UP)

    if better := models.far_better:
        return [
            f"The old data rule out the model named. Under {law_words(better)}, which fits them "
            f"far better, this plan's risk is {risk(LifetimeModel.of(better))}."
        ]
    if (whole := models.set_aside) and whole.best:
        return [
            f"The old data are fitted clearly better by another model, {law_words(whole.best)}. No "
            "test of this length is practical for it, so it was left out. Under it, the risk is "
            f"{risk(LifetimeModel.of(whole.best))}, and up to {risk(whole.model)} at other shapes "
            "that the data allow. Test for longer."
        ]
    return []


def _about_the_data(sample: Sample, found: Plausible) -> list[str]:
    if found.unbounded:
        return [f"{_UNBOUNDED}, so this plan rests on no knowledge of it."]
    if not (best := found.best_fit):
        return []
    # With the shape given, the plan takes nothing from the fit.
    warnings = too_few_failures(sample, best.likelihood) if found.model.is_uncertain else []
    large = [group for group in sample.fitted_groups if group.failures >= FEW_FAILURES]
    if len(large) > 1 and found.model.is_uncertain:
        _, agree = own_shapes(large, best.law.family, {})
        if agree is not None and agree < 0.01:
            warnings.append(
                f"The groups' shapes differ (p = {agree:.2g}). Take the one like this lot with "
                "--where."
            )
    return warnings
