"""The rings that leaders end in, which are of a bar's size. Lengths are in mm."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from fibersec.common.errors import InputError
from fibersec.io.dxf.figures import Round, geometries
from fibersec.io.dxf.sheet import LARGEST_BAR, Sheet

_RING = "a leader's ring"


def _leader_ends(sheet: Sheet, circles: Sequence[Round]) -> dict[Round, float]:
    """The circles that a line points at and ends in, and how many radii from the centre it ends."""
    ends = []  # the tip, the point before it, and the line's length
    for mark in sheet.visible:
        if mark.role == "other" and len(mark.knots):
            ends += [(tip, before, math.inf) for tip, before in mark.knots.reshape(-1, 2, 2)]
        elif mark.role == "curve" and not mark.geometry.is_closed:
            length = math.dist(mark.points[0], mark.points[-1])
            ends += [(mark.points[i], mark.points[j], length) for i, j in ((0, 1), (-1, -2))]
    tips = shapely.STRtree([shapely.Point(tip) for tip, _, _ in ends])
    found: dict[Round, float] = {}
    for circle in circles:
        radius = circle.diameter / 2
        for index in tips.query(circle.centre, "dwithin", 1.1 * radius).tolist():
            tip, before, length = ends[index]
            (x, y), (dx, dy) = tip - (circle.x, circle.y), before - tip
            # A tie passes a bar by, and a cross in a bar is short.
            if abs(x * dy - y * dx) < 0.75 * radius * math.hypot(dx, dy) and length > 3 * radius:
                found[circle] = max(found.get(circle, 0.0), math.hypot(x, y) / radius)
    return found


def _round_bars(circles: Sequence[Round], everything: Sequence[Round]) -> dict[Round, Round]:
    """The empty circles that lie over a smaller one whose size mostly stands alone, as theirs never
    does; each with that one. A bar with a dot in it is not such a circle."""
    others = [circle for circle in everything if circle.diameter <= LARGEST_BAR]
    tree = shapely.STRtree([circle.centre for circle in others])
    covered = {
        circle: [
            other
            for other in (others[i] for i in tree.query(circle.centre, "dwithin", circle.diameter))
            if other.diameter < 0.97 * circle.diameter
            and circle.centre.distance(other.centre) < 0.495 * (circle.diameter + other.diameter)
        ]
        for circle in circles
    }
    under = {other for own in covered.values() for other in own}
    alone = Counter(c.size for c in others if c not in under and not covered.get(c))
    ringed = Counter(circle.size for circle in under)
    return {
        circle: other
        for circle in circles
        for other in covered[circle]
        if not circle.filled and not alone[circle.size] and alone[other.size] > ringed[other.size]
    }


def _on_ties(sheet: Sheet, circles: Sequence[Round]) -> set[Round]:
    """Those with a long closed line through their middle."""
    closed = [m.geometry for m in sheet.visible if m.role == "curve" and m.geometry.is_closed]
    ties = shapely.STRtree([line for line in closed if line.length > 4 * LARGEST_BAR])
    return {c for c in circles if len(ties.query(c.centre, "dwithin", c.diameter / 4))}


def without_rings(
    sheet: Sheet, circles: Sequence[Round], everything: Sequence[Round]
) -> list[Round]:
    """Leaves out a leader's ring round a bar or on a tie. `everything` is from all layers."""
    led, round_bars = _leader_ends(sheet, circles), _round_bars(circles, everything)
    rings = {circle for circle in round_bars if led.get(circle, 0.0) > 0.9}
    unled, on_ties = set(circles) - led.keys(), _on_ties(sheet, circles)
    if unled and not unled & on_ties:  # or else the ties are drawn through the bars
        rings |= on_ties
    sheet.record((mark for ring in rings for mark in ring.marks), _RING)
    kept = [circle for circle in circles if circle not in rings]
    if kept and all(circle in round_bars for circle in kept):
        layer = round_bars[kept[0]].marks[0].layer
        raise InputError(
            f"the circle at {sheet.place(kept[0].centre)} may be {_RING} round a bar on layer "
            f"'{layer}'; if so, pass --bar-layer '{layer}', and if not, hide that layer in CAD"
        )
    return kept


def doubtful_rings(
    sheet: Sheet, bars: Sequence[Round], everything: Sequence[Round]
) -> Iterator[str]:
    """Leaders point at bars too, so only one that is unlike the rest is in doubt."""
    led, round_bars = _leader_ends(sheet, bars), _round_bars(bars, everything)
    usual = {(bar.size, bar.filled) for bar in bars if bar not in led}
    centres = geometries([bar.centre for bar in bars])
    edge = shapely.convex_hull(shapely.MultiPoint(list(centres))).boundary
    doubtful = [
        f"{bar.size:g} mm at {sheet.place(bar.centre)}"
        for bar, inset in zip(bars, np.asarray(shapely.distance(edge, centres)), strict=True)
        if bar in round_bars
        or (bar in led and ((bar.size, bar.filled) not in usual or inset > bar.diameter))
    ]
    if doubtful:
        more = f" and {len(doubtful) - 5} more" * (len(doubtful) > 5)
        yield (
            f"Each of these may be {_RING}, but counts as a bar: {', '.join(doubtful[:5])}{more}. "
            "Delete any that is a ring."
        )
