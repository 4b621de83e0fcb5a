"""Tables for accelerated tests."""

from functools import partial

import numpy as np

from lotlife.design.acceleration import over_profile
from lotlife.design.temperatures import Profile, kelvin
from lotlife.kernels.status import OK, OUT_OF_RANGE
from lotlife.plans.schemes.single import SinglePlan
from lotlife.tables.block import Block, Cells
from lotlife.tables.schemes import SINGLE, designed
from lotlife.tables.spec import Quantity, TableSpec, View


def _factors(block: Block) -> Cells:
    kelvins = [kelvin(text, "test_temperature") for text in block.values("test_temperature")]
    energy, test = block.along("activation_energy"), np.array(kelvins)  # the last axis
    profiles = (Profile.of(text, "use_temperature") for text in block.values("use_temperature"))
    logs = np.concatenate(
        [over_profile(energy, use, test) for use in profiles], block.position("use_temperature")
    )
    return {
        "acceleration": np.exp(logs.clip(-600, 600)),
        "status": np.where(abs(logs) < 600, OK, OUT_OF_RANGE),
    }


TABLES = (
    TableSpec(
        "accelerated_plans",
        ("life", "model", "producer_risk", "acceleration", "confidence", "c", "time_ratio"),
        ("p", "n", "consumer_risk", "min_life_ratio"),
        partial(designed, SINGLE, False),
        (
            View(
                "accelerated_plans",
                "Smallest sample size n, accelerated",
                "Test n units for the time shown, by the chamber's clock, and accept the lot if at "
                "most c fail. If the chamber ages units {acceleration} times as fast as use, that "
                "shows with confidence P* that the lot has its specified life in use.",
                (Quantity("n"),),
                ("confidence", "c"),
                "time_ratio",
                ignores=("producer_risk",),
                scheme=SinglePlan,
            ),
        ),
        cost=20,
    ),
    TableSpec(
        "acceleration_factors",
        ("use_temperature", "activation_energy", "test_temperature"),
        ("acceleration",),
        _factors,
        (
            View(
                "acceleration_factors",
                "Acceleration factors",
                "How many times as fast a unit ages at the test temperature as at "
                "{use_temperature}, by Arrhenius's law.",
                (Quantity("acceleration", 2, round_down=True, keep_digits=True),),
                ("test_temperature",),
                "activation_energy",
            ),
        ),
        needs_distribution=False,
        scheme=None,
    ),
)
