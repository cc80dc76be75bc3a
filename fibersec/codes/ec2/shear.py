"""Shear, 6.2."""

import math

import numpy as np

from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value


def size_factor(depth: float) -> Value:
    return Value("k", min(2.0, 1 + math.sqrt(200 / depth)), "", "6.2.2(1)")


def plain_stress(fck: float, size: float, bar_ratio: float, gamma_c: float) -> Value:
    """With no links and no axial load."""
    from_bars = 0.18 / gamma_c * size * (100 * min(bar_ratio, 0.02) * fck) ** (1 / 3)
    return Value("vc", max(from_bars, 0.035 * size**1.5 * math.sqrt(fck)), "stress", "Eq. 6.2")


def strength_reduction(fck: float) -> Value:
    return Value("ν", 0.6 * (1 - fck / 250), "", "Eq. 6.6N")


def concrete_strength(plain: float, pressure: Numbers, fcd: float, area: float) -> Value:
    """`pressure` is NEd/Ac, and `area` is bw·d."""
    stress = np.maximum(0.0, plain + 0.15 * np.minimum(pressure, 0.2 * fcd))
    return Value("VRd,c", stress * area, "force", "Eq. 6.2")


def strut_factor(relative: Numbers) -> Value:
    """From σcp/fcd."""
    return Value("αcw", np.interp(relative, (0, 0.25, 0.5, 1), (1, 1.25, 1.25, 0)), "", "Eq. 6.11")


def best_cotangent(strut: Numbers, links: float, most: float) -> Value:
    """At which both are as strong. They are αcw·bw·ν·fcd and Asw·fywd/s."""
    best = np.sqrt(np.maximum(strut / max(links, 1e-9) - 1, 1.0))
    return Value("cotθ", np.minimum(best, most), "", "Eq. 6.7N")


def link_strength(links: float, lever: float, cotangent: Numbers) -> Value:
    return Value("VRd,s", links * lever * cotangent, "force", "Eq. 6.8")


def strut_strength(strut: Numbers, lever: float, cotangent: Numbers) -> Value:
    return Value("VRd,max", strut * lever / (cotangent + 1 / cotangent), "force", "Eq. 6.9")


def link_spacing(depth: float) -> Value:
    return Value("sl,max", 0.75 * depth, "length", "9.2.2(6), from memory")
