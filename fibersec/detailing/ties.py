"""Cores inside ties: where the legs run, which bars they hold, and Mander's arches between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise
from typing import cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.lazy import cached_property
from fibersec.common.summary import Value
from fibersec.detailing.arches import high_zone, plan_factor, vertical_factor
from fibersec.detailing.bars import Cage
from fibersec.detailing.figure import Figure, box, drawn, simplest
from fibersec.detailing.geometry import polygons
from fibersec.detailing.measures import RECTANGULAR_FILL, Binding, CoreDetail, Measures, SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import area_of, diameter_of
from fibersec.detailing.systems import Ties

_TURNED_FILL = 0.9  # a core less like a rectangle than this is measured along x and y


@dataclass(frozen=True)
class TieSet:
    """One `Ties` entry, drawn. `legs` has a row (x0, y0, x1, y1) for each straight length."""

    ties: Ties
    enclosed: Figure
    legs: Floats
    weights: Sequence[float]  # below 1 for the inner legs, when their number is fractional
    counted: int = 0  # the last legs, which are given only by their number

    @cached_property
    def ends(self) -> list[list[complex]]:
        return list(np.ascontiguousarray(self.legs).view(complex).tolist())

    @property
    def line(self) -> SteelLine:
        return SteelLine("ties", self.legs.reshape(-1, 2, 2), self.counted)


def draw_ties(ties: Ties, cage: Cage, bars: PlacedBars) -> TieSet:
    diameter = diameter_of(ties.diameter)
    if ties.paths:
        hoops = [drawn(path) for path in ties.paths]
        legs = [hoop.edges for hoop in hoops]
        enclosed = hoops[0]
        if len(hoops) > 1:
            enclosed = simplest(shapely.union_all([hoop.geometry for hoop in hoops]))
        if not (cage.outline.is_box and _holds_legs(cage.outline, np.concatenate(legs), 0.0)):
            whole, outline = enclosed.geometry, cage.outline.geometry
            enclosed = enclosed if outline.covers(whole) else simplest(whole.intersection(outline))
    else:
        if cage.cover is None:
            raise InputError("ties are placed from the cover; give the section a cover")
        enclosed = cage.outline.inset(cage.cover + diameter / 2)
        if not enclosed.area:
            raise InputError(f"a cover of {cage.cover:g} mm leaves no core; reduce it")
        hoops, legs = [enclosed], [enclosed.edges]
    if ties.cross_ties:
        legs.append(np.array(ties.cross_ties).reshape(-1, 4))
    drawn_count = sum(map(len, legs))
    weights = [1.0] * drawn_count
    counts = ties.legs_x or 2, ties.legs_y or 2
    faces = _face_levels(enclosed, hoops[0], bars, diameter) if max(counts) > 2 else ([], [])
    for axis, count in enumerate(counts):
        if count > 2:
            legs.append(_inner_legs(enclosed, faces[axis], axis, math.ceil(count) - 2))
            weights += [(count - 2) / (math.ceil(count) - 2)] * len(legs[-1])
    tied = TieSet(ties, enclosed, np.concatenate(legs), weights, len(weights) - drawn_count)
    if ties.paths or ties.cross_ties:
        if not _holds_legs(cage.outline, tied.legs, 1e-6):
            raise InputError("a path or cross-tie leaves the concrete; move it inside")
        if ties.cross_ties and not _holds_legs(enclosed, legs[len(hoops)], 2 * diameter):
            raise InputError("a cross-tie runs outside the hoops; end it on their centreline")
    return tied


def _holds_legs(figure: Figure, legs: Floats, slack: float) -> bool:
    if figure.is_box:
        left, bottom, right, top = figure.bounds
        points = legs.reshape(-1, 2).tolist()
        return all(max(left - x, bottom - y, x - right, y - top) <= slack for x, y in points)
    steel = cast(BaseGeometry, shapely.multilinestrings(legs.reshape(-1, 2, 2)))
    return figure.geometry.covers(steel) or figure.geometry.buffer(slack).covers(steel)


def _reach(bars: PlacedBars, tie_diameter: float) -> Floats:
    """How far from the centreline of a tie a bar's centre may lie and still count as against it."""
    return bars.diameter + tie_diameter


def _face_levels(
    core: Figure, hoop: Figure, bars: PlacedBars, diameter: float
) -> tuple[list[float], list[float]]:
    """Where a leg along x, and one along y, would meet a bar on a face that it crosses."""
    reach, bounds = _reach(bars, diameter), core.bounds
    sides, centres = hoop.edges.tolist(), (bars.x.tolist(), bars.y.tolist())
    levels: tuple[set[float], set[float]] = (set(), set())
    near = (bars.beside(hoop)[1] <= reach).nonzero()
    for edge, bar in zip(near[0].tolist(), near[1].tolist(), strict=True):
        x0, y0, x1, y1 = sides[edge]
        other, own = int(abs(y1 - y0) > abs(x1 - x0)), reach.item(bar)
        if bounds[other] + own < centres[other][bar] < bounds[2 + other] - own:
            levels[1 - other].add(round(1e6 * centres[other][bar]) / 1e6)
    return sorted(levels[0]), sorted(levels[1])


def _inner_legs(core: Figure, free: list[float], axis: int, count: int) -> Floats:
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
    start, end = bounds[axis], bounds[2 + axis]
    lines = np.array([(at, start, at, end) if axis else (start, at, end, at) for at in levels])
    if core.is_box:
        return lines
    cut = shapely.intersection(shapely.linestrings(lines.reshape(-1, 2, 2)), core.geometry)
    ends = [shapely.get_coordinates(p)[[0, -1]] for p in shapely.get_parts(cut) if p.length > 0]
    return np.reshape(ends, (-1, 4))


