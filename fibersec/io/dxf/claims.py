"""Holds what was read against the drawing's own dimensions, text and layer names."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import shapely

from fibersec.common.errors import InputError
from fibersec.detailing.sizes import area_of
from fibersec.io.dxf.figures import Round
from fibersec.io.dxf.sheet import Bars, Sheet

_UNITS = 1, 10, 1000, 25.4, 304.8  # in mm, of a dimension's figure
_OTHER_THINGS = re.compile(
    r"(?<![a-z])(te?xt|anno|dim|tags?\b|label|leader|starter|dowel|laps?\b|splice|bolt|anchor)",
    re.IGNORECASE,
)
# As 8T25, 8 Ø25, 8-#8 and 8-25M; with a spacing or the like after it, that is a tie.
_CALLOUT = re.compile(
    r"(?<![\w.])(\d{1,3})\s*(?:nos?\.?)?\s*[-x]?\s*"
    r"(?:(?:[Ø⌀∅Φϕ]|%%c|HA|HD|DB|[HTYNBD])\s*(\d\d?)|(#\d\d?)|(?<=[-\sx])(\d\dM))"
    r"(?!\w|\s*(?:[@/]|-\s*\d{3}|at\b|c/c|links?|ties?|hoops?|stirrups?))",
    re.IGNORECASE,
)
_MOST_EXCESS = 1.1  # of the steel drawn over the steel named


def require_true_scale(sheet: Sheet, concrete: shapely.Polygon) -> None:
    """A detail is often drawn enlarged, with dimensions that give the real size."""
    least = float(np.ptp(shapely.get_coordinates(concrete), axis=0).min())
    # A dimension style made for metres multiplies by a power of ten, whatever the drawing's units.
    units = [*_UNITS, *(sheet.scale * 10.0 ** np.arange(-3, 0))]
    for label in sheet.labels:
        if label.figure <= 0 or concrete.distance(label.geometry) > least:
            continue
        span = math.dist(*label.knots)
        if span > least / 2 and not np.isclose(units, span / label.figure, 0.04, 0).any():
            raise InputError(
                f"the dimension at {sheet.place(label.geometry)} reads {label.figure:g}, but spans "
                f"{span:.5g} mm when read in {sheet.unit}; scale the drawing to its true size, or "
                "delete the dimension if it is wrong"
            )


def require_plain_layers(sheet: Sheet, bars: Sequence[Round]) -> None:
    """Of bar layers that were chosen only by a word in their names."""
    layers = sorted({bar.marks[0].layer for bar in bars})
    plain = [layer for layer in layers if not _OTHER_THINGS.search(layer.replace("_", " "))]
    if plain and plain != layers:
        other = next(layer for layer in layers if layer not in plain)
        flags = [f"--outline-layer '{layer}'" for layer in sheet.outline_layers]
        flags += [f"--bar-layer '{layer}'" for layer in plain]
        raise InputError(
            f"the circles on layer '{other}' may be no bars of this section; pass "
            f"{' '.join(flags)}, and name that layer too if they are"
        )


def _callouts(sheet: Sheet) -> Iterator[tuple[int, float, str]]:
    """Each one's count, area and text."""
    for label in sheet.labels:
        for found in _CALLOUT.finditer(label.text):
            size = float(found[2]) if found[2] else (found[3] or found[4]).upper()
            with suppress(KeyError):  # no known size
                yield int(found[1]), int(found[1]) * area_of(size), found[0]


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


def touching_bars(bars: Sequence[Round]) -> Iterator[str]:
    known = Bars(bars)
    if len(known):
        one, other = shapely.STRtree(known.centres).query(
            known.centres, "dwithin", 2.1 * known.radii.max()
        )
        apart = shapely.distance(known.centres[one], known.centres[other])
        touches = (one != other) & (apart < 1.05 * (known.radii[one] + known.radii[other]))
        if count := len(set(one[touches].tolist())):
            yield f"{count} bars touch another, and all count; of a lap, keep only one."
