"""What a verdict covers, and what it leaves out."""

from collections.abc import Sequence
from dataclasses import dataclass

from fibersec.section.layout import Layout

BEYOND_BENDING = (
    "load factors and combinations (each load is taken as a design load)",
    "shear and torsion",
    "detailing (steel ratios, and the spacing of bars and ties)",
    "bar buckling, splices and anchorage",
    "seismic rules, serviceability and fire",
)
NO_SAFETY = "safety (there is no strength or material factor, so this is not a code check)"


@dataclass(frozen=True)
class Scope:
    """Of a method. `cautions` say where it is used outside its range, and `notes` how it reads
    this section."""

    factored: bool = False
    left_out: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    of_parts: tuple[str, ...] = ()  # what is left out of a section that is not plain

    def not_checked(self, *first: str) -> tuple[str, ...]:
        own = *first, *self.left_out, *self.of_parts
        return (*[NO_SAFETY] * (not self.factored), *own, *BEYOND_BENDING)

    def verdict(self, passed: bool, covers: str) -> str:
        if not passed:
            return f"fails: {covers}"
        outcome = "passes for this alone" if self.factored else "within the unfactored strength"
        return f"{outcome}: {covers}"


def section_scope(layout: Layout) -> Scope:
    """Of a method that takes the section's own laws."""
    bond = [f"bond and the transfer of load to {layout.unusual}"] * bool(layout.unusual)
    if any(plate.name != "tube" for plate in layout.plates):
        bond.append("local buckling of profiles")
    return Scope(cautions=layout.cautions, of_parts=tuple(bond))


def not_checked_line(items: Sequence[str]) -> str:
    return f"Not checked: {'; '.join(items)}."


def warning_lines(warnings: Sequence[str]) -> list[str]:
    return [f"Warning: {text}." for text in warnings]
