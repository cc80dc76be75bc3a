"""A section's elastic areas and moments, each part weighted by its initial modulus."""

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import inertia
from fibersec.laws.law import initial_modulus
from fibersec.laws.yielding import yield_of
from fibersec.section.layout import Layout


def moments_of(figure: Figure, origin: tuple[float, float]) -> Floats:
    """The integral of (1, y, x) times itself, which takes a strain plane to (N, Mx, My) over E."""
    found = np.zeros((3, 3))
    if figure.area:
        found[0] = found[:, 0] = figure.area * np.append(
            1, np.subtract(figure.centroid, origin)[::-1]
        )
        found[1:, 1:] = inertia(figure.edges, origin)
    return found


def bar_arms(layout: Layout) -> Floats:
    """Rows of (1, y, x), from the reference point."""
    bars, (x, y) = layout.bars, layout.reference
    return np.column_stack([np.ones(len(bars)), bars.y - y, bars.x - x])


def bar_moduli(layout: Layout) -> tuple[Floats, Floats]:
    """Each bar's own, and that of the concrete which it displaces."""
    own = np.array([yield_of(law).modulus for law in layout.bars.laws])[layout.bars.steel]
    hosts = np.array([initial_modulus(layout.zones[host].law) for host in layout.hosts])
    return own, hosts * layout.deduct_bars


def stiffness(layout: Layout, figures: list[Figure], moduli: Floats) -> Floats:
    """About the reference point, with a figure for each zone and a modulus for each bar."""
    arms = bar_arms(layout)
    zones = (
        initial_modulus(zone.law) * moments_of(figure, layout.reference)
        for zone, figure in zip(layout.zones, figures, strict=True)
    )
    return np.asarray(sum(zones) + arms.T * (moduli * layout.bars.area) @ arms)
