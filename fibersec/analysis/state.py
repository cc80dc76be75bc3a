"""One equilibrium state of a section."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fibersec.common.arrays import Floats
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.engine.equilibrium import MOMENT, MY
from fibersec.engine.path import Path
from fibersec.section.fibers import Fibers, mesh_fibers, strained
from fibersec.section.section import Section


@dataclass(frozen=True, repr=False, eq=False)
class State(Result):
    """A strain plane with its forces. It unpacks to (strain, kx, ky), as `Section.forces` takes.

    Attributes:
        axial: In N, compression positive.
        moment: Along the analysis's angle, in N·mm; from `solve`, the size of (mx, my).
        mx, my: In N·mm. Positive ones compress +y and +x.
        strain: At the reference point, compression positive.
        kx, ky: In 1/mm. Positive ones compress +y and +x.
    """

    axial: float
    moment: float
    mx: float
    my: float
    strain: float
    kx: float
    ky: float
    section: Section = field(repr=False)
    """Internal: the section that was analysed."""

    _derived = ("curvature", "depth", "angle")

    @property
    def curvature(self) -> float:
        """The size of (kx, ky), in 1/mm."""
        return math.hypot(self.kx, self.ky)

    @property
    def angle(self) -> float:
        """The direction of the curvature in degrees: 0 compresses +y and 90 compresses +x."""
        return math.degrees(math.atan2(self.ky, self.kx))

    @property
    def depth(self) -> float:
        """Of the neutral axis below the most compressed point, in mm; infinite if unbent."""
        top = self.strain + float((self.section.assembly.face @ (self.ky, self.kx)).max())
        return top / self.curvature if self.curvature else math.copysign(math.inf, top)

    def fibers(self, divisions: int = 40) -> Fibers:
        """Returns the strain and stress in every fiber and bar.

        Args:
            divisions: The cells each way across the section.
        """
        return strained(mesh_fibers(self.section.layout, divisions), *self)

    def __iter__(self) -> Iterator[float]:
        return iter((self.strain, self.kx, self.ky))

    def _summary(self) -> Summary:
        return Summary(
            "State",
            [
                Value("axial load", self.axial, "force"),
                Value("moment", self.moment, "moment"),
                Value("curvature", self.curvature, "curvature"),
                Value("neutral-axis depth", self.depth if self.curvature else None, "length"),
                Value("Mx", self.mx, "moment"),
                Value("My", self.my, "moment"),
                Value("strain at the reference point", self.strain),
            ],
        )

    def _columns(self) -> Sequence[Column]:
        return [Column(v.name, [v.value], v.kind) for v in self._summary().values]


def state_on(path: Path, point: Floats, section: Section) -> State:
    moment, mx, my = point[MOMENT : MY + 1].tolist()
    return State(path.axial, moment, mx, my, *path.plane(point), section)
