"""A column's shear by ACI 318, from the analysis and from its hinges."""

import numpy as np

from fibersec.analysis.interaction.aci318 import aci_envelope
from fibersec.codes.aci318 import shear as clauses, special
from fibersec.codes.aci318.editions import Edition
from fibersec.common.arrays import Floats, Mask
from fibersec.design.capacity_shear import capacity_shears
from fibersec.design.column import Column
from fibersec.design.rules import ratio
from fibersec.design.shear import analysis_shears, describe_web
from fibersec.design.survey import Survey, Web
from fibersec.design.working import Working


def _concrete(
    column: Column, edition: Edition, web: Web, sheet: Working, root: float, has_least: bool
) -> Floats:
    survey, area = column.survey, web.width * web.effective_depth
    axial = sheet.let("Nu", column.least_axial, "force", "the lesser end's")
    term = clauses.axial_term(axial, survey.figure.area, survey.fc)
    sheet.put(term, "min([Nu]/(6·[Ag]), 0.05·[fc])")
    factor, written = edition.plain, f"{edition.plain:g}"
    if not has_least:
        size = sheet.put(clauses.size_factor(web.effective_depth, edition))
        bars = sheet.let("ρw", web.tension_area / area, "", "of the bars in tension")
        factor = edition.by_bars * size * bars ** (1 / 3)
        written = f"{edition.by_bars:g}·[λs]·[ρw]^(1/3)"
    stress = f"min(max({written}·[√fc] + [σ], 0), {edition.most_concrete:g}·[√fc])"
    strength = clauses.concrete_strength(factor, root, term.value, area, edition)
    return np.asarray(sheet.put(strength, stress + "·[bw]·[d]"))


def _check_web(
    column: Column,
    edition: Edition,
    survey: Survey,
    web: Web,
    sheet: Working,
    name: str,
    shear: Floats,
    applies: Mask,
    has_no_concrete: bool | Mask = False,
) -> Floats:
    """Returns Vu/φVn."""
    most = clauses.most_yield(edition, column.framing.seismic is not None)
    describe_web(column, web, sheet, "22.5.2.2, from memory")
    area = sheet.let("Av/s", sum(one.area for one in web.steel), "area per length", "all legs")
    force = sum(one.area * min(one.strength, most) for one in web.steel)
    fyt = sheet.let("fyt", force / area if area else most, "stress", "as far as 20.2.2.4 counts it")
    root, depth = sheet.put(clauses.root(survey.fc, edition)), web.effective_depth
    full = sheet.put(clauses.root(survey.fc, edition, is_capped=False))
    least = clauses.least_steel(full, web.width, fyt, edition)
    stress = f"{edition.least_steel:g}·[√fc,full], {edition.least_steel_stress:.4g} MPa"
    sheet.put(least, f"max({stress})·[bw]/[fyt]")
    concrete = _concrete(column, edition, web, sheet, root, area >= least.value * (1 - 1e-9))
    concrete = np.where(has_no_concrete, 0.0, concrete)
    sheet.let("Vc", concrete, "force", "18.7.6.2.1: Pu < Ag·fc/20", when=has_no_concrete)
    equation = f"min([Av/s]·[fyt], {edition.most_steel:g}·[√fc]·[bw])·[d]"
    steel = sheet.put(clauses.steel_strength(force, root, web.width, depth, edition), equation)
    factor, rules = sheet.put(clauses.FACTOR), column.checklist("shear", sheet)
    strength = sheet.let(
        "φVn", factor * (concrete + steel), "force", "22.5.1.1", "[φ]·([Vc] + [Vs])"
    )
    clause = "18.7.6" if "capacity" in name else "22.5.1"
    rules.add(
        name,
        clause + "; a circle's d from memory" * survey.is_round,
        shear,
        strength,
        "force",
        applies,
    )
    needs_steel = applies & (shear > 0.5 * factor * concrete)
    rules.at_least(f"least steel for {name}", area, least, needs_steel)
    spacing = clauses.tie_spacing(shear / factor - concrete, root, web.width, depth, edition)
    if web.steel:
        widest = max(one.spacing for one in web.steel)
        rules.at_most(f"tie spacing for {name}", widest, spacing, needs_steel)
    return np.where(applies, ratio(shear, strength), 0.0)


def _check_hinged(column: Column, edition: Edition) -> None:
    envelope = aci_envelope(column.survey.section, False, special.PROBABLE)
    zones = {"": column.at_ends}
    if column.survey is not column.at_ends:
        zones = {" at the ends": column.at_ends, " in the middle": column.survey}
    crushing = column.survey.figure.area * column.survey.fc
    is_light = column.least_axial < special.NO_CONCRETE_BELOW * crushing
    for zone, survey in zones.items():
        names = [f"capacity shear along {web.name}{zone}" for web in survey.webs]
        sheets = [column.working(f"C{name[1:]}, with 1.25·fy and φ = 1") for name in names]
        shears = capacity_shears(column, envelope, 1.0, "18.7.6.1.1", sheets)
        for web, sheet, name, shear in zip(survey.webs, sheets, names, shears, strict=True):
            bare = is_light & (survey is column.at_ends)
            _check_web(column, edition, survey, web, sheet, name, shear, column.is_seismic, bare)


def check(column: Column, edition: Edition) -> None:
    used = [
        _check_web(column, edition, column.survey, web, sheet, name, shear, ~np.isnan(shear))
        for web, sheet, name, shear in analysis_shears(column)
    ]
    if len(used) == 2:
        rules, is_both = column.checklist("shear"), np.minimum(*used) > 0.5
        rules.add(
            "shear both ways", "22.5.1.11", used[0] + used[1], clauses.MOST_BOTH_WAYS, "", is_both
        )
    if column.framing.seismic:
        _check_hinged(column, edition)
