"""Numbers mean the decimals that were typed: 0.1 is one tenth, not the double nearest to it."""

import math
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Context, Decimal
from functools import lru_cache

import numpy as np
from flint import arb, ctx
from numpy.typing import ArrayLike, NDArray

from lotlife.errors import InputError, quoted

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

BITS = 256
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,4})?)\s*(%?)", re.ASCII)
_PRECISION_LOCK = threading.RLock()


def parse_number(text: str) -> float:
    """A finite number from text such as `0.95`, `1e-3` or `95%`."""
    match = _NUMBER.fullmatch(text.strip()) if len(text) < 400 else None
    if not match:
        hint = " (write decimals with a point, and a list as [1, 2])" if "," in text else ""
        raise InputError(f"{quoted(text)} is not a finite number{hint}")
    value = float(Decimal(match[1]).scaleb(-2)) if match[2] else float(match[1])
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is too large")
    return value + 0.0  # no negative zero


def number_text(value: float) -> str:
    """The shortest decimal that reads back as `value`: `2`, `0.3`, `1e-07`."""
    return repr(float(value)).removesuffix(".0")


def shifted(value: float, places: int) -> float:
    """`value` times a power of ten, in decimal: 0.07 becomes 7, not 7.000000000000001."""
    return float(Decimal(number_text(value)).scaleb(places))


def product(first: float, second: float) -> float:
    """In decimal: 0.1 × 3 is 0.3, so that a tie stays a tie."""
    return float(Context(40).multiply(Decimal(number_text(first)), Decimal(number_text(second))))


def complement(probability: ArrayLike) -> Floats:
    """1 − probability, to full relative precision however many nines were typed."""
    x = np.asarray(probability, dtype=np.float64)
    rest = np.asarray(1 - x, order="C")
    # From one half up, the shortest decimal has at most 15 places, or else exactly 16.
    flat = rest.reshape(-1)
    for start in range(0, flat.size, 8192):  # in pieces that stay in cache
        piece = flat[start : start + 8192]
        if (high := piece < 0.5).any():
            digits = np.rint(piece * 1e15)
            short = (1e15 - digits) / 1e15 == 1 - piece
            typed = (
                digits / 1e15
                if short.all()
                else np.where(short, digits / 1e15, _to_16_places(piece))
            )
            piece[:] = np.where(high, typed, piece)
    return rest


def _to_16_places(rest: Floats) -> Floats:
    """Round multiples of 2^−53. Times 1e16 they pass 53 bits, so the last are found in integers."""
    with np.errstate(invalid="ignore"):
        scaled = (rest * 2.0**53).astype(np.int64) * 5**16  # wraps round, and only the end is used
    end = (scaled & (2**38 - 1)) * 2.0**-37
    return rest + (np.rint(end) - end) * 1e-16


@contextmanager
def precision(bits: int = BITS) -> Iterator[None]:
    """Work on balls at this precision. FLINT's setting is global, so threads take turns."""
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


def ball(value: float) -> arb:
    """The typed decimal as a ball (a midpoint with a proven radius) at the working precision."""
    return _ball(float(value), ctx.prec)


@lru_cache(maxsize=1024)
def _ball(value: float, bits: int) -> arb:
    return arb(number_text(value))
