"""The envelope of the moment-curvature curves' peaks."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.scope import section_scope
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, on_circle, unit
from fibersec.common.errors import CapacityError
from fibersec.engine.equilibrium import MOMENT
from fibersec.engine.path import Path, peak_moments
from fibersec.section.assembly import Assembly


class PeakEnvelope(Envelope):
    label = "moment-curvature peaks, unfactored"

    def __init__(self, assembly: Assembly, growth: float = 0.15) -> None:
        self.assembly, self.growth = assembly, growth
        self.scope = section_scope(assembly.layout)
        self._last: tuple[tuple[float, Direction], tuple[Path, Path] | None] | None = None

    @property
    def axial_range(self) -> tuple[float, float]:
        return self.assembly.axial_range

    def moments(self, directions: Floats, levels: Floats) -> Floats:
        return self._on_grid(directions, levels, hold_moment=False)

    def contours(self, levels: Floats, turns: Floats) -> Floats:
        directions = unit(on_circle(turns) @ np.linalg.inv(self.to_round))
        return self._on_grid(directions, levels, hold_moment=True).transpose(1, 0, 2)

    def peaks(self, axial: Floats, directions: Floats, centres: Floats) -> Floats:
        """For each row, with the moment held on its line from the centre: such peaks lie on the
        surface. Where the centre is NaN the neutral axis is held, and they lie inside it."""
        found = centres.copy()
        rows = np.flatnonzero(~self._are_tips(axial))
        across = directions[:, 0] * centres[:, 1] - directions[:, 1] * centres[:, 0]
        found[rows] = peak_moments(self.assembly, axial[rows], directions[rows], across[rows])
        return found

    def _are_tips(self, axial: Floats) -> NDArray[np.bool_]:
        (low, high), (tension, squash) = self.assembly.bending_range, self.axial_range
        return np.asarray((axial <= max(low, tension)) | (axial >= min(high, squash)))

    def _on_grid(self, directions: Floats, levels: Floats, hold_moment: bool) -> Floats:
        """A direction that mirrors an earlier one takes its peaks."""
        centres = np.full((len(levels), 2), math.nan)
        for i in np.flatnonzero(self._are_tips(levels) | hold_moment).tolist():
            centres[i] = self.centre(levels[i])
        own: list[Direction] = []
        images: dict[Direction, tuple[int, int, int]] = {}
        keys = [(c, s) for c, s in directions.round(9).tolist()]
        for (c, s), exact in zip(keys, directions.tolist(), strict=True):
            if (c, s) not in images:
                flips = (*self.assembly.symmetries, (1, 1))
                images |= {(i * c, j * s): (len(own), i, j) for i, j in flips}
                own.append(exact)
        found = self.peaks(
            np.tile(levels, len(own)),
            np.repeat(own, len(levels), axis=0),
            np.tile(centres, (len(own), 1)),
        ).reshape(len(own), len(levels), 2)
        image = np.array([images[key] for key in keys])
        return np.asarray(found[image[:, 0]] * image[:, None, 1:])

    def paths(self, axial: float, direction: Direction) -> tuple[Path, Path] | None:
        """The curves along the direction and against it, with no moment across; None if the
        section cannot do without one."""
        last = self._last
        if last is None or last[0] != (axial, direction):
            self._last = last = (axial, direction), self._both_ways(axial, direction)
        return last[1]

    def _both_ways(self, axial: float, direction: Direction) -> tuple[Path, Path] | None:
        assembly, (c, s) = self.assembly, direction
        try:
            forward = Path(assembly, axial, direction, 0.0, self.growth)
            if (-1, -1) in assembly.symmetries:
                return forward, forward
            return forward, Path(assembly, axial, (-c, -s), 0.0, self.growth)
        except CapacityError:
            return None

    def _span_ends(self, axial: float, direction: Direction) -> Sequence[float]:
        paths = self.paths(axial, direction)
        return (-float(paths[1].peak[MOMENT]), float(paths[0].peak[MOMENT])) if paths else ()
