"""The stress block of a jacketed circle: Eqs. 37 and 38 of Ma et al. 2016."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.stress_block import circular_segment
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction
from fibersec.common.lazy import cached_property
from fibersec.common.roots import find_root
from fibersec.detailing.shapes import Circle
from fibersec.laws.yielding import yield_of
from fibersec.section.section import Section

BLOCK_DEPTH = 0.9  # β1, here and in Jiang and Teng 2013

_MOST_TURN = 1.5  # radians, of the neutral axis from the moment


@dataclass(eq=False)
class BlockEnvelope(Envelope):
    """As printed, the equations count β1 twice and take a rectangle's lever arm for a segment's."""

    section: Section
    alpha: float
    as_printed: bool = False

    def __post_init__(self) -> None:
        self.assembly = self.section.assembly

    @cached_property
    def _steels(self) -> Floats:
        """Each bar's modulus and yield stress in tension, and then in compression."""
        bars = self.section.layout.bars
        sides = [[yield_of(law, compression=c) for c in (False, True)] for law in bars.laws]
        rows = [(t.modulus, t.stress, c.modulus, c.stress) for t, c in sides]
        return np.array(rows)[bars.steel].T

    def _forces(self, angle: float, inverse_depth: float) -> Floats:
        """N, Mx and My, with the neutral axis at the diameter over `inverse_depth`."""
        section, bars = self.section, self.section.layout.bars
        assert isinstance(section.shape, Circle)
        diameter, law = section.shape.diameter, section.cores[0].law
        block = min(1.0, BLOCK_DEPTH / max(inverse_depth, 1e-9))
        area, first_moment = circular_segment(block)
        stress = self.alpha * law.peak_stress
        if self.as_printed:
            stress, first_moment = stress * BLOCK_DEPTH, area * (1 - block) / 2
        c, s = math.cos(angle), math.sin(angle)
        strain = law.ultimate_strain * (
            1 - inverse_depth * (0.5 - (bars.y * c + bars.x * s) / diameter)
        )
        pulled, fy, pressed, fyc = self._steels
        forces = bars.area * np.clip(strain * np.where(strain < 0, pulled, pressed), -fy, fyc)
        axial = stress * area * diameter**2 + forces.sum()
        moment, (x, y) = stress * first_moment * diameter**3, section.layout.reference
        mx, my = c * moment + forces @ bars.y, s * moment + forces @ bars.x
        return np.array([axial, mx - axial * y, my - axial * x])

    @cached_property
    def axial_range(self) -> tuple[float, float]:
        return 0.0, float(self._forces(0.0, 0.0)[0])

    def _furthest(self, axial: float, angle: float) -> float | None:
        """The moment along the angle, with the neutral axis turned until there is none across."""
        c, s = math.cos(angle), math.sin(angle)

        def moments(turn: float) -> Floats:
            def excess(inverse_depth: float) -> float:
                return float(self._forces(angle + turn, inverse_depth)[0] - axial)

            _, mx, my = self._forces(angle + turn, find_root(excess, 0, 1e3, 1e-13))
            return np.array([c * mx + s * my, c * my - s * mx])

        along, across = moments(0.0)
        if abs(across) <= 1e-9 * self.axial_range[1] * self.assembly.radius:
            return float(along)
        end = -math.copysign(_MOST_TURN, across)
        if moments(end)[1] * across > 0:
            return None
        return float(moments(find_root(lambda turn: moments(turn)[1], 0, end, 1e-7))[0])

    def _span_ends(self, axial: float, direction: Direction) -> Sequence[float]:
        angle = math.atan2(direction[1], direction[0])
        most, least = self._furthest(axial, angle), self._furthest(axial, angle + math.pi)
        return () if most is None or least is None else sorted((-least, most))
