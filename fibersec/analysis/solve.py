"""The strain plane that carries given forces."""

import math
from dataclasses import replace

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.state import State, state_on
from fibersec.common.errors import CapacityError
from fibersec.common.fields import FORCE, MOMENT
from fibersec.common.summary import quantity
from fibersec.engine import equilibrium as columns
from fibersec.engine.path import Path, straight_moments
from fibersec.section.section import Section


def solve(section: Section, axial: float = 0.0, mx: float = 0.0, my: float = 0.0) -> State:
    """The strain plane that carries given forces: the inverse of `Section.forces` up to the peak.

    Args:
        section: The cross-section.
        axial: The axial load in N, compression positive.
        mx: The moment that compresses +y, in N·mm.
        my: The moment that compresses +x, in N·mm.

    Returns:
        The state that is reached first, as the axial load is put on and then the moments.

    Raises:
        CapacityError: The section cannot carry them.
    """
    axial = FORCE.argument("axial", axial)
    mx, my = MOMENT.argument("mx", mx), MOMENT.argument("my", my)
    assembly = assembly_of(section)
    start_x, start_y = straight_moments(assembly, axial)
    distance = math.hypot(mx - start_x, my - start_y)
    c, s = ((mx - start_x) / distance, (my - start_y) / distance) if distance else (1.0, 0.0)
    path = Path(assembly, axial, (c, s), c * my - s * mx)
    target, scale = c * mx + s * my, assembly.axial_range[1] * assembly.radius
    point = path.rising_to(target)
    if point is None or abs(point[columns.MOMENT] - target) > 1e-6 * scale:
        raise CapacityError(
            f"under {quantity(axial, 'force')} the section cannot carry Mx = "
            f"{quantity(mx, 'moment')} and My = {quantity(my, 'moment')}; on the way there its "
            f"limit is Mx = {quantity(path.peak[columns.MX], 'moment')} and My = "
            f"{quantity(path.peak[columns.MY], 'moment')}"
        )
    found = state_on(path, point, section)
    return replace(found, moment=math.hypot(found.mx, found.my))
