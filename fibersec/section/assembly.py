"""A layout packed for the engine."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fibersec.common.arrays import Floats
from fibersec.detailing.geometry import segments
from fibersec.engine.packed import Packed, gauges, stacked
from fibersec.engine.tables import Material
from fibersec.laws.custom import FunctionLaw, TableLaw
from fibersec.laws.law import Law, tensile_end
from fibersec.laws.sampling import sample
from fibersec.laws.yielding import yield_point
from fibersec.section.layout import Edge, Layout

_OPEN_CRACK = -0.02  # ends a section with no bars, whose crack could otherwise open for ever
_SQUARE = np.array([(-1, -1, -1, 1), (-1, 1, 1, 1), (1, 1, 1, -1), (1, -1, -1, -1)]) / 2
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


def assemble(layout: Layout) -> Assembly:
    bars, mesh = layout.bars, layout.mesh
    centres, origin = np.empty((len(bars), 3)), np.array(2 * layout.reference)
    centres[:, :2], centres[:, 2] = bar_points(layout), bars.area
    hosts = layout.hosts if layout.deduct_bars else np.full(len(bars), -1)
    materials = []
    for index, zone in enumerate(layout.zones):
        strain, stress = _table(zone.law, mesh)
        edges = segments(zone.geometry) - origin
        holes = centres[hosts == index]
        holes[:, 2] *= -1
        spalls = any(
            edge.geometry is zone.geometry and edge not in layout.crushing
            for edge in layout.spalling
        )
        steps = isinstance(zone.law, TableLaw) and (np.diff(strain) < 1e-8).any()
        if steps or strain[0] < 0 or (spalls and stress[-1] > 0):
            # Under a law that jumps, a point would too, so there a hole has its extent.
            squares = np.tile(holes[:, None, :2], 2) + np.sqrt(-holes[:, 2, None, None]) * _SQUARE
            edges, holes = np.concatenate([edges, squares.reshape(-1, 4)]), holes[:0]
        materials.append(Material(strain, stress, edges, holes, False, not spalls))
    rupture = []
    for index, law in enumerate(bars.laws):
        own = centres[bars.steel == index]
        materials.append(Material(*_table(law, mesh), np.empty((0, 4)), own, True, True))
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
