"""Fibers with no negative areas, which xara refuses."""

from dataclasses import replace

import numpy as np

from fibersec.section.fibers import Fibers

_POOL = 2.0  # times a bar's area: the concrete that gives it up


def net_of_bars(fibers: Fibers, along: tuple[float, float] | None = None) -> Fibers:
    """The concrete that each bar displaces, taken out of its zone's nearest fibers.

    Those shrink and shift a little, so that the zone keeps its net area and its first moments.
    Strips have only their place `along` a unit vector.
    """
    axes = np.eye(2) if along is None else np.array([along])
    places, area = np.column_stack([fibers.x, fibers.y]), fibers.area.copy()
    concrete, displaced = np.flatnonzero(fibers.kind == "concrete"), fibers.kind == "displaced"
    for hole in np.flatnonzero(displaced):
        offsets = (places[concrete] - places[hole]) @ axes.T
        # Other zones come last, for one that is smaller than its bars.
        order = np.lexsort(
            ((offsets**2).sum(axis=1), fibers.law_index[concrete] != fibers.law_index[hole])
        )
        lost = -area[hole]
        order = order[: np.cumsum(area[concrete[order]]).searchsorted(_POOL * lost) + 1]
        pool = concrete[order]
        total = area[pool].sum()
        places[pool] += area[pool] @ offsets[order] / total * lost / (total - lost) @ axes
        area[pool] *= 1 - lost / total
    kept = ~displaced
    return replace(
        fibers,
        x=places[kept, 0],
        y=places[kept, 1],
        area=area[kept],
        **{
            n: getattr(fibers, n)[kept]
            for n in ("kind", "material", "strain", "stress", "law_index")
        },
    )
