"""Where a bar's law yields, in tension and in compression."""

import functools
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.laws.custom import FunctionLaw
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.laws.steel import Steel

_OFFSET = 0.002
_CHORD = (0.15, 0.45)  # of the strength: above a seating toe, and below most steels' yield


class Yield(NamedTuple):
    """One side of a bar's law, in positive numbers. A side that carries nothing has no stress."""

    strain: float  # on the law's own axis, so with any slack
    stress: float
    modulus: float
    strength: float
    end: float
    is_brittle: bool  # it ruptures before it yields, and `stress` is its strength


def yield_of(law: Law, *, compression: bool = False) -> Yield:
    """A table's or function's is the 0.2% offset, or its knee where it has a sharp one."""
    if isinstance(law, Steel):
        strain = law.fy / law.modulus
        return Yield(strain, law.fy, law.modulus, law.peak_stress, law.ultimate_strain, False)
    # A user's function may answer differently next time.
    return (_measured if isinstance(law, FunctionLaw) else _known)(law, 1 if compression else -1)


def is_like_steel(law: Law) -> bool:
    """Whether it carries tension as no concrete does."""
    return -float(sample(law)[1].min()) > 0.4 * law.peak_stress


def yield_point(law: Law) -> tuple[float, float]:
    """The yield strain and stress in tension."""
    return (law.fy / law.modulus, law.fy) if isinstance(law, Steel) else yield_of(law)[:2]


def _measured(law: Law, sign: int) -> Yield:
    strain, stress = (sign * values[::sign] for values in sample(law))
    strain, stress = strain[strain >= 0], stress[strain >= 0]
    strength, end = float(stress.max()), float(strain[-1])
    if strength <= 0:
        return Yield(end, 0.0, 0.0, 0.0, end, False)
    # A steel that hardens to over twice its yield stress is straight only lower down.
    chords = [_chord(strain, stress, strength * share) for share in (1, 0.7, 0.5, 0.35)]
    steepest = max(modulus for modulus, _, _ in chords)
    modulus, slack, high = next(chord for chord in chords if chord[0] >= 0.95 * steepest)
    plastic = np.where(strain > high, strain - slack - stress / modulus, 0.0)
    past = int(np.argmax(plastic >= _OFFSET))
    if not past:
        return Yield(float(strain[stress.argmax()]), strength, modulus, strength, end, True)
    around = np.s_[past - 1 : past + 1]
    proof = float(np.interp(_OFFSET, plastic[around], stress[around]))
    knee = np.flatnonzero(plastic[:past] <= 0.02 * (strain[:past] - slack))[-1:]
    if len(knee) and proof - stress[knee[0]] < 0.06 * modulus * _OFFSET:
        proof = min(proof, float(stress[knee[0]]))
    return Yield(slack + proof / modulus, proof, modulus, strength, end, False)


_known = functools.lru_cache(maxsize=32)(_measured)


def _chord(strain: Floats, stress: Floats, strength: float) -> tuple[float, float, float]:
    """Its slope, its strain at no stress, and the strain at its top."""
    low, high = (_first_reaching(strain, stress, share * strength) for share in _CHORD)
    modulus = (_CHORD[1] - _CHORD[0]) * strength / (high - low)
    return modulus, low - _CHORD[0] * strength / modulus, high


def _first_reaching(strain: Floats, stress: Floats, value: float) -> float:
    i = int(np.argmax(stress >= value))
    return float(np.interp(value, stress[i - 1 : i + 1], strain[i - 1 : i + 1]))
