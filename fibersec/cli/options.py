"""The options that the subcommands share, and how a result leaves the command."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypedDict

import typer
from typer.models import OptionInfo

import fibersec as fs
from fibersec.analysis.loads import Loads
from fibersec.common.errors import InputError, require_choice, shown
from fibersec.common.quantities import parse_quantity
from fibersec.common.result import Result, summary_of
from fibersec.common.summary import shown_unit
from fibersec.io.output import write_whole
from fibersec.io.section_file import is_section_file
from fibersec.section.keys import tidy_key
from fibersec.views.terminal import show


def reader(flag: str, kind: str) -> Callable[[object], float]:
    def read(value: object) -> float:
        try:
            return parse_quantity(value, kind)
        except InputError as error:
            raise UsageProblem(f"{flag}: {error}") from None

    return read


class UsageProblem(Exception):
    """An InputError inside an option's parser, where Click would swallow a ValueError's message."""


def quantity_option(flag: str, kind: str, meaning: str) -> OptionInfo:
    option: OptionInfo = typer.Option(
        flag, parser=reader(flag, kind), metavar=kind.upper(), help=meaning
    )
    return option


def word(text: str | None) -> Any:
    """One of a few words. The function that takes it checks it, and suggests the nearest.

    It is Any so that it passes for whichever Literal that function takes.
    """
    return text and text.strip().lower()


SectionFile = Annotated[
    Path, typer.Argument(metavar="SECTION", help="A .toml or .json section file.")
]
LoadsFile = Annotated[
    Path, typer.Argument(metavar="LOADS", help="A CSV or .xlsx table of forces and moments.")
]
Axial = Annotated[
    float,
    quantity_option("--axial", "force", "With its unit, like 2000kN; compression is positive."),
]
Angle = Annotated[float, quantity_option("--angle", "angle", "Degrees: 0 compresses +y and 90 +x.")]
Support = Annotated[str, typer.Option(help="cantilever, or fixed at both ends.")]
Points = Annotated[int, typer.Option(help="How many points.")]
Method = Annotated[str, typer.Option(help="peak, ultimate, aci318 or ec2.")]
Nominal = Annotated[bool, typer.Option("--nominal", help="A code method without its factors.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="KEY=VALUE", help="An option of the method; repeatable."),
]
Eccentricity = Annotated[
    list[str] | None,
    typer.Option(
        "--eccentricity", metavar="LENGTH", help="Once for both ends, or twice: top, then bottom."
    ),
]
ColumnFilter = Annotated[
    list[str] | None,
    typer.Option("--column", help="Only this column's, pier's or frame's rows; repeatable."),
]
StoreyFilter = Annotated[
    list[str] | None,
    typer.Option("--storey", "--story", help="Only this storey's rows; repeatable."),
]
ColumnMap = Annotated[
    list[str] | None,
    typer.Option(
        "--map",
        metavar="KEY=HEADER",
        help="The header of N, Mx, My, Vx, Vy, column or storey; My=-MZ reverses; repeatable.",
    ),
]
Ignored = Annotated[
    list[str] | None,
    typer.Option("--ignore", metavar="HEADER", help="A column to leave unchecked; repeatable."),
]
ForceUnit = Annotated[str | None, typer.Option(help="Where the table states none; like kN.")]
MomentUnit = Annotated[str | None, typer.Option(help="Where the table states none; like kN-m.")]
Compression = Annotated[
    str | None, typer.Option(help="Its sign in the table: positive or negative.")
]
Local2 = Annotated[str, typer.Option(help="The section's axis along ETABS's local 2: x or y.")]
Sheet = Annotated[str | None, typer.Option(help="The workbook's sheet.")]
Encoding = Annotated[
    str | None, typer.Option(help="Of the files, if not UTF-8 or UTF-16; like cp1250.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]
Units = Annotated[str, typer.Option(help="The units shown: si or us.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, in N and mm.")]
CsvFile = Annotated[
    Path | None, typer.Option("--csv", metavar="FILE", help="Write the result's table.")
]
PlotFile = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Write a .png, .svg or .pdf plot.")
]


def pairs(flag: str, items: Sequence[str] | None) -> dict[str, str | bool]:
    found: dict[str, str | bool] = {}
    for item in items or ():
        key, equals, value = item.partition("=")
        if not equals or tidy_key(key) in found:
            raise InputError(f"{flag}: {shown(item)} must be KEY=VALUE, with each key once")
        found[tidy_key(key)] = {"true": True, "false": False}.get(
            value.strip().lower(), value.strip()
        )
    return found


class MethodArguments(TypedDict):
    method: Any  # a word that the analysis checks; each has its own Literal
    factored: bool | None
    options: dict[str, str | bool]


def method(name: str, nominal: bool, settings: Sequence[str] | None) -> MethodArguments:
    return {
        "method": word(name),
        "factored": False if nominal else None,
        "options": pairs("--option", settings),
    }


def eccentricities(given: Sequence[str] | None) -> float | tuple[float, float] | None:
    ends = [reader("--eccentricity", "length")(end) for end in given or ()]
    if len(ends) > 2:
        raise InputError("--eccentricity: give it once for both ends, or twice: top, then bottom")
    return (ends[0], ends[1]) if len(ends) == 2 else next(iter(ends), None)


def load_table(
    path: Path | None,
    *,
    compression: str | None,
    local_2: str,
    mapping: Sequence[str] | None,
    encoding: str | None,
    **others: Any,
) -> Loads | None:
    """The loads, by the table's flags; None if there is no table."""
    given = {name: value for name, value in others.items() if value not in (None, [], ())}
    if path is None:
        if given or compression or mapping:
            raise InputError("a load table's flags are given, but no table; add --loads FILE")
        return None
    return fs.read_loads(
        path,
        compression=word(compression),
        local_2=word(local_2),
        mapping={key: str(header) for key, header in pairs("--map", mapping).items()},
        encoding=encoding,
        **given,
    )


def protect(inputs: Sequence[Path | None], *outputs: Path | None) -> None:
    """No output may replace an input, another output, or a file that people write by hand."""
    taken = {path.resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if path.resolve() in taken:
            raise InputError(
                f"{path}: is already an input or output of this command; name another file"
            )
        if path.is_file() and (path.suffix.lower() in (".dxf", ".xlsx") or is_section_file(path)):
            raise InputError(
                f"{path}: is a section file, drawing or workbook, and would be lost; name another "
                "file"
            )
        taken.add(path.resolve())


def require_new(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise InputError(f"{path}: exists; name another file, or add --force")


@dataclass(frozen=True)
class Output:
    """Checked when it is made, before any analysis starts."""

    units: str
    as_json: bool
    csv: Path | None
    plot: Path | None
    inputs: Sequence[Path | None]

    def __post_init__(self) -> None:
        shown_unit("", self.units)
        protect(self.inputs, self.csv, self.plot)
        if self.plot:
            from fibersec.views.plots import FORMATS

            require_choice("--plot's file type", self.plot.suffix[1:].lower(), FORMATS)

    def draw(self, *panels: Sequence[object]) -> None:
        if self.plot:
            from fibersec.views.plots import picture

            write_whole(self.plot, picture(panels, self.units, self.plot.suffix[1:].lower()))

    def give(self, result: Result, *panels: Sequence[object]) -> None:
        if self.csv:
            result.to_csv(self.csv, self.units)
        self.draw(*panels or [[result]])
        if self.as_json:
            print(json.dumps(result.to_dict()))
        else:
            show(summary_of(result), self.units)
