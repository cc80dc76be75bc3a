"""The subcommands that make, show and convert files."""

import json as json_format
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.first_run import compile_side_by_side
from fibersec.common.errors import require_choice
from fibersec.common.result import plain
from fibersec.common.summary import Summary, Table
from fibersec.io import section_file
from fibersec.io.output import write_csv, write_whole
from fibersec.io.schema import schema as file_schema
from fibersec.section.describe import composite_assumptions, describe
from fibersec.views import terminal

app = typer.Typer()

OutputFile = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")
]


@app.command()
def new(
    kind: Annotated[str, typer.Argument(help=f"{', '.join(section_file.STARTERS)}.")] = "tied",
    file: Annotated[Path | None, typer.Argument(help="By default, KIND.toml.")] = None,
    force: o.Force = False,
) -> None:
    """Write a commented section file to start from."""
    if file is None and kind.lower().endswith(".toml"):
        kind, file = "tied", Path(kind)
    text, file = section_file.starter(o.word(kind)), file or Path(f"{o.word(kind)}.toml")
    require_choice("the file's type", file.suffix.lower(), [".toml"])
    o.require_new(file, force)
    write_whole(file, text)
    print(f"Wrote {file}. Edit it, then run: fibersec report {file}")


@app.command()
def show(
    section: o.SectionFile,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The zones, the model, and each step of the confinement calculation."""
    output, column = (
        o.Output(units, json, csv, plot, [section]),
        fs.load(section, encoding=encoding),
    )
    summary = describe(column, column.layout)
    output.draw([column], [column.zones])
    if csv:
        write_csv(csv, summary.tables[0].columns, units)
    if not json:
        assumed = tuple(composite_assumptions(column, column.layout))
        terminal.show(replace(summary, notes=assumed), units)  # the warnings are on stderr
        return
    laws = ("peak_stress", "peak_strain", "ultimate_strain")
    zones = [
        {"kind": z.kind, "name": z.name, "area": z.geometry.area, "pressure": z.pressure}
        | {name: getattr(z.law, name) for name in laws}
        for z in column.zones
    ]
    cores = [
        {name: getattr(c, name) for name in ("model", "effectiveness", "pressure", "values")}
        for c in column.cores
    ]
    print(
        json_format.dumps(
            plain(
                {
                    "section": column.to_dict(),
                    "zones": zones,
                    "cores": cores,
                    "warnings": summary.notes,
                }
            )
        )
    )


@app.command()
def properties(
    section: o.SectionFile,
    angle: o.Angle = 0.0,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
) -> None:
    """Gross, transformed and cracked properties, and the steel's ratios and mass."""
    output = o.Output(units, json, csv, None, [section])
    output.give(fs.properties(fs.load(section, encoding=encoding), angle), [])


@app.command()
def models() -> None:
    """The confinement models, with their sources and ranges."""

    def span(bounds: tuple[float, float] | None) -> str | None:
        return bounds and f"{bounds[0]:g} to {bounds[1]:g}"

    rows = [
        (m.name, m.source, span(m.fc_range), span(m.pressure_range), ", ".join(m.systems), m.status)
        for m in fs.models()
    ]
    heads = [(name, "") for name in ("name", "source", "fc [MPa]", "fl/fc", "for", "status")]
    terminal.show(Summary("Confinement models", tables=[Table.of_rows("", heads, rows)]), "si")


@app.command()
def schema(output: OutputFile = None) -> None:
    """The JSON Schema of section files, for an editor's completion."""
    o.protect([], output)
    text = json_format.dumps(file_schema(), indent=2) + "\n"
    write_whole(output, text) if output else sys.stdout.write(text)


@app.command()
def dxf(
    drawing: Annotated[Path, typer.Argument(metavar="DRAWING", help="A DXF file.")],
    fc: Annotated[float, o.quantity_option("--fc", "stress", "The concrete's strength.")],
    fy: Annotated[float, o.quantity_option("--fy", "stress", "The bars' yield stress.")],
    output: OutputFile = None,
    drawing_units: Annotated[
        str | None, typer.Option(help="mm, cm, m, in or ft; by default the header's.")
    ] = None,
    outline_layer: Annotated[list[str] | None, typer.Option(help="Repeatable.")] = None,
    bar_layer: Annotated[
        list[str] | None, typer.Option(help="Repeatable; empty for plain concrete.")
    ] = None,
    voids: Annotated[
        bool | None,
        typer.Option("--voids/--no-voids", help="Whether closed shapes in doubt are voids."),
    ] = None,
    force: o.Force = False,
) -> None:
    """Make a section file from a drawing's outline and bars."""
    output = output or drawing.with_suffix(".toml")
    o.require_new(output, force)
    found = fs.read_dxf(
        drawing,
        units=drawing_units,
        outline_layers=outline_layer,
        bar_layers=[layer for layer in bar_layer if layer] if bar_layer else None,
        voids=voids,
    )
    section = fs.Section(
        name=drawing.stem,
        shape=found.shape,
        bars=found.bars,
        concrete=fs.Concrete(fc=fc),
        steel=fs.Steel(fy=fy),
    )
    section.save(output)
    notes = [*found.notes, f"Wrote {output}. It has no confinement until you add some."]
    terminal.show(replace(describe(section, section.layout), notes=notes), "si")


@app.command()
def report(
    section: o.SectionFile,
    output: OutputFile = None,
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    method: o.Method = "peak",
    nominal: o.Nominal = False,
    option: o.Settings = None,
    loads: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A load table to check.")
    ] = None,
    column: o.ColumnFilter = None,
    storey: o.StoreyFilter = None,
    compression: o.Compression = None,
    local_2: o.Local2 = "y",
    mapping: o.ColumnMap = None,
    ignore: o.Ignored = None,
    force_unit: o.ForceUnit = None,
    moment_unit: o.MomentUnit = None,
    sheet: o.Sheet = None,
    length: Annotated[
        float | None, o.quantity_option("--length", "length", "Of a pinned column to check.")
    ] = None,
    eccentricity: o.Eccentricity = None,
    height: Annotated[
        float | None,
        o.quantity_option("--height", "length", "Assess a column of this height in an earthquake."),
    ] = None,
    support: o.Support = "cantilever",
    encoding: o.Encoding = None,
    units: o.Units = "si",
) -> None:
    """Write the calculation report, one HTML page; by default SECTION.html."""
    checked, output = fs.load(section, encoding=encoding), output or section.with_suffix(".html")
    o.protect([section, loads], output)
    table = o.load_table(
        loads,
        column=column,
        storey=storey,
        compression=compression,
        local_2=local_2,
        mapping=mapping,
        ignore=ignore,
        force_unit=force_unit,
        moment_unit=moment_unit,
        sheet=sheet,
        encoding=encoding,
    )
    chosen, ends = o.method(method, nominal, option), o.eccentricities(eccentricity)
    compile_side_by_side()
    verdicts = fs.report(
        checked,
        output,
        axial=axial,
        angle=angle,
        **chosen,
        loads=table,
        length=length,
        eccentricity=ends,
        height=height,
        support=o.word(support),
        units=units,
    )
    print(f"Wrote {output}", *verdicts, sep="\n")
