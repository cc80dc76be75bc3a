"""A column's shear strength, Eq. 10-3. It is Sezen and Moehle's, with two changes."""

import math

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.summary import Value


def effective_depth(depth: float) -> float:
    return 0.8 * depth


def tie_factor(spacing: float, effective: float) -> Value:
    """Ties that a crack can pass between count less."""
    return Value("αCol", min(1.0, max(0.0, 4 * (1 - spacing / effective))), "", "Eq. 10-3")


def concrete_strength(fc: float, area: float, axial: float, span_ratio: float) -> Value:
    """`span_ratio` is M/(V·d). Tension counts as no load."""
    cracking = 0.5 * math.sqrt(fc)
    stress = cracking * math.sqrt(1 + max(0.0, axial) / (cracking * area))
    return Value("Vc", 0.8 * area * stress / min(4.0, max(2.0, span_ratio)), "force", "Eq. 10-3")


def ductility_factor(ductility: Floats) -> Value:
    return Value("knl", np.interp(ductility, (2, 6), (1, 0.7)), "", "Eq. 10-3, from memory")
