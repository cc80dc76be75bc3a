"""A column's bars and ties: 10.7.3, 25.2.3 and 25.7.2."""

import numpy as np

from fibersec.codes.aci318.editions import Edition
from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value

_LARGEST_LIGHT_BAR = 32.3  # No. 32, or #10


def least_bars(is_triangle: bool) -> Value:
    return Value("bars", 3 if is_triangle else 4, "", "10.7.3.1")


def bar_gap(diameter: Numbers, aggregate: float, edition: Edition) -> Value:
    gap = np.maximum(1.5 * diameter, max(edition.bar_gap, 4 / 3 * aggregate))
    return Value("gap", gap, "length", "25.2.3")


def tie_size(largest_bar: float, has_bundles: bool) -> Value:
    size = 12.7 if has_bundles or largest_bar > _LARGEST_LIGHT_BAR else 9.5
    return Value("dt,min", size, "length", "25.7.2.2" + ", from memory" * has_bundles)


def tie_spacing(smallest_bar: float, tie: float, least_side: float) -> Value:
    return Value("smax", min(16 * smallest_bar, 48 * tie, least_side), "length", "25.7.2.1")


def free_reach(edition: Edition) -> Value:
    return Value("clear reach", 6 * edition.inch, "length", "25.7.2.3")
