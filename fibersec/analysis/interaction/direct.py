"""Utilisations on a code's surface, by Newton's method on each ray's own limit state.

A building has many sections, and would wait long for all their contours. A code's laws do not
soften, so a ray from the origin crosses its nominal surface once.
"""

import numpy as np
import shapely

from fibersec.analysis.interaction.factored import FactoredEnvelope
from fibersec.analysis.interaction.limits import MOMENTS, LimitEnvelope
from fibersec.analysis.interaction.surface import Surface
from fibersec.common.arrays import Floats, Ints
from fibersec.common.lazy import cached_property
from fibersec.engine.limit_states import AXIAL, SCAN_SIZE, STATE_SIZE, at_places

_TURNS = (np.arange(24) + 0.37) / 24  # off the axes, where one corner takes over from another
_TS = (0.5, 0.9, 1.02, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.05, 2.25, 2.5, 2.8)
_TIP = 0.02  # a ray's moment, below which all directions of bending meet
_TOLERANCE = 5e-5  # radians, between the state and the ray
_NUDGE = 1e-6
_LONGEST_STEP = np.array([0.05, 0.3])  # in the turn and in t
_GOOD_STEP = 0.1  # of the miss: after such a one, the same slopes serve again
_ITERATIONS = 25
_PIECE, _LONG_TABLE = 5000, 1000  # rays
_MARGIN = 1.05  # for a dent between the starts


def _outermost(gauges: Floats) -> Floats:
    """Of those that watch for one strain, only the corners of their hull can reach it first."""
    hulls = {
        strain: shapely.MultiPoint(gauges[gauges[:, 2] == strain, :2]).convex_hull
        for strain in set(gauges[:, 2].tolist())
    }
    corners = [(*point, s) for s, hull in hulls.items() for point in shapely.get_coordinates(hull)]
    return np.unique(corners, axis=0)


class _Aim:
    """A place is a turn and a t. Points and rays lie where the surface is nearly round."""

    def __init__(self, envelope: LimitEnvelope) -> None:
        self.envelope, whole = envelope, envelope.problem
        self.problem = whole._replace(
            limits=_outermost(whole.limits), yielding=_outermost(whole.yielding)
        )
        self.starts = np.reshape(np.meshgrid(_TURNS, _TS), (2, -1)).T
        self.start_points = self.points(self.starts)[0]

    def points(self, places: Floats) -> tuple[Floats, Floats]:
        """And their states."""
        envelope, states = self.envelope, np.empty((len(places), STATE_SIZE))
        directions, ts = envelope.axes(places[:, 0]), places[:, 1].copy()
        at_places(self.problem, directions, ts, np.zeros(SCAN_SIZE), states)
        return np.column_stack([states[:, AXIAL], states[MOMENTS] @ envelope.to_round]), states

    def _misses(self, places: Floats, frames: Floats) -> tuple[Floats, Floats]:
        """Across each ray, over the length along it; and that length with its factor."""
        points, states = self.points(places)
        seen = np.einsum("rij,rj->ri", frames, points)
        along = np.where(seen[:, 0] > 0, seen[:, 0], np.nan)
        return seen[:, 1:] / along[:, None], along * self.envelope.strength_factors(states)

    def reaches(self, rays: Floats) -> Floats:
        """Of unit rays that have a moment; NaN where none is found."""
        sideways = rays[:, [0, 2, 1]] * (0, -1, 1) / np.hypot(*rays[:, 1:].T)[:, None]
        frames = np.stack([rays, sideways, np.cross(rays, sideways)], axis=1)
        units = self.start_points / np.linalg.norm(self.start_points, axis=1)[:, None]
        places = self.starts[np.einsum("rj,js->rs", rays, units.T.copy()).argmax(axis=1)]
        found, least = np.full(len(rays), np.nan), np.full(len(rays), np.inf)
        steps, slopes, left = (
            np.zeros_like(places),
            np.zeros((2, *places.shape)),
            np.arange(len(rays)),
        )
        for _ in range(_ITERATIONS):
            tried = np.clip(places[left] + steps[left], (-np.inf, 0), (np.inf, 3 - 2 * _NUDGE))
            misses, reach = self._misses(tried, frames[left])
            size = np.abs(misses).sum(axis=1)
            is_done = size < _TOLERANCE
            found[left[is_done]] = reach[is_done]
            is_better = (size < least[left]) & ~is_done
            is_stale = is_better & ((size > _GOOD_STEP * least[left]) | np.isinf(least[left]))
            for slope, nudge in zip(slopes, _NUDGE * np.eye(2), strict=True):
                beside = self._misses(tried[is_stale] + nudge, frames[left[is_stale]])[0]
                slope[left[is_stale]] = (beside - misses[is_stale]) / _NUDGE
            steps[left] /= 2
            moved = left[is_better]
            places[moved], least[moved] = tried[is_better], size[is_better]
            steps[moved] = _newton(slopes[:, moved], misses[is_better])
            if not len(left := left[~is_done]):
                break
        return found


