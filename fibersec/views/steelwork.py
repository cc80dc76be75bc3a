"""A section's reinforcement as a drawing shows it: its true shapes, and an engineer's names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.summary import figure, quantity
from fibersec.detailing.bars import BarLayout, Cage, PerimeterBars
from fibersec.detailing.cores import outer_steel_diameter
from fibersec.detailing.figure import Figure
from fibersec.detailing.jackets import inside_of
from fibersec.detailing.placement import place_bars
from fibersec.detailing.shapes import Shape, outline_of
from fibersec.detailing.sizes import diameter_of
from fibersec.detailing.systems import (
    Embedded,
    External,
    MultiSpiral,
    Pressure,
    Ties,
    Tube,
    Wrap,
    tube_of,
)
from fibersec.laws.yielding import yield_point
from fibersec.section.details import Details
from fibersec.section.layout import Layout
from fibersec.section.section import Section

_SPIRALS = {"two": 2, "four": 4, "five": 5}


@dataclass(frozen=True)
class Steelwork:
    """All that lies within `radii` of `centres`: bars, or points along a tie."""

    name: str
    centres: Floats
    radii: Floats


@dataclass(frozen=True)
class Transverse:
    """One confinement system. `body` is empty if it has no thickness."""

    kind: str
    body: BaseGeometry
    steel: Steelwork


def length_text(length: float, units: str) -> str:
    """As on a drawing, where a bare length is in mm."""
    return (figure if units == "si" else quantity)(length, "length", units).replace(",", "")


def _size_text(size: float | str, units: str) -> str:
    return size if isinstance(size, str) else f"Ø{length_text(size, units)}"


def _bar_text(layout: BarLayout, size: float | str | None, units: str) -> str:
    one = quantity(layout.area, "area", units) if size is None else _size_text(size, units)
    one = f"× {one}" if one[0].isdigit() else one  # "8 25M" would read as one number
    return f"bundles\nof {layout.bundle} {one}" if layout.bundle > 1 else one


def _parts(section: Section) -> Iterator[tuple[str, Details, Layout]]:
    """The section, and any old column inside it with the word for that."""
    yield "", section, section.layout
    if section.existing and section.layout.existing:
        yield "old ", section.existing, section.layout.existing


def _face(section: Details, layout: Layout) -> tuple[Shape | None, Figure]:
    """Of the concrete."""
    shape = section.shape and inside_of(section.shape, tube_of(section.confinement))
    return shape, layout.figure if shape is section.shape or not shape else outline_of(
        shape, section.mesh
    )


def bar_groups(section: Section, units: str) -> list[Steelwork]:
    """One for each size, like "12 Ø25", the largest first."""
    found = [group for part in _parts(section) for group in _groups(*part, units)]
    return sorted(found, key=lambda group: -group.radii[0])


def _groups(word: str, section: Details, built: Layout, units: str) -> list[Steelwork]:
    cage = Cage(*_face(section, built), section.cover, outer_steel_diameter(section.confinement))
    groups: dict[str, list[tuple[float, float, float]]] = {}
    for layout in section.bars:
        bars = place_bars([layout], section.steel, cage)
        corner = layout.corner_diameter if isinstance(layout, PerimeterBars) else None
        for x, y, diameter in zip(bars.x, bars.y, bars.diameter, strict=True):
            at_corner = corner and math.isclose(diameter, diameter_of(corner) * layout.bundle**0.5)
            text = _bar_text(layout, corner if at_corner else layout.diameter, units)
            if layout.steel is not None and layout.steel != section.steel:
                text += f", fy {quantity(yield_point(layout.steel)[1], 'stress', units)}"
            if layout.prestress:
                text += f",\nprestress {quantity(layout.prestress, 'stress', units)}"
            groups.setdefault(text, []).append((x, y, diameter / 2))
    return [
        Steelwork(f"{word}{len(rows)} {text}", np.array(rows)[:, :2], np.array(rows)[:, 2])
        for text, rows in groups.items()
    ]


def transverse(section: Section, units: str) -> Iterator[Transverse]:
    for part in _parts(section):
        yield from _systems(*part, units)


def _systems(age: str, section: Details, layout: Layout, units: str) -> Iterator[Transverse]:
    face = _face(section, layout)[1].geometry
    # The layout has a line for each set of ties and for each spiral, in the section's order.
    ties = (line for line in layout.steel_lines if line.kind == "ties")
    coils = (line for line in layout.steel_lines if line.kind in ("spiral", "hoops"))
    for system in section.confinement:
        if not isinstance(system, Embedded):
            name, thickness = _jacket(system, units)
            body = face.buffer(thickness).difference(face)
            yield Transverse(system.type, body, _along(name, face.boundary, thickness))
            continue
        count, word = 1, str(system.type)
        if isinstance(system, MultiSpiral):
            count = len(system.spirals) if system.spirals else _SPIRALS[str(system.pattern)]
            word = f"{count} spirals" if count > 1 else "spiral"
        lines = [next(ties if isinstance(system, Ties) else coils) for _ in range(count)]
        legs = [leg.tolist() for line in lines for leg in line.lines]
        counts = (system.legs_x or 2, system.legs_y or 2) if isinstance(system, Ties) else (2, 2)
        is_diagonal = any(count % 1 for count in counts)
        if is_diagonal:  # their places are not known; the inner legs come last
            legs = legs[: len(legs) - lines[0].counted]
        centreline = shapely.MultiLineString(legs)
        radius = diameter_of(system.diameter) / 2
        size, spacing = _size_text(system.diameter, units), length_text(system.spacing, units)
        name = f"{age}{word} {size} at {spacing}"
        if max(counts) > 2:
            how = "not drawn" if is_diagonal else "places assumed"
            name += f",\n{counts[0]:g} by {counts[1]:g} legs ({how})"
        yield Transverse(system.type, centreline.buffer(radius), _along(name, centreline, radius))


def _along(name: str, line: BaseGeometry, radius: float) -> Steelwork:
    centres = shapely.get_coordinates(line.segmentize(line.envelope.length / 400))
    return Steelwork(name, centres, np.full(len(centres), radius))


def _jacket(system: External, units: str) -> tuple[str, float]:
    """Its name and its whole thickness."""
    if isinstance(system, Pressure):
        pressures = dict.fromkeys(quantity(one, "stress", units) for one in system.pressure)
        return f"pressure {' by '.join(pressures)}", 0.0
    if isinstance(system, Tube):
        word = "tube" if system.carries_load else "steel jacket"
        return f"{word}, {quantity(system.thickness, 'length', units)} thick", system.thickness
    if not system.thickness:
        assert not isinstance(system, Wrap)
        return f"straps, ratio {figure(system.ratio)}", 0.0
    thickness, whole = quantity(system.thickness, "length", units), system.thickness * system.layers
    layers = f"{system.layers} layer{'s' * (system.layers > 1)} of {thickness}"
    if isinstance(system, Wrap):
        return f"FRP wrap,\n{layers}", whole
    width, spacing = (length_text(size or 0.0, units) for size in (system.width, system.spacing))
    return f"straps {width} wide at {spacing},\n{layers}", whole
