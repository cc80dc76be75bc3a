"""EN 1998-1:2004: primary seismic columns of medium and high ductility."""

from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value

NAME = "EN 1998-1"
STEEL_RATIOS = (0.01, 0.04)
SHORT = 3.0  # clear height over depth, below which all of it is critical


class Ductility(NamedTuple):
    name: str
    clause: str
    most_load: float  # νd
    depths: float  # in the critical length
    least_critical: float
    core_spacings: float  # b0 over the hoops' spacing
    most_spacing: float
    bar_spacings: float  # the hoops' spacing over dbL
    held_spacing: float
    least_ratios: tuple[float, float]  # ωwd above the base, and at it
    overstrength: float  # γRd, from memory


CLASSES = {
    "dcm": Ductility("DCM", "5.4.3.2", 0.65, 1.0, 450, 2, 175, 8, 200, (0.0, 0.08), 1.1),
    "dch": Ductility(
        "DCH", "5.5.3.2, from memory", 0.55, 1.5, 600, 3, 125, 6, 150, (0.08, 0.12), 1.3
    ),
}
LEAST_HIGH_SIDE = 250.0
LEAST_FCK = {"DCM": 16.0, "DCH": 20.0}  # from memory


def critical_length(own: Ductility, depth: float, height: Numbers) -> Value:
    usual = np.maximum(height / 6, max(own.depths * depth, own.least_critical))
    length = np.where(height < SHORT * depth, height / 2, np.minimum(usual, height / 2))
    return Value("lcr", length[()], "length", own.clause)


def hoop_spacing(own: Ductility, core: float, smallest_bar: float) -> Value:
    most = min(core / own.core_spacings, own.most_spacing, own.bar_spacings * smallest_bar)
    return Value("smax", most, "length", own.clause)


def hoop_size(own: Ductility, largest_bar: float, bar_over_hoop_strength: float) -> Value:
    by_bars = 0.4 * largest_bar * bar_over_hoop_strength**0.5 if own.name == "DCH" else 0.0
    return Value("dbw,min", max(6.0, by_bars), "length", own.clause)


def curvature_ductility(q0: float, period_ratio: float, is_class_b: bool) -> Value:
    """`period_ratio` is T1/TC."""
    needed = (1 + 2 * (q0 - 1) / min(period_ratio, 1.0)) * (1.5 if is_class_b else 1.0)
    return Value("μφ", needed, "", "5.2.3.4" + "; the 1.5 of class B from memory" * is_class_b)


def plan_factor(gaps_squared: float, core_area: float) -> Value:
    return Value("αn", max(0.0, 1 - gaps_squared / (6 * core_area)), "", "Eq. 5.16a")


def vertical_factor(spacing: float, *sides: float) -> Value:
    """Of a rectangle or hoops give two sides, and of a spiral its diameter once."""
    factor = float(np.prod([max(0.0, 1 - spacing / (2 * side)) for side in sides]))
    return Value("αs", factor, "", "Eq. 5.17")


def needed_confinement(
    ductility: float, load: Numbers, yield_strain: float, gross_over_core: float
) -> Value:
    needed = 30 * ductility * load * yield_strain * gross_over_core - 0.035
    return Value("(α·ωwd)min", np.maximum(needed, 0.0), "", "Eq. 5.15")
