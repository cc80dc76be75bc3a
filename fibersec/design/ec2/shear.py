"""A column's shear by Eurocode 2, from the analysis and, by EN 1998-1, from its hinges."""

import math

import numpy as np

from fibersec.analysis.interaction.envelope import Envelope
from fibersec.codes.ec2 import materials, shear as clauses
from fibersec.codes.ec8.columns import CLASSES
from fibersec.common.arrays import Floats, Mask
from fibersec.design.capacity_shear import capacity_shears
from fibersec.design.column import Column
from fibersec.design.ec2.options import Options
from fibersec.design.rules import ratio
from fibersec.design.shear import analysis_shears, describe_web
from fibersec.design.survey import Web
from fibersec.design.working import Working

_CIRCLE = "the code has no rule for circles, and this one is ours"
_CIRCLE_WIDTH, _RING_SHARE = 0.9, math.pi / 4  # of the diameter, and of two straight legs


def _concrete(column: Column, options: Options, fcd: float, web: Web, sheet: Working) -> Floats:
    survey, area = column.survey, web.width * web.effective_depth
    size = sheet.put(clauses.size_factor(web.effective_depth), "min(1 + √(200 mm/[d]), 2)")
    bars = sheet.let("ρl", min(web.tension_area / area, 0.02), "", "of the bars in tension")
    plain = clauses.plain_stress(survey.fc, size, bars, options.gamma_c)
    by_bars = "0.18/[γc]·[k]·(100·[ρl]·[fc]/MPa)^(1/3)"
    sheet.put(plain, f"max({by_bars}, 0.035·[k]^1.5·√([fc]/MPa))·MPa")
    pressure = sheet.let(
        "σcp", column.least_axial / survey.figure.area, "stress", "the lesser N/Ac"
    )
    strength = clauses.concrete_strength(plain.value, pressure, fcd, area)
    return np.asarray(sheet.put(strength, "max([vc] + 0.15·min([σcp], 0.2·[fcd]), 0)·[bw]·[d]"))


def _check_web(
    column: Column,
    options: Options,
    fcd: float,
    web: Web,
    sheet: Working,
    name: str,
    shear: Floats,
    applies: Mask,
) -> Floats:
    """Returns VEd/VRd."""
    survey, is_hinged = column.survey, "capacity" in name
    if survey.is_round and survey.figure.is_convex:
        web = web._replace(width=_CIRCLE_WIDTH * web.width)
    describe_web(column, web, sheet, _CIRCLE)
    concrete = _concrete(column, options, fcd, web, sheet)
    areas = [one.area * (_RING_SHARE if one.is_round else 1.0) for one in web.steel]
    area = sheet.let("Asw/s", sum(areas), "area per length", "all legs; a ring counts π/4 of two")
    stresses = [min(one.strength, materials.FYK_RANGE[1]) / options.gamma_s for one in web.steel]
    links = float(np.dot(areas, stresses))
    sheet.let("fywd", links / area if area else 0.0, "stress", "of the links")
    lever = sheet.let("z", 0.9 * web.effective_depth, "length", "6.2.3(1), from memory", "0.9·[d]")
    nu = sheet.put(clauses.strength_reduction(survey.fc), "0.6·(1 − [fc]/(250 MPa))")
    by_load = clauses.strut_factor(column.axial / (survey.figure.area * fcd))
    factor = sheet.let("αcw", np.minimum(by_load.value, 1.0), "", "Eq. 6.11, but at most 1")
    strut = factor * web.width * nu * fcd
    cotangent = clauses.best_cotangent(strut, links, options.most_cot_theta)
    sheet.put(cotangent._replace(source="Eq. 6.7N: the best within its range"))
    by_links = clauses.link_strength(links, lever, cotangent.value)
    sheet.put(by_links, "[Asw/s]·[z]·[fywd]·[cotθ]")
    by_strut = clauses.strut_strength(strut, lever, cotangent.value)
    sheet.put(by_strut, "[αcw]·[bw]·[z]·[ν]·[fcd]/([cotθ] + 1/[cotθ])")
    strength, equation = np.minimum(by_links.value, by_strut.value), "min([VRd,s], [VRd,max])"
    alone = np.minimum(concrete, 0.5 * strut * web.effective_depth)
    if not is_hinged:  # a hinge's concrete is not relied on
        strength = np.maximum(strength, alone)
        equation = f"max({equation}, min([VRd,c], 0.5·[αcw]·[bw]·[d]·[ν]·[fcd]))"
    sheet.let("VRd", strength, "force", "6.2.1", equation)
    rules = column.checklist("shear", sheet)
    clause = "EN 1998-1, 5.4.2.3, and 6.2" if is_hinged else "6.2"
    rules.add(name, clause + f"; {_CIRCLE}" * survey.is_round, shear, strength, "force", applies)
    if web.steel:
        widest, most = (
            max(one.spacing for one in web.steel),
            clauses.link_spacing(web.effective_depth),
        )
        rules.at_most(
            f"link spacing for {name}", widest, most, applies & (is_hinged | (shear > alone))
        )
    return np.where(applies, ratio(shear, strength), 0.0)


def check(column: Column, options: Options, fcd: float, envelope: Envelope) -> None:
    used = [
        _check_web(column, options, fcd, web, sheet, name, shear, ~np.isnan(shear))
        for web, sheet, name, shear in analysis_shears(column)
    ]
    if len(used) == 2:
        column.findings.not_checked.append("the two shears together, for which there is no rule")
        together = np.where(np.maximum(*used) <= 1, np.hypot(*used), 0.0)
        if together.max() > 1:
            column.findings.warnings.append(
                f"in '{column.combinations.name(int(together.argmax()))}' each shear passes, but "
                f"the root of their squares is {together.max():.2f}"
            )
    column.findings.not_checked.append("the bars' added tension from shear, 6.2.3(7)")
    if column.framing.seismic:
        webs, factor = column.survey.webs, CLASSES[column.framing.seismic].overstrength
        names = [f"capacity shear along {web.name}" for web in webs]
        sheets = [column.working(name.capitalize()) for name in names]
        shears = capacity_shears(column, envelope, factor, "EN 1998-1; γRd from memory", sheets)
        for web, sheet, name, shear in zip(webs, sheets, names, shears, strict=True):
            _check_web(column, options, fcd, web, sheet, name, shear, column.is_seismic)
