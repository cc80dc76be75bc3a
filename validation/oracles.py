"""Loads on each method's surface, from the strip solver and the methods' definitions."""

import math
from functools import cached_property

import numpy as np

import fibersec as fs
from validation import strips
from validation.strips import GRID

_KSI = 6.894757293168361
_PLACES = np.interp(np.arange(151), (0, 60, 138, 150), (0, 1, 2, 3))


def _own_model(section: fs.Section) -> strips.Model:
    def held(law, initial):
        return law.stress(np.clip(GRID + initial, -law.ultimate_strain, law.ultimate_strain))

    def concrete(zone):
        """In tension it runs on past cracking, which the solver applies exactly."""
        if zone.kind == "steel":
            return zone.geometry, held(zone.law, zone.initial_strain), -np.inf
        (cracking, *_, end), own = zone.law._breaks(), GRID + zone.initial_strain
        pressed = zone.law.stress(own if zone.kind == "unconfined" else np.minimum(own, end))
        modulus = zone.law.stress(cracking) / cracking if cracking else 0.0
        stress = np.where(own < 0, modulus * own, pressed)
        return zone.geometry, stress, cracking - zone.initial_strain

    layout = section.layout
    steels = list(zip(layout.bars.laws, layout.bars.initial_strains, strict=True))
    model = strips.build(
        section,
        [concrete(zone) for zone in section.zones],
        [held(*steel) for steel in steels],
        [(edge.figure.geometry, edge.strain) for edge in layout.crushing],
        [(law.ultimate_strain + own, law.ultimate_strain - own) for law, own in steels],
    )
    for plate in (zone for zone in section.zones if zone.kind == "steel"):
        tips = np.insert(
            strips.corners(plate.geometry, layout.reference), 2, plate.law.ultimate_strain, axis=1
        )
        model = model._replace(
            crushing=np.concatenate([model.crushing, tips]),
            rupture=np.concatenate([model.rupture, tips * (1, 1, -1)]),
        )
    return model


def _directions(section: fs.Section, turns: np.ndarray, power: int) -> np.ndarray:
    """Angles that crowd towards a long section's strong (+1) or weak (−1) axis."""
    left, bottom, right, top = section.layout.outline.bounds
    aspect = ((right - left) / (top - bottom)) ** power
    return np.arctan2(aspect * np.sin(turns), np.cos(turns))


def _code_model(section: fs.Section, concrete, crushing, gamma, rupture) -> strips.Model:
    outline, steel = section.layout.outline, section.steel
    bars = np.clip(steel.modulus * GRID, -steel.fy / gamma, steel.fy / gamma)
    return strips.build(
        section,
        [(outline, concrete, 0.0)],
        [bars],
        [(outline, crushing)],
        [rupture],
        round_holes=True,
    )


def _states(section, model, squash_strain, random, count) -> np.ndarray:
    """Limit states at random, half of them within a degree or two of an axis, where most loads
    are and where flanged sections have their notch."""
    turns = random.uniform(0, 2 * np.pi, count)
    turns[::2] = np.round(turns[::2] / (np.pi / 2)) * np.pi / 2 + random.normal(0, 0.02, count)[::2]
    places = np.where(random.random(count) < 0.7, 1, 3) * random.random(count)
    places[places < 1] += random.random(count)[places < 1] < 0.9
    return np.concatenate(
        [
            strips.limit_states(model, angle, squash_strain, np.array([place]))
            for angle, place in zip(_directions(section, turns, -1), places, strict=True)
        ]
    )


def _spiral_conforms(section: fs.Section) -> bool:
    steel = [one for one in section.confinement if one.type not in ("straps", "wrap")]
    if [one.type for one in steel] != ["spiral"] or section.shape.wall:
        return False
    spiral, outside = steel[0], section.shape.diameter - 2 * section.cover
    bar = spiral.diameter
    ratio = math.pi * bar**2 * (outside - bar) / (spiral.spacing * outside**2)
    least = 0.45 * ((section.shape.diameter / outside) ** 2 - 1) * section.concrete.fc / spiral.fy
    return ratio >= least and 25 <= spiral.spacing - bar <= 76.2 and bar >= 9.5


