"""From a table's rows to each member's combinations, with their forces at both ends."""

from dataclasses import dataclass

import numpy as np

from fibersec.analysis.loads import Loads, Places
from fibersec.common.arrays import Floats, Ints, Mask

_BOWED = 0.02  # of the largest moment: beyond it, a load acts between the ends
_NOISE = 1e3  # N·mm
_STEPPED = 0.1  # of the axial load: beyond it, its least and its largest are both tried
_AT_AN_END = 0.02  # of the length


@dataclass(frozen=True, eq=False)
class Combinations:
    """In the order of their members. An envelope gives one for each choice of its extremes."""

    loads: Loads
    places: Places
    member: Ints
    axial_rows: Ints  # (combination, top or bottom), like the next's last two
    moment_rows: Ints  # (Mx or My, combination, top or bottom)
    shears: Floats  # (with Mx or with My, combination); NaN where the table has none
    span: Floats  # between the member's stations; NaN with one
    is_plain: Mask  # its forces act together, at the two ends
    peaks: Floats  # like `moment_rows`: what a peak between two stations may add to those
    is_bowed: Mask  # the moment between the ends is unknown, or off their line

    def __len__(self) -> int:
        return len(self.member)

    @property
    def axial(self) -> Floats:
        return self.loads.axial[self.axial_rows]

    def moments(self, loads: Loads | None = None) -> Floats:
        """Of these loads, or of others in the same rows."""
        loads = loads or self.loads
        found = np.array([loads.mx[self.moment_rows[0]], loads.my[self.moment_rows[1]]])
        return found + self.peaks if loads is self.loads else found

    @property
    def is_peaked(self) -> Mask:
        return np.asarray(self.peaks.any(axis=(0, 2)))

    def case(self, row: int) -> str:
        first, places = self.axial_rows.item(row, 0), self.places
        return (
            self.loads.names[first]
            if places.station is None
            else places.cases[places.case.item(first)]
        )

    def name(self, row: int) -> str:
        if self.places.station is None:
            return self.case(row)
        words = *self.places.members[self.member[row]], self.case(row)
        return " ".join(filter(None, words)) or "the load"

    @property
    def starts(self) -> Ints:
        """Each member's first combination."""
        return np.flatnonzero(np.diff(self.member, prepend=-1))

    def over_member(self, extreme: np.ufunc, values: Floats) -> Floats:
        starts = self.starts
        return np.repeat(extreme.reduceat(values, starts), np.diff(starts, append=len(self)))


class _Groups:
    """Runs of rows."""

    def __init__(self, *keys: Ints) -> None:
        is_first = np.any([np.diff(key, prepend=-1) for key in keys], axis=0)
        self.starts, self.of_row = np.flatnonzero(is_first), np.cumsum(is_first) - 1

    def most(self, values: Floats, where: bool | Mask = True) -> Floats:
        return np.asarray(np.maximum.reduceat(np.where(where, values, -np.inf), self.starts))

    def extremes(self, values: Floats, where: Mask) -> Ints:
        """The rows of each group's largest and least."""
        found = []
        for signed in (values, -values):
            is_best = where & (signed == self.most(signed, where)[self.of_row])
            found.append(np.maximum.reduceat(np.arange(len(values)) * is_best, self.starts))
        return np.array(found)


def _is_bowed(groups: _Groups, moments: Floats, share: Floats, ends: list[Mask]) -> Mask:
    """An envelope of straight lines lies within the lines between its ends."""
    largest, found = groups.most(np.abs(moments)), np.zeros(len(groups.starts), bool)
    for signed in (moments, -moments):
        top, bottom = (groups.most(signed, end) for end in ends)
        line = share * top[groups.of_row] + (1 - share) * bottom[groups.of_row]
        found |= groups.most(signed - line) > _BOWED * largest + _NOISE
        found |= groups.most(signed) > np.maximum(top, bottom) + _NOISE
    return found


