"""From a record, or from bare counts of failures, to what a plan's judge is shown."""

from collections.abc import Sequence

import numpy as np

from lotlife import arguments
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_N
from lotlife.plans.outcome import Outcome, Tally
from lotlife.plans.plan import Plan
from lotlife.records.record import Record
from lotlife.wording import counted, typed


def whole_numbers(keyword: str, values: int | Sequence[int]) -> tuple[int, ...]:
    return tuple(map(int, np.ravel(arguments.whole(option(keyword), values, 0, MAX_N))))


def stated_outcome(plan: Plan, failures: tuple[int, ...]) -> Outcome:
    """For samples that all ran the whole test: one count, or one for each stage or tester."""
    if not failures or (len(failures) > 1 and not plan.divided_by):
        raise InputError(f"{option('failures')} takes one count for a {plan.label}")
    divided = len(failures) > 1
    sizes = plan.part_sizes(len(failures)) if divided else [plan.first_sample]
    if len(sizes) < len(failures):
        raise InputError(
            f"{option('failures')} has {len(failures)} counts, but the plan has only "
            f"{counted(len(sizes), str(plan.divided_by))}"
        )
    for count, size in zip(failures, sizes, strict=False):
        if count > size:
            raise InputError(
                f"{option('failures')}: {count} cannot fail among {counted(size, 'unit')}"
            )
    tallies = tuple(
        Tally(count, size - count) for count, size in zip(failures, sizes, strict=False)
    )
    return Outcome(tallies, divided)


def recorded_outcome(plan: Plan, record: Record, time: float) -> Outcome:
    """A unit counts as failed, or as a survivor, only if the record shows that for sure."""
    failed = record.upper <= time
    survived = ~failed & (record.lower >= time)
    kinds = np.column_stack([failed, survived, ~failed & ~survived]) * record.counts[:, None]
    # Runs of one kind keep the order, in few tallies.
    starts = np.flatnonzero(np.diff(kinds.argmax(axis=1), prepend=-1))
    sums = np.add.reduceat(kinds, starts) if starts.size else kinds
    if not plan.divided_by:
        sums = sums.sum(axis=0, keepdims=True)
    return Outcome(tuple(Tally(*map(int, row)) for row in sums.tolist()))


def late_failures(record: Record, time: float) -> list[str]:
    late = record.failed & (record.upper > time) & (record.lower >= time)
    if not late.any():
        return []
    return [
        f"{counted(int(record.counts[late].sum()), 'unit')} failed after the test time, the first "
        f"by {typed(record.upper[late].min())}. The plan counts each as a survivor."
    ]
