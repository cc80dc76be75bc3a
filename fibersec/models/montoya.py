"""Montoya, Vecchio and Sheikh 2006, J. Mater. Civ. Eng. 18(4): 20 to 130 MPa, fl/fc up to 1."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Literal, cast

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.roots import find_root
from fibersec.common.spec import Spec
from fibersec.common.summary import Value
from fibersec.laws.concrete import ConcreteLaw, joined, unconfined
from fibersec.models.model import Case, Lateral, Model, Rules, require_descent

# Table 3: each tensile strength as (factor, power of fc), and the parameter a in each category.
_TABLE_3 = {
    "0.65fc^0.33": ((0.65, 0.33), {"LN": 17.097, "HN": 2.406, "LH": 17.447, "HH": 15.061}),
    "0.33fc^0.5": ((0.33, 0.5), {"LN": 18.717, "HN": 2.942, "LH": 10.615, "HH": 13.913}),
    "0.60fc^0.5": ((0.60, 0.5), {"LN": 8.070, "HN": 1.103, "LH": 4.633, "HH": 6.668}),
    "0.10fc": ((0.10, 1.0), {"LN": 8.143, "HN": 1.586, "LH": 1.976, "HH": 3.573}),
}


class Options(Spec):
    tensile_strength: Literal["0.65fc^0.33", "0.33fc^0.5", "0.60fc^0.5", "0.10fc"] = "0.65fc^0.33"


def category(fc: float, phi: float) -> str:
    return ("L" if phi <= 0.2 + 1e-12 else "H") + ("N" if fc <= 40 else "H")


def strength_ratio(a: float, tension: float, low: float, high: float) -> float:
    """Eqs. 4 to 10, solved for the axial stress. Every stress is over fc."""
    biaxial = 1.16
    b = a / 9 * (biaxial - tension) + (1 / tension - 1 / biaxial) / 3
    k1 = math.sqrt(3) / 2 * (1 + 1 / tension - a / 3 * (1 + tension))
    k2 = math.sqrt(3) / 2 * (1 / tension - 1 - 2 * b - a / 3 * (tension - 1))

    def surface(axial: float) -> float:
        i1 = -(low + high + axial)
        s1, s2, s3 = -low - i1 / 3, -high - i1 / 3, -axial - i1 / 3
        j2 = (s1**2 + s2**2 + s3**2) / 2
        cos_3_theta = 1.5 * math.sqrt(3) * s1 * s2 * s3 / math.pow(j2, 1.5)
        return a * j2 + (k1 + k2 * cos_3_theta) * math.sqrt(j2) + b * i1 - 1

    if surface(high + 1e-6) > 0:
        raise InputError("the lateral pressures alone crush the concrete")
    return find_root(surface, high + 1e-6, 30 + 30 * high, 1e-14)


def strain_ratio(fc: float, phi: float) -> float:
    """Eqs. 11 and 12; the printed fct is the lateral pressure."""
    return 1 + (24.4 - 0.116 * fc) * phi


def strain_ratio_at_80(fc: float, phi: float) -> float:
    """Eqs. 15 and 16."""
    return 1.5 + (89.5 - 0.6 * fc) * phi


def lateral_strain_at_peak(phi: float) -> float:
    """Eq. 2 at ε = εcc; it is printed in millistrain."""
    return (1.9 + 24.2 * phi) / 1000


def rise(fcc: float, peak_strain: float, modulus: float, strain: Floats) -> Floats:
    """Eqs. 13 and 14, with − for the printed +."""
    n = modulus * peak_strain / (modulus * peak_strain - fcc)
    return modulus * strain * (1 - (strain / peak_strain) ** (n - 1) / n)


def fall(fcc: float, peak_strain: float, strain_at_80: float, strain: Floats) -> Floats:
    """Eqs. 17 and 18."""
    return fcc / (1 + ((strain - peak_strain) / (strain_at_80 - peak_strain)) ** 2 / 4)


def peak_stress(case: Case, name: str, pressure: float, balance: float) -> float:
    """With the parameter a of the category `name`."""
    fc = case.concrete.fc
    (factor, power), parameters = _TABLE_3[cast(Options, case.options).tensile_strength]
    high = 2 * pressure / fc / (1 + balance)
    tension = factor * math.pow(fc, power - 1)
    return fc * strength_ratio(parameters[name], tension, high * balance, high)


def law(case: Case, lateral: Lateral, pressure: float) -> ConcreteLaw:
    plain = unconfined(case.concrete)
    fc, phi = plain.fc, pressure / plain.fc
    parameters = _TABLE_3[cast(Options, case.options).tensile_strength][1]
    # The whole core's category serves its zones too: a jumps from one category to the next.
    name = category(fc, lateral.pressure / fc)
    fcc = peak_stress(case, name, pressure, lateral.balance)
    peak_strain = plain.peak_strain * strain_ratio(fc, phi)
    at_80 = plain.peak_strain * strain_ratio_at_80(fc, phi)
    require_descent("εc80", at_80, peak_strain)
    modulus = plain.modulus_to_reach(fcc, peak_strain)
    curve = joined(
        peak_strain,
        partial(rise, fcc, peak_strain, modulus),
        partial(fall, fcc, peak_strain, at_80),
    )
    values = (
        Value("category", name, "", "low or high pressure, normal or high strength"),
        Value("parameter a", parameters[name], "", "Table 3"),
        Value("strain at 80%, εc80", at_80, "", "Eq. 15"),
        Value("lateral strain at the peak", lateral_strain_at_peak(phi), "", "Eq. 2"),
    )
    return ConcreteLaw(curve, fcc, peak_strain, modulus, values=values)


def cautions(case: Case, lateral: Lateral) -> Iterator[str]:
    """In the thinly tested category, and within 10% of a border at which the strength jumps."""
    fc, phi = case.concrete.fc, lateral.pressure / case.concrete.fc
    own = category(fc, phi)
    if own == "HN":
        yield (
            "the 'montoya' model's category HN, of fc to 40 MPa and fl/fc above 0.2, rests on 6% "
            "of its tests and does not join the others; compare it with 'attard-setunge'"
        )
    near = {category(fc * i, phi * j) for i in (0.9, 1.1) for j in (0.9, 1.1)}
    fcc = peak_stress(case, own, lateral.pressure, lateral.balance)
    for name in sorted(near - {own}):
        try:
            other = peak_stress(case, name, lateral.pressure, lateral.balance)
        except InputError:
            other = 0.0  # in that category the lateral pressures alone crush the concrete
        if max(fcc, other) > 1.05 * min(fcc, other):
            yield (
                "the 'montoya' model's strength jumps at fc = 40 MPa and at fl/fc = 0.2: it is "
                f"{fcc:.1f} MPa in this category, {own}, and {other:.1f} MPa in the nearby {name}"
            )


MODEL = Model(
    "montoya",
    "Montoya, Vecchio and Sheikh 2006",
    "recomputed",
    law,
    fc_range=(20, 130),
    pressure_range=(0, 1),
    _options=Options,
    _takes_unequal_pressures=True,
    _cautions=cautions,
    _rules=Rules(strength="Eqs. 4 to 10", strain="Eq. 11: ε0·(1 + (24.4 − 0.116·fc)·φ)"),
)