class _Code:
    """Limit states at random, times their strength factors, are loads that use all the capacity."""

    def __init__(self, section, model, squash_strain, cap, factor=np.ones_like) -> None:
        self.section, self.model, self.squash_strain = section, model, squash_strain
        self.cap, self.factor = cap, factor
        tip = strips.limit_states(model, 0.0, squash_strain, np.zeros(1))[0]
        self.tension = factor(tip[3]) * tip[0]

    def loads(self, random, count: int) -> np.ndarray:
        states = _states(self.section, self.model, self.squash_strain, random, count)
        return self.factor(states[:, 3:]) * states[:, :3]

    @cached_property
    def table(self) -> "_Table":
        return _Table(self.section, self.model, self.squash_strain)

    def utilisation(self, load: np.ndarray, claimed: float, thorough: bool = False) -> float:
        """1, unless the cap is lower, or the ray has left the surface before, as `claimed`."""
        used = max(1.0, load[0] / self.cap)
        # Towards the tip of pure tension the contours are too thin for the table to resolve.
        is_tip = thorough and load[0] <= 0.9999 * self.tension
        if claimed < 1.01 * used and (is_tip or not thorough):
            return used
        scale = _first_exit(lambda s: self.table.carries(s * load), 0.8 / claimed, 1.6, 200)
        return max(used, 1 / (scale * self.factor(self.table.bar_strain(0.9997 * scale * load))))


def aci318(section: fs.Section) -> _Code:
    fc, steel, area = section.concrete.fc, section.steel, section.layout.bars.area.sum()
    beta = np.clip(0.85 - 0.05 * (fc / _KSI - 4), 0.65, 0.85)
    block = np.where(0.003 * (1 - beta) < GRID, 0.85 * fc, 0.0)
    model = _code_model(section, block, 0.003, 1.0, (1.0, 1.0))
    low, cap = (0.75, 0.85) if _spiral_conforms(section) else (0.65, 0.80)
    squash = 0.85 * fc * (section.layout.outline.area - area) + min(steel.fy, 80 * _KSI) * area

    def factor(strain):
        return np.interp(-strain - steel.fy / steel.modulus, (0, 0.003), (low, 0.9))

    return _Code(section, model, 0.003, low * cap * squash, factor)


def ec2(section: fs.Section) -> _Code:
    fck, end = section.concrete.fc, 0.9 * section.steel.ultimate_strain
    peak, crushing, power = 0.002, 0.0035, 2.0
    if fck > 50:
        crushing, power = (
            a + b * ((90 - fck) / 100) ** 4 for a, b in ((26e-4, 0.035), (1.4, 23.4))
        )
        peak = min(crushing, 0.002 + 0.000085 * (fck - 50) ** 0.53)
    concrete = fck / 1.5 * (1 - (1 - np.clip(GRID / peak, 0, 1)) ** power)
    model = _code_model(section, concrete, crushing, 1.15, (end, end))
    return _Code(section, model, peak, strips.limit_states(model, 0.0, peak, np.array([3.0]))[0, 0])


def _first_exit(carries, low: float, high: float, steps: int) -> float:
    """The least scale at which a load is not carried, from `low` on."""
    for scale in np.linspace(low, high, steps)[1:]:
        if not carries(scale):
            break
        low = scale
    while scale - low > 2e-4 * scale:
        middle = (low + scale) / 2
        low, scale = (middle, scale) if carries(middle) else (low, middle)
    return scale


class _Table:
    """Limit states in many directions, each the first to carry the axial load."""

    def __init__(
        self, section: fs.Section, model: strips.Model, squash_strain: float, softens: bool = False
    ) -> None:
        self.softens = softens
        self.uniform = strips.straight(model)

        # On a fold, coarse chords between directions or between places show false gaps.
        tolerance, steps = (0.001, 3) if softens else (0.003, 1)
        every = np.arange(len(_PLACES))
        places = np.interp(np.arange(steps * every[-1] + 1) / steps, every, _PLACES)

        def solve(angles):
            return np.array([strips.limit_states(model, a, squash_strain, places) for a in angles])

        angles = np.sort(_directions(section, np.linspace(0, 2 * np.pi, 97)[:-1], -1))
        states, unsettled = solve(angles), np.ones(len(angles), dtype=bool)
        size = np.ptp(states[..., :3], axis=(0, 1))
        for _ in range(7):  # halve each gap whose middle is off the line between its ends
            at = np.flatnonzero(unsettled)
            middles = (angles + np.append(angles[1:], angles[0] + 2 * np.pi))[at] / 2
            found = solve(middles)
            off = found - (states + np.roll(states, -1, axis=0))[at] / 2
            unsettled[at] = (np.abs(off[..., :3]) / size).max(axis=(1, 2)) > tolerance
            angles, states = np.insert(angles, at + 1, middles), np.insert(states, at + 1, found, 0)
            unsettled = np.insert(unsettled, at + 1, unsettled[at])
            if not unsettled.any():
                break
        self.angles, self.states = angles, states
        self.highest = np.maximum.accumulate(self.states[..., 0], axis=1)

    def _nearest(self, load: np.ndarray) -> tuple[bool, float]:
        if not self.states[0, 0, 0] < load[0] < self.states[0, -1, 0]:
            return False, 0.0
        centre = strips.start(self.uniform, load[0])[1]
        return strips.nearest_state(
            self.states, self.highest, self.angles, centre, load, self.softens
        )

    def carries(self, load: np.ndarray) -> bool:
        return self._nearest(load)[0]

    def bar_strain(self, load: np.ndarray) -> float:
        return self._nearest(load)[1]


