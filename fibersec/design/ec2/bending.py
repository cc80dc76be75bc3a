"""Slenderness by Eurocode 2's nominal curvature, about both axes."""

import numpy as np

from fibersec.analysis.interaction.surface import Surface
from fibersec.codes.ec2 import biaxial, slenderness as clauses, strength
from fibersec.common.arrays import Floats, Mask
from fibersec.common.errors import InputError
from fibersec.design.bending import (
    STRENGTH,
    Demand,
    Governing,
    check_axial,
    check_bending,
    put_limit,
)
from fibersec.design.column import Axis, Column, Ends
from fibersec.design.ec2.general import Strut, check_general
from fibersec.design.ec2.options import Options
from fibersec.design.ec2.strengths import Strengths
from fibersec.design.rules import ratio
from fibersec.design.working import Working
from fibersec.member.slender.ec2 import bars_gyration


def _factor(column: Column, axis: Axis, sheet: Working) -> tuple[float, bool]:
    """l0/l, and whether the largest moment is taken to act all along. Moments that hold the sway
    leave a column that is braced."""
    is_held = axis.is_braced or bool(column.framing.sway_included)
    if axis.restraint:
        first, second = (max(one, clauses.LEAST_FLEXIBILITY) for one in axis.restraint)
        found = clauses.length_factor(first, second, is_held)
        source = f"{found.source}, for k = {first:g} and {second:g}"
        source += "; the moments hold the sway" * (is_held != axis.is_braced)
        return sheet.put(found._replace(source=source)), not is_held
    factor = axis.factor or 1.0
    return sheet.let("β", factor, "", "effective length factor"), not is_held or factor > 1


def _second_order(
    column: Column,
    options: Options,
    own: Strengths,
    axis: Axis,
    sheet: Working,
    length: Floats,
    end_ratio: Floats,
    applies: Mask,
) -> Floats:
    """M2, from the effective length."""
    gyration = bars_gyration(column.layout, axis.direction)
    sheet.let("is", gyration, "length", "the bars' radius of gyration", when=applies)
    depth = sheet.put(clauses.effective_depth(axis.depth, gyration), "[h]/2 + [is]", applies)
    kr = clauses.axial_factor(column.axial / own.concrete_load, own.omega)
    sheet.put(kr, "max(min((1 + [ω] − [n])/(0.6 + [ω]), 1), 0)", applies)
    fck, slenderness = column.survey.largest_fc, length / axis.gyration
    k_creep = clauses.creep_factor(fck, slenderness, own.creep)
    printed = np.maximum(1 + (0.35 + fck / 200 - slenderness / 150) * own.creep, 1)
    is_printed = np.isclose(printed, k_creep.value)
    equation = "max(1 + (0.35 + [fc,max]/(200 MPa) − [λ]/150)·[φef], 1)"
    sheet.put(k_creep, equation, applies & is_printed)
    sheet.put(k_creep._replace(source="Eq. 5.37, held at its top"), "", applies & ~is_printed)
    curvature = clauses.curvature(kr.value, k_creep.value, own.yield_strain, depth)
    sheet.put(curvature, "[Kr]·[Kφ]·[εyd]/(0.45·[d])", applies)
    divisor = clauses.curvature_divisor(end_ratio)
    divisor = divisor._replace(value=options.c, source="as given") if options.c else divisor
    e2 = clauses.deflection(curvature.value, length, sheet.put(divisor, "", applies))
    sheet.put(e2, "[1/r]·[l0]²/[c]", applies)
    moment = np.where(applies, column.axial * e2.value, 0.0)
    return np.asarray(sheet.let("M2", moment, "moment", "Eq. 5.33", "[NEd]·[e2]", applies))


