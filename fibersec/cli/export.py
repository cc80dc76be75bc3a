"""The subcommand that exports to OpenSees."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.sway import PDelta
from fibersec.common.errors import require_choice
from fibersec.common.result import Result
from fibersec.io.output import write_whole

app = typer.Typer()


@app.command()
def export(
    section: o.SectionFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .py or .tcl script.")
    ] = None,
    language: Annotated[
        str | None, typer.Option("--format", help="python or tcl; by default by the file's name.")
    ] = None,
    ndm: Annotated[int, typer.Option(help="2 or 3.")] = 2,
    materials: Annotated[str, typer.Option(help="cyclic or exact.")] = "cyclic",
    tag: Annotated[int, typer.Option(help="The section's tag.")] = 1,
    material_tag: Annotated[int, typer.Option(help="The first material tag.")] = 1,
    units: Annotated[str, typer.Option(help="The model's: N-mm, kN-m, N-m or kip-in.")] = "N-mm",
    divisions: Annotated[
        int | None, typer.Option(help="Strips in 2D; cells each way in 3D.")
    ] = None,
    gj: Annotated[float | None, typer.Option(help="In N*mm^2; by default computed.")] = None,
    verify: Annotated[
        bool, typer.Option("--verify", help="Run it in OpenSees; a section, beside our own curve.")
    ] = False,
    length: Annotated[
        float | None,
        o.quantity_option("--length", "length", "Write a whole column of this height."),
    ] = None,
    support: o.Support = "cantilever",
    displacement: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LENGTH", help="A peak of its history, in order; by default one push."
        ),
    ] = None,
    p_delta: PDelta = True,
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    encoding: o.Encoding = None,
    json: o.AsJson = False,
    csv: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the fibers, or with --verify the curves."),
    ] = None,
    plot: o.PlotFile = None,
) -> None:
    """Export to OpenSees. With no other output, the script is printed."""
    given = o.Output("us" if units == "kip-in" else "si", json, csv, plot, [section, output])
    o.protect([section], output)
    if output and not language:
        require_choice("--output's file type", output.suffix.lower(), (".py", ".tcl"))
    language = o.word(language) or (
        "tcl" if output and output.suffix.lower() == ".tcl" else "python"
    )
    require_choice("--format", language, ("python", "tcl"))
    target: dict[str, Any] = {"ndm": ndm, "units": units, "divisions": divisions, "gj": gj}
    exported = fs.to_opensees(
        fs.load(section, encoding=encoding),
        tag,
        materials=o.word(materials),
        material_tag=material_tag,
        angle=0.0 if ndm == 3 and verify else angle,
        **target,
    )
    peaks = [o.reader("--displacement", "length")(one) for one in displacement or ()] or None
    result: Result
    if length is None:
        if peaks or support != "cantilever" or not p_delta:
            raise fs.InputError("a whole column's flags are given, but no length; add --length")
        result = exported.verify(axial, angle) if verify else exported
        script = exported.tcl() if language == "tcl" else exported.python()
    else:
        column = exported.column(
            axial, length=length, support=o.word(support), displacements=peaks, p_delta=p_delta
        )
        result = column.run() if verify else column
        script = column.tcl() if language == "tcl" else column.python()
    if output:
        write_whole(output, script)
    given.give(result) if any((output, verify, json, csv, plot)) else sys.stdout.write(script)
