"""An envelope as a stack of contours, solved only where rays need it."""

import threading
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.interaction.factored import FactoredEnvelope
from fibersec.analysis.interaction.limits import MOMENTS, LimitEnvelope
from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.common.arrays import Floats, Ints
from fibersec.common.directions import mirrored, unit
from fibersec.common.progress import progress
from fibersec.common.threads import in_pieces
from fibersec.engine import rays
from fibersec.engine.contour_tables import DIRECTIONS, EDGE_SIZE, QUARTER, Polygons, Reaches, sweeps
from fibersec.engine.rays import LEVEL_STRIDE

_GAPS = (4, 8)  # between the coarsest levels, in tension and in compression
_FIRST_BATCH, _LARGEST_BATCH = 64, 50_000
_SECONDS_PER_RAY = 2e-6  # roughly


Item = TypeVar("Item", bound=np.generic)


def _put(pool: NDArray[Item], start: int, rows: NDArray[Item]) -> NDArray[Item]:
    """The pool with the rows written from `start` on, and room for more."""
    if start + len(rows) > len(pool):
        more = np.empty((start + 2 * len(rows) + 16, *pool.shape[1:]), pool.dtype)
        pool = np.concatenate([pool, more])
    pool[start : start + len(rows)] = rows
    return pool


def _diamond(places: Ints) -> Floats:
    x = np.abs(places / QUARTER - 2) - 1
    return np.column_stack([x, (1 - np.abs(x)) * np.where(places < 2 * QUARTER, 1, -1)])


def _levels(low: float, high: float) -> tuple[Floats, int]:
    """The finest grid of levels, and the place of zero in it."""
    below = _GAPS[0] * LEVEL_STRIDE if low < -1e-9 * high else 0
    tension = np.linspace(low, 0, below, endpoint=False)
    return np.concatenate([tension, np.linspace(0, high, _GAPS[1] * LEVEL_STRIDE + 1)]), below


