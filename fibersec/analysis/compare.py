"""Every applicable confinement model on one section."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, overload

import numpy as np

from fibersec.analysis.arguments import assembly_of, require_section
from fibersec.analysis.curvature import MomentCurvature, moment_curvature
from fibersec.analysis.side_by_side import SectionComparison, Sections, compare_sections
from fibersec.common import door
from fibersec.common.errors import CapacityError, InputError, reason_of
from fibersec.common.fields import ANGLE, FORCE
from fibersec.common.progress import progress
from fibersec.common.result import Result
from fibersec.common.spec import given_fields
from fibersec.common.summary import Column, Summary, Table, Value, figure
from fibersec.laws.law import Law
from fibersec.models.registry import MODELS, find_model
from fibersec.section.section import Section, quiet_section

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """What each confinement model makes of one section. The dicts are keyed by the model's name.

    `plot` draws the band of all the curves, and names a few; `plot_laws` does so for the laws.

    Attributes:
        axial: The axial load, in N, compression positive.
        curves: Each model's moment-curvature curve, in 1/mm and N·mm.
        cautions: Each model's warnings, where the section is outside its range.
        skipped: Why a model gave no curve.
    """

    axial: float
    curves: dict[str, MomentCurvature]
    cautions: dict[str, tuple[str, ...]]
    skipped: dict[str, str]
    own: str = field(default="", repr=False)
    """Internal: the model that the section itself uses for its first core."""

    _derived = ("spread",)

    @property
    def laws(self) -> dict[str, Law]:
        """By model, the published law of the first core, in MPa."""
        return {name: curve.section.cores[0].law for name, curve in self.curves.items()}

    @property
    def spread(self) -> dict[str, tuple[float, float]]:
        """The least and the largest "peak_stress" (MPa), "peak_moment" (N·mm) and "ductility"."""
        found = {
            "peak_stress": [law.peak_stress for law in self.laws.values()],
            "peak_moment": [curve.peak.moment for curve in self.curves.values()],
            "ductility": [curve.ductility for curve in self.curves.values() if curve.ductility],
        }
        return {name: (min(values), max(values)) for name, values in found.items() if values}

    def plot_laws(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw the band of the models' laws, and name a few. `plot` draws their curves.

        Args:
            ax: The axes to draw on; by default those of a new figure.
            units: Those shown: "si" or "us".

        Returns:
            The axes.
        """
        return door.plot(self, ax, units, "laws")

    def to_dict(self) -> dict[str, object]:
        """The comparison as plain data that `json` can write.

        Returns:
            `axial`, `curves`, `cautions`, `skipped` and `spread`, in N and mm; and under "laws",
            each law's peak, its ultimate strain and 101 points of its curve, in MPa.
        """
        laws = {}
        for name, law in self.laws.items():
            strain = np.linspace(0, law.ultimate_strain, 101)
            laws[name] = {
                "peak_stress": law.peak_stress,
                "peak_strain": law.peak_strain,
                "ultimate_strain": law.ultimate_strain,
                "strain": strain.tolist(),
                "stress": law.stress(strain).tolist(),
            }
        return {**super().to_dict(), "laws": laws}

    def _summary(self) -> Summary:
        values = [Value("models", len(self.curves)), Value("axial load", self.axial, "force")]
        for name, (low, high) in self.spread.items():
            kind = {"peak_stress": "stress", "peak_moment": "moment"}.get(name, "")
            ratio = f"{figure(high / low)} times the least" if low > 0 else ""
            words = name.replace("_", " ")
            values += [
                Value(f"least {words}", low, kind),
                Value(f"largest {words}", high, kind, ratio),
            ]
        notes = [caution for cautions in self.cautions.values() for caution in cautions]
        notes += [f"'{name}' is left out: {why}" for name, why in self.skipped.items()]
        return Summary(
            "Models compared",
            values,
            [Table("Models", self._columns())],
            list(dict.fromkeys(notes)),
        )

    def _columns(self) -> Sequence[Column]:
        heads = [
            ("model", ""),
            ("fcc", "stress"),
            ("peak strain", ""),
            ("ultimate strain", ""),
            ("peak moment", "moment"),
            ("ductility", ""),
            ("in range", ""),
        ]
        rows = [
            (
                name,
                law.peak_stress,
                law.peak_strain,
                law.ultimate_strain,
                self.curves[name].peak.moment,
                self.curves[name].ductility,
                "no" if self.cautions[name] else "yes",
            )
            for name, law in self.laws.items()
        ]
        return Table.of_rows("", heads, rows).columns


@overload
def compare(
    section: Section, axial: float = 0.0, angle: float = 0.0, *, models: Sequence[str] | None = None
) -> Comparison: ...
@overload
def compare(section: Sections, axial: float = 0.0, angle: float = 0.0) -> SectionComparison: ...
@progress("Comparing")
def compare(
    section: Section | Sections,
    axial: float = 0.0,
    angle: float = 0.0,
    *,
    models: Sequence[str] | None = None,
) -> Comparison | SectionComparison:
    """Run one section's curve under each confinement model, or put several sections side by side.

    Args:
        section: A section with confinement. Its `model_options` go only to its own model. Or
            two or more sections, in a list or in a dict by name.
        axial: The axial load, in N, compression positive.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        models: The models' names; by default all that suit the section's confinement.

    Returns:
        Each model's law and curve, and their spread. A model that fails is listed in `skipped`.
        Of several sections, each one's curve, N-M diagram and steel.

    Raises:
        InputError: The section has no confinement, a name is unknown, or no model applies.
        CapacityError: The section carries `axial` under none of the models.
    """
    axial, angle = FORCE.argument("axial", axial), ANGLE.argument("angle", angle)
    if isinstance(section, Mapping | list | tuple):
        if models:
            raise InputError("models: are compared on one section; give one, or leave them out")
        return compare_sections(section, axial, angle)
    section = require_section(section)
    systems = {core.measures.system for core in assembly_of(section).layout.cores}
    if not systems:
        raise InputError("confinement: the section has none, so there are no models to compare")
    fitting = [
        m.name for m in MODELS.values() if systems <= set(m.systems) and m.name != "composed"
    ]
    own = {section.model, *(core.model for core in section.cores)}
    curves, cautions, skipped = {}, {}, {}
    for name in [find_model(name).name for name in models] if models else fitting:
        try:
            changes = {
                "model": name,
                "model_options": section.model_options if name in own else None,
            }
            variant = quiet_section({**given_fields(section), **changes})
            curves[name] = moment_curvature(variant, axial, angle)
            cautions[name] = variant.layout.cautions
        except (InputError, CapacityError) as error:
            skipped[name] = reason_of(error)
            failure = error
    if not curves:
        raise failure
    return Comparison(axial, curves, cautions, skipped, section.cores[0].model)
