"""Concrete that unloads and reloads by Karsan and Jirsa 1969, and whose cracks open and close.

A fiber has a depth, so it crushes or cracks a share at a time. The forces then have no saw-teeth.
"""

import math

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined
from fibersec.engine.cyclic.rules import HIGHEST, KNEE, LOWEST, MEMORY, MODULUS, envelope
from fibersec.engine.integrate import Body

# The furthest strain, the strain that is left at no stress, and the slope between them; the share
# that is crushed; the furthest strain in tension, and the share that is cracked.
FURTHEST, RESIDUAL, UNLOADING, CRUSHED, STRETCHED, CRACKED = range(MEMORY, MEMORY + 6)


@inlined
def _share_past(beyond: float, spread: float) -> float:
    """`beyond` is the strain past a limit at the fiber's centre, and `spread` that across it."""
    return min(1.0, 0.5 + beyond / spread)


@inlined
def _less_what_is_lost(
    stress: float, slope: float, lost: float, beyond: float, spread: float
) -> tuple[float, float]:
    if beyond > (lost - 0.5) * spread:
        lost = _share_past(beyond, spread)
        return stress * (1 - lost), slope * (1 - lost) - abs(stress) / spread * (lost < 1)
    return stress * (1 - lost), slope * (1 - lost)


@inlined
def concrete_stress(
    envelopes: Body, rules: Floats, law: int, fibers: Floats, i: int, strain: float, spread: float
) -> tuple[float, float]:
    if strain >= fibers[i, RESIDUAL]:
        slope = fibers[i, UNLOADING]
        stress = slope * (strain - fibers[i, RESIDUAL])
        if strain >= fibers[i, FURTHEST]:
            stress, slope = envelope(envelopes, law, strain)
        beyond = strain - rules[law, HIGHEST]
        return _less_what_is_lost(stress, slope, fibers[i, CRUSHED], beyond, spread)
    if strain >= 0 or rules[law, LOWEST] == 0:
        return 0.0, 0.0
    stress, slope = envelope(envelopes, law, min(strain, fibers[i, STRETCHED]))
    if strain > fibers[i, STRETCHED]:
        slope = stress / fibers[i, STRETCHED]
        stress = slope * strain
    lost = max(fibers[i, CRACKED], fibers[i, CRUSHED])
    return _less_what_is_lost(stress, slope, lost, rules[law, LOWEST] - strain, spread)


@inlined
def remember_concrete(
    envelopes: Body, rules: Floats, law: int, fibers: Floats, i: int, strain: float, spread: float
) -> None:
    if strain > fibers[i, FURTHEST]:
        stress, peak = envelope(envelopes, law, strain)[0], rules[law, KNEE]
        ratio = min(strain, rules[law, HIGHEST]) / peak
        # Beyond twice the peak strain their parabola goes on as a line, as in OpenSees.
        residual = 0.145 * ratio**2 + 0.13 * ratio if ratio < 2 else 0.707 * (ratio - 2) + 0.834
        span = max(strain - residual * peak, min(strain, stress / rules[law, MODULUS]))
        fibers[i, FURTHEST], fibers[i, RESIDUAL] = strain, strain - span
        fibers[i, UNLOADING] = stress / span
    if strain > rules[law, HIGHEST] - spread:
        crushed = _share_past(strain - rules[law, HIGHEST], spread)
        fibers[i, CRUSHED] = max(fibers[i, CRUSHED], crushed)
        if crushed == 1:  # so that it is passed over from now on
            fibers[i, FURTHEST] = fibers[i, RESIDUAL] = math.inf
    elif strain < 0 and rules[law, LOWEST] < 0:
        fibers[i, STRETCHED] = min(fibers[i, STRETCHED], strain)
        cracked = _share_past(rules[law, LOWEST] - strain, spread)
        fibers[i, CRACKED] = max(fibers[i, CRACKED], cracked)
