"""The subcommands that check a whole column, or a building's, to a code."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.first_run import compile_side_by_side
from fibersec.common.errors import InputError, require_choice

app = typer.Typer()

Code = Annotated[str, typer.Option(help="aci318 or ec2.")]
Lengths = Annotated[
    list[str] | None,
    typer.Option(
        "--length",
        metavar="LENGTH",
        help="The clear height: once, or twice, about x and then y. By default the stations'.",
    ),
]
ReportFile = Annotated[
    Path | None, typer.Option("--report", metavar="FILE", help="Write the report, one HTML page.")
]

_UNBRACED = {"mx": (False, True), "my": (True, False), "both": (False, False)}


def per_axis(flag: str, given: Sequence[Any] | None) -> Any:
    if len(given or ()) > 2:
        raise InputError(f"{flag}: give it once for both axes, or twice: about x, then about y")
    return None if not given else given[0] if len(given) == 1 else tuple(given)


def _restraint(given: Sequence[float] | None) -> Any:
    if given and len(given) not in (2, 4):
        raise InputError("--restraint: give the top's and the bottom's; and again for the axis y")
    return per_axis(
        "", [tuple(given[at : at + 2]) for at in range(0, len(given), 2)] if given else []
    )


def code_options(settings: Sequence[str] | None) -> dict[str, object]:
    """A list's items lie between semicolons, as a comma may mark decimals."""
    given = o.pairs("--option", settings)
    return {k: str(v).split(";") if ";" in str(v) else v for k, v in given.items()}


@app.command()
def column(
    section: o.SectionFile,
    loads: o.LoadsFile,
    code: Code,
    length: Lengths = None,
    effective_length_factor: Annotated[
        list[float] | None, typer.Option(help="Once or twice, like --length; by default 1.")
    ] = None,
    restraint: Annotated[
        list[float] | None,
        typer.Option(help="ACI's ψ or Eurocode's k: the top's, the bottom's, and again about y."),
    ] = None,
    unbraced: Annotated[str | None, typer.Option(help="For mx, my or both.")] = None,
    sway_included: Annotated[
        bool | None,
        typer.Option("--sway-included/--add-sway", help="Whether the moments hold the sway."),
    ] = None,
    sway_loads: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For ACI: the moments' part from sway.")
    ] = None,
    seismic: Annotated[str | None, typer.Option(help="special, dcm or dch.")] = None,
    middle_spacing: Annotated[
        float | None, o.quantity_option("--middle-spacing", "length", "Of the ties, if wider.")
    ] = None,
    end_length: Annotated[
        float | None, o.quantity_option("--end-length", "length", "How far the ends' ties run.")
    ] = None,
    option: o.Settings = None,
    column: o.ColumnFilter = None,
    storey: o.StoreyFilter = None,
    compression: o.Compression = None,
    local_2: o.Local2 = "y",
    mapping: o.ColumnMap = None,
    ignore: o.Ignored = None,
    force_unit: o.ForceUnit = None,
    moment_unit: o.MomentUnit = None,
    sheet: o.Sheet = None,
    report: ReportFile = None,
    project: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=TEXT", help="For the report's first page; repeatable."),
    ] = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """A whole column to a code. The exit status is 1 if it fails."""
    output = o.Output(units, json, csv, plot, [section, loads, sway_loads])
    o.protect([*output.inputs, csv, plot], report)
    if project and not report:
        raise InputError("--project: is for the report; add --report FILE")
    require_choice("--unbraced", o.word(unbraced) or "both", _UNBRACED)
    checked, fields = fs.load(section, encoding=encoding), o.pairs("--project", project)
    reading: dict[str, Any] = {
        "column": column, "storey": storey, "compression": compression, "local_2": local_2,
        "mapping": mapping, "ignore": ignore, "force_unit": force_unit, "moment_unit": moment_unit,
        "sheet": sheet, "encoding": encoding,
    }  # fmt: skip
    table = o.load_table(loads, **reading)
    assert table is not None
    compile_side_by_side("columns")
    result = fs.check_column(
        checked,
        table,
        o.word(code),
        per_axis("--length", length),
        effective_length_factor=per_axis("--effective-length-factor", effective_length_factor),
        restraint=_restraint(restraint),
        braced=_UNBRACED.get(o.word(unbraced), True),
        sway_included=sway_included,
        sway_loads=o.load_table(sway_loads, **reading) if sway_loads else None,
        seismic=o.word(seismic),
        middle_spacing=middle_spacing,
        end_length=end_length,
        options=code_options(option),
    )
    if report:
        result.report(report, project={k: str(v) for k, v in fields.items()}, units=units)
    output.give(result)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
def schedule(
    file: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A .toml schedule file.")],
    report: ReportFile = None,
    xlsx: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a workbook.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace that workbook.")] = False,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """A building's columns to a code. The exit status is 1 if any fails or is left unchecked."""
    output = o.Output(units, json, csv, plot, [file])
    if xlsx:
        require_choice("--xlsx's file type", xlsx.suffix.lower(), [".xlsx"])
        o.require_new(xlsx, force)
    compile_side_by_side("columns")
    result = fs.check_schedule(file, encoding=encoding)
    output = replace(output, inputs=result.inputs)
    o.protect([*result.inputs, csv, plot, xlsx], report)
    if xlsx:
        result.to_excel(xlsx, units)
    if report:
        result.report(report, units=units)
    output.give(result)
    raise typer.Exit(0 if result.passed else 1)
