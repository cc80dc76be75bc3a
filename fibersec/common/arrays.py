"""Array types, and the check of a user's array."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fibersec.common.errors import InputError, shown

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]  # points in the plane, as x + iy
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Numbers = float | Floats  # one, or one for each load


def finite_array(field: str, values: ArrayLike) -> Floats:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{field}: {shown(values)} is not numeric; give numbers") from None
    if not np.isfinite(array).all():
        raise InputError(f"{field}: holds NaN or infinity; give finite numbers")
    return array


def finite_arrays(**named: ArrayLike) -> tuple[Floats, ...]:
    """Several of a user's arrays, broadcast to one shape."""
    arrays = [finite_array(field, values) for field, values in named.items()]
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        *others, last = named
        raise InputError(
            f"{', '.join(others)} and {last} differ in length; give them one shape"
        ) from None
