"""The calculation report: one self-contained HTML page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.curvature import moment_curvature
from fibersec.analysis.interaction.check import LoadCheck, check
from fibersec.analysis.interaction.diagram import interaction
from fibersec.analysis.interaction.ec2 import EurocodeFactors
from fibersec.analysis.interaction.methods import CODES, Method
from fibersec.analysis.loads import Loads
from fibersec.analysis.properties import properties
from fibersec.analysis.scope import not_checked_line
from fibersec.common.door import FilePath
from fibersec.common.errors import FibersecError, InputError
from fibersec.common.progress import progress
from fibersec.common.result import summary_of
from fibersec.common.summary import Summary, Value, shown_unit
from fibersec.io.output import write_whole
from fibersec.io.section_file import require_no_section
from fibersec.member.assess.assessment import Assessment, assess
from fibersec.member.slender.capacity import at_capacity, make_method
from fibersec.member.slender.families import SlenderComparison, compared
from fibersec.member.slender.member import Eccentricity, make_member
from fibersec.member.supports import Support
from fibersec.section.describe import describe, steel_laws
from fibersec.section.section import Section
from fibersec.views.report_inputs import assumptions, inputs


@dataclass(frozen=True)
class _Chapter:
    title: str
    summaries: Sequence[Summary]
    image: str | None
    wide: bool


@dataclass
class _Findings:
    """What stands on the first page."""

    values: list[Value]
    warnings: list[str]
    notes: list[str] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)

    def add_check(self, checked: LoadCheck) -> None:
        self.values.append(
            Value("largest utilisation", checked.utilisation.max(), "", checked.verdict)
        )
        if not checked.passed:
            self.warnings.append(
                f"{int((checked.utilisation > 1).sum())} loads exceed the capacity."
            )
        self.verdicts.append(checked.verdict)
        self.warnings += checked.warnings
        self.notes.append(f"Load check. {not_checked_line(checked.not_checked)}")

    def add_column(self, column: SlenderComparison, method: str) -> None:
        chosen = column.results[method]
        self.values.append(Value("slender capacity", chosen.capacity, "force", chosen.label))
        if column.axial:
            used, verdict = column.axial / chosen.capacity, chosen.verdict_under(column.axial)
            self.values.append(Value("slender utilisation", used, "", verdict))
            self.verdicts.append(verdict)
        else:
            self.warnings.append("The axial load is not compressive, so the column is not checked.")
        self.warnings += chosen.warnings
        if column.axial and column.axial > column.results["general"].capacity:
            self.warnings.append("The axial load exceeds the exact slender capacity.")
        if method in column.unsafe:
            self.warnings.append(f"'{method}' is above the exact capacity, by 'general'.")
        self.notes.append(f"Slender column. {not_checked_line(chosen.not_checked)}")

    def add_assessment(self, column: Assessment) -> None:
        low, high = (moved / column.length for moved in column.ultimate_range)
        drift, scatter = column.states["ultimate"].drift, f"10 to 90%: {low:.1%} to {high:.1%}"
        way = f"at {column.angle:g}°"
        self.values += [
            Value(f"earthquake {way}: mode", column.mode, "", "expected, not a design check"),
            Value(f"peak lateral force {way}", column.force, "force", "net of P-delta"),
            Value(f"ultimate drift {way}", drift, "percent", scatter),
        ]
        if column.mode != "flexure":
            self.warnings.append(f"In an earthquake {way} it is expected to fail in {column.mode}.")
        self.warnings += column.warnings
        self.notes.append(f"Earthquake. {not_checked_line(column.not_checked)}")


def _section_options(
    method: str, options: Mapping[str, object] | None
) -> Mapping[str, object] | None:
    """Of a code's options for a slender column, those that its section takes."""
    if method not in CODES or not isinstance(options, Mapping):
        return options
    own = EurocodeFactors.model_fields if method == "ec2" else ()
    return {key: value for key, value in options.items() if key in own}


def _slender_summaries(column: SlenderComparison, method: str) -> list[Summary]:
    """Of a code, its own alone."""
    member = column.results["general"].member
    given = [
        Value("length", member.length, "length"),
        Value("angle", math.degrees(math.atan2(*member.direction[::-1])) % 360, "angle"),
        Value(
            "eccentricity at the top",
            member.ends[0],
            "length",
            "along that angle, from the centroid",
        ),
        Value("eccentricity at the bottom", member.ends[1], "length"),
    ]
    steps = {name: replace(summary_of(one), notes=()) for name, one in column.results.items()}
    shown = [steps[method]] if method in CODES else [summary_of(column), *steps.values()]
    return [Summary("Pinned column", given), *shown]


def _both_axes(
    section: Section,
    axial: float,
    height: float,
    angle: float,
    support: Support,
    findings: _Findings,
) -> list[Assessment]:
    """Along the angle, and across it unless the column is the same that way."""
    along = assess(section, axial, length=height, angle=angle, support=support)
    try:
        across = assess(section, axial, length=height, angle=angle + 90, support=support)
    except FibersecError as error:
        findings.warnings.append(
            f"In an earthquake at {angle + 90:g}° it cannot be assessed: {error}"
        )
        return [along]
    ratios = across.force / along.force, across.ultimate_displacement / along.ultimate_displacement
    is_same = across.mode == along.mode and all(abs(ratio - 1) < 0.02 for ratio in ratios)
    return [along] if is_same else [along, across]


