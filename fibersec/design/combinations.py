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
    is_bowed: Mask  # the moment between the ends is unknown, or off their line

    def __len__(self) -> int:
        return len(self.member)

    @property
    def axial(self) -> Floats:
        return self.loads.axial[self.axial_rows]

    def moments(self, loads: Loads | None = None) -> Floats:
        """Of these loads, or of others in the same rows."""
        loads = loads or self.loads
        return np.array([loads.mx[self.moment_rows[0]], loads.my[self.moment_rows[1]]])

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


def combinations_of(loads: Loads, places: Places, rows: Ints) -> Combinations:
    case = np.arange(len(loads)) if places.station is None else places.case
    rows = rows[np.lexsort((case[rows], places.member[rows]))]
    member, station = places.member[rows], np.zeros(len(rows))
    if places.station is not None:
        station = places.station[rows]
    members, groups = _Groups(member), _Groups(member, case[rows])
    low, high = (sign * members.most(sign * station)[members.of_row] for sign in (-1, 1))
    share = (station - low) / np.where(high > low, high - low, 1.0)
    lowest, highest = (sign * groups.most(sign * share) for sign in (-1, 1))
    is_partial = (highest - lowest < 1 - _AT_AN_END) & (high > low)[groups.starts]
    ends = [share == end[groups.of_row] for end in (highest, lowest)]
    axial, moments = loads.axial[rows], (loads.mx[rows], loads.my[rows])
    bowed = [is_partial | _is_bowed(groups, moment, share, ends) for moment in moments]
    is_stepped = groups.most(axial) + groups.most(-axial) > _STEPPED * groups.most(np.abs(axial))
    # (force, end, largest or least, group); a force that is off its line may be anywhere.
    forces = zip((axial, *moments), (is_stepped, *bowed), strict=True)
    bounds = np.array(
        [
            [groups.extremes(f, end | anywhere[groups.of_row]) for end in ends]
            for f, anywhere in forces
        ]
    )
    differs = np.diff(
        np.array([axial, *moments])[np.arange(3)[:, None, None, None], bounds], axis=2
    )
    free = np.array([differs[0].any(axis=0), *differs[1:].reshape(4, 1, -1)])[:, 0] != 0
    choices = np.arange(32)[:, None] >> np.arange(5) & 1  # N, then each moment at each end
    is_allowed = np.arange(32) & ~np.arange(32)[:, None] == 0
    group, choice = np.nonzero(is_allowed[2 ** np.arange(5) @ free])
    sides = choices[choice][:, [0, 0, 1, 2, 3, 4]]
    picked = rows[bounds.reshape(6, 2, -1)[np.arange(6), sides, group[:, None]]].reshape(-1, 3, 2)
    nothing = np.full(len(groups.starts), np.nan)
    shears = [nothing if one is None else groups.most(one[rows]) for one in places.shears]
    first = groups.starts[group]
    return Combinations(
        loads,
        places,
        member[first],
        picked[:, 0],
        picked[:, 1:].transpose(1, 0, 2),
        np.array(shears)[:, group],
        np.where(high > low, high - low, np.nan)[first],
        ~free[1:].any(axis=0)[group],
        np.any(bowed, axis=0)[group],
    )
