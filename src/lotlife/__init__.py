"""Exact acceptance-sampling tables for time-truncated life tests.

The names in `__all__` are the library; the modules behind them are not public. Each is imported
on first use, so that `lotlife --help` does not wait for Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lotlife.sources import VERSION

if TYPE_CHECKING:
    from lotlife.advice.deciding import decide
    from lotlife.advice.evaluating import oc
    from lotlife.advice.planning import plan
    from lotlife.errors import InputError
    from lotlife.fitting.fitting import fit
    from lotlife.lifetimes.distribution import distribution
    from lotlife.plans.functions import accept_probability, critical_p, sample_size, two_point_plan
    from lotlife.plans.military import mil_std_105
    from lotlife.plans.types import (
        ChainPlan,
        DependentStatePlan,
        DoublePlan,
        GroupPlan,
        RepetitivePlan,
        SinglePlan,
    )
    from lotlife.store.reading import read
    from lotlife.tables.compiling import compile_study

__version__ = VERSION

__all__ = [
    "ChainPlan",
    "DependentStatePlan",
    "DoublePlan",
    "GroupPlan",
    "InputError",
    "RepetitivePlan",
    "SinglePlan",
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

_HOMES = {
    "decide": "advice.deciding",
    "oc": "advice.evaluating",
    "plan": "advice.planning",
    "InputError": "errors",
    "fit": "fitting.fitting",
    "distribution": "lifetimes.distribution",
    "mil_std_105": "plans.military",
    "read": "store.reading",
    "compile_study": "tables.compiling",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'lotlife' has no attribute {name!r}")
    home = _HOMES.get(name, "plans.types" if name.endswith("Plan") else "plans.functions")
    globals()[name] = value = getattr(import_module(f"lotlife.{home}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
