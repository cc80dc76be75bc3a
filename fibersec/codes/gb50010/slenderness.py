"""The eccentricity magnifier η, 7.3.10."""

from fibersec.common.summary import Value

MOST_SLENDERNESS = 30  # l0/h
LENGTH_FACTOR = (1.15, 0.01)
"""ζ2 = 1.15 − 0.01·l0/h, at most 1."""


def added_eccentricity(depth: float) -> Value:
    return Value("ea", max(20.0, depth / 30), "length", "7.3.3")


def axial_factor(axial: float, concrete_load: float) -> Value:
    return Value("ζ1", min(1.0, 0.5 * concrete_load / axial), "", "7.3.10")


def deflection(slenderness: float, zeta1: float, zeta2: float, effective_depth: float) -> Value:
    """(η − 1)·ei."""
    return Value(
        "deflection", slenderness**2 * zeta1 * zeta2 * effective_depth / 1400, "length", "7.3.10"
    )
