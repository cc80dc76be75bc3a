"""Columns' plastic rotations and acceptance limits, where no splice or anchorage governs."""

from typing import NamedTuple

from fibersec.common.summary import Value

LEAST_TIE_RATIO, _MOST_TIE_RATIO = 0.0005, 0.0175


class Rotations(NamedTuple):
    a: Value  # where the strength drops
    b: Value  # where the axial load is lost
    c: Value  # the strength between them, as a share
    immediate_occupancy: Value
    life_safety: Value
    collapse_prevention: Value


def rotations(
    axial_ratio: float, tie_ratio: float, shear_ratio: float, fc: float, fyt: float, is_round: bool
) -> Rotations:
    """`shear_ratio` is VyE/VCol0E. With too few ties for the tables, there is no rotation."""
    table = "Table 10-9" if is_round else "Table 10-8"
    ratio, shear = min(tie_ratio, _MOST_TIE_RATIO), max(shear_ratio, 0.2)

    def limits(n: float) -> tuple[float, float]:
        if ratio < LEAST_TIE_RATIO:
            return 0.0, 0.0
        a = 0.042 - 0.043 * n + 0.63 * ratio - 0.023 * shear
        if is_round:
            a = 0.06 - 0.06 * n + 1.3 * ratio - 0.037 * shear
        b = (0.65 if is_round else 0.5) / (5 + min(n, 0.5) * fc / (0.8 * ratio * fyt)) - 0.01
        return max(a, 0.0), max(a, b * min(1.0, (0.7 - n) / 0.2), 0.0)

    n = max(axial_ratio, 0.0)
    (a, b), accepted = limits(n), limits(max(n, 0.1))[1]
    high = "; its fall above n = 0.5 from memory" * (n > 0.5)
    low = "; n counted as 0.1, from memory" * (n < 0.1)
    return Rotations(
        Value("a", a, "", table),
        Value("b", b, "", table + high),
        Value("c", max(0.0, 0.24 - 0.4 * n), "", table),
        Value("IO", min(0.15 * a, 0.005), "", table),
        Value("LS", 0.5 * accepted, "", table + high + low),
        Value("CP", 0.7 * accepted, "", table + high + low),
    )
