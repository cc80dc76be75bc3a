"""Cores inside ties: where the legs run, which bars they hold, and Mander's arches between them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.arches import high_zone, plan_factor, vertical_factor
from fibersec.detailing.bars import Cage
from fibersec.detailing.geometry import (
    inset,
    is_rectangle,
    least_rectangle,
    polygons,
    project,
    segments,
)
from fibersec.detailing.measures import RECTANGULAR_FILL, Binding, CoreDetail, Measures, SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Ties

_TURNED_FILL = 0.9  # a core less like a rectangle than this is measured along x and y


@dataclass(frozen=True)
class TieSet:
    """One `Ties` entry, drawn. `legs` has a row (x0, y0, x1, y1) for each straight length."""

    ties: Ties
    enclosed: BaseGeometry
    legs: Floats
    weights: Floats  # below 1 for the inner legs, when their number is fractional
    counted: int = 0  # the last legs, which are given only by their number

    @property
    def line(self) -> SteelLine:
        return SteelLine("ties", self.legs.reshape(-1, 2, 2), self.counted)


def draw_ties(ties: Ties, cage: Cage, bars: PlacedBars) -> TieSet:
    diameter = diameter_of(ties.diameter)
    if ties.paths:
        hoops = [shapely.Polygon(path) for path in ties.paths]
        legs = [segments(hoop) for hoop in hoops]
        enclosed = shapely.union_all(hoops).intersection(cage.outline)
    else:
        if cage.cover is None:
            raise InputError("ties are placed from the cover; give the section a cover")
        enclosed = inset(cage.outline, cage.cover + diameter / 2)
        if enclosed.is_empty:
            raise InputError(f"a cover of {cage.cover:g} mm leaves no core; reduce it")
        legs = [segments(enclosed)]
    legs.append(np.reshape(ties.cross_ties, (-1, 4)))
    weights = [np.ones(sum(map(len, legs)))]
    counts = ties.legs_x or 2, ties.legs_y or 2
    faces = _face_levels(enclosed, legs[0], bars, diameter) if max(counts) > 2 else ([], [])
    for axis, count in enumerate(counts):
        if count > 2:
            legs.append(_inner_legs(enclosed, faces[axis], axis, math.ceil(count) - 2))
            weights.append(np.full(len(legs[-1]), (count - 2) / (math.ceil(count) - 2)))
    counted = sum(map(len, weights[1:]))
    drawn = TieSet(ties, enclosed, np.concatenate(legs), np.concatenate(weights), counted)
    if ties.paths or ties.cross_ties:
        steel = shapely.MultiLineString(drawn.legs.reshape(-1, 2, 2).tolist())
        if not cage.outline.buffer(1e-6).covers(steel):
            raise InputError("a path or cross-tie leaves the concrete; move it inside")
        if not enclosed.buffer(2 * diameter).covers(steel):
            raise InputError("a cross-tie runs outside the hoops; end it on their centreline")
    return drawn


def _reach(bars: PlacedBars, tie_diameter: float) -> Floats:
    """How far from the centreline of a tie a bar's centre may lie and still count as against it."""
    return bars.diameter + tie_diameter


def _face_levels(
    core: BaseGeometry, edges: Floats, bars: PlacedBars, diameter: float
) -> tuple[list[float], list[float]]:
    """Where a leg along x, and one along y, would meet a bar on a face that it crosses."""
    reach, bounds = _reach(bars, diameter), core.bounds
    sides, centres = edges.tolist(), (bars.x.tolist(), bars.y.tolist())
    levels: tuple[set[float], set[float]] = (set(), set())
    for edge, bar in np.argwhere(project(edges, bars.centres)[1] <= reach).tolist():
        x0, y0, x1, y1 = sides[edge]
        other = int(abs(y1 - y0) > abs(x1 - x0))
        if bounds[other] + reach[bar] < centres[other][bar] < bounds[2 + other] - reach[bar]:
            levels[1 - other].add(round(centres[other][bar], 6))
    return sorted(levels[0]), sorted(levels[1])


