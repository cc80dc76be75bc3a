"""Several sections side by side: their curves, diagrams and steel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fibersec.analysis.arguments import require_section
from fibersec.analysis.curvature import MomentCurvature, moment_curvature
from fibersec.analysis.interaction.diagram import Interaction, interaction
from fibersec.analysis.properties import Properties, properties
from fibersec.common import door
from fibersec.common.errors import CapacityError, InputError
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.section.section import Section

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Sections = Sequence[Section] | Mapping[str, Section]


@dataclass(frozen=True, repr=False, eq=False)
class SectionComparison(Result):
    """Several sections under one load, unfactored. The dicts are keyed by the sections' names.

    Attributes:
        axial: The axial load, in N, compression positive.
        curves: Each one's moment-curvature curve.
        diagrams: Each one's `peak` N-M diagram.
        properties: Each one's properties, with the mass of its steel.
        cautions: Each one's warnings, where it is outside its model's range.
        skipped: Why a section gave no curve.
    """

    axial: float
    curves: dict[str, MomentCurvature]
    diagrams: dict[str, Interaction]
    properties: dict[str, Properties]
    cautions: dict[str, tuple[str, ...]]
    skipped: dict[str, str]

    def plot_diagrams(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the N-M diagrams, and return the axes. `plot` draws the curves.

        Args:
            ax: The Matplotlib axes to draw on; by default a new figure's.
            units: "si" or "us".
        """
        return door.plot(self, ax, units, "diagrams")

    def _summary(self) -> Summary:
        values = [Value("sections", len(self.diagrams)), Value("axial load", self.axial, "force")]
        notes = [f"{name}: {text}" for name, own in self.cautions.items() for text in own]
        notes += [f"{name} has no curve: {why}" for name, why in self.skipped.items()]
        return Summary(
            "Sections compared, unfactored", values, [Table("Sections", self._columns())], notes
        )

    def _columns(self) -> Sequence[Column]:
        heads = [
            ("section", ""),
            ("peak moment", "moment"),
            ("ductility", ""),
            ("squash load", "force"),
        ]
        heads += [(f"{way} steel", "mass per length") for way in ("longitudinal", "transverse")]
        rows = []
        for name, own in self.properties.items():
            curve, squash = self.curves.get(name), float(self.diagrams[name].axial.max())
            figures = (curve.peak.moment, curve.ductility) if curve else (None, None)
            rows.append((name, *figures, squash, own.longitudinal_mass, own.transverse_mass))
        return Table.of_rows("", heads, rows).columns


def named_sections(sections: Sections) -> dict[str, Section]:
    if isinstance(sections, Mapping):
        return {str(name): require_section(one) for name, one in sections.items()}
    names = [require_section(one).name for one in sections]
    is_clear = all(names) and len(set(names)) == len(names)
    numbered = (name if is_clear else f"{i} {name}".strip() for i, name in enumerate(names, 1))
    return dict(zip(numbered, sections, strict=True))


def compare_sections(sections: Sections, axial: float, angle: float) -> SectionComparison:
    named, curves, skipped = named_sections(sections), {}, {}
    if len(named) < 2:
        raise InputError("section: give two or more different ones, or one by itself")
    for name, section in named.items():
        try:
            curves[name] = moment_curvature(section, axial, angle)
        except CapacityError as error:
            skipped[name] = str(error)
    return SectionComparison(
        axial,
        curves,
        {name: interaction(section, angle) for name, section in named.items()},
        {name: properties(section, angle) for name, section in named.items()},
        {name: section.layout.cautions for name, section in named.items()},
        skipped,
    )
