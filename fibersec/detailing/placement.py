"""The bars of a section, placed and checked."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from fibersec.common.arrays import Complexes, Floats, Ints
from fibersec.common.errors import InputError, Problem, refuse
from fibersec.common.lazy import cached_property
from fibersec.common.limits import MAX_BARS
from fibersec.detailing.bars import BarLayout, Cage
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import project
from fibersec.laws.law import Law, tensile_end
from fibersec.laws.yielding import yield_point

_TOUCHING = 0.99  # bars drawn touching may overlap by rounding
_BATCH = 100


@dataclass(eq=False)
class PlacedBars:
    """One entry for each bar or bundle. `steel` indexes `laws`."""

    x: Floats
    y: Floats
    diameter: Floats
    area: Floats
    steel: Ints
    laws: tuple[Law, ...]
    prestress: tuple[float, ...]  # for each law, like the next
    initial_strains: tuple[float, ...]  # the bars' own, when the section's is zero
    _inside: dict[Figure, list[int]] = field(default_factory=dict, repr=False)
    _beside: dict[Figure, tuple[Floats, Floats, Floats]] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.x)

    @cached_property
    def centres(self) -> Complexes:
        return np.asarray(self.x + 1j * self.y)

    @cached_property
    def discs(self) -> list[tuple[float, float, float]]:
        """Each one's centre and radius."""
        return list(
            zip(self.x.tolist(), self.y.tolist(), (self.diameter / 2).tolist(), strict=True)
        )

    @cached_property
    def closest(self) -> tuple[Floats, Floats]:
        """For each bar, the clear gap to its nearest neighbour, and the larger diameter."""
        gaps, sizes = [], []
        for start in range(0, len(self), _BATCH):
            own = np.arange(start, min(start + _BATCH, len(self)))
            clear = np.abs(self.centres - self.centres[own, None])
            clear -= (self.diameter + self.diameter[own, None]) / 2
            clear[own - start, own] = np.inf
            gaps.append(clear.min(axis=1))
            sizes.append(np.maximum(self.diameter[own], self.diameter[clear.argmin(axis=1)]))
        return np.concatenate(gaps), np.concatenate(sizes)

    def inside(self, figure: Figure) -> list[int]:
        """The bars whose centres lie in the figure."""
        if figure not in self._inside:
            left, bottom, right, top = figure.reach
            found = [
                i
                for i, (x, y, _) in enumerate(self.discs)
                if left <= x <= right and bottom <= y <= top
            ]
            if found and not figure.is_box:
                found = figure.holds(self.x, self.y).nonzero()[0].tolist()
            self._inside[figure] = found
        return self._inside[figure]

    def area_in(self, figure: Figure) -> float:
        return float(sum(map(self.area.item, self.inside(figure))))

    def beside(self, figure: Figure) -> tuple[Floats, Floats, Floats]:
        """As `project` gives them for the figure's edges."""
        if figure not in self._beside:
            self._beside[figure] = project(figure.edges, self.centres)
        return self._beside[figure]


def place_bars(layouts: Sequence[BarLayout], steel: Law | None, cage: Cage) -> PlacedBars:
    problems: list[Problem] = []
    kinds: list[tuple[Law, float]] = []
    rows: list[Floats] = []
    law_of_layout = []
    for index, layout in enumerate(layouts):
        law = layout.steel or steel
        try:
            if law is None:
                raise InputError("has no steel; give the section a steel, or this group its own")
            if tensile_end(law) == 0:
                raise InputError("its law has no tension side; extend it to negative strains")
            if layout.prestress and layout.prestress >= (fy := yield_point(law)[1]):
                raise InputError(
                    f"a prestress of {layout.prestress:.4g} MPa is beyond its steel's yield "
                    f"strength, {fy:.4g} MPa; lower it"
                )
            rows.append(layout._place(cage))
        except InputError as error:
            problems.append((f"bars[{index}]", str(error)))
            continue
        if (kind := (law, layout.prestress or 0.0)) not in kinds:
            kinds.append(kind)
        law_of_layout.append(kinds.index(kind))
    refuse(problems)
    counts = [len(part) for part in rows]
    if sum(counts) > MAX_BARS:
        raise InputError(f"bars: {sum(counts)} bars are over the limit of {MAX_BARS}")
    x, y, diameter, area = np.concatenate([np.empty((0, 4)), *rows]).T
    laws, prestress = zip(*kinds, strict=True) if kinds else ((), ())
    steels = np.array(law_of_layout, int).repeat(counts)
    bars = PlacedBars(x, y, diameter, area, steels, laws, prestress, (0.0,) * len(laws))
    refuse(_misfits(bars, counts, cage.outline))
    return bars


def joined_bars(first: PlacedBars, second: PlacedBars, strain: float = 0.0) -> PlacedBars:
    """`strain` is added to the second's initial ones."""
    x, y, diameter, area = (
        np.append(getattr(first, name), getattr(second, name))
        for name in ("x", "y", "diameter", "area")
    )
    return PlacedBars(
        x,
        y,
        diameter,
        area,
        np.append(first.steel, second.steel + len(first.laws)),
        first.laws + second.laws,
        first.prestress + second.prestress,
        (*first.initial_strains, *(own + strain for own in second.initial_strains)),
    )


def _sticking_out(bars: PlacedBars, outline: Figure) -> list[int]:
    if outline.is_box:
        left, bottom, right, top = outline.bounds
        gaps = [min(x - left, right - x, y - bottom, top - y) for x, y, _ in bars.discs]
    else:
        batches = [bars.centres[start : start + _BATCH] for start in range(0, len(bars), _BATCH)]
        sizes = np.concatenate([project(outline.edges, some)[1].min(axis=0) for some in batches])
        gaps = (sizes * outline.holds(bars.x, bars.y)).tolist()
    return [i for i, (_, _, radius) in enumerate(bars.discs) if gaps[i] < _TOUCHING * radius]


def _overlaps(discs: Sequence[tuple[float, float, float]]) -> Iterator[tuple[int, int]]:
    """Pairs of a later and an earlier bar. They are swept along a skew line, across which no row
    of bars runs, so that each meets only its neighbours."""
    order = sorted([(0.8253 * x + 0.5646 * y, i) for i, (x, y, _) in enumerate(discs)])
    reach = 2 * max([radius for _, _, radius in discs])
    for at, (place, i) in enumerate(order):
        behind = at - 1
        while behind >= 0 and place - order[behind][0] < reach:
            j = order[behind][1]
            (x0, y0, r0), (x1, y1, r1) = discs[i], discs[j]
            if math.hypot(x1 - x0, y1 - y0) < _TOUCHING * (r0 + r1):
                yield max(i, j), min(i, j)
                break
            behind -= 1


def _misfits(bars: PlacedBars, counts: list[int], outline: Figure) -> Iterator[Problem]:
    if not len(bars):
        return

    def name(i: int) -> str:
        return f"the {bars.diameter[i]:.4g} mm bar at ({bars.x[i]:.6g}, {bars.y[i]:.6g})"

    def group(i: int) -> str:
        return f"bars[{np.cumsum(counts).searchsorted(i, 'right')}]"

    for i in _sticking_out(bars, outline):
        yield group(i), f"{name(i)} lies outside the concrete, in part or whole; move it"
    for i, j in _overlaps(bars.discs):
        yield group(i), f"{name(i)} overlaps {name(j)} of {group(j)}; move one, or use bundle"
