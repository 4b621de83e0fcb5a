"""Life data: for each row, an interval in which its units fail."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints


@dataclass(frozen=True)
class Record:
    """A unit fails after `lower` and by `upper`; at that very time if they are equal. `upper` is
    infinite for one that was still running.
    """

    name: str
    lower: Floats
    upper: Floats
    counts: Floats
    rows: Ints  # in the file
    notes: list[str] = field(default_factory=list)  # how it was read
    warnings: list[str] = field(default_factory=list)

    @property
    def failed(self) -> NDArray[np.bool_]:
        return self.upper < np.inf
