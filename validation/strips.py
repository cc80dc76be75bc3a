"""A plain strip solver, to check the envelopes by. It shares no code with fibersec's engine or
analyses: from a section it takes only the zones' polygons, the bars and the laws' stresses."""

import math
from typing import NamedTuple

import numba
import numpy as np
import shapely

STRIPS = 500
_WALK = 110  # curvatures
STEP = 4e-6
GRID = np.arange(-0.16, 0.16, STEP)

compiled = numba.njit(cache=True, error_model="numpy")


class Model(NamedTuple):
    """About the reference point. Gauges are rows of x, y and a limit on the strain there."""

    edges: np.ndarray  # x0, y0, x1, y1, zone
    points: np.ndarray  # x, y, area, law
    laws: np.ndarray  # the stress at each strain of GRID; the zones' come first
    cracking: np.ndarray  # the strain below which each law carries nothing
    zones: int
    face: np.ndarray
    crushing: np.ndarray
    rupture: np.ndarray


def corners(geometry, reference) -> np.ndarray:
    return shapely.get_coordinates(geometry.convex_hull) - reference


def build(section, zones, steels, crushing, ruptures, round_holes=False) -> Model:
    """`zones` are (polygon, stresses, cracking strain), `steels` stresses, `crushing` (polygon,
    strain), and `ruptures` each steel's strain limits in tension and compression. Under a stress
    block's edge, a bar's hole must be `round_holes`: as a point it would make the forces jump."""
    layout = section.layout
    reference, bars = np.array(layout.reference), layout.bars
    edges = []
    for index, (geometry, *_) in enumerate(zones):
        for polygon in shapely.get_parts(shapely.orient_polygons(geometry)):
            for ring in shapely.get_rings(polygon):
                xy = shapely.get_coordinates(ring) - reference
                edges.append(np.column_stack([xy[:-1], xy[1:], np.full(len(xy) - 1, index)]))
    spots = shapely.points(bars.x, bars.y)
    hosts = np.argmin([shapely.distance(geometry, spots) for geometry, *_ in zones], axis=0)
    xy = np.column_stack([bars.x, bars.y]) - reference
    points = [np.column_stack([xy, bars.area, len(zones) + bars.steel])]
    if section.deduct_bars and round_holes:
        turns = np.linspace(2 * np.pi, 0, 25)
        circle = np.column_stack([np.cos(turns), np.sin(turns)]) / math.sqrt(
            12 * math.sin(np.pi / 12)
        )
        for centre, area, host in zip(xy, bars.area, hosts, strict=True):
            ring = centre + math.sqrt(area) * circle
            edges.append(np.column_stack([ring[:-1], ring[1:], np.full(24, host)]))
    elif section.deduct_bars:
        points.append(np.column_stack([xy, -bars.area, hosts]))
    pressed = [np.insert(corners(shape, reference), 2, end, axis=1) for shape, end in crushing]
    tension, compression = np.reshape(ruptures, (-1, 2))[bars.steel].T
    return Model(
        np.concatenate(edges),
        np.concatenate(points),
        np.array([*(stress for _, stress, _ in zones), *steels]),
        np.array([*(cracking for *_, cracking in zones), *[-np.inf] * len(steels)]),
        len(zones),
        corners(layout.outline, reference),
        np.concatenate([*pressed, np.column_stack([xy, compression])]),
        np.column_stack([xy, -tension]),
    )


@compiled
def heights(points, angle):
    return points[:, 1] * math.cos(angle) + points[:, 0] * math.sin(angle)


