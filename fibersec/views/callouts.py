"""What a section's drawing says: which lengths it gives, and where each note points."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.detailing.geometry import rings
from fibersec.detailing.shapes import Circle
from fibersec.section.section import Section
from fibersec.views.dimensions import Dimension, Note
from fibersec.views.steelwork import Steelwork, length_text

_MOST_STATIONS = 6
_MOST_NOTES = 4  # of bars, and of transverse steel; more would not fit beside the drawing


def dimensions(section: Section, plates: Sequence[BaseGeometry], units: str) -> Iterator[Dimension]:
    """Walls, legs and steel `plates` end to end, and beyond them the overall size."""
    shape = section.shape
    if isinstance(shape, Circle):
        radius = shape.diameter / 2
        if shape.wall:
            yield _row(0, [-radius, shape.wall - radius, radius - shape.wall, radius], units)
        yield Dimension(0, [-radius, radius], [f"Ø{length_text(shape.diameter, units)}"])
        return
    for axis in (0, 1):
        stations = _stations([section.layout.outline, *plates], axis)
        if 2 < len(stations) <= _MOST_STATIONS:
            yield _row(axis, stations, units)
        yield _row(axis, [stations[0], stations[-1]], units)


def _row(axis: int, stations: Sequence[float], units: str) -> Dimension:
    texts = [length_text(b - a, units) for a, b in pairwise(stations)]
    # A chain has little room, and the overall size beside it has the unit.
    return Dimension(axis, stations, [text.split()[0] for text in texts] if texts[1:] else texts)


def _stations(areas: Sequence[BaseGeometry], axis: int) -> list[float]:
    """Where the areas and their voids start and end, and where a face lies across the axis."""
    found = []
    for ring in (ring for area in areas for ring in rings(area)):
        along, across = ring[:, axis], ring[:, 1 - axis]
        faces = (np.abs(np.diff(along)) < 1e-2) & (np.abs(np.diff(across)) > 0.02 * np.ptp(across))
        found += [along.min(), along.max(), *along[:-1][faces]]
    ordered = np.sort(found)
    return list(ordered[np.append(True, np.diff(ordered) > 0.1)].tolist())


def notes(
    section: Section,
    bars: Sequence[Steelwork],
    inner: Sequence[Steelwork],
    outer: Sequence[Steelwork],
    units: str,
    has_cover: bool,
) -> list[Note]:
    """Each points at the steel that is nearest to its own place on the right."""
    named = [*_few(bars, "bar sizes"), *_few(inner, "sets of ties"), *outer]
    _, bottom, right, top = section.layout.outline.bounds
    places = [np.array([right, y]) for y in np.linspace(top, bottom, len(named) + 3)[1:-1]]
    found: list[Note] = []
    for steel, place in zip(named, places, strict=False):
        targets = steel.centres + np.outer(steel.radii, (1, 0))
        best = _awkwardness(targets, place, found, bars, top - bottom).argmin()
        found.append(Note(steel.name, targets[best]))
    if has_cover and (bars or inner):
        cover, spans = _cover(section, [*bars, *inner])
        best = _awkwardness(spans.mean(axis=1), places[-1], found, bars, top - bottom).argmin()
        found.append(
            Note(f"cover {length_text(cover, units)}", spans[best].mean(axis=0), spans[best])
        )
    return found


def _awkwardness(
    targets: Floats, place: Floats, notes: Sequence[Note], bars: Sequence[Steelwork], depth: float
) -> Floats:
    """Of a leader to each target: how long it is, and whether it meets a bar or another leader."""
    cost = np.hypot(*((targets - place) * (2, 1)).T)
    for note in notes:
        cost += depth * (np.abs(targets[:, 1] - note.target[1]) < depth / 12)
    for group in bars:
        # A bar's shadow reaches left from it, over all that a leader would meet it on the way to.
        (x, y), radii = group.centres.T, group.radii
        shadows = shapely.STRtree(shapely.box(targets[:, 0].min() - 1, y - radii, x, y + radii))
        cost[np.unique(shadows.query(shapely.points(targets))[0])] += 2 * depth
    return np.asarray(cost)


def _few(groups: Sequence[Steelwork], what: str) -> Sequence[Steelwork]:
    if len(groups) <= _MOST_NOTES:
        return groups
    rest = groups[_MOST_NOTES - 1 :]
    name = f"{len(rest)} other {what}"
    return [*groups[: _MOST_NOTES - 1], Steelwork(name, rest[0].centres, rest[0].radii)]


def _cover(section: Section, steel: Sequence[Steelwork]) -> tuple[float, Floats]:
    """The least clear cover, and the two ends of each line that spans it.

    It is measured, since bars and paths given by their points need not keep the section's `cover`.
    """
    faces = section.layout.outline.boundary
    centres = np.asarray(shapely.points(np.concatenate([one.centres for one in steel])))
    reach = shapely.distance(faces, centres)
    clear = np.maximum(0, reach - np.concatenate([one.radii for one in steel]))
    least = float(clear.min())
    slack = 0.2 + 5e-4 * faces.envelope.length / 4  # a circle is drawn as a polygon
    near = clear <= least + slack
    spans = shapely.get_coordinates(shapely.shortest_line(faces, centres[near])).reshape(-1, 2, 2)
    share = clear[near] / np.maximum(reach[near], 1e-9)
    spans[:, 1] = spans[:, 0] + (spans[:, 1] - spans[:, 0]) * share[:, None]
    stated = section.cover
    return stated if stated is not None and abs(stated - least) <= slack else least, spans
