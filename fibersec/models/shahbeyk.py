"""Shahbeyk, Moghaddam and Safarnejad 2017: normal-strength concrete under fluid pressure."""

import math
from functools import partial
from typing import Annotated, Literal, Self, cast

import numpy as np
from pydantic import model_validator

from fibersec.common.errors import InputError
from fibersec.common.fields import Measure, Size
from fibersec.common.spec import Spec
from fibersec.common.summary import Value
from fibersec.laws.concrete import Branch, ConcreteLaw, Unconfined, joined, through, unconfined
from fibersec.laws.custom import TableLaw
from fibersec.models import criteria
from fibersec.models.active_curves import gaussian_fall, hardening_from, residual_stress
from fibersec.models.model import Case, Lateral, Model, Rules
from fibersec.models.triaxial import weaker_pressure


class Options(Spec):
    strain_rule: Literal["eq35", "eq36"] = "eq36"
    hardening: Literal["eq37", "eq38"] = "eq37"
    poisson: Annotated[float, Measure("number", 0, 0.45)] = 0.2
    hydrostatic: TableLaw | None = None
    height: Size | None = None
    width: Size | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.height is None) != (self.width is None):
            raise InputError("the size adjustment needs both height and width")
        return self


def backbone(
    plain: Unconfined, options: Options, pressure: float
) -> tuple[list[float], list[float], float]:
    """The hydrostatic curve up to the pressure, and the slope at which the hardening leaves it."""
    xi = 1 - 2 * options.poisson
    if options.hydrostatic is None:
        return [0.0, pressure * xi / plain.modulus], [0.0, pressure], plain.modulus
    strain, stress = np.array(options.hydrostatic.strains), np.array(options.hydrostatic.stresses)
    if strain[0] != 0 or (np.diff(stress) <= 0).any() or stress[-1] < pressure:
        raise InputError(f"the hydrostatic curve must rise steadily from 0 to {pressure:.4g} MPa")
    departure, below = float(np.interp(pressure, stress, strain)), stress < pressure
    slope = xi * options.hydrostatic.tangent(departure)
    return [*strain[below], departure], [*stress[below], pressure], slope


def for_size(
    law: Branch,
    fcc: float,
    peak_strain: float,
    residual: float,
    inflexion: float,
    plain: Unconfined,
    height: float,
    width: float,
) -> Branch:
    """Eq. 47 with the damage-zone model, which stands in for the lost Eq. 46."""
    strain = peak_strain + (inflexion - peak_strain) * np.linspace(0, 8, 321)
    stress = law(strain)
    loss = np.clip((fcc - stress) / (fcc - residual), 0, 1)
    damage = 1.2 * (0.00097 * plain.fc + 0.0418) / fcc * loss**0.8
    share = 200 / height
    moved = (
        peak_strain + (strain - peak_strain) * share + (stress - fcc) / plain.modulus * (1 - share)
    )
    moved += damage * (min(height, 2 * width) - 200) / height
    # A tall specimen snaps back; under rising strain that is a sudden drop.
    return through(np.maximum.accumulate(moved) + 1e-10 * np.arange(len(moved)), stress)


def law(case: Case, lateral: Lateral, pressure: float) -> ConcreteLaw:
    fc, options = case.concrete.fc, cast(Options, case.options)
    eq_39, eq_40 = 4700 * math.sqrt(fc), 1e-6 * (-0.067 * fc**2 + 29.9 * fc + 1053)
    plain, phi = unconfined(case.concrete, eq_39, eq_40), pressure / fc
    fcc = fc * criteria.STRENGTH["shahbeyk"](phi, fc)
    peak_strain = plain.peak_strain * criteria.STRAIN[f"shahbeyk-{options.strain_rule}"](phi, fc)
    strains, stresses, slope = backbone(plain, options, pressure)
    elastic_limit = 0.3 * fc / plain.modulus
    if strains[-1] < elastic_limit:
        slope = plain.modulus
        stresses.append(pressure + slope * (elastic_limit - strains[-1]))
        strains.append(elastic_limit)
    # Eq. 37 or 38 stands in for the lost Eq. 41; the paper finds both less good at high pressure.
    hardening = hardening_from(
        strains[-1], stresses[-1], slope, fcc, peak_strain, options.hardening
    )
    rise = joined(strains[-1], through(np.array(strains), np.array(stresses)), hardening)
    residual = residual_stress(fc, phi, fcc)
    inflexion = peak_strain * (1.1 + 0.6 * math.exp(-5 * phi))
    fall: Branch = partial(gaussian_fall, fc, fcc, peak_strain, residual, inflexion)
    if options.height and options.width:
        fall = for_size(
            fall, fcc, peak_strain, residual, inflexion, plain, options.height, options.width
        )
    values = (
        Value("residual stress", residual, "stress", "Eq. 45"),
        Value("strain at the inflexion", inflexion, "", "Eq. 48"),
    )
    return ConcreteLaw(
        joined(peak_strain, rise, fall),
        fcc,
        peak_strain,
        plain.modulus,
        kinks=tuple(strains),
        values=values,
    )


MODEL = Model(
    "shahbeyk",
    "Shahbeyk, Moghaddam and Safarnejad 2017",
    "as printed; two lost equations replaced",
    law,
    weaker_pressure,
    fc_range=(20, 50),
    pressure_range=(0, 22),
    _options=Options,
    _rules=Rules(strength="Eq. 23: fc·(φ + √(1 + 9.3φ·exp(0.089φ)))", strain="Eq. 36, or Eq. 35"),
)