@compiled
def cut(model, angle):
    """Rows of height, offset, area and law: each zone's strips, then the bars."""
    c, s = math.cos(angle), math.sin(angle)
    bottom, top = heights(model.face, angle).min(), heights(model.face, angle).max()
    size = (top - bottom) / STRIPS
    sums = np.zeros((model.zones, STRIPS, 3))
    for x0, y0, x1, y1, zone in model.edges:
        v0, v1, u0, u1 = y0 * c + x0 * s, y1 * c + x1 * s, x0 * c - y0 * s, x1 * c - y1 * s
        if abs(v1 - v0) < 1e-9:
            continue
        low, high, rate = min(v0, v1), max(v0, v1), (u1 - u0) / (v1 - v0)
        first, last = max(0, int((low - bottom) / size)), int((high - bottom) / size)
        for i in range(first, min(last, STRIPS - 1) + 1):
            a, b = max(low, bottom + i * size), min(high, bottom + (i + 1) * size)
            ua, ub, dv = u0 + rate * (a - v0), u0 + rate * (b - v0), (b - a) * np.sign(v1 - v0)
            sums[int(zone), i, 0] += dv * (ua + ub) / 2
            sums[int(zone), i, 1] += dv * (ua * (2 * a + b) + ub * (a + 2 * b)) / 6
            sums[int(zone), i, 2] += dv * (ua * ua + ua * ub + ub * ub) / 6
    fibers, count = np.empty((model.zones * STRIPS + len(model.points), 4)), 0
    for zone in range(model.zones):
        for area, by_height, by_offset in sums[zone]:
            if area > 1e-3:
                fibers[count] = by_height / area, by_offset / area, area, float(zone)
                count += 1
    for x, y, area, law in model.points:
        fibers[count] = y * c + x * s, x * c - y * s, area, law
        count += 1
    return fibers[:count]


@compiled
def forces(model, fibers, angle, strain, curvature):
    """N, Mx and My."""
    n = along = across = 0.0
    laws, last = model.laws, len(GRID) - 2.0
    for i in range(len(fibers)):
        here = strain + curvature * fibers[i, 0]
        if here < model.cracking[int(fibers[i, 3])]:
            continue
        place = min(max((here + 0.16) * (1 / STEP), 0.0), last)
        j, law = int(place), int(fibers[i, 3])
        force = (laws[law, j] + (place - j) * (laws[law, j + 1] - laws[law, j])) * fibers[i, 2]
        n, along, across = n + force, along + force * fibers[i, 0], across + force * fibers[i, 1]
    c, s = math.cos(angle), math.sin(angle)
    return n, c * along - s * across, s * along + c * across


def straight(model: Model) -> tuple[np.ndarray, np.ndarray]:
    """Uniform strains within the limits, and N, Mx and My under each."""
    fibers = cut(model, 0.0)
    arms = np.column_stack([np.ones(len(fibers)), fibers[:, :2]]) * fibers[:, 2:3]
    sums = np.array([arms[fibers[:, 3] == law].sum(axis=0) for law in range(len(model.laws))])
    within = (model.rupture[:, 2].max() <= GRID) & (model.crushing[:, 2].min() + STEP >= GRID)
    return GRID[within], (model.laws * (model.cracking[:, None] <= GRID))[:, within].T @ sums


def start(uniform, axial: float) -> tuple[float, np.ndarray]:
    """The first uniform strain out from zero that carries the load, and its moments."""
    strain, loads = uniform
    zero = np.abs(strain).argmin()
    sign = 1 if axial >= loads[zero, 0] else -1
    strain, loads = strain[zero::sign], loads[zero::sign]
    i = max(1, int(np.argmax(sign * loads[:, 0] >= min(sign * axial, (sign * loads[:, 0]).max()))))
    share = (axial - loads[i - 1, 0]) / (loads[i, 0] - loads[i - 1, 0])
    moments = loads[i - 1, 1:] + share * (loads[i, 1:] - loads[i - 1, 1:])
    return strain[i - 1] + share * (strain[i] - strain[i - 1]), moments


@compiled
def _limit_state(place, model, fibers, angle, pressed, pulled, sharpest, leaving, squash_strain):
    if place < 1:
        curvature = sharpest * (1 - (1 - place) ** 3)
        strain = (model.rupture[:, 2] - curvature * pulled).max()
    else:
        depth = min(place - 1, 1.0) ** 1.5
        curvature = 1 / ((1 - depth) / sharpest + depth / leaving)
        strain, rest = (model.crushing[:, 2] - curvature * pressed).min(), max(place - 2, 0.0)
        strain, curvature = strain + rest * (squash_strain - strain), (1 - rest) * curvature
    n, mx, my = forces(model, fibers, angle, strain, curvature)
    return n, mx, my, strain + curvature * pulled.min()


