"""The subcommands that analyse one section."""

from pathlib import Path
from typing import Annotated, Any

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.first_run import compile_side_by_side
from fibersec.views.view import View

app = typer.Typer()


@app.command()
def mphi(
    section: o.SectionFile,
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    points: o.Points = 200,
    hold: Annotated[str, typer.Option(help="What keeps its direction: axis or moment.")] = "axis",
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The moment-curvature curve and its states."""
    output = o.Output(units, json, csv, plot, [section])
    output.give(
        fs.moment_curvature(
            fs.load(section, encoding=encoding), axial, angle, points, hold=o.word(hold)
        )
    )


@app.command()
def interaction(
    section: o.SectionFile,
    angle: o.Angle = 0.0,
    points: o.Points = 50,
    method: o.Method = "peak",
    nominal: o.Nominal = False,
    option: o.Settings = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The N-M diagram."""
    output = o.Output(units, json, csv, plot, [section])
    output.give(
        fs.interaction(
            fs.load(section, encoding=encoding), angle, points, **o.method(method, nominal, option)
        )
    )


@app.command()
def surface(
    section: o.SectionFile,
    angles: o.Points = 36,
    levels: o.Points = 30,
    method: o.Method = "peak",
    nominal: o.Nominal = False,
    option: o.Settings = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The N-Mx-My surface."""
    output, column = (
        o.Output(units, json, csv, plot, [section]),
        fs.load(section, encoding=encoding),
    )
    output.give(fs.interaction_surface(column, angles, levels, **o.method(method, nominal, option)))


@app.command()
def balanced(
    section: o.SectionFile,
    angle: o.Angle = 0.0,
    concrete_strain: Annotated[
        float | None, typer.Option(help="At the face, in place of the core's.")
    ] = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The balanced load, moment and curvature."""
    output = o.Output(units, json, csv, plot, [section])
    output.give(
        fs.balanced(fs.load(section, encoding=encoding), angle, concrete_strain=concrete_strain)
    )


@app.command()
def stub(
    section: o.SectionFile,
    points: o.Points = 200,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The stub column's load-strain curve and squash load."""
    o.Output(units, json, csv, plot, [section]).give(
        fs.stub_column(fs.load(section, encoding=encoding), points)
    )


@app.command()
def check(
    section: o.SectionFile,
    loads: o.LoadsFile,
    method: o.Method = "peak",
    nominal: o.Nominal = False,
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
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """Each load's utilisation. The exit status is 1 if any is above 1."""
    output, checked = (
        o.Output(units, json, csv, plot, [section, loads]),
        fs.load(section, encoding=encoding),
    )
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
    assert table is not None
    result = fs.check(checked, table, **o.method(method, nominal, option))
    output.give(result)
    raise typer.Exit(0 if result.passed else 1)


@app.command()
def slender(
    section: o.SectionFile,
    length: Annotated[
        list[str],
        typer.Option(
            "--length", metavar="LENGTH", help="Repeat it, with no eccentricity, for N-M diagrams."
        ),
    ],
    eccentricity: o.Eccentricity = None,
    axial: Annotated[
        float | None,
        o.quantity_option("--axial", "force", "Check this load; the exit status is 1 if it fails."),
    ] = None,
    method: Annotated[
        str | None, typer.Option(help="One method with its steps; by default all, side by side.")
    ] = None,
    angle: o.Angle = 0.0,
    bow: Annotated[
        float, o.quantity_option("--bow", "length", "The initial bow at mid-height.")
    ] = 0.0,
    effective_length_factor: Annotated[float, typer.Option(help="Times the length.")] = 1.0,
    support: Annotated[str, typer.Option(help="pinned or cantilever.")] = "pinned",
    nominal: o.Nominal = False,
    option: o.Settings = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """A slender column's capacity, or its check under a load."""
    output, column = (
        o.Output(units, json, csv, plot, [section]),
        fs.load(section, encoding=encoding),
    )
    lengths, ends = (
        [o.reader("--length", "length")(one) for one in length],
        o.eccentricities(eccentricity),
    )
    member: dict[str, Any] = {
        "angle": angle,
        "bow": bow,
        "effective_length_factor": effective_length_factor,
        "support": support,
    }
    chosen = o.method(method or "general", nominal, option)
    if chosen["method"] != "general" or not method:
        compile_side_by_side()
    if ends is None and axial is None:
        output.give(fs.slender_interaction(column, lengths=lengths, **member, **chosen))
        return
    if ends is None or len(lengths) > 1:
        raise fs.InputError("--eccentricity: a capacity or a check takes it, with one --length")
    member |= {"length": lengths[0], "eccentricity": ends, "axial": axial}
    if method:
        output.give(result := fs.slender_capacity(column, **member, **chosen))
    elif nominal or option:
        raise fs.InputError("--nominal and --option belong to one method; add --method")
    else:
        output.give(comparison := fs.compare_slender(column, **member))
        result = comparison.results["general"]
    raise typer.Exit(int((axial or 0) > result.capacity))


@app.command()
def compare(
    sections: Annotated[
        list[Path], typer.Argument(metavar="SECTION...", help="One section file, or several.")
    ],
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    model: Annotated[list[str] | None, typer.Option(help="Only this model; repeatable.")] = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """Every confinement model on one section; or several sections side by side."""
    output = o.Output(units, json, csv, plot, sections)
    loaded = {str(path): fs.load(path, encoding=encoding) for path in sections}
    if len(sections) == 1:
        models = fs.compare(loaded[str(sections[0])], axial, angle, models=model)
        output.give(models, [View(models, "laws")], [models])
    elif model:
        raise fs.InputError("--model: models are compared on one section; give only one file")
    else:
        result = fs.compare(loaded, axial, angle)
        output.give(result, [result], [View(result, "diagrams")], [View(result, "steel")])
