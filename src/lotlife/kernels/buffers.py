"""Arrays for a block's results. A page of memory costs more to get afresh than to fill."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


def pooled(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """An empty array from Arrow's pool, which keeps freed memory that NumPy would give back."""
    import pyarrow as pa  # which one plan need not wait for

    size = math.prod(shape) * np.dtype(dtype).itemsize
    return np.frombuffer(pa.allocate_buffer(size), dtype).reshape(shape)
