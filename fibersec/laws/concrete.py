"""Plain concrete, and the law that the published models hand back."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import ClassVar, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.fields import ConcreteModulus, ConcreteStrength, PeakStrain, Strain, Stress
from fibersec.common.summary import Value
from fibersec.laws.grades import Graded
from fibersec.laws.law import Law, initial_modulus
from fibersec.laws.shapes import popovics, require_stiffer_than_secant

Branch = Callable[[Floats], Floats]


@dataclass(frozen=True, repr=False, eq=False)
class ConcreteLaw(Law):
    """A compression curve, with linear tension up to cracking where a strength is given.

    It ends at its ultimate strain, or at its peak strain where a model puts that later.
    """

    backbone: Branch
    peak_stress: float
    peak_strain: float
    modulus: float
    ultimate_strain: float = math.inf  # until the core supplies one
    kinks: tuple[float, ...] = ()
    values: tuple[Value, ...] = ()
    tensile_strength: float = 0.0
    name: str = "concrete"

    def _curve(self, strain: Floats) -> Floats:
        if not self.tensile_strength:
            return self.backbone(strain)
        return np.where(strain < 0, self.modulus * strain, self.backbone(np.maximum(strain, 0.0)))

    def _breaks(self) -> Floats:
        end = max(self.ultimate_strain, self.peak_strain)
        inner = {k for k in (self.peak_strain, *self.kinks) if 1e-9 < k < end - 1e-9}
        cracking = [-self.tensile_strength / self.modulus] if self.tensile_strength else []
        return np.array([*cracking, 0.0, *sorted(inner), end])

    def __repr__(self) -> str:
        return (
            f"<{self.name} law: {self.peak_stress:.4g} MPa at {self.peak_strain:.4g}, "
            f"ultimate strain {self.ultimate_strain:.4g}>"
        )


def as_concrete(law: Law) -> ConcreteLaw:
    """Any law's compression side, as a model hands it back."""
    peak, kinks = (law.peak_stress, law.peak_strain), tuple(law._breaks().tolist())
    return ConcreteLaw(law._curve, *peak, initial_modulus(law), law.ultimate_strain, kinks)


def joined(strain: float, before: Branch, after: Branch) -> Branch:
    """One branch up to `strain` and another past it. Each sees only its own strains."""
    return partial(_joined, strain, before, after)


def _joined(at: float, before: Branch, after: Branch, strain: Floats) -> Floats:
    return np.where(strain <= at, before(np.minimum(strain, at)), after(np.maximum(strain, at)))


def through(strains: Floats, stresses: Floats) -> Branch:
    """Straight pieces through the points."""
    return partial(_through, strains, stresses)


def _through(strains: Floats, stresses: Floats, strain: Floats) -> Floats:
    return np.interp(strain, strains, stresses)


class Unconfined(NamedTuple):
    """The unconfined peak and modulus, with nothing left open."""

    fc: float
    peak_strain: float
    modulus: float
    modulus_is_given: bool

    def modulus_to_reach(self, peak_stress: float, peak_strain: float) -> float:
        """The modulus for a curve to that peak. A default one is raised to make that possible."""
        if not self.modulus_is_given:
            return max(self.modulus, 1.1 * peak_stress / peak_strain)
        require_stiffer_than_secant(self.modulus, peak_stress, peak_strain)
        return self.modulus


class Concrete(Graded):
    """Unconfined concrete of cylinder strength `fc`. What is left out follows from `fc`.

    Args:
        grade: In place of `fc`: a class like "C30/37", "GB C40" or "C40 cylinder".
        expected: True for the grade's expected strength, in place of its specified one.
        fc: In MPa.
        modulus: The initial tangent, in MPa; by default 5000√fc, and less from 68 MPa.
        peak_strain: By default 0.0007·fc^0.31, from 0.002 to 0.0028. A model may have its own
            default for this and for `modulus`.
        crushing_strain: Cover starts to spall there, and a section with no core ends; by default
            0.004.
        spalling_strain: Cover carries nothing from there; by default 0.0064, and at least 0.001
            past twice the peak strain.
        tensile_strength: In MPa, positive. Tension is linear up to it, and then drops to zero.
    """

    _strength: ClassVar[str] = "fc"

    fc: ConcreteStrength
    modulus: ConcreteModulus | None = None
    peak_strain: PeakStrain | None = None
    crushing_strain: Strain | None = None
    spalling_strain: Strain | None = None
    tensile_strength: Stress = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        plain = unconfined(self)
        require_stiffer_than_secant(plain.modulus, self.fc, plain.peak_strain)
        if self.spalling_strain is not None and self.spalling_strain <= plain.peak_strain:
            raise InputError(
                f"spalling_strain of {self.spalling_strain:g} must exceed the peak strain, "
                f"{plain.peak_strain:.4g}"
            )
        if self.tensile_strength > 0.3 * self.fc:
            raise InputError(
                f"tensile_strength of {self.tensile_strength:g} MPa is over 0.3·fc; were psi meant?"
            )
        return self


def unconfined(
    concrete: Concrete, modulus: float | None = None, peak_strain: float | None = None
) -> Unconfined:
    """The user's values first, then a model's own (the arguments), then the defaults.

    The default modulus is a tangent, as Popovics' curve needs: Mander's 5000√fc, but no more than
    EN 1992-1-1's 1.05·Ecm, which governs from 68 MPa. The peak strain is that code's εc1, at
    least 0.002. A default gives way to keep the modulus above the secant at the peak.
    """
    fc = concrete.fc
    strain = concrete.peak_strain or peak_strain
    stiffness = concrete.modulus or modulus or min(5000 * math.sqrt(fc), 23_100 * (fc / 10) ** 0.3)
    if concrete.peak_strain and not concrete.modulus:
        stiffness = max(stiffness, 1.1 * fc / concrete.peak_strain)
    if strain is None:
        strain = max(0.002, min(0.0007 * fc**0.31, 0.0028), 1.1 * fc / stiffness)
    elif concrete.modulus and not concrete.peak_strain and stiffness * strain < 1.1 * fc:
        strain = 1.1 * fc / stiffness
    return Unconfined(fc, strain, stiffness, concrete.modulus is not None)


def high_strength_modulus(fc: float) -> float:
    """Carrasquillo's modulus, which the models for high-strength concrete were fitted with."""
    return 3320 * math.sqrt(fc) + 6900


def _spalling(curve: Branch, knee: float, end: float, strain: Floats) -> Floats:
    left = np.maximum(end - np.maximum(strain, knee), 0.0)
    return curve(np.minimum(strain, knee)) * left / (end - knee)


@lru_cache(maxsize=64)
def cover_law(concrete: Concrete) -> ConcreteLaw:
    """Popovics to twice the peak strain, then a line to zero at the spalling strain (Mander)."""
    plain = unconfined(concrete)
    knee = 2 * plain.peak_strain
    end = concrete.spalling_strain or max(0.0064, knee + 0.001)
    backbone: Branch = partial(popovics, plain.fc, plain.peak_strain, plain.modulus)
    if end > knee:
        backbone = partial(_spalling, backbone, knee, end)
    return ConcreteLaw(
        backbone,
        plain.fc,
        plain.peak_strain,
        plain.modulus,
        end,
        (knee,),
        tensile_strength=concrete.tensile_strength,
        name="unconfined",
    )


def crushing_strain(concrete: Concrete) -> float:
    """Where cover starts to spall, and where a section with no core ends."""
    if concrete.crushing_strain:
        return concrete.crushing_strain
    return min(max(0.004, unconfined(concrete).peak_strain), concrete.spalling_strain or math.inf)
