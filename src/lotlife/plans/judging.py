"""Judging a plan whose failures add up over one or more stages."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from lotlife.errors import InputError
from lotlife.plans.outcome import Judgement, Outcome, Tally, verdict_between
from lotlife.wording import at_most_fail, counted

ASK_FOR_STAGES = (
    "The verdict depends on which sample each unit was in. Add a column headed stage (1, 2…) to "
    "the record; or, if its rows are in the order of testing, give --in-order."
)


class Stage(NamedTuple):
    size: int
    accept: int  # on at most this many failures in all; −1 for never
    reject: int  # on this many or more


def finish(tally: Tally, size: int, place: str = "") -> str:
    """What to do about units whose outcome is not known."""
    open_units = tally.unknown + tally.missing(size)
    return (
        f"Finish the test of {counted(open_units, 'unit')}{place} with no known outcome, or list "
        "any that did survive it as suspended at the test time."
    )


def surplus(tally: Tally, size: int, part: str) -> tuple[str, ...]:
    if tally.units <= size:
        return ()
    return (f"{part} has {tally.units} units, not {size}; all its failures are counted.",)


def judge_one_sample(n: int, c: int, outcome: Outcome) -> Judgement:
    tally = outcome.total
    verdict = verdict_between(tally.at_worst(n) <= c, tally.failures <= c)
    warning = (
        f"The record has {tally.units} units, more than the plan's n = {n}; all its failures are "
        "counted."
    )
    return Judgement(
        verdict,
        f"the plan allows {c}",
        tally.missing(n),
        finish(tally, n) if verdict == "undecided" else None,
        (warning,) if tally.units > n else (),
    )


def judge_stages(stages: Sequence[Stage], outcome: Outcome) -> Judgement:
    if outcome.divided:
        if len(outcome.tallies) > len(stages):
            raise InputError(
                f"the record has a stage {len(outcome.tallies)}, but the plan has only "
                f"{counted(len(stages), 'stage')}"
            )
        return _judge_divided(stages, outcome.tallies)
    total, sizes = outcome.total, [stage.size for stage in stages]
    if total.units <= stages[0].size:
        return _judge_divided(stages, [total])
    if set(sizes) == {1}:
        # Units tested singly are listed as they come. A record that runs on past its verdict
        # was not kept so, or has been sorted.
        as_listed = _judge_divided(stages, dealt(sizes, outcome.tallies))
        if not as_listed.warnings:
            return as_listed
    kinds = [Tally(total.failures), Tally(unknown=total.unknown), Tally(survivors=total.survivors)]
    early, late = (_judge_divided(stages, dealt(sizes, each)) for each in (kinds, kinds[::-1]))
    if (early.verdict, early.next) == (late.verdict, late.next):
        basis = f"{early.basis}, in whatever order they came"
        return replace(early, basis=basis, warnings=surplus(total, _units(stages), "The record"))
    return Judgement("undecided", "the record does not say in which stages", 0, ASK_FOR_STAGES)


def _units(stages: Sequence[Stage]) -> int:
    return sum(stage.size for stage in stages)


def dealt(sizes: Sequence[int], rows: Iterable[Tally]) -> list[Tally]:
    """Rows, each of one kind of unit, dealt out to the stages. The last takes any left over."""
    tallies = [Tally()]
    for row in rows:
        left = row.units
        while left:
            is_last = len(tallies) == len(sizes)
            room = left if is_last else sizes[len(tallies) - 1] - tallies[-1].units
            if not room:
                tallies.append(Tally())
                continue
            taken = min(left, room)
            tallies[-1] += Tally(
                min(taken, row.failures), min(taken, row.survivors), min(taken, row.unknown)
            )
            left -= taken
    return tallies


def _walk(stages: Sequence[Stage], failures: Iterable[int]) -> tuple[bool, int]:
    """Whether the lot passes, and the index of the stage that says so."""
    for index, (stage, total) in enumerate(zip(stages, accumulate(failures), strict=True)):
        if total <= stage.accept or total >= stage.reject:
            return total <= stage.accept, index
    raise AssertionError("the last stage always decides")


def _judge_divided(stages: Sequence[Stage], tallies: Sequence[Tally]) -> Judgement:
    padded = [*tallies, *[Tally()] * (len(stages) - len(tallies))]
    pairs = list(zip(stages, padded, strict=True))
    at_worst, worst_end = _walk(stages, (tally.at_worst(stage.size) for stage, tally in pairs))
    at_best, best_end = _walk(stages, (tally.failures for tally in padded))
    verdict = verdict_between(at_worst, at_best)
    end = {"accept": worst_end, "reject": best_end, "undecided": len(stages) - 1}[verdict]
    begun = pairs[: min(end + 1, len(tallies))]
    warnings = [
        warning
        for number, (stage, tally) in enumerate(begun, 1)
        for warning in surplus(tally, stage.size, f"Stage {number}")
    ]
    later = Tally.of(tallies[end + 1 :])
    if later.units:
        warnings.append(
            f"The plan gave its verdict at stage {end + 1}. The record goes on, with "
            f"{counted(later.failures, 'failure')} in {counted(later.units, 'unit')} that do not "
            "count; check that the stages are right."
        )
    shown = len(begun) - 1 if verdict == "undecided" else end
    return Judgement(
        verdict,
        f"by stage {shown + 1} the plan {_limits(stages[shown])}",
        sum(tally.missing(stage.size) for stage, tally in begun),
        _next_step(pairs, best_end) if verdict == "undecided" else None,
        tuple(warnings),
    )


def _limits(stage: Stage) -> str:
    if stage.reject == stage.accept + 1:
        return f"allows {stage.accept} in all"
    accepts = f"accepts on at most {stage.accept}" if stage.accept >= 0 else "cannot yet accept"
    return f"{accepts}, and rejects on {stage.reject}"


def _next_step(pairs: Sequence[tuple[Stage, Tally]], soonest: int) -> str:
    """`soonest` is the stage that accepts if nothing more fails."""
    known = most = 0
    for index, (stage, tally) in enumerate(pairs):
        if not tally.units:
            step = f"Test {counted(stage.size, 'fresh unit')}, as stage {index + 1}."
            if stage.accept >= most:
                step += f" Accept if {at_most_fail(stage.accept - most)}."
            if (fatal := stage.reject - known) <= stage.size:
                step += f" Reject on {counted(fatal, 'more failure')}."
            if soonest > index and known == most:
                left = _units([each for each, _ in pairs[index : soonest + 1]])
                step += f" With no further failure, the lot passes after {left} more units."
            return step
        known, most = known + tally.failures, most + tally.at_worst(stage.size)
        could_decide = known <= stage.accept or most >= stage.reject
        if tally.missing(stage.size) or (known < most and could_decide):
            so_far = pairs[: index + 1]
            open_units = Tally(unknown=sum(t.at_worst(s.size) - t.failures for s, t in so_far))
            return finish(open_units, 0, f" up to stage {index + 1}")
    raise AssertionError("a complete record has a verdict")
