"""Lam and Teng 2003: the design model for FRP wraps, with their shape factors for rectangles."""

import math
from functools import partial

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.measures import Measures
from fibersec.laws.concrete import ConcreteLaw, unconfined
from fibersec.models.model import Case, Lateral, Model, Rules, lateral_from

_NOMINAL_RUPTURE_STRAIN = 0.009  # for a given pressure, which has no wrap


def shape_factors(core: Measures) -> tuple[float, float]:
    """ks1 on the strength and ks2 on the strain; both are 1 for a circle."""
    if core.corner_radius is None:
        return 1.0, 1.0
    b, h = sorted((core.width, core.depth))
    radius = core.corner_radius
    gross = b * h - (4 - math.pi) * radius**2
    arches = (b / h * (h - 2 * radius) ** 2 + h / b * (b - 2 * radius) ** 2) / (3 * gross)
    effective = max(1e-6, (1 - arches - core.bar_ratio) / (1 - core.bar_ratio))
    return (b / h) ** 2 * effective, math.sqrt(h / b) * effective


def lateral(case: Case) -> Lateral:
    """fl = 2·Ef·t·εh,rup/D, where a rectangle's D is its diagonal."""
    core = case.measures
    factors = [b.effectiveness for b in core.bindings]
    if core.corner_radius is not None:
        diagonal_over_sides = math.hypot(core.width, core.depth) * (1 / core.width + 1 / core.depth)
        factors[0] = shape_factors(core)[0] * 2 / diagonal_over_sides
    elif core.system == "wrap":
        factors[0] = 1.0
    return lateral_from(case, [b.strength for b in core.bindings], factors)._replace(balance=1.0)


def curve(fc: float, modulus: float, slope: float, strain: Floats) -> Floats:
    parabola = modulus * strain - ((modulus - slope) * strain) ** 2 / (4 * fc)
    return np.where(strain < 2 * fc / (modulus - slope), parabola, fc + slope * strain)


def law(case: Case, lateral: Lateral, pressure: float) -> ConcreteLaw:
    plain, core = unconfined(case.concrete), case.measures
    rupture = core.bindings[0].rupture_strain if core.system == "wrap" else _NOMINAL_RUPTURE_STRAIN
    ks1, ks2 = shape_factors(core)
    # Every zone ends when the wrap ruptures, so the whole core's pressure sets the strain.
    # The shape factors are the wrap's alone: inner steel has its own effectiveness.
    from_wrap = lateral.parts[0] if core.system == "wrap" else 0.0
    phi = (lateral.pressure + from_wrap * (ks2 / ks1 - 1)) / plain.fc
    ultimate = plain.peak_strain * (1.75 + 12 * phi * (rupture / plain.peak_strain) ** 0.45)
    slope = 3.3 * pressure / ultimate
    if slope >= plain.modulus:
        raise InputError("its second slope is steeper than the concrete's modulus")
    backbone = partial(curve, plain.fc, plain.modulus, slope)
    values = (
        Value("hoop rupture strain", rupture),
        Value("shape factor ks1", ks1),
        Value("shape factor ks2", ks2),
        Value("second slope E2", slope, "stress"),
    )
    return ConcreteLaw(
        backbone,
        float(backbone(np.array([ultimate]))[0]),
        ultimate,
        plain.modulus,
        ultimate,
        (2 * plain.fc / (plain.modulus - slope),),
        values,
    )


MODEL = Model(
    "lam-teng",
    "Lam and Teng 2003",
    "cross-checked; shape factors unverified",
    law,
    lateral,
    ("wrap", "pressure"),
    fc_range=(20, 60),
    pressure_range=(0.07, 1),
    _rules=Rules(
        strength="fc·(1 + 3.3φ)",
        strain="ε0·(1.75 + 12φ·(εh,rup/ε0)^0.45), with ks2 for ks1 in the wrap's part of φ",
        effectiveness="ks1, with a rectangle's diagonal for D",
    ),
)