def _at_ends(column: Column, axis: Axis, ei: Floats, least: float) -> Floats:
    """With the imperfection on the end moment's own side, and on the other."""
    axial, sign = np.maximum(column.end_axial, 0), np.where(axis.ends < 0, -1.0, 1.0)
    size, extra, floor = np.abs(axis.ends), axial * ei[:, None], axial * least
    back = np.maximum(extra - size, np.where(floor > 2 * size, floor - 2 * size, -np.inf))
    return np.array([[axis.ends] * 2, [sign * np.maximum(size + extra, floor), -sign * back]])


def _demand(column: Column, options: Options, own: Strengths, axis: Axis) -> tuple[Demand, Strut]:
    sheet, ends = column.working(f"Slenderness about {axis.name}"), Ends.of(axis.ends)
    axial = np.maximum(column.axial, 0)
    sheet.let("M02", ends.larger, "moment", "the larger end moment")
    sheet.let("M01", ends.smaller, "moment", "the other, positive in single curvature")
    sheet.let("h", axis.depth, "length", "depth")
    sheet.let("i", axis.gyration, "length", "radius of gyration")
    sheet.let("l", axis.length, "length", "clear height")
    factor, sways = _factor(column, axis, sheet)
    length = sheet.let("l0", factor * axis.length, "length", "5.8.3.2", "[β]·[l]")
    slenderness = sheet.let("λ", length / axis.gyration, "", "Eq. 5.14", "[l0]/[i]")
    height = sheet.put(clauses.height_factor(axis.length), "min(max(2/√([l]/(1000 mm)), 2/3), 1)")
    tilt = sheet.let("θ0", options.theta_0, "", "5.2(5)") * height
    ei = sheet.put(clauses.imperfection(length, tilt), "[θ0]·[αh]·[l0]/2")
    extra = sheet.let("Mi", axial * ei, "moment", "about one axis at a time", "max([NEd], 0)·[ei]")
    is_even = ~axis.has_own_ends | sways
    # Under sway the end moments still tell how the moment is spread along the column.
    takes_one = ~axis.has_own_ends | (sways and axis.is_braced) | (extra >= ends.larger)
    end_ratio = np.where(takes_one, 1.0, (ends.smaller + extra) / (ends.larger + extra + 1e-300))
    is_one = takes_one | (not axis.is_braced)
    sheet.let("rm", end_ratio, "", "5.8.3.1(1)", "([M01] + [Mi])/([M02] + [Mi])", ~is_one)
    sheet.let("rm", 1.0, "", "5.8.3.1(1): unbraced, or mostly imperfection", when=is_one)
    relative = axial / own.concrete_load
    limit = clauses.limit_slenderness(
        own.creep, own.omega, np.where(is_one, 1, end_ratio), relative
    )
    is_slender, equation = slenderness > limit.value, "20·√(1 + 2·[ω])·(1.7 − [rm])/(1 + 0.2·[φef])"
    put_limit(sheet, limit, equation + "/√([n])", is_slender, axial > 0)
    by_curvature = is_slender & (options.method == "curvature")
    second = _second_order(column, options, own, axis, sheet, length, end_ratio, by_curvature)
    least = sheet.put(strength.least_eccentricity(axis.depth), "max([h]/30, 20 mm)")
    main, back = (
        np.where(is_even, near, clauses.equivalent_eccentricity(near, far).value)
        for near, far in ((ends.larger, ends.smaller), (-ends.smaller, -ends.larger))
    )
    equation = "max(0.6·[M02] + 0.4·[M01], 0.4·[M02])"
    sheet.let("M0e", main, "moment", "Eq. 5.32", equation, by_curvature & ~is_even)
    sheet.let("M0e", main, "moment", "it acts all along", "[M02]", by_curvature & is_even)
    near_smaller = second / 2 - ends.smaller
    main = np.max([main + second, ends.larger, near_smaller], axis=0)
    back = np.max([back + second, -ends.smaller, near_smaller], axis=0)
    equation = "max([M02], [M0e] + [M2], [M2]/2 − [M01])"
    sheet.let("MEd", main, "moment", "5.8.8.2", equation, by_curvature)
    sheet.let("MEd", main, "moment", "no second order here", "[M02]", ~by_curvature)
    raised = np.maximum(main + extra, axial * least)
    sheet.let("MEd,i", raised, "moment", "5.2 and 6.1(4)", "max([MEd] + [Mi], [NEd]·[e0])")
    least_back = axial * least - (ends.larger + ends.smaller)
    back_raised = np.maximum(back + extra, np.where(least_back > 0, least_back, -np.inf))
    along = ends.sign * np.array([[main, -back], [raised, -back_raised]])
    demand = Demand(_at_ends(column, axis, ei, least), along, by_curvature, sheet)
    return demand, Strut(length, ei, is_even, is_slender)


