"""Slenderness and the moment magnifiers, 6.2.5 and 6.6.4."""

import math

import numpy as np

from fibersec.common.arrays import Floats, Mask, Numbers
from fibersec.common.roots import find_root
from fibersec.common.summary import Value

MOST_MAGNIFIER = 1.4  # 6.2.5.3
MOST_BY_INDEX = 1.5  # δs from the stability index, 6.6.4.6.2
STIFFNESS_FACTOR = 0.75


def length_factor(top: float, bottom: float, is_braced: bool) -> Value:
    """From ψ at each end, by the equations of the alignment charts."""
    both, either = top * bottom, max(top + bottom, 1e-9)

    def braced(x: float) -> float:
        turning = both * x**2 / 4 + either * (1 - x / math.tan(x)) / 2
        return turning + 2 * math.tan(x / 2) / x - 1

    def swaying(x: float) -> float:
        return (both * x**2 - 36) / (6 * either) - x / math.tan(x)

    equation, low = (braced, math.pi) if is_braced else (swaying, 0.0)
    ends = low + 1e-6, low + math.pi - 1e-6
    is_between = equation(ends[0]) < 0 < equation(ends[1])
    x = find_root(equation, *ends) if is_between else ends[equation(ends[1]) < 0]
    return Value("k", math.pi / x, "", "R6.2.5" + ", from memory" * is_braced)


def limit_slenderness(end_ratio: Numbers, is_braced: bool) -> Value:
    """`end_ratio` is positive in single curvature, unlike the code's M1/M2."""
    limit = np.minimum(34 - 12 * end_ratio, 40.0) if is_braced else 22.0
    return Value("limit", limit, "", "6.2.5.1")


def effective_stiffness(concrete: Floats, bars: Floats | None, sustained: float) -> Value:
    """From Ec·Ig, and Es·Ise or else None. They may be matrices, for both axes."""
    whole, letter = (0.4 * concrete, "a") if bars is None else (0.2 * concrete + bars, "b")
    return Value("(EI)eff", whole / (1 + sustained), "stiffness", f"Eq. 6.6.4.4.4{letter}")


def critical_load(stiffness: float, effective_length: Numbers) -> Value:
    return Value("Pc", math.pi**2 * stiffness / effective_length**2, "force", "Eq. 6.6.4.4.2")


def least_eccentricity(depth: float) -> Value:
    """M2,min over Pu."""
    return Value("emin", 15 + 0.03 * depth, "length", "Eq. 6.6.4.5.4")


def moment_factor(end_ratio: Numbers, least_governs: bool | Mask) -> Value:
    """`end_ratio` is positive in single curvature."""
    return Value("Cm", np.where(least_governs, 1.0, 0.6 + 0.4 * end_ratio)[()], "", "6.6.4.5.3")


def _magnified(factor: Numbers, index: Numbers) -> Numbers:
    """Infinite where the column buckles."""
    finite = np.maximum(1.0, factor / np.maximum(1 - index, 1e-300))
    return np.where(index < 1, finite, np.inf)[()]


def magnifier(cm: Numbers, axial: Numbers, critical: Numbers) -> Value:
    source = f"Eq. 6.6.4.5.2; at most {MOST_MAGNIFIER} by 6.2.5.3"
    return Value("δ", _magnified(cm, axial / (STIFFNESS_FACTOR * critical)), "", source)


def sway_magnifier(index: Numbers) -> Value:
    """`index` is Q, or ΣPu/(0.75·ΣPc)."""
    return Value("δs", _magnified(1.0, index), "", "6.6.4.6.2")
