"""Holds the bars and the outline that were read against the drawing's own text."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import shapely

from fibersec.common.errors import InputError
from fibersec.detailing.sizes import area_of
from fibersec.io.dxf.figures import Round
from fibersec.io.dxf.sheet import LARGEST_BAR, Sheet

_DIAMETER_SIGN = r"[Ø⌀∅ΦϕФ]|%%c|dia\w*\.?"
# As 8T25, 8 Ø25, 8-#8, (8) #8, 8-25M and 8 Nos 25 dia; with a spacing after it, that is a tie.
_CALLOUT = re.compile(
    r"(?<![\w.])(?P<count>\d{1,3})(?:[-\sx×)]|nos?\.?|pcs\.?|bars?|of)*?"
    rf"(?:(?:{_DIAMETER_SIGN}|HA|HD|DB|[HTYNBD])\s*(?P<metric>\d\d?)(?:\s*mm)?"
    r"|(?:#\s*|(?<=[\s)])no\.?\s*)(?P<us>\d\d?)"
    r"|(?<![\d.])(?P<canadian>\d\dM)"
    rf"|(?<![\d.])(?P<bare>\d\d?)(?:\s*(?:mm|{_DIAMETER_SIGN}))+)"
    r"(?!\w|(?:\s*(?:mm|dia\w*\.?|[Ø⌀∅ΦϕФ]|%%c))*"
    r"\s*(?:[@/]|-\s*\d{3}|at\b|c/c|links?|ties?|hoops?|stirrups?|cover))",
    re.IGNORECASE,
)
# A size with no count, or in any other order; a lone 16 could be anything.
_SIZE = re.compile(
    rf"(?:{_DIAMETER_SIGN}|#|(?<![a-z])(?:HA|HD|DB|[HTYN]|no\.))\s*(\d\d?)(?!\d)"
    rf"|(?<![\d.])(\d\d)\s*(?:mm)?\s*(?:{_DIAMETER_SIGN}|#|tor\b)",
    re.IGNORECASE,
)
_SIDES = re.compile(r"(?<![\d.])(\d{3,4})\s*(?:mm)?\s*[x×]\s*(\d{3,4})(?!\d)", re.IGNORECASE)
_TIES = re.compile(r"\b(?:links?|ties?|hoops?|stirrups?|spirals?)\b", re.IGNORECASE)
_STARTERS = re.compile(r"starter|dowel|\blap(?:s|ped)?\b|splice", re.IGNORECASE)
_MOST_EXCESS = 1.1  # of the steel drawn over the steel named
_THINNEST_MAIN_BAR = 12.0  # mm
_LARGEST_US_SIZE = 11


def _callouts(sheet: Sheet) -> Iterator[tuple[int, float, str]]:
    """Each one's count, area and text."""
    for label in sheet.labels:
        for found in () if _STARTERS.search(label.text) else _CALLOUT.finditer(label.text):
            diameter, count = found["metric"] or found["bare"], int(found["count"])
            name = f"#{found['us']}" if found["us"] else str(found["canadian"]).upper()
            with suppress(KeyError):  # no known size
                yield count, count * area_of(float(diameter) if diameter else name), found[0]


def require_named_steel(sheet: Sheet, bars: Sequence[Round]) -> None:
    """Bars are often dots of any size. Only text that counts them all is taken to name them."""
    callouts = list(_callouts(sheet))
    counts, areas, texts = zip(*callouts, strict=True) if callouts else ((), (), ())
    whole = [*callouts, (sum(counts), sum(areas), " + ".join(texts))]
    named = [(area, text) for count, area, text in whole if count == len(bars) > 0]
    drawn = sum(math.pi * bar.diameter**2 / 4 for bar in bars)
    if named and drawn > _MOST_EXCESS * max(named)[0]:
        raise InputError(
            f"the text names {max(named)[1]}, which is {max(named)[0]:.0f} mm², but the bars are "
            f"drawn with {drawn:.0f} mm² when read in {sheet.unit}; draw them at their true size, "
            "or delete the text if it is wrong"
        )


def _sizes_named(sheet: Sheet) -> Iterator[tuple[float, str]]:
    """The diameter of each main bar that the text may name."""
    for label in sheet.labels:
        for found in () if _TIES.search(label.text) else _SIZE.finditer(label.text):
            size = float(found[1] or found[2])
            if size <= _LARGEST_US_SIZE and re.match("#|no", found[0], re.IGNORECASE):
                size *= 25.4 / 8
            if _THINNEST_MAIN_BAR <= size <= LARGEST_BAR:
                yield size, found[0]


def contrary_text(sheet: Sheet, bars: Sequence[Round], concrete: shapely.Polygon) -> Iterator[str]:
    """Text that may mean less steel or concrete than is drawn, and may be of something else."""
    callouts = list(_callouts(sheet))
    if 0 < (named := sum(count for count, _, _ in callouts)) < len(bars):
        texts = " + ".join(text for _, _, text in callouts)
        yield f"The text names {named} bars ({texts}), but {len(bars)} are drawn, and all count."
    thinnest = min((bar.diameter for bar in bars), default=0.0)
    if less := [text for size, text in _sizes_named(sheet) if _MOST_EXCESS * size**2 < thinnest**2]:
        yield (
            f"The text names {', '.join(dict.fromkeys(less))}, but the bars count as drawn, at "
            f"{thinnest:.4g} mm or more; if that is wrong, correct their diameters."
        )
    if bars and any(_STARTERS.search(label.text) for label in sheet.labels):
        yield "The text speaks of starters or laps; any that are drawn count as bars."
    drawn = np.sort(np.ptp(shapely.get_coordinates(concrete), axis=0))
    sides = [found for label in sheet.labels for found in _SIDES.finditer(label.text)]
    if sides and not any(np.allclose(sorted(map(int, s.groups())), drawn, 0.02) for s in sides):
        yield f"The text says {sides[0][0]}, but the outline counts as drawn."
