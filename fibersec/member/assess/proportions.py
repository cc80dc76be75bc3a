"""Any section in one direction of bending, as the few sizes that the published formulas take."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from fibersec.common.directions import Direction
from fibersec.detailing.crossing import Crossing, crossings, web_levels, web_width
from fibersec.detailing.measures import JACKETS, Binding
from fibersec.detailing.shapes import Circle, Rectangle
from fibersec.laws.yielding import yield_of
from fibersec.section.layout import Core, Layout
from fibersec.section.section import Section

Outline = Literal["rectangle", "circle", "wall", "hollow", "other"]

_WALL = 4.0  # the longer side over the shorter, as in EN 1992-1-1, 9.5.1
_WRAP_STRAIN = 0.004  # beyond it the concrete's interlock is lost: ACI 440.2R, from memory
_MILD_STEEL = 420.0


@dataclass(frozen=True)
class Proportions:
    outline: Outline
    is_round: bool  # a circle, or inside one spiral: it takes the formulas for circles
    is_skew: bool  # a rectangle that is bent well off its axes
    depth: float
    overhang: float  # of a corner, beyond the circle that stands for the outline
    width: float  # of the web
    area: float
    shear_area: float  # what stands for the gross area in a shear formula
    effective_depth: float
    lever_arm: float
    cover: float
    core_depth: float
    fc: float
    fy: float  # of the largest bar, like the next two
    diameter: float
    rupture_strain: float
    bar_ratio: float
    compressed_share: float  # of the bars' area: those at the compressed face
    compressed_count: float
    shear_steel: tuple[Crossing, ...]
    web_ratio: float  # of bars that the section does not describe; they are in `shear_steel`
    bindings: tuple[Binding, ...]  # round the most compressed bar
    confinement: float  # α·ρsx·fyt/fc
    plate_shear: float  # the strength of a tube's or profile's webs
    untested: str  # what it has that no tested column had

    @property
    def is_tested(self) -> bool:
        """Whether it is like the columns that the formulas were fitted to."""
        return self.outline in ("rectangle", "circle") and not self.untested

    @property
    def tie_force(self) -> float:
        """Av·fyt/s."""
        return sum(one.area * one.strength for one in self.shear_steel)

    @property
    def tie_ratio(self) -> float:
        """ρt = Av/(b·s). A wrap counts as the mild steel of the same strength."""
        areas = (
            one.area * (one.strength / _MILD_STEEL if one.kind == "wrap" else 1.0)
            for one in self.shear_steel
        )
        return sum(areas) / self.width

    @property
    def tie_strength(self) -> float:
        """The fyt that goes with `tie_ratio`."""
        return self.tie_force / (self.tie_ratio * self.width) if self.tie_force else 0.0

    @property
    def held_spacing(self) -> float:
        """Between the levels that restrain the most compressed bar, in its diameters."""
        return min((float(one.held_length(self.diameter)) for one in self.bindings), default=np.inf)


def _outline(section: Section, has_one_spiral: bool) -> Outline:
    figure, shape = section.layout.figure, section.shape
    if len(figure.rings) > 1:
        return "hollow"
    if isinstance(shape, Circle):
        return "circle"
    short, long = figure.sides
    if long > _WALL * short:
        return "wall"
    roundness = 4 * np.pi * figure.area / figure.length**2  # an octagon's is 0.95
    if roundness > 0.94 or (has_one_spiral and figure.is_convex and long < 1.1 * short):
        return "circle"
    is_rectangle = isinstance(shape, Rectangle) or figure.area > 0.95 * short * long
    return "rectangle" if is_rectangle else "other"


def _plate_shear(layout: Layout, direction: Direction) -> float:
    """Half of fy over each plate's depth and least web. This is the project's own assumption."""
    total = 0.0
    for plate in layout.plates:
        heights = plate.figure.hull @ direction[::-1]
        web = web_width(plate.figure, direction, web_levels(heights.min(), heights.max()))
        total += 0.5 * yield_of(plate.law, compression=True).stress * web * float(np.ptp(heights))
    return total


def _concrete_strength(section: Section) -> float:
    """Of a jacketed column, the mean over its area."""
    layout, old = section.layout, section.existing
    if not section.concrete:
        return min(zone.law.peak_stress for zone in layout.zones)
    if not (old and old.concrete and layout.existing):
        return section.concrete.fc
    share = layout.existing.figure.area / layout.figure.area
    return share * old.concrete.fc + (1 - share) * section.concrete.fc


def _jackets(section: Section, direction: Direction) -> Iterator[Crossing]:
    is_round = isinstance(section.shape, Circle)
    for core in section.cores[-1:]:
        for one in core.measures.bindings:
            if one.kind in JACKETS or (one.kind == "tube" and not core.measures.is_bearing):
                area = one.ratio_x * core.measures.depth
                area *= 1.0 if is_round else max(map(abs, direction))
                stress = min(one.strength, _WRAP_STRAIN * one.modulus)
                strength = stress if one.kind == "wrap" else one.strength / one.hoop_share
                yield Crossing(one.kind, area, strength, one.spacing, is_round)


def _core_round(layout: Layout, bar: int) -> Core | None:
    """Under a jacket the old cores come first, and have both sets of steel."""
    x, y, radius = layout.steel_points.discs[bar]
    radius *= 1 if bar < len(layout.bars) else 3  # a tube's corner lies outside its wall
    near = (c for c in layout.cores if c.geometry.distance(shapely.Point(x, y)) <= radius)
    return next(near, None)


def proportions_of(section: Section, direction: Direction, web_ratio: float) -> Proportions:
    layout, (c, s) = section.layout, direction
    fc, bars, figure = _concrete_strength(section), layout.steel_points, layout.figure
    faces, heights = figure.hull @ (s, c), bars.x * s + bars.y * c
    has_one_spiral = [one.kind for one in layout.steel_lines if one.steel] in (
        ["spiral"],
        ["hoops"],
    )
    outline, depth = _outline(section, has_one_spiral), float(np.ptp(faces))
    overhang = (depth - figure.sides[0]) / 2 if outline == "circle" else 0.0
    low, high, depth = faces.min() + overhang, faces.max() - overhang, depth - 2 * overhang
    is_round = outline == "circle" or isinstance(section.shape, Circle)
    width, shear_area = figure.area / depth, figure.area
    breadth = float(np.ptp(figure.hull @ (c, -s)))
    if outline == "circle":
        width = depth
    elif not figure.is_convex:
        width = min(width, web_width(figure, direction, web_levels(low, high)))
        shear_area = width * depth
    largest = int(np.argmax(bars.diameter))
    steel, diameter = yield_of(bars.laws[bars.steel[largest]]), float(bars.diameter[largest])
    effective, spread = float(high - heights.min()), float(np.ptp(heights))
    cover = max(0.0, depth - effective - diameter / 2) if section.cover is None else section.cover
    is_compressed = heights > heights.max() - 0.6 * diameter
    shear_steel = [
        *crossings(layout.steel_lines, direction, low, high, cover),
        *_jackets(section, direction),
    ]
    if web_ratio:
        weakest = min(steel.stress, *(one.strength for one in shear_steel), np.inf)
        shear_steel.append(Crossing("web bars", web_ratio * width, weakest, 0.0, False))
    core = _core_round(layout, int(np.argmax(heights)))
    bindings = core.measures.bindings if core else ()
    along_x = (complex(s, c) / core.measures.axis).real ** 2 if core else 0.0
    pressure = sum(
        b.effectiveness * (b.ratio_x * along_x + b.ratio_y * (1 - along_x)) * b.strength
        for b in bindings
    )
    return Proportions(
        outline=outline,
        is_round=is_round,
        is_skew=outline == "rectangle" and width < 0.85 * breadth,
        depth=depth,
        overhang=overhang,
        width=width,
        area=figure.area,
        shear_area=shear_area,
        effective_depth=effective,
        lever_arm=spread if spread > 0.5 * effective else 0.9 * effective,
        cover=cover,
        core_depth=float(np.ptp(core.figure.hull @ (s, c))) if core else depth - 2 * cover,
        fc=fc,
        fy=steel.stress,
        diameter=diameter,
        rupture_strain=min(yield_of(law).end for law in bars.laws),
        bar_ratio=float(bars.area.sum()) / figure.area,
        compressed_share=0.25 if is_round else float(bars.area @ is_compressed / bars.area.sum()),
        compressed_count=max(float(is_compressed.sum()), len(bars) / 4 * is_round),
        shear_steel=tuple(one for one in shear_steel if one.area > 1e-9),
        web_ratio=web_ratio,
        bindings=bindings,
        confinement=pressure * (1 - core.measures.bar_ratio) / fc if core else 0.0,
        plate_shear=_plate_shear(layout, direction),
        untested=layout.unusual if layout.plates or any(bars.prestress) else "",
    )
