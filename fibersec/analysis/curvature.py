"""Moment-curvature analysis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.bilinear import Bilinear, caltrans, priestley
from fibersec.analysis.curve_points import area_under, at_sizes, checked_sizes, graded
from fibersec.analysis.state import State, state_on
from fibersec.common.arrays import Floats
from fibersec.common.directions import direction
from fibersec.common.errors import CapacityError, InputError, require_choice
from fibersec.common.fields import ANGLE, FORCE, STRAIN, Measure, whole_number
from fibersec.common.lazy import cached_property
from fibersec.common.limits import MAX_POINTS
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value, figure
from fibersec.engine import equilibrium as columns
from fibersec.engine.packed import gauges, stacked
from fibersec.engine.path import Path
from fibersec.laws.concrete import unconfined
from fibersec.section.assembly import hull
from fibersec.section.build import without_jacket
from fibersec.section.layout import JACKET_RUPTURE
from fibersec.section.section import Section, quiet_section

STATE_LABELS = {
    "cracking": "cracking", "first_yield": "first yield", "spalling": "start of spalling",
    "nominal": "nominal", "peak": "peak", "strength_loss": "20% loss", "ultimate": "ultimate",
}  # fmt: skip


@dataclass(frozen=True, repr=False, eq=False)
class MomentCurvature(Result):
    """The curve as arrays, and its states. A state that the curve does not reach is None.

    Attributes:
        axial: The constant load in N, compression positive.
        angle: The direction of bending, in degrees.
        hold: Which direction is held: "axis" or "moment".
        curvature: The size of (kx, ky) at each point, in 1/mm.
        moment: Along `angle`, in N·mm.
        mx, my: In N·mm. Positive ones compress +y and +x.
        strain: At the reference point, compression positive.
        kx, ky: In 1/mm. Positive ones compress +y and +x.
    """

    axial: float
    angle: float
    hold: Literal["axis", "moment"]
    curvature: Floats
    moment: Floats
    mx: Floats
    my: Floats
    strain: Floats
    kx: Floats
    ky: Floats
    section: Section = field(repr=False)
    """Internal: the section that was analysed."""
    _path: Path

    _derived = ("ended_by", *STATE_LABELS, "ductility", "effective_stiffness")

    @property
    def ended_by(self) -> str:
        """The cause of the ultimate state, such as "core crushing" or "bar rupture"."""
        return self._path.ended_by

    def _state(self, point: Floats | None) -> State | None:
        return None if point is None else state_on(self._path, point, self.section)

    @cached_property
    def cracking(self) -> State | None:
        """The concrete reaches its tensile strength; None if it is given none."""
        return self._state(self._path.reaching(self.section.assembly.cracking))

    @cached_property
    def first_yield(self) -> State | None:
        """The first bar yields in tension."""
        return self._state(self._path.reaching(self.section.assembly.yielding))

    @cached_property
    def spalling(self) -> State | None:
        """The cover reaches its crushing strain, or a region that spalls its ultimate strain."""
        return self._state(self._path.reaching(self.section.assembly.spalling))

    @cached_property
    def nominal(self) -> State | None:
        """The face reaches 0.004 or a bar 0.015, whichever comes first."""
        return self.at_strain(concrete=0.004, steel=0.015)

    @cached_property
    def peak(self) -> State:
        """The state with the largest moment."""
        return state_on(self._path, self._path.peak, self.section)

    @cached_property
    def strength_loss(self) -> State | None:
        """The moment has fallen by 20% from the peak."""
        if self.peak.moment <= 0 or self.peak.curvature == 0:
            return None
        return self._state(self._path.falling_to(0.8 * self.peak.moment))

    @cached_property
    def ultimate(self) -> State:
        """The end of the curve, whose cause is `ended_by`."""
        return state_on(self._path, self._path.nodes[-1], self.section)

    def at_strain(
        self,
        *,
        concrete: float | None = None,
        core: float | None = None,
        steel: float | None = None,
    ) -> State | None:
        """Returns the first state that reaches any of these strains, or None. All are positive.

        Args:
            concrete: Compression at the face.
            core: Compression at a core's edge.
            steel: Tension in a bar.
        """
        assembly = self.section.assembly
        watched = []
        if concrete is not None:
            watched.append(gauges(assembly.face, STRAIN.argument("concrete", concrete)))
        if core is not None:
            strain = STRAIN.argument("core", core)
            watched += [
                gauges(hull(assembly.layout, e.figure), strain) for e in assembly.layout.crushing
            ]
        if steel is not None:
            watched.append(gauges(assembly.bar_points, -STRAIN.argument("steel", steel)))
        if not watched:
            raise InputError("name a strain: concrete=, core= or steel=")
        return self._state(self._path.reaching(stacked(watched)))

    def at_curvature(self, curvature: float) -> State:
        """Returns the state at a curvature, solved anew.

        Args:
            curvature: In 1/mm. Beyond the ultimate one it is a `CapacityError`.
        """
        value = Measure("curvature", 0).argument("curvature", curvature)
        return state_on(self._path, at_sizes(self._path, np.array([value]))[0], self.section)

    def moments_at(self, curvatures: Floats) -> Floats:
        """Internal: the moments at rising curvatures."""
        return at_sizes(self._path, curvatures)[:, columns.MOMENT]

    @cached_property
    def elastic_limit(self) -> State:
        """Internal: a bar yields or the face reaches the unconfined peak strain; else the peak."""
        concrete = self.section.concrete
        strain = max(0.002, unconfined(concrete).peak_strain if concrete else 0.0)
        states = filter(None, (self.first_yield, self.at_strain(concrete=strain), self.peak))
        return min(states, key=lambda state: state.curvature)

    def bilinear(self, method: Literal["caltrans", "priestley"] = "caltrans") -> Bilinear:
        """Returns the idealised curve, up to the ultimate state or the 20% loss if that is first.

        Args:
            method: "caltrans" is flat after yield, with equal areas; "priestley" yields at the
                nominal moment.

        Raises:
            CapacityError: The axial load alone yields the section, or leaves it no moment there.
        """
        require_choice("method", method, ("caltrans", "priestley"))
        first, end = self.elastic_limit, self.strength_loss or self.ultimate
        if method == "priestley":
            nominal = self.nominal or self.peak
            return priestley(
                first, nominal if nominal.curvature <= end.curvature else self.peak, end
            )
        return self.equal_areas(first, end)

    def equal_areas(self, first: State, end: State) -> Bilinear:
        """Internal: the Caltrans idealisation through one state, up to another."""
        return caltrans(first, end, area_under(self._path, first, end))

    @cached_property
    def idealised(self) -> Bilinear | None:
        """Internal: the Caltrans idealisation, or None where the curve has none."""
        try:
            return self.bilinear()
        except CapacityError:
            return None

    @property
    def ductility(self) -> float | None:
        """The curvature ductility of the Caltrans idealisation; None where the curve has none."""
        return self.idealised.ductility if self.idealised else None

    @property
    def effective_stiffness(self) -> float | None:
        """The secant EI in N·mm² to first yield, or to the face at its unconfined peak strain if
        that is first; None where the curve has no idealisation."""
        return self.idealised.stiffness if self.idealised else None

    @property
    def states(self) -> dict[str, State]:
        """Internal: the states that the curve reaches, by their label and in its order."""
        found = [(label, getattr(self, name)) for name, label in STATE_LABELS.items()]
        return dict(sorted((p for p in found if p[1]), key=lambda pair: pair[1].curvature))

    def _summary(self) -> Summary:
        values = [
            Value("axial load", self.axial, "force"),
            Value("peak moment", self.peak.moment, "moment"),
            Value("ultimate curvature", self.ultimate.curvature, "curvature"),
            Value("ended by", self.ended_by),
            Value(
                "angle",
                self.angle,
                "angle",
                f"holding the {self.hold.replace('axis', 'neutral axis')}",
            ),
            *(self.idealised._summary().values if self.idealised else ()),
        ]
        heads = [
            ("state", ""),
            ("curvature", "curvature"),
            ("moment", "moment"),
            ("Mx", "moment"),
            ("My", "moment"),
            ("neutral-axis depth", "length"),
        ]
        rows = [
            (label, s.curvature, s.moment, s.mx, s.my, s.depth if s.curvature else None)
            for label, s in self.states.items()
        ]
        tables = [Table.of_rows("States", heads, rows)]
        return Summary("Moment-curvature", values, tables, self._past_the_jacket())

    def _past_the_jacket(self) -> list[str]:
        """A note where the same column with no jacket stays usable to a larger curvature."""
        if self.ended_by != JACKET_RUPTURE or not self.ultimate.curvature:
            return []
        try:
            section = quiet_section(without_jacket(self.section))
            bare = moment_curvature(section, self.axial, self.angle, 2, hold=self.hold)
        except (InputError, CapacityError):
            return []
        gain = (bare.strength_loss or bare.ultimate).curvature / self.ultimate.curvature
        note = (
            f"The jacket ruptured. The bare column goes further, to {gain:.3g} times this ultimate "
            f"curvature, with a ductility of {figure(bare.ductility)}."
        )
        return [note] if gain > 1 else []

    def _columns(self) -> Sequence[Column]:
        return [
            Column("curvature", self.curvature, "curvature"),
            Column("moment", self.moment, "moment"),
            Column("mx", self.mx, "moment"),
            Column("my", self.my, "moment"),
            Column("strain", self.strain),
            Column("kx", self.kx, "curvature"),
            Column("ky", self.ky, "curvature"),
        ]


def moment_curvature(
    section: Section,
    axial: float = 0.0,
    angle: float = 0.0,
    points: int = 200,
    *,
    hold: Literal["axis", "moment"] = "axis",
    curvatures: ArrayLike | None = None,
) -> MomentCurvature:
    """The curve under a constant axial load, from no curvature to the ultimate state.

    Args:
        section: The cross-section.
        axial: The axial load in N, compression positive.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        points: How many the curve has. Its states do not depend on them.
        hold: Keeps the direction of the neutral "axis", or of the "moment".
        curvatures: Rising, in 1/mm, in place of `points`.

    Returns:
        Arrays such as `curvature` in 1/mm and `moment` in N·mm, and states such as `first_yield`,
        `peak` and `ultimate`.

    Raises:
        CapacityError: The section cannot carry `axial`, or fails before the last of `curvatures`.
    """
    axial, angle = FORCE.argument("axial", axial), ANGLE.argument("angle", angle)
    points = whole_number("points", points, 2, MAX_POINTS)
    require_choice("hold", hold, ("axis", "moment"))
    sizes = None if curvatures is None else checked_sizes(curvatures)
    path = Path(
        assembly_of(section), axial, direction(angle), 0.0 if hold == "moment" else math.nan
    )
    rows = path.at(graded(path, points)) if sizes is None else at_sizes(path, sizes)
    size, kx, ky = path.curvatures(rows)
    return MomentCurvature(
        axial,
        angle,
        hold,
        size,
        rows[:, columns.MOMENT],
        rows[:, columns.MX],
        rows[:, columns.MY],
        rows[:, columns.STRAIN],
        kx,
        ky,
        section,
        path,
    )
