"""Concrete and bars: chapters 19, 20 and 22.2."""

import math

from fibersec.common.summary import Value
from fibersec.units import ksi, psi

CRUSHING_STRAIN = 0.003  # 22.2.2.1
LEAST_FC, MOST_FY = 17.0, 690.0  # from memory


def concrete_modulus(fc: float) -> Value:
    return Value("Ec", 57_000 * math.sqrt(fc * psi), "stress", "19.2.2.1")


def block_stress(fc: float) -> Value:
    return Value("block stress", 0.85 * fc, "stress", "22.2.2.4.1")


def block_depth_factor(fc: float) -> Value:
    """Of the inch-pound edition."""
    return Value("β1", min(0.85, max(0.65, 0.85 - 0.05 * (fc / ksi - 4))), "", "Table 22.2.2.4.3")
