"""What every step of reading a drawing needs to know, and the account of what became of it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import InputError
from fibersec.io.dxf.figures import Round
from fibersec.io.dxf.marks import Mark

LARGEST_BAR = 65.0  # mm
THICKEST_TIE = 16.5  # mm
TIE_REACH = 30.0  # mm; a tie is drawn no further than this from its bars
USED = "used"


@dataclass(frozen=True)
class Sheet:
    """`voids` settles what the drawing leaves open. Ends within `snap` mm are joined."""

    marks: Sequence[Mark]
    outline_layers: Sequence[str]
    bar_layers: Sequence[str]
    voids: bool | None
    unit: str
    scale: float
    snap: float
    fates: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @cached_property
    def visible(self) -> list[Mark]:
        return [mark for mark in self.marks if not mark.hidden]

    @cached_property
    def labels(self) -> list[Mark]:
        return [mark for mark in self.visible if mark.role == "label"]

    @property
    def mixed(self) -> bool:
        """Whether the outline shares a layer with the bars, and so perhaps with anything."""
        return bool(set(self.outline_layers) & set(self.bar_layers))

    def is_labelled(self, area: BaseGeometry) -> bool:
        return any(area.intersects(label.geometry) for label in self.labels)

    def has_figure_by(self, area: BaseGeometry) -> bool:
        """Whether a number stands by it, as by a dimension line."""
        return any(
            re.match(r"\s*[Ø⌀]?\d", label.text) and area.distance(label.geometry) < 2 * label.width
            for label in self.labels
        )

    def place(self, geometry: BaseGeometry) -> str:
        """Where CAD shows it."""
        x, y = (shapely.get_coordinates(geometry.centroid)[0] / self.scale).round(6) + 0.0
        return f"({x:.8g}, {y:.8g})"

    def record(self, marks: Iterable[Mark], fate: str) -> None:
        for mark in marks:
            if self.fates.get(mark.entity) != USED:
                self.fates[mark.entity] = fate

    def is_void(self, doubt: str, otherwise: str) -> bool:
        """The user's answer to a doubt."""
        if self.voids is None:
            raise InputError(
                f"{doubt}; pass --voids if such shapes are voids, or --no-voids if {otherwise} "
                "(voids=True or False in Python)"
            )
        return self.voids

    def ignored(self) -> list[str]:
        fates = {
            mark.entity: (mark.kind, mark.layer, mark.hidden or self.fates.get(mark.entity, ""))
            for mark in self.marks
        }
        return [
            f"Ignored {count} {kind} on layer '{layer}'{fate and ': '}{fate}."
            for (kind, layer, fate), count in sorted(Counter(fates.values()).items())
            if fate != USED
        ]


class Bars:
    """Bars, to measure other shapes against."""

    def __init__(self, bars: Sequence[Round]) -> None:
        self.centres = np.array([bar.centre for bar in bars], dtype=object)
        self.radii = np.array([bar.diameter / 2 for bar in bars])

    def __len__(self) -> int:
        return len(self.radii)

    def count_in(self, area: BaseGeometry) -> int:
        shapely.prepare(area)
        return int(shapely.intersects(area, self.centres).sum())

    def gap(self, line: BaseGeometry, within: BaseGeometry | None = None) -> float:
        """From `line` to the face of the nearest bar, of those `within` an area."""
        gaps = shapely.distance(line, self.centres) - self.radii
        if within is not None:
            gaps = gaps[shapely.intersects(within, self.centres)]
        return float(gaps.min(initial=np.inf))
