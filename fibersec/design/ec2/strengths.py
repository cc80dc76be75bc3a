"""The design values that all of Eurocode's rules start from."""

from typing import NamedTuple

import numpy as np

from fibersec.codes.ec2 import materials, slenderness
from fibersec.design.column import Column
from fibersec.design.ec2.options import Options


class Strengths(NamedTuple):
    fcd: float  # of the weakest concrete
    fyd: float  # of the strongest bars
    yield_strain: float
    concrete_load: float
    omega: float
    creep: float


def design_strengths(column: Column, options: Options) -> Strengths:
    survey, sheet, bars = column.survey, column.given, column.survey.bars
    factors = sheet.let("αcc", options.alpha_cc), sheet.let("γc", options.gamma_c)
    fcd = sheet.put(materials.design_strength(survey.fc, *factors), "[αcc]·[fc]/[γc]")
    gamma_s = sheet.let("γs", options.gamma_s)
    fyd = sheet.let("fyd", survey.fy / gamma_s, "stress", "3.2.7", "[fy]/[γs]")
    strain = max(own.stress / own.modulus for own in survey.yields) / gamma_s
    sheet.let("εyd", strain, "", "fyd/Es")
    concrete = sum(area.area * fck for area, fck in survey.concretes) * fcd / survey.fc
    steel = np.array([own.stress for own in survey.yields])[bars.steel] @ bars.area / gamma_s
    sheet.let("Ac·fcd", concrete, "force")
    sheet.let("As·fyd", steel, "force")
    omega = sheet.put(slenderness.mechanical_ratio(steel, concrete), "[As·fyd]/[Ac·fcd]")
    sheet.let("n", column.axial / concrete, "", "5.8.3.1", "[NEd]/[Ac·fcd]")
    creep = slenderness.USUAL_CREEP
    if options.creep is None:
        column.findings.notes.append(
            f"No creep is given, so φef is {creep.value:.2f}, which A = 0.7 of 5.8.3.1 stands for."
        )
    else:
        creep = creep._replace(value=options.creep, source="5.8.4, as given")
    return Strengths(fcd, fyd, strain, concrete, omega, sheet.put(creep))
