"""Studies: one analysis over many cases, on any executor, into one tidy table."""

import hashlib
import itertools
import json
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fibersec.analysis.arguments import assembly_of
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, require_choice
from fibersec.common.fields import whole_number
from fibersec.common.limits import MAX_CASES
from fibersec.common.result import Result, plain
from fibersec.common.spec import fields_of
from fibersec.common.summary import Column, Summary, Table, Value
from fibersec.common.workers import MAX_WORKERS, in_order, own_pool
from fibersec.io.text import as_path
from fibersec.models.registry import added_models
from fibersec.section.paths import Case, as_number, is_remark, key_kind, key_parts, require_field
from fibersec.section.section import Section
from fibersec.studies.cases import Cases
from fibersec.studies.figures import ANALYSES, Analysis, Job, parameters_of, run_cases
from fibersec.studies.log import Row, StudyLog

_ROWS_SHOWN = 20


@dataclass(frozen=True, repr=False, eq=False)
class Study(Result):
    """One row for each case, in order. `pandas.DataFrame(study.to_dict())` is the table.

    Its columns are "case", the cases' keys, the analysis's figures, "warnings", "error" and "key".
    `len` counts the rows, and a loop gives each as a dict. `plot` draws the first figure against
    the values that were varied.
    """

    kinds: Mapping[str, str] = field(repr=False)
    """Internal: by column, its kind of quantity, such as "force"; "" if it has no unit."""
    parameters: Sequence[str] = field(repr=False)
    """Internal: the columns that the cases give."""
    _count: int
    _source: Callable[[], Iterable[Row]]

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        """The rows as dicts, in N and mm. A case that failed has its message under "error"."""
        return ({name: row.get(name) for name in self.kinds} for row in self._source())

    def to_dict(self) -> dict[str, list[Any]]:
        """The table as plain data.

        Returns:
            By column, a list with a value for each case, in N, mm and MPa. A case that failed has
            None for its figures.
        """
        rows = list(self)
        return {name: [row[name] for row in rows] for name in self.kinds}

    def _summary(self) -> Summary:
        failed = sum(row["error"] is not None for row in self)
        warned = sum(row["warnings"] is not None for row in self)
        heads = [
            (n, kind) for n, kind in self.kinds.items() if n not in ("warnings", "error", "key")
        ]
        rows = [[row[name] for name, _ in heads] for row in itertools.islice(self, _ROWS_SHOWN)]
        errors = (f"case {row['case']}: {row['error']}" for row in self if row["error"])
        values = [
            Value("cases", len(self)),
            Value("failed", failed),
            Value("with warnings", warned),
        ]
        title = "Cases" if len(self) <= _ROWS_SHOWN else f"The first {_ROWS_SHOWN} cases"
        return Summary(
            "Study", values, [Table.of_rows(title, heads, rows)], list(itertools.islice(errors, 5))
        )

    def _columns(self) -> Sequence[Column]:
        return [Column(name, values, self.kinds[name]) for name, values in self.to_dict().items()]


def _job(
    section: Section, analysis: Analysis, arguments: Mapping[str, object], keys: Sequence[str]
) -> Job:
    assembly_of(section)
    if not callable(analysis):
        require_choice("analysis", analysis, ANALYSES)
    parameters = parameters_of(analysis)
    job = Job(fields_of(section), analysis, dict(arguments), list(parameters), added_models())
    for name in arguments:
        require_choice("arguments", name, parameters)
    for key in keys:
        if not (job.is_argument(key) or is_remark(key)):
            require_field(section, key, list(parameters))
    given = {*arguments, *(key_parts(key)[0] for key in keys)}
    for name, parameter in parameters.items():
        if parameter.default is parameter.empty and name not in given:
            raise InputError(
                f"{name}: the analysis needs it; give it in the cases or the arguments"
            )
    return job


def _figure_kinds(job: Job, cases: Iterable[Case]) -> dict[str, str]:
    """Runs a case here, which also compiles the kernels once for all the workers."""
    for case in cases:
        row = run_cases(job, [case])[0]
        if isinstance(job.analysis, str):
            return {name: kind for name, (kind, _) in ANALYSES[job.analysis][1].items()}
        if "error" not in row:
            return dict.fromkeys([name for name in row if name != "warnings"], "")
    return {}


