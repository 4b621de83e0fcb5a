"""No verdict contradicts a simulated test's true one, however its record is written."""

import io

import pytest
from records import histories

import lotlife


def decided(case, **options):
    try:
        return lotlife.decide(io.StringIO(case.text), **case.plan, **options)
    except lotlife.InputError:
        return None


@pytest.mark.parametrize("seed", range(8))
def test_no_verdict_contradicts_the_truth(seed):
    for case in histories.cases(seed):
        found = decided(case)
        assert found is None or found.verdict in (case.truth, "undecided"), case
        if case.style.startswith("known") and case.kind in histories.PLAIN:
            assert found.verdict == case.truth, case


@pytest.mark.parametrize("seed", [8, 9])
def test_each_reading_offered_gives_what_it_says_or_asks_again(seed):
    asked = 0
    for case in histories.cases(seed):
        for reading in getattr(decided(case), "readings", None) or ():
            found, asked = decided(case, **reading["options"]), asked + 1
            assert found.verdict == reading["verdict"] or found.readings, (case, reading)
    assert asked > 20
