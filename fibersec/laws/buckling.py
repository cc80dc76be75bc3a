"""A bar that buckles between ties: Dhakal and Maekawa 2002, from memory."""

import math

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.laws.law import Law
from fibersec.laws.yielding import yield_of

_STOCKY = 8.0  # √(fy/100)·L/D, below which their tests did not buckle


def buckled(law: Law, slenderness: float, strain: Floats) -> tuple[Floats, float]:
    """The mean stresses of a length of `slenderness` diameters, and the strain at which they start
    to fall steeply. Tension is unchanged."""
    steel, stress = yield_of(law, compression=True), law.stress(strain)
    measure = math.sqrt(steel.stress / 100) * slenderness
    if measure <= _STOCKY:
        return stress, math.inf
    knee = steel.strain * max(7.0, 55 - 2.3 * measure)
    alpha = min(1.0, max(0.75, steel.strength / (1.5 * steel.stress)))
    straight, floor = law.stress(min(knee, steel.end)), 0.2 * steel.stress
    at_knee = max(floor, min(1.0, alpha * (1.1 - 0.016 * measure)) * straight)
    before = stress * np.interp(strain, (steel.strain, knee), (1.0, at_knee / straight))
    after = np.maximum(floor, at_knee - 0.02 * steel.modulus * (strain - knee))
    return np.where(strain <= knee, before, after), knee
