"""Checks on the numbers that callers and study files give, with one wording for all."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option, quoted, unknown

CountLaw = Literal["binomial", "poisson"]
COUNT_LAWS = ("binomial", "poisson")


def numbers(name: str, value: ArrayLike) -> Floats:
    try:
        if value is None or np.iscomplexobj(value):
            raise TypeError
        array = np.asarray(value)
        if array.dtype in (np.float32, np.float16):  # their shortest decimals are what was typed
            array = array.astype(str)
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, not {quoted(value)}") from None


def single(name: str, value: Any) -> float:
    array = numbers(name, value)
    if array.ndim:
        raise InputError(f"{name} must be one number, not several")
    return float(array)


def _require(
    name: str, values: Floats, fine: NDArray[np.bool_], rule: str, is_share: bool = False
) -> Floats:
    if not fine.all():
        wrong = float(values[~fine].flat[0])
        hint = ""
        if is_share and 1 < wrong < 100:
            hint = f" (for a percentage, write {wrong / 100:.12g} or {number_text(wrong)}%)"
        raise InputError(f"{name} must be {rule}, not {number_text(wrong)}{hint}")
    return values


def probability(name: str, value: ArrayLike, ends: bool = False) -> Floats:
    """Strictly between 0 and 1, unless `ends` are allowed."""
    x = numbers(name, value)
    if ends:
        return _require(name, x, (x >= 0) & (x <= 1), "from 0 to 1", is_share=True)
    _require(name, x, (x > 0) & (x < 1), "above 0 and below 1", is_share=True)
    return _require(name, x, x >= 1e-300, "at least 1e-300")


def positive(name: str, value: ArrayLike, or_zero: bool = False) -> Floats:
    x = numbers(name, value)
    fine = (x >= 0 if or_zero else x > 0) & np.isfinite(x)
    return _require(name, x, fine, "finite and " + ("0 or more" if or_zero else "above 0"))


def whole(name: str, value: ArrayLike, low: int, high: int) -> Floats:
    x = numbers(name, value)
    fine = (x >= low) & (x <= high) & (x == np.floor(x))
    return _require(name, x, fine, f"a whole number from {low} to {high:,}")


def _given(keyword: str, value: object) -> float:
    if value is None:
        raise InputError(f"{option(keyword)} is needed")
    return single(option(keyword), value)


def one_positive(keyword: str, value: object) -> float:
    return float(positive(option(keyword), _given(keyword, value)))


def one_probability(keyword: str, value: object) -> float:
    return float(probability(option(keyword), _given(keyword, value)))


def one_whole(keyword: str, value: object, low: int, high: int) -> int:
    return int(whole(option(keyword), _given(keyword, value), low, high))


def is_poisson(model: str) -> bool:
    if model not in COUNT_LAWS:
        raise unknown("model", model, COUNT_LAWS, "model")
    return model == "poisson"


def common_shape(**arrays: NDArray[Any]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"these shapes do not broadcast together: {sizes}") from None


def returned(array: NDArray[Any]) -> Any:
    """A plain Python number for scalar input, else the array."""
    return array.item() if np.ndim(array) == 0 else array
