"""A column's bars and links, 8.2 and 9.5."""

import numpy as np

from fibersec.common.arrays import Numbers
from fibersec.common.summary import Value

LEAST_BARS = Value("bars in a circle", 4, "", "9.5.2(4)")
MOST_SIDE_RATIO = Value("h/b", 4.0, "", "9.5.1")
FREE_REACH = Value("from a held bar", 150.0, "length", "9.5.3(6), from memory")


def least_steel(axial: Numbers, fyd: float, area: float, ratio: float) -> Value:
    return Value("As,min", np.maximum(0.1 * axial / fyd, ratio * area), "area", "Eq. 9.12N")


def bar_gap(diameter: Numbers, aggregate: float) -> Value:
    gap = np.maximum(diameter, max(aggregate + 5, 20.0))
    return Value("gap", gap, "length", "8.2(2), from memory")


def link_size(largest_bar: float) -> Value:
    return Value("φt,min", max(6.0, largest_bar / 4), "length", "9.5.3(1)")


def link_spacing(smallest_bar: float, least_side: float, in_bars: float, most: float) -> Value:
    """The last two are national values."""
    return Value("scl,tmax", min(in_bars * smallest_bar, least_side, most), "length", "9.5.3(3)")


def end_spacing(spacing: float) -> Value:
    """Within the larger side of a beam or slab."""
    return Value("send", 0.6 * spacing, "length", "9.5.3(4), from memory")
