"""Each law as OpenSees materials. There tension is positive."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.optimize import least_squares

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.laws.law import Law, initial_modulus, tensile_end
from fibersec.laws.sampling import sample
from fibersec.laws.shapes import parabola_rectangle, popovics
from fibersec.laws.tube_wall import TubeWall
from fibersec.laws.yielding import is_like_steel, yield_of, yield_point
from fibersec.opensees.scripts import Command

_MARGIN = 1.01  # materials fail this far past a limit strain, so that the limit can be reached
_POOR_FIT = 0.2  # of the peak stress
_TRANSITION = (20.0, 0.925, 0.15)  # Steel02's usual R0, cR1 and cR2
_MOST_POINTS = 64  # a longer ElasticMultiLinear crashes xara, and OpenSees up to 3.7.0
_GAPS = np.geomspace(1.5e-4, 1e-3, 14)  # of the peak stress: how far a table may be thinned


@dataclass(frozen=True)
class Material:
    """The arguments of `uniaxialMaterial`; fibers use the last one's tag.

    `misfit` is the backbone's largest difference from the law, over the law's peak stress.
    """

    commands: list[Command]
    description: str
    misfit: float

    @property
    def tags(self) -> list[int]:
        return [int(command[1]) for command in self.commands]


def _misfit(law: Law, strain: Floats, stress: Floats) -> float:
    return float(np.abs(stress - law.stress(strain)).max() / law.peak_stress)


def _thinned(strain: Floats, stress: Floats, gap: float) -> Floats:
    """Rows of strain and stress, within `gap` of the curve. Zero strain stays among them."""
    # In a stretched plane, so that the gap is one of stress.
    stretch = np.array([1e3 / np.ptp(strain), 1 / np.abs(stress).max()])
    sides = [np.column_stack([strain, stress])[side] for side in (strain <= 0, strain >= 0)]
    low, high = (
        shapely.get_coordinates(shapely.LineString(side * stretch).simplify(gap)) / stretch
        if len(side) > 1
        else side
        for side in sides
    )
    return np.concatenate([low[:-1], high])


def _padded(points: Floats, spalls: bool) -> Floats:
    """With flat ends, since OpenSees extrapolates."""
    (first, pulled), (last, pressed) = points[0], points[-1]
    if first == 0:  # a zero tangent at zero strain would stop Newton
        before = [(-1.0, 0.0), (-2e-9, 0.0), (-1e-9, -1e-9 * points[1][1] / points[1][0])]
    else:
        before = [(first - 1, 0.0), (first * _MARGIN**2, 0.0), (first * _MARGIN, pulled)]
    after = (
        [(last * 1.001, 0.0)] if spalls else [(last * _MARGIN, pressed), (last * _MARGIN**2, 0.0)]
    )
    return np.array([*before, *points, *after, (last + 1, 0.0)])


def _addends(table: Floats) -> Iterator[Floats]:
    """Short tables that add up to this one. Each follows one stretch, and is flat elsewhere."""
    step = _MOST_POINTS - 3
    for start in range(0, len(table) - 1, step):
        part = table[start : start + step + 1]
        part = part - (0.0, np.interp(0.0, *part.T))
        yield np.array([(table[0, 0] - 1, part[0, 1]), *part, (table[-1, 0] + 1, part[-1, 1])])


def exact(law: Law, spalls: bool, tags: Iterator[int], unit: float) -> Material:
    strain, stress = sample(law)
    trials = (_thinned(strain, stress, gap) for gap in _GAPS)
    points = next((trial for trial in trials if len(_padded(trial, spalls)) <= _MOST_POINTS), None)
    if points is None:
        points = _thinned(strain, stress, _GAPS[0])
    table = -_padded(points, spalls)[::-1] / (1, unit) + 0.0
    commands: list[Command] = [
        ("ElasticMultiLinear", next(tags), 0.0, "-strain", *part[:, 0], "-stress", *part[:, 1])
        for part in ([table] if len(table) <= _MOST_POINTS else _addends(table))
    ]
    description = "ElasticMultiLinear"
    if len(commands) > 1:
        description = f"{len(commands)} ElasticMultiLinear in parallel"
        commands.append(("Parallel", next(tags), *(command[1] for command in commands)))
    misfit = _misfit(law, strain, np.interp(strain, *points.T))
    return Material(commands, f"{description}, with no hysteresis", misfit)


def cyclic(law: Law, spalls: bool, tags: Iterator[int], unit: float) -> Material:
    if isinstance(law, TubeWall):
        return _tube_wall(law, tags, unit)
    return _steel(law, tags, unit) if is_like_steel(law) else _concrete(law, spalls, tags, unit)


def prestrained(material: Material, strain: float, tags: Iterator[int]) -> Material:
    if not strain:
        return material
    wrapper = "InitStrainMaterial", next(tags), material.tags[-1], -strain
    description = f"{material.description}, with an initial strain"
    return Material([*material.commands, wrapper], description, material.misfit)


def _with_rupture(law: Law, tag: int | float | str, tags: Iterator[int]) -> Command:
    limits = "-min", -_MARGIN * law.ultimate_strain, "-max", -_MARGIN * tensile_end(law)
    return "MinMax", next(tags), tag, *limits


def _tube_wall(law: TubeWall, tags: Iterator[int], unit: float) -> Material:
    """Steel02 is alike both ways, and cannot soften. Hysteretic is flat past its last points."""
    kinks, pulled = law.kinks, law.tensile_stress / law.modulus
    pressed = np.unique([*kinks, 0.98 * kinks[-1], 0.99 * kinks[-1]])[:3]
    strain = np.array([-pulled, -2 * pulled, -3 * pulled, *pressed])
    points = -np.column_stack([law.stress(strain) / unit, strain]).ravel()
    wall: Command = ("Hysteretic", next(tags), *points.tolist(), 1.0, 1.0, 0.0, 0.0)
    every = sample(law)[0][sample(law)[0] > 0]
    backbone = np.interp(every, [0, *pressed], [0, *law.stress(pressed)])
    commands = [wall, _with_rupture(law, wall[1], tags)]
    return Material(commands, "Hysteretic, with rupture", _misfit(law, every, backbone))


def _concrete(law: Law, spalls: bool, tags: Iterator[int], unit: float) -> Material:
    end, peak, peak_strain = law.ultimate_strain, law.peak_stress, law.peak_strain
    strain = end * np.linspace(0, 1, 400) ** 2
    stress = law.stress(strain)
    modulus = max(initial_modulus(law), 1.001 * peak / peak_strain)
    compared = strain <= (2 * peak_strain if spalls else end)
    fit = "Popovics"
    if np.abs(popovics(peak, peak_strain, modulus, strain) - stress)[compared].max() > 1e-3 * peak:
        # The modulus is kept, for the frame's stiffness. Stresses near the peak set the strength.
        weight = stress / peak / np.maximum(1, strain / peak_strain)

        def errors(trial: Floats) -> Floats:
            trial_stress = popovics(trial[0], trial[0] / modulus * trial[1], modulus, strain)
            return (trial_stress - stress) * weight

        start = [peak, modulus * peak_strain / peak]
        peak, stretch = least_squares(errors, start, bounds=([0.1 * peak, 1.0005], np.inf)).x
        peak_strain, fit = peak / modulus * stretch, "Popovics, fitted"
    backbone = popovics(peak, peak_strain, modulus, strain)
    if spalls:  # it drops out where it has absorbed the law's energy
        energy = np.cumsum(backbone * np.gradient(strain))
        end = float(np.interp(stress @ np.gradient(strain), energy, strain))
    command: Command = ("Concrete04", next(tags), -peak / unit, -peak_strain, -end, modulus / unit)
    if cracking := -tensile_end(law):
        command += (-law.stress(-cracking) / unit, 1.5 * cracking, 0.1)
    misfit = _misfit(law, strain, np.where(strain <= end * (1 + 1e-9), backbone, 0.0))
    found = Material([command], f"Concrete04 ({fit})", misfit)
    if not spalls and misfit > _POOR_FIT and law.ultimate_strain > 2 * law.peak_strain:
        return _with_a_residual(law, found, tags, unit)
    return found


def _with_a_residual(law: Law, rival: Material, tags: Iterator[int], unit: float) -> Material:
    """Popovics' curve falls to nothing. A parabola, a line and a plateau may fit far better."""
    peak, start, end = law.peak_stress, law.peak_strain, law.ultimate_strain
    strain = end * np.linspace(0, 1, 400) ** 2

    rise, stress = parabola_rectangle(peak, start, 2.0, strain), law.stress(strain)

    def errors(trial: Floats) -> Floats:
        return np.asarray(rise * np.interp(strain / start, (1, trial[1]), (1, trial[0])) - stress)

    fit = least_squares(errors, [0.5, 3], bounds=([0, 1.1], [1, 1e3])).x
    if (misfit := float(np.abs(errors(fit)).max() / peak)) > 0.5 * rival.misfit:
        return rival
    points = -peak / unit, -start, -peak * fit[0] / unit, -start * fit[1]
    command: Command = ("Concrete01", rival.tags[0], *map(float, points))
    crushing: Command = ("MinMax", next(tags), command[1], "-min", -end, "-max", 1.0)
    return Material([command, crushing], "Concrete01 (fitted, with no tension)", misfit)


