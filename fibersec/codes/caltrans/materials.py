"""Expected materials, 3.3."""

import math
from typing import NamedTuple

from fibersec.common.summary import Value
from fibersec.units import ksi

PEAK_STRAIN, SPALLING_STRAIN, HOOP_RUPTURE_STRAIN = 0.002, 0.005, 0.09
GRADE_60 = (400.0, 430.0)  # the specified strengths that stand for it

# A706 Grade 60, by the largest diameter: εsh, εsu and the reduced εsu.
_STRAINS = (
    (27.0, 0.015, 0.12, 0.09),
    (30.5, 0.0125, 0.12, 0.09),
    (34.0, 0.0115, 0.12, 0.09),
    (39.5, 0.0115, 0.09, 0.06),
    (50.0, 0.0075, 0.09, 0.06),
    (math.inf, 0.005, 0.09, 0.06),
)


class BarStrains(NamedTuple):
    hardening: float
    ultimate: float
    reduced: float


def concrete_strength(fc: float) -> Value:
    return Value("expected fc", max(1.3 * fc, 5 * ksi), "stress", "3.3: 1.3·fc, at least 5 ksi")


def concrete_modulus(expected: float) -> Value:
    return Value("Ec", 4733 * math.sqrt(expected), "stress", "57,000√fc in psi, from memory")


def steel_strengths(fy: float) -> tuple[Value, Value]:
    """Another grade is scaled as Grade 60 is."""
    scale = 1.0 if GRADE_60[0] <= fy <= GRADE_60[1] else fy / (60 * ksi)
    return (
        Value("expected fy", 68 * ksi * scale, "stress", "3.3"),
        Value("expected fu", 95 * ksi * scale, "stress", "3.3"),
    )


def bar_strains(diameter: float) -> BarStrains:
    return next(BarStrains(*strains) for largest, *strains in _STRAINS if diameter <= largest)