def _inner_legs(core: BaseGeometry, free: list[float], axis: int, count: int) -> Floats:
    """Legs parallel to `axis`, at those of the `free` levels that spread them most evenly."""
    other, bounds = 1 - axis, core.bounds
    low, high = bounds[other], bounds[2 + other]
    even = [low + (high - low) * (i + 1) / (count + 1) for i in range(count)]
    if len(free) >= count:
        levels = []
        for remaining, wish in zip(range(count - 1, -1, -1), even, strict=True):
            misses = [abs(one - wish) for one in free[: len(free) - remaining]]
            pick = misses.index(min(misses))
            levels.append(free[pick])
            free = free[pick + 1 :]
    else:
        for one in free:
            even.remove(min(even, key=lambda wish: abs(wish - one)))
        levels = free + even
    lines = np.empty((count, 2, 2))
    lines[:, :, axis] = bounds[axis], bounds[2 + axis]
    lines[:, :, other] = np.array(levels)[:, None]
    if not is_rectangle(core, 1e-9):
        parts = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), core))
        ends = [shapely.get_coordinates(part)[[0, -1]] for part in parts if part.length > 0]
        return np.reshape(ends, (-1, 4))
    return lines.reshape(-1, 4)


def tied_cores(sets: Sequence[TieSet], bars: PlacedBars, mesh: int) -> list[CoreDetail]:
    """One core for each connected area that the hoops enclose."""
    enclosed = sets[0].enclosed if len(sets) == 1 else shapely.union_all([s.enclosed for s in sets])
    cores = polygons(enclosed)
    if len(cores) == 1:
        return [_tied_core(cores[0], sets, bars, mesh)]
    details = []
    for core in cores:
        own = []
        for one in sets:
            middles = shapely.points((one.legs[:, :2] + one.legs[:, 2:]) / 2)
            inside = shapely.distance(core, middles) < 1e-3
            if inside.any():
                own.append(TieSet(one.ties, core, one.legs[inside], one.weights[inside]))
        details.append(_tied_core(core, own, bars, mesh))
    return details


def _tied_core(
    core: shapely.Polygon, sets: Sequence[TieSet], bars: PlacedBars, mesh: int
) -> CoreDetail:
    ties = sets[0].ties
    if len({(s.ties.spacing, s.ties.fy, s.ties.modulus) for s in sets}) > 1:
        raise InputError(
            "confinement: ties round one core must share their spacing and steel, as the models "
            "know only one of each; give them the widest spacing and the lowest fy"
        )
    diameter = min(diameter_of(s.ties.diameter) for s in sets)
    left, bottom, right, top = core.bounds
    (width, depth, axis), clear = least_rectangle(core), ties.spacing - diameter
    fill = core.area / (width * depth)
    if fill < _TURNED_FILL:
        width, depth, axis = right - left, top - bottom, 1
    if is_rectangle(core, 1e-9):
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        edges = np.array([(*start, *end) for start, end in pairwise(corners)])
        vertical = vertical_factor(clear, width, depth)
    else:
        edges = segments(core.simplify(1e-6))
        vertical = inset(core, clear / 4).area / core.area
    spans, held_spacing = _unsupported_spans(edges, sets, bars, axis)
    plan = plan_factor(core, spans)
    bar_ratio = bars.area_in(core) / core.area
    effectiveness = min(1.0, plan * vertical / (1 - bar_ratio))
    ratio_x, ratio_y = _steel_ratios(sets, core.area * ties.spacing, axis)
    binding = Binding(
        "ties",
        ratio_x,
        ratio_y,
        ratio_x + ratio_y,
        effectiveness,
        ties.fy,
        ties.modulus,
        min(s.ties.rupture_strain for s in sets),
        ties.spacing,
        held_spacing,
        vertical_factor=vertical,
    )
    values = (
        Value("core width bc", width, "length", "to the ties' centreline"),
        Value("core depth dc", depth, "length", "to the ties' centreline"),
        Value("tie ratio ρx", ratio_x, "", "Asx/(s·dc)"),
        Value("tie ratio ρy", ratio_y, "", "Asy/(s·bc)"),
        Value("bar ratio ρcc", bar_ratio, "", "bars/core"),
        Value("arches in plan", len(spans), "", "between restrained bars"),
        Value("plan factor", plan, "", "1 − Σw'²/(6·bc·dc)"),
        Value("vertical factor", vertical, "", "(1 − s'/2bc)(1 − s'/2dc)"),
    )
    measures = Measures(
        "ties" if fill >= RECTANGULAR_FILL else "shaped ties",
        (binding,),
        width,
        depth,
        plan * vertical,
        fill=fill,
        bar_ratio=bar_ratio,
        values=values,
        cautions=hollow_caution(core),
    )
    return CoreDetail(core, high_zone(core, spans, plan * vertical, mesh), measures)


