"""Holds what was read against the drawing's own dimensions and layer names."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from fibersec.common.errors import InputError
from fibersec.io.dxf.figures import Round
from fibersec.io.dxf.sheet import Bars, Sheet

_UNITS = 1, 10, 1000, 25.4, 304.8  # in mm, of a dimension's figure
_OTHER_THINGS = re.compile(
    r"(?<![a-z])(te?xt|anno|dim|tags?\b|label|leader|starter|dowel|laps?\b|splice|bolt|anchor"
    r"|old|demo|exist|prev|supersed|temp|below|above|n?plo?t\b|noplot)",
    re.IGNORECASE,
)
_LEAST_GAP = 20.0  # mm; no code lets bars stand closer, unless they are lapped or bundled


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
