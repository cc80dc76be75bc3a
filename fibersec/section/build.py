"""From a section's description to its layout."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fibersec.common.errors import InputError, errors_under
from fibersec.common.spec import given_fields
from fibersec.detailing.bars import BarLayout, Cage
from fibersec.detailing.cores import find_cores, outer_steel_diameter
from fibersec.detailing.figure import Figure
from fibersec.detailing.jackets import inside_of
from fibersec.detailing.measures import JACKETS, CoreDetail, Measures, SteelLine
from fibersec.detailing.placement import PlacedBars, place_bars
from fibersec.detailing.shapes import Shape, centre_of, outline_of, require_plausible_size
from fibersec.detailing.systems import System, is_retrofit, tube_of
from fibersec.laws.concrete import cover_law, crushing_strain
from fibersec.laws.law import Law
from fibersec.models.confining import Confined, confine
from fibersec.section.composite import with_profiles, with_tube_wall
from fibersec.section.details import Details
from fibersec.section.existing import round_existing
from fibersec.section.layout import (
    CONCRETE_CRUSHING,
    CORE_CRUSHING,
    JACKET_RUPTURE,
    Edge,
    Layout,
    Nest,
    Zone,
)
from fibersec.section.prestrain import jacketed_late, preload_strain, prestressed
from fibersec.section.regions import region_edges, region_zones
from fibersec.section.zoning import Splits, zoned_core


def build_layout(section: Details) -> Layout:
    layout = _from_regions(section) if section.regions else _from_detailing(section)
    if section.preload and not section.existing:
        assert section.concrete is not None
        bare = build_layout(Details.model_validate(without_jacket(section)))
        layout = jacketed_late(layout, section.concrete, preload_strain(bare, section.preload))
    if section.profiles:
        layout = with_profiles(section, layout)
    if section.existing:
        with errors_under("existing"):
            old = build_layout(section.existing)
        layout = round_existing(section, layout, old)
    layout = with_tube_wall(section, layout)
    return prestressed(layout) if any(bars.prestress for bars in section.bars) else layout


def _from_regions(section: Details) -> Layout:
    outline, zones = region_zones(section.regions)
    require_plausible_size("regions", outline)
    bars = place_bars(section.bars, section.steel, Cage(None, outline, section.cover, 0.0))
    lasting = region_edges(section.regions, zones, spalls=False)
    spalling = region_edges(section.regions, zones, spalls=True)
    total = sum(zone.figure.area for zone in zones)
    x, y = (sum(z.figure.centroid[i] * z.figure.area for z in zones) / total for i in (0, 1))
    return Layout(
        outline,
        section.reference or (x, y),
        tuple(zones),
        (),
        bars,
        tuple(lasting or spalling),
        CORE_CRUSHING if lasting and spalling else CONCRETE_CRUSHING,
        tuple(spalling),
        section.deduct_bars,
        section.mesh,
    )


@functools.lru_cache(maxsize=8)
def _detail(
    shape: Shape,
    cover: float | None,
    layouts: Sequence[BarLayout],
    steel: Law | None,
    systems: Sequence[System],
    fc: float,
    mesh: int,
) -> tuple[Figure, PlacedBars, list[CoreDetail], list[SteelLine]]:
    """Cached, for studies and comparisons that keep the detailing."""
    outline = outline_of(shape, mesh)
    require_plausible_size("shape", outline)
    cage = Cage(shape, outline, cover, outer_steel_diameter(systems))
    bars = place_bars(layouts, steel, cage)
    return outline, bars, *find_cores(systems, cage, bars, fc, mesh)


def _cover(outline: Figure, cores: Sequence[Figure]) -> Figure:
    def may_reach_a_corner(core: Figure) -> bool:
        left, bottom, right, top = core.bounds
        near = [
            (x, y) for x, y in outline.hull.tolist() if left <= x <= right and bottom <= y <= top
        ]
        return bool(near and core.holds(*np.transpose(near)).any())

    reaches_face = any(map(may_reach_a_corner, cores))
    return outline.without(cores) if reaches_face else outline.without(cores, hull=outline.hull)


def _from_detailing(section: Details) -> Layout:
    shape, concrete, systems = section.shape, section.concrete, section.confinement
    assert shape is not None and concrete is not None
    shape = inside_of(shape, tube_of(systems))
    # Only straps given by their ratio depend on the concrete.
    fc = concrete.fc if any(system.type == "straps" for system in systems) else 0.0
    outline, bars, details, lines = _detail(
        shape, section.cover, section.bars, section.steel, systems, fc, section.mesh
    )
    cover = _cover(outline, [detail.figure for detail in details])
    zones, nests, spalling, cores = [], [], [], []
    if cover.area > 1e-7 * outline.area or not details:
        zones, nests = (
            [Zone("unconfined", "unconfined", cover, 0.0, cover_law(concrete))],
            [Nest(outline, None)],
        )
        spalling = [Edge(cover, crushing_strain(concrete))]
    cautions: dict[str, None] = {}
    confined: dict[Measures, Confined] = {}  # a wall's ends are often alike, and share their laws
    splits: Splits = {}
    for number, detail in enumerate(details, 1):
        core = confined.get(detail.measures) or confine(
            section.model,
            concrete,
            detail.measures,
            section.model_options,
            section.core_ultimate_strain,
        )
        confined[detail.measures] = core
        parts, built = zoned_core(section, detail, core, bars, splits)
        nests.append(Nest(detail.figure, 0 if spalling else None))
        nests += [Nest(inner.figure, len(zones)) for inner in parts[1:]]
        zones += [replace(z, name=f"{z.name} {number}") if len(details) > 1 else z for z in parts]
        cores.append(built)
        cautions |= dict.fromkeys(core.cautions)
    crushing = [Edge(core.figure, core.law.ultimate_strain) for core in cores]
    cause = CORE_CRUSHING if cores else CONCRETE_CRUSHING
    if any(system.type in JACKETS for system in systems) and not section.core_ultimate_strain:
        cause = JACKET_RUPTURE
        cautions |= dict.fromkeys(_outlasting_the_jacket(section, cores[-1].law.ultimate_strain))
    return Layout(
        outline,
        section.reference or centre_of(shape, outline),
        tuple(zones),
        tuple(cores),
        bars,
        tuple(crushing or spalling),
        cause,
        tuple(spalling),
        section.deduct_bars,
        section.mesh,
        tuple(lines),
        tuple(cautions),
        tuple(nests),
    )


def _embedded(systems: Sequence[System]) -> tuple[System, ...]:
    return tuple(system for system in systems if not is_retrofit(system))


def without_jacket(section: Details) -> dict[str, object]:
    """The arguments of the same column with no straps, wrap or steel jacket."""
    assert section.shape is not None
    shape = inside_of(section.shape, tube_of(section.confinement))
    changes: dict[str, object] = {"confinement": _embedded(section.confinement), "model": "auto"}
    unset = ["model_options", "core_ultimate_strain", *["preload"] * (not section.existing)]
    return given_fields(section) | changes | {"shape": shape} | dict.fromkeys(unset)


def _outlasting_the_jacket(section: Details, rupture: float) -> Iterator[str]:
    """`rupture` is the strain of the face at which the jacket fails."""
    assert section.shape is not None and section.concrete is not None
    inner, concrete = _embedded(section.confinement), section.concrete
    if not inner:
        return
    details = _detail(
        section.shape, section.cover, section.bars, section.steel, inner, 0.0, section.mesh
    )[2]
    try:
        bare = min(
            confine("auto", concrete, d.measures, None, None).law.ultimate_strain for d in details
        )
    except InputError:
        lasts = "has no automatic model"
    else:
        lasts = f"lasts to {bare:.3g} at its own edge"
    # The core's edge lies below the face, so even a smaller strain there can mean more curvature.
    yield (
        f"analyses end when the jacket ruptures, at a strain of {rupture:.3g} on the face. With no "
        f"jacket the core {lasts}, so the bare column may go further; analyse it too"
    )
