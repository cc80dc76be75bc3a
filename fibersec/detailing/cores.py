"""From a section's list of confinement systems to its cores."""

from collections.abc import Sequence

import shapely

from fibersec.common.errors import InputError, Problem, refuse
from fibersec.detailing.bars import Cage
from fibersec.detailing.geometry import polygons
from fibersec.detailing.jackets import jacketed_core, retrofit
from fibersec.detailing.legs import TieSet, draw_ties
from fibersec.detailing.measures import CoreDetail, SteelLine
from fibersec.detailing.placement import PlacedBars
from fibersec.detailing.shapes import Circle
from fibersec.detailing.sizes import diameter_of
from fibersec.detailing.spirals import Coil, draw_coils, multi_spiral_core, spiral_core
from fibersec.detailing.systems import Embedded, External, MultiSpiral, System, Ties
from fibersec.detailing.ties import tied_cores


def outer_steel_diameter(systems: Sequence[System]) -> float:
    """The diameter of the transverse steel that the cover is measured to."""
    embedded = [s for s in systems if isinstance(s, Embedded)]
    outermost = [s for s in embedded if isinstance(s, Ties)] or embedded
    return max((diameter_of(s.diameter) for s in outermost), default=0.0)


def find_cores(
    systems: Sequence[System], cage: Cage, bars: PlacedBars, fc: float, mesh: int
) -> tuple[list[CoreDetail], list[SteelLine]]:
    problems: list[Problem] = []
    tie_sets: list[TieSet] = []
    coils: list[Coil] = []
    lines: list[SteelLine] = []
    jacketed = None
    has_ties = any(isinstance(system, Ties) for system in systems)
    for index, system in enumerate(systems):
        try:
            # Ties may repeat: doubled hoops are a real detail, and their steel adds up.
            if system in systems[:index] and not isinstance(system, Ties):
                raise InputError("repeats an earlier entry; remove it")
            if isinstance(system, Ties):
                if isinstance(cage.shape, Circle) and not system.paths:
                    raise InputError("a circle takes type = 'hoops' or 'spiral', or drawn paths")
                tie_sets.append(draw_ties(system, cage, bars))
            elif not isinstance(system, External):
                coils += draw_coils(system, cage, has_ties, mesh)
            elif jacketed is None:
                jacketed = jacketed_core(system, cage, bars, fc, mesh)
                lines.append(SteelLine(system.type, cage.outline.rings))
            else:
                raise InputError(
                    "a section takes only one of straps, a wrap, a tube and a pressure"
                )
        except InputError as error:
            problems.append((f"confinement[{index}]", str(error)))
    refuse(problems)
    cores = []
    loose = coils
    for hoop in tied_cores(tie_sets, bars, mesh) if tie_sets else []:
        within = [coil for coil in loose if coil.circle.geometry.intersects(hoop.figure.geometry)]
        loose = [coil for coil in loose if coil not in within]
        cores.append(multi_spiral_core(within, hoop, cage, bars) if within else hoop)
    for group in _interlocking(loose):
        alone = len(group) == 1 and not isinstance(group[0].steel, MultiSpiral)
        cores.append(
            spiral_core(group[0], bars, mesh)
            if alone
            else multi_spiral_core(group, None, cage, bars)
        )
    lines += [drawn.line for drawn in tie_sets] + [coil.line for coil in coils]
    if jacketed:
        cores = retrofit(jacketed, cores) if cores else [jacketed]
    return cores, lines


def _interlocking(coils: list[Coil]) -> list[list[Coil]]:
    """Spirals that overlap, or whose bars touch, make one core."""
    if len(coils) < 2:
        return [coils] if coils else []
    reach = [coil.circle.geometry.buffer(0.51 * diameter_of(coil.steel.diameter)) for coil in coils]
    clusters = polygons(shapely.union_all(reach))
    return [[coil for coil in coils if part.intersects(coil.circle.geometry)] for part in clusters]
