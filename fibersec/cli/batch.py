"""The subcommand for studies."""

import re
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

import fibersec as fs
from fibersec.cli import options as o
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_POINTS
from fibersec.common.quantities import parse_quantity
from fibersec.section.paths import Case, as_number
from fibersec.studies.cases import Cases
from fibersec.studies.cluster import dask_executor

app = typer.Typer()


def _values(key: str, text: str | bool) -> list[object]:
    """From "30,40,50", or from "30:50:3" for three even steps."""
    if not isinstance(text, str):
        return [text]
    if text.count(":") != 2:
        return [as_number(key, one.strip()) for one in text.split(",")]
    first, last, count = text.split(":")
    ends = [parse_quantity(as_number(key, end), "number") for end in (first, last)]
    return list(np.linspace(ends[0], ends[1], whole_number(key, count, 2, MAX_POINTS)).tolist())


def _distribution(key: str, text: str | bool) -> tuple[str, str, str]:
    match = re.fullmatch(r"(\w+)\s*[(:]([^,:]+)[,:]([^,:)]+)\)?", str(text))
    if not match:
        raise fs.InputError(f"--sample: write {key} like {key}=normal:40:4")
    return match[1], match[2], match[3]


@app.command()
def batch(
    section: o.SectionFile,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table with one row for each case.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES", help="A grid: concrete.fc=30,40,50 or 30:50:3; repeatable."
        ),
    ] = None,
    sample: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=LAW", help="Random values: concrete.fc=normal:40:4; repeatable."),
    ] = None,
    count: Annotated[int, typer.Option(help="How many samples.")] = 100,
    seed: Annotated[int, typer.Option(help="Of the samples.")] = 0,
    analysis: Annotated[
        str, typer.Option(help="mphi, interaction, balanced, stub, slender, pushover or assess.")
    ] = "mphi",
    fixed: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="An argument for every case: axial=2000kN; repeatable.",
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(help="Processes; by default one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", help="Run on a Dask scheduler's workers instead: tcp://host:8786."
        ),
    ] = None,
    encoding: o.Encoding = None,
    units: o.Units = "si",
    json: o.AsJson = False,
    csv: Annotated[
        Path | None,
        typer.Option(
            "--csv",
            metavar="FILE",
            help="Rows go here as they finish, always in SI, and a stopped run resumes.",
        ),
    ] = None,
    plot: o.PlotFile = None,
) -> None:
    """One analysis over a grid, a table or random samples. A case that fails becomes a row."""
    if scheduler is not None and workers is not None:
        raise fs.InputError(
            "give --workers or --scheduler, not both; a cluster has its own workers"
        )
    o.protect([section, table], csv)
    output, base = (
        o.Output(units, json, None, plot, [section, table, csv]),
        fs.load(section, encoding=encoding),
    )
    if sum(map(bool, (table, vary, sample))) != 1:
        raise fs.InputError("give one of --table, --vary and --sample")
    cases: Cases | list[Case]
    if table:
        cases = fs.read_cases(table, encoding=encoding)
    elif vary:
        cases = fs.grid({key: _values(key, text) for key, text in o.pairs("--vary", vary).items()})
    else:
        laws = {key: _distribution(key, text) for key, text in o.pairs("--sample", sample).items()}
        cases = fs.samples(laws, count, seed=seed)
    arguments = {key: as_number(key, value) for key, value in o.pairs("--set", fixed).items()}
    pool = nullcontext((None, workers)) if scheduler is None else dask_executor(scheduler)
    with pool as (executor, at_once):
        study = fs.study(
            base,
            cases,
            o.word(analysis),
            arguments=arguments,
            output=csv,
            executor=executor,
            workers=at_once,
        )
    output.give(study)
