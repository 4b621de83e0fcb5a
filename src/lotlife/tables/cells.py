"""What the solvers of all tables share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.life import Life
from lotlife.studies.shards import Block

# Result columns and `status`, each broadcasting over the block's dimensions.
Cells = dict[str, NDArray[Any]]


def lifetimes(block: Block) -> Lifetimes:
    return Lifetimes(block.entry.family, block.shapes, [*map(Life.parse, block.values("life"))])


def after_life(block: Block, axis: str) -> NDArray[Any]:
    """An axis shaped to follow the shape and life dimensions, which `Lifetimes` adds itself."""
    return block.along(axis)[0, 0]


def by_model(block: Block, solve: Callable[[bool], Cells]) -> Cells:
    """Solve for each model. `solve(poisson)` leaves the model's dimension at length 1."""
    found = [solve(model == "poisson") for model in block.values("model")]
    if len(found) == 1:
        return found[0]
    position = block.position("model")
    return {name: np.concatenate([each[name] for each in found], position) for name in found[0]}
