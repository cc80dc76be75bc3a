"""A column's overstrength, displacement capacity and shear strength."""

import math

from fibersec.common.summary import Value
from fibersec.units import ksi


def overstrength_moment(plastic: float) -> Value:
    return Value("overstrength moment Mo", 1.2 * plastic, "moment", "4.4.2: 1.2·Mp")


def hinge_length(span: float, fye: float, diameter: float) -> Value:
    penetration = 0.15 * fye / ksi * diameter
    return Value(
        "hinge length Lp", max(0.08 * span + penetration, 2 * penetration), "length", "5.3.4"
    )


def displacements(
    span: float, hinge: float, yielding: float, ultimate: float
) -> tuple[float, float]:
    """A cantilever's at yield and at its capacity, from the curvatures: 5.3.4."""
    elastic = yielding * span**2 / 3
    return elastic, elastic + hinge * (ultimate - yielding) * (span - hinge / 2)


def p_delta_limit(plastic: float, axial: float) -> Value:
    limit = 0.25 * plastic / axial if axial > 0 else math.inf
    return Value("P-delta limit", limit, "length", "P·Δ ≤ 0.25·Mp")


def concrete_shear(
    fc: float, area: float, axial: float, pressure: float, ductility: float
) -> Value:
    """In the hinge. `pressure` is ρs·fyh, and the strengths are the specified ones."""
    first = min(3.0, max(0.3, min(pressure, 2.41) / 1.034 + 3.67 - ductility))
    second = min(1.5, 1 + axial / (13.8 * area))
    stress = min(0.083 * first * second, 0.33) * math.sqrt(fc) * (axial >= 0)
    return Value("Vc", 0.8 * area * stress, "force", "5.3.7")


def steel_shear(fc: float, area: float, ring_force: float, diameter: float) -> Value:
    """`ring_force` is Ab·fyh/s, and `diameter` the hoop's centreline."""
    most = 0.66 * math.sqrt(fc) * 0.8 * area
    return Value("Vs", min(math.pi / 2 * ring_force * diameter, most), "force", "5.3.7")
