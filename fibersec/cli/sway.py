"""The subcommands for a column that sways."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

import fibersec as fs
from fibersec.analysis.scope import warning_lines
from fibersec.cli import options as o
from fibersec.common.errors import require_choice
from fibersec.common.summary import quantity

if TYPE_CHECKING:
    from fibersec.member.assess.asce41 import AsceHinge

app = typer.Typer()

Height = Annotated[float, o.quantity_option("--length", "length", "The column's clear height.")]
PDelta = Annotated[bool, typer.Option(help="Take P-delta from the lateral force.")]


@app.command()
def pushover(
    section: o.SectionFile,
    length: Height,
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    support: o.Support = "cantilever",
    p_delta: PDelta = True,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """Lateral force against displacement, by a plastic hinge."""
    output = o.Output(units, json, csv, plot, [section])
    column = fs.load(section, encoding=encoding)
    output.give(
        fs.pushover(
            column, axial, length=length, angle=angle, support=o.word(support), p_delta=p_delta
        )
    )


def _paste(hinge: "AsceHinge", units: str) -> None:
    """The rows alone go to the output, and what else a user needs to the error stream."""
    sys.stdout.write(hinge.table())
    up, down = (
        quantity(one.yield_moment, "moment", units) for one in (hinge.positive, hinge.negative)
    )
    lines = [f"Moment SF: {up} positive and {down} negative. Rotation SF: 1."]
    print(*lines, *warning_lines(hinge.warnings), *hinge.notes, sep="\n", file=sys.stderr)


@app.command()
def assess(
    section: o.SectionFile,
    length: Height,
    axial: o.Axial = 0.0,
    angle: o.Angle = 0.0,
    support: o.Support = "cantilever",
    shear_model: Annotated[
        str, typer.Option(help="mean, asce41, sezen-moehle, kowalsky-priestley or en1998-3.")
    ] = "mean",
    web_ratio: Annotated[float, typer.Option(help="Av/(b*s) of a wall's horizontal bars.")] = 0.0,
    hinge: Annotated[
        str | None, typer.Option(help="Give this hinge instead: asce41 or caltrans.")
    ] = None,
    paste: Annotated[
        bool, typer.Option("--paste", help="Print only ASCE 41's rows for SAP2000 or ETABS.")
    ] = False,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """Stiffness, shear strength, failure mode and drift in an earthquake."""
    output, hinge = o.Output(units, json, csv, plot, [section]), o.word(hinge)
    if hinge is not None:
        require_choice("--hinge", hinge, ("asce41", "caltrans"))
    if paste and (hinge == "caltrans" or any((json, csv, plot))):
        raise fs.InputError(
            "--paste: prints ASCE 41's rows and nothing else; remove the other flags"
        )
    column = fs.assess(
        fs.load(section, encoding=encoding),
        axial,
        length=length,
        angle=angle,
        support=o.word(support),
        shear_model=o.word(shear_model),
        web_ratio=web_ratio,
    )
    if paste:
        _paste(column.asce41(), units)
    else:
        output.give(
            {"asce41": column.asce41, "caltrans": column.caltrans}[hinge]() if hinge else column
        )
