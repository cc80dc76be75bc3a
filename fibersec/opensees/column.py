"""A whole column for OpenSees: the exported section, an element, and a run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fibersec.analysis.scope import warning_lines
from fibersec.common.arrays import Floats
from fibersec.common.errors import FibersecError, InputError
from fibersec.common.histories import checked_history, turning_points
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Value
from fibersec.laws.law import initial_modulus
from fibersec.member.assess.cautions import shear_first
from fibersec.member.assess.column import column_ends
from fibersec.member.assess.response import Response
from fibersec.opensees import drivers, run, scripts
from fibersec.section.section import Section

_STEPS_TO_YIELD = 20
_NOT_MODELLED = "Flexure only: shear failure, bar buckling and splices are not modelled."


@dataclass(frozen=True, repr=False, eq=False)
class ColumnRun(Result):
    """A column's run in OpenSees, as far as it converged.

    Attributes:
        displacement: Of one end against the other, in mm.
        force: The lateral force in N, net of P-delta unless that was turned off.
        completed: Whether it reached the end of its history.
        warnings: The column's.
    """

    displacement: Floats
    force: Floats
    completed: bool
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        values = [
            Value("peak force", np.abs(self.force).max(), "force"),
            Value("largest displacement", np.abs(self.displacement).max(), "length"),
            Value("steps", len(self.force) - 1),
        ]
        stopped = ["OpenSees stopped converging before the last peak."] * (not self.completed)
        return Summary(
            "Column in OpenSees",
            values,
            (),
            [*stopped, *warning_lines(self.warnings), _NOT_MODELLED],
        )

    def _columns(self) -> Sequence[Column]:
        return [
            Column("displacement", self.displacement, "length"),
            Column("force", self.force, "force"),
        ]


@dataclass(frozen=True, repr=False, eq=False)
class OpenSeesColumn(Result):
    """A column and its history for OpenSees. Its hinge and flexibility are `assess`'s, whose
    formulas for them are from memory.

    Attributes:
        axial: The constant load in N, compression positive.
        length: In mm.
        support: "cantilever" or "fixed".
        hinge_length: Of each fiber element, with yield penetration, in mm.
        stiffness: EI of the elastic beam in series with the hinges, in N·mm².
        displacement: The peaks that the top moves through, in mm.
        warnings: Where `assess` expects a failure in shear, which the model lacks.
    """

    axial: float
    length: float
    support: str
    hinge_length: float
    stiffness: float
    displacement: Floats
    warnings: tuple[str, ...]
    _model: scripts.Model
    _frame: drivers.Frame

    def python(self) -> str:
        """Returns the text of a module with `run_column(ops=None)`. Run as a script, it prints
        the displacements and forces as CSV."""
        return scripts.python(self._model) + drivers.python(self._frame)

    def tcl(self) -> str:
        """Returns the text of a Tcl script that prints the displacements and forces as CSV."""
        return drivers.tcl(self._frame, scripts.tcl(self._model))

    def run(self) -> ColumnRun:
        """Returns the curve that the Python script gives. OpenSees's session must be empty."""
        module: dict[str, Any] = {"__name__": "column"}
        exec(self.python(), module)  # so that what is run is what is written
        with progress("Running OpenSees"), run.empty_session() as ops:
            points, completed = module["run_column"](ops)
        if not points:
            raise FibersecError(run.NO_START)
        force, length = scripts.UNITS[self._model.units]
        moved, forces = np.transpose(points)
        return ColumnRun(moved * length, forces * force, completed, self.warnings)

    def _summary(self) -> Summary:
        basis = "as in assess; from memory"
        values = [
            Value("length", self.length, "length"),
            Value("axial load", self.axial, "force"),
            Value("hinge length", self.hinge_length, "length", basis),
            Value("EI in series", self.stiffness, "stiffness", basis),
            Value("peaks", len(self.displacement)),
        ]
        return Summary(
            f"OpenSees column, {self.support}",
            values,
            (),
            [*warning_lines(self.warnings), _NOT_MODELLED],
        )

    def _columns(self) -> Sequence[Column]:
        return [Column("displacement", self.displacement, "length")]


def whole_column(
    model: scripts.Model,
    section: Section,
    axial: float,
    length: float,
    support: str,
    displacements: ArrayLike | None,
    p_delta: bool,
) -> OpenSeesColumn:
    if model.ndm != 2:
        raise InputError("ndm: a whole column is exported in 2D; give ndm=2, with an angle")
    ends, cantilevers = column_ends(section, axial, length, model.angle, support)
    end, response, length = ends[0], Response(ends, "mean"), cantilevers * ends[0].span
    if displacements is None:
        displacements = cantilevers * response.flexural_limit
    history = checked_history("displacements", displacements, "mm", length / 2)
    peaks = history[turning_points(history)]
    if len(peaks) > 1 and not model.unloads:
        raise InputError("materials: 'exact' ones cannot unload; use 'cyclic' for this history")
    said = () if section.regions else shear_first(response)
    model = replace(model, header=[*model.header, *warning_lines(said)])
    hinge = fmean(one.hinge.plastic for one in ends) / end.span
    stiffness = end.span**2 / (3 * fmean(one.compliance for one in ends))
    (force, size), modulus = scripts.UNITS[model.units], initial_modulus(section.zones[0].law)
    frame = drivers.Frame(
        model.tag,
        length / size,
        end.axial / force,
        cantilevers == 2,
        bool(p_delta),
        hinge / size,
        modulus / force * size**2,
        end.sizes.area / size**2,
        stiffness / modulus / size**4,
        1e-6 * section.assembly.axial_range[1] / force,
        cantilevers * response.yield_displacement / _STEPS_TO_YIELD / size,
        (peaks / size).tolist(),
    )
    return OpenSeesColumn(end.axial, length, support, hinge, stiffness, peaks, said, model, frame)
