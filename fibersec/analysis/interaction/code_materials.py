"""A section's materials as a code sees them: each concrete's strength, and each bar's yield."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.analysis.arguments import require_bars
from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.figure import Figure
from fibersec.laws.custom import TableLaw
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.laws.yielding import Yield, yield_of
from fibersec.section.assembly import Assembly, assemble
from fibersec.section.describe import graded_materials
from fibersec.section.layout import Edge, Zone
from fibersec.section.section import Section

_MOST_TENSION = 0.3  # of the compressive strength, as for `Concrete`
_LEAST_STRAND = 800.0  # yield stress; ASTM A722's bars have 827 MPa, from memory


class CodeConcrete(NamedTuple):
    geometry: BaseGeometry
    fc: float


def code_concretes(section: Section, method: str) -> list[CodeConcrete]:
    """A region has its own law's strength, but no more than `concrete.fc`: more may be confinement,
    which a code does not count."""
    require_bars(section, f"method '{method}'")
    if section.concrete is None:
        raise InputError(f"concrete: method '{method}' needs fc; add it beside the regions")
    fc, layout = section.concrete.fc, section.layout
    if layout.plates or (layout.existing and section.preload):
        beyond = layout.unusual if layout.plates else "a preload"
        raise InputError(
            f"method: '{method}' does not cover {beyond}, and fibersec has no composite code; use "
            "'peak' or 'ultimate', or for a column 'general'"
        )
    by_strength: dict[float, list[BaseGeometry]] = {}
    if layout.existing and section.existing and section.existing.concrete:
        old = layout.existing.outline
        by_strength[fc] = [layout.outline.difference(old)]
        by_strength.setdefault(section.existing.concrete.fc, []).append(old)
    for index, zone in enumerate(layout.zones if section.regions else ()):
        if -sample(zone.law)[1].min() > _MOST_TENSION * zone.law.peak_stress:
            raise InputError(
                f"regions[{index}]: '{zone.name}' is not concrete, and method '{method}' covers "
                "only concrete with bars; use 'peak' or 'ultimate', or for a column 'general'"
            )
        by_strength.setdefault(min(fc, zone.law.peak_stress), []).append(zone.geometry)
    if len(by_strength) < 2:
        return [CodeConcrete(layout.outline, min(by_strength, default=fc))]
    return [CodeConcrete(shapely.union_all(parts), own) for own, parts in by_strength.items()]


def region_notes(section: Section) -> Iterator[str]:
    assert section.concrete is not None
    fc = section.concrete.fc
    if section.existing:
        yield (
            "Each concrete has its own design law, and the two are taken as fully bonded. This is "
            "no check to a code for retrofits, and leaves out the shear between them."
        )
    if any(section.layout.bars.prestress):
        yield "Prestress counts in full. Its losses, and the stresses in service, are not checked."
    for zone in section.zones if section.regions else ():
        own = zone.law.peak_stress
        if own < 0.999 * fc:
            yield f"Region '{zone.name}' counts with its own strength, {own / fc:.0%} of fc."
        elif own > 1.001 * fc:
            yield (
                f"Region '{zone.name}' is stronger than concrete.fc and counts with fc, as a code "
                "ignores confinement. If it is a stronger concrete, raise fc."
            )


def strands(section: Section) -> list[bool]:
    """For each bar law, whether it is prestressing steel. A prestressed mild bar is still a bar."""
    bars = section.layout.bars
    kinds = zip(bars.laws, bars.prestress, strict=True)
    return [stress > 0 and yield_of(law).stress >= _LEAST_STRAND for law, stress in kinds]


def bar_cautions(section: Section, code: str, low: float, high: float) -> Iterator[str]:
    """For bars beyond a code's range of yield strengths."""
    if any(material.expected for _, material in graded_materials(section)):
        yield f"expected strengths are used where {code} asks for specified ones, which is unsafe"
    kinds = zip(section.layout.bars.laws, strands(section), strict=True)
    for law in (law for law, is_strand in kinds if not is_strand):
        own = yield_of(law)
        if own.is_brittle:
            yield f"bars that rupture before they yield are outside {code}, which is for steel"
        elif not low <= round(own.stress) <= high:
            span = f"{low:g} to {high:g}" if low else f"up to {high:g}"
            yield (
                f"fy = {own.stress:.4g} MPa is outside {code}'s range, {span} MPa (from memory); "
                "it is used as given, so this is no result to that code"
            )


def ratio_notes(section: Section, code: str, ratios: Value) -> Iterator[str]:
    layout, (low, high) = section.layout, ratios.value
    ratio = layout.bars.area.sum() / layout.outline.area
    if not low <= ratio <= high:
        yield (
            f"The steel ratio of {ratio:.2%} is outside a column's {low:.1%} to {high:.0%} "
            f"({code}, {ratios.source})."
        )


def design_steel(law: Law, gamma: float, end_of: Callable[[Yield], float]) -> TableLaw:
    """Elastic and then flat, each side from the same side of the bar's own law."""
    tension, compression = yield_of(law), yield_of(law, compression=True)

    def points(side: Yield) -> list[tuple[float, float]]:
        if not side.stress:
            return [(end_of(tension), 0.0)]
        stress, end = side.stress / gamma, end_of(side)
        strain = stress / side.modulus
        return [(strain, stress), (end, stress)] if strain < end else [(end, side.modulus * end)]

    strains, stresses = np.array(
        [*-np.array(points(tension))[::-1], (0, 0), *points(compression)]
    ).T
    return TableLaw(strains=strains, stresses=stresses)


def code_assembly(
    section: Section,
    concretes: list[CodeConcrete],
    concrete_law: Callable[[float], Law],
    steel_law: Callable[[Law], Law],
    keeps_strands: bool = False,
) -> Assembly:
    layout = section.layout
    zones = [
        Zone("unconfined", "concrete", Figure(c.geometry), 0.0, concrete_law(c.fc))
        for c in concretes
    ]
    kinds = zip(layout.bars.laws, strands(section), strict=True)
    laws = tuple(law if keeps_strands and is_strand else steel_law(law) for law, is_strand in kinds)
    plain = replace(
        layout,
        zones=tuple(zones),
        cores=(),
        bars=replace(layout.bars, laws=laws),
        crushing=tuple(Edge(zone.figure, zone.law.ultimate_strain) for zone in zones),
        spalling=(),
        nests=(),
    )
    return assemble(plain)


def within_limits(assembly: Assembly, strain: float) -> float:
    """A uniform strain, or the least at which something crushes."""
    limits = assembly.limits[:, 2]
    return min(strain, float(limits[limits > 0].min()))
