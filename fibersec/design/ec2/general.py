"""Eurocode 2's general method, 5.8.6: the exact analysis about both axes, on design laws."""

import itertools
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fibersec.analysis.interaction.code_materials import code_assembly
from fibersec.analysis.interaction.ec2 import bar_law
from fibersec.codes.ec2 import materials
from fibersec.common.arrays import Floats, Mask
from fibersec.common.progress import progress
from fibersec.design.column import Column
from fibersec.design.ec2.options import Options
from fibersec.design.working import Working
from fibersec.laws.concrete import ConcreteLaw
from fibersec.laws.law import Law
from fibersec.laws.shapes import rational
from fibersec.member.slender.exact import first_order
from fibersec.member.slender.spatial import STATIONS, SpatialColumn

_CLAUSE = "5.8.6, from memory"


class Strut(NamedTuple):
    """The pinned column that stands for the real one, about one axis."""

    length: Floats
    imperfection: Floats
    is_even: Mask  # whether either end's moment may act all along
    is_slender: Mask


def _concrete(options: Options, creep: float, fck: float) -> Law:
    """Eq. 3.14, with every strain stretched by creep."""
    fcd = materials.design_strength(fck, options.alpha_cc, options.gamma_c).value
    peak, ultimate = (strain * (1 + creep) for strain in materials.analysis_strains(fck))
    modulus = 1.05 * materials.design_modulus(fck).value / (1 + creep)
    curve = partial(rational, fcd, peak, modulus * peak / fcd, -1.0)
    return ConcreteLaw(curve, fcd, peak, modulus, ultimate)


def _levers(column: Column, struts: Sequence[Strut], row: int) -> Iterator[Floats]:
    """About the reference point, for each way that the imperfection may lie."""
    ends = [(axis.ends[row] / column.axial[row]).tolist() for axis in column.axes]
    lines = [
        first_order(own, 0.0, False, bool(strut.is_even[row]), STATIONS)
        for own, strut in zip(ends, struts, strict=True)
    ]
    for pair, axis, side in itertools.product(itertools.product(*lines), (0, 1), (1, -1)):
        levers = np.column_stack(pair)
        if not (column.is_symmetric and side * levers[:, axis].sum() < 0):
            levers[:, axis] += side * struts[axis].imperfection[row]
            yield levers @ column.directions - column.layout.reference_arms


def check_general(
    column: Column, options: Options, creep: float, struts: Sequence[Strut], sheets: list[Working]
) -> None:
    survey, axial = column.survey, column.axial
    laws = partial(_concrete, options, creep), partial(bar_law, options)
    assembly = code_assembly(survey.section, survey.concretes, *laws)
    applies = struts[0].is_slender | struts[1].is_slender
    capacity, moments = np.full(len(axial), np.nan), np.full((2, len(axial)), np.nan)
    with progress("General method", int(applies.sum())) as advance:
        for row in np.flatnonzero(applies).tolist():
            lengths = np.array([strut.length[row] for strut in struts])
            squares = column.directions.T * lengths**2 @ column.directions
            cases = (SpatialColumn(assembly, one, squares) for one in _levers(column, struts, row))
            worst = min(cases, key=lambda case: case.capacity)
            capacity[row] = worst.capacity
            if shape := worst.under(axial[row]):
                levers = worst.levers + shape.deflections + column.layout.reference_arms
                moments[:, row] = axial[row] * np.abs(levers @ column.directions.T).max(axis=0)
            advance(1)
    sheet = column.working("General method: a pinned column of length l0, about both axes")
    sheet.put(materials.design_modulus(survey.fc))
    sheet.let("εc1", materials.analysis_strains(survey.fc)[0], "", "Table 3.1, times 1 + φef")
    for axis, moment in zip(column.axes, moments, strict=True):
        source = "the largest under NEd, with ei in the worse direction"
        sheet.let(f"M{axis.name}", moment, "moment", source, when=~np.isnan(moment))
    sheet.let("NRd", capacity, "force", "the largest stable load at these eccentricities")
    rules = column.checklist("bending", *sheets, sheet)
    rules.add("second-order analysis", _CLAUSE, axial, capacity, "force", applies)
