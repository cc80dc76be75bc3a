"""Max and Min rows. Each force in them is an extreme of its own, so they bound a box of loads,
and every corner of that box is checked."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Mask
from fibersec.common.errors import refuse
from fibersec.io.cells import Distinct, Rows
from fibersec.io.grid import Indices
from fibersec.io.loads.bounds import Bounds, find_bounds
from fibersec.io.loads.columns import CASES, IDENTITY, Heading
from fibersec.io.loads.headers import LoadTable
from fibersec.io.loads.mapping import Roles
from fibersec.io.workbook import UNSAVED

_TITLE = re.compile(r"envelop|(?<![a-z])(?:env|max|min)(?:imum)?(?![a-z])", re.IGNORECASE)
_SPECTRUM = re.compile(r"resp.*spec|spectrum", re.IGNORECASE)


class Corners(NamedTuple):
    names: list[str]
    values: Floats  # a column for each of `roles.forces`
    rows: Indices  # each one's row; of a pair, the first
    leaders: Indices  # for each row, the first of its pair, or itself
    labels: dict[Heading, Distinct]  # each row's, without Max and Min


def _squeezed(text: str) -> str:
    return "".join(text.lower().split())


def _grouped(
    at: Indices, bounds: Bounds, rows: Rows, headings: Sequence[Heading], leaders: Indices
) -> Indices:
    """Of the rows `at` these places, those that agree under the headings and have as many Max as
    Min get the first of them as their leader. Gives the rest, group by group."""
    keys = np.empty(len(at), object)
    for column in np.unique(bounds.column[at]):
        own = bounds.column[at] == column
        parts = [bounds.rest, *(rows.texts(h.index) for h in headings if h.index != column)]
        texts = [part.take(at[own]).map(_squeezed).tolist() for part in parts]
        keys[own] = ["|".join(words) for words in zip(*texts, strict=True)]
    groups = Distinct.of(keys)
    codes = groups.codes
    paired: Mask = (2 * np.bincount(codes, bounds.is_max[at]) == np.bincount(codes))[codes]
    leaders[at[paired]] = at[groups.firsts()][codes[paired]]
    return at[~paired][np.argsort(codes[~paired], kind="stable")]


def _spectra(table: LoadTable, rows: Rows, values: Floats, bounds: Bounds) -> Mask:
    """The rows that hold magnitudes without signs."""
    if kind := table.first("casetype"):
        return rows.texts(kind.index).test(_SPECTRUM.search)
    # With no Case Type, a spectrum shows as a case with only Max rows and no negative value.
    found = bounds.found.copy()
    cases = bounds.without_word(table.first(*CASES), rows, found).codes[found]
    fits = bounds.is_certain & bounds.is_max & (values.min(axis=1) >= 0)
    found[found] = ~np.isin(cases, cases[~fits[found]])
    return found


def _names(labels: Sequence[Distinct], at: Indices) -> list[str]:
    def spaced(word: str) -> str:
        return "" if word in ("", UNSAVED) else f" {word}"

    columns = [label.map(spaced)[at].tolist() for label in labels]
    names = [name[1:] for name in map("".join, zip([""] * len(at), *columns, strict=True))]
    return names if all(names) else [n or f"load {i + 1}" for n, i in zip(names, at, strict=True)]


def _corners(
    names: list[str], high: Floats, low: Floats, forces: Sequence[str], is_spectrum: Mask
) -> tuple[list[str], Floats, Indices]:
    """Those of each box, from its highest, and the box of each. A force with one value doubles
    none, and is unnamed."""
    corners = np.arange(2 ** len(forces))
    bits = 2 ** np.arange(len(forces))[::-1]  # of a corner, set for each force that is low

    def ending(sides: tuple[str, str], varied: int, corner: int) -> str:
        pairs = zip(forces, bits, strict=True)
        words = [f"{force} {sides[bool(corner & bit)]}" for force, bit in pairs if varied & bit]
        return f" ({', '.join(words)})" if words else ""

    sides = ("max", "min"), ("+", "-")
    endings = np.array([[[ending(s, v, c) for c in corners] for v in corners] for s in sides], "O")
    varied = (high > low) @ bits
    box, corner = np.nonzero((corners & ~corners[:, None] == 0)[varied])
    loads = high[box]
    for index, bit in enumerate(bits):
        is_low = corner & bit > 0
        loads[is_low, index] = low[box[is_low], index]
    ends = endings[is_spectrum.view(np.uint8)[box], varied[box], corner]
    named = zip(np.array(names, "O")[box], ends, strict=True)
    return [name + end for name, end in named], loads, box


def with_corners(
    table: LoadTable,
    roles: Roles,
    naming: Sequence[Heading],
    rows: Rows,
    values: Floats,
    notes: list[str],
) -> Corners:
    titled = bool(_TITLE.search(f"{table.title} {table.sheet.name}"))
    bounds = find_bounds(table, roles, rows, titled)
    spectra = _spectra(table, rows, values, bounds)
    leaders = np.full(len(rows), -1)
    single = _grouped(np.flatnonzero(bounds.found & ~spectra), bounds, rows, roles.labels, leaders)
    # A counter or a remark may differ between the two rows of a pair.
    identity = [h for h in roles.labels if h.plain in IDENTITY or h in (roles.storey, roles.member)]
    single = _grouped(single, bounds, rows, identity, leaders)
    _refuse_unpaired(single, bounds, rows, table.headings)
    paired = leaders >= 0
    high = np.where(spectra[:, None], np.abs(values), values)
    low = np.where(spectra[:, None], -high, values)
    np.maximum.at(high, leaders[paired], values[paired])
    np.minimum.at(low, leaders[paired], values[paired])
    at = np.flatnonzero(~paired | (leaders == np.arange(len(rows))))
    labels = {heading: bounds.without_word(heading, rows, paired | spectra) for heading in naming}
    names = _names(list(labels.values()), at)
    names, loads, box = _corners(names, high[at], low[at], list(roles.forces), spectra[at])
    if paired.any():
        notes.append(
            f"{paired.sum()} Max and Min rows do not give forces that act together, so "
            "each pair is checked at all its corners."
        )
    if spectra.any():
        notes.append(
            f"{spectra.sum()} response-spectrum rows have no signs, so each is checked with every "
            "choice of them; they hold no gravity load."
        )
    if len(single):
        notes.append(
            f"{len(single)} rows have max or min in their name and no partner; their forces are "
            "taken to act together."
        )
    if titled and not paired.any():
        notes.append(
            "The title or the sheet's name speaks of an envelope, but no rows pair as Max and Min, "
            "so each row's forces are taken to act together; that is unsafe for an envelope."
        )
    if roles.is_csi and not bounds.found.any() and (repeats := len(names) - len(set(names))):
        notes.append(
            f"{repeats} rows repeat another's name, and are checked as they stand; if they are an "
            "envelope's, export its Step Type column too."
        )
    return Corners(names, loads, at[box], np.where(paired, leaders, np.arange(len(rows))), labels)


def _refuse_unpaired(
    single: Indices, bounds: Bounds, rows: Rows, headings: Sequence[Heading]
) -> None:
    """A word in a name counts too, once the table has that name with the other word."""
    sides: Counter[str] = Counter()
    for side in (bounds.is_max, bounds.found & ~bounds.is_max):
        sides.update({rest.lower() for rest in bounds.rest.take(np.flatnonzero(side)).values})
    lacks_partner = bounds.is_certain | bounds.rest.test(lambda rest: sides[rest.lower()] > 1)
    refuse(
        (
            f"line {rows.lines[at]}",
            f"this {own} row has no {other} row of the same member, case and station; add it, or "
            f"if its forces act together, take the word out of {headings[bounds.column[at]]}",
        )
        for at in single[lacks_partner[single]]
        for own, other in [("Max", "Min") if bounds.is_max[at] else ("Min", "Max")]
    )
