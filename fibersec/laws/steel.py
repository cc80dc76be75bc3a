"""Reinforcing steel: elastic-plastic, bilinear, parabolic, King's curve or a strand's."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.fields import Measure, SteelModulus, SteelStrength, Strain
from fibersec.laws.grades import Graded
from fibersec.laws.law import Law

_HARDENING_STRAIN = 0.008


class Steel(Graded, Law):
    """Bar steel, alike in tension and compression, that ruptures at `ultimate_strain`.

    `fy` alone is elastic-plastic, and with `hardening_ratio` bilinear. With `fu` it hardens from
    `hardening_strain` to `fu`, on the curve that `hardening` names (by default "parabolic").

    Args:
        grade: In place of `fy`, like "B500B", "A706 Grade 60" or "strand 270".
        expected: True for the grade's expected strength, in place of its specified one.
        fy: Yield strength, in MPa.
        fu: The strength at `ultimate_strain`, in MPa.
        modulus: In MPa.
        hardening: "parabolic", "king" or "linear"; or "power" for strand, with `fy` at 1% strain.
        hardening_strain: The plateau's end; by default 0.008, or no plateau if "linear".
        hardening_ratio: The slope after yield over `modulus`, in place of `fu`.
        ultimate_strain: A plain ratio.
    """

    type: Literal["steel"] = "steel"
    fy: SteelStrength
    fu: SteelStrength | None = None
    modulus: SteelModulus = 200_000.0
    hardening: Literal["parabolic", "king", "linear", "power"] | None = None
    hardening_strain: Strain | None = None
    hardening_ratio: Annotated[float, Measure("number", 0, 0.5)] | None = None
    ultimate_strain: Strain = 0.1

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.fu is None and (self.hardening or self.hardening_strain):
            raise InputError("hardening and hardening_strain need fu; add it, or remove them")
        if self.fu is not None and self.hardening_ratio is not None:
            raise InputError("give only one of fu and hardening_ratio")
        if self.fu is not None and self.fu < self.fy:
            raise InputError(f"fu of {self.fu:g} MPa is below fy of {self.fy:g} MPa; raise it")
        if self.plateau_end() < self.fy / self.modulus:
            raise InputError(
                f"hardening_strain of {self.hardening_strain:g} is below the yield strain, "
                f"{self.fy / self.modulus:.4g}; raise it"
            )
        if self.ultimate_strain <= self.plateau_end():
            raise InputError(
                f"ultimate_strain of {self.ultimate_strain:g} must exceed the strain at which "
                f"hardening starts, {self.plateau_end():.4g}"
            )
        return self

    @property
    def peak_stress(self) -> float:
        """The stress at the ultimate strain, in MPa."""
        return self.stress(self.ultimate_strain)

    @property
    def peak_strain(self) -> float:
        """The ultimate strain, or the yield strain of a steel that does not harden."""
        return self.ultimate_strain if self.peak_stress > self.fy else self.fy / self.modulus

    def plateau_end(self) -> float:
        """Internal: the strain at which hardening starts."""
        default = (
            _HARDENING_STRAIN if self.fu and self.hardening not in ("linear", "power") else 0.0
        )
        return self.hardening_strain or max(default, self.fy / self.modulus)

    def _breaks(self) -> Floats:
        kinks = sorted({self.fy / self.modulus, self.plateau_end(), self.ultimate_strain})
        return np.array([*(-k for k in reversed(kinks)), 0.0, *kinks])

    def _curve(self, strain: Floats) -> Floats:
        size = np.abs(strain)
        if self.hardening == "power":
            return np.copysign(np.minimum(self._power_law(size), self.fu or 0.0), strain)
        plastic = self._hardened(np.maximum(size - self.plateau_end(), 0.0))
        return np.copysign(np.minimum(self.modulus * size, plastic), strain)

    def _power_law(self, strain: Floats) -> Floats:
        """Devalapura and Tadros's for low-relaxation strand, scaled to `fy` and `modulus`."""
        knee = (self.modulus * strain / (1.0431 * self.fy)) ** 7.36
        return self.modulus * strain * (0.03112 + 0.96888 / (1 + knee) ** (1 / 7.36))

    def _hardened(self, past: Floats) -> Floats:
        """The stress at a strain `past` the start of hardening."""
        if self.fu is None:
            return self.fy + (self.hardening_ratio or 0.0) * self.modulus * past
        span = self.ultimate_strain - self.plateau_end()
        if self.hardening == "linear":
            return self.fy + (self.fu - self.fy) * past / span
        if self.hardening == "king":
            square = (30 * span + 1) ** 2
            m = (self.fu / self.fy * square - 60 * span - 1) / (15 * span**2)
            return self.fy * ((m * past + 2) / (60 * past + 2) + past * (60 - m) / (2 * square))
        return self.fu - (self.fu - self.fy) * (1 - past / span) ** 2
