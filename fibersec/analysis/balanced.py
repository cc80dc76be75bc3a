"""The balanced point."""

from dataclasses import replace

import numpy as np

from fibersec.analysis.arguments import assembly_of, require_bars
from fibersec.analysis.interaction.limits import ultimate_envelope
from fibersec.analysis.state import State
from fibersec.common.directions import direction
from fibersec.common.errors import InputError
from fibersec.common.fields import ANGLE, STRAIN
from fibersec.engine.limit_states import CURVATURE, STRAIN as PLANE_STRAIN
from fibersec.engine.packed import gauges, stacked
from fibersec.section.section import Section


def balanced(
    section: Section, angle: float = 0.0, *, concrete_strain: float | None = None
) -> State:
    """The balanced point: the concrete reaches its ultimate strain as the outermost bar yields.

    Args:
        section: The cross-section, which needs bars.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        concrete_strain: A strain at the face, in place of the core's ultimate one at its edge.

    Returns:
        That state, with its `axial` load in N and its `moment` in N·mm.
    """
    c, s = direction(ANGLE.argument("angle", angle))
    require_bars(section, "a balanced point")
    assembly = assembly_of(section)
    limits = assembly.crushing
    if concrete_strain is not None:
        limits = gauges(assembly.face, STRAIN.argument("concrete_strain", concrete_strain))
    limits = stacked([limits, assembly.rupture[assembly.rupture[:, 2] < 0]])
    point = replace(ultimate_envelope(assembly), limits=limits).at_bar_strain((c, s), 1.0)
    if point is None:
        raise InputError(f"angle: at {angle:g}° no bar lies below the compressed concrete; turn it")
    strain, curvature = np.take(point, [PLANE_STRAIN, CURVATURE]).tolist()
    n, mx, my = section.forces(strain, curvature * c, curvature * s)
    return State(n, c * mx + s * my, mx, my, strain, curvature * c, curvature * s, section)