def _rounded(strain: Floats, yield_strain: float, modulus: float, ratio: float) -> Floats:
    """Steel02's backbone."""
    x, r = strain / yield_strain, _TRANSITION[0]
    return modulus * yield_strain * x * (ratio + (1 - ratio) / (1 + x**r) ** (1 / r))


def _steel(law: Law, tags: Iterator[int], unit: float) -> Material:
    """One Steel02 for a straight hardening, or two in parallel for a curved one."""
    (yield_strain, fy), end = yield_point(law), -tensile_end(law)
    if yield_of(law, compression=True).stress < 0.8 * fy:
        raise InputError(
            "materials: Steel02 is alike both ways, and a steel here is weaker in compression; "
            "use 'exact'"
        )
    modulus = fy / yield_strain
    strain = np.geomspace(yield_strain, max(end, 1.001 * yield_strain), 80)
    gain = -law.stress(-np.minimum(strain, end)) - fy

    def fitted(knee: float) -> tuple[float, float, float, float]:
        ramps = np.column_stack(
            [np.minimum(strain, knee) - yield_strain, np.maximum(strain - knee, 0)]
        )
        slopes = np.clip(np.linalg.lstsq(ramps, gain, rcond=None)[0], 0, 0.5 * modulus)
        slopes[1] = min(slopes[1], slopes[0])
        return float(np.abs(ramps @ slopes - gain).max()), knee, slopes[0], slopes[1]

    single, double = fitted(strain[-1]), min(map(fitted, strain[10:-1]))
    parts = [(yield_strain, modulus, single[2] / modulus)]
    if single[0] > 1e-3 * fy and double[2] > double[3]:
        _, knee, first, second = double
        parts = [(yield_strain, modulus - first, 0.0), (knee, first, second / first)]
    commands: list[Command] = [
        ("Steel02", next(tags), e * stiffness / unit, stiffness / unit, ratio, *_TRANSITION)
        for e, stiffness, ratio in parts
    ]
    if len(parts) > 1:
        commands.append(("Parallel", next(tags), *(command[1] for command in commands)))
    commands.append(_with_rupture(law, commands[-1][1], tags))
    backbone = np.sum([_rounded(strain, *part) for part in parts], axis=0)
    description = f"{'two Steel02 in parallel' if len(parts) > 1 else 'Steel02'}, with rupture"
    return Material(commands, description, _misfit(law, -np.minimum(strain, end), -backbone))
