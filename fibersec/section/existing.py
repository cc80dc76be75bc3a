"""An old column inside a new jacket, fully bonded to it."""

from collections.abc import Iterator
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.errors import errors_under, refuse
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import areal, polygons
from fibersec.detailing.measures import CoreDetail
from fibersec.detailing.placement import joined_bars
from fibersec.models.confining import confine
from fibersec.models.model import EMBEDDED
from fibersec.section.composite import clashes, cut, displaced, legs_through
from fibersec.section.details import Details
from fibersec.section.layout import CORE_CRUSHING, OLD, Core, Edge, Layout, Zone
from fibersec.section.prestrain import preload_strain
from fibersec.section.zoning import zoned_core

_ADDED = "the old column's ties and the jacket's add their pressures, which goes beyond any tests"


def _under_the_jacket(old: Layout, outer: Core) -> Iterator[tuple[CoreDetail, BaseGeometry]]:
    """The cores of the old concrete, and the area of each. The old cover shares the jacket's zones;
    an old core keeps its own, and gains the jacket's mean pressure."""
    cover = [zone.geometry for zone in old.zones if zone.kind == "unconfined"]
    concrete = shapely.union_all([zone.geometry for zone in old.zones if zone.kind != "steel"])
    yield outer.detail, outer.geometry.intersection(shapely.union_all(cover))
    for core in old.cores:
        own, added = core.measures, outer.measures
        measures = added._replace(
            bindings=(*added.bindings, *own.bindings), cautions=(*own.cautions, _ADDED)
        )
        area = shapely.intersection_all([core.geometry, outer.geometry, concrete])
        yield core.detail._replace(measures=measures), area


def _held(
    section: Details, new: Layout, old: Layout
) -> Iterator[tuple[list[Zone], Core, tuple[str, ...]]]:
    assert section.existing and section.existing.concrete
    concrete = section.existing.concrete
    for outer in new.cores:
        for detail, area in _under_the_jacket(old, outer):
            if (figure := Figure(areal(area))).area < 1e-6 * old.figure.area:
                continue
            is_cover = detail.measures is outer.measures
            # Of the models for ties, only Mander's takes any mix of them.
            model = (
                section.model if is_cover or detail.measures.system not in EMBEDDED else "mander"
            )
            options = section.model_options if model == section.model else None
            with errors_under("existing"):
                law = confine(
                    model, concrete, detail.measures, options, section.core_ultimate_strain
                )
                zones, core = zoned_core(
                    section, detail, law, new.bars if is_cover else old.bars, {}
                )
            part = "cover" if is_cover else "core"
            named = [replace(zone, name=f"{part}, {zone.name}") for zone in zones]
            kept = cut(named, figure.geometry, keep=True).values()
            yield list(kept), replace(core, figure=figure), law.cautions


def round_existing(section: Details, new: Layout, old: Layout) -> Layout:
    problems = list(clashes(new, old.outline, "existing"))
    if any(plate.geometry.intersection(old.outline).area > 1e-3 for plate in new.plates):
        problems.append(("existing", "overlaps a profile of the jacket; move one of them"))
    voids = [shapely.Polygon(ring) for part in polygons(old.outline) for ring in part.interiors]
    if any(void.intersection(new.outline).area > 0.01 * void.area for void in voids):
        problems.append(
            (
                "existing",
                "has a void that the jacket would fill; give the top-level shape that void",
            )
        )
    refuse(problems)
    jacket = displaced(new, old.outline)
    if all(zone.kind == "steel" for zone in jacket.zones):
        refuse([("existing", "fills the whole shape, which is the jacket's outside; enlarge that")])
    confined = shapely.union_all([core.geometry for core in new.cores])
    free = displaced(old, confined)
    zones = [*(zone for zone in free.zones if zone.kind != "steel"), *old.plates]
    inside = confined.buffer(1e-3)
    cores = [core for core in old.cores if not inside.covers(core.geometry)]
    cautions = [*new.cautions, *legs_through(new, old.outline, "the old column")]
    cautions += old.cautions if cores else ()
    for parts, core, said in _held(section, new, old):
        zones, cores, cautions = [*zones, *parts], [*cores, core], [*cautions, *said]
    preload_strain(old, section.preload)  # the old column must stand under it
    # On the laws that it has from now on, so that the jacket starts with no load.
    strain = preload_strain(replace(old, zones=tuple(zones), nests=()), section.preload)
    spalling = [Edge(edge.figure, edge.strain - strain) for edge in free.spalling]
    spalling += jacket.spalling
    crushing = [Edge(core.figure, core.law.ultimate_strain - strain) for core in cores]
    crushing += jacket.crushing if new.cores else ()
    if min(edge.strain for edge in (*spalling, *crushing)) <= 0:
        refuse([("preload", "crushes the old column's concrete; lower it")])
    return replace(
        jacket,
        zones=(
            *jacket.zones,
            *(replace(zone, name=OLD + zone.name, initial_strain=strain) for zone in zones),
        ),
        cores=(*new.cores, *cores),
        bars=joined_bars(new.bars, old.bars, strain),
        crushing=tuple(crushing or spalling),
        crushing_cause=CORE_CRUSHING if cores and not new.cores else new.crushing_cause,
        spalling=tuple(spalling),
        steel_lines=(*new.steel_lines, *old.steel_lines),
        cautions=tuple(dict.fromkeys(cautions)),
        existing=old,
    )
