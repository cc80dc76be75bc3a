"""Published shear strengths, which fall as the displacement ductility grows."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fibersec.codes.asce41 import shear as asce41
from fibersec.codes.ec8 import shear as ec8
from fibersec.common.arrays import Floats
from fibersec.member.assess.cantilever import Cantilever


def _as_asce(end: Cantilever, effective: float, steel: float, ductility: Floats) -> Floats:
    sizes = end.sizes
    concrete = asce41.concrete_strength(sizes.fc, sizes.shear_area, end.axial, end.span / effective)
    return np.asarray(
        asce41.ductility_factor(ductility).value * (concrete.value + steel * effective)
    )


def sezen_moehle(end: Cantilever, ductility: Floats) -> Floats:
    sizes = end.sizes
    effective = asce41.effective_depth(sizes.depth) if sizes.is_round else sizes.effective_depth
    return _as_asce(end, effective, sizes.tie_force, ductility)


def _crossed(end: Cantilever) -> Cantilever:
    """With only as much steel as ASCE 41 expects a crack to meet."""
    effective = asce41.effective_depth(end.sizes.depth)
    steel = tuple(
        one._replace(area=one.area * asce41.tie_factor(one.spacing, effective).value)
        for one in end.sizes.shear_steel
    )
    is_same = steel == end.sizes.shear_steel
    return end if is_same else replace(end, sizes=replace(end.sizes, shear_steel=steel))


def has_wide_ties(end: Cantilever) -> bool:
    return _crossed(end) is not end


def asce_41(end: Cantilever, ductility: Floats) -> Floats:
    effective = asce41.effective_depth(end.sizes.depth)
    return _as_asce(end, effective, _crossed(end).sizes.tie_force, ductility)


def _along_the_load(end: Cantilever) -> float:
    """Av·fyt/s, with only that part of a ring's pull which lies along the load."""
    steel = end.sizes.shear_steel
    return sum(one.area * one.strength * (math.pi / 4 if one.is_round else 1.0) for one in steel)


def kowalsky_priestley(end: Cantilever, ductility: Floats) -> Floats:
    sizes = end.sizes
    alpha, beta = min(1.5, max(1.0, 3 - end.span_ratio)), min(1.0, 0.5 + 20 * sizes.bar_ratio)
    gamma = np.clip(0.37 - 0.04 * ductility, 0.05, 0.29)
    concrete = alpha * beta * gamma * math.sqrt(sizes.fc) * 0.8 * sizes.shear_area
    crack = max(0.0, sizes.depth - end.compression_depth - sizes.cover) / math.tan(math.radians(30))
    return np.maximum(0.0, concrete + _along_the_load(end) * crack + end.axial * end.strut_slope)


def en_1998(end: Cantilever, ductility: Floats) -> Floats:
    sizes = end.sizes
    area, lever = min(sizes.shear_area, sizes.width * sizes.effective_depth), sizes.lever_arm
    if sizes.outline == "circle":
        lever = sizes.depth - 2 * sizes.cover
        area = math.pi / 4 * min(lever, sizes.core_depth) ** 2
    steel = _along_the_load(end) * lever
    web = ec8.web_share(sizes.fc, area, sizes.bar_ratio, end.span_ratio, steel, ductility)
    strength = web.value + ec8.axial_share(end.axial, sizes.fc, area, end.strut_slope).value
    if sizes.outline != "circle" and end.span_ratio <= ec8.SQUAT:
        ratios = end.axial / (area * sizes.fc), sizes.bar_ratio, end.span_ratio
        crushing = ec8.web_crushing(sizes.fc, sizes.width * lever, *ratios, ductility)
        strength = np.minimum(strength, crushing.value)
    return np.asarray(strength)


def mean_of_three(end: Cantilever, ductility: Floats) -> Floats:
    """Geometric. Sezen and Moehle's is left out, as ASCE 41's is nearly the same. Ties that a crack
    can pass between count as little in the other two as they do there."""
    others = kowalsky_priestley(_crossed(end), ductility) * en_1998(_crossed(end), ductility)
    return np.cbrt(asce_41(end, ductility) * others)


class ShearModel(NamedTuple):
    strength: Callable[[Cantilever, Floats], Floats]
    label: str


MODELS = {
    "mean": ShearModel(mean_of_three, "mean of ASCE 41, Kowalsky-Priestley and EN 1998-3"),
    "asce41": ShearModel(asce_41, "ASCE 41 (partly from memory)"),
    "sezen-moehle": ShearModel(sezen_moehle, "Sezen-Moehle (from memory)"),
    "kowalsky-priestley": ShearModel(kowalsky_priestley, "Kowalsky-Priestley"),
    "en1998-3": ShearModel(en_1998, "EN 1998-3 (partly from memory)"),
}
