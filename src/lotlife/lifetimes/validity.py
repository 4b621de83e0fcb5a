"""Checking that what a user brought is a CDF on x > 0, at every shape they asked for."""

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import InputError
from lotlife.lifetimes.family import Family

MAX_CUSTOM_SHAPES = 100_000

# Off round numbers, where a formula may have a removable singularity.
_CENTRE = np.exp(np.r_[-20:-4:1.0, -4:4:0.04, 4:20.5:1.0] + 0.00123)
_OUTER_LOGS = (np.arange(24.0, 65, 4), np.arange(80.0, 209, 16), np.arange(240.0, 689, 64))
_NOISE = 1e-12
_SCIPY_NOISE = 1e-7  # its tails may come from a loose quadrature


def require_cdf(family: Family, shapes: Floats) -> None:
    """Raise, with an x and a shape that show it, unless the family is a CDF at all these shapes."""
    if family.built_in:
        return
    # One shape first, so that a formula that is nowhere a CDF is refused at once.
    for batch in np.split(shapes, range(1, len(shapes), 256)):
        x = np.broadcast_to(_CENTRE, (len(batch), _CENTRE.size))
        p, q = _checked_tails(family, batch, x)
        _check_end(family, batch, _CENTRE[0], p[:, 0], -1)
        _check_end(family, batch, _CENTRE[-1], q[:, -1], 1)


def _refusal(family: Family, shape: Floats, cause: str) -> InputError:
    where = f" with {family.shape_text(shape)}" if len(shape) else ""
    return InputError(f"{family.name} is not a CDF on x > 0{where}: {cause}")


def _checked_tails(family: Family, shapes: Floats, x: Floats) -> tuple[Floats, Floats]:
    p, q = family.tails(x, list(shapes.T[:, :, None]))
    # Past where a tail has vanished, a formula may overflow and SciPy may go astray, harmlessly.
    excused = np.isnan(p) if family.cdf else True
    above = excused & (np.cumsum(abs(q) < _NOISE, axis=1) > (abs(q) < _NOISE))
    below = excused & (np.cumsum(abs(p[:, ::-1]) < _NOISE, axis=1)[:, ::-1] > (abs(p) < _NOISE))
    below &= ~np.maximum.accumulate(p > 0.5, axis=1)
    p, q = np.select([below, above], [0, 1], p), np.select([below, above], [1, 0], q)
    for wrong, cause in (
        (~np.isfinite(p), "it is not finite at x = {x:.6g}"),
        (
            np.minimum(p, q) < (-_NOISE if family.cdf else -_SCIPY_NOISE),
            "it is {p:.13g} at x = {x:.6g}, outside 0 to 1",
        ),
    ):
        if wrong.any():
            row, column = np.argwhere(wrong)[0]
            raise _refusal(family, shapes[row], cause.format(x=x[row, column], p=p[row, column]))
    # A formula's tails are precise however small.
    floor = 1e-280 if family.cdf else _SCIPY_NOISE
    falls = (p[:, 1:] < p[:, :-1] * (1 - 1e-9) - floor) | (
        q[:, :-1] < q[:, 1:] * (1 - 1e-9) - floor
    )
    if falls.any():
        row, i = np.argwhere(falls)[0]
        cause = (
            f"it is not rising: it falls from {p[row, i]:.13g} at x = {x[row, i]:.6g} "
            f"to {p[row, i + 1]:.13g} at x = {x[row, i + 1]:.6g}"
        )
        raise _refusal(family, shapes[row], cause)
    return p, q


def _check_end(family: Family, shapes: Floats, edge: float, tail: Floats, side: int) -> None:
    """Follow a tail outwards, below (side −1) or above (1), until it has vanished."""
    for logs in _OUTER_LOGS:
        shapes = shapes[tail > _NOISE]
        if not len(shapes):
            return
        outwards = np.append(edge, np.exp(side * logs))
        x = np.broadcast_to(outwards[::side], (len(shapes), outwards.size))
        tails = _checked_tails(family, shapes, x)[side > 0][:, ::side]
        edge, tail = outwards[-1], tails[:, -1]
    # A very heavy tail is still shrinking at the end of the doubles; a defective one is not.
    defective = (tail > _NOISE) & (tail > 0.6 * tails[:, 0])
    if defective.any():
        row = defective.argmax()
        goal, value = ("reach 1", 1 - tail[row]) if side > 0 else ("start from 0", tail[row])
        raise _refusal(
            family, shapes[row], f"it does not {goal}: it is {value:.13g} at x = {edge:.3g}"
        )
