"""Steel with Menegotto and Pinto's Bauschinger curves, which harden towards its own law.

Each branch heads for the law itself, at the furthest strain that the bar has reached that way.
Short of that strain its bound runs on at the law's least slope, so a bilinear steel is Filippou's
model, OpenSees's Steel02.
"""

import math
from typing import NamedTuple

from fibersec.common.arrays import Floats
from fibersec.engine.compiling import inlined, inner
from fibersec.engine.cyclic.rules import (
    BUCKLES,
    FATIGUES,
    HARDENING,
    HIGHEST,
    KNEE,
    LEAST_TURN,
    LOWEST,
    MEMORY,
    MODULUS,
    UNTURNED,
    envelope,
)
from fibersec.engine.integrate import Body

# The branch, and the furthest point on it.
HEADING, START, START_STRESS, TIP, TIP_STRESS = range(MEMORY, MEMORY + 5)
# The furthest strains at which it has turned, and how far it has been pressed along its law; its
# damage; and the steps, counted from 1, at which it broke and buckled.
MOST, LEAST, PRESSED, DAMAGE, BROKE, BUCKLED = range(MEMORY + 5, MEMORY + 11)

_TRANSITION = (20.0, 0.925, 0.15)  # Filippou's R0, cR1 and cR2
_FIRST_TRANSITION = 40.0  # half-way between Steel02's rounding and the law's own corner
_FATIGUE_STRAIN, _FATIGUE_EXPONENT = 0.26, 0.506  # Brown and Kunnath 2000, from memory


class _Branch(NamedTuple):
    heading: float  # +1 towards compression, −1 towards tension, and 0 before it first turns
    start: float
    start_stress: float
    most: float
    least: float
    pressed: float


@inlined
def _along_law(rules: Floats, law: int, branch: _Branch, strain: float) -> float:
    """A bar that can buckle does so from the length to which it has been stretched."""
    is_stretched = branch.heading > 0 and rules[law, BUCKLES] < math.inf
    return float(
        branch.heading * strain + is_stretched * max(0.0, -branch.least - rules[law, KNEE])
    )


@inlined
def _branch_at(rules: Floats, law: int, fibers: Floats, i: int, strain: float) -> _Branch:
    """The fiber's own, or the one that starts at its tip if the strain has turned back."""
    tip, most, least, pressed = (
        fibers[i, TIP],
        fibers[i, MOST],
        fibers[i, LEAST],
        fibers[i, PRESSED],
    )
    own = _Branch(
        fibers[i, HEADING], fibers[i, START], fibers[i, START_STRESS], most, least, pressed
    )
    heading = (
        own.heading if own.heading or abs(tip) <= rules[law, UNTURNED] else math.copysign(1.0, tip)
    )
    if heading * (strain - tip) >= 0:
        return own
    pressed = max(pressed, _along_law(rules, law, own, tip) if own.heading > 0 else tip)
    return _Branch(-heading, tip, fibers[i, TIP_STRESS], max(most, tip), min(least, tip), pressed)


@inner
def _stress_on(
    envelopes: Body, rules: Floats, law: int, branch: _Branch, strain: float
) -> tuple[float, float]:
    knee, line, heading = rules[law, KNEE], rules[law, HARDENING], branch.heading
    if heading == 0:
        stress, slope = envelope(envelopes, law, strain)
        near = min(abs(strain) / knee, knee / abs(strain))
        if near < 0.6:
            return stress, slope
        power = near**_FIRST_TRANSITION
        rounded = (1 + power) ** (-1 / _FIRST_TRANSITION)
        change = math.copysign(power / (1 + power), abs(strain) - knee) * stress / strain
        return stress * rounded, (slope + change) * rounded
    stiffness = rules[law, MODULUS] - line
    reach = max(knee, branch.pressed if heading > 0 else -branch.least)
    behind = heading * (branch.start_stress - line * branch.start)
    first = heading * envelope(envelopes, law, heading * reach)[0] - line * reach - behind
    gap, growth, along = first, 0.0, _along_law(rules, law, branch, strain)
    if along > reach:
        bound, slope = envelope(envelopes, law, heading * along)
        gap, growth = heading * bound - line * along - behind, slope - line
    base = branch.start_stress + line * (strain - branch.start)
    if gap <= 1e-9:
        return base + heading * gap, line + growth
    furthest = max(knee, branch.most) if heading > 0 else min(-knee, branch.least)
    excursion = abs(furthest - branch.start - heading * first / stiffness) / knee
    sharpness = _TRANSITION[0] * (1 - _TRANSITION[1] * excursion / (_TRANSITION[2] + excursion))
    ratio = min(1e6, max(1e-12, stiffness * heading * (strain - branch.start) / gap))
    power = math.exp(sharpness * math.log(ratio))
    share = math.exp(-math.log(1 + power) / sharpness)
    slope = line + share * (stiffness + growth * ratio * power) / (1 + power)
    return base + heading * gap * ratio * share, slope


@inlined
def steel_stress(
    envelopes: Body, rules: Floats, law: int, fibers: Floats, i: int, strain: float
) -> tuple[float, float]:
    return _stress_on(envelopes, rules, law, _branch_at(rules, law, fibers, i, strain), strain)


@inlined
def _half_cycle_damage(fibers: Floats, i: int, modulus: float) -> float:
    """Coffin and Manson's, of the branch up to its tip."""
    elastic = abs(fibers[i, TIP_STRESS] - fibers[i, START_STRESS]) / modulus
    plastic = max(0.0, abs(fibers[i, TIP] - fibers[i, START]) - elastic)
    return float((plastic / _FATIGUE_STRAIN) ** (1 / _FATIGUE_EXPONENT))


@inner
def breaks(rules: Floats, law: int, fibers: Floats, i: int, strain: float) -> bool:
    """Fatigue breaks a bar only as it is pulled."""
    if not rules[law, LOWEST] <= strain <= rules[law, HIGHEST]:
        return True
    if not rules[law, FATIGUES] or fibers[i, TIP_STRESS] >= 0:
        return False
    return bool(fibers[i, DAMAGE] + _half_cycle_damage(fibers, i, rules[law, MODULUS]) >= 1)


@inner
def remember_steel(
    envelopes: Body, rules: Floats, law: int, fibers: Floats, i: int, strain: float, step: float
) -> None:
    branch = _branch_at(rules, law, fibers, i, strain)
    if branch.heading != fibers[i, HEADING]:
        if abs(strain - fibers[i, TIP]) < rules[law, LEAST_TURN]:
            return
        fibers[i, DAMAGE] += _half_cycle_damage(fibers, i, rules[law, MODULUS])
        fibers[i, HEADING], fibers[i, START], fibers[i, START_STRESS] = branch[:3]
        fibers[i, MOST], fibers[i, LEAST], fibers[i, PRESSED] = branch[3:]
    fibers[i, TIP] = strain
    fibers[i, TIP_STRESS] = _stress_on(envelopes, rules, law, branch, strain)[0]
    along = _along_law(rules, law, branch, strain) if branch.heading > 0 else strain
    if along >= rules[law, BUCKLES] and not fibers[i, BUCKLED]:
        fibers[i, BUCKLED] = step