def _newton(slopes: Floats, misses: Floats) -> Floats:
    ((fa, ga), (ft, gt)), (f, g) = slopes.transpose(0, 2, 1), misses.T
    with np.errstate(all="ignore"):
        steps = np.column_stack([ft * g - gt * f, ga * f - fa * g]) / (fa * gt - ft * ga)[:, None]
        steps /= np.maximum(1.0, (np.abs(steps) / _LONGEST_STEP).sum(axis=1))[:, None]
    return np.asarray(np.nan_to_num(steps))


class DirectSurface:
    def __init__(self, surface: Surface) -> None:
        self.surface, whole = surface, surface.envelope
        nominal = whole.nominal if isinstance(whole, FactoredEnvelope) else whole
        assert isinstance(nominal, LimitEnvelope) and not nominal.softens
        self._aim = _Aim(nominal)

    def _capped(self, loads: Floats) -> Floats:
        tension, squash = self.surface.envelope.axial_range
        return np.asarray(np.maximum(loads[:, 0] / tension, loads[:, 0] / squash))

    def _rounded(self, loads: Floats) -> Floats:
        return np.column_stack([loads[:, 0], loads[:, 1:] @ self._aim.envelope.to_round])

    def utilisation(self, loads: Floats) -> Floats:
        """Of rows of N, Mx and My. The surface's contours answer for rays that do not converge."""
        points, used = self._rounded(loads), np.full(len(loads), np.nan)
        sizes = np.linalg.norm(points, axis=1)
        tried = np.flatnonzero(np.hypot(*points[:, 1:].T) > _TIP * sizes)
        for start in range(0, len(tried), _PIECE):
            own = tried[start : start + _PIECE]
            used[own] = sizes[own] / self._aim.reaches(points[own] / sizes[own, None])
        if (is_left := np.isnan(used)).any():
            used[is_left] = self.surface.utilisation(*loads[is_left].T)
        return np.asarray(np.maximum(used, self._capped(loads)))

    @cached_property
    def _faces(self) -> Floats | None:
        """Of a solid within the surface, each scaled so that it gives a point's utilisation; None
        if that solid misses the origin."""
        from scipy.spatial import ConvexHull  # only a long table is worth its loading

        points = self._aim.start_points
        planes = ConvexHull(points / np.abs(points).max()).equations
        if planes[:, 3].max() > -1e-6:
            return None
        faces = (planes[:, :3] / -planes[:, 3:]).T / np.abs(points).max()
        deepest_dent = (points @ faces).max(axis=1).min()
        return np.asarray(faces * _MARGIN / (deepest_dent * self._aim.envelope.factors[0]))

    def governing(self, loads: Floats, owners: Ints) -> Floats:
        """As `utilisation`; but -1 for a load that is surely below another of the same owner."""
        if len(loads) < _LONG_TABLE or self._faces is None:
            return self.utilisation(loads)
        points, faces = self._rounded(loads).astype(np.float32), self._faces.astype(np.float32)
        parts = np.array_split(points, 1 + len(points) // 200)  # small enough for one core
        bounds, used = (
            np.concatenate([(part @ faces).max(axis=1) for part in parts]),
            self._capped(loads),
        )
        order = np.lexsort((-bounds, owners))
        known, worst = bounds <= used, np.zeros(owners.max() + 1)
        likeliest = order[np.diff(owners[order], prepend=-1) > 0]
        for wanted in (likeliest, order):
            np.maximum.at(worst, owners, used)  # the cap's is the least that a load can have
            rows = wanted[~known[wanted] & (bounds[wanted] >= worst[owners[wanted]])]
            used[rows], known[rows] = self.utilisation(loads[rows]), True
        return np.where(known, used, -1.0)
