"""Cyclic shear resistance, A.3.3.1."""

import math

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.summary import Value

SQUAT = 2.0  # the shear span over the depth, up to which the web can crush


def _plastic(ductility: Floats) -> Floats:
    return np.asarray(np.clip(ductility - 1, 0, 5))


def axial_share(axial: float, fc: float, area: float, slope: float) -> Value:
    """`slope` is the strut's, (h − x)/2L."""
    return Value("VN", slope * min(max(axial, 0.0), 0.55 * area * fc), "force", "Eq. A.12")


def web_share(
    fc: float, area: float, bar_ratio: float, span_ratio: float, steel: float, ductility: Floats
) -> Value:
    """Of the concrete and the transverse `steel`, Vw."""
    stress = 0.16 * max(0.5, 100 * bar_ratio) * (1 - 0.16 * min(5.0, span_ratio)) * math.sqrt(fc)
    factor = 1 - 0.05 * _plastic(ductility)
    return Value("Vc + Vw", factor * (stress * area + steel), "force", "Eq. A.12")


def web_crushing(
    fc: float,
    web_area: float,
    axial_ratio: float,
    bar_ratio: float,
    span_ratio: float,
    ductility: Floats,
) -> Value:
    """`web_area` is b·z."""
    stress = 4 / 7 * (1 + 1.35 * max(axial_ratio, 0.0)) * (1 + 45 * bar_ratio) * min(40, fc) ** 0.5
    strut = math.sin(2 * math.atan(0.5 / span_ratio)) * (1 - 0.02 * _plastic(ductility))
    return Value("VR,max", stress * web_area * strut, "force", "Eq. A.16, from memory")
