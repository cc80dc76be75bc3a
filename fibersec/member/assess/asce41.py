"""ASCE 41's hinge, as frame programs take it."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from fibersec.analysis.scope import warning_lines
from fibersec.codes import asce41
from fibersec.codes.asce41.hinges import LEAST_TIE_RATIO
from fibersec.common.errors import InputError
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.member.assess.cantilever import Cantilever
from fibersec.member.assess.drift import asce_rotations, asce_strength

_NOTES = (
    "The section's strengths are taken as the expected ones: enter 1.5·fc and 1.25·fy, or tested "
    "values (those factors are from memory). Ties are taken as well anchored, and a circle's "
    "hoops as seismic ones.",
    "Not checked: splices and anchorage, whose tables give less; a change of axial load; bending "
    "about both axes.",
)


@dataclass(frozen=True)
class Backbone:
    """One direction of a hinge. All are positive, and rotations are plastic, in radians.

    Attributes:
        yield_moment: The nominal moment, or less where shear governs, in N·mm.
        peak_ratio: The moment at point C over that.
        a, b: The rotations at which the strength drops, and at which the axial load is lost.
        c: The moment between them, over the yield moment.
        io, ls, cp: The limits for immediate occupancy, life safety and collapse prevention.
    """

    yield_moment: float
    peak_ratio: float
    a: float
    b: float
    c: float
    io: float
    ls: float
    cp: float


@dataclass(frozen=True, repr=False, eq=False)
class AsceHinge(Result):
    """ASCE 41-17's moment-rotation hinge. `to_csv` writes its points.

    Attributes:
        positive, negative: Bending along the angle, and against it.
        values: The steps of the positive one, each with its `source`.
        warnings: Where the tables do not cover the column, or shear governs it.
        notes: What is assumed and left out.
    """

    positive: Backbone
    negative: Backbone
    values: tuple[Value, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = _NOTES

    def _points(self) -> list[tuple[str, float, float]]:
        def side(one: Backbone, sign: int) -> list[tuple[str, float, float]]:
            moments, turns = (1.0, one.peak_ratio, one.c, one.c), (0.0, one.a, one.a, one.b)
            return [
                (name + "-" * (sign < 0), sign * moment + 0.0, sign * turn + 0.0)
                for name, moment, turn in zip("BCDE", moments, turns, strict=True)
            ]

        return [*side(self.negative, -1)[::-1], ("A", 0.0, 0.0), *side(self.positive, 1)]

    def table(self) -> str:
        """Returns the rows E- to E of Moment/SF and Rotation/SF, split by tabs, to paste into
        SAP2000 or ETABS. The scale factors are each side's `yield_moment`, and 1."""
        return "".join(f"{moment:.4g}\t{turn:.4g}\n" for _, moment, turn in self._points())

    def _columns(self) -> Sequence[Column]:
        heads = [("point", ""), ("Moment/SF", ""), ("Rotation/SF", "")]
        return Table.of_rows("", heads, self._points()).columns

    def _summary(self) -> Summary:
        heads = [("side", ""), ("moment SF", "moment"), ("IO", ""), ("LS", ""), ("CP", "")]
        rows = [
            (name, one.yield_moment, sign * one.io, sign * one.ls, sign * one.cp)
            for name, one, sign in (("positive", self.positive, 1), ("negative", self.negative, -1))
        ]
        tables = [
            Table("Backbone, with a rotation SF of 1", self._columns()),
            Table.of_rows("Scale factors and acceptance limits", heads, rows),
        ]
        notes = [*warning_lines(self.warnings), *self.notes]
        return Summary(f"{asce41.NAME} hinge", self.values, tables, notes)


def _side(end: Cantilever, shear: float) -> tuple[Backbone, tuple[Value, ...]]:
    """`shear` is the column's when its ends yield."""
    strength, turns, nominal = asce_strength(end), asce_rotations(end, shear), end.yielding
    most = nominal.yield_moment * strength / shear
    moment = min(nominal.yield_moment, most)
    peak = min(max(end.curve.peak.moment, moment), most) if turns.a.value else moment
    steps = (
        Value("yield moment", moment, "moment", "the nominal one, or less where shear governs"),
        *turns,
        Value("n", end.axial_ratio, "", "N/(Ag·fc)"),
        Value("ρt", end.sizes.tie_ratio, "", "Av/(b·s)"),
        Value("VCol0", strength, "force", "Eq. 10-3"),
        Value("Vy/VCol0", shear / strength),
    )
    return Backbone(moment, peak / moment, *(turn.value for turn in turns)), steps


def asce_hinge(ends: Sequence[Cantilever], is_fixed: bool, cautions: Sequence[str]) -> AsceHinge:
    """`ends` bend along the angle and against it."""
    if untested := ends[0].sizes.untested:
        raise InputError(f"section: ASCE 41's tables for concrete columns do not cover {untested}")
    if not ends[0].sizes.is_tested:
        raise InputError(
            "shape: ASCE 41's tables for columns cover solid rectangles and circles; walls and "
            "other outlines have tables of their own, which fibersec lacks"
        )
    shears = [end.plastic_shear for end in ends]
    shears = [fmean(shears)] * 2 if is_fixed else shears
    (positive, steps), (negative, _) = map(_side, ends, shears)
    warnings = list(cautions)
    if any(shear > asce_strength(end) for end, shear in zip(ends, shears, strict=True)):
        warnings.append("shear governs, so the hinge yields below the section's nominal moment")
    if min(end.sizes.tie_ratio for end in ends) < LEAST_TIE_RATIO:
        warnings.append(
            f"the tables start at a tie ratio of {LEAST_TIE_RATIO}, so the hinge is given no "
            "rotation; treat the column as force-controlled"
        )
    return AsceHinge(positive, negative, steps, tuple(warnings))
