"""The axial law of a filled tube's wall.

The yield stresses under hoop tension, and a flat wall's residual stress, are from Sakino et al.
2004. The strains at which walls buckle are from Denavit and Hajjar; the slope after that and a
round wall's residual stress are theirs too, from memory.
"""

import math
from dataclasses import dataclass

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.laws.law import Law

_SOFTENING = 1 / 30  # of the modulus
_LEAST_RESIDUAL = 0.15  # of fy; Sakino's line reaches zero far beyond his tests


@dataclass(frozen=True)
class TubeWall(Law):
    modulus: float
    tensile_stress: float
    peak_stress: float
    buckling_strain: float
    residual_stress: float
    ultimate_strain: float

    @property
    def peak_strain(self) -> float:
        return self.peak_stress / self.modulus

    @property
    def kinks(self) -> list[float]:
        """In compression, with its end."""
        return [one for one in self._breaks().tolist() if one > 0]

    def _breaks(self) -> Floats:
        end, fall = self.ultimate_strain, self.peak_stress - self.residual_stress
        spent = self.buckling_strain + fall / (_SOFTENING * self.modulus)
        kinks = -self.tensile_stress / self.modulus, self.peak_strain, self.buckling_strain, spent
        return np.unique(np.clip(np.round([-end, 0.0, *kinks, end], 12), -end, end))

    def _curve(self, strain: Floats) -> Floats:
        falling = self.peak_stress - _SOFTENING * self.modulus * (strain - self.buckling_strain)
        most = np.clip(falling, self.residual_stress, self.peak_stress)
        return np.asarray(np.clip(self.modulus * strain, -self.tensile_stress, most))


def tube_wall(
    fy: float, modulus: float, end: float, slenderness: float, is_round: bool
) -> TubeWall:
    """`slenderness` is the outside diameter, or the longer side, over the thickness."""
    strain = fy / modulus
    if is_round:
        measure = slenderness * strain
        buckling = strain * 0.2139 * measure**-1.413
        pulled, pressed = 1.08 * fy, min(0.89 * fy, modulus * buckling)
        residual = pressed * min(1.0, 0.17 / measure)
    else:
        measure = slenderness * math.sqrt(strain)
        buckling = strain * 3.14 * measure**-1.48
        pulled, pressed = fy, min(fy, modulus * buckling)
        residual = min(pressed, fy * max(_LEAST_RESIDUAL, 1.19 - 0.207 * measure))
    return TubeWall(modulus, pulled, pressed, buckling, residual, end)
