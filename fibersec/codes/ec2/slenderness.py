"""Imperfections, and second-order moments by nominal curvature, 5.8.8."""

import math

from fibersec.common.summary import Value


def imperfection(effective_length: float) -> Value:
    return Value("imperfection ei", effective_length / 400, "length", "5.2(7)")


def equivalent_eccentricity(larger: float, smaller: float) -> Value:
    """M0e over N. The smaller is negative in double curvature."""
    return Value("e0e", max(0.6 * larger + 0.4 * smaller, 0.4 * larger), "length", "Eq. 5.32")


def effective_depth(depth: float, bars_gyration: float) -> Value:
    return Value("d", depth / 2 + bars_gyration, "length", "Eq. 5.35")


def mechanical_ratio(steel_load: float, concrete_load: float) -> Value:
    """From As·fyd and Ac·fcd."""
    return Value("ω", steel_load / concrete_load, "", "5.8.8.3(3)")


def axial_factor(relative_load: float, omega: float) -> Value:
    return Value(
        "Kr", min(1.0, max(0.0, (1 + omega - relative_load) / (0.6 + omega))), "", "Eq. 5.36"
    )


def creep_factor(fck: float, slenderness: float, creep: float) -> Value:
    """Under great creep the printed λ²·Kφ has a hump, and is held at its top beyond that."""

    def printed(at: float) -> float:
        return 1 + (0.35 + fck / 200 - at / 150) * creep

    hump = 100 * printed(0) / creep if creep else math.inf
    held = printed(hump) * (hump / slenderness) ** 2 if slenderness > hump else 1.0
    return Value("Kφ", max(1.0, printed(slenderness), held), "", "Eq. 5.37")


def curvature(kr: float, k_creep: float, yield_strain: float, depth: float) -> Value:
    return Value(
        "curvature 1/r", kr * k_creep * yield_strain / (0.45 * depth), "curvature", "Eq. 5.34"
    )


def curvature_divisor(end_ratio: float) -> Value:
    """8 under a constant moment and otherwise 10. The line between, from 0.8, is ours."""
    return Value("c", min(10.0, max(8.0, 18 - 10 * end_ratio)), "", "5.8.8.2(4)")


def deflection(curvature: float, effective_length: float, divisor: float) -> Value:
    return Value("e2", curvature * effective_length**2 / divisor, "length", "Eq. 5.33")