def hollow_caution(core: BaseGeometry) -> tuple[str, ...]:
    if not any(part.interiors for part in polygons(core)):
        return ()
    return (
        "the core is hollow, and the models were fitted to solid cores; they hold only if inner "
        "hoops and cross-ties restrain the inside face",
    )


def _steel_ratios(sets: Sequence[TieSet], volume: float, axis: complex) -> tuple[float, float]:
    """The mean lateral pressures per unit tie stress: Σ A·L·cos²α over the core's volume."""
    total, lean = 0.0, 0j
    for one in sets:
        ends = np.ascontiguousarray(one.legs).view(complex)
        run = ends[:, 1] - ends[:, 0]
        length, steel = np.abs(run), one.weights * (area_of(one.ties.diameter) / volume)
        total, lean = total + steel @ length, lean + steel @ (run * run / (length + 1e-12))
    # Principal values, so that a turned section gets the same law.
    spread = math.copysign(abs(lean), (lean / axis**2).real)
    return float(total + spread) / 2, float(total - spread) / 2


def _unsupported_spans(
    edges: Floats, sets: Sequence[TieSet], bars: PlacedBars, axis: complex
) -> tuple[Floats, tuple[float, float]]:
    """The clear spans w' round the core, and the mean spacing of the held bars along x and y."""
    diameter = max(diameter_of(s.ties.diameter) for s in sets)
    reach = _reach(bars, diameter)
    held = np.zeros(len(bars), dtype=bool)
    if len(bars):
        distances = np.abs(bars.centres - np.array(_anchors(sets))[:, None])
        nearest = distances.argmin(axis=1)
        held[nearest[distances.min(axis=1) <= 1.2 * reach[nearest]]] = True
    along, gaps, lengths = project(edges, bars.centres[held])
    against, radii = gaps <= reach[held], bars.diameter[held] / 2
    spans = []
    pitches: tuple[list[float], list[float]] = ([], [])
    touching: list[list[tuple[float, float]]] = [[] for _ in edges]
    for edge, bar in zip(*against.nonzero(), strict=True):
        touching[edge].append((along.item(edge, bar), radii.item(bar)))
    for (x0, y0, x1, y1), length, stops in zip(
        edges.tolist(), lengths.tolist(), touching, strict=True
    ):
        stops.sort()
        # A corner with no bar of its own still ends an arch.
        if not stops or stops[0][0] > 2 * stops[0][1] + diameter:
            stops.insert(0, (0.0, 0.0))
        if stops[-1][0] < length - 2 * stops[-1][1] - diameter:
            stops.append((length, 0.0))
        ux, uy = (x1 - x0) / length, (y1 - y0) / length
        run = complex(ux, uy) / axis
        for (start, first), (end, second) in pairwise(stops):
            a, b = max(start + first, 0.0), min(end - second, length)
            pitches[abs(run.imag) > abs(run.real)].append(end - start)
            if b - a > 1e-3:
                spans.append((x0 + a * ux, y0 + a * uy, x0 + b * ux, y0 + b * uy))
    along_x, along_y = (sum(p) / len(p) if p else float(lengths.max()) for p in pitches)
    return np.reshape(spans, (-1, 4)), (along_x, along_y)


def _anchors(sets: Sequence[TieSet]) -> list[complex]:
    """Points where a tie turns or ends. A point drawn part-way along a straight leg is none."""
    pulls: defaultdict[complex, complex] = defaultdict(complex)
    for one in sets:
        for start, end in np.ascontiguousarray(one.legs).view(complex).tolist():
            pull = (end - start) / (abs(end - start) or 1.0)
            pulls[start] += pull
            pulls[end] -= pull
    return [point for point, pull in pulls.items() if abs(pull) > 0.03]
