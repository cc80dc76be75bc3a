"""The subcommand for a history of curvature or displacement."""

import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.first_run import compile_side_by_side
from fibersec.cli.sway import PDelta
from fibersec.common.errors import InputError
from fibersec.views.terminal import harmless

if TYPE_CHECKING:
    from fibersec.io.history import History

app = typer.Typer()


def _amplitudes(given: Sequence[str], length: float | None) -> list[float]:
    """Curvatures; or with a length, displacements or drifts in percent."""
    if length and any(re.fullmatch(r"0?\.[012]\d*", one.strip()) for one in given):
        raise InputError("--amplitude: may be a drift or a displacement; write it like 2% or 0.2mm")
    read = o.reader("--amplitude", "curvature" if length is None else "length")
    return [
        length * o.reader("--amplitude", "number")(one) if length and "%" in one else read(one)
        for one in given
    ]


def _fitted(table: "History", length: float | None) -> "History":
    """With any drifts as displacements."""
    if (table.kind == "curvature") != (length is None):
        cure = "add --length" if length is None else "remove --length"
        raise InputError(f"--history: holds a {table.kind}; {cure}")
    print(*map(harmless, table.notes), file=sys.stderr)
    if length and table.kind == "drift":
        return replace(table, kind="displacement", deformation=table.deformation * length)
    return table


@app.command()
def cyclic(
    section: o.SectionFile,
    axial: o.Axial = 0.0,
    length: Annotated[
        float | None,
        o.quantity_option("--length", "length", "A column's clear height; without it, a section."),
    ] = None,
    amplitude: Annotated[
        list[str] | None,
        typer.Option(help="Like 0.02/m; with --length, like 25mm or 1%. Repeat it, in order."),
    ] = None,
    repeats: Annotated[
        int | None, typer.Option(help="Cycles at each amplitude; by default 2.")
    ] = None,
    history: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A test's table, in place of amplitudes.")
    ] = None,
    deformation: Annotated[str | None, typer.Option(help="That table's header to follow.")] = None,
    response: Annotated[str | None, typer.Option(help="Its header to draw behind ours.")] = None,
    sheet: o.Sheet = None,
    angle: o.Angle = 0.0,
    support: o.Support = "cantilever",
    p_delta: PDelta = True,
    divisions: Annotated[int | None, typer.Option(help="Strips across the depth.")] = None,
    buckling: Annotated[bool, typer.Option("--buckling", help="Bars buckle; from memory.")] = False,
    fatigue: Annotated[bool, typer.Option("--fatigue", help="Bars fatigue; from memory.")] = False,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """Loops under a history. The exit status is 1 if it cannot be finished."""
    output = o.Output(units, json, csv, plot, [section, history])
    others = (repeats is not None,) if history else (deformation, response, sheet)
    if bool(history) == bool(amplitude) or any(others):
        raise InputError("give either --amplitude and any --repeats, or --history and its flags")
    if length is None and (support != "cantilever" or not p_delta):
        raise InputError("a column's flags are given, but no length; add --length")
    column, measured = fs.load(section, encoding=encoding), []
    if history:
        named = {"deformation": deformation, "response": response, "sheet": sheet}
        table = _fitted(fs.read_history(history, **named, encoding=encoding), length)
        path, measured = table.deformation, [table] * (table.response is not None)
    else:
        path = fs.history(_amplitudes(amplitude or (), length), 2 if repeats is None else repeats)
    shared: dict[str, Any] = {
        "angle": angle,
        "divisions": divisions,
        "buckling": buckling,
        "fatigue": fatigue,
    }
    member: dict[str, Any] = {"length": length, "support": o.word(support), "p_delta": p_delta}
    if length is not None:
        compile_side_by_side("cycles")
    result = (
        fs.cyclic(column, axial, path, **shared)
        if length is None
        else fs.cyclic_pushover(column, axial, displacements=path, **member, **shared)
    )
    output.give(result, [*measured, result])
    raise typer.Exit(0 if result.completed else 1)
