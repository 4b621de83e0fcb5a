"""Tables that need no distribution: a reliability at the test's own length."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from lotlife.decimals import Floats, complement
from lotlife.kernels.status import NO_PLAN, OK
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.prior import credible_sizes
from lotlife.plans.problem import Problem
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.single_search import odds_at_acceptance
from lotlife.tables.block import Block, Cells
from lotlife.tables.schemes import SINGLE, TABULATED, Tabulated, designed, scheme_view
from lotlife.tables.spec import Quantity, TableSpec, View

RELIABILITY_CLAIM = (
    "A lot of the reliability shown, at the test's own length, is rejected with chance at least P*."
)
BOTH_RELIABILITIES = (
    f"{RELIABILITY_CLAIM} One of the good reliability is rejected with chance at most "
    "{producer_risk}."
)
_RULE = "Test n units, and accept the lot if at most c fail."


def _scheme_table(kind: Tabulated, both: bool, stem: str) -> TableSpec:
    name = f"{stem}_two_point" if both else stem
    scheme, given = kind.scheme, kind.axes(both)
    good = ("good_reliability",) if both else ()
    claim = BOTH_RELIABILITIES if both else RELIABILITY_CLAIM
    view = scheme_view(name, kind, both, (*given, "reliability", *good), claim, "confidence")
    return TableSpec(
        name,
        ("producer_risk", "confidence", *given, "reliability", *good),
        (
            *kind.results(both),
            "average_sample_number",
            "consumer_risk",
            "p_accept" if both else "min_reliability",
        ),
        partial(designed, kind, both),
        (replace(view, title=f"{view.title}, with no distribution"),),
        cost=scheme.cost if both else 200,
        scheme=scheme.scheme,
        needs_distribution=False,
    )


def _ltpd(block: Block) -> Cells:
    bad = FailureProbability.typed(block.along("p"))
    numbers, status = SinglePlan.design(
        Problem({"c": block.along("c")}, bad, block.along("confidence"))
    )
    risk = (
        SinglePlan.batch({"n": numbers["n"], "c": block.allowed_failures()[0]}).chances(bad).accept
    )
    return {"n": numbers["n"], "consumer_risk": risk, "status": status}


def _given_plans(block: Block) -> tuple[SinglePlan, Floats]:
    (c, status), n = block.allowed_failures(), block.along("n")
    status = np.where((status == OK) & (n <= c), NO_PLAN, status)
    return SinglePlan.batch({"n": np.maximum(n, c + 1), "c": c}), status


def _reliability_shown(block: Block) -> Cells:
    (plans, status), confidence = _given_plans(block), block.along("confidence")
    odds = odds_at_acceptance(plans.n, plans.c, complement(confidence), confidence, False)
    return {"reliability": 1 / (1 + odds), "status": status}


def _confidence_shown(block: Block) -> Cells:
    plans, status = _given_plans(block)
    return {
        "confidence": plans.chances(block.at_reliability("reliability")).reject,
        "status": status,
    }


def _credible_run(block: Block) -> Cells:
    (c, status), bad, confidence = (
        block.allowed_failures(),
        block.at_reliability("reliability"),
        block.along("confidence"),
    )
    prior = block.along("prior_a"), block.along("prior_b")
    numbers, found = credible_sizes(*prior, c, block.along("reliability"), confidence)
    plain, plain_status = SinglePlan.design(Problem({"c": c}, bad, confidence))
    return {
        "n": numbers["n"],
        "n_without_prior": plain["n"],
        "consumer_risk": SinglePlan.batch(numbers).chances(bad).accept,
        "status": np.maximum(np.maximum(status, found), plain_status),
    }


def _table(
    name: str, axes: tuple[str, ...], solve: Callable[[Block], Cells], view: View, *more: str
) -> TableSpec:
    results = (*(each.column for each in view.quantities), *more)
    return TableSpec(
        name,
        axes,
        results,
        solve,
        (replace(view, name=name),),
        cost=20,
        needs_distribution=False,
        keeps_risks="prior_a" not in axes,
    )


TABLES = (
    *(_scheme_table(SINGLE, both, "success_run") for both in (False, True)),
    _table(
        "ltpd",
        ("confidence", "c", "p"),
        _ltpd,
        View(
            "",
            "Smallest sample size n, by LTPD",
            f"{_RULE} A lot in which the LTPD, p, would fail is rejected with chance at least "
            f"{{confidence}}.",
            (Quantity("n"),),
            ("p",),
            "c",
        ),
        "consumer_risk",
    ),
    _table(
        "reliability_shown",
        ("confidence", "c", "n"),
        _reliability_shown,
        View(
            "",
            "The reliability that n units show",
            "With at most c failures among n units, the reliability at the test's own length is at "
            "least this, with confidence P*. Rounded down.",
            (Quantity("reliability", 5, round_down=True),),
            ("c", "n"),
            "confidence",
        ),
    ),
    _table(
        "confidence_shown",
        ("c", "n", "reliability"),
        _confidence_shown,
        View(
            "",
            "The confidence that n units give",
            "With at most c failures among n units, the confidence that the reliability at the "
            "test's own length is at least that shown. Rounded down.",
            (Quantity("confidence", 4, round_down=True),),
            ("c", "n"),
            "reliability",
        ),
    ),
    _table(
        "credible_run",
        ("prior_a", "prior_b", "confidence", "c", "reliability"),
        _credible_run,
        View(
            "",
            "Success runs with a prior",
            f"{_RULE} If reliability follows beta({{prior_a}}, {{prior_b}}) before the test, "
            "passing gives the reliability shown a credibility of P*. That is no confidence: the "
            "risk is how often a lot of just that reliability passes.",
            (
                Quantity("n"),
                Quantity("n_without_prior"),
                Quantity("consumer_risk", 1, 100, round_up=True),
            ),
            ("c", "reliability"),
            "confidence",
        ),
    ),
    *(
        _scheme_table(kind, both, f"{kind.name}_run")
        for kind in TABULATED
        for both in (False, True)
    ),
)
