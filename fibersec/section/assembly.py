"""A layout packed for the engine."""

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fibersec.common.arrays import Floats
from fibersec.detailing.geometry import rings
from fibersec.engine.packed import Packed, gauges, stacked
from fibersec.engine.tables import Material
from fibersec.laws.custom import FunctionLaw, TableLaw
from fibersec.laws.law import Law, tensile_end
from fibersec.laws.sampling import sample
from fibersec.laws.yielding import yield_point
from fibersec.section.coarsening import coarsened
from fibersec.section.layout import Edge, Layout, Nest

_OPEN_CRACK = -0.02  # ends a section with no bars, whose crack could otherwise open for ever
# How far chords may sag, over the section's size. The stress changes less at a high zone's edge.
_SAG, _SAG_IN_CORE = 0.0025, 0.01
# A study's sections share most of their laws.
_known_table = functools.lru_cache(maxsize=16)(sample)


@dataclass(frozen=True, eq=False)
class Assembly(Packed):
    """With the gauges that mark a curve's states."""

    layout: Layout

    @cached_property
    def bar_points(self) -> Floats:
        return bar_points(self.layout)

    @cached_property
    def yielding(self) -> Floats:
        bars = self.layout.bars
        strains = np.array([yield_point(law)[0] for law in bars.laws])
        return gauges(self.bar_points, -strains[bars.steel])

    @cached_property
    def cracking(self) -> Floats:
        zones = self.layout.zones
        edges = [Edge(z.geometry, tensile_end(z.law)) for z in zones if tensile_end(z.law) < 0]
        return edge_gauges(self.layout, edges)

    @cached_property
    def spalling(self) -> Floats:
        return edge_gauges(self.layout, self.layout.spalling)


def hull(layout: Layout, geometry: shapely.Geometry) -> Floats:
    return shapely.get_coordinates(shapely.convex_hull(geometry))[:-1] - layout.reference


def bar_points(layout: Layout) -> Floats:
    return (layout.bars.centres - complex(*layout.reference)).view(float).reshape(-1, 2)


def edge_gauges(layout: Layout, edges: Iterable[Edge]) -> Floats:
    return stacked(gauges(hull(layout, edge.geometry), edge.strain) for edge in edges)


def _table(law: Law, mesh: int) -> tuple[Floats, Floats]:
    # A user's function may answer differently next time.
    return sample(law, mesh) if isinstance(law, FunctionLaw) else _known_table(law, mesh)


def _edges(layout: Layout, nest: Nest, sag: float) -> Floats:
    outline, found = layout.outline, [np.empty((0, 4))]
    size = min(math.sqrt(outline.area / math.pi), 4 * outline.area / outline.length)
    for points in rings(nest.geometry):
        ring = (points - layout.reference).view(complex)[:, 0]
        ring = coarsened(ring, size, sag / layout.mesh**2) if sag else ring
        found.append(np.column_stack([ring[:-1], ring[1:]]).view(float))
    return np.concatenate(found)


def _concretes(layout: Layout, centres: Floats) -> Iterator[Material]:
    hosts = layout.hosts if layout.deduct_bars else np.full(len(centres), -1)
    nests = layout.nests or [Nest(zone.geometry, None) for zone in layout.zones]
    areas = [nest.geometry.area for nest in nests]
    for index, (zone, nest) in enumerate(zip(layout.zones, nests, strict=True)):
        strain, stress = _table(zone.law, layout.mesh)
        is_inner = nest.host is not None and layout.zones[nest.host].kind == "weak"
        edges = _edges(layout, nest, _SAG_IN_CORE if is_inner else _SAG * bool(layout.nests))
        holes = centres[hosts == index] * (1, 1, -1)
        displaced = -float(holes[:, 2].sum())
        inner = sum(area for area, other in zip(areas, nests, strict=True) if other.host == index)
        spalls = any(
            edge.geometry is zone.geometry and edge not in layout.crushing
            for edge in layout.spalling
        )
        steps = isinstance(zone.law, TableLaw) and (np.diff(strain) < 1e-8).any()
        # Under a law that jumps, a point would too, so there a hole has its depth.
        jumps = steps or strain[0] < 0 or (spalls and stress[-1] > 0)
        reach = math.sqrt(displaced / len(holes)) / 2 if jumps and len(holes) else 0.0
        area = areas[index] - inner - displaced
        yield Material(strain, stress, edges, holes, area, False, not spalls, nest.host, reach)


def assemble(layout: Layout) -> Assembly:
    bars, mesh = layout.bars, layout.mesh
    centres = np.empty((len(bars), 3))
    centres[:, :2], centres[:, 2] = bar_points(layout), bars.area
    materials = list(_concretes(layout, centres))
    rupture = []
    for index, law in enumerate(bars.laws):
        own = centres[bars.steel == index]
        area = float(own[:, 2].sum())
        materials.append(Material(*_table(law, mesh), np.empty((0, 4)), own, area, True, True))
        outer = (
            own[:, :2]
            if len(own) < 50
            else shapely.get_coordinates(shapely.MultiPoint(own[:, :2]).convex_hull)
        )
        rupture.append(gauges(outer, tensile_end(law)))
        if law.peak_stress > 0:  # a bar that carries no compression cannot fail in it
            rupture.append(gauges(outer, law.ultimate_strain))
    if not len(bars):
        opening = min(_OPEN_CRACK, *(tensile_end(zone.law) for zone in layout.zones))
        rupture = [gauges(hull(layout, layout.outline), opening)]
    crushing, face = edge_gauges(layout, layout.crushing), hull(layout, layout.outline)
    return Assembly(
        materials, crushing, stacked(rupture), face, bool(len(bars)), layout.crushing_cause, layout
    )
