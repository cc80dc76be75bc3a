"""What a column's check assumed, and what it leaves out."""

from collections.abc import Iterator

import numpy as np

from fibersec.analysis.interaction.surface import Surface
from fibersec.design.column import Column
from fibersec.detailing.systems import Embedded

_NEVER_CHECKED = (
    "load factors and combinations (each is taken as a design load)",
    "torsion",
    "splices, anchorage and the ties' hooks",
    "joints, and the floors' and footings' bearing",
    "cover and durability",
    "serviceability, fatigue and fire",
    "lightweight concrete",
)
_OF_A_FRAME = "the frame's seismic rules, such as strong columns, drift and infills"
_LEAST_LEAN = 1 / 800  # an end moment's lever over the length: half of the least usual tilt


def _swayless(column: Column) -> Iterator[str]:
    for axis in column.axes if column.framing.sway_included else ():
        leaning = np.abs(axis.ends).max(axis=1) >= column.axial * axis.length * _LEAST_LEAN
        if not axis.is_braced and not leaning.any():
            yield (
                f"the moments about {axis.name} are too small to hold any sway, so the column's "
                "stability that way is NOT checked; analyse the frame with its imperfections, or "
                "have the sway added here"
            )


def add_scope(column: Column, surface: Surface) -> None:
    findings, rows, section = column.findings, column.combinations, column.survey.section
    findings.warnings += [*surface.warnings, *rows.places.cautions, *_swayless(column)]
    findings.notes += [note for note in surface.notes if not note.startswith("The steel ratio")]
    if any(not isinstance(system, Embedded) for system in section.confinement):
        findings.notes.append("The code counts no jacket or outside pressure, so none is counted.")
    if rows.is_bowed.any():
        findings.notes.append(
            "Where a moment leaves the line between its ends, or a combination lacks an end, its "
            "extremes are tried at both ends."
        )
    if np.isnan(rows.span).any():
        findings.notes.append("A row by itself has its moments at both ends, in single curvature.")
    if rows.is_peaked.any():
        findings.warnings.append(
            f"in '{rows.name(int(rows.is_peaked.argmax()))}' the shear changes its sign between "
            "two stations, so the moment peaks there; a bound on it is checked, which may be twice "
            "too large, so export more stations"
        )
    if column.options.beam_share < 1:
        findings.notes.append("The hinges' shear is cut to the share that the beams deliver.")
    seismic = _OF_A_FRAME if column.framing.seismic else "seismic rules (the column is ordinary)"
    findings.not_checked += [seismic, *_NEVER_CHECKED]
