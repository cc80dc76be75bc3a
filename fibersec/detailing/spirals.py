"""Cores inside a spiral, circular hoops or several spirals."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.arches import high_zone
from fibersec.detailing.bars import Cage, inscribed_diameter
from fibersec.detailing.figure import Figure, disc
from fibersec.detailing.geometry import areal, polygons
from fibersec.detailing.measures import Binding, CoreDetail, Measures, SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.shapes import Circle, Rectangle
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Hoops, MultiSpiral, Spiral
from fibersec.detailing.ties import hollow_caution


class Coil(NamedTuple):
    """One spiral or stack of hoops, drawn. `core` leaves out any void and the cover round it."""

    steel: Spiral | Hoops | MultiSpiral
    diameter: float
    circle: Figure
    core: Figure

    @property
    def line(self) -> SteelLine:
        kind = "hoops" if self.steel.type == "hoops" else "spiral"
        return SteelLine(kind, self.circle.rings, steel=self.steel, enclosed=self.core)

    @property
    def ratio(self) -> float:
        """ρs = 4·Asp/(ds·s)."""
        return 4 * area_of(self.steel.diameter) / (self.diameter * self.steel.spacing)

    @property
    def arching(self) -> float:
        """1 − s'/2ds for a spiral, and its square for hoops (Mander, Eqs. 14 and 15)."""
        clear = self.steel.spacing - diameter_of(self.steel.diameter)
        factor = max(0.0, 1 - clear / (2 * self.diameter))
        return factor**2 if self.steel.type == "hoops" else factor

    def effectiveness(self, bars: PlacedBars) -> float:
        return min(1.0, self.arching / (1 - bars.area_in(self.core) / self.core.area))


def _lies_in(circle: Figure, outline: Figure) -> bool:
    """Its line only, which may run round a void."""
    if outline.is_convex:
        return bool(outline.holds(*circle.hull.T).all())
    return outline.geometry.covers(circle.geometry.boundary)


def draw_coils(
    steel: Spiral | Hoops | MultiSpiral, cage: Cage, in_ties: bool, mesh: int
) -> list[Coil]:
    bar = diameter_of(steel.diameter)
    voids = None
    if len(cage.outline.rings) > 1:
        voids = shapely.Polygon(cage.outline.rings[0]).difference(cage.outline.geometry)
        voids = voids.buffer((cage.cover or 0) + bar / 2, join_style="mitre")
    coils = []
    for x, y, diameter in _circles(steel, cage, bar, in_ties):
        circle = disc(x, y, max(diameter, 1e-3), mesh)
        core = Figure(areal(circle.geometry.difference(voids))) if voids else circle
        if diameter <= bar or not core.area:
            raise InputError("the cover leaves no core; reduce it")
        if not _lies_in(circle, cage.outline):
            raise InputError(
                f"the {diameter:g} mm circle at ({x:g}, {y:g}) leaves the concrete; "
                "move or shrink it"
            )
        coils.append(Coil(steel, diameter, circle, core))
    return coils


def _circles(
    steel: Spiral | Hoops | MultiSpiral, cage: Cage, bar: float, in_ties: bool
) -> Sequence[tuple[float, float, float]]:
    if isinstance(steel, MultiSpiral):
        if steel.spirals:
            return steel.spirals
    elif steel.core_diameter:
        x, y = steel.centre or cage.centre
        return [(x, y, steel.core_diameter)]
    elif steel.centre is not None:
        raise InputError("a centre needs a core_diameter; add it")
    if cage.cover is None:
        raise InputError("it is placed from the cover; give the section a cover")
    margin = cage.clearance() if in_ties else cage.cover
    if isinstance(steel, MultiSpiral):
        if not isinstance(cage.shape, Rectangle):
            raise InputError("a pattern needs a rectangle; list the spirals instead")
        room = cage.shape.width - 2 * margin, cage.shape.depth - 2 * margin
        return _pattern(steel.pattern, *room, bar)
    if not isinstance(cage.shape, Circle | Rectangle):
        raise InputError("in a polygon it needs its core_diameter; add it")
    return [(0.0, 0.0, inscribed_diameter(cage.shape) - 2 * margin - bar)]


def _pattern(
    name: str | None, width: float, depth: float, bar: float
) -> list[tuple[float, float, float]]:
    """Spirals that touch the sides of the room that the cover or the hoop leaves."""
    side = min(width, depth)
    if name == "two" and not side < max(width, depth) < 2 * side - 2 * bar:
        raise InputError(
            "two spirals interlock only in an oblong up to twice as long as wide; "
            "list the spirals instead"
        )
    outer = {"two": side, "four": side / 2, "five": side / 3}[str(name)]
    x, y = (width - outer) / 2, (depth - outer) / 2
    centres = sorted({(i * x + 0.0, j * y + 0.0) for i in (-1, 1) for j in (-1, 1)})
    large = [(0.0, 0.0, side - bar)] if name == "five" else []
    return [*large, *((cx, cy, outer - bar) for cx, cy in centres)]