def _fingerprint(*parts: object) -> str:
    text = json.dumps(
        parts, sort_keys=True, default=lambda item: getattr(item, "__qualname__", repr(item))
    )
    return "k" + hashlib.sha256(text.encode()).hexdigest()[:11]


def study(
    section: Section,
    cases: Collection[Case] | Cases,
    analysis: Analysis = "mphi",
    *,
    arguments: Mapping[str, object] | None = None,
    output: FilePath | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Study:
    """Run an analysis on the section as each case changes it.

    Args:
        section: The section that each case starts from.
        cases: From `grid`, `samples` or `read_cases`, or a list of dicts. A key is a path into the
            section, like "concrete.fc", or an argument of the analysis, like "axial". Numbers are
            in N, mm and MPa; text may carry its unit.
        analysis: "mphi", "interaction", "balanced", "stub", "slender", "pushover" or "assess"; or a
            function of the section that returns a dict of figures.
        arguments: The analysis's arguments for every case, in N and mm.
        output: A CSV file, in the SI units of its header. Rows go there as they finish, and a run
            that was stopped resumes there.
        executor: Any `concurrent.futures` executor, in place of the study's own processes.
        workers: How many processes; by default one for each core.
        progress: Whether to show a bar on stderr.

    Returns:
        A row for each case, in N, mm and MPa. A case that fails has its message under "error".

    Raises:
        InputError: A key or an argument is unknown or missing, or `output` holds another study.
    """
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    if not hasattr(cases, "__len__") or not all(isinstance(case, Mapping) for case in cases):
        raise InputError("cases: give a list of dicts, or what grid, samples or read_cases returns")
    count = whole_number("the number of cases", len(cases), 1, MAX_CASES)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = whole_number("workers", (cores or 1) if workers is None else workers, 1, MAX_WORKERS)
    keys = list(dict.fromkeys(key for case in cases for key in case))
    job = _job(section, analysis, arguments or {}, keys)
    figures = _figure_kinds(job, cases)
    if clash := sorted(figures.keys() & {*keys, "case", "key"}):
        raise InputError(
            f"analysis: its figure '{clash[0]}' has the name of another column; rename it"
        )
    kinds = {"case": "", **{key: key_kind(key) for key in keys}, **figures}
    kinds |= {"warnings": "", "error": "", "key": ""}
    whole = _fingerprint(job.fields, analysis, job.arguments)

    def key_of(case: Case) -> str:
        return _fingerprint(whole, plain(job.inputs(case)))

    log = None if output is None else StudyLog(as_path(output), kinds)
    done = log.resume(map(key_of, cases)) if log else 0
    kept: list[Row] = []
    size = max(1, min(16, (count - done) // (4 * workers)))
    with ExitStack() as stack:
        if executor is None and workers > 1 and count - done > 1:
            executor = stack.enter_context(own_pool(job, min(workers, count - done), "study"))
        # Refreshed by hand: a thread that is running when the workers fork can deadlock them.
        bar = Progress(
            *Progress.get_default_columns(),
            MofNCompleteColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            disable=not progress,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        task = stack.enter_context(bar).add_task("cases", total=count, completed=done)
        work, rest = partial(run_cases, job), itertools.islice(cases, done, None)
        for batch, results in in_order(work, rest, size, executor, max(64, 4 * workers)):
            rows = [
                {"case": number, **_echo(case), **result, "key": key_of(case)}
                for number, (case, result) in enumerate(zip(batch, results, strict=True), done + 1)
            ]
            log.append(rows) if log else kept.extend(rows)
            done += len(rows)
            bar.update(task, completed=done, refresh=True)
    return Study(kinds, keys, count, log.rows if log else kept.__iter__)


def _echo(case: Case) -> Row:
    """A case's own values for its row, with quantities as numbers."""
    row = {}
    for key, value in case.items():
        with suppress(InputError):  # the row's error says so
            value = as_number(key, plain(value))
        row[key] = value if value is None or isinstance(value, int | float | str) else str(value)
    return row
