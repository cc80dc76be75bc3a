"""The limit states on an assessed column's curve."""

import math

import numpy as np

from fibersec.engine.path import AXIAL_CAPACITY, BAR_RUPTURE
from fibersec.member.assess import drift
from fibersec.member.assess.cantilever import Cantilever, falling_to
from fibersec.member.assess.response import Response
from fibersec.member.pushover import COLLAPSE, FORCE_LOSS, LimitState
from fibersec.section.layout import CONCRETE_CRUSHING, CORE_CRUSHING, JACKET_RUPTURE

SECTION_FAILS = "section loses its load"
BASES = {
    "first yield": "the section's curve",
    "spalling": "the section's curve",
    "peak": "of the lateral force",
    "bar buckling": "Berry-Eberhard, from memory",
    "bar fracture": "Grammatikou's cyclic strain, from memory",
    CORE_CRUSHING: "the section's own laws",
    CONCRETE_CRUSHING: "the section's own laws",
    JACKET_RUPTURE: "the section's own laws",
    SECTION_FAILS: "the section's own laws",
    "shear failure": "the shear strength meets the curve",
    FORCE_LOSS: "with P-delta",
    COLLAPSE: "P-delta has used up the moment",
    "ultimate": "the best estimate of a 20% loss of moment",
    "axial failure": "ASCE 41's b, or after shear Elwood-Moehle with its angle from memory",
}
_ENDINGS = {AXIAL_CAPACITY: SECTION_FAILS, BAR_RUPTURE: "bar fracture"}


def _of_one_end(end: Cantilever) -> dict[str, float]:
    found = {
        "first yield": end.displacement_at(end.curve.first_yield),
        "spalling": end.displacement_at(end.curve.spalling),
        "bar buckling": drift.berry_eberhard(end) if end.sizes.is_tested else math.inf,
        "bar fracture": drift.bar_fracture(end),
    }
    reached = 0.0
    for stage in filter(None, (end, end.bare)):
        name = _ENDINGS.get(stage.curve.ended_by, stage.curve.ended_by)
        reached = max(reached, stage.displacement_at(stage.curve.ultimate))
        found[name] = min(found.get(name, math.inf), reached)
    return found


def limit_states(response: Response, cantilevers: int) -> dict[str, LimitState]:
    """Those that are reached, in their order."""
    moved, force = response.curve[0], response.net_force
    found: dict[str, float] = {}
    for end in response.ends:
        for name, at in _of_one_end(end).items():
            # The section's curve says nothing of a column that has failed in shear.
            if at <= response.ultimate or response.mode == "flexure":
                found[name] = min(at, found.get(name, math.inf))
    levels = {"peak": force.max(), FORCE_LOSS: 0.8 * force.max(), COLLAPSE: 0.0}
    found |= {
        "peak": float(moved[np.argmax(force)]),
        "shear failure": response.shear_failure,
        FORCE_LOSS: falling_to(moved, force, levels[FORCE_LOSS] * (1 + 1e-12)),
        COLLAPSE: falling_to(moved, force, 0.0) if response.ends[0].axial > 0 else math.inf,
        "ultimate": response.ultimate,
        "axial failure": response.axial_failure,
    }
    # Where the curve drops, these lie at a level of their own, and the other states at its top.
    last = len(moved) - 1 - math.isfinite(response.axial_failure)
    levels |= {"ultimate": force[last], "axial failure": force[-1]}
    states = {}
    for name, at in sorted(found.items(), key=lambda pair: pair[1]):
        if at <= moved[-1]:
            side = slice(last) if at <= response.ultimate else slice(last, None)
            level = levels.get(name, np.interp(at, moved[side], force[side]))
            ratios = at / response.span, at / response.yield_displacement
            states[name] = LimitState(cantilevers * at, float(level), *ratios)
    return states