class Stack:
    """Strength factors scale a ray's capacity and leave its direction alone, so a factored
    envelope is stacked as its nominal one, which has no notch."""

    def __init__(self, envelope: Envelope) -> None:
        self._whole, self._caps, self._lock = envelope, (-np.inf, np.inf), threading.Lock()
        if isinstance(envelope, FactoredEnvelope):
            self._caps, envelope = (envelope.floor, envelope.cap), envelope.nominal
        assert isinstance(envelope, PeakEnvelope | LimitEnvelope)
        self._envelope = envelope
        self._levels, zero = _levels(*envelope.axial_range)
        self._scale = float(self._levels[-1] - self._levels[0])
        self._to_round = envelope.to_round / self._scale
        self._rows = self._edges = self._listed = 0  # how much of each table is used
        self._bases = np.empty((0, 3))  # each row's axial load and centre
        no_rows = np.empty((0, DIRECTIONS))
        self._contours = rays.Contours(
            levels=self._levels / self._scale,
            zero=zero,
            rows=np.full(len(self._levels), -1, dtype=np.int64),
            wanted=np.zeros(len(self._levels), dtype=bool),
            centres=np.empty((0, 2)),
            reaches=Reaches(no_rows, no_rows.astype(bool)),
            polygons=Polygons(
                np.empty((0, DIRECTIONS + 1), np.int64),
                np.empty(0, np.int64),
                np.empty((0, EDGE_SIZE)),
            ),
            softens=isinstance(envelope, LimitEnvelope) and envelope.softens,
            least_factor=envelope.factors[0] if isinstance(envelope, LimitEnvelope) else 1.0,
        )

    def __reduce__(self) -> tuple[type["Stack"], tuple[Envelope]]:
        return Stack, (self._whole,)

    def utilisation(self, axial: Floats, moments: Floats) -> Floats:
        loads = np.column_stack([axial / self._scale, moments @ self._to_round])
        sizes = np.abs(loads).max(axis=1, initial=1e-300)
        loads /= sizes[:, None]
        out, start = np.empty(len(loads)), 0
        with self._lock, progress("Loads", len(loads)) as advance:
            # In growing batches, as the first rays find most of what the others need.
            while start < len(loads):
                end = min(len(loads), 4 * start + _FIRST_BATCH, start + _LARGEST_BATCH)
                waiting = np.arange(start, end)
                while len(waiting):
                    found = self._cast(loads[waiting])
                    out[waiting], waiting = found, waiting[np.isnan(found)]
                    if len(waiting):
                        self._solve_wanted()
                advance(end - start)
                start = end
        return np.asarray(np.max([out * sizes, *(axial / cap for cap in self._caps)], axis=0))

    def _cast(self, loads: Floats) -> Floats:
        found = np.empty(len(loads))

        def cast(rows: slice) -> None:
            rays.utilisations(self._contours, loads[rows], found[rows])

        in_pieces(cast, len(loads), _SECONDS_PER_RAY, "Loads")
        return found

    def _solve_wanted(self) -> None:
        rows, wanted = self._contours.rows, self._contours.reaches.wanted[: self._rows]
        new = np.flatnonzero(self._contours.wanted & (rows < 0))
        assert len(new) or wanted.any(), "a ray is waiting for nothing"
        if wanted.any():
            self._solve_peaks(*np.nonzero(wanted))
            wanted[:] = False
        for level in new.tolist():
            self._add(level)

    def _add(self, level: int) -> None:
        """A limit state is cheap, so its contour is solved whole. A peak costs a curve."""
        envelope, axial, old = self._envelope, float(self._levels[level]), self._contours
        centre, row = envelope.centre(axial), self._rows
        self._bases = _put(self._bases, row, np.array([[axial, *centre]]))
        new = old._replace(centres=_put(old.centres, row, centre[None] @ self._to_round))
        if isinstance(envelope, LimitEnvelope):
            new = new._replace(polygons=self._with_polygon(envelope, axial, centre))
        else:
            known = _put(old.reaches.known, row, np.full((1, DIRECTIONS), np.nan))
            wanted = _put(old.reaches.wanted, row, np.zeros((1, DIRECTIONS), dtype=bool))
            new = new._replace(reaches=Reaches(known, wanted))
        self._contours, self._rows, new.rows[level] = new, row + 1, row

    def _with_polygon(self, envelope: LimitEnvelope, axial: float, centre: Floats) -> Polygons:
        states, axes = envelope.contour(axial)
        moments = states[MOMENTS] - centre
        forwards = (moments * axes).sum(axis=1) >= 0
        ends = np.column_stack([moments @ self._to_round, envelope.strength_factors(states)])
        edges = np.column_stack([np.roll(ends, 1, axis=0), ends, forwards | np.roll(forwards, 1)])
        first, count = np.empty((2, len(edges)), np.int64)
        sweeps(edges, first, count)
        owner = np.repeat(np.arange(len(edges)), count)
        places = (np.arange(len(owner)) + (first - count.cumsum() + count)[owner]) % DIRECTIONS
        before = np.bincount(places + 1, minlength=DIRECTIONS + 1).cumsum()
        old = self._contours.polygons
        polygons = Polygons(
            _put(old.starts, self._rows, self._listed + before[None]),
            _put(old.listed, self._listed, self._edges + owner[np.argsort(places, kind="stable")]),
            _put(old.edges, self._edges, edges),
        )
        self._edges, self._listed = self._edges + len(edges), self._listed + len(owner)
        return polygons

    def _solve_peaks(self, rows: Ints, places: Ints) -> None:
        """Of mirror images always the first is solved, whichever of them was wanted."""
        envelope = self._envelope
        assert isinstance(envelope, PeakEnvelope)
        flips = (*envelope.assembly.symmetries, (1, 1))
        first = np.min([mirrored(places, flip, DIRECTIONS) for flip in flips], axis=0)
        rows, places = np.divmod(np.unique(rows * DIRECTIONS + first), DIRECTIONS)
        directions = unit(_diamond(places) @ np.linalg.inv(envelope.to_round))
        axial, centres = self._bases[rows, 0], self._bases[rows, 1:]
        peaks = envelope.peaks(axial, directions, centres) - centres
        reach = np.abs(peaks @ self._to_round).sum(axis=1)
        for flip in flips:
            self._contours.reaches.known[rows, mirrored(places, flip, DIRECTIONS)] = reach
