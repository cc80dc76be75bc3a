"""What is strained before the analysis starts: bonded strands, and a column that is retrofitted."""

from dataclasses import replace
from functools import partial

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError
from fibersec.common.summary import quantity
from fibersec.laws.concrete import Branch, Concrete, ConcreteLaw, cover_law
from fibersec.laws.law import Law
from fibersec.laws.sampling import sample
from fibersec.laws.yielding import yield_of
from fibersec.section.elastic import bar_arms, bar_moduli, stiffness
from fibersec.section.layout import Layout


def _stretch(law: Law, stress: float) -> float:
    strains, stresses = sample(law)
    pulled = -strains[strains <= 0][::-1], np.maximum.accumulate(-stresses[strains <= 0][::-1])
    return float(np.interp(stress, pulled[1], pulled[0]))


def prestressed(layout: Layout) -> Layout:
    """A strand is stretched to its prestress, and by as much again as that shortens the uncracked
    concrete beside it. So it has its prestress when no outside load acts."""
    bars, arms = layout.bars, bar_arms(layout)
    stress, (own, hosts) = np.array(bars.prestress)[bars.steel], bar_moduli(layout)
    rest = stiffness(layout, [zone.figure for zone in layout.zones], own * (stress == 0) - hosts)
    plane = np.linalg.solve(rest, arms.T @ (stress * bars.area))
    stretch = np.array(list(map(_stretch, bars.laws, bars.prestress)))[bars.steel]
    initial = np.where(stress > 0, -stretch - arms @ plane, 0.0).round(7)
    kinds, steel = np.unique(np.column_stack([bars.steel, initial]), axis=0, return_inverse=True)
    groups = kinds[:, 0].astype(int).tolist()
    for group, strain in zip(groups, kinds[:, 1].tolist(), strict=True):
        if -strain >= yield_of(bars.laws[group]).end:
            raise InputError("bars: the prestress would rupture them as the concrete cracks")
    for edge in (*layout.spalling, *layout.crushing):
        places = (edge.figure.hull - layout.reference)[:, ::-1]
        if (plane[0] + places @ plane[1:]).max() > 0.001:
            raise InputError("bars: the prestress takes the concrete beyond its elastic range")
    strained = replace(
        bars,
        steel=steel.ravel(),
        laws=tuple(bars.laws[group] for group in groups),
        prestress=tuple(bars.prestress[group] for group in groups),
        initial_strains=tuple(kinds[:, 1].tolist()),
    )
    return replace(layout, bars=strained)


def preload_strain(column: Layout, preload: float | None) -> float:
    """The uniform strain of the column before it is retrofitted."""
    if not preload:
        return 0.0
    from fibersec.section.assembly import assemble  # it brings in Numba

    assembly = assemble(column)
    if preload >= (squash := assembly.axial_range[1]):
        raise InputError(
            f"preload: {quantity(preload, 'force')} is more than the column carries before it is "
            f"retrofitted, {quantity(squash, 'force')}"
        )
    return assembly.uniform_strain(preload)


def _lagging(confined: Branch, plain: ConcreteLaw, lag: float, strain: Floats) -> Floats:
    floor = plain.backbone(np.minimum(strain, plain.peak_strain))
    return np.minimum(confined(strain), np.maximum(floor, confined(np.maximum(strain - lag, 0.0))))


def jacketed_late(layout: Layout, concrete: Concrete, lag: float) -> Layout:
    """Straps or a wrap that go on at a strain of `lag` give their gain that much later, and rupture
    no later. This is the project's own assumption."""

    def late(law: Law) -> ConcreteLaw:
        assert isinstance(law, ConcreteLaw)
        curve = partial(_lagging, law.backbone, cover_law(concrete), lag)
        strain = np.linspace(0, max(law.ultimate_strain, law.peak_strain), 2001)
        peak = float(strain[curve(strain).argmax()])
        return replace(
            law, backbone=curve, peak_strain=peak, peak_stress=curve(np.array([peak])).item()
        )

    return replace(layout, zones=tuple(replace(zone, law=late(zone.law)) for zone in layout.zones))
