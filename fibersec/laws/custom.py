"""Laws that the user gives directly: Popovics, a table or a Python function."""

from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.fields import ConcreteModulus, Many, Measure, Parts, Strain, Stress
from fibersec.common.spec import Spec
from fibersec.laws.concrete import ConcreteLaw
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.laws.shapes import popovics, require_stiffer_than_secant
from fibersec.laws.steel import Steel

SignedStrain = Annotated[float, Measure("number", -1, 1, "", "a strain is a plain ratio")]
SignedStress = Annotated[float, Measure("stress", -1e6, 1e6)]


class Popovics(Spec, Law):
    """Popovics' curve up to `ultimate_strain`, with linear tension up to `tensile_strength`.

    Args:
        peak_stress: In MPa.
        peak_strain: The strain at that stress.
        modulus: The initial tangent, in MPa. It must exceed the secant at the peak.
        ultimate_strain: The stress is zero past it.
        tensile_strength: In MPa, positive.
    """

    type: Literal["popovics"] = "popovics"
    peak_stress: Annotated[float, Measure("stress", 1, 1000, "", "were psi meant?")]
    peak_strain: Strain
    modulus: ConcreteModulus
    ultimate_strain: Strain
    tensile_strength: Stress = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_stiffer_than_secant(self.modulus, self.peak_stress, self.peak_strain)
        return self

    def _breaks(self) -> Floats:
        cracking = -self.tensile_strength / self.modulus
        peak = min(self.peak_strain, self.ultimate_strain)
        return np.array(sorted({0.0, cracking, peak, self.ultimate_strain}))

    def _curve(self, strain: Floats) -> Floats:
        pressed = popovics(self.peak_stress, self.peak_strain, self.modulus, np.maximum(strain, 0))
        return np.where(strain < 0, self.modulus * strain, pressed)


class TableLaw(Spec, Law):
    """Straight pieces through the points, which pass through the origin. Zero past both ends.

    Args:
        strains: Rising, compression positive. The last is the ultimate strain.
        stresses: In MPa, one for each strain and of its sign.
    """

    type: Literal["table"] = "table"
    strains: Many[SignedStrain]
    stresses: Many[SignedStress]

    @model_validator(mode="after")
    def _check(self) -> Self:
        strain, stress = np.array(self.strains), np.array(self.stresses)
        if len(strain) != len(stress) or len(strain) < 2:
            raise InputError(
                f"{len(strain)} strains and {len(stress)} stresses; give two or more of each, "
                "and as many of one as of the other"
            )
        if (np.diff(strain) <= 0).any():
            raise InputError("strains must rise from each to the next; sort them, with no repeats")
        if strain[0] > 0 or abs(np.interp(0, strain, stress)) > 1e-9 * np.abs(stress).max():
            raise InputError("the table must pass through zero stress at zero strain; add (0, 0)")
        _require_signs(strain, stress)
        return self

    @property
    def peak_stress(self) -> float:
        """The largest compressive stress, in MPa."""
        return max(self.stresses)

    @property
    def peak_strain(self) -> float:
        """The first strain with the peak stress."""
        return self.strains[self.stresses.index(self.peak_stress)]

    @property
    def ultimate_strain(self) -> float:
        """The last strain."""
        return self.strains[-1]

    def _breaks(self) -> Floats:
        # Leading zeros carry no tension, so they mark no cracking strain.
        first = max(0, int(np.flatnonzero(self.stresses)[0]) - 1)
        return np.union1d(self.strains[first:], [0.0])

    def _curve(self, strain: Floats) -> Floats:
        return np.interp(strain, self.strains, self.stresses)


class FunctionLaw(Spec, Law):
    """A law from a Python function. A section that holds one cannot be saved.

    Args:
        function: Takes one strain and gives the stress in MPa, compression positive.
        ultimate_strain: Its end in compression. The stress is zero past either end.
        tensile_strain: Its end in tension, as a positive number.
        kinks: The strains at which it has corners.
    """

    type: Literal["function"] = "function"
    function: Callable[[float], float]
    ultimate_strain: Strain
    tensile_strain: Annotated[float, Measure("number", 0, 0.5)] = 0.0
    kinks: Parts[SignedStrain] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        strain, stress = map(np.array, self._points)
        if abs(self.stress(0.0)) > 1e-9 * np.abs(stress).max():
            raise InputError("function must give zero stress at zero strain")
        _require_signs(strain, stress)
        return self

    @cached_property
    def _points(self) -> tuple[list[float], list[float]]:
        strain, stress = sample(self)
        return strain.tolist(), stress.tolist()

    @property
    def peak_stress(self) -> float:
        """The largest compressive stress among the points of the law's table, in MPa."""
        return max(self._points[1])

    @property
    def peak_strain(self) -> float:
        """The first strain with the peak stress."""
        return self._points[0][self._points[1].index(self.peak_stress)]

    def _breaks(self) -> Floats:
        low, high = -self.tensile_strain, self.ultimate_strain
        return np.array(sorted({0.0, low, high, *(k for k in self.kinks if low < k < high)}))

    def _curve(self, strain: Floats) -> Floats:
        stresses = [self.function(float(one)) for one in strain.ravel()]
        return np.array(stresses, dtype=float).reshape(strain.shape)


def _require_signs(strain: Floats, stress: Floats) -> None:
    against = np.sign(strain) * stress < -1e-9 * np.abs(stress).max()
    if strain[-1] <= 0 or not stress.any() or against.any():
        raise InputError(
            "compression is positive: the law needs some stress, a positive strain, and no stress "
            "whose sign differs from its strain's; for a bar with no compression, add (0.01, 0)"
        )


def _as_input(law: object) -> object:
    """A model's law enters a section as a table, so that the section can be saved."""
    if isinstance(law, ConcreteLaw):
        strain, stress = sample(law)
        inside = strain < law.ultimate_strain
        return TableLaw(
            strains=[*strain[inside].tolist(), law.ultimate_strain],
            stresses=[*stress[inside].tolist(), law.stress(law.ultimate_strain)],
        )
    if callable(law):
        raise InputError("a function needs its end: use FunctionLaw(function=, ultimate_strain=)")
    return law


def _carrying_compression(law: Law) -> Law:
    if law.peak_stress <= 0:
        raise InputError("compression is positive, and this law carries none; change its signs")
    return law


def _steel_by_default(law: object) -> object:
    law = {"grade": law} if isinstance(law, str) else law
    return {"type": "steel", **law} if isinstance(law, dict) else _as_input(law)


RegionLaw = Annotated[
    Popovics | TableLaw | Steel | SkipJsonSchema[FunctionLaw],
    Field(discriminator="type"),
    BeforeValidator(_as_input),
    AfterValidator(_carrying_compression),
]
BarLaw = Annotated[
    Steel | TableLaw | SkipJsonSchema[FunctionLaw],
    Field(discriminator="type"),
    BeforeValidator(_steel_by_default),
]
