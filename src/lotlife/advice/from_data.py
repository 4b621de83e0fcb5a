"""Planning straight from old data, for every model that they do not rule out."""

from lotlife import arguments
from lotlife.advice.choosing import answer_for
from lotlife.advice.options import Options, refuse, unused, without
from lotlife.advice.terms import GOOD_KEYWORDS, life_test_of, terms_of
from lotlife.answers.fit import FitAnswer, Fits, record_warnings
from lotlife.answers.origin import Origin, law_words
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.plan_lists import PlanList
from lotlife.design.agreement import agreement, best_fit_alone, risk_under
from lotlife.design.designing import NoPlanError
from lotlife.design.model import LifetimeModel
from lotlife.errors import InputError, option, quoted
from lotlife.fitting.fitting import chosen_families, given_ranges, own_shapes
from lotlife.fitting.plausible import Plausible, plausible_models
from lotlife.fitting.sample import FEW_FAILURES, Sample
from lotlife.fitting.splits import grouped, splitting_columns
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.options import DataOptions
from lotlife.records.reading import read_record
from lotlife.wording import UP, listed, percent, typed

_LIFETIME = ("shape", "cdf", "scipy")
_UNBOUNDED = "The old data have too few failures to bound the shape"


def answer(
    options: Options, source: str | Distribution | Fits | FitAnswer | None
) -> PlanAnswer | PlanList:
    confidence = arguments.one_probability("confidence", options.get("confidence", 0.9))
    if isinstance(source, Fits | FitAnswer):
        refuse(options, ("from_", *_LIFETIME), "does not go with a fit, which has its own")
        fits = [each._fit for each in (source if isinstance(source, Fits) else [source])]
        sample, ranges, splits = (
            fits[0].sample,
            fits[0].ranges,
            (source[0] if isinstance(source, Fits) else source)._splits,
        )
        # Families that had too few failures to be fitted are not ruled out either.
        families = (
            source._families if isinstance(source, Fits) and source._families else [fits[0].family]
        )
        peaks = {each.family: each.profiles.peak for each in fits if each.profiles}
        warnings = unused(options, list(DataOptions.__annotations__), "the fit has read the record")
    else:
        if isinstance(source, Distribution):
            raise InputError(
                f"{option('from_')} does not go with a Distribution, whose shape is known"
            )
        families = chosen_families(source, options.get("cdf"), options.get("scipy"))
        ranges, peaks, warnings = given_ranges(families, options.get("shape")), {}, []
        sample = Sample.of(read_record(options["from_"], options))  # type: ignore[arg-type]
        splits = splitting_columns(sample.record)
    warnings += record_warnings(sample.record, [])
    if splits:
        sample, peaks = Sample.of(grouped(sample.record, splits)), {}
        warnings.append(
            "Life in the old data differs clearly with "
            f"{listed(quoted(each.heading) for each in splits)}, so the shape was taken within "
            "their groups, not from all pooled. To choose for yourself, give --by, --where or "
            "--ignore-column."
        )
    found = plausible_models(sample, families, ranges, confidence, peaks)
    warnings += _about_the_data(sample, found)
    options = without(options, *_LIFETIME)
    try:
        planned = _planned(options, found)
    except NoPlanError as error:
        raise _what_can_be_shown(error, options, found).within(sample.record.name) from None
    for each in planned if isinstance(planned, list) else [planned]:
        if not each.no_plan:
            designed, unknown = each._demonstration, each.solved_for
            alone = (
                best_fit_alone(designed, found.best, unknown) if found.best and unknown else None
            )
            nearer = agreement(designed, found.best, alone) if unknown == "n" else None
            each._add_origin(Origin(found.best, alone, nearer, sample.record))
            if found.far_better and designed.terms.requirement.value:
                each.warnings.append(
                    "The old data rule out the model named. Under "
                    f"{law_words(found.far_better)}, which fits them far better, this plan's risk "
                    f"is {percent(risk_under(designed, found.far_better), UP)}."
                )
        each.warnings.extend(warnings)
    return planned


def _planned(options: Options, found: Plausible) -> PlanAnswer | PlanList:
    """The confidence always holds for every model. The producer's risk may have to give way."""
    try:
        return answer_for(options, found.model)
    except NoPlanError:
        if not found.best or not options.keys() & set(GOOD_KEYWORDS):
            raise
        return answer_for(options, found.model, LifetimeModel.of(found.best))


def _about_the_data(sample: Sample, found: Plausible) -> list[str]:
    if found.unbounded:
        return [f"{_UNBOUNDED}, so this plan rests on no knowledge of it."]
    large = [group for group in sample.fitted_groups if group.failures >= FEW_FAILURES]
    if found.best and len(large) > 1 and found.model.is_uncertain:
        _, agree = own_shapes(large, found.best.family, {})
        if agree is not None and agree < 0.01:
            return [
                f"The groups' shapes differ (p = {agree:.2g}). Take the one like this lot with "
                "--where."
            ]
    return []


def _what_can_be_shown(error: NoPlanError, options: Options, found: Plausible) -> InputError:
    cause = (
        error.marked
        if not found.unbounded
        else f"{_UNBOUNDED.lower()}, and no such plan holds for every shape"
    )
    terms = terms_of(options, found.model)
    conditions = life_test_of(options, terms)
    for ratio in (1, 1.25, 1.5, 2, 3):
        test = conditions.lasting(terms.requirement.age * ratio)
        try:
            other = _planned(without(options, "n") | {"test_time": test.time}, found)
        except InputError:
            continue
        n = min(each.n for each in (other if isinstance(other, list) else [other]) if each.n)
        return InputError(
            f"{cause}. What can still be shown: a test of {typed(test.time)} depends little on the "
            f"model, and needs {n:,} units; give {option('test_time', typed(test.time))}"
        )
    return InputError(
        f"{cause}. The old data allow too many models; name a family with "
        f"{option('distribution')}, or require a percentile, as with {option('life', 'B10')}, and "
        "test for that long"
    )
