"""A column as both codes' rules see it: its section, its axes and its combinations."""

import math
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np

from fibersec.analysis.loads import Loads
from fibersec.common.arrays import Floats, Mask
from fibersec.common.directions import Direction
from fibersec.common.errors import InputError, shown, suggestion
from fibersec.common.lazy import cached_property
from fibersec.common.summary import quantity
from fibersec.design.combinations import Combinations
from fibersec.design.framing import Framing, SharedOptions
from fibersec.design.rules import Checklist, Findings, Group
from fibersec.design.survey import Survey
from fibersec.design.working import Working

_LONGER = 1.25  # than the stations span, beyond which their moments are not the column's ends'
_SKEWED = 0.01  # product of inertia, beyond which x and y are no principal axes
_BELIED = 1.25  # the end moments' shear over the table's, beyond which it is taken instead
_OTHER_SIGNS = 3.0  # and beyond which their signs are not trusted for double curvature


def matches(name: str, pattern: str) -> bool:
    """In any case. Only * and ? are wild."""
    return fnmatchcase(name.casefold(), pattern.casefold().replace("[", "[[]"))


class Axis(NamedTuple):
    """A principal axis. Moments are about it, through the concrete's centroid."""

    name: str
    direction: Direction
    depth: float
    gyration: float
    length: Floats
    is_braced: bool
    factor: float | None
    restraint: tuple[float, float] | None
    ends: Floats  # (combination, top or bottom)
    has_own_ends: Mask  # whether those moments are at the ends of `length`


class Ends(NamedTuple):
    """Two end moments, seen from the side of the larger."""

    sign: Floats
    larger: Floats
    smaller: Floats  # negative in double curvature

    @classmethod
    def of(cls, moments: Floats) -> "Ends":
        sign = np.where(moments.sum(axis=1) < 0, -1.0, 1.0)
        seen = sign[:, None] * moments
        return cls(sign, np.maximum(*seen.T), np.minimum(*seen.T))


