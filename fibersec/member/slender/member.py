"""The column that a slender method is given."""

import math
import warnings
from dataclasses import dataclass, replace

import numpy as np

from fibersec.analysis.arguments import assembly_of
from fibersec.codes.ec2.slenderness import equivalent_eccentricity
from fibersec.common.arrays import Floats
from fibersec.common.directions import Direction, direction
from fibersec.common.errors import InputError, RangeWarning, require_choice
from fibersec.common.fields import ANGLE, COORDINATE, SIZE, Measure, as_pair
from fibersec.common.lazy import cached_property
from fibersec.section.layout import Layout
from fibersec.section.section import Section

Eccentricity = float | tuple[float, float]

_SHORTEST = 200.0
_STOCKY = 22  # the slenderness up to which ACI 318 ignores second-order effects in any frame


def bar_inertia(layout: Layout, weights: Floats) -> Floats:
    """Of the bars' areas times `weights`, about the concrete's centroid."""
    bars = layout.bars
    arms = np.column_stack([bars.y, bars.x]) - layout.centroid[::-1]
    return np.asarray(arms.T * (weights * bars.area) @ arms)


def stiffness_along(matrix: Floats, direction: Direction) -> float:
    """With no moment across the direction: the neutral axis turns to the weak one."""
    return 1 / float(np.linalg.solve(matrix, direction) @ direction)


@dataclass(frozen=True)
class Member:
    """Seen from one side: `direction` points to it, and eccentricities towards it are positive.

    `make_member` gives the side of the larger end eccentricity. They are from the concrete's
    centroid, as the simplified rules need, wherever the section has its reference point.
    """

    section: Section
    length: float
    effective_length: float
    ends: tuple[float, float]  # the eccentricities at the top and at the bottom
    bow: float
    direction: Direction
    is_cantilever: bool
    is_reversed: bool = False  # from the angle that was given

    @property
    def layout(self) -> Layout:
        return self.section.layout

    @cached_property
    def reversed(self) -> "Member":
        (top, bottom), (c, s) = self.ends, self.direction
        other = (0.0 - c, 0.0 - s)
        return replace(
            self, ends=(-top, -bottom), direction=other, is_reversed=not self.is_reversed
        )

    @cached_property
    def offset(self) -> float:
        """The eccentricity of the reference point."""
        return float(self.layout.reference_arms @ self.direction)

    @property
    def sways(self) -> bool:
        """Only a column whose ends can move apart buckles over more than its length."""
        return self.is_cantilever or self.effective_length > self.length

    @property
    def larger(self) -> float:
        return max(self.ends)

    @property
    def end_ratio(self) -> float:
        """The smaller end eccentricity over the larger, positive in single curvature."""
        small, large = sorted(self.ends, key=abs)
        return small / large if large else 1.0

    @property
    def equivalent(self) -> float:
        """The uniform eccentricity of like effect (EN 1992-1-1, Eq. 5.32). Under sway the largest
        second-order moment is at an end, so unequal ends earn nothing."""
        near, far = max(self.ends), min(self.ends)
        return near if self.sways else float(equivalent_eccentricity(near, far).value)

    def least_lever(self, least: float) -> float:
        """A code's least eccentricity, which falls on the lesser side only if the ends are close
        to even; or else −∞."""
        lever = least + min(0.0, sum(self.ends))
        return lever if lever > 0 else -math.inf

    @cached_property
    def _face_heights(self) -> Floats:
        return self.section.assembly.face @ self.direction[::-1]

    @property
    def depth(self) -> float:
        return getattr(self.section.shape, "diameter", None) or float(np.ptp(self._face_heights))

    @cached_property
    def effective_depth(self) -> float:
        """From the compressed face to the outermost bar."""
        bars = self.section.assembly.bar_points @ self.direction[::-1]
        return float(self._face_heights.max() - bars.min())

    def stiffness(self, matrix: Floats) -> float:
        return stiffness_along(matrix, self.direction)

    @cached_property
    def slenderness(self) -> float:
        """l0/i of the gross concrete."""
        area = self.layout.outline.area
        return self.effective_length / math.sqrt(self.stiffness(self.layout.gross_inertia) / area)

    @cached_property
    def skew_factor(self) -> float:
        """Times a nominal curvature, which takes the depth along the direction and so misses the
        turn of the neutral axis. It is the ratio of the radii of gyration, held and free."""
        held = float(self.layout.gross_inertia @ self.direction @ self.direction)
        return math.sqrt(held / self.stiffness(self.layout.gross_inertia))

    @cached_property
    def out_of_plane(self) -> tuple[str, ...]:
        """A caution if the column is slender, and will not stay in the plane of bending."""
        area, weakest = self.layout.outline.area, np.linalg.eigvalsh(self.layout.gross_inertia)[0]
        slenderness = self.effective_length / math.sqrt(weakest / area)
        lower = (
            "it deflects out of this plane too, and its true capacity is LOWER than this one; "
            "method 'biaxial' finds it."
        )
        across = abs(float(self.layout.reference_arms @ (-self.direction[1], self.direction[0])))
        if slenderness <= _STOCKY:
            return ()
        if across > 0.01 * self.depth:
            return (f"The load lies beside the plane of bending through the centroid, so {lower}",)
        if slenderness <= 1.02 * self.slenderness:
            return ()
        return (
            f"About its weakest axis the column has a slenderness l0/i of {slenderness:.0f}, "
            f"against {self.slenderness:.0f} in this direction. Unless it is braced that way, "
            + lower,
        )


def make_member(
    section: Section,
    length: float,
    eccentricity: Eccentricity,
    angle: float,
    bow: float,
    effective_length_factor: float,
    support: str,
) -> Member:
    assembly_of(section)
    length = Measure("length", 0, SIZE.high).argument("length", length)
    if 0 < length < _SHORTEST:
        message = f"length: {length:g} mm is hardly a column; were metres or inches meant?"
        warnings.warn(message, RangeWarning, stacklevel=3)
    pair = as_pair(np.array(eccentricity, object).tolist())
    if len(pair) != 2:
        raise InputError("eccentricity: give one value, or two for the top and the bottom")
    top, bottom = (COORDINATE.argument("eccentricity", end) for end in pair)
    factor = Measure("number", 0.1, 20).argument("effective_length_factor", effective_length_factor)
    require_choice("support", support, ("pinned", "cantilever"))
    member = Member(
        section,
        length,
        length * factor * (2 if support == "cantilever" else 1),
        (top, bottom),
        Measure("length", 0, 1e5).argument("bow", bow),
        direction(ANGLE.argument("angle", angle)),
        support == "cantilever",
    )
    member = replace(member, ends=(top + member.offset, bottom + member.offset))
    return member.reversed if sum(member.ends) < 0 else member
