"""The second-order analysis about both axes, on the section's own laws."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np

from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.common.fields import Coordinate, Distance, Measure, Pair
from fibersec.common.spec import Spec
from fibersec.common.summary import Value
from fibersec.member.slender.exact import first_order
from fibersec.member.slender.member import Member
from fibersec.member.slender.method import CREEP, IMPERFECTIONS, Response, SlenderMethod
from fibersec.member.slender.spatial import STATIONS, SpatialColumn


class BiaxialOptions(Spec):
    """Across is along the angle plus 90°."""

    eccentricity_across: Pair[Coordinate] = (0.0, 0.0)
    bow_across: Distance = 0.0
    length_factor_across: Annotated[float, Measure("number", 0.1, 20)] | None = None


class Biaxial(SlenderMethod):
    label = "second-order analysis about both axes, unfactored"
    is_exact, is_in_plane = True, False

    def __init__(self, member: Member, options: BiaxialOptions) -> None:
        assembly, (c, s), is_free = member.section.assembly, member.direction, member.is_cantilever
        self.member, self.envelope = member, PeakEnvelope(assembly)
        left_out = CREEP, IMPERFECTIONS, "twisting, and so lateral-torsional buckling"
        self.scope = replace(self.envelope.scope, left_out=left_out, cautions=())
        self.axes = np.array([(c, s), (s, -c) if member.is_reversed else (-s, c)])
        other = member.effective_length
        if options.length_factor_across:
            other = options.length_factor_across * member.length * (1 + is_free)
        self.lengths = np.array([member.effective_length, other])
        squares = self.axes.T * self.lengths**2 @ self.axes
        ends = [end - member.offset for end in member.ends]
        along = first_order(ends, member.bow, is_free, member.sways, STATIONS)
        bow, sways = options.bow_across, other > member.length
        across = first_order(options.eccentricity_across, bow, is_free, sways, STATIONS)
        cases = [np.column_stack([one, two]) @ self.axes for one in along for two in across]
        columns = (SpatialColumn(assembly, levers, squares) for levers in cases)
        self.column = min(columns, key=lambda column: column.capacity)

    def at(self, axial: float) -> Response | None:
        shape = self.column.under(axial)
        if shape is None:
            return None
        worst = int(np.argmax(self.column.used(shape)))
        levers = self.column.levers[worst] + shape.deflections[worst]
        size, arms = math.hypot(*levers), self.member.layout.reference_arms
        way = (levers / size).tolist() if size > 1e-6 else self.member.direction
        span = self.envelope.span(axial, (way[0], way[1]))
        resistance = float(np.hypot(*(span.limit() * np.array(way) + axial * arms)))
        mx, my = (axial * (levers + arms)).tolist()
        along, across = np.abs(shape.deflections @ self.axes.T).max(axis=0).tolist()
        values = [
            Value("effective length l0", self.lengths[0], "length"),
            Value("effective length across", self.lengths[1], "length"),
            Value("Mx at the worst section", mx, "moment"),
            Value("My at the worst section", my, "moment"),
            Value("deflection along the angle", along, "length"),
            Value("deflection across it", across, "length"),
        ]
        sizes = np.hypot(*shape.deflections.T)
        return Response(math.hypot(mx, my), resistance, float(sizes.max()), None, values, sizes)