@dataclass(eq=False)
class Column:
    at_ends: Survey
    survey: Survey  # between the ends, where the ties may be wider apart
    framing: Framing
    options: SharedOptions
    combinations: Combinations
    findings: Findings = field(default_factory=Findings)
    given: Working = field(default_factory=lambda: Working("The section and the load"))

    def __post_init__(self) -> None:
        self.layout, self.end_axial = self.survey.layout, self.combinations.axial
        self.axial, self.least_axial = np.maximum(*self.end_axial.T), np.minimum(*self.end_axial.T)
        self.moments = self.centred(self.combinations.loads)

    def checklist(self, group: Group, *workings: Working) -> Checklist:
        return Checklist(self.findings, group, workings)

    def working(self, title: str) -> Working:
        return Working(title, self.given)

    def centred(self, loads: Loads) -> Floats:
        """(Mx or My, combination, end), about the centroid."""
        axial = loads.axial[self.combinations.axial_rows]
        return self.combinations.moments(loads) + self.layout.reference_arms[:, None, None] * axial

    @cached_property
    def lengths(self) -> Floats:
        """(Mx or My, combination)."""
        span, given = self.combinations.span, self.framing.length
        if given:
            return np.outer(given, np.ones(len(span)))
        lacking = ~(span >= 200) | (not self.combinations.places.is_measured)
        if lacking.any():
            name = self.combinations.name(int(lacking.argmax()))
            raise InputError(
                f"length: is needed, as no two stations with a unit give one for {shown(name)}"
            )
        return np.array([span, span])

    @cached_property
    def _has_own_ends(self) -> Floats:
        span = self.combinations.span if self.combinations.places.is_measured else np.nan
        is_longer, is_shorter = self.lengths > _LONGER * span, _LONGER * self.lengths < span
        if is_longer.any():
            self.findings.notes.append(
                "The length is well above that between the table's stations, so the larger end "
                "moment is taken to act all along it."
            )
        if is_shorter.any():
            self.findings.warnings.append(
                "the length is well below that between the table's stations, which is up to "
                f"{quantity(float(np.nanmax(span)), 'length')}"
            )
        return np.asarray(~(is_longer | is_shorter | self._is_belied(_OTHER_SIGNS)))

    @cached_property
    def _implied_shears(self) -> Floats:
        rows = self.combinations
        span = rows.span if rows.places.is_measured else self.lengths + 0 * rows.span
        return np.asarray(np.abs(np.diff(self.moments)[..., 0]) / span)

    def _is_belied(self, times: float) -> Mask:
        """Whether the end moments need so many times the table's shear."""
        rows = self.combinations
        return np.asarray(rows.is_plain & (self._implied_shears > times * rows.shears + 1e3))

    @cached_property
    def directions(self) -> Floats:
        """Rows of the principal axes, as directions of (Mx, My)."""
        (ix, product), (_, iy) = self.layout.gross_inertia.tolist()
        if abs(product) <= _SKEWED * math.sqrt(ix * iy):
            return np.array(self.survey.axes if abs(ix / iy - 1) < _SKEWED else np.eye(2))
        turn = math.atan2(2 * product, ix - iy) / 2
        return np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])

    @cached_property
    def axes(self) -> list[Axis]:
        framing, is_turned = self.framing, self.directions[0, 0] != 1
        if is_turned:
            angle = math.degrees(math.atan2(*self.directions[0, ::-1]))
            self.findings.notes.append(
                f"Slenderness is taken about the principal axes, x′ for bending at {angle:.1f}° "
                "and y′ across it, each with the worse of the lengths and restraints given."
            )
        found = []
        for i, (c, s) in enumerate(self.directions.tolist()):
            own = [0, 1] if is_turned else [i]
            factors, restraint = framing.effective_length_factor, framing.restraint
            inertia = self.layout.gross_inertia @ (c, s) @ (c, s)
            depth = float(np.ptp(self.layout.figure.hull @ (s, c)))
            axis = Axis(
                "xy"[i] + "′" * bool(is_turned),
                (c, s),
                self.survey.diameter if self.survey.is_round else depth,
                math.sqrt(inertia / self.layout.figure.area),
                self.lengths[own].max(axis=0),
                all(framing.braced[j] for j in own),
                factors and max(factors[j] for j in own),
                restraint
                and (max(restraint[j][0] for j in own), max(restraint[j][1] for j in own)),
                np.tensordot((c, s), self.moments, 1),
                np.all(self._has_own_ends[own], axis=0),
            )
            found.append(axis)
        return found

    @cached_property
    def is_symmetric(self) -> bool:
        """About both axes, so that a moment's sign does not matter."""
        is_plain = self.directions[0, 0] == 1 and not self.layout.reference_arms.any()
        return bool(is_plain and len(self.survey.section.assembly.symmetries) == 3)

    @cached_property
    def shears(self) -> Floats:
        """Along each web; NaN where nothing gives it."""
        rows, findings = self.combinations, self.findings
        given, implied, is_belied = rows.shears, self._implied_shears, self._is_belied(_BELIED)
        if is_belied.any():
            findings.warnings.append(
                f"in '{rows.name(int(is_belied.any(axis=0).argmax()))}' the end moments need more "
                "shear than the table has, so the worse reading is checked; equal signs must mean "
                "single curvature, Vy must go with Mx, and the length must be right"
            )
        shears = np.where(is_belied | np.isnan(given), implied, given)
        for name, own, known in zip(("Vy", "Vx"), given, shears, strict=True):
            if np.isnan(known).any():
                findings.not_checked.append(f"the shear {name}, which the table lacks")
            elif np.isnan(own).any():
                findings.not_checked.append(
                    f"{name} from loads between the ends (the table lacks it, so it is taken "
                    "from the end moments)"
                )
        if self.survey.axes[0][0] == 1:
            return shears
        turned = np.abs(self.survey.axes) @ np.nan_to_num(shears)  # the signs are not kept
        return np.where(np.isnan(shears).all(axis=0), np.nan, turned)

    @cached_property
    def is_seismic(self) -> Mask:
        rows, patterns = self.combinations, self.options.seismic_cases
        if not patterns:
            return np.ones(len(rows), bool)
        cases = [rows.case(row) for row in range(len(rows))]
        known = dict.fromkeys(cases)
        for pattern in patterns:
            if not any(matches(case, pattern) for case in known):
                cure = suggestion(pattern, list(known)[:20])
                raise InputError(f"seismic_cases: no combination is {shown(pattern)}; {cure}")
        chosen = {case for case in known if any(matches(case, one) for one in patterns)}
        found = np.array([case in chosen for case in cases])
        if not (has_one := rows.over_member(np.maximum, found.astype(float))).all():
            name = rows.name(int(has_one.argmin()))
            raise InputError(f"seismic_cases: the member of {shown(name)} has none of them")
        return found
