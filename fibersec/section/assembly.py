"""A layout packed for the engine."""

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.detailing.figure import Figure
from fibersec.engine.coarsening import coarsen
from fibersec.engine.packed import Packed, gauges, stacked
from fibersec.engine.tables import Material
from fibersec.laws.custom import FunctionLaw, TableLaw
from fibersec.laws.law import Law, tensile_end
from fibersec.laws.sampling import sample
from fibersec.laws.yielding import yield_point
from fibersec.section.layout import Edge, Layout, Nest

_OPEN_CRACK = -0.02  # ends a section with no bars, whose crack could otherwise open for ever
# How far chords may sag, over the section's size. The stress changes less at a high zone's edge.
_SAG, _SAG_IN_CORE, _NO_SAG = 0.0025, 0.02, 1e-30
_LEAST_YIELD = 1e-5  # for a strand whose prestress all but yields it
_HOLE = np.array([1.0, 1.0, -1.0])
# A study's sections share most of their laws.
_known_table = functools.lru_cache(maxsize=16)(sample)


@dataclass(eq=False)
class Assembly(Packed):
    """With the gauges that mark a curve's states."""

    layout: Layout
    bar_points: Floats  # the layout's `steel_points`

    @cached_property
    def yielding(self) -> Floats:
        steel = self.layout.steel_points
        own = zip(steel.laws, steel.initial_strains, strict=True)
        strains = [max(_LEAST_YIELD, yield_point(law)[0] + initial) for law, initial in own]
        return gauges(self.bar_points, -np.array(strains)[steel.steel])

    @cached_property
    def cracking(self) -> Floats:
        ends = zip(self.layout.zones, (m.strain.item(0) for m in self.materials), strict=False)
        return edge_gauges(
            self.layout,
            [
                Edge(z.figure, end)
                for z, end in ends
                if z.kind != "steel" and end + z.initial_strain < -1e-12
            ],
        )

    @cached_property
    def spalling(self) -> Floats:
        return edge_gauges(self.layout, self.layout.spalling)


def hull(layout: Layout, figure: Figure) -> Floats:
    return np.subtract(figure.hull, layout.reference) if any(layout.reference) else figure.hull


def edge_gauges(layout: Layout, edges: Iterable[Edge]) -> Floats:
    return stacked(gauges(hull(layout, edge.figure), edge.strain) for edge in edges)


def table_of(law: Law, mesh: int) -> tuple[Floats, Floats]:
    # A user's function may answer differently next time.
    return sample(law, mesh) if isinstance(law, FunctionLaw) else _known_table(law, mesh)


def _shifted(strain: Floats, stress: Floats, initial: float) -> tuple[Floats, Floats]:
    """Against the section's strain, with zero among the knots."""
    if not initial:
        return strain, stress
    own = np.union1d(strain[np.abs(strain - initial) > 1e-12], [initial])
    return own - initial, np.interp(own, strain, stress)


def _edges(layout: Layout, figure: Figure, sag: float) -> Floats:
    whole, (x, y) = layout.figure, layout.reference
    if figure.is_box and not (x or y):
        return figure.edges
    size = min(math.sqrt(whole.area / math.pi), 4 * whole.area / whole.length)
    (room, edges), count = np.empty((2, sum(map(len, figure.rings)), 4)), 0
    for ring in figure.rings:
        count += coarsen(ring, (x + 0.0, y + 0.0), size, sag / layout.mesh**2, room, edges[count:])
    return np.asarray(edges[:count])


def _concretes(layout: Layout, centres: Floats) -> Iterator[Material]:
    nests = layout.nests or [Nest(zone.figure, None) for zone in layout.zones]
    hosted: list[list[int]] = [[] for _ in nests]
    for bar, host in enumerate(layout.hosts if layout.deduct_bars else ()):
        hosted[host].append(bar)
    areas = [nest.figure.area for nest in nests]
    for nest in nests:
        if nest.host is not None:
            areas[nest.host] -= nest.figure.area
    spalling = {e.figure for e in layout.spalling} - {e.figure for e in layout.crushing}
    all_holes = centres * _HOLE
    for zone, nest, own, area in zip(layout.zones, nests, hosted, areas, strict=True):
        strain, stress = table_of(zone.law, layout.mesh)
        is_inner = nest.host is not None and layout.zones[nest.host].kind == "weak"
        sag = _SAG_IN_CORE if is_inner else _SAG if layout.nests else _NO_SAG
        holes = all_holes.take(own, axis=0) if own else all_holes[:0]
        edges = _edges(layout, nest.figure, sag)
        displaced, spalls = sum(map(layout.bars.area.item, own)), zone.figure in spalling
        steps = isinstance(zone.law, TableLaw) and (np.diff(strain) < 1e-8).any()
        # Under a law that jumps, a point would too, so there a hole has its depth.
        jumps = steps or strain.item(0) < 0 or (spalls and stress.item(-1) > 0)
        reach = math.sqrt(displaced / len(own)) / 2 if jumps and own else 0.0
        net = area - displaced
        table, is_steel = _shifted(strain, stress, zone.initial_strain), zone.kind == "steel"
        yield Material(*table, edges, holes, net, is_steel, not spalls, nest.host, reach)


def _ruptures(layout: Layout, points: Floats) -> Iterator[Floats]:
    steel = layout.steel_points
    for index, (law, initial) in enumerate(zip(steel.laws, steel.initial_strains, strict=True)):
        own = points[steel.steel == index] if len(steel.laws) > 1 else points
        if len(own) >= 50:
            own = shapely.get_coordinates(shapely.MultiPoint(own).convex_hull)
        strain, stress = table_of(law, layout.mesh)
        yield gauges(own, strain.item(0) - initial)
        if stress.item(stress.argmax()) > 0:  # a bar that carries no compression cannot fail in it
            yield gauges(own, law.ultimate_strain - initial)
    if not len(steel):
        ends = (tensile_end(zone.law) for zone in layout.zones)
        yield gauges(hull(layout, layout.figure), min(_OPEN_CRACK, *ends))


def assemble(layout: Layout) -> Assembly:
    bars, steel = layout.bars, layout.steel_points
    points = np.empty((len(steel), 3))
    points[:, 0], points[:, 1], points[:, 2] = steel.x, steel.y, steel.area
    if any(layout.reference):
        points[:, :2] -= layout.reference
    centres = points[: len(bars)]
    materials = list(_concretes(layout, centres))
    for index, (law, initial) in enumerate(zip(bars.laws, bars.initial_strains, strict=True)):
        own = centres[bars.steel == index] if len(bars.laws) > 1 else centres
        table, area = _shifted(*table_of(law, layout.mesh), initial), sum(own[:, 2].tolist())
        materials.append(Material(*table, np.empty((0, 4)), own, area, True, True))
    crushing, face = edge_gauges(layout, layout.crushing), hull(layout, layout.figure)
    return Assembly(
        materials,
        crushing,
        stacked(_ruptures(layout, points[:, :2])),
        face,
        bool(len(steel)),
        layout.crushing_cause,
        layout,
        points[:, :2],
    )
