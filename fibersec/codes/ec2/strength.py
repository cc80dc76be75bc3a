"""A column's section: its least eccentricity and its steel ratio."""

from fibersec.common.summary import Value

STEEL_RATIOS = Value("steel ratios", (0.002, 0.04), "", "9.5.2")


def least_eccentricity(depth: float) -> Value:
    return Value("least eccentricity e0", max(20.0, depth / 30), "length", "6.1(4)")