@compiled
def limit_states(model, angle, squash_strain, places):
    """N, Mx, My and the outermost bar's strain at each place from 0 to 3: round the bars' rupture,
    round the concrete's crushing until the neutral axis leaves, and on to the squash strain."""
    fibers, out = cut(model, angle), np.empty((len(places), 4))
    pressed, pulled = heights(model.crushing, angle), heights(model.rupture, angle)
    crush, rupture = model.crushing[:, 2], model.rupture[:, 2]
    bottom, leaving, sharpest = heights(model.face, angle).min(), np.inf, np.inf
    for height, limit in zip(pressed, crush):  # noqa: B905  # Numba takes no `strict`
        if height > bottom:
            leaving = min(leaving, limit / (height - bottom))
        for j in np.flatnonzero(pulled < height):
            sharpest = min(sharpest, (limit - rupture[j]) / (height - pulled[j]))
    sweep = model, fibers, angle, pressed, pulled, sharpest, leaving, squash_strain
    for i, place in enumerate(places):
        out[i] = _limit_state(place, *sweep)
    for i in range(1, len(places) - 1):  # a state next to a hump of the load moves to its top
        place, step = places[i], places[i + 1] - places[i]
        for _ in range(7 if out[i - 1, 0] < out[i, 0] > out[i + 1, 0] else 0):
            step /= 2
            for trial in (place - step, place + step):
                found = _limit_state(trial, *sweep)
                if found[0] > out[i, 0]:
                    place, out[i] = trial, found
    return out


@compiled
def nearest_state(states, highest, angles, centre, load, softens):
    """Whether the contour of `states` holds the load, and the outermost bar's strain at its edge.

    The contour must wind round the load, and the line from the centre through the load must go on
    to leave it at a state that bends forwards.
    """
    contour, forwards = np.empty((len(angles), 4)), np.empty(len(angles))
    for j, angle in enumerate(angles):
        i = np.searchsorted(highest[j], load[0])
        a, b = states[j, i - 1], states[j, i]
        for column in range(4):
            contour[j, column] = a[column] + (b[column] - a[column]) * (load[0] - a[0]) / (
                b[0] - a[0]
            )
        contour[j, 1], contour[j, 2] = contour[j, 1] - centre[0], contour[j, 2] - centre[1]
        forwards[j] = contour[j, 1] * math.cos(angle) + contour[j, 2] * math.sin(angle)
    x, y, crossings = load[1] - centre[0], load[2] - centre[1], [(np.inf, 0, False, 0.0)]
    for j in range(len(angles)):
        a, b = contour[j - 1], contour[j]
        before, after = a[2] * x - a[1] * y, b[2] * x - b[1] * y
        if (before < 0) != (after < 0):
            multiple = (a[1] * b[2] - a[2] * b[1]) / (after - before)
            strain = a[3] + (b[3] - a[3]) * before / (before - after)
            if multiple > 0:
                ahead = max(forwards[j - 1], forwards[j]) >= 0
                crossings.append((multiple, 1 if before < 0 else -1, ahead, strain))
    crossings.sort()
    winding = sum([way * (multiple >= 1) for multiple, way, _, _ in crossings])
    if len(crossings) == 1 or winding <= 0 or (not softens and crossings[0][0] < 1):
        return False, crossings[0][3]
    for multiple, way, ahead, _ in crossings:
        winding -= way * (multiple >= 1)
        if winding == 0:
            return ahead, crossings[0][3]
    return False, 0.0


@compiled
def _balanced(model, angle, curvature, axial, strain):
    """The stable strain nearest to `strain` that carries the load, with Mx and My; else NaN."""
    fibers = cut(model, angle)
    most = (model.crushing[:, 2] - curvature * heights(model.crushing, angle)).min()
    least = (model.rupture[:, 2] - curvature * heights(model.rupture, angle)).max()
    if least > most:
        return np.nan, np.nan, np.nan
    a = b = min(max(strain, least), most)
    fa = fb = forces(model, fibers, angle, a, curvature)[0] - axial
    step = math.copysign(2e-7 + 0.002 * curvature * np.ptp(heights(model.face, angle)), -fa)
    while fa * fb > 0:
        if b == (most if step > 0 else least):
            return np.nan, np.nan, np.nan
        a, fa, b = b, fb, min(max(b + step, least), most)
        fb, step = forces(model, fibers, angle, b, curvature)[0] - axial, 1.4 * step
    for _ in range(3):
        middle = (a + b) / 2
        value = forces(model, fibers, angle, middle, curvature)[0] - axial
        a, fa, b, fb = (middle, value, b, fb) if value * fa > 0 else (a, fa, middle, value)
    share = fa / (fa - fb) if fa != fb else 0.0
    first, last = (
        forces(model, fibers, angle, a, curvature),
        forces(model, fibers, angle, b, curvature),
    )
    mx, my = first[1] + share * (last[1] - first[1]), first[2] + share * (last[2] - first[2])
    return a + share * (b - a), mx, my


