"""The report of a column's check to a code, or of a building's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, shown
from fibersec.common.result import columns_of
from fibersec.common.summary import Summary, Table, Value, quantity, shown_unit
from fibersec.design.bending import STRENGTH
from fibersec.design.check import ColumnCheck, check_columns
from fibersec.design.resistance import resistance
from fibersec.design.rules import GROUPS, Check
from fibersec.design.schedule.result import Schedule, ScheduledColumn
from fibersec.design.working import Working, of_row
from fibersec.io.output import write_whole
from fibersec.io.section_file import require_no_section
from fibersec.views.column_inputs import column_inputs
from fibersec.views.html import embedded, whole_page
from fibersec.views.view import View

Steps = tuple[str, list[tuple[str, ...]]]

_MOST_GOVERNING = 8
_MOST_NAMED = 60
_MEMORY = 'A clause marked "from memory" was confirmed by no source; compare it with the code.'


@dataclass(frozen=True)
class _Part:
    title: str = ""
    is_new_page: bool = False
    verdict: str = ""
    passed: bool = True
    image: str = ""
    caption: str = "The section"
    summaries: Sequence[Summary] = ()
    workings: Sequence[Steps] = ()
    warnings: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    notes: Sequence[str] = ()


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def _steps(working: Working, row: int, units: str) -> Steps:
    def number(value: Value) -> str:
        text = quantity(value.value, value.kind, units)
        return f"({text})" if value.kind or value.value < 0 else text

    return working.title, [
        (
            line.value.name,
            line.symbols,
            line.filled(number) if line.equation.count("[") else "",
            quantity(line.value.value, line.value.kind, units),
            line.value.source,
        )
        for line in working.lines(row)
    ]


def _worst_of_each(checks: Sequence[Check]) -> list[Check]:
    ranked = sorted(checks, key=lambda check: -check.utilisation)
    firsts = [next((one for one in ranked if one.group == group), None) for group in GROUPS]
    return [
        check
        for place, check in enumerate(ranked)
        if check in firsts
        or check.name == STRENGTH
        or (check.utilisation > 1 and place < _MOST_GOVERNING)
    ]


def _checks(title: str, checks: Sequence[Check]) -> Summary:
    return Summary(title, tables=[Table("", check_columns(checks))])


def _worked(column: ColumnCheck, units: str) -> Iterator[_Part]:
    """The section's strength, the worst other check of bending and of shear, and the detailing."""
    judged, done = column.judged, set[tuple[Working, int]]()
    ranked = sorted(
        (pair for pair in column.worst_rows if pair[0].workings),
        key=lambda pair: (pair[0].name != STRENGTH, -of_row(pair[0].utilisation, pair[1])),
    )
    bending, shear, detailing = ([p for p in ranked if p[0].group == group] for group in GROUPS)
    loaded = [row for rule, row in detailing if np.ndim(rule.utilisation)]
    wanted = [(rule.name, rule.workings, row) for rule, row in (*bending[:2], *shear[:1])]
    rest = [sheet for rule, _ in detailing for sheet in rule.workings]
    for name, sheets, row in (*wanted, ("detailing", rest, (loaded or [ranked[0][1]])[0])):
        new = [sheet for sheet in dict.fromkeys(sheets) if (sheet, row) not in done]
        workings = [_steps(sheet, row, units) for sheet in new]
        if not new:
            continue
        if (judged.column.given, row) not in done:  # the section's own values stand once
            title, steps = _steps(judged.column.given, row, units)
            of_load = [step for step in steps if step[0] in ("Pu", "NEd", "n")]
            workings.insert(0, ("The load", of_load) if done else (title, steps))
        done |= {(sheet, row) for sheet in (judged.column.given, *new)}
        yield _Part(f"{_sentence(name)}: {judged.column.combinations.name(row)}", workings=workings)
        if name == STRENGTH and (state := list(resistance(judged, row))):
            yield _Part(summaries=[Summary("The section's resistance under that N", state)])


