"""The deflected shape of a pinned column, v'' = −φ(N·(e + v)), by shooting on the end slope."""

from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inner, kernel

_SLOPES = 48


class _Shot(NamedTuple):
    end: float  # the far end's deflection
    rate: float  # of that with the slope
    stands: bool


@inner
def _shoot(
    levers: Floats, curvatures: Floats, offsets: Floats, length: float, slope: float, shape: Floats
) -> _Shot:
    steps = len(offsets) - 1
    h = length / steps
    v, rate, rate_slope, row, stands = 0.0, 0.0, 1.0, 0, True
    for i in range(steps + 1):
        shape[i] = v
        lever = offsets[i] + v
        while row > 0 and lever < levers[row]:
            row -= 1
        while row < len(levers) - 2 and lever >= levers[row + 1]:
            row += 1
        softness = (curvatures[row + 1] - curvatures[row]) / (levers[row + 1] - levers[row])
        held = min(max(lever, levers[0]), levers[-1])
        curvature = curvatures[row] + softness * (held - levers[row])
        if held != lever:
            stands, softness = False, 0.0
        # Jacobi's condition: a neighbouring shape must not come back to this one.
        stands = stands and (i == 0 or rate > 0)
        if i < steps:
            weight = h if i else h / 2
            slope -= weight * curvature
            rate_slope -= weight * softness * rate
            v, rate = v + h * slope, rate + h * rate_slope
    return _Shot(v, rate, stands)


@kernel
def stable_shape(
    levers: Floats,
    curvatures: Floats,
    offsets: Floats,
    length: float,
    steepest: float,
    shape: Floats,
) -> bool:
    """Fill `shape` with the stable deflections nearest to straight, if there are any.

    `levers` is the section's rising moment over the axial load, at `curvatures`. `offsets` is the
    load's first-order lever arm at even steps along the column.
    """
    best, found = 0.0, False
    low = -steepest
    low_end, low_rate, _ = _shoot(levers, curvatures, offsets, length, low, shape)
    for i in range(1, _SLOPES + 1):
        share = 2 * i / _SLOPES - 1
        high = steepest * share * abs(share)
        high_end, high_rate, _ = _shoot(levers, curvatures, offsets, length, high, shape)
        a, b, end_a, end_b = low, high, low_end, high_end
        if (low_rate > 0) != (high_rate > 0) and not low_end <= 0 <= high_end:
            # Near the peak load two roots lie close together, on either side of a turning point.
            left, right = low, high
            for _ in range(20):
                middle = (left + right) / 2
                end, rate, _ = _shoot(levers, curvatures, offsets, length, middle, shape)
                left, right = (middle, right) if (rate > 0) == (low_rate > 0) else (left, middle)
                if low_rate > 0 and end > end_b:
                    b, end_b = middle, end
                elif low_rate <= 0 and end < end_a:
                    a, end_a = middle, end
        if end_a <= 0 <= end_b:
            for _ in range(40):
                middle = (a + b) / 2
                end = _shoot(levers, curvatures, offsets, length, middle, shape).end
                a, b = (middle, b) if end < 0 else (a, middle)
            stands = _shoot(levers, curvatures, offsets, length, b, shape).stands
            if stands and (not found or abs(b) < abs(best)):
                best, found = b, True
        low, low_end, low_rate = high, high_end, high_rate
    if found:
        _shoot(levers, curvatures, offsets, length, best, shape)
    return found
