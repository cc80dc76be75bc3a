"""Slenderness by ACI 318's moment magnifiers, about both axes."""

import numpy as np

from fibersec.analysis.interaction.surface import Surface
from fibersec.analysis.loads import Loads
from fibersec.codes.aci318 import slenderness as clauses
from fibersec.codes.ec2.slenderness import equivalent_eccentricity
from fibersec.common.arrays import Floats, Mask
from fibersec.design.aci318.options import Options
from fibersec.design.bending import Demand, Governing, check_axial, check_bending, put_limit
from fibersec.design.column import Axis, Column, Ends
from fibersec.design.rules import ratio
from fibersec.design.working import Working
from fibersec.member.slender.aci318 import bar_stiffness, concrete_stiffness
from fibersec.member.slender.member import stiffness_along


def _factor(axis: Axis, sheet: Working, is_braced: bool, symbol: str) -> float:
    if axis.restraint:
        found = clauses.length_factor(*axis.restraint, is_braced)
        top, bottom = axis.restraint
        source = f"{found.source}, for ψ = {top:g} and {bottom:g}"
        return float(sheet.let(symbol, found.value, "", source))
    # A factor for sway does not serve between the ends.
    factor = 1.0 if is_braced != axis.is_braced else axis.factor or 1.0
    return float(sheet.let(symbol, factor, "", "effective length factor"))


def _stiffness(column: Column, options: Options, axis: Axis, sheet: Working) -> float:
    """With no creep."""
    section = column.survey.section
    concrete = concrete_stiffness(section)
    bars = bar_stiffness(section.layout) if options.stiffness == "bars" else None
    sheet.let("EcIg", stiffness_along(concrete, axis.direction), "stiffness", "Ec by 19.2.2.1")
    whole = clauses.effective_stiffness(concrete, bars, 0.0)
    own = stiffness_along(whole.value, axis.direction)
    if bars is None:
        return float(sheet.let("EI", own, "stiffness", whole.source, "0.4·[EcIg]"))
    of_bars = own - 0.2 * stiffness_along(concrete, axis.direction)
    sheet.let("EsIse", of_bars, "stiffness", "of the bars, about the centroid")
    return float(sheet.let("EI", own, "stiffness", whole.source, "0.2·[EcIg] + [EsIse]"))


def _sway_index(
    column: Column, options: Options, axis: Axis, sheet: Working, stiffness: float, factor: float
) -> tuple[Floats, str]:
    """What δs rests on, and its equation."""
    own = {"x": [0], "y": [1]}.get(axis.name, [0, 1])
    every = np.ones(len(column.axial))
    if options.stability_index:
        index = max(options.stability_index[i] for i in own)
        return sheet.let("Q", index, "", "as given") * every, "1/(1 − [Q])"
    if options.storey_ratio:
        share = max(options.storey_ratio[i] for i in own)
        sheet.let("ΣPu/ΣPc", share, "", "as given")
        return share / clauses.STIFFNESS_FACTOR * every, "1/(1 − [ΣPu/ΣPc]/0.75)"
    column.findings.warnings.append(
        "δs takes every column of the storey to be loaded like this one, which is unsafe if others "
        "lean on it; give the option stability_index or storey_ratio"
    )
    critical = clauses.critical_load(stiffness, factor * axis.length)
    sheet.let("Pc,s", critical.value, "force", "βds = 0", "π²·[EI]/([k]·[lu])²")
    index = np.maximum(column.axial, 0) / (clauses.STIFFNESS_FACTOR * critical.value)
    return index, "1/(1 − [Pu]/(0.75·[Pc,s]))"


def _with_sway(
    column: Column,
    options: Options,
    axis: Axis,
    sheet: Working,
    index: tuple[Floats, str],
    sway: Floats,
    applies: Mask,
) -> Floats:
    """The end moments of 6.6.4.6.1."""
    magnifier = clauses.sway_magnifier(index[0]).value
    delta = sheet.let("δs", np.where(applies, magnifier, 1.0), "", "6.6.4.6.2", index[1], applies)
    # What is said of the storey holds for its stocky columns too.
    rules, is_given = (
        column.checklist("bending", sheet),
        options.stability_index or options.storey_ratio,
    )
    rules.add(
        f"sway buckling about {axis.name}", "6.6.4.6.2", index[0], 1.0, "", bool(is_given) | applies
    )
    if options.stability_index:
        rules.add(f"δs from Q about {axis.name}", "6.6.4.6.2", magnifier, clauses.MOST_BY_INDEX)
    finite = np.where(np.isfinite(delta), delta, 1.0)  # it has failed by then
    ends = axis.ends + (finite[:, None] - 1) * sway
    for end, name in enumerate(("top", "bottom")):
        sheet.let(f"Ms,{name}", sway[:, end], "moment", "the part from sway", when=applies)
        equation = f"[M{name}] + ([δs] − 1)·[Ms,{name}]"
        sheet.let(f"M{name},δs", ends[:, end], "moment", "6.6.4.6.1", equation, applies)
    return np.asarray(ends)