def tied_cores(sets: Sequence[TieSet], bars: PlacedBars, mesh: int) -> list[CoreDetail]:
    """One core for each connected area that the hoops enclose."""
    if len(sets) == 1 and sets[0].enclosed.is_box:
        return [_tied_core(sets[0].enclosed, sets, bars, mesh)]
    areas = [one.enclosed.geometry for one in sets]
    enclosed = areas[0] if len(sets) == 1 else shapely.union_all(areas)
    cores = list(map(simplest, polygons(enclosed)))
    if len(cores) == 1:
        return [_tied_core(cores[0], sets, bars, mesh)]
    details, middles = [], [shapely.points((s.legs[:, :2] + s.legs[:, 2:]) / 2) for s in sets]
    for core in cores:
        own = []
        for one, points in zip(sets, middles, strict=True):
            inside = np.asarray(shapely.distance(core.geometry, points)) < 1e-3
            if inside.any():
                own.append(
                    TieSet(one.ties, core, one.legs[inside], list(compress(one.weights, inside)))
                )
        details.append(_tied_core(core, own, bars, mesh))
    return details


def _least_rectangle(core: Figure) -> tuple[float, float, complex]:
    """The width and depth of the least rectangle round a core, and the direction of that width.

    It lies along the axes unless turning makes it smaller; the width is the side nearer to x.
    """
    left, bottom, right, top = core.bounds
    if not core.is_box:
        turned = shapely.oriented_envelope(core.geometry)
        if turned.area < (1 - 1e-6) * (right - left) * (top - bottom):
            sides = np.diff(shapely.get_coordinates(turned)[:3].view(complex).ravel()).tolist()
            depth, width = sorted(sides, key=lambda side: abs(side.real) / abs(side))
            return abs(width), abs(depth), width / abs(width)
    return right - left, top - bottom, 1


def _tied_core(core: Figure, sets: Sequence[TieSet], bars: PlacedBars, mesh: int) -> CoreDetail:
    ties = sets[0].ties
    if len({(s.ties.spacing, s.ties.fy, s.ties.modulus) for s in sets}) > 1:
        raise InputError(
            "confinement: ties round one core must share their spacing and steel, as the models "
            "know only one of each; give them the widest spacing and the lowest fy"
        )
    diameter = min(diameter_of(s.ties.diameter) for s in sets)
    left, bottom, right, top = core.bounds
    (width, depth, axis), clear = _least_rectangle(core), ties.spacing - diameter
    fill = core.area / (width * depth)
    if fill < _TURNED_FILL:
        width, depth, axis = right - left, top - bottom, 1
    if core.is_box:
        # A point along a straight side holds nothing, and must end no arch.
        sides = core if len(core.edges) == 4 else box(*core.bounds)
        vertical = vertical_factor(clear, width, depth)
    else:
        sides = Figure(core.geometry.simplify(1e-6))
        vertical = core.inset(clear / 4).area / core.area
    spans, held_spacing = _unsupported_spans(sides, sets, bars, axis)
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


def hollow_caution(core: Figure) -> tuple[str, ...]:
    if len(core.rings) == 1 or not any(part.interiors for part in polygons(core.geometry)):
        return ()
    return (
        "the core is hollow, and the models were fitted to solid cores; they hold only if inner "
        "hoops and cross-ties restrain the inside face",
    )


def _steel_ratios(sets: Sequence[TieSet], volume: float, axis: complex) -> tuple[float, float]:
    """The mean lateral pressures per unit tie stress: Σ A·L·cos²α over the core's volume."""
    total, lean = 0.0, 0j
    for one in sets:
        area = area_of(one.ties.diameter) / volume
        for (start, end), weight in zip(one.ends, one.weights, strict=True):
            run, length = end - start, abs(end - start)
            total += weight * area * length
            lean += weight * area * run * run / (length + 1e-12)
    # Principal values, so that a turned section gets the same law.
    spread = math.copysign(abs(lean), (lean / axis**2).real)
    return float(total + spread) / 2, float(total - spread) / 2


def _unsupported_spans(
    core: Figure, sets: Sequence[TieSet], bars: PlacedBars, axis: complex
) -> tuple[Floats, tuple[float, float]]:
    """The clear spans w' round the core, and the mean spacing of the held bars along x and y."""
    diameter = max(diameter_of(s.ties.diameter) for s in sets)
    reach = _reach(bars, diameter)
    held, edges = set(), core.edges
    if len(bars):
        distances = np.abs(bars.centres - np.array(_anchors(sets))[:, None])
        nearest = enumerate(distances.argmin(axis=1).tolist())
        held = {i for at, i in nearest if distances.item(at, i) <= 1.2 * reach.item(i)}
    along, gaps, lengths = bars.beside(core)
    spans, against = [], (gaps <= reach).nonzero()
    pitches: tuple[list[float], list[float]] = ([], [])
    touching: list[list[tuple[float, float]]] = [[] for _ in range(len(edges))]
    for edge, bar in zip(against[0].tolist(), against[1].tolist(), strict=True):
        if bar in held:
            touching[edge].append((along.item(edge, bar), bars.diameter.item(bar) / 2))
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
    return np.array(spans).reshape(-1, 4), (along_x, along_y)


def _anchors(sets: Sequence[TieSet]) -> list[complex]:
    """Points where a tie turns or ends. A point drawn part-way along a straight leg is none."""
    pulls: dict[complex, complex] = {}
    for one in sets:
        for start, end in one.ends:
            pull = (end - start) / (abs(end - start) or 1.0)
            pulls[start], pulls[end] = pulls.get(start, 0) + pull, pulls.get(end, 0) - pull
    return [point for point, pull in pulls.items() if abs(pull) > 0.03]
