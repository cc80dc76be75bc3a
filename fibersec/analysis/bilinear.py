"""Bilinear idealisations of a moment-curvature curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fibersec.analysis.state import State
from fibersec.common.errors import CapacityError
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value


@dataclass(frozen=True, repr=False)
class Bilinear(Result):
    """Two straight lines: up to the yield point, and on to the end of the usable curve.

    Attributes:
        method: "caltrans" or "priestley".
        yield_curvature, ultimate_curvature: In 1/mm.
        yield_moment, ultimate_moment: In N·mm.
        stiffness: EI, the first line's slope, in N·mm².
    """

    method: str
    yield_curvature: float
    yield_moment: float
    ultimate_curvature: float
    ultimate_moment: float
    stiffness: float

    _derived = ("ductility",)

    @property
    def ductility(self) -> float:
        """The ultimate curvature over the yield curvature."""
        return self.ultimate_curvature / self.yield_curvature

    def _summary(self) -> Summary:
        return Summary(
            f"Bilinear idealisation ({self.method.title()})",
            [
                Value("yield moment", self.yield_moment, "moment"),
                Value("yield curvature", self.yield_curvature, "curvature"),
                Value("curvature ductility", self.ductility),
                Value("effective stiffness", self.stiffness, "stiffness"),
            ],
        )

    def _columns(self) -> Sequence[Column]:
        return [
            Column("curvature", [0.0, self.yield_curvature, self.ultimate_curvature], "curvature"),
            Column("moment", [0.0, self.yield_moment, self.ultimate_moment], "moment"),
        ]


def _secant_stiffness(first: State) -> float:
    if first.curvature <= 0 or first.moment <= 0:
        raise CapacityError(
            "there is no bilinear idealisation: the axial load alone yields the section, or the "
            "moment at first yield is not positive"
        )
    return first.moment / first.curvature


def priestley(first: State, nominal: State, end: State) -> Bilinear:
    """Through first yield up to the nominal moment, then straight to the end."""
    stiffness = _secant_stiffness(first)
    moment = max(nominal.moment, first.moment)
    curvature = min(moment / stiffness, end.curvature)
    return Bilinear("priestley", curvature, moment, end.curvature, end.moment, moment / curvature)


def caltrans(first: State, end: State, area: float) -> Bilinear:
    """Through first yield, then flat, with the `area` that the curve has from first yield on."""
    stiffness = _secant_stiffness(first)
    area += first.moment * first.curvature / 2
    # Mp·φu − Mp²/(2·EI) = area
    root = math.sqrt(max(0.0, end.curvature**2 - 2 * area / stiffness))
    plastic = stiffness * (end.curvature - root)
    return Bilinear("caltrans", plastic / stiffness, plastic, end.curvature, plastic, stiffness)
