"""A section cut into fibers, to look at, to export and to cycle. Other analyses need no mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from fibersec.common.arrays import Floats, Ints
from fibersec.common.directions import direction
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_DIVISIONS
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.section.layout import Layout


@dataclass(frozen=True, repr=False, eq=False)
class Fibers(Result):
    """Arrays with one entry for each fiber.

    Attributes:
        x, y: Its centre in the section's own coordinates, in mm.
        area: In mm².
        kind: "concrete", "bar", "plate" for a tube or profile, or "displaced" for the concrete
            that a bar takes the place of, whose area is negative.
        material: The name of its zone or steel.
        strain: Its own, with any initial strain. Compression is positive.
        stress: In MPa.
    """

    x: Floats
    y: Floats
    area: Floats
    kind: NDArray[np.str_]
    material: NDArray[np.str_]
    strain: Floats
    stress: Floats
    layout: Layout = field(repr=False)
    """Internal: the section's zones and bars."""
    law_index: Ints = field(repr=False)
    """Internal: into the layout's `named_laws`."""
    cells: NDArray[np.object_] = field(repr=False)
    """Internal: the polygons of the concrete and plate fibers."""

    def __len__(self) -> int:
        return len(self.x)

    def _summary(self) -> Summary:
        counts = [Value(kind, int((self.kind == kind).sum())) for kind in ("concrete", "bar")]
        counts += [Value("plate", int((self.kind == "plate").sum()))] * bool(self.layout.plates)
        return Summary("Fibers", counts)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("kind", self.kind),
            Column("material", self.material),
            Column("x", self.x, "length"),
            Column("y", self.y, "length"),
            Column("area", self.area, "area"),
            Column("strain", self.strain),
            Column("stress", self.stress, "stress"),
        ]


def mesh_fibers(layout: Layout, divisions: int, angle: float = 0.0, strips: bool = False) -> Fibers:
    """A grid of cells, or strips, whose rows run across the direction `angle`."""
    divisions = whole_number("divisions", divisions, 1, (20 if strips else 1) * MAX_DIVISIONS)
    bars = layout.bars
    c, s = direction(angle)
    turn = np.array([[c, s], [-s, c]])
    shapes = [shapely.transform(zone.geometry, lambda p: p @ turn) for zone in layout.zones]
    left, bottom, right, top = shapely.total_bounds(shapes)
    xs = np.linspace(left, right, 2 if strips else divisions + 1)
    ys = np.linspace(bottom, top, divisions + 1)
    boxes = shapely.box(xs[:-1], ys[:-1, None], xs[1:], ys[1:, None]).ravel()
    pieces = [_cut(shape if shape.is_valid else shape.buffer(0), boxes) for shape in shapes]
    cells = shapely.transform(np.concatenate(pieces), lambda p: p @ turn.T)
    centres = shapely.get_coordinates(shapely.centroid(cells))
    holes = slice(None if layout.deduct_bars else 0)
    law = np.concatenate(
        [
            np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces]),
            len(pieces) + bars.steel,
            np.array(layout.hosts, int)[holes],
        ]
    )
    counts = [len(cells), len(bars), len(bars.x[holes])]
    kind = np.repeat(["concrete", "bar", "displaced"], counts)
    kind[np.isin(law, [i for i, zone in enumerate(layout.zones) if zone.kind == "steel"])] = "plate"
    return Fibers(
        np.concatenate([centres[:, 0], bars.x, bars.x[holes]]),
        np.concatenate([centres[:, 1], bars.y, bars.y[holes]]),
        np.concatenate([shapely.area(cells), bars.area, -bars.area[holes]]),
        kind,
        np.array([name for name, _ in layout.named_laws])[law],
        np.zeros(len(law)),
        np.zeros(len(law)),
        layout,
        law,
        cells,
    )


def _cut(shape: shapely.Geometry, boxes: NDArray[np.object_]) -> NDArray[np.object_]:
    shapely.prepare(shape)
    cells = boxes[shapely.intersects(shape, boxes)]
    crossed = ~shapely.contains(shape, cells)
    cells[crossed] = shapely.intersection(cells[crossed], shape)
    return cells[shapely.area(cells) > 1e-9 * shapely.area(boxes[0])]  # type: ignore[no-any-return]


def strained(fibers: Fibers, strain: float, kx: float, ky: float) -> Fibers:
    x, y = fibers.layout.reference
    strains = strain + kx * (fibers.y - y) + ky * (fibers.x - x)
    strains += np.array(fibers.layout.initial_strains)[fibers.law_index]
    stress = np.empty_like(strains)
    for index, (_, law) in enumerate(fibers.layout.named_laws):
        stress[fibers.law_index == index] = law.stress(strains[fibers.law_index == index])
    return replace(fibers, strain=strains, stress=stress)
