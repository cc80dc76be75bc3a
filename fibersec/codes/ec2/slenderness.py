"""Imperfections, effective lengths, and second-order moments by nominal curvature, 5.8.8."""

import math

import numpy as np

from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value

USUAL_CREEP = Value("φef", 15 / 7, "", "not given; A = 0.7 of 5.8.3.1(1) stands for it")
LEAST_FLEXIBILITY = 0.1  # of an end's restraint, 5.8.3.2(3)


def height_factor(length: Numbers) -> Value:
    return Value("αh", np.clip(2 / np.sqrt(length / 1000), 2 / 3, 1), "", "5.2(5)")


def imperfection(effective_length: Numbers, tilt: Numbers = 1 / 200) -> Value:
    """`tilt` is θi."""
    return Value("imperfection ei", tilt * effective_length / 2, "length", "5.2(7)")


def length_factor(first: float, second: float, is_braced: bool) -> Value:
    """l0/l, from the flexibilities of the ends' restraints."""
    if is_braced:
        factor = 0.5 * math.sqrt((1 + first / (0.45 + first)) * (1 + second / (0.45 + second)))
        return Value("β", factor, "", "Eq. 5.15")
    together = math.sqrt(1 + 10 * first * second / (first + second))
    apart = (1 + first / (1 + first)) * (1 + second / (1 + second))
    return Value("β", max(together, apart), "", "Eq. 5.16")


def limit_slenderness(creep: float, omega: float, end_ratio: Numbers, relative: Numbers) -> Value:
    """`end_ratio` is positive in single curvature."""
    factors = math.sqrt(1 + 2 * omega) * (1.7 - end_ratio) / (1 + 0.2 * creep)
    return Value("λlim", 20 * factors / np.sqrt(np.maximum(relative, 1e-12)), "", "Eq. 5.13N")


def equivalent_eccentricity(near: Numbers, far: Numbers) -> Value:
    """M0e over N, towards the side to which `near` is the more eccentric end. From the smaller
    end's side, it runs on from Eq. 5.32 to 0.4 of equal and opposite ends."""
    printed = np.maximum(0.6 * near + 0.4 * far, 0.4 * near)
    either = np.where(near >= -far, printed, 0.6 * far + np.maximum(near, 0.4 * near))
    return Value("e0e", either[()], "length", "Eq. 5.32")


def effective_depth(depth: float, bars_gyration: float) -> Value:
    return Value("d", depth / 2 + bars_gyration, "length", "Eq. 5.35")


def mechanical_ratio(steel_load: float, concrete_load: float) -> Value:
    """From As·fyd and Ac·fcd."""
    return Value("ω", steel_load / concrete_load, "", "5.8.8.3(3)")


def axial_factor(relative_load: Numbers, omega: float) -> Value:
    factor = np.minimum(1.0, np.maximum(0.0, (1 + omega - relative_load) / (0.6 + omega)))
    return Value("Kr", factor, "", "Eq. 5.36")


def creep_factor(fck: float, slenderness: Numbers, creep: float) -> Value:
    """Under great creep the printed λ²·Kφ has a hump, and is held at its top beyond that."""

    def printed(at: Numbers) -> Numbers:
        return 1 + (0.35 + fck / 200 - at / 150) * creep

    hump = 100 * printed(0) / max(creep, 1e-9)
    held = printed(np.minimum(slenderness, hump)) * (hump / np.maximum(slenderness, hump)) ** 2
    return Value("Kφ", np.maximum(1.0, held), "", "Eq. 5.37")


def curvature(kr: Numbers, k_creep: Numbers, yield_strain: float, depth: float) -> Value:
    return Value(
        "curvature 1/r", kr * k_creep * yield_strain / (0.45 * depth), "curvature", "Eq. 5.34"
    )


def curvature_divisor(end_ratio: Numbers) -> Value:
    """8 under a constant moment and otherwise 10. The line between, from 0.8, is ours."""
    return Value("c", np.clip(18 - 10 * end_ratio, 8.0, 10.0), "", "5.8.8.2(4)")


def deflection(curvature: Numbers, effective_length: Numbers, divisor: Numbers) -> Value:
    return Value("e2", curvature * effective_length**2 / divisor, "length", "Eq. 5.33")
