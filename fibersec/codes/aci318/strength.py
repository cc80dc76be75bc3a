"""A column's section: its strength factors, its axial cap and its steel ratio."""

from fibersec.common.summary import Value
from fibersec.units import ksi

TRANSITION = 0.003
"""Table 21.2.2: the strain past yield over which the strength factor rises."""
TENSION_FACTOR = Value("φ, tension controlled", 0.9, "", "Table 21.2.2")
STEEL_RATIOS = Value("steel ratios", (0.01, 0.08), "", "10.6.1.1")


def compression_factor(is_spiral: bool) -> Value:
    return Value("φ, compression controlled", 0.75 if is_spiral else 0.65, "", "Table 21.2.2")


def concentric_bar_stress(fy: float) -> Value:
    return Value("fy in Po", min(fy, 80 * ksi), "stress", "22.4.2.1")


def axial_cap(concentric: float, is_spiral: bool) -> Value:
    """From Po, of 22.4.2.2."""
    return Value("Pn,max", (0.85 if is_spiral else 0.80) * concentric, "force", "Table 22.4.2.1")
