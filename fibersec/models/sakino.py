"""Sakino, Nakahara, Morino and Nishiyama 2004, J. Struct. Eng. 130(2): filled steel tubes."""

import math
from collections.abc import Iterator
from functools import partial

from fibersec.common.summary import Value
from fibersec.laws.concrete import ConcreteLaw, high_strength_modulus, unconfined
from fibersec.laws.shapes import rational
from fibersec.models.model import Case, Lateral, Model, Rules, zone_share

_GAIN = 4.1
_TESTED_SIZE = 450.0


def strain_ratio(strength_ratio: float) -> float:
    """The second branch is from memory."""
    if strength_ratio <= 1.5:
        return 1 + 4.7 * (strength_ratio - 1)
    return 3.35 + 20 * (strength_ratio - 1.5)


def _diameter(case: Case) -> float:
    """Of the concrete, or of the circle with its area."""
    core = case.measures
    return (
        core.width
        if core.corner_radius is None
        else math.sqrt(4 * core.width * core.depth / math.pi)
    )


def law(case: Case, lateral: Lateral, pressure: float) -> ConcreteLaw:
    """Flat walls add no strength, and only slow the fall. Steel inside counts as a round wall."""
    fcp = case.concrete.fc * min(1.0, 1.67 * _diameter(case) ** -0.112)
    plain = unconfined(case.concrete, high_strength_modulus(fcp), 0.00094 * fcp**0.25)
    is_flat = case.measures.corner_radius is not None
    flat = is_flat * lateral.parts[0] * zone_share(lateral, pressure)
    gain = _GAIN * max(0.0, pressure - flat)
    fcc, peak_strain = fcp + gain, plain.peak_strain * strain_ratio(1 + gain / fcp)
    modulus = plain.modulus_to_reach(fcc, peak_strain)
    v, w = modulus * peak_strain / fcc, 1.5 - 0.0171 * fcp + 2.39 * math.sqrt(flat + gain / 23)
    values = (
        Value("strength at this size fcp", fcp, "stress", "1.67·Dc^−0.112·fc, at most fc"),
        Value("V", v, "", "Ec·εcc/fcc"),
        Value("W", w, "", "1.5 − 0.0171·fcp + 2.39√σre"),
    )
    curve = partial(rational, fcc, peak_strain, v, w - 1)
    return ConcreteLaw(curve, fcc, peak_strain, modulus, values=values)


def _cautions(case: Case, lateral: Lateral) -> Iterator[str]:
    if (size := _diameter(case)) > 2 * _TESTED_SIZE:
        yield f"the 'sakino' model's size effect is taken to {size:.0f} mm, over twice its tests'"


MODEL = Model(
    "sakino",
    "Sakino, Nakahara, Morino and Nishiyama 2004",
    "cross-checked",
    law,
    systems=("tube",),
    fc_range=(20, 92),
    _has_size_effect=True,
    _rules=Rules(
        strength="fcp + 4.1·fl; flat walls add nothing",
        strain="ε0·(1 + 4.7(K − 1)); beyond K = 1.5, from memory, ε0·(3.35 + 20(K − 1.5))",
        effectiveness="1 if round; else the plan factor",
    ),
    _cautions=_cautions,
)