def _demand(column: Column, options: Options, axis: Axis, sway: Floats) -> Demand:
    sheet, axial = column.working(f"Slenderness about {axis.name}"), column.axial
    sheet.let("Mtop", axis.ends[:, 0], "moment", "first-order, about this axis")
    sheet.let("Mbottom", axis.ends[:, 1], "moment", "first-order, about this axis")
    sheet.let("h", axis.depth, "length", "depth")
    sheet.let("r", axis.gyration, "length", "radius of gyration, 6.2.5.2")
    sheet.let("lu", axis.length, "length", "unsupported length")
    factor, first = _factor(axis, sheet, axis.is_braced, "k"), Ends.of(axis.ends)
    is_even = ~axis.has_own_ends | (axis.is_braced and factor > 1)

    def end_ratio(ends: Ends) -> Floats:
        plain = ends.smaller / np.maximum(ends.larger, 1e-300)
        return np.where(is_even | (ends.larger == 0), 1.0, plain)

    slenderness = factor * axis.length / axis.gyration
    sheet.let("klu/r", slenderness, "", "6.2.5.1", "[k]·[lu]/[r]")
    sheet.let("M1/M2", -end_ratio(first), "", "negative in single curvature")
    limit = clauses.limit_slenderness(end_ratio(first), axis.is_braced)
    is_beyond = slenderness > limit.value * (1 + 1e-9)
    put_limit(sheet, limit, "min(34 + 12·[M1/M2], 40)" * axis.is_braced, is_beyond)
    is_slender = is_beyond & (axial > 0)
    stiffness, moments = _stiffness(column, options, axis, sheet), axis.ends
    if not axis.is_braced and not column.framing.sway_included:
        index = _sway_index(column, options, axis, sheet, stiffness, factor)
        # The storey's sway acts on a column in tension too.
        moments = _with_sway(column, options, axis, sheet, index, sway, is_beyond)
    ends, symbol = Ends.of(moments), "k" if axis.is_braced else "k,ns"
    if not axis.is_braced:
        factor = _factor(axis, sheet, True, symbol)
        sheet.let("M1/M2,δs", -end_ratio(ends), "", "with the sway", when=is_slender)
    sheet.let("M2", ends.larger, "moment", "the larger end moment")
    sheet.let("βdns", options.sustained, "", "the share that is sustained", when=is_slender)
    critical = clauses.critical_load(stiffness / (1 + options.sustained), factor * axis.length)
    sheet.put(critical, f"π²·[EI]/(1 + [βdns])/([{symbol}]·[lu])²", is_slender)
    least = np.where(is_slender, axial * clauses.least_eccentricity(axis.depth).value, 0.0)
    sheet.let("M2,min", least, "moment", "Eq. 6.6.4.5.4", "[Pu]·(15 mm + 0.03·[h])", is_slender)
    is_least = ends.larger < least
    cm = clauses.moment_factor(end_ratio(ends), is_least)
    sheet.put(cm, f"0.6 − 0.4·[M1/M2{'' if axis.is_braced else ',δs'}]", is_slender & ~is_least)
    sheet.put(cm._replace(source="6.6.4.5.4: M2,min governs"), "", is_slender & is_least)
    magnifier = clauses.magnifier(cm.value, axial, critical.value)
    delta = np.where(is_slender, magnifier.value, 1.0)
    stands = np.isfinite(delta)
    equation = "max([Cm]/(1 − [Pu]/(0.75·[Pc])), 1)"
    sheet.let("δ", delta, "", "Eq. 6.6.4.5.2", equation, is_slender & stands)
    delta, raised = np.where(stands, delta, 1.0), np.maximum(ends.larger, least)
    shown = is_slender & stands
    sheet.let("Mc", delta * ends.larger, "moment", "Eq. 6.6.4.5.1", "[δ]·[M2]", shown)
    source = "about one axis at a time"
    sheet.let("Mc,min", delta * least, "moment", source, "[δ]·[M2,min]", shown & is_least)
    # An unsymmetric section may be weaker on the smaller end's side, and may deflect that way.
    back = np.maximum(-ends.smaller, -delta * ends.smaller)
    middle = np.where(
        is_even, -ends.smaller, equivalent_eccentricity(-ends.smaller, -ends.larger).value
    )
    back = np.maximum(back, middle + (delta - 1) * raised)
    least_back = least - (ends.larger + ends.smaller)
    back_raised = np.where(least_back > 0, np.maximum(back, delta * least_back), back)
    along = ends.sign * np.array([[delta * ends.larger, -back], [delta * raised, -back_raised]])
    rules, name = column.checklist("bending", sheet), f"about {axis.name}"
    most = clauses.STIFFNESS_FACTOR * critical.value
    rules.add(f"buckling {name}", "Eq. 6.6.4.5.2", axial, most, "force", is_slender)
    growth = np.where(stands, ratio(delta * raised, np.maximum(first.larger, least)), np.inf)
    has_grown = is_slender | (growth > 1)
    rules.add(
        f"second over first order {name}", "6.2.5.3", growth, clauses.MOST_MAGNIFIER, "", has_grown
    )
    at_ends = np.broadcast_to(moments, (2, 2, *moments.shape))
    return Demand(at_ends, np.where(stands, along, np.inf), is_slender, sheet)


def check(column: Column, options: Options, surface: Surface, sway: Loads | None) -> Governing:
    part = column.centred(sway) if sway else column.moments
    if not all(column.framing.braced):
        if column.framing.sway_included:
            column.findings.not_checked.append("the frame's sway, and its share of 6.2.5.3's limit")
        elif not sway:
            column.findings.notes.append("With no sway_loads, all of each moment is from sway.")
    check_axial(column, surface, "22.4.2.1", "22.4.3.1")
    demands = [
        _demand(column, options, axis, np.tensordot(axis.direction, part, 1))
        for axis in column.axes
    ]
    return check_bending(column, surface, demands, "10.5.1.1 and 22.4")
