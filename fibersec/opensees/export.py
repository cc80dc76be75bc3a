"""A section exported to OpenSees: into a live session, or as a Python or Tcl script."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from fibersec.analysis.arguments import assembly_of
from fibersec.common.directions import direction
from fibersec.common.errors import InputError, require_choice
from fibersec.common.fields import ANGLE, Measure, whole_number
from fibersec.common.result import Result
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.common.version import __version__
from fibersec.detailing.figure import Figure
from fibersec.detailing.geometry import polygons, second_moment
from fibersec.detailing.shapes import Rectangle
from fibersec.laws.law import initial_modulus
from fibersec.member.supports import Support
from fibersec.opensees import run, scripts
from fibersec.opensees.column import OpenSeesColumn, whole_column
from fibersec.opensees.fibers import net_of_bars
from fibersec.opensees.scripts import UNITS, Session
from fibersec.section.fibers import Fibers, mesh_fibers
from fibersec.section.section import Section

MOST_FIBERS = 10_000  # beyond this OpenSees gives wrong results with no message

_DIVISIONS = {(2, "cyclic"): 60, (3, "cyclic"): 24, (2, "exact"): 600, (3, "exact"): 100}
_SKEW = 7.0  # degrees; in a skewed grid no row of fibers spalls all at once
_LAST_TAG = 2**31 - 1


@dataclass(frozen=True, repr=False, eq=False)
class OpenSeesExport(Result):
    """A section for OpenSees. `to_csv` writes its fibers, in the section's own axes.

    Attributes:
        tag: The section's.
        ndm: 2 or 3.
        units: Of the OpenSees model.
        gj: The torsional stiffness in N·mm², whatever the `units`; None in 2D.
        material_tags: Every tag used.
        materials: The tag of each zone's and steel's fibers, by name.
        misfits: The largest difference of each backbone from its law, over the peak stress.
    """

    tag: int
    ndm: int
    units: str
    gj: float | None
    material_tags: tuple[int, ...]
    materials: dict[str, int]
    misfits: dict[str, float]
    section: Section = field(repr=False)
    """Internal: the section that was exported."""
    _model: scripts.Model
    fibers: Fibers = field(repr=False)
    """Internal: the fibers, net of the bars."""

    _derived = ("next_material_tag",)

    @property
    def next_material_tag(self) -> int:
        """The `material_tag` for the next section of the same model."""
        return self.material_tags[-1] + 1

    def apply(self, ops: Session = None) -> "OpenSeesExport":
        """Define the materials and the section in a live model, and return this export.

        Args:
            ops: `openseespy.opensees`, which is the default, or xara's model.
        """
        scripts.apply(self._model, ops or run.openseespy())
        return self

    def python(self) -> str:
        """Returns the text of a module with one function, `define_section(ops=None)`."""
        return scripts.python(self._model)

    def tcl(self) -> str:
        """Returns the text of a Tcl script that defines the materials and the section."""
        return scripts.tcl(self._model)

    def verify(self, axial: float = 0.0, angle: float | None = None) -> run.Verification:
        """Run the export in OpenSees, whose session must be empty, beside fibersec's own curve.

        Args:
            axial: In N, compression positive, whatever the export's `units`.
            angle: In degrees; by default the export's. In 2D it may be turned by 180, and in 3D by
                any multiple of 90.

        Returns:
            Both curves, and their `largest_difference`.
        """
        angle = self._model.angle if angle is None else ANGLE.argument("angle", angle)
        return run.verify(self._model, self.section, axial, angle)

    def column(
        self,
        axial: float = 0.0,
        *,
        length: float,
        support: Support = "cantilever",
        displacements: ArrayLike | None = None,
        p_delta: bool = True,
    ) -> OpenSeesColumn:
        """Returns a whole column of this 2D section, with an element and a run.

        Args:
            axial: In N, compression positive, whatever the export's `units`.
            length: The cantilever's, or between the fixed ends, in mm.
            support: "cantilever", or "fixed" at both ends.
            displacements: A signed history in mm, of which the peaks are kept; by default one push
                to where `assess` expects a failure in flexure.
            p_delta: Whether the axial load's moment comes off the lateral force.
        """
        member = axial, length, support, displacements, p_delta
        return whole_column(self._model, self.section, *member)

    def _summary(self) -> Summary:
        values = [
            Value("section tag", str(self.tag)),
            Value("material tags", f"{self.material_tags[0]} to {self.material_tags[-1]}"),
            Value("fibers", len(self._model.fibers)),
            Value("units", self.units),
        ]
        rows = [(name, str(tag), self.misfits[name]) for name, tag in self.materials.items()]
        table = Table.of_rows(
            "Materials", [("name", ""), ("tag", ""), ("backbone misfit", "percent")], rows
        )
        return Summary(f"OpenSees export, {self.ndm}D", values, [table])

    def _columns(self) -> Sequence[Column]:
        return self.fibers._columns()[:5]


def torsional_stiffness(section: Section) -> float:
    """Uncracked GJ, with ν = 0.2. But for rectangles, J is A⁴/(4π²·Ip), less the voids'."""

    def solid(ring: shapely.LinearRing) -> float:
        area = shapely.Polygon(ring)
        polar = sum(
            second_moment(Figure(area).edges, area.centroid.coords[0], v) for v in ((1, 0), (0, 1))
        )
        return float(area.area**4 / (4 * math.pi**2 * polar))

    shape, parts = section.shape, polygons(section.layout.outline)
    constant = sum(solid(part.exterior) - sum(map(solid, part.interiors)) for part in parts)
    if isinstance(shape, Rectangle) and not (shape.wall or shape.corner_radius):
        b, h = sorted((shape.width, shape.depth))
        constant = h * b**3 * (1 / 3 - 0.21 * b / h * (1 - (b / h) ** 4 / 12))
    moduli = [initial_modulus(zone.law) for zone in section.zones]
    return float(
        np.average(moduli, weights=[z.geometry.area for z in section.zones]) / 2.4 * constant
    )


