"""The bars of a section, placed and checked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from fibersec.common.arrays import Complexes, Floats, Ints
from fibersec.common.errors import InputError, Problem, refuse
from fibersec.common.lazy import cached_property
from fibersec.common.limits import MAX_BARS
from fibersec.detailing.bars import BarLayout, Cage
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import project
from fibersec.laws.law import Law, tensile_end

_TOUCHING = 0.99  # bars drawn touching may overlap by rounding
_BATCH = 100


@dataclass(frozen=True, eq=False)
class PlacedBars:
    """One entry for each bar or bundle. `steel` indexes `laws`."""

    x: Floats
    y: Floats
    diameter: Floats
    area: Floats
    steel: Ints
    laws: tuple[Law, ...]
    _inside: dict[Figure, NDArray[np.bool_]] = field(default_factory=dict, repr=False)
    _beside: dict[Figure, tuple[Floats, Floats, Floats]] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def centres(self) -> Complexes:
        return np.asarray(self.x + 1j * self.y)

    def inside(self, figure: Figure) -> NDArray[np.bool_]:
        if figure not in self._inside:
            self._inside[figure] = figure.holds(self.x, self.y)
        return self._inside[figure]

    def area_in(self, figure: Figure) -> float:
        return float(sum(compress(self.area.tolist(), self.inside(figure).tolist())))

    def beside(self, figure: Figure) -> tuple[Floats, Floats, Floats]:
        """As `project` gives them for the figure's edges."""
        if figure not in self._beside:
            self._beside[figure] = project(figure.edges, self.centres)
        return self._beside[figure]


def place_bars(layouts: Sequence[BarLayout], steel: Law | None, cage: Cage) -> PlacedBars:
    problems: list[Problem] = []
    laws: list[Law] = []
    rows: list[Floats] = []
    law_of_layout = []
    for index, layout in enumerate(layouts):
        law = layout.steel or steel
        try:
            if law is None:
                raise InputError("has no steel; give the section a steel, or this group its own")
            if tensile_end(law) == 0:
                raise InputError("its law has no tension side; extend it to negative strains")
            rows.append(layout._place(cage))
        except InputError as error:
            problems.append((f"bars[{index}]", str(error)))
            continue
        if law not in laws:
            laws.append(law)
        law_of_layout.append(laws.index(law))
    refuse(problems)
    counts = [len(part) for part in rows]
    if sum(counts) > MAX_BARS:
        raise InputError(f"bars: {sum(counts)} bars are over the limit of {MAX_BARS}")
    x, y, diameter, area = np.concatenate([np.empty((0, 4)), *rows]).T
    bars = PlacedBars(
        x, y, diameter, area, np.array(law_of_layout, int).repeat(counts), tuple(laws)
    )
    refuse(_misfits(bars, counts, cage.outline))
    return bars


def _stand_clear(bars: PlacedBars, radius: Floats, outline: Figure) -> NDArray[np.bool_]:
    """Whether each bar lies wholly in the concrete."""
    if outline.is_box:
        (left, bottom, right, top), x, y = outline.bounds, bars.x, bars.y
        gaps = np.minimum(np.minimum(x - left, right - x), np.minimum(y - bottom, top - y))
        return np.asarray(gaps >= radius)
    batches = [bars.centres[start : start + _BATCH] for start in range(0, len(bars), _BATCH)]
    gaps = np.concatenate([project(outline.edges, some)[1].min(axis=0) for some in batches])
    return np.asarray(bars.inside(outline) & (gaps >= radius))


def _misfits(bars: PlacedBars, counts: list[int], outline: Figure) -> Iterator[Problem]:
    if not len(bars):
        return

    def name(i: int) -> str:
        return f"the {bars.diameter[i]:.4g} mm bar at ({bars.x[i]:.6g}, {bars.y[i]:.6g})"

    def group(i: int) -> str:
        return f"bars[{np.cumsum(counts).searchsorted(i, 'right')}]"

    radius = _TOUCHING / 2 * bars.diameter
    for i in (~_stand_clear(bars, radius, outline)).nonzero()[0].tolist():
        yield group(i), f"{name(i)} lies outside the concrete, in part or whole; move it"
    order = bars.x.argsort(kind="stable")
    centres, radius, x = bars.centres[order], radius[order], bars.x[order]
    # In batches from left to right, so that the work grows with the bars and not with their square.
    for start in range(0, len(bars), _BATCH):
        first = start and int(x.searchsorted(x[start] - bars.diameter.max()))
        some, near = slice(start, start + _BATCH), slice(first, start + _BATCH)
        clash = np.abs(centres[some, None] - centres[near]) < radius[some, None] + radius[near]
        for row in range(len(clash) if np.count_nonzero(clash) > len(clash) else 0):
            i, j = order[start + row], order[first + clash[row].argmax()]
            if i != j:
                yield (
                    group(i),
                    f"{name(i)} overlaps {name(j)} of {group(j)}; move one, or use bundle",
                )
