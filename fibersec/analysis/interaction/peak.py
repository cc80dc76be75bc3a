"""The envelope of the moment-curvature curves' peaks."""

import math
from collections.abc import Sequence

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.scope import Scope
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, on_circle, unit
from fibersec.common.errors import CapacityError
from fibersec.engine.equilibrium import MOMENT, MX, MY
from fibersec.engine.path import Path
from fibersec.section.assembly import Assembly


class PeakEnvelope(Envelope):
    label = "moment-curvature peaks, unfactored"

    def __init__(self, assembly: Assembly, growth: float = 0.15) -> None:
        self.assembly, self.growth = assembly, growth
        self.scope = Scope(cautions=assembly.layout.cautions)
        self._last: tuple[tuple[float, Direction], tuple[Path, Path] | None] | None = None

    @property
    def axial_range(self) -> tuple[float, float]:
        return self.assembly.axial_range

    def moments(self, directions: Floats, levels: Floats) -> Floats:
        return self._peaks(directions, levels, hold_moment=False)

    def held(self, directions: Floats, levels: Floats) -> Floats:
        """As `moments`, but with each moment held on its line from the centre. These peaks lie on
        the surface; those with the neutral axis held lie inside it."""
        return self._peaks(directions, levels, hold_moment=True)

    def contours(self, levels: Floats, turns: Floats) -> Floats:
        directions = unit(on_circle(turns) @ np.linalg.inv(self.to_round))
        return self.held(directions, levels).transpose(1, 0, 2)

    def _peaks(self, directions: Floats, levels: Floats, hold_moment: bool) -> Floats:
        centres = np.full((len(levels), 2), math.nan)
        for i, axial in enumerate(levels.tolist()):
            if hold_moment or axial in self.axial_range:  # a held axis needs only the tips'
                centres[i] = self.centre(axial)
        found: dict[Direction, Floats] = {}
        results = []
        for c, s in directions.tolist():
            key = round(c, 9), round(s, 9)
            if key not in found:
                own = centres.copy()
                for i, axial in enumerate(levels.tolist()):
                    if axial not in self.axial_range:
                        across = centres[i] @ (-s, c) if hold_moment else math.nan
                        own[i] = Path(self.assembly, axial, (c, s), across).peak[MX : MY + 1]
                flips = self.assembly.symmetries
                found |= {(i * key[0], j * key[1]): own * (i, j) for i, j in flips} | {key: own}
            results.append(found[key])
        return np.array(results)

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
