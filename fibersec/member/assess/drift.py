"""Published estimates of a cantilever's displacement at failure."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fibersec.codes.asce41.hinges import Rotations, rotations
from fibersec.codes.ec8.rotation import ultimate_rotation
from fibersec.detailing.measures import HELD_LENGTH, JACKETS
from fibersec.member.assess.cantilever import Cantilever
from fibersec.member.assess.shear import asce_41

# The formulas grow without end, so they are held at about the most steel that was tested.
MOST_TIE_RATIO, MOST_CONFINEMENT, _MOST_VOLUME = 0.03, 0.3, 0.8
_CRACK_SLOPE = math.tan(math.radians(65))


def _compression(end: Cantilever) -> float:
    """The axial ratio. No formula was fitted in tension, or beyond 0.9."""
    return min(0.9, max(0.0, end.axial_ratio))


def bar_limit(end: Cantilever) -> float:
    """Grammatikou's tensile strain at which a bar that has buckled in earlier cycles breaks."""
    sizes = end.sizes
    sharing = 1 - 0.75 * math.exp(-0.4 * sizes.compressed_count)
    return sizes.rupture_strain * min(1.0, 4 / 15 * (1 + 3 / sizes.held_spacing) * sharing)


def bar_fracture(end: Cantilever) -> float:
    """Infinite if the section's curve ends first."""
    stages = [end, end.bare] if end.bare else [end]
    reached = [one.displacement_at(one.curve.at_strain(steel=bar_limit(one))) for one in stages]
    if end.bare and math.isinf(reached[0]):
        return max(reached[1], end.displacement_at(end.curve.ultimate))
    return reached[0]


def own_laws(end: Cantilever) -> float:
    """The section's curve ends, a bar fractures, or 20% of the moment is lost. A column lasts at
    least as long as it would without its jacket."""
    own = min(float(end.track[0][-1]), bar_fracture(end), end.moment_loss)
    return max(own, own_laws(end.bare)) if end.bare else own


def grammatikou(end: Cantilever) -> float:
    sizes, curve = end.sizes, end.curve
    core = min(0.01, max(0.0035, (18.5 / sizes.core_depth) ** 2)) + 0.04 * sizes.confinement**0.5
    last = (curve.at_strain(core=core, steel=bar_limit(end)) or curve.ultimate).curvature
    first = curve.elastic_limit.curvature
    plastic = max(0.0, last - first) * end.hinge_arm + end.slip_length * (last + first) * end.span
    return max(end.yield_displacement + plastic, grammatikou(end.bare) if end.bare else 0.0)


def berry_eberhard(end: Cantilever) -> float:
    """The drift at which bars start to buckle."""
    sizes, restraint, volume = end.sizes, 0.0, 0.0
    for one in sizes.bindings:
        is_round = one.kind == "spiral" or (one.kind in JACKETS and sizes.is_round)
        own = one.volume_ratio * one.strength / sizes.fc
        volume += own
        if one.spacing <= HELD_LENGTH * sizes.diameter * (1 + 1e-9):
            restraint += (150 if is_round else 40) * own * sizes.diameter / sizes.depth
    restraint *= _MOST_VOLUME / max(volume, _MOST_VOLUME)
    return end.span * 0.0325 * (1 + restraint) * (1 - _compression(end)) * (1 + end.span_ratio / 10)


def haselton(end: Cantilever) -> float:
    """Under cyclic loading: 0.7 of the capping rotation, and a tenth of that after it."""
    sizes, n = end.sizes, _compression(end)
    ties = 0.02 + 40 * min(sizes.tie_ratio, MOST_TIE_RATIO)
    buckling = min(50.0, sizes.held_spacing * math.sqrt(sizes.fy / 100))
    capping = 0.12 * 1.55 * 0.16**n * ties**0.43 * 0.54 ** (0.01 * sizes.fc)
    capping *= 0.66 ** (0.1 * buckling) * 2.27 ** (10 * sizes.bar_ratio)
    after = min(0.1, 0.76 * 0.031**n * ties**1.02)
    return float(end.yield_displacement + end.span * (0.7 * capping + 0.1 * after))


def en_1998(end: Cantilever) -> float:
    sizes = end.sizes
    bars = (
        sizes.bar_ratio * sizes.area * sizes.fy / (sizes.width * sizes.effective_depth * sizes.fc)
    )
    rotation = ultimate_rotation(
        _compression(end),
        sizes.fc,
        bars * sizes.compressed_share,
        bars * (1 - sizes.compressed_share),
        end.span_ratio,
        min(sizes.confinement, MOST_CONFINEMENT),
        sizes.outline == "wall",
    )
    return float(end.span * rotation.value)


def asce_strength(end: Cantilever) -> float:
    """VCol0."""
    return float(asce_41(end, np.zeros(1))[0])


def asce_rotations(end: Cantilever, plastic_shear: float) -> Rotations:
    sizes = end.sizes
    is_spiral = sizes.is_round and any(one.kind == "spiral" for one in sizes.shear_steel)
    shear = plastic_shear / asce_strength(end)
    return rotations(
        end.axial_ratio, sizes.tie_ratio, shear, sizes.fc, sizes.tie_strength, is_spiral
    )


def asce_41_drop(end: Cantilever) -> float:
    rotation: float = asce_rotations(end, end.plastic_shear).a.value
    return end.yield_displacement + end.span * rotation


def asce_41_collapse(end: Cantilever) -> float:
    rotation: float = asce_rotations(end, end.plastic_shear).b.value
    return end.yield_displacement + end.span * rotation


def shear_stress(end: Cantilever) -> float:
    """At the nominal moment, over √fc."""
    sizes = end.sizes
    return end.plastic_shear / (sizes.width * sizes.effective_depth * math.sqrt(sizes.fc))


def elwood_moehle(end: Cantilever) -> float:
    """Of a column that fails in shear."""
    ties = 4 * min(end.sizes.tie_ratio, MOST_TIE_RATIO)
    return end.span * max(0.01, 0.03 + ties - shear_stress(end) / 40 - _compression(end) / 40)


def axial_failure(end: Cantilever) -> float:
    """Elwood and Moehle's, as the load slides down a shear crack."""
    clamping = end.sizes.tie_force * end.sizes.core_depth * _CRACK_SLOPE
    if not clamping:
        return 0.0
    return end.span * 0.04 * (1 + _CRACK_SLOPE**2) / (_CRACK_SLOPE + max(0.0, end.axial) / clamping)


class Estimate(NamedTuple):
    displacement: Callable[[Cantilever], float]
    meaning: str
    any_outline: bool = False
    is_averaged: bool = False  # into the best estimate of a failure in flexure


ESTIMATES = {
    "own laws": Estimate(
        own_laws, "the section's curve ends or loses 20%, or a bar fractures", True, True
    ),
    "Grammatikou": Estimate(grammatikou, "strain limits on that curve; from memory", True, True),
    "Haselton": Estimate(haselton, "flexure; the cyclic factors from memory", False, True),
    "Berry-Eberhard": Estimate(berry_eberhard, "bars buckle; from memory", False, True),
    "EN 1998-3": Estimate(en_1998, "flexure, Eq. A.1; web bars and walls from memory", True),
    "ASCE 41": Estimate(asce_41_drop, "any mode, parameter a"),
    "Elwood-Moehle": Estimate(elwood_moehle, "failure in shear"),
}
