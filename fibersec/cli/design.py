"""The subcommand that searches for the least steel."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.cli.columns import code_options
from fibersec.common.errors import CapacityError, InputError, require_choice, shown
from fibersec.design.framing import Framing
from fibersec.views.terminal import harmless

app = typer.Typer()

Several = list[str] | None

_OF_A_COLUMN = [key for key in Framing.model_fields if key != "length"]
_OF_A_SLENDER_COLUMN = "effective_length_factor", "bow", "support", "factored"
_OF_A_TABLE = "column", "storey", "compression", "local_2", "force_unit", "moment_unit", "sheet"


def _vary(items: Several) -> dict[Any, object]:
    found: dict[Any, object] = {}
    for item in items or ():
        keys, equals, values = item.partition("=")
        own = tuple(keys.split("+"))
        if not equals or own in found:
            raise InputError(f"--vary: {shown(item)} must be KEY=A,B,C or KEY=LOW..HIGH:STEP, once")
        found[own] = [value.strip() for value in values.split(";" if ";" in values else ",")]
    return found


def _drift(text: str | None) -> Any:
    return o.reader("--drift", "number")(text[:-1]) / 100 if text and text.endswith("%") else text


def _reading(items: Several) -> dict[str, Any]:
    given = o.pairs("--table", items)
    for key in given:
        require_choice("--table", key, _OF_A_TABLE)
    return given


def _split(settings: dict[str, object], names: Sequence[str]) -> dict[str, Any]:
    """A function's own arguments, and the rest as its options."""
    own = {key: value for key, value in settings.items() if key in names}
    return {**own, "options": {key: v for key, v in settings.items() if key not in own}}


@app.command()
def design(
    section: o.SectionFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Save the section here.")
    ] = None,
    axial: Annotated[
        Several, typer.Option(metavar="FORCE", help="Like 2MN, or 1MN..3MN; repeatable.")
    ] = None,
    angle: Annotated[Several, typer.Option(metavar="DEGREES", help="Or 0..90; repeatable.")] = None,
    ductility: Annotated[float | None, typer.Option(help="The least curvature ductility.")] = None,
    drift: Annotated[
        str | None, typer.Option(help="The least, like 3%; it needs --length.")
    ] = None,
    estimate: Annotated[str, typer.Option(help="Of the drift: best or low.")] = "best",
    support: o.Support = "cantilever",
    moment: Annotated[
        float | None, o.quantity_option("--moment", "moment", "The least peak.")
    ] = None,
    squash: Annotated[float | None, o.quantity_option("--squash", "force", "The least.")] = None,
    length: Annotated[
        float | None,
        o.quantity_option("--length", "length", "For --drift, --eccentricity or --code."),
    ] = None,
    eccentricity: o.Eccentricity = None,
    method: Annotated[str | None, typer.Option(help="Of the slender capacity.")] = None,
    code: Annotated[str | None, typer.Option(help="Pass aci318 or ec2 under --loads.")] = None,
    loads: Annotated[Path | None, typer.Option(metavar="FILE", help="A load table.")] = None,
    option: Annotated[
        Several,
        typer.Option(
            "--option",
            metavar="KEY=VALUE",
            help="Of the check or the slender method, like seismic=dcm.",
        ),
    ] = None,
    table: Annotated[
        Several, typer.Option(metavar="KEY=VALUE", help="For reading --loads, like column=C1.")
    ] = None,
    vary: Annotated[
        Several, typer.Option(metavar="KEY=CHOICES", help="A,B,C or LOW..HIGH:STEP; repeatable.")
    ] = None,
    bars: Annotated[bool, typer.Option("--bars", help="Vary the bars too.")] = False,
    sizes: Annotated[str | None, typer.Option(help="metric or us.")] = None,
    system: Annotated[
        Several, typer.Option(help="To compare, like ties, five-spiral or a file; repeatable.")
    ] = None,
    workers: Annotated[int, typer.Option(help="How many processes.")] = 1,
    force: o.Force = False,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: o.CsvFile = None,
    plot: o.PlotFile = None,
) -> None:
    """The least steel that reaches the targets. The exit status is 1 if no choice does."""
    system = system and [
        name.strip()
        for one in system
        for name in (one.split(",") if not Path(one).suffix else [one])
    ]
    files = [Path(one) for one in system or () if Path(one).suffix]
    shown_as = o.Output(units, json, csv, plot, [section, loads, output, *files])
    if output:
        require_choice("--output's file type", output.suffix.lower(), (".toml", ".json"))
        o.require_new(output, force)
    ends, settings, targets = o.eccentricities(eccentricity), code_options(option), dict[str, Any]()
    if (code is None) != (loads is None) or (table and not loads):
        raise InputError("--code and --loads go together, and --table with them")
    if (method and ends is None) or (settings and (code is None) == (ends is None)):
        raise InputError("--method needs --eccentricity; --option needs one of that and --code")
    if code and loads:
        read = fs.read_loads(loads, encoding=encoding, **_reading(table))
        own = _split(settings, _OF_A_COLUMN)
        targets["column"] = {"loads": read, "code": o.word(code), "length": length, **own}
    if ends is not None:
        own = _split(settings, _OF_A_SLENDER_COLUMN) | {"method": o.word(method or "general")}
        targets["slender"] = {"length": length, "eccentricity": ends, **own}
    if drift or not targets:
        targets["length"] = length
    try:
        found = fs.design(
            fs.load(section, encoding=encoding),
            _vary(vary),
            axial=axial or 0.0,
            angle=angle or 0.0,
            ductility=ductility,
            drift=_drift(drift),
            support=o.word(support),
            estimate=o.word(estimate),
            moment=moment,
            squash=squash,
            bars=bars,
            sizes=o.word(sizes),
            systems=system
            and [
                fs.load(one, encoding=encoding) if Path(one).suffix else o.word(one)
                for one in system
            ],
            workers=workers,
            **targets,
        )
    except CapacityError as error:
        typer.echo(harmless(str(error)), err=True)
        raise typer.Exit(1) from None
    if output:
        found.section.save(output)
    shown_as.give(found)