def _drawing(column: ColumnCheck, units: str) -> str:
    return embedded([[View(column.judged.column.at_ends.section, "plain")]], units)


def _of_column(column: ColumnCheck, units: str) -> Iterator[_Part]:
    yield _Part(
        verdict=_sentence(column.verdict),
        passed=column.passed,
        image=_drawing(column, units),
        summaries=[_checks("Governing checks", _worst_of_each(column.checks))],
        warnings=list(map(_sentence, column.warnings)),
    )
    yield _Part(
        "Input and scope",
        is_new_page=True,
        summaries=[Summary("", list(column_inputs(column, units)))],
        not_checked=list(map(_sentence, column.not_checked)),
        notes=[*column.notes, _MEMORY],
    )
    yield from _worked(column, units)
    yield _Part("All checks", summaries=[_checks("", column.checks)])


def _of_section(own: Sequence[ScheduledColumn], units: str) -> _Part:
    worst, names = own[0], [f"{one.storey} {one.label}".strip() for one in own]
    more = f" and {len(own) - _MOST_NAMED} more" * (len(own) > _MOST_NAMED)
    used = Value("Columns, worst first", ", ".join(names[:_MOST_NAMED]) + more)
    return _Part(
        f"Section {worst.section}",
        is_new_page=True,
        verdict=f"Its worst column, {names[0]}, {worst.check.verdict}",
        passed=worst.check.passed,
        image=_drawing(worst.check, units),
        summaries=[
            _checks("That column's governing checks", _worst_of_each(worst.check.checks)),
            Summary("Input", [*column_inputs(worst.check, units), used]),
        ],
    )


def _of_schedule(schedule: Schedule, units: str) -> Iterator[_Part]:
    sections: dict[str, list[ScheduledColumn]] = {}
    for column in schedule.columns:
        sections.setdefault(column.section, []).append(column)
    rows = [
        (
            name,
            len(own),
            sum(not one.check.passed for one in own),
            own[0].utilisation,
            own[0].governing.name,
        )
        for name, own in sections.items()
    ]
    heads = [(name, "") for name in ("section", "columns", "failing", "utilisation", "governed by")]
    gaps = [f"{name} has no section." for name in schedule.no_section]
    gaps += [f"{name} has no loads." for name in schedule.no_loads]
    yield _Part(
        verdict=_sentence(schedule.verdict),
        passed=schedule.passed,
        image=embedded([[schedule]], units),
        caption="Utilisation by storey",
        summaries=[Summary("Summary", tables=[Table.of_rows("", heads, rows)])],
        warnings=[*gaps, *map(_sentence, schedule.warnings)],
    )
    yield _Part(
        "Scope",
        not_checked=list(map(_sentence, schedule.not_checked)),
        notes=[*schedule.notes, _MEMORY],
    )
    yield from (_of_section(own, units) for own in sections.values())
    kept = [column for column in columns_of(schedule) if column.name != "clause"]
    yield _Part("All columns", is_new_page=True, summaries=[Summary("", tables=[Table("", kept)])])


def write_report(
    thing: object, path: FilePath, project: Mapping[str, str] | None, units: str
) -> None:
    shown_unit("", units)
    require_no_section(path)
    if not isinstance(project or {}, Mapping):
        raise InputError(f"project: {shown(project)} is not a dict like {{'Job': '2107'}}")
    if isinstance(thing, ColumnCheck):
        title, parts = (
            thing.judged.column.at_ends.section.name or "Column",
            _of_column(thing, units),
        )
    else:
        assert isinstance(thing, Schedule)
        title, parts = "Column schedule", _of_schedule(thing, units)
    page = whole_page(
        "code_report.html",
        title=title,
        subject=f"Checked to {thing.label},",
        units=units,
        project={
            _sentence(str(name).replace("_", " ")): text for name, text in (project or {}).items()
        },
        parts=list(parts),
    )
    write_whole(path, page)
