"""A pinned column that bends about both axes, followed under a rising load until it is unstable.

The unknowns are each station's strain plane. The column stands while the second derivative of its
energy is positive definite, so buckling across the plane of the load is found as a limit is.
"""

import bisect
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.lazy import cached_property
from fibersec.engine.packed import Packed
from fibersec.engine.planes import plane_tangents

STATIONS = 33

_FIRST_STEP = 1 / 16  # of the squash load
_PRECISION = 2e-4  # of the capacity
_LEAST_LOAD = 1e-7  # of the squash load
_TOLERANCE = 1e-7  # of the load
_ITERATIONS = 30


def _influence() -> Floats:
    """The deflections of a column of unit length under a unit curvature at each station."""
    along = np.linspace(0, 1, STATIONS)
    near, far = np.minimum.outer(along, along), np.maximum.outer(along, along)
    return np.asarray(near * (1 - far) / (STATIONS - 1))


class Shape(NamedTuple):
    axial: float
    planes: Floats  # the strain, kx and ky at each station
    deflections: Floats  # those that add to Mx and to My


class SpatialColumn:
    def __init__(self, assembly: Packed, levers: Floats, squares: Floats) -> None:
        """`levers` are the first-order Mx and My over the load, at each station. `squares` is the
        2 x 2 matrix of the effective length squared, which may differ between two axes."""
        self.levers, self._assembly = levers, assembly
        self._unit = np.column_stack([np.ones(STATIONS), levers]).ravel()
        self._bending = np.kron(_influence(), np.pad(squares, (1, 0)))
        self._scale = np.tile([1.0, assembly.radius, assembly.radius], STATIONS)
        x, y, limit = assembly.limits.T
        self._gauges = np.array([np.ones_like(x), y, x]) / limit

    def _solved(self, axial: float, start: Shape) -> Shape | None:
        """The stable shape that is reached from `start`, if there is one."""
        from scipy.linalg.lapack import dpotrf, dpotrs  # no other method needs to load it

        planes, factor, at = start.planes.copy(), None, np.arange(STATIONS)
        for _ in range(_ITERATIONS):
            forces, tangents = plane_tangents(self._assembly.body, planes)
            moved = self._bending @ planes.ravel()
            lacking = axial * (self._unit + moved) - forces.ravel()
            hessian = -axial * self._bending
            hessian.reshape(STATIONS, 3, STATIONS, 3)[at, :, at, :] += tangents
            own, is_unstable = dpotrf(hessian)
            used = (planes @ self._gauges).max()
            if np.abs(lacking / self._scale).max() <= _TOLERANCE * axial:
                stands = not is_unstable and used <= 1
                return Shape(axial, planes, moved.reshape(-1, 3)[:, 1:]) if stands else None
            # The last stiffness that was stable carries the search over a dip, as at cracking.
            factor = factor if is_unstable else own
            if factor is None or used > 3:
                break
            planes += dpotrs(factor, lacking)[0].reshape(-1, 3)
        return None

    @cached_property
    def _path(self) -> list[Shape]:
        squash, planes = self._assembly.axial_range[1], np.zeros((STATIONS, 3))
        planes[:, 0] = self._assembly.uniform_strain(_LEAST_LOAD * squash)
        path, step, run = [Shape(0.0, planes, planes[:, 1:])], _FIRST_STEP * squash, 0
        while step > max(_PRECISION * path[-1].axial, _LEAST_LOAD * squash):
            if found := self._solved(path[-1].axial + step, path[-1]):
                path.append(found)
            run = run + 1 if found else 0
            step = min(_FIRST_STEP * squash, step * (0.5 if not found else 2 if run > 2 else 1))
        return path

    @property
    def capacity(self) -> float:
        return self._path[-1].axial

    def under(self, axial: float) -> Shape | None:
        if not 0 < axial <= self.capacity:
            return None
        above = bisect.bisect_left(self._path, axial, key=lambda shape: shape.axial)
        starts = self._path[above - 1], self._path[above]
        return next(filter(None, (self._solved(axial, start) for start in starts)), None)

    def used(self, shape: Shape) -> Floats:
        """At each station, how far the strain has gone towards a limit."""
        return np.asarray((shape.planes @ self._gauges).max(axis=1))
