"""Several slender analyses at once: the methods side by side, and diagrams for several lengths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.interaction.methods import is_factored
from fibersec.analysis.scope import not_checked_line
from fibersec.common.arrays import Floats
from fibersec.common.errors import CapacityError, InputError, reason_of
from fibersec.common.fields import whole_number
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.member.slender.capacity import (
    COMPRESSION,
    METHODS,
    Method,
    Support,
    at_capacity,
    beside_exact,
    make_method,
    under_load,
    warn_of,
)
from fibersec.member.slender.member import Eccentricity, Member, make_member
from fibersec.member.slender.result import SlenderResult
from fibersec.section.section import Section

_FLAG_ABOVE = 1.005  # the exact analysis is itself good to about this


@dataclass(frozen=True, repr=False, eq=False)
class SlenderComparison(Result):
    """The slender methods side by side. Each dict is by the method's name.

    Attributes:
        axial: The load that was checked, in N, or None.
        results: As `slender_capacity` gives them, but at its capacity where a method has no stable
            state under `axial`.
        ratios: The capacity with no factors, over that of "general".
        skipped: Why a method does not apply.
    """

    axial: float | None
    results: dict[str, SlenderResult]
    ratios: dict[str, float]
    skipped: dict[str, str]

    _derived = ("unsafe", "verdict", "not_checked", "warnings")

    @property
    def verdict(self) -> str | None:
        """The exact analysis's, which is unfactored. None where no load was given."""
        return self.results["general"].verdict_under(self.axial) if self.axial else None

    @property
    def not_checked(self) -> tuple[str, ...]:
        """What the exact analysis leaves out."""
        return self.results["general"].not_checked

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where a model or method is outside its range, is unsafe, or fails the load."""
        found = list(self.results["general"].warnings)
        for name, result in self.results.items():
            found += [c if name in c else f"'{name}': {c}" for c in result._cautions]
            if name in self.unsafe:
                found.append(
                    f"'{name}' exceeds the exact capacity by {self.ratios[name] - 1:.1%} on the "
                    "same material strengths"
                )
            if (self.axial or 0) > result.capacity:
                found.append(f"The axial load exceeds the slender capacity by '{name}'.")
        return tuple(found)

    @property
    def unsafe(self) -> list[str]:
        """The methods that exceed the exact capacity on the same material strengths."""
        return [name for name, ratio in self.ratios.items() if ratio > _FLAG_ABOVE]

    def _summary(self) -> Summary:
        exact = self.results["general"]
        values = [Value("exact capacity", exact.capacity, "force"), Value("limited by", exact.mode)]
        if self.axial:
            values += [Value("axial load", self.axial, "force"), Value("verdict", self.verdict)]
        notes = [
            *dict.fromkeys(note for result in self.results.values() for note in result.notes),
            *self.warnings,
            *(f"'{name}' is left out: {why}" for name, why in self.skipped.items()),
            not_checked_line(self.not_checked),
        ]
        return Summary("Slender column", values, [Table("Methods", self._columns())], notes)

    def _columns(self) -> Sequence[Column]:
        heads = [
            ("method", ""),
            ("factored", ""),
            ("capacity", "force"),
            ("moment", "moment"),
            ("deflection", "length"),
            ("limited by", ""),
            ("unfactored / exact", ""),
            ("flag", ""),
            ("utilisation", ""),
        ]
        rows = []
        for name, result in self.results.items():
            # Past its capacity an exact method has no moment to show.
            stands = result.axial == (self.axial or result.capacity)
            rows.append(
                (
                    name,
                    "yes" if result.factored else "no",
                    result.capacity,
                    result.moment if stands else None,
                    result.deflection if stands else None,
                    result.mode,
                    self.ratios[name],
                    "UNSAFE" if name in self.unsafe else "",
                    (self.axial or 0) / result.capacity,
                )
            )
        return Table.of_rows("", heads if self.axial else heads[:-1], rows).columns


@progress("Comparing")
def compare_slender(
    section: Section,
    *,
    length: float,
    eccentricity: Eccentricity,
    axial: float | None = None,
    angle: float = 0.0,
    bow: float = 0.0,
    effective_length_factor: float = 1.0,
    support: Support = "pinned",
) -> SlenderComparison:
    """Every slender method that applies, each with its default options, beside the exact one.

    Args:
        section: The cross-section.
        length: In mm.
        eccentricity: In mm along `angle`, from the reference point: one value, or (top, bottom), of
            opposite signs for double curvature.
        axial: A compressive load to check, in N.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        bow: An initial half-sine's height, in mm, on whichever side is worse.
        effective_length_factor: Times the length. Above 1 it means sway.
        support: "pinned", or "cantilever", which doubles the effective length.

    Returns:
        Each method's `results`, its `ratios` to the exact capacity, and those that are `unsafe`.
    """
    member = make_member(
        section, length, eccentricity, angle, bow, effective_length_factor, support
    )
    return compared(member, None if axial is None else COMPRESSION.argument("axial", axial))


def compared(
    member: Member, axial: float | None, chosen: SlenderResult | None = None
) -> SlenderComparison:
    """`chosen`, at its capacity, stands for its method's result with the default options."""
    results, nominal, skipped = {}, {}, {}
    for name in (name for name in METHODS if name != "biaxial"):  # the rest share one plane
        try:
            result = at_capacity(make_method(member, name, None, None), name)
            unfactored = result
            if is_factored(name, None):
                unfactored = at_capacity(make_method(member, name, False, None), name)
        except (InputError, CapacityError) as error:
            if name == "general":
                raise
            skipped[name] = reason_of(error)
            continue
        result = chosen if chosen and chosen.method == name else result
        results[name] = under_load(result, axial) if axial else result
        nominal[name] = unfactored.capacity
    ratios = {name: capacity / nominal["general"] for name, capacity in nominal.items()}
    return SlenderComparison(axial, results, ratios, skipped)


