"""`assess`, and its result."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Literal

import numpy as np

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.scope import not_checked_line, warning_lines
from fibersec.common.arrays import Floats
from fibersec.common.errors import CapacityError, InputError, RangeWarning, require_choice
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value, quantity
from fibersec.member.assess import cautions
from fibersec.member.assess.asce41 import AsceHinge, asce_hinge
from fibersec.member.assess.caltrans import CaltransHinge, caltrans_hinge
from fibersec.member.assess.cantilever import Cantilever
from fibersec.member.assess.column import column_ends, reversed_end
from fibersec.member.assess.drift import ESTIMATES
from fibersec.member.assess.response import Mode, Response
from fibersec.member.assess.shear import MODELS
from fibersec.member.assess.states import BASES, limit_states
from fibersec.member.pushover import LimitState
from fibersec.member.supports import Support, bends_alike
from fibersec.section.section import Section

_NOT_CHECKED = (
    "safety (these are expected values, and about half of tested columns fall below them)",
    "the earthquake's demand",
    "splices, anchorage, joints and the opening of tie hooks",
    "a change of axial load, torsion, and cycles in two directions",
)
_FROM_MEMORY = (
    "From memory, and not checked against their papers: the slip, shear deformation and hinge "
    "length; Grammatikou's, Berry-Eberhard's and Sezen-Moehle's formulas; and parts of ASCE 41's, "
    "EN 1998-3's, Haselton's and Elwood-Moehle's.",
)


@dataclass(frozen=True, repr=False, eq=False)
class Assessment(Result):
    """What a column is expected to do under cycles of sway. Displacements are of one end against
    the other, in mm, and forces are in N.

    Attributes:
        axial: The constant load, compression positive.
        length: In mm.
        angle: The direction of the push, in degrees.
        support: "cantilever" or "fixed".
        mode: "flexure", "flexure-shear" (shear after yield) or "shear".
        force: The peak lateral force, net of P-delta.
        stiffness: The lateral secant to yield without P-delta, in N/mm.
        yield_displacement: At the nominal moment, with bar slip and shear deformation.
        ultimate_displacement: The best estimate of where 20% of the moment is lost.
        ultimate_range: (low, high), between which tests lie from 10 to 90%.
        estimates: Each published method's ultimate displacement, by name.
        modes: The mode by each shear model, by name.
        states: The limit states that are reached, by name and in their order.
        displacement, lateral_force, moment: The curve: net of P-delta, and at the ends in N·mm.
        shear_strength: At each displacement. It is to be held against the moments over the length.
        values: The steps, each with its `source`.
        warnings: Where the column lies beyond the formulas' tests, and what else limits it.
        not_checked: What is left out.
        notes: Which formulas are from memory.
    """

    axial: float
    length: float
    angle: float
    support: str
    mode: Mode
    force: float
    stiffness: float
    yield_displacement: float
    ultimate_displacement: float
    ultimate_range: tuple[float, float]
    estimates: dict[str, float]
    modes: dict[str, Mode]
    states: dict[str, LimitState]
    displacement: Floats
    lateral_force: Floats
    moment: Floats
    shear_strength: Floats
    values: tuple[Value, ...]
    warnings: tuple[str, ...]
    response: Response = field(repr=False)
    """Internal: the analysis of one cantilever."""
    not_checked: tuple[str, ...] = _NOT_CHECKED
    notes: tuple[str, ...] = _FROM_MEMORY

    _derived = ("ductility",)

    @property
    def ductility(self) -> float:
        """The ultimate displacement over the yield displacement."""
        return self.ultimate_displacement / self.yield_displacement

    @property
    def cantilevers(self) -> int:
        """Internal: how many make up the column."""
        return round(self.length / self.response.span)

    def asce41(self) -> AsceHinge:
        """Returns ASCE 41-17's backbone with its acceptance limits, for a frame program."""
        ends = self.response.ends
        both = ends if len(ends) == 2 else [ends[0], reversed_end(ends[0])]
        return asce_hinge(both, self.cantilevers == 2, cautions.beyond_the_tests(self.response))

    def caltrans(self) -> CaltransHinge:
        """Returns Caltrans's plastic and overstrength moments, shear and displacement capacity."""
        return caltrans_hinge(
            self.response.ends, self.cantilevers, cautions.shear_first(self.response)
        )

    def _summary(self) -> Summary:
        (low, high), length, response = self.ultimate_range, self.length, self.response
        values = [
            Value("failure mode", self.mode, "", f"shear: {MODELS[response.shear_model].label}"),
            Value("peak force", self.force, "force", "net of P-delta"),
            Value("ultimate displacement", self.ultimate_displacement, "length", "best estimate"),
            Value("ultimate drift", self.ultimate_displacement / length, "percent"),
            Value("10% of tests lie below", low, "length"),
            Value("90% of tests lie below", high, "length"),
            Value("displacement ductility", self.ductility),
            Value("yield displacement", self.yield_displacement, "length"),
            Value("stiffness", self.stiffness, "spring", "secant to yield, without P-delta"),
            *self.values,
        ]
        moved = [("displacement", "length"), ("drift", "percent")]
        states = [(n, s.displacement, s.drift, s.force, BASES[n]) for n, s in self.states.items()]
        estimates = [(n, v, v / length, ESTIMATES[n].meaning) for n, v in self.estimates.items()]
        ends = np.array([0.0, response.ultimate])
        shears = [
            (MODELS[name].label, *response.shear_strength(ends, name).tolist(), mode)
            for name, mode in self.modes.items()
        ]
        strengths = [("model", ""), ("at first", "force"), ("at ultimate", "force"), ("mode", "")]
        tables = [
            Table.of_rows(
                "Limit states", [("state", ""), *moved, ("force", "force"), ("by", "")], states
            ),
            Table.of_rows("Estimates of failure", [("method", ""), *moved, ("of", "")], estimates),
            Table.of_rows("Shear strength", strengths, shears),
        ]
        notes = [*warning_lines(self.warnings), not_checked_line(self.not_checked), *self.notes]
        return Summary(f"Earthquake assessment, {self.support}", values, tables, notes)

    def _columns(self) -> Sequence[Column]:
        return [
            Column("displacement", self.displacement, "length"),
            Column("force", self.lateral_force, "force"),
            Column("moment", self.moment, "moment"),
            Column("shear strength", self.shear_strength, "force"),
        ]