def _binding(
    coil: Coil, ratio: float, volume_ratio: float, effectiveness: float, arching: float
) -> Binding:
    steel = coil.steel
    return Binding(
        "spiral",
        ratio / 2,
        ratio / 2,
        volume_ratio,
        effectiveness,
        steel.fy,
        steel.modulus,
        steel.rupture_strain,
        steel.spacing,
        vertical_factor=arching,
    )


def spiral_core(coil: Coil, bars: PlacedBars, mesh: int) -> CoreDetail:
    bar_ratio = bars.area_in(coil.core) / coil.core.area
    values = (
        Value("core diameter ds", coil.diameter, "length", "to the centreline"),
        Value("volume ratio ρs", coil.ratio, "", "4·Asp/(ds·s)"),
        Value("bar ratio ρcc", bar_ratio, "", "bars/core"),
        Value("vertical factor", coil.arching, "", "1 − s'/2ds, squared for hoops"),
    )
    measures = Measures(
        "spiral",
        (_binding(coil, coil.ratio, coil.ratio, coil.effectiveness(bars), coil.arching),),
        coil.diameter,
        coil.diameter,
        coil.arching,
        bar_ratio=bar_ratio,
        values=values,
        cautions=hollow_caution(coil.core),
    )
    return CoreDetail(coil.core, high_zone(coil.core, (), coil.arching, mesh), measures)


def multi_spiral_core(
    coils: Sequence[Coil], hoop: CoreDetail | None, cage: Cage, bars: PlacedBars
) -> CoreDetail:
    """Concrete inside several spirals counts once, at the highest of their pressures."""
    ranked = sorted(coils, key=lambda c: -c.effectiveness(bars) * c.ratio * c.steel.fy)
    covered, own_areas = _joined(ranked)
    inside = Figure(areal(covered))
    if hoop is None:
        filled = shapely.union_all([shapely.Polygon(part.exterior) for part in polygons(covered)])
        within_cover = filled.intersection(cage.outline.inset(cage.cover or 0.0).geometry)
        core = Figure(areal(inside.geometry.union(within_cover)))
    else:
        core = hoop.figure
        if not core.geometry.covers(covered):
            whole, inside = inside, Figure(areal(covered.intersection(core.geometry)))
            if inside.area < (1 - 1e-3) * whole.area:
                raise InputError(
                    "confinement: a spiral crosses the ties round it; move it inside them"
                )
    bindings = _spiral_bindings(zip(ranked, own_areas, strict=True), core.area, bars)
    if hoop is None:
        # Each spiral fractures as it would alone, so an overlap's extra steel adds no strain.
        bindings = [b._replace(volume_ratio=b.ratio_x + b.ratio_y) for b in bindings]
    volume_rule = "steel/core" if hoop else "steel/core, overlaps counted once"
    share = inside.area / core.area
    values = (
        Value("spirals", len(coils)),
        Value("share inside spirals γ", share, "", "overlaps counted once"),
        Value("spiral ratio ρs", 2 * sum(b.ratio_x for b in bindings) / share, "", "mean by area"),
        Value("spirals' volume ratio", sum(b.volume_ratio for b in bindings), "", volume_rule),
    )
    left, bottom, right, top = core.bounds
    outer = hoop.measures if hoop else Measures("multi-spiral", (), right - left, top - bottom)
    measures = outer._replace(
        system="multi-spiral",
        bindings=(*bindings, *outer.bindings),
        spiral_share=share,
        values=(*outer.values, *values),
        cautions=hollow_caution(cage.outline),
    )
    return CoreDetail(core, inside, measures)


def _joined(coils: Sequence[Coil]) -> tuple[BaseGeometry, list[float]]:
    """The area inside the spirals, and how much of it each one adds to those before it."""
    covered, areas = coils[0].core.geometry, [0.0, coils[0].core.area]
    for coil in coils[1:]:
        covered = covered.union(coil.core.geometry)
        areas.append(covered.area)
    return covered, [max(0.0, after - before) for before, after in pairwise(areas)]


def _spiral_bindings(
    own_areas: Iterable[tuple[Coil, float]], core_area: float, bars: PlacedBars
) -> list[Binding]:
    """One binding for each kind of spiral steel, with its pressure spread over the whole core."""
    groups: dict[object, list[tuple[Coil, float]]] = {}
    for coil, area in own_areas:
        groups.setdefault(coil.steel, []).append((coil, area))
    bindings = []
    for group in groups.values():
        ratio = sum(coil.ratio * area for coil, area in group)
        effective = sum(coil.effectiveness(bars) * coil.ratio * area for coil, area in group)
        volume = sum(coil.ratio * math.pi * coil.diameter**2 / 4 for coil, _ in group)
        between = sum(coil.arching * coil.ratio * area for coil, area in group)
        factors = (effective / ratio, between / ratio) if ratio else (0.0, 1.0)
        bindings.append(_binding(group[0][0], ratio / core_area, volume / core_area, *factors))
    return bindings
