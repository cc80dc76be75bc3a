"""A tested column's predicted peak moment: by the defaults, and with one thing changed."""

import numpy as np

import fibersec as fs
from validation.peer_columns import Specimen


def peak(specimen: Specimen, **changes) -> float:
    return fs.moment_curvature(specimen.section(**changes), specimen.axial).peak.moment


def by_aci(specimen: Specimen) -> float:
    diagram = fs.interaction(specimen.section(), points=3, method="aci318", factored=False)
    return diagram.moment_at(specimen.axial)


def _steel(specimen: Specimen, **changes) -> fs.Steel:
    steel = specimen.arguments["steel"]
    return fs.Steel(**({"fy": steel.fy, "fu": steel.fu} | changes))


def with_early_spalling(specimen: Specimen) -> float:
    """The cover of high-strength concrete falls off at a strain of 0.003."""
    if specimen.fc < 60:
        return peak(specimen)
    return peak(specimen, concrete=fs.Concrete(fc=specimen.fc, spalling_strain=0.003))


def with_buckling(specimen: Specimen) -> float:
    """Once the cover is off, bars between ties over six diameters apart gain nothing in
    compression."""
    section, steel = specimen.section(), specimen.arguments["steel"]
    if section.confinement[0].spacing <= 6 * section.bars[0].diameter:
        return peak(specimen)
    tension = -np.unique([steel.fy / steel.modulus, *np.linspace(0.008, 0.1, 20)])[::-1]
    strains = [*tension, steel.fy / steel.modulus, 0.005, 0.03, 0.1]
    stresses = [*steel.stress(tension), steel.fy, steel.fy, 0.5 * steel.fy, 0.5 * steel.fy]
    return peak(specimen, steel=fs.TableLaw(strains=strains, stresses=stresses))


def with_footing(specimen: Specimen) -> float:
    """The footing confines the concrete beside it, and the column fails half a compression depth
    away."""
    state = fs.moment_curvature(specimen.section(), specimen.axial).peak
    return state.moment * specimen.length / (specimen.length - state.depth / 2)


def _collins_strain(fc: float) -> float:
    exponent = 0.8 + fc / 17
    return fc / (3320 * fc**0.5 + 6900) * exponent / (exponent - 1)


def with_secant_modulus(specimen: Specimen) -> float:
    fc = specimen.fc
    concrete = fs.Concrete(
        fc=fc, modulus=3320 * fc**0.5 + 6900, peak_strain=max(0.002, _collins_strain(fc))
    )
    return peak(specimen, concrete=concrete)


INPUTS = {
    "no hardening": lambda s: peak(s, steel=_steel(s, fu=None)),
    "no yield plateau, as after load reversals": lambda s: peak(
        s, steel=_steel(s, hardening_strain=_steel(s).fy / 199e3)
    ),
    "King's hardening curve": lambda s: peak(s, steel=_steel(s, hardening="king")),
    "bars' ultimate strain 0.15": lambda s: peak(s, steel=_steel(s, ultimate_strain=0.15)),
    "fu = 1.25·fy where none is reported": lambda s: (
        peak(s) if s.reports_fu else peak(s, steel=_steel(s, fu=1.25 * _steel(s).fy))
    ),
    "1.5 times the core's ultimate strain": lambda s: peak(
        s, core_ultimate_strain=1.5 * s.section().cores[0].law.ultimate_strain
    ),
    "`weak_share` 0.25": lambda s: peak(s, weak_share=0.25),
    "`weak_share` 0.75": lambda s: peak(s, weak_share=0.75),
}
