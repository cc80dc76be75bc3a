"""Columns of special moment frames, 18.7."""

import numpy as np

from fibersec.codes.aci318.editions import Edition
from fibersec.common.arrays import Floats, Mask, Numbers
from fibersec.common.summary import Value
from fibersec.units import ksi

PROBABLE = 1.25  # times fy, in Mpr
MOST_STEEL = Value("steel ratio", 0.06, "", "18.7.4.1")
LEAST_SIDE_RATIO = Value("side ratio", 0.4, "", "18.7.2.1")
LEAST_ROUND_BARS = Value("bars", 6, "", "18.7.4.2")
LEAST_FC, MOST_FY = 3 * ksi, 80 * ksi  # from memory
NO_CONCRETE_BELOW = 1 / 20  # Pu over Ag·fc, 18.7.6.2.1


def least_side(edition: Edition) -> Value:
    return Value("side", 12 * edition.inch, "length", "18.7.2.1")


def end_length(depth: float, height: Numbers, edition: Edition) -> Value:
    length = np.maximum(height / 6, max(depth, 18 * edition.inch))
    return Value("lo", np.minimum(length, height / 2), "length", "18.7.5.1")


def is_heavy(axial: Floats, area: float, fc: float, edition: Edition) -> Mask:
    return np.asarray((axial > 0.3 * area * fc) | (fc > 10 * edition.ksi))


def held_spacing(heavy: Mask, edition: Edition) -> Value:
    return Value("hx,max", np.where(heavy, 8, 14) * edition.inch, "length", "18.7.5.2")


def spacing_by_legs(held: float, edition: Edition) -> Value:
    inches = min(6.0, max(4.0, 4 + (14 - held / edition.inch) / 3))
    return Value("so", inches * edition.inch, "length", "Eq. 18.7.5.3")


def bar_spacings(fy: float) -> int:
    """In the hoops' spacing: 6 for Grade 60 or 420, and 5 for stronger bars."""
    return 6 if fy <= 420.5 else 5


def end_spacing(least_side: float, by_bars: float, by_legs: float) -> Value:
    return Value("smax,end", min(least_side / 4, by_bars, by_legs), "length", "18.7.5.3")


def middle_spacing(by_bars: float, edition: Edition) -> Value:
    return Value("smax,mid", min(6 * edition.inch, by_bars), "length", "18.7.5.5")


def strength_factor(fc: float, edition: Edition) -> Value:
    return Value("kf", max(1.0, fc / (25 * edition.ksi) + 0.6), "", "Eq. 18.7.5.4a")


def effectiveness_factor(held: int) -> Value:
    return Value("kn", held / (held - 2) if held > 2 else np.inf, "", "Eq. 18.7.5.4b")


def confinement_factors(is_round: bool) -> tuple[float, float, float]:
    """Of Table 18.7.5.4's terms: for the cover, the least, and for a heavy load."""
    return (0.45, 0.12, 0.35) if is_round else (0.3, 0.09, 0.2)
