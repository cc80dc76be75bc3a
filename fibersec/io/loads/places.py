"""A load table's members, combinations, stations and shears."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fibersec.analysis.loads import Places
from fibersec.common.arrays import Floats, Ints
from fibersec.common.errors import InputError
from fibersec.common.quantities import usual_kind
from fibersec.io.cells import Distinct, Rows
from fibersec.io.loads.columns import LOCAL_MOMENTS, PLACES, REMARKS, Heading
from fibersec.io.loads.envelopes import Corners
from fibersec.io.loads.headers import LoadTable
from fibersec.io.loads.mapping import Reading, Roles, with_unit
from fibersec.io.loads.numbers import numbers_under

_HEIGHTS = {
    "top": 1.0, "head": 1.0, "mid": 0.5, "middle": 0.5, "bottom": 0.0, "bot": 0.0, "base": 0.0,
    "foot": 0.0,
}  # fmt: skip
_SIGNS = "End moments of one sign are taken as single curvature, and of two as double."


def _together(labels: Sequence[Distinct | None], count: int) -> tuple[list[tuple[str, ...]], Ints]:
    """The distinct rows of these columns, and each row's place among them."""
    codes, size = np.zeros(count, np.int64), 1
    for label in filter(None, labels):
        codes, size = codes * len(label.values) + label.codes, size * len(label.values)
        if size > 4 * count:  # so that the codes stay small
            codes = np.unique(codes, return_inverse=True)[1]
            size = int(codes.max()) + 1
    firsts = np.full(size, count)
    np.minimum.at(firsts, codes, np.arange(count))
    rows = np.sort(firsts[firsts < count])
    numbers = np.zeros(size, np.int64)
    numbers[codes[rows]] = np.arange(len(rows))
    texts = [
        np.array(label.values, object)[label.codes[rows]].tolist() if label else [""] * len(rows)
        for label in labels
    ]
    return list(zip(*texts, strict=True)), numbers[codes]


def _is_in_words(rows: Rows, heading: Heading) -> bool:
    return all(text.lower() in _HEIGHTS for text in rows.texts(heading.index).values)


def _stations(
    table: LoadTable, roles: Roles, rows: Rows, heading: Heading
) -> tuple[Floats | None, bool]:
    """A node's or a part's forces may be those on the member's end, with other signs, so only a
    distance or the words for the ends will do."""
    if _is_in_words(rows, heading):
        return rows.texts(heading.index).map(lambda text: _HEIGHTS[text.lower()], float), False
    is_measured = usual_kind(heading.unit) == "length"
    if not (is_measured or roles.is_csi or heading.plain == "station"):
        return None, False
    heading = heading if is_measured else replace(heading, unit="mm")
    return numbers_under(table, roles, rows, [(heading, "length")])[:, 0], is_measured


def _shear_headings(roles: Roles, reading: Reading, local_2: str) -> list[Heading | None]:
    """Those that go with Mx and with My. Mapped moments show axes other than fibersec's."""
    found = [h for h in roles.unchecked if h.kind == "shear" and h not in roles.shears.values()]

    def named(axis: str) -> Heading | None:
        alike = [h for h in found if re.fullmatch(rf"v(?:u|ed)?{axis}(?:u|ed)?", h.plain)]
        return alike[0] if len(alike) == 1 else None

    own: list[Heading | None] = [None, None]
    if roles.forces.keys() & LOCAL_MOMENTS:
        own = [named("2"), named("3")][:: 1 if local_2 == "y" else -1]
    elif not reading.mapping.keys() & {"Mx", "My"}:
        own = [named("y"), named("x")]
    if len(found) == len(roles.moments) == 1 and roles.moments[0] in ("Mx", "My") and not any(own):
        own[roles.moments[0] == "My"] = found[0]
    return [roles.shears.get("Vy", own[0]), roles.shears.get("Vx", own[1])]


def _shear(
    table: LoadTable, roles: Roles, reading: Reading, rows: Rows, heading: Heading, corners: Corners
) -> Floats:
    heading = with_unit(table, "N", heading, reading.units)
    signed = numbers_under(table, roles, rows, [(heading, "force")])[:, 0]
    sizes, is_paired = np.abs(signed), np.bincount(corners.leaders, minlength=len(rows)) > 1
    np.maximum.at(sizes, corners.leaders, sizes.copy())
    return np.asarray(np.where(is_paired, sizes, signed)[corners.rows])


def _cautions(
    table: LoadTable, roles: Roles, rows: Rows, shears: Sequence[Heading | None]
) -> Iterator[str]:
    if unread := [str(h) for h in roles.unchecked if h.kind == "shear" and h not in shears]:
        yield f"the shear under {', '.join(unread)} is NOT checked; map it as Vx or Vy"
    kind = table.first("casetype")
    if kind and not any("comb" in text.lower() for text in rows.texts(kind.index).values):
        yield "the table holds load cases and no combination, so its loads may have no factors"


def read_places(
    table: LoadTable,
    roles: Roles,
    reading: Reading,
    rows: Rows,
    corners: Corners,
    local_2: str,
    notes: tuple[str, ...],
) -> Places:
    def labels(*headings: Heading | None) -> list[Distinct | None]:
        return [corners.labels.get(h) or rows.texts(h.index) if h else None for h in headings]

    named = replace(table, headings=roles.labels)
    place, unique = named.first(*PLACES), named.first("uniquename")
    owners = roles.storey, roles.member or unique, unique
    worded = (h for h in corners.labels if h not in owners and _is_in_words(rows, h))
    place = next(worded, place)
    rest = [h for h in corners.labels if h not in (*owners, place)]
    naming = [h for h in rest if not (REMARKS.fullmatch(h.plain) or h.counts(rows))]
    members, member = _together(labels(*owners), len(rows))
    station, is_measured, fault = None, False, ""
    headings, shears = _shear_headings(roles, reading, local_2), list[Floats | None]([None, None])
    try:
        if place:
            station, is_measured = _stations(table, roles, rows, place)
        shears = [_shear(table, roles, reading, rows, h, corners) if h else None for h in headings]
    except InputError as error:
        fault = str(error)
    cases, case_of = _together(labels(None, *naming * (station is not None)), len(rows))
    return Places(
        [(storey, label) for storey, label, _ in members],
        member[corners.rows],
        [" ".join(filter(None, words)) for words in cases],
        case_of[corners.rows],
        None if station is None else station[corners.rows],
        is_measured,
        (shears[0], shears[1]),
        notes if station is None or roles.is_csi else (*notes, _SIGNS),
        tuple(_cautions(table, roles, rows, headings)),
        fault,
    )
