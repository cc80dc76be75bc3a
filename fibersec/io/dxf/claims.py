"""Holds what was read against the drawing's own dimensions, text and layer names."""

import math
import re
from collections import Counter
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
    r"(?<![a-z])(te?xt|anno|dim|tags?\b|label|leader|starter|dowel|laps?\b|splice|bolt|anchor"
    r"|old|demo|exist|prev|supersed|temp|below|above|n?plo?t\b|noplot)",
    re.IGNORECASE,
)
_DIAMETER_SIGN = r"[Ø⌀∅Φϕ]|%%c|dia\w*\.?"
# As 8T25, 8 Ø25, 8-#8, (8) #8, 8-25M and 8 Nos 25 dia; with a spacing after it, that is a tie.
_CALLOUT = re.compile(
    r"(?<![\w.])(?P<count>\d{1,3})(?:[-\sx×)]|nos?\.?|pcs\.?|bars?|of)*?"
    rf"(?:(?:{_DIAMETER_SIGN}|HA|HD|DB|[HTYNBD])\s*(?P<metric>\d\d?)(?:\s*mm)?"
    r"|(?:#\s*|(?<=[\s)])no\.?\s*)(?P<us>\d\d?)"
    r"|(?<![\d.])(?P<canadian>\d\dM)"
    rf"|(?<![\d.])(?P<bare>\d\d?)(?:\s*(?:mm|{_DIAMETER_SIGN}))+)"
    r"(?!\w|(?:\s*(?:mm|dia\w*\.?|[Ø⌀∅Φϕ]|%%c))*"
    r"\s*(?:[@/]|-\s*\d{3}|at\b|c/c|links?|ties?|hoops?|stirrups?|cover))",
    re.IGNORECASE,
)
_LEAST_GAP = 20.0  # mm; no code lets bars stand closer, unless they are lapped or bundled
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


def _close_bars(bars: Sequence[Round]) -> int:
    known = Bars(bars)
    reach = 2 * known.radii.max() + _LEAST_GAP
    one, other = shapely.STRtree(known.centres).query(known.centres, "dwithin", reach)
    apart = shapely.distance(known.centres[one], known.centres[other])
    gaps = apart - known.radii[one] - known.radii[other]
    return len(set(one[(one != other) & (gaps < _LEAST_GAP - 0.1)].tolist()))


def doubtful_steel(sheet: Sheet, bars: Sequence[Round], concrete: shapely.Polygon) -> Iterator[str]:
    """Where circles that count as bars may be something else."""
    if not bars:
        return
    if count := _close_bars(bars):
        yield (
            f"{count} bars touch another or lie within {_LEAST_GAP:g} mm of it, and all count; of "
            "a lap or a starter, keep only one."
        )
    layers = Counter(bar.marks[0].layer for bar in bars)
    if len(layers) > 1:
        listed = ", ".join(f"{count} on '{layer}'" for layer, count in sorted(layers.items()))
        yield f"Bars on several layers all count: {listed}. Choose with --bar-layer."
    for bar in bars:
        if concrete.centroid.distance(bar.centre) < bar.diameter:
            yield f"The circle at the centre, {sheet.place(bar.centre)}, counts as a bar."
    callouts = list(_callouts(sheet))
    if 0 < (named := sum(count for count, _, _ in callouts)) < len(bars):
        texts = " + ".join(text for _, _, text in callouts)
        yield f"The text names {named} bars ({texts}), but {len(bars)} are drawn, and all count."