def _mesh(
    section: Section, ndm: int, materials: str, divisions: int | None, angle: float
) -> Fibers:
    count = _DIVISIONS[ndm, materials] if divisions is None else divisions
    if (ndm, materials) == (3, "exact"):
        angle = _SKEW
    while True:
        fibers = mesh_fibers(section.layout, count, angle, strips=ndm == 2)
        if len(fibers) < MOST_FIBERS:
            cosine, sine = direction(angle)
            return net_of_bars(fibers, (sine, cosine) if ndm == 2 else None)
        if divisions is not None or count == 1:
            raise InputError(
                f"divisions: {count} gives {len(fibers)} fibers, and OpenSees is wrong without "
                f"warning beyond {MOST_FIBERS}; use fewer divisions or bars"
            )
        count = int(0.95 * count)


def _header(section: Section, ndm: int, units: str, angle: float, gj: float | None) -> list[str]:
    x, y = (coordinate / UNITS[units][1] for coordinate in section.layout.reference)
    axes = "OpenSees y is the section's y and z its x, so Mz = Mx and My = -(the section's My)."
    if ndm == 2:
        axes = f"OpenSees y points {angle:g} degrees from the section's +y towards its +x."
    return [
        f"Fiber section for a {ndm}D model, from fibersec {__version__}.",
        f"Units: {units} (force and length).",
        f"Section: {scripts.as_comment(section.name)}",
        f"Axes: {axes}",
        "Signs: tension is positive, and a positive Mz compresses +y.",
        f"Reference point: ({x:.9g}, {y:.9g}) in the section's axes; fibers are measured from it.",
        f"Concrete areas are {'net of' if section.deduct_bars else 'not reduced by'} the bars.",
        "Needs: OpenSees 3.3 or later (for -noCentroid), or xara.",
        *([f"Torsion: elastic, GJ = {gj:.6g}."] if gj else []),
    ]


