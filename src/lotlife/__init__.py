"""Exact acceptance-sampling tables for time-truncated life tests.

The names in `__all__` are the library; the modules behind them are not public. Each is imported
on first use, so that `lotlife --help` does not wait for NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lotlife.sources import SNAKEFILE, VERSION

__version__ = VERSION

_HOMES = {
    "ChainPlan": "plans.schemes.chain",
    "CurveAnswer": "answers.curve",
    "Decision": "answers.unit_decision",
    "DependentStatePlan": "plans.schemes.dependent_state",
    "Distribution": "lifetimes.distribution",
    "DoublePlan": "plans.schemes.double",
    "FitAnswer": "answers.fit",
    "Fits": "answers.fit",
    "GroupPlan": "plans.schemes.group",
    "InputError": "errors",
    "ModifiedChainPlan": "plans.schemes.modified_chain",
    "MultiplePlan": "plans.schemes.sequential",
    "PlanAnswer": "answers.unit_plan",
    "PlanList": "answers.plan_list",
    "RepetitivePlan": "plans.schemes.repetitive",
    "ResubmittedPlan": "plans.schemes.resubmitted",
    "SinglePlan": "plans.schemes.single",
    "StandardPlan": "plans.schemes.mil_std_105",
    "SequentialTimePlan": "plans.timed.sequential",
    "TotalTimePlan": "plans.timed.fixed",
    "TimePlanAnswer": "answers.time_plan",
    "TimeCurve": "answers.curve",
    "TimeDecision": "answers.time_decision",
    "accept_probability": "plans.functions",
    "compile_study": "studies.compiling",
    "critical_p": "plans.functions",
    "decide": "api.decide",
    "distribution": "lifetimes.distribution",
    "fit": "api.fit",
    "mil_std_105": "plans.schemes.mil_std_105",
    "oc": "api.oc",
    "plan": "api.plan",
    "read": "store.reading",
    "sample_size": "plans.functions",
    "two_point_plan": "plans.functions",
}

__all__ = [
    "SNAKEFILE",
    "ChainPlan",
    "CurveAnswer",
    "Decision",
    "DependentStatePlan",
    "Distribution",
    "DoublePlan",
    "FitAnswer",
    "Fits",
    "GroupPlan",
    "InputError",
    "ModifiedChainPlan",
    "MultiplePlan",
    "PlanAnswer",
    "PlanList",
    "RepetitivePlan",
    "ResubmittedPlan",
    "SequentialTimePlan",
    "SinglePlan",
    "StandardPlan",
    "TimeCurve",
    "TimeDecision",
    "TimePlanAnswer",
    "TotalTimePlan",
    "accept_probability",
    "compile_study",
    "critical_p",
    "decide",
    "distribution",
    "fit",
    "mil_std_105",
    "oc",
    "plan",
    "read",
    "sample_size",
    "two_point_plan",
]

if TYPE_CHECKING:
    from lotlife.answers.curve import CurveAnswer, TimeCurve
    from lotlife.answers.fit import FitAnswer, Fits
    from lotlife.answers.plan_list import PlanList
    from lotlife.answers.time_decision import TimeDecision
    from lotlife.answers.time_plan import TimePlanAnswer
    from lotlife.answers.unit_decision import Decision
    from lotlife.answers.unit_plan import PlanAnswer
    from lotlife.api.decide import decide
    from lotlife.api.fit import fit
    from lotlife.api.oc import oc
    from lotlife.api.plan import plan
    from lotlife.errors import InputError
    from lotlife.lifetimes.distribution import Distribution, distribution
    from lotlife.plans.functions import accept_probability, critical_p, sample_size, two_point_plan
    from lotlife.plans.schemes.chain import ChainPlan
    from lotlife.plans.schemes.dependent_state import DependentStatePlan
    from lotlife.plans.schemes.double import DoublePlan
    from lotlife.plans.schemes.group import GroupPlan
    from lotlife.plans.schemes.mil_std_105 import StandardPlan, mil_std_105
    from lotlife.plans.schemes.modified_chain import ModifiedChainPlan
    from lotlife.plans.schemes.repetitive import RepetitivePlan
    from lotlife.plans.schemes.resubmitted import ResubmittedPlan
    from lotlife.plans.schemes.sequential import MultiplePlan
    from lotlife.plans.schemes.single import SinglePlan
    from lotlife.plans.timed.fixed import TotalTimePlan
    from lotlife.plans.timed.sequential import SequentialTimePlan
    from lotlife.store.reading import read
    from lotlife.studies.compiling import compile_study
else:  # out of a type checker's sight, so that it rejects a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'lotlife' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f"lotlife.{_HOMES[name]}"), name)
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
