"""The forces of given strain planes."""

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.threads import in_pieces
from fibersec.engine.compiling import kernel
from fibersec.engine.equilibrium import AT_LIMIT, overrun
from fibersec.engine.integrate import Body, Forces, resultants

NO_GAUGES = np.empty((0, 3))

_STIFFNESS = np.array(
    [[Forces._fields.index("k" + min(a + b, b + a)) for b in "nxy"] for a in "nxy"]
)


@kernel
def _fill(body: Body, failed: Body, limits: Floats, planes: Floats, out: Floats) -> None:
    for i in range(len(planes)):
        strain, kx, ky = planes[i, 0], planes[i, 1], planes[i, 2]
        is_past = overrun(limits, strain, kx, ky) > AT_LIMIT
        forces = resultants(failed if is_past else body, strain, kx, ky)
        out[i, 0], out[i, 1], out[i, 2] = forces.n, forces.mx, forces.my


def plane_forces(
    body: Body, planes: Floats, failed: Body | None = None, limits: Floats = NO_GAUGES
) -> Floats:
    """(..., 3) of strain, kx and ky to (..., 3) of N, Mx and My. `failed` serves past `limits`."""
    flat = np.ascontiguousarray(planes).reshape(-1, 3)
    out = np.empty_like(flat)

    def fill(rows: slice) -> None:
        _fill(body, failed or body, limits, flat[rows], out[rows])

    in_pieces(fill, len(flat), body.seconds, "Forces")
    return out.reshape(planes.shape)


@kernel
def _fill_tangents(body: Body, planes: Floats, out: Floats) -> None:
    for i in range(len(planes)):
        forces = resultants(body, planes[i, 0], planes[i, 1], planes[i, 2])
        for column in range(len(forces)):
            out[i, column] = forces[column]


def plane_tangents(body: Body, planes: Floats) -> tuple[Floats, Floats]:
    """For rows of strain, kx and ky: N, Mx and My, and the 3 x 3 stiffness."""
    out = np.empty((len(planes), len(Forces._fields)))
    _fill_tangents(body, planes, out)
    return out[:, :3], out[:, _STIFFNESS]