def to_opensees(
    section: Section,
    tag: int = 1,
    ndm: Literal[2, 3] = 2,
    materials: Literal["cyclic", "exact"] = "cyclic",
    *,
    material_tag: int = 1,
    units: Literal["N-mm", "kN-m", "N-m", "kip-in"] = "N-mm",
    divisions: int | None = None,
    angle: float = 0.0,
    gj: float | None = None,
) -> OpenSeesExport:
    """Export a section as an OpenSees fiber section.

    Args:
        section: The cross-section.
        tag: The section's tag.
        ndm: The model's dimensions. In 3D, OpenSees's y is the section's y, and its z the x.
        materials: "cyclic" ones unload and reload; "exact" ones are the laws as tables, for
            monotonic work only.
        material_tag: The first material's tag.
        units: The model's force and length.
        divisions: Strips in 2D and cells each way in 3D; by default 60 and 24, or for "exact" 600
            and up to 100.
        angle: In 2D, where OpenSees's y points: degrees from the section's +y towards its +x.
        gj: In 3D, the torsional stiffness in N·mm²; by default the uncracked section's.

    Returns:
        The export, to `apply()` to a live model or to write out with `python()` or `tcl()`.
    """
    from fibersec.opensees import materials as converters  # it brings in SciPy

    assembly = assembly_of(section)
    tag, angle = whole_number("tag", tag, 1, _LAST_TAG), ANGLE.argument("angle", angle)
    tags = itertools.count(whole_number("material_tag", material_tag, 1, _LAST_TAG - 10_000))
    require_choice("ndm", ndm, (2, 3))
    require_choice("materials", materials, ("cyclic", "exact"))
    require_choice("units", units, UNITS)
    if (ndm == 3 and angle) or (ndm == 2 and gj is not None):
        raise InputError(
            "angle is for 2D, where it picks the axis, and gj for 3D; remove the other"
        )
    force, length = UNITS[units]
    if ndm == 3:
        gj = torsional_stiffness(section) if gj is None else Measure(low=1).argument("gj", gj)
    scaled_gj = gj and gj / (force * length**2)
    convert = converters.exact if materials == "exact" else converters.cyclic
    names: list[str] = []
    converted = []
    laws = section.layout.named_laws, assembly.materials, section.layout.initial_strains
    for (name, law), own, initial in zip(*laws, strict=True):
        names.append(f"{name} ({len(names) + 1})" if name in names else name)
        material = convert(law, not own.held_above, tags, force / length**2)
        converted.append(converters.prestrained(material, initial, tags))
    fiber_tags = [material.tags[-1] for material in converted]
    fibers, (c, s) = _mesh(section, ndm, materials, divisions, angle), direction(angle)
    x, y = fibers.x - assembly.layout.reference[0], fibers.y - assembly.layout.reference[1]
    rows = np.column_stack([y * c + x * s, x * (ndm == 3), fibers.area / length]).round(9) / length
    model = scripts.Model(
        tag,
        int(ndm),
        units,
        angle,
        _header(section, ndm, units, angle, scaled_gj),
        [
            (
                f"{scripts.as_comment(name)}: {m.description}; backbone misfit {m.misfit:.1%}",
                m.commands,
            )
            for name, m in zip(names, converted, strict=True)
        ],
        ("Fiber", tag, "-noCentroid", *(("-GJ", scaled_gj) if scaled_gj else ())),
        [(*row, fiber_tags[law]) for row, law in zip(rows.tolist(), fibers.law_index, strict=True)],
        materials == "cyclic",
    )
    return OpenSeesExport(
        tag,
        int(ndm),
        units,
        gj,
        tuple(tag for m in converted for tag in m.tags),
        dict(zip(names, fiber_tags, strict=True)),
        {n: m.misfit for n, m in zip(names, converted, strict=True)},
        section,
        model,
        fibers,
    )
