"""ACI 318's clauses applied to a section. They ignore confinement and hardening."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from fibersec.analysis.interaction.code_materials import (
    CodeConcrete,
    bar_cautions,
    code_assembly,
    code_concretes,
    design_steel,
    ratio_notes,
    region_notes,
    strands,
    within_limits,
)
from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.interaction.factored import FactoredEnvelope
from fibersec.analysis.interaction.limits import LimitEnvelope
from fibersec.analysis.scope import Scope
from fibersec.codes.aci318 import NAME, materials, spirals, strength
from fibersec.codes.aci318.materials import CRUSHING_STRAIN
from fibersec.detailing.geometry import polygons
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Embedded, MultiSpiral, Spiral
from fibersec.engine.tables import uniform_load
from fibersec.laws.custom import TableLaw
from fibersec.laws.law import Law
from fibersec.laws.yielding import yield_of
from fibersec.section.assembly import Assembly
from fibersec.section.section import Section

_UNLIMITED = 1.0  # the code sets no limit on the strain of steel that yields
_STRAND_YIELD = 0.002  # beyond the prestress: 21.2.2.2, from memory


def _block(fc: float) -> Law:
    edge = CRUSHING_STRAIN * (1 - materials.block_depth_factor(fc).value)
    stress = materials.block_stress(fc).value
    return TableLaw(
        strains=[0, edge - 1e-9, edge, CRUSHING_STRAIN], stresses=[0, 0, stress, stress]
    )


def _steel(overstrength: float, law: Law) -> Law:
    return design_steel(
        law, 1 / overstrength, lambda side: side.end if side.is_brittle else _UNLIMITED
    )


def _concentric_strength(assembly: Assembly) -> float:
    """Po, 22.4.2.2. A strand is still in tension, as in 22.4.2.3."""
    bars, concretes = assembly.layout.bars, assembly.materials[: len(assembly.layout.zones)]
    stresses = (
        law.stress(CRUSHING_STRAIN + own)
        for law, own in zip(bars.laws, bars.initial_strains, strict=True)
    )
    fy = np.array([strength.concentric_bar_stress(one).value for one in stresses])[bars.steel]
    return float(uniform_load(concretes, np.array([CRUSHING_STRAIN]))[0] + fy @ bars.area)


def _spiral_faults(section: Section, spiral: Spiral, fc: float) -> Iterator[str]:
    """Where a spiral departs from 25.7.3 and 10.7.3.1."""
    layout, bar = section.layout, diameter_of(spiral.diameter)
    [ring] = next(line.lines for line in layout.steel_lines if line.kind == "spiral")
    circle, bars = shapely.Polygon(ring), layout.bars
    centreline = math.sqrt(4 * circle.area / math.pi)
    outside = centreline + bar
    ratio = spirals.own_ratio(area_of(spiral.diameter), centreline, outside, spiral.spacing).value
    least = spirals.least_ratio(layout.outline.area, math.pi * outside**2 / 4, fc, spiral.fy)
    if any(polygon.interiors for polygon in polygons(layout.outline)):
        yield "its core is hollow"
    elif ratio < least.value:
        yield f"its ratio of {ratio:.2%} is below {least.name} = {least.value:.2%}"
    yield from spirals.size_faults(bar, spiral.spacing)
    if not shapely.contains_xy(circle, bars.x, bars.y).all():
        yield "some bars lie outside it"
    elif len(bars) < spirals.LEAST_BARS.value:
        yield f"it holds fewer than six bars ({spirals.LEAST_BARS.source})"


def _why_tied(section: Section, fc: float) -> str | None:
    """None for a conforming spiral, and empty where there is no spiral to explain."""
    embedded = [system for system in section.confinement if isinstance(system, Embedded)]
    if not any(isinstance(system, Spiral | MultiSpiral) for system in embedded):
        return ""
    if len(embedded) > 1 or not isinstance(embedded[0], Spiral):
        return "The factors are those for ties: only a single spiral counts as a spiral."
    if faults := "; ".join(_spiral_faults(section, embedded[0], fc)):
        return (
            f"The factors are those for ties, as the spiral does not conform to 25.7.3: {faults}."
        )
    return None


def _cautions(section: Section, concretes: list[CodeConcrete]) -> Iterator[str]:
    yield from bar_cautions(section, NAME, 0, materials.MOST_FY)
    if (fc := min(concrete.fc for concrete in concretes)) < materials.LEAST_FC:
        yield f"fc = {fc:.4g} MPa is below {NAME}'s least, {materials.LEAST_FC:g} MPa (from memory)"


def aci_envelope(section: Section, factored: bool, overstrength: float = 1.0) -> Envelope:
    """`overstrength` multiplies fy."""
    concretes = code_concretes(section, "aci318")
    steel = partial(_steel, overstrength)
    assembly = code_assembly(section, concretes, _block, steel, keeps_strands=True)
    bars = section.layout.bars
    assembly.yielding[np.array(strands(section))[bars.steel], 2] = -_STRAND_YIELD
    limits = assembly, assembly.limits, within_limits(assembly, CRUSHING_STRAIN)
    cautions = tuple(_cautions(section, concretes))
    notes = (*region_notes(section), *ratio_notes(section, NAME, strength.STEEL_RATIOS))
    if not factored:
        return LimitEnvelope(f"{NAME}, nominal", *limits, Scope(False, (), cautions, notes))
    why_tied = _why_tied(section, max(concrete.fc for concrete in concretes))
    is_spiral = why_tied is None
    compression = strength.compression_factor(is_spiral).value
    is_brittle = any(yield_of(law).is_brittle for law in section.layout.bars.laws)
    nominal = LimitEnvelope(
        f"{NAME}, factored ({'spiral' if is_spiral else 'tied'})",
        *limits,
        Scope(True, (), cautions, (*filter(None, [why_tied]), *notes)),
        (compression, compression if is_brittle else strength.TENSION_FACTOR.value),
        strength.TRANSITION,
    )
    cap = strength.axial_cap(_concentric_strength(assembly), is_spiral).value
    floor = -math.inf
    if any(strands(section)):  # 22.4.3.1 stops them at their yield stress
        yields = np.array([yield_of(law).stress for law in bars.laws])[bars.steel]
        floor = -nominal.factors[1] * float(yields @ bars.area)
    return FactoredEnvelope(nominal, compression * cap, floor)
