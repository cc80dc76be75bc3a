"""The non-sway moment magnifier, 6.6.4."""

import math

from fibersec.common.arrays import Floats
from fibersec.common.summary import Value

MOST_MAGNIFIER = 1.4  # 6.2.5.3
_STIFFNESS_FACTOR = 0.75


def effective_stiffness(concrete: Floats, bars: Floats | None, sustained: float) -> Value:
    """From Ec·Ig, and Es·Ise or else None. They may be matrices, for both axes."""
    whole, letter = (0.4 * concrete, "a") if bars is None else (0.2 * concrete + bars, "b")
    return Value("(EI)eff", whole / (1 + sustained), "stiffness", f"Eq. 6.6.4.4.4{letter}")


def critical_load(stiffness: float, effective_length: float) -> Value:
    return Value("Pc", math.pi**2 * stiffness / effective_length**2, "force", "Eq. 6.6.4.4.2")


def least_eccentricity(depth: float) -> Value:
    """M2,min over Pu."""
    return Value("emin", 15 + 0.03 * depth, "length", "Eq. 6.6.4.5.4")


def moment_factor(end_ratio: float, least_governs: bool) -> Value:
    """`end_ratio` is positive in single curvature."""
    return Value("Cm", 1.0 if least_governs else 0.6 + 0.4 * end_ratio, "", "6.6.4.5.3")


def magnifier(cm: float, axial: float, critical: float) -> Value:
    """Infinite where the column buckles."""
    spare = 1 - axial / (_STIFFNESS_FACTOR * critical)
    source = f"Eq. 6.6.4.5.2; at most {MOST_MAGNIFIER} by 6.2.5.3"
    return Value("δ", max(1.0, cm / spare) if spare > 0 else math.inf, "", source)
