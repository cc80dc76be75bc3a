"""A section under a history of curvature."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.cyclic.loops import STRENGTH_LOSS, Loops, work_along
from fibersec.analysis.cyclic.results import Cycled, fiber_options, warn_if_unfinished
from fibersec.analysis.cyclic.stepping import in_steps
from fibersec.analysis.cyclic.trace import traced
from fibersec.common.arrays import Floats
from fibersec.common.directions import direction
from fibersec.common.errors import InputError
from fibersec.common.fields import ANGLE, FORCE
from fibersec.common.histories import checked_history
from fibersec.common.summary import Column, Summary, Value
from fibersec.engine.cyclic import steps
from fibersec.section.section import Section

_MOST_STRAIN = 2.0  # at the section's edge


@dataclass(frozen=True, repr=False, eq=False)
class CyclicCurve(Cycled):
    """A section's loops. Each array has one entry for each point of the history that was reached.

    Attributes:
        angle: The direction of bending, in degrees.
        axial: In N, compression positive.
        curvature: Signed, along `angle`, in 1/mm.
        moment: Along `angle`, in N·mm.
        mx, my: In N·mm. Positive ones compress +y and +x.
        strain: At the reference point, compression positive.
        kx, ky: In 1/mm. Positive ones compress +y and +x.
    """

    angle: float
    axial: Floats
    curvature: Floats
    moment: Floats
    mx: Floats
    my: Floats
    strain: Floats
    kx: Floats
    ky: Floats

    def _events(self) -> Iterator[tuple[str, int]]:
        yield from self.trace.events()
        if self._is_steady:
            yield from ((STRENGTH_LOSS, s) for s in self.loops.falls_to(0.8, self.loops.response))

    @property
    def _is_steady(self) -> bool:
        """Whether only damage can lower the moment: the load and the direction hardly change."""
        across = ((self.kx + 1j * self.ky) / complex(*direction(self.angle))).imag
        is_straight = np.abs(across).max(initial=0) <= 0.02 * np.abs(self.loops.deformation).max()
        return bool(
            is_straight and np.ptp(self.trace.axial) <= 0.02 * self.trace.assembly.axial_range[1]
        )

    def _notes(self) -> Iterator[str]:
        if not self._is_steady:
            yield "The axial load or the direction varies, so no 20% loss is looked for."
        yield from super()._notes()

    def _summary(self) -> Summary:
        ending, notes = self._ending()
        values = [
            Value("peak moment", np.abs(self.loops.response).max(), "moment"),
            Value("energy per length", self.energy, "force"),
            *ending,
        ]
        heads = [("curvature", "curvature"), ("moment", "moment"), ("energy per length", "force")]
        tables = self.loops.tables(self.states, [*heads, ("EI", "stiffness")])
        return Summary("Cyclic moment-curvature", values, tables, notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("curvature", self.curvature, "curvature"),
            Column("moment", self.moment, "moment"),
            Column("axial", self.axial, "force"),
            Column("mx", self.mx, "moment"),
            Column("my", self.my, "moment"),
            Column("strain", self.strain),
            Column("kx", self.kx, "curvature"),
            Column("ky", self.ky, "curvature"),
        ]


def _loads(axial: float | ArrayLike, count: int) -> Floats:
    if isinstance(axial, str) or np.ndim(axial) == 0:
        return np.full(count, FORCE.argument("axial", axial))
    loads = checked_history("axial", axial, "N", FORCE.high)
    if len(loads) != count:
        raise InputError(
            f"axial: has {len(loads)} values for {count} curvatures; give one, or each"
        )
    return loads


def _path(most: float, **given: ArrayLike | None) -> tuple[Floats, Floats]:
    """Along and across the angle; or kx and ky."""
    named = {
        n: checked_history(n, one, "1/mm", most) for n, one in given.items() if one is not None
    }
    if set(named) not in ({"curvatures"}, {"kx", "ky"}):
        raise InputError("give either curvatures, or both kx and ky")
    along, across, *_ = *named.values(), 0 * next(iter(named.values()))
    if len(along) != len(across):
        raise InputError("kx and ky differ in length; give them one value for each point")
    return along, across


def cyclic(
    section: Section,
    axial: float | ArrayLike = 0.0,
    curvatures: ArrayLike | None = None,
    angle: float | None = None,
    *,
    kx: ArrayLike | None = None,
    ky: ArrayLike | None = None,
    divisions: int | None = None,
    buckling: bool = False,
    fatigue: bool = False,
) -> CyclicCurve:
    """A section's moments under a signed history of curvature, with each fiber on its own law.

    Args:
        section: The cross-section.
        axial: In N, compression positive: one load, or one for each point. The first goes on before
            any curvature.
        curvatures: In 1/mm. The path starts from zero, and is straight between them.
        angle: The direction of bending, in degrees: 0, the default, compresses +y, and 90 +x.
        kx, ky: A path in both curvatures, in 1/mm, in place of `curvatures`. `angle` then only
            picks the direction in which the loops are read: by default 0, or 90 if `ky` is larger.
        divisions: The strips across the depth, by default 100; with `kx` and `ky`, the cells each
            way, by default 40.
        buckling: Whether bars buckle between the ties, by a formula from memory.
        fatigue: Whether bars break by low-cycle fatigue, with constants from memory.

    Returns:
        Arrays `curvature` and `moment` at each point, with the `cycles`, `envelope` and `states`.
        If the section fails on the way they end there, with a warning, and `ended_by` says why.

    Raises:
        CapacityError: The section cannot carry the first axial load.
    """
    assembly = assembly_of(section)
    path = _path(_MOST_STRAIN / assembly.radius, curvatures=curvatures, kx=kx, ky=ky)
    if angle is None:
        angle = 90.0 * (np.abs(path[1]).max() > np.abs(path[0]).max())
    angle = ANGLE.argument("angle", angle)
    options = fiber_options(divisions, None if curvatures is None else angle, buckling, fatigue)
    targets, given = in_steps(assembly, _loads(axial, len(path[0])), *path, 1.0)
    trace = traced(assembly, options, targets)
    rows, given = trace.rows, given[given < len(trace.rows)]
    # As complex numbers, about x and y; the kernel's own are about its fibers' axes.
    own, read = (complex(*direction(one)) for one in (options.angle or 0.0, angle))
    bent = (
        targets[: len(rows), steps.TARGET] + 1j * targets[: len(rows), steps.TARGET_ACROSS]
    ) * own
    moment = (rows[:, steps.MOMENT] + 1j * rows[:, steps.MOMENT_ACROSS]) * own
    work = work_along(bent.real, moment.real) + work_along(bent.imag, moment.imag)
    along = targets[: len(rows), steps.TARGET] if own == read else (bent / read).real
    loops = Loops(along, (moment / read).real, work, given)
    result = CyclicCurve(
        angle,
        trace.axial[given],
        loops.deformation[given],
        loops.response[given],
        moment.real[given],
        moment.imag[given],
        rows[given, steps.STRAIN],
        bent.real[given],
        bent.imag[given],
        loops=loops,
        name=section.name,
        trace=trace,
    )
    warn_if_unfinished(result)
    return result
