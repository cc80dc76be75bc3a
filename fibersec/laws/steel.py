"""Reinforcing steel: elastic-plastic, bilinear, parabolic or King's curve."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.fields import Measure, SteelModulus, SteelStrength, Strain
from fibersec.common.spec import Spec
from fibersec.laws.law import Law

_HARDENING_STRAIN = 0.008


class Steel(Spec, Law):
    """Bar steel, alike in tension and compression, that ruptures at `ultimate_strain`.

    `fy` alone is elastic-plastic, and with `hardening_ratio` bilinear. With `fu` it hardens from
    `hardening_strain` to `fu`, on the curve that `hardening` names (by default "parabolic").

    Args:
        fy: Yield strength, in MPa.
        fu: The strength at `ultimate_strain`, in MPa.
        modulus: In MPa.
        hardening: "parabolic", "king" or "linear".
        hardening_strain: The plateau's end; by default 0.008, or no plateau if "linear".
        hardening_ratio: The slope after yield over `modulus`, in place of `fu`.
        ultimate_strain: A plain ratio.
    """

    type: Literal["steel"] = "steel"
    fy: SteelStrength
    fu: SteelStrength | None = None
    modulus: SteelModulus = 200_000.0
    hardening: Literal["parabolic", "king", "linear"] | None = None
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
        default = _HARDENING_STRAIN if self.fu and self.hardening != "linear" else 0.0
        return self.hardening_strain or max(default, self.fy / self.modulus)

    def _breaks(self) -> Floats:
        kinks = sorted({self.fy / self.modulus, self.plateau_end(), self.ultimate_strain})
        return np.array([*(-k for k in reversed(kinks)), 0.0, *kinks])

    def _curve(self, strain: Floats) -> Floats:
        size = np.abs(strain)
        plastic = self._hardened(np.maximum(size - self.plateau_end(), 0.0))
        return np.copysign(np.minimum(self.modulus * size, plastic), strain)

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