def _beyond_stations(groups: _Groups, moments: Floats, shears: Floats, station: Floats) -> Floats:
    """(largest or least, group): how far a moment may pass its stations' extremes. Where the shear
    changes its sign, the moment peaks within the tangents at the stations on either side."""
    at = np.flatnonzero((shears[:-1] * shears[1:] < 0) & (np.diff(groups.of_row) == 0))
    below, above, found = np.abs(shears[at]), np.abs(shears[at + 1]), []
    for signed in (moments, -moments):
        rise = below * above * (station[at + 1] - station[at])
        peaks = signed.copy()
        peaks[at] = (signed[at] * above + signed[at + 1] * below + rise) / (below + above)
        found.append(groups.most(peaks) - groups.most(signed))
    least = _BOWED * groups.most(np.abs(moments)) + _NOISE
    return np.where(np.array(found) > least, found, 0.0) * [[1], [-1]]


def _choices(is_free: Mask) -> tuple[Ints, Ints]:
    """`is_free` has a row for N and for each moment at each end. Gives each combination's group,
    and for N, Mx and My at each end whether it takes the least of its two extremes."""
    every = np.arange(2 ** len(is_free))
    is_allowed = every & ~every[:, None] == 0
    group, choice = np.nonzero(is_allowed[2 ** np.arange(len(is_free)) @ is_free])
    return group, choice[:, None] >> np.array([0, 0, 1, 2, 3, 4]) & 1


def combinations_of(loads: Loads, places: Places, rows: Ints) -> Combinations:
    case, station = places.case, places.station
    if station is None:
        case, station = np.arange(len(loads)), np.zeros(len(loads))
    rows = rows[np.lexsort((station[rows], case[rows], places.member[rows]))]
    member, station = places.member[rows], station[rows]
    members, groups = _Groups(member), _Groups(member, case[rows])
    low, high = (sign * members.most(sign * station)[members.of_row] for sign in (-1, 1))
    share = (station - low) / np.where(high > low, high - low, 1.0)
    lowest, highest = (sign * groups.most(sign * share) for sign in (-1, 1))
    is_partial = (highest - lowest < 1 - _AT_AN_END) & (high > low)[groups.starts]
    ends = [share == end[groups.of_row] for end in (highest, lowest)]
    forces = np.array([loads.axial[rows], loads.mx[rows], loads.my[rows]])
    shears = np.array([np.full(len(rows), np.nan) if v is None else v[rows] for v in places.shears])
    distance = station * places.is_measured
    beyond = np.array(
        [_beyond_stations(groups, *pair, distance) for pair in zip(forces[1:], shears, strict=True)]
    )
    bowed = [_is_bowed(groups, moment, share, ends) for moment in forces[1:]]
    is_bowed = np.array(bowed) | is_partial | beyond.any(axis=1)
    spread = groups.most(forces[0]) + groups.most(-forces[0])
    anywhere = spread > _STEPPED * groups.most(np.abs(forces[0])), *is_bowed
    # (force and end, largest or least, group)
    bounds = np.array(
        [
            groups.extremes(f, end | free[groups.of_row])
            for f, free in zip(forces, anywhere, strict=True)
            for end in ends
        ]
    )
    extra = np.concatenate([np.zeros((2, 2, len(groups.starts))), beyond.repeat(2, axis=0)])
    values = forces[np.arange(6)[:, None, None] // 2, bounds] + extra
    differs = values[:, 0] != values[:, 1]
    group, sides = _choices(np.array([differs[0] | differs[1], *differs[2:]]))
    chosen = np.arange(6), sides, group[:, None]
    picked = bounds[chosen].reshape(-1, 3, 2).transpose(1, 0, 2)
    added = extra[chosen].reshape(-1, 3, 2).transpose(1, 0, 2)
    first = groups.starts[group]
    return Combinations(
        loads,
        places,
        member[first],
        rows[picked[0]],
        rows[picked[1:]],
        np.array([groups.most(np.abs(one))[group] for one in shears]),
        np.where(high > low, high - low, np.nan)[first],
        ~differs[2:].any(axis=0)[group],
        added[1:],
        is_bowed.any(axis=0)[group],
    )