@compiled
def _held(model, axial, centre, aim, curvature, angle, strain):
    """The state whose moment from the centre points along `aim`: that moment, angle and strain."""

    def trial(turned):
        found, mx, my = _balanced(model, turned, curvature, axial, strain)
        x, y = mx - centre[0], my - centre[1]
        return y * math.cos(aim) - x * math.sin(aim), x * math.cos(aim) + y * math.sin(aim), found

    a = b = angle
    fa = fb = trial(a)
    step = math.copysign(0.002, -fa[0])
    while fa[0] * fb[0] > 0:
        if abs(b + step - aim) > 2.5:
            return np.nan, angle, strain
        ahead = trial(b + step)
        if np.isnan(ahead[0]) and abs(step) > 2e-4:
            step /= 4
        else:
            a, fa, b, fb, step = b, fb, b + step, ahead, 2 * step
    while abs(b - a) > 1e-3 and not np.isnan(fb[0]):
        middle = trial((a + b) / 2)
        a, fa, b, fb = (
            ((a + b) / 2, middle, b, fb) if middle[0] * fa[0] > 0 else (a, fa, (a + b) / 2, middle)
        )
    share = fa[0] / (fa[0] - fb[0]) if fa[0] != fb[0] else 0.0
    return fa[1] + share * (fb[1] - fa[1]), a + share * (b - a), fa[2] + share * (fb[2] - fa[2])


@compiled
def _walk(model, axial, centre, aim, curvatures, angle, strain):
    """Rows of curvature, moment, angle and strain, for as long as there is a state."""
    rows, count, before = np.empty((len(curvatures), 4)), 0, curvatures[0]
    for curvature in curvatures:
        # The neutral axis stays where it was, or nearly so.
        guess = strain if count < 2 else strain + (curvature - before) * (
            (strain - rows[count - 2, 3]) / (before - rows[count - 2, 0])
        )  # fmt: skip
        moment, angle, strain = _held(model, axial, centre, aim, curvature, angle, guess)
        if np.isnan(moment):
            # Rounding hides the moment's direction at first, and so does a snap. The curve goes
            # on for as long as the axial load is carried.
            angle, strain = aim, rows[count - 1, 3] if count else guess
            if count and np.isnan(_balanced(model, aim, curvature, axial, strain)[0]):
                break
            continue
        rows[count], count, before = (curvature, moment, angle, strain), count + 1, curvature
    return rows[:count]


def peak_moment(model: Model, uniform, axial: float, aim: float) -> tuple[np.ndarray, float]:
    """The straight section's moments, and the most that can be added to them along `aim`."""
    strain, centre = start(uniform, axial)
    radius = np.hypot(*model.face.T).max()
    rows = _walk(model, axial, centre, aim, np.geomspace(2e-6, 3, _WALK) / radius, aim, strain)
    best, moment = 0.0, np.pad(rows[:, 1], 1, constant_values=-np.inf)
    humps = (moment[1:-1] >= np.maximum(moment[:-2], moment[2:])) & (
        rows[:, 1] > 0.85 * moment.max()
    )
    for i in np.flatnonzero(humps):
        near, ratio = rows, (3 / 2e-6) ** (1 / (_WALK - 1))
        for _ in range(3):
            best, (low, _, angle, strain) = max(best, near[i, 1]), near[max(i - 1, 0)]
            steps = low * ratio ** np.linspace(0, 2, 13)
            near, ratio = _walk(model, axial, centre, aim, steps, angle, strain), ratio ** (1 / 6)
            if not len(near):
                break
            i = near[:, 1].argmax()
            best = max(best, near[i, 1])
    return centre, best