def _check_simplified(
    column: Column, own: Strengths, surface: Surface, demands: list[Demand], struts: list[Strut]
) -> Governing:
    survey, axial = column.survey, column.axial
    if not (column.is_symmetric and (survey.is_round or survey.figure.is_box)):
        raise InputError("biaxial: 'simplified' is for symmetric rectangles and circles; omit it")
    sheet, (low, high) = column.working("Both axes, by 5.8.9"), surface.envelope.axial_range
    most = own.concrete_load * (1 + own.omega)
    sheet.let("NRd", most, "force", "5.8.9(4)", "(1 + [ω])·[Ac·fcd]")
    power = sheet.put(biaxial.exponent(axial / most, survey.is_round))
    strengths = np.minimum(
        *(
            np.einsum("ala->al", surface.envelope.moments(np.eye(2), np.clip(end, low, high)))
            for end in column.end_axial.T
        )
    )
    gyrations = np.array([[axis.gyration] for axis in column.axes])
    slenderness = np.array([strut.length for strut in struts]) / gyrations
    plain, raised = np.abs([demand.along[:, 0] for demand in demands]).transpose(1, 0, 2)
    cases = np.array([[raised[0], plain[1]], [plain[0], raised[1]]])
    is_apart = np.array([biaxial.may_be_separate(slenderness, case / gyrations) for case in cases])
    shares = ratio(cases, strengths)
    sums = biaxial.interaction(shares[:, 0], shares[:, 1], power).value
    used = np.where(is_apart, shares.max(axis=1), sums)
    worst, rows = used.argmax(axis=0), np.arange(len(axial))
    moments, apart, used = cases[worst, :, rows].T, is_apart[worst, rows], used[worst, rows]
    for name, moment, resistance in zip("xy", moments, strengths, strict=True):
        sheet.let(f"MEd,{name}", moment, "moment", "with the imperfection in the worse direction")
        sheet.let(f"MRd,{name}", resistance, "moment", "6.1, under NEd")
    x, y = "[MEd,x]/[MRd,x]", "[MEd,y]/[MRd,y]"
    sheet.let("sum", used, "", "Eq. 5.39", f"({x})^[a] + ({y})^[a]", ~apart)
    sheet.let("larger", used, "", "Eq. 5.38 lets them be apart", f"max({x}, {y})", apart)
    rules = column.checklist("bending", *(demand.working for demand in demands), sheet)
    rules.add(STRENGTH, "6.1 and 5.8.9", used, 1.0)
    return Governing(axial, *moments)


def check(column: Column, options: Options, own: Strengths, surface: Surface) -> Governing:
    if column.framing.sway_included and not all(column.framing.braced):
        column.findings.not_checked.append("the frame's sway and its imperfections")
    check_axial(column, surface, "6.1", "6.1")
    found = [_demand(column, options, own, axis) for axis in column.axes]
    demands, struts = [one[0] for one in found], [one[1] for one in found]
    if options.method == "general":
        check_general(column, options, own.creep, struts, [demand.working for demand in demands])
    if options.biaxial == "simplified":
        return _check_simplified(column, own, surface, demands, struts)
    return check_bending(column, surface, demands, "6.1, 5.8.8 and 5.8.9")
