"""Table 1 of Shahbeyk et al. 2017: each model is a strength rule, a strain rule and a curve."""

import math
from functools import partial
from typing import Annotated, Self, cast

from pydantic import model_validator

from fibersec.common.errors import InputError, require_choice
from fibersec.common.fields import Measure, Size
from fibersec.common.spec import NoOptions, Spec
from fibersec.laws.concrete import ConcreteLaw, unconfined
from fibersec.models import mander
from fibersec.models.active_curves import CURVES, Aggregate, Peak
from fibersec.models.criteria import STRAIN, STRENGTH
from fibersec.models.model import Case, Lateral, Model, Range, at_yield

_FROM_STRENGTH = "from-strength"  # χ = 5ψ − 4


class SilicaFume(Spec):
    silica_fume: bool = False


class SamaniAttard(SilicaFume):
    aggregate: Aggregate | None = None


class HighStrength(Spec):
    high_strength: bool = False


class Fracture(Spec):
    fracture_energy: Annotated[float, Measure("number", 1, 1e4)] | None = None
    length: Size = 200.0


class Composition(Fracture):
    strength: str = "richart"
    strain: str = "richart"
    curve: str = "popovics"
    aggregate: Aggregate | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_choice("strength", self.strength, STRENGTH)
        require_choice("strain", self.strain, [*STRAIN, _FROM_STRENGTH])
        require_choice("curve", self.curve, CURVES)
        if self.aggregate and self.curve != "samani-attard":
            raise InputError("aggregate has an effect only on the 'samani-attard' curve; remove it")
        return self


def weaker_pressure(case: Case) -> Lateral:
    """These models know one pressure only, so unequal ties count at the smaller of their two."""
    lateral = at_yield(case)
    return lateral._replace(pressure=lateral.weaker_share * lateral.pressure)


def _law(
    strength: str, strain: str, curve: str, case: Case, _: Lateral, pressure: float
) -> ConcreteLaw:
    plain, options = unconfined(case.concrete), case.options
    fc, phi = plain.fc, pressure / plain.fc
    if isinstance(options, SilicaFume) and options.silica_fume:
        strength += "-silica-fume"
    if isinstance(options, HighStrength) and options.high_strength:
        strength = strain = "xiao-high"
    psi = STRENGTH[strength](phi, fc)
    chi = mander.strain_ratio(psi) if strain == _FROM_STRENGTH else STRAIN[strain](phi, fc)
    fracture = options if isinstance(options, Fracture) else Fracture()
    energy = (fracture.fracture_energy or 8.8 * math.sqrt(fc)) / fracture.length
    aggregate = options.aggregate if isinstance(options, SamaniAttard | Composition) else None
    return CURVES[curve](Peak(plain, phi, psi * fc, chi * plain.peak_strain, energy, aggregate))


def _composed_law(case: Case, lateral: Lateral, pressure: float) -> ConcreteLaw:
    parts = cast(Composition, case.options)
    return _law(parts.strength, parts.strain, parts.curve, case, lateral, pressure)


def _model(
    name: str,
    source: str,
    parts: tuple[str, str, str],
    fc_range: Range | None = None,
    options: type[Spec] = NoOptions,
    status: str = "as Shahbeyk et al. print it",
) -> Model:
    return Model(
        name,
        source,
        status,
        partial(_law, *parts),
        weaker_pressure,
        fc_range=fc_range,
        pressure_range=(0, 1),
        _options=options,
    )


MODELS = (
    _model("attard-setunge", "Attard and Setunge 1996",
           ("attard-setunge", "attard-setunge", "attard-setunge"), (20, 130), SilicaFume,
           "cross-checked"),
    _model("harries-kharel", "Harries and Kharel 2002",
           ("mander", _FROM_STRENGTH, "harries-kharel")),
    _model("marques", "Marques et al. 2004", ("marques", "marques", "popovics")),
    _model("binici", "Binici 2005", ("binici", _FROM_STRENGTH, "binici"), None, Fracture,
           "unverified"),
    _model("samdani-sheikh", "Samdani and Sheikh 2005",
           ("samdani-sheikh", _FROM_STRENGTH, "popovics")),
    _model("teng", "Teng et al. 2007", ("teng", "teng", "popovics")),
    _model("jiang-teng", "Jiang and Teng 2007", ("teng", "jiang-teng", "popovics")),
    _model("xiao", "Xiao et al. 2010", ("xiao", "xiao", "popovics"), None, HighStrength),
    _model("samani-attard", "Samani and Attard 2012",
           ("attard-setunge", "samani-attard", "samani-attard"), (20, 130), SamaniAttard),
    Model("composed", "Any criteria and curve from Shahbeyk et al. 2017",
          "as Shahbeyk et al. print it", _composed_law, weaker_pressure, pressure_range=(0, 1),
          _options=Composition),
)  # fmt: skip
