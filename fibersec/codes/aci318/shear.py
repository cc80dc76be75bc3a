"""One-way shear: 22.5, 10.6.2 and 10.7.6."""

import math

import numpy as np

from fibersec.codes.aci318.editions import Edition
from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value

FACTOR = Value("φ", 0.75, "", "Table 21.2.1")
MOST_BOTH_WAYS = 1.5  # 22.5.1.11, where each ratio is above a half


def root(fc: float, edition: Edition, is_capped: bool = True) -> Value:
    """As a stress. The cap is from memory."""
    size = min(math.sqrt(fc / edition.root_unit), edition.most_root if is_capped else math.inf)
    source = f"{edition.name} edition" + "; its cap, 22.5.3.1, from memory" * is_capped
    return Value("√fc" if is_capped else "√fc,full", size * edition.root_unit, "stress", source)


def most_yield(edition: Edition, is_special: bool) -> float:
    """That of special frames is from memory."""
    return edition.grade_80 if is_special else 60 * edition.ksi


def least_steel(full_root: float, width: float, fyt: float, edition: Edition) -> Value:
    stress = max(edition.least_steel * full_root, edition.least_steel_stress)
    return Value("Av,min/s", stress * width / fyt, "area per length", "10.6.2.2")


def axial_term(axial: Numbers, area: float, fc: float) -> Value:
    return Value("σ", np.minimum(axial / (6 * area), 0.05 * fc), "stress", "22.5.5.1.2")


def size_factor(depth: float, edition: Edition) -> Value:
    return Value("λs", min(1.0, math.sqrt(2 / (1 + depth / (10 * edition.inch)))), "", "22.5.5.1.3")


def concrete_strength(
    factor: float, root: float, axial_term: Numbers, area: float, edition: Edition
) -> Value:
    """`factor` is that on √fc, and `area` is bw·d."""
    stress = np.clip(factor * root + axial_term, 0.0, edition.most_concrete * root)
    return Value("Vc", stress * area, "force", "Table 22.5.5.1")


def steel_strength(
    force: float, root: float, width: float, depth: float, edition: Edition
) -> Value:
    """`force` is Av·fyt/s."""
    strength = min(force, edition.most_steel * root * width) * depth
    return Value("Vs", strength, "force", "22.5.8.5.3 and 22.5.1.2")


def tie_spacing(needed: Numbers, root: float, width: float, depth: float, own: Edition) -> Value:
    """`needed` is the Vs that the shear asks for."""
    is_dense = needed > own.most_steel / 2 * root * width * depth
    most = min(depth / 2, 24 * own.inch) / (1 + is_dense)
    return Value("smax", most, "length", "10.7.6.5.2")