@dataclass(frozen=True, repr=False, eq=False)
class SlenderInteraction(Result):
    """N-M diagrams of slender columns, under equal end eccentricities.

    Attributes:
        label: Says what the method is, and whether it is factored.
        lengths: In mm.
        eccentricity: From the reference point, in mm.
        axial: The capacity in N, with a row for each length and a column for each eccentricity.
        moment: The first-order moment, `axial` times `eccentricity`, in N·mm.
        not_checked: What the method leaves out.
        warnings: Where a model or the method is outside its range, or a capacity is too high.
    """

    label: str
    lengths: Floats
    eccentricity: Floats
    axial: Floats
    moment: Floats
    not_checked: tuple[str, ...]
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        columns = [
            Column("length", self.lengths, "length"),
            Column("largest axial load", self.axial.max(axis=1), "force"),
            Column("largest first-order moment", self.moment.max(axis=1), "moment"),
        ]
        values = [Value("lengths", len(self.lengths))]
        return Summary(
            f"Slender N-M diagrams: {self.label}",
            values,
            [Table("Lengths", columns)],
            [*self.warnings, not_checked_line(self.not_checked)],
        )

    def _columns(self) -> Sequence[Column]:
        lengths, eccentricity = np.meshgrid(self.lengths, self.eccentricity, indexing="ij")
        return [
            Column("length", lengths.ravel(), "length"),
            Column("eccentricity", eccentricity.ravel(), "length"),
            Column("axial", self.axial.ravel(), "force"),
            Column("moment", self.moment.ravel(), "moment"),
        ]


def slender_interaction(
    section: Section,
    *,
    lengths: Sequence[float],
    method: Method = "general",
    angle: float = 0.0,
    points: int = 20,
    bow: float = 0.0,
    effective_length_factor: float = 1.0,
    support: Support = "pinned",
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
) -> SlenderInteraction:
    """The capacity against the first-order moment, under equal end eccentricities.

    Args:
        section: The cross-section.
        lengths: Up to 100, in mm.
        method: As in `slender_capacity`.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        points: The eccentricities for each length, from zero to nearly pure bending.
        bow: An initial half-sine's height, in mm, on whichever side is worse.
        effective_length_factor: Times the length. Above 1 it means sway.
        support: "pinned", or "cantilever", which doubles the effective length.
        factored: False drops the factors of "aci318" or "ec2". No other method has any.
        options: The method's own; see docs/analyses.md.

    Returns:
        Arrays `axial` in N and `moment` in N·mm, with a row for each length.
    """
    if np.ndim(lengths) != 1 or not 0 < len(lengths) <= 100:
        raise InputError("lengths: give a list of 1 to 100 lengths")
    share = np.linspace(0, 0.99, whole_number("points", points, 2, 1000))
    eccentricities = 0.4 * assembly_of(section).radius * np.tan(share * np.pi / 2)

    def solved(length: float, eccentricity: float) -> SlenderResult:
        member = make_member(
            section, length, eccentricity, angle, bow, effective_length_factor, support
        )
        result = beside_exact(at_capacity(make_method(member, method, factored, options), method))
        advance(1)
        return result

    with progress("Slender columns", len(lengths) * len(eccentricities)) as advance:
        results = [[solved(length, e) for e in eccentricities] for length in lengths]
    worst = [max(row, key=lambda result: result._over_exact or 0) for row in results]
    for result in worst:
        warn_of(result)
    axial = np.array([[result.axial for result in row] for row in results])
    return SlenderInteraction(
        worst[0].label,
        np.array([result.member.length for result in worst]),
        eccentricities,
        axial,
        axial * eccentricities,
        worst[0].not_checked,
        tuple(dict.fromkeys(caution for result in worst for caution in result.warnings)),
    )