@progress("Report")
def report(
    section: Section,
    path: FilePath,
    *,
    axial: float = 0.0,
    angle: float = 0.0,
    method: Method = "peak",
    factored: bool | None = None,
    options: Mapping[str, object] | None = None,
    loads: Loads | None = None,
    length: float | None = None,
    eccentricity: Eccentricity | None = None,
    height: float | None = None,
    support: Support = "cantilever",
    units: str = "si",
) -> list[str]:
    """Write the calculation report, one self-contained HTML page.

    Args:
        section: The section to report on.
        path: The .html file. It is replaced if it exists, unless it is a section file.
        axial: The load on the moment-curvature curve and on the column, in N, compression positive.
        angle: The direction of bending, in degrees: 0 compresses +y and 90 compresses +x.
        method: "peak", "ultimate", "aci318" or "ec2". It serves the N-M diagram, the check of
            `loads` and the column, whose method is "general" for "peak" and "ultimate".
        factored: False takes a code's safety factors off. By default a code has them.
        options: The method's options, such as `{"alpha_cc": 0.85}`.
        loads: Loads to check, from `read_loads`.
        length: The length of a pinned column to check, in mm. It needs `eccentricity`.
        eccentricity: Of that column's load, in mm: one for both ends, or (top, bottom).
        height: The clear height of a column to `assess` in an earthquake, in mm. It is pushed
            along `angle`, and across it.
        support: That column's: "cantilever", or "fixed" at both ends.
        units: Those shown on the page: "si" or "us".

    Returns:
        Lines of text: the verdicts, then the warnings, then what the checks leave out.

    Raises:
        InputError: An argument is wrong, or the file cannot be written.
        CapacityError: The section cannot carry `axial`.
    """
    from fibersec.views.html import embedded, whole_page

    layout = assembly_of(section).layout
    shown_unit("", units)
    require_no_section(path)
    if (length is None) != (eccentricity is None):
        raise InputError("a slenderness check needs both length and eccentricity")
    if height is None and support != "cantilever":
        raise InputError("support: belongs to the column in an earthquake; add its height")

    def chapter(title: str, summaries: Sequence[Summary], *panels: Sequence[object]) -> _Chapter:
        return _Chapter(
            title, summaries, embedded(panels, units) if panels else None, len(panels) > 1
        )

    own = options if length is None else _section_options(method, options)
    chosen = interaction(section, angle, method=method, factored=factored, options=own)
    diagrams = [chosen] if method == "peak" else [interaction(section, angle), chosen]
    described, curve = describe(section, section.layout), moment_curvature(section, axial, angle)
    steels = steel_laws(layout)
    load, peak, *ending = summary_of(curve).values[:4]
    values = [load, peak._replace(source="unfactored"), *ending]
    values.append(Value("squash load", diagrams[0].axial.max(), "force", "unfactored"))
    if method != "peak":
        values.append(Value("largest axial load", chosen.axial.max(), "force", chosen.label))
    findings = _Findings(values, [*layout.cautions, *chosen.warnings, *chosen.scope.notes])
    chapters = [
        chapter("Inputs", inputs(section, units)),
        chapter(
            "Zones",
            [
                replace(described, title="Materials and zones", parts=(), notes=()),
                summary_of(properties(section, angle)),
            ],
            [section],
        ),
        *([chapter("Confinement", described.parts)] if described.parts else []),
        chapter("Laws", [], [section.zones], *([[steels]] if steels else [])),
        chapter(
            "Moment-curvature",
            [summary_of(curve)],
            [curve, *filter(None, [curve.idealised])],
            [curve.peak],
        ),
        chapter("N-M interaction", [summary_of(diagram) for diagram in diagrams], diagrams),
    ]
    if loads is not None:
        checked = check(section, loads, method, factored=factored, options=own)
        chapters.append(chapter("Load check", [summary_of(checked)], [checked]))
        findings.add_check(checked)
    if length is not None and eccentricity is not None:
        member = make_member(section, length, eccentricity, angle, 0.0, 1.0, "pinned")
        by_code = None
        if method in CODES:
            by_code = at_capacity(make_method(member, method, factored, options), method)
        column = compared(member, curve.axial if curve.axial > 0 else None, by_code)
        panels = [] if by_code else [[column]]
        chapters.append(chapter("Slenderness", _slender_summaries(column, method), *panels))
        findings.add_column(column, method if by_code else "general")
    if height is not None:
        for swaying in _both_axes(section, axial, height, curve.angle, support, findings):
            title = f"Earthquake at {swaying.angle:g}°"
            chapters.append(chapter(title, [summary_of(swaying)], [swaying]))
            findings.add_assessment(swaying)
    if not findings.verdicts:
        findings.notes.append("No load is checked: this report holds no verdict.")
    warnings, notes = (list(dict.fromkeys(one)) for one in (findings.warnings, findings.notes))
    page = whole_page(
        "report.html",
        title=section.name or "Section",
        subject="Section calculation",
        units=units,
        findings=Summary("Findings", findings.values, notes=notes),
        warnings=warnings,
        chapters=chapters,
        assumptions=list(assumptions(section, height is not None)),
    )
    write_whole(path, page)
    return [*findings.verdicts, *warnings, *notes]