class _Ultimate:
    def __init__(self, section: fs.Section) -> None:
        self.section, self.model = section, _own_model(section)
        self.uniform = strain, loads = strips.straight(self.model)
        self.squash_strain = strain[loads[:, 0].argmax()]

    def loads(self, random, count: int) -> np.ndarray:
        """Limit states at random, half of them among the highest that still bend forwards."""
        loads = []
        for angle in _directions(self.section, random.uniform(0, 2 * np.pi, count), -1):
            states = strips.limit_states(self.model, angle, self.squash_strain, _PLACES)[:-1, :3]
            axial, straight = states[:, 0], self.uniform[1]
            rising = straight[np.abs(self.uniform[0]).argmin() : straight[:, 0].argmax()]
            centres = rising[np.abs(rising[::10, :1] - axial).argmin(axis=0) * 10, 1:]
            forwards = (states[:, 1:] - centres) @ (np.cos(angle), np.sin(angle)) > 0
            first = axial == np.maximum.accumulate(axial)
            usable = states[first & (forwards | (axial < 0))][1:]
            level = random.uniform(
                random.choice([0.75 * usable[-1, 0], usable[0, 0]]), usable[-1, 0]
            )
            loads.append(usable[np.abs(usable[:, 0] - level).argmin()])
        return np.array(loads)

    @cached_property
    def table(self) -> _Table:
        return _Table(self.section, self.model, self.squash_strain, softens=True)

    def utilisation(self, load: np.ndarray, claimed: float, thorough: bool = False) -> float:
        """Where folds overlap, a ray may leave and come back. A gap narrower than 1% of the load
        is within the tolerance either way, so it counts only if the claim lies at it."""
        if 0.995 < claimed < 1.01 and not thorough:
            return 1.0
        scales, starts, run = 0.4 * min(1, 1 / claimed) * 1.0025 ** np.arange(1500), [], 0
        for i, scale in enumerate(scales):
            run = 0 if self.table.carries(scale * load) else run + 1
            starts += [i] * (run == 1)
            if run > 4:
                break
        i = starts[np.abs(scales[starts] * claimed - 1).argmin()]
        return 1 / _first_exit(lambda s: self.table.carries(s * load), *scales[i - 1 : i + 1], 2)


class _Peak:
    def __init__(self, section: fs.Section) -> None:
        self.section, self.model = section, _own_model(section)
        self.uniform = strips.straight(self.model)
        self.range = self.uniform[1][:, 0].min(), self.uniform[1][:, 0].max()

    def loads(self, random, count: int) -> np.ndarray:
        """On the surface, at random."""
        shares = random.uniform(-0.25, 0.98, count)
        levels = shares * np.where(shares > 0, self.range[1], -3.6 * self.range[0])
        aims, loads = _directions(self.section, random.uniform(0, 2 * np.pi, count), 1), []
        for axial, aim in zip(levels, aims, strict=True):
            centre, reach = strips.peak_moment(self.model, self.uniform, axial, aim)
            loads.append([axial, *(centre + reach * np.array([np.cos(aim), np.sin(aim)]))])
        return np.array(loads)

    def carries(self, load: np.ndarray) -> bool:
        if not self.range[0] < load[0] < self.range[1]:
            return False
        x, y = load[1:] - strips.start(self.uniform, load[0])[1]
        return (
            math.hypot(x, y)
            <= strips.peak_moment(self.model, self.uniform, load[0], math.atan2(y, x))[1]
        )

    def utilisation(self, load: np.ndarray, claimed: float, thorough: bool = False) -> float:
        """1, unless the ray has left the surface before, as `claimed`."""
        if claimed < 1.01 and not thorough:
            return 1.0
        return 1 / _first_exit(lambda s: self.carries(s * load), 0.9 / max(claimed, 1), 1.0, 12)


ORACLES = {"peak": _Peak, "ultimate": _Ultimate, "aci318": aci318, "ec2": ec2}
"""Each makes, of a section, an object with `loads(random, count)` as rows of N, Mx and My, and
`utilisation(load, claimed, thorough)` for one of those. A load lies on the surface, so a claim of
1 is taken as confirmed, unless `thorough` asks for a search for an earlier exit."""