def _require_standing(ends: Sequence[Cantilever]) -> None:
    limits = [(end, end.curve.elastic_limit) for end in ends]
    if sum(first.moment - end.axial * end.displacement_at(first) for end, first in limits) <= 0:
        raise CapacityError(
            f"under {quantity(ends[0].axial, 'force')}, P-delta leaves the column no lateral "
            "strength at first yield; see slender_capacity"
        )


def _other_way(response: Response) -> Response | None:
    try:
        reverse = replace(response, ends=[reversed_end(response.ends[0])])
        _require_standing(reverse.ends)
    except CapacityError:
        return None
    return reverse


def _steps(response: Response, cantilevers: int) -> tuple[Value, ...]:
    ends, fit = response.ends, response.fit
    flexure, slip, shear = cantilevers * np.mean([end.yield_parts for end in ends], axis=0)
    length = fmean(end.hinge_length for end in ends)
    return (
        Value(
            "its flexure",
            float(flexure),
            "length",
            "the curve along the height, with tension shift",
        ),
        Value("its bar slip", float(slip), "length", "Elwood-Eberhard, from memory"),
        Value("its shear", float(shear), "length", "the same, and a cracked truss; from memory"),
        Value("nominal moment", response.plastic_shear * response.span, "moment", "the section's"),
        Value("hinge length Lp", length, "length", "Grammatikou, from memory"),
        Value("overstrength", fit.overstrength, "", "on the moments after yield; fitted to tests"),
        Value(
            "drift factor", fit.drift_factor, "", "on the mean of the estimates; fitted to tests"
        ),
    )


def assess(
    section: Section,
    axial: float = 0.0,
    *,
    length: float,
    angle: float = 0.0,
    support: Support = "cantilever",
    shear_model: Literal[
        "mean", "asce41", "sezen-moehle", "kowalsky-priestley", "en1998-3"
    ] = "mean",
    web_ratio: float = 0.0,
) -> Assessment:
    """A column's stiffness, strength, failure mode and drift in an earthquake. They are expected
    values with no safety factor, and some of the formulas are from memory: see the `notes`.

    Args:
        section: The cross-section, with its bars and transverse steel.
        axial: The axial load in N, compression positive.
        length: The cantilever's, or between the fixed ends, in mm.
        angle: The direction of the push, in degrees: 0 compresses +y and 90 compresses +x.
        support: "cantilever", or "fixed" at both ends, which bend opposite ways.
        shear_model: "asce41", "sezen-moehle", "kowalsky-priestley", "en1998-3", or their "mean".
        web_ratio: Av/(b·s) of a wall's horizontal bars, which a section does not describe. They
            count in shear, with the lowest fy of the ties and the largest bar.

    Returns:
        The `mode`, peak `force`, `stiffness`, `ultimate_displacement` and limit `states`.

    Raises:
        InputError: The column is too short for beam theory, or is given as regions.
        CapacityError: The axial load leaves no lateral strength at first yield.
    """
    require_choice("shear_model", shear_model, MODELS)
    if assembly_of(section).layout.steel_points and section.regions:
        raise InputError(
            "regions: they describe no transverse steel, on which shear and drift depend; give a "
            "shape with its confinement, or use pushover"
        )
    ends, cantilevers = column_ends(section, axial, length, angle, support, web_ratio)
    _require_standing(ends)
    response, curve = Response(ends, shear_model), ends[0].curve
    moved, shear = response.curve
    beyond = cautions.beyond_the_tests(response)
    for caution in beyond:
        warnings.warn(caution, RangeWarning, stacklevel=2)
    modes: dict[str, Mode] = {name: replace(response, shear_model=name).mode for name in MODELS}
    found = [*section.layout.cautions, *beyond, *cautions.dissent(modes, response.mode)]
    found += cautions.findings(response)
    if cantilevers == 1 and not bends_alike(section):
        found += cautions.against_the_reverse(response, _other_way(response))
    low, high = response.ultimate_range
    return Assessment(
        curve.axial,
        cantilevers * response.span,
        curve.angle,
        support,
        response.mode,
        float(response.net_force.max()),
        response.plastic_shear / (cantilevers * response.yield_displacement),
        cantilevers * response.yield_displacement,
        cantilevers * response.ultimate,
        (cantilevers * low, cantilevers * high),
        {name: cantilevers * value for name, value in response.estimates.items()},
        modes,
        limit_states(response, cantilevers),
        cantilevers * moved,
        response.net_force,
        shear * response.span,
        response.shear_strength(moved),
        _steps(response, cantilevers),
        tuple(found),
        response,
    )
