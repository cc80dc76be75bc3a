"""N-M interaction diagrams."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.interaction.envelope import Envelope, EnvelopeResult
from fibersec.analysis.interaction.factored import FactoredEnvelope
from fibersec.analysis.interaction.limits import MOMENTS, LimitEnvelope, ultimate_envelope
from fibersec.analysis.interaction.methods import Method, envelope_for
from fibersec.codes.aci318.strength import TRANSITION
from fibersec.common.arrays import Floats, finite_array
from fibersec.common.directions import Direction, direction
from fibersec.common.fields import ANGLE, whole_number
from fibersec.common.limits import MAX_POINTS
from fibersec.common.progress import progress
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.engine.limit_states import AXIAL
from fibersec.engine.path import require_carried
from fibersec.section.section import Section

# The outermost bar's strain, as a share of its yield strain and an addition to that.
_BALANCED = {"balanced": (1.0, 0.0)}
_ACI_POINTS = {
    "zero bar stress": (0.0, 0.0), "half yield": (0.5, 0.0), **_BALANCED,
    "tension controlled": (1.0, TRANSITION),
}  # fmt: skip
_HELD_AXIS = (
    "The neutral axis is held, so these states also have a moment across the angle. A load with "
    "none meets less: check it on the surface."
)


@dataclass(frozen=True)
class ControlPoint:
    """A named point of a diagram.

    Attributes:
        axial: In N, compression positive.
        moment: Along the diagram's angle, in N·mm.
    """

    axial: float
    moment: float


@dataclass(frozen=True, repr=False, eq=False)
class Interaction(EnvelopeResult):
    """The closed diagram: up from pure tension on the side of `angle`, and down the other side.

    Attributes:
        method: Its name.
        label: Says what the method is, and whether it is factored.
        angle: The direction of bending, in degrees.
        axial: At each point, in N, compression positive.
        moment: Along `angle`, in N·mm.
        mx, my: In N·mm. Positive ones compress +y and +x.
        control_points: On the first side, by name, such as "balanced" and "pure bending".
    """

    method: str
    label: str
    angle: float
    axial: Floats
    moment: Floats
    mx: Floats
    my: Floats
    control_points: dict[str, ControlPoint]
    _envelope: Envelope

    @property
    def notes(self) -> tuple[str, ...]:
        """How the method reads this section, and whether there is a moment across the angle."""
        c, s = direction(self.angle)
        is_skew = np.abs(c * self.my - s * self.mx).max() > 0.01 * np.abs(self.moment).max()
        return (*super().notes, *[_HELD_AXIS] * bool(is_skew))

    @overload
    def moment_at(self, axial: float, *, negative: bool = False) -> float: ...
    @overload
    def moment_at(self, axial: ArrayLike, *, negative: bool = False) -> Floats: ...
    def moment_at(self, axial: ArrayLike, *, negative: bool = False) -> float | Floats:
        """Returns the moment capacity along `angle` in N·mm, solved anew; in a notch, the least.

        Args:
            axial: One load or an array, in N. Outside the diagram it is a `CapacityError`.
            negative: Take the other side, whose moments are negative as a rule.
        """
        loads = finite_array("axial", axial)
        levels, order = np.unique(loads, return_inverse=True)
        for end in (*levels[:1], *levels[-1:]):
            require_carried(end, *self._envelope.axial_range)
        along = direction(self.angle)
        bending = np.array([along]) * (-1 if negative else 1)
        side = self._envelope.moments(bending, np.clip(levels, *self._envelope.axial_range))[0]
        moments = (side @ along)[order].reshape(loads.shape)
        return moments if loads.ndim else float(moments)

    def _summary(self) -> Summary:
        values = [
            Value("largest axial load", self.axial.max(), "force"),
            Value("tensile capacity", self.axial.min(), "force"),
            Value("largest moment", self.moment.max(), "moment"),
            Value("angle", self.angle, "angle"),
        ]
        rows = [(name, point.axial, point.moment) for name, point in self.control_points.items()]
        heads = [("point", ""), ("axial load", "force"), ("moment", "moment")]
        notes = [*self.warnings, *self.notes]
        table = Table.of_rows("Control points", heads, rows)
        return Summary(f"N-M diagram: {self.label}", values, [table], notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("axial", self.axial, "force"),
            Column("moment", self.moment, "moment"),
            Column("mx", self.mx, "moment"),
            Column("my", self.my, "moment"),
            Column("basis", [self.label] * len(self.axial)),
        ]


def axial_levels(envelope: Envelope, count: int, named: Sequence[float] = (0.0,)) -> Floats:
    """Rising loads, closer near the tips. Each named load takes the place of its nearest."""
    low, high = envelope.axial_range
    share = np.linspace(0, 1, count)
    levels = low + (high - low) * (0.6 * share + 0.2 * (1 - np.cos(np.pi * share)))
    levels[-1] = high
    free = list(range(1, count - 1))
    inside = [load for load in dict.fromkeys(named) if low < load < high]
    for load in inside[: len(free)]:
        nearest = free.pop(int(np.abs(levels[free] - load).argmin()))
        levels[nearest] = load
    return np.union1d(levels, inside)


def _control_points(envelope: Envelope, method: str, along: Direction) -> dict[str, ControlPoint]:
    """By falling axial load."""
    tension, top = envelope.axial_range
    is_capped = isinstance(envelope, FactoredEnvelope) and top == envelope.cap
    loads = {"axial cap" if is_capped else "squash": top, "pure bending": 0.0, "tension": tension}
    limits = envelope
    if not isinstance(limits, LimitEnvelope | FactoredEnvelope):
        limits = ultimate_envelope(envelope.assembly)
    points = {}
    for name, strain in (_ACI_POINTS if method == "aci318" else _BALANCED).items():
        state = limits.at_bar_strain(along, *strain)
        if state is None or not tension < state[AXIAL] < top:
            continue
        if isinstance(envelope, FactoredEnvelope):  # in a notch, a load does not name one state
            points[name] = ControlPoint(float(state[AXIAL]), float(state[MOMENTS] @ along))
        else:
            loads[name] = float(state[AXIAL])
    moments = envelope.moments(np.array([along]), np.array([*loads.values()]))[0] @ along
    for (name, load), moment in zip(loads.items(), moments.tolist(), strict=True):
        points[name] = ControlPoint(load, moment)
    return dict(sorted(points.items(), key=lambda item: -item[1].axial))


@progress("N-M diagram")
def interaction(
    section: Section,
    angle: float = 0.0,
    points: int = 50,
    method: Method = "peak",
    *,
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
) -> Interaction:
    """The N-M diagram, with the neutral axis held.

    Args:
        section: The cross-section.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        points: The axial loads on each side.
        method: What the confined section carries at the "peak" of its curves or at its "ultimate"
            strains; or what "aci318" or "ec2" allows.
        factored: False drops the factors of "aci318" or "ec2". No other method has any.
        options: `concrete_strain` and `steel_strain` for "ultimate"; `gamma_c`, `gamma_s` and
            `alpha_cc` for "ec2".

    Returns:
        Arrays `axial` in N and `moment` in N·mm, with `control_points` and `moment_at(axial)`.
    """
    angle, points = ANGLE.argument("angle", angle), whole_number("points", points, 3, MAX_POINTS)
    envelope, along = envelope_for(section, method, factored, options), direction(angle)
    controls = _control_points(envelope, method, along)
    levels = axial_levels(envelope, points, [point.axial for point in controls.values()])
    rising, forward = envelope.side(along, levels)
    falling, backward = envelope.side((-along[0], -along[1]), levels)
    back = slice(None if "axial cap" in controls else -2, None, -1)
    moments, axial = np.concatenate([forward, backward[back]]), np.append(rising, falling[back])
    if isinstance(envelope, FactoredEnvelope) and axial[0] == envelope.floor:  # it is flat there
        moments, axial = np.concatenate([moments, moments[:1]]), np.append(axial, axial[0])
    moments[-1] = moments[0]
    return Interaction(
        method,
        envelope.label,
        angle,
        axial,
        moments @ along,
        moments[:, 0],
        moments[:, 1],
        controls,
        envelope,
    )
