"""Cores inside ties: which bars they hold, and Mander's arches between them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from fibersec.common.errors import InputError
from fibersec.common.summary import Value
from fibersec.detailing.arches import Span, high_zone, plan_factor, vertical_factor
from fibersec.detailing.figure import Figure, simplest
from fibersec.detailing.geometry import polygons
from fibersec.detailing.legs import AT_A_BEND, TieSet, tie_reach
from fibersec.detailing.measures import RECTANGULAR_FILL, Binding, CoreDetail, Measures
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.sizes import area_of, diameter_of

_ON_EDGE = 1e-3
_TURNED_FILL = 0.9  # a core less like a rectangle than this is measured along x and y


def tied_cores(sets: Sequence[TieSet], bars: PlacedBars, mesh: int) -> list[CoreDetail]:
    """One core for each connected area that the hoops enclose."""
    if len(sets) == 1 and sets[0].enclosed.is_box:
        return [_tied_core(sets[0].enclosed, sets, bars, mesh)]
    areas = [one.enclosed.geometry for one in sets]
    parts = polygons(areas[0] if len(sets) == 1 else shapely.union_all(areas))
    if len(parts) == 1:
        is_known = parts[0] is areas[0]
        return [_tied_core(sets[0].enclosed if is_known else simplest(parts[0]), sets, bars, mesh)]
    return [
        _tied_core(core, list(_sets_of(core, sets)), bars, mesh) for core in map(simplest, parts)
    ]


def _sets_of(core: Figure, sets: Sequence[TieSet]) -> Iterator[TieSet]:
    """With only as much of each leg as lies in this core."""
    for one in sets:
        shares = [_share_in(core, *leg) for leg in one.legs.tolist()]
        own = [i for i, share in enumerate(shares) if share > 1e-3]
        if own:
            weights = [one.weights[i] * shares[i] for i in own]
            yield TieSet(one.ties, core, one.legs.take(own, axis=0), weights)


def _share_in(core: Figure, x0: float, y0: float, x1: float, y1: float) -> float:
    left, bottom, right, top = core.bounds
    (a, c), (b, d) = sorted((x0, x1)), sorted((y0, y1))
    if max(left - c, a - right, bottom - d, b - top) > _ON_EDGE or (a, b) == (c, d):
        return 0.0
    if core.is_box and max(left - a, c - right, bottom - b, d - top) <= _ON_EDGE:
        return 1.0
    leg = shapely.LineString([(x0, y0), (x1, y1)])
    return float(leg.intersection(core.inset(-_ON_EDGE).geometry).length / leg.length)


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
        sides, vertical = core, vertical_factor(clear, width, depth)
    else:
        # A point along a straight side holds nothing, and must end no arch.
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
        Value(
            "arches in plan",
            sum(start != end for start, end in spans),
            "",
            "between restrained bars",
        ),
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
        axis=axis,
        bar_ratio=bar_ratio,
        values=values,
        cautions=hollow_caution(core),
    )
    high = high_zone(core, spans, plan * vertical, mesh, go_round=len(sides.rings) == 1)
    return CoreDetail(core, high, measures)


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
) -> tuple[list[Span], tuple[float, float]]:
    """The clear spans w' and the corners round the core, and the mean spacing of the held bars
    along x and y."""
    diameter = max(diameter_of(s.ties.diameter) for s in sets)
    reach = tie_reach(bars, diameter)
    held, edges = set(), core.edges
    if len(bars):
        distances = np.abs(bars.centres - np.array(_anchors(sets))[:, None])
        nearest = enumerate(distances.argmin(axis=1).tolist())
        held = {i for at, i in nearest if distances.item(at, i) <= AT_A_BEND * reach.item(i)}
    along, gaps, lengths = bars.beside(core)
    against = (gaps <= reach).nonzero()
    spans: list[Span] = []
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
        corner, ahead = complex(x0, y0), complex(x1, y1)
        unit = (ahead - corner) / length
        spans.append((corner, corner))
        own_pitches = pitches[abs((unit / axis).imag) > abs((unit / axis).real)]
        for (start, first), (end, second) in pairwise(stops):
            a, b = max(start + first, 0.0), min(end - second, length)
            own_pitches.append(end - start)
            if b - a > 1e-3:
                spans.append((corner + a * unit, corner + b * unit if b < length else ahead))
    along_x, along_y = (sum(p) / len(p) if p else float(lengths.max()) for p in pitches)
    return spans, (along_x, along_y)


def _anchors(sets: Sequence[TieSet]) -> list[complex]:
    """Points where a tie turns or ends. A point drawn part-way along a straight leg is none."""
    pulls: dict[complex, complex] = {}
    for one in sets:
        for start, end in one.ends:
            pull = (end - start) / (abs(end - start) or 1.0)
            pulls[start], pulls[end] = pulls.get(start, 0) + pull, pulls.get(end, 0) - pull
    return [point for point, pull in pulls.items() if abs(pull) > 0.03]
