"""What a search found."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

from fibersec.analysis.scope import not_checked_line, warning_lines
from fibersec.common.lazy import cached_property
from fibersec.common.result import Result, plain
from fibersec.common.summary import Column, Figure, Summary, Table, Value, quantity
from fibersec.design.sizing.targets import Outcome
from fibersec.design.sizing.trial import Choice
from fibersec.section.paths import key_kind
from fibersec.section.section import Section

_MASS = "mass per length"


def _cell(value: object) -> Figure:
    is_plain = isinstance(value, int | float | str) and not isinstance(value, bool)
    return cast(Figure, value) if is_plain or value is None else str(value)


def _short_names(keys: Iterable[str]) -> dict[str, str]:
    """Each key's last word, where that tells them apart."""
    last = {key: key.rpartition(".")[2] for key in keys}
    is_clear = len(set(last.values())) == len(last)
    return last if is_clear else {key: key.removeprefix("confinement.") for key in last}


def _value(key: str, value: object) -> Value:
    return Value(key, _cell(value), "" if isinstance(_cell(value), str) else key_kind(key))


def in_words(choice: Choice) -> str:
    names = _short_names(choice.values)
    values = (_value(key, value)._replace(name=names[key]) for key, value in choice.values.items())
    return ": ".join(filter(None, (choice.system, ", ".join(map(repr, values)))))


def lack_of(choice: Choice) -> str:
    """What keeps it from passing."""

    def lack(one: Outcome) -> str:
        if one.target == "column":
            short = f"its utilisation is {quantity(1 / one.achieved if one.achieved else math.inf)}"
        else:
            reached, needed = (quantity(x, one.kind) for x in (one.achieved, one.required))
            short = f"it reaches {reached} of {needed}"
        return f"for the {one.target}, {one.fault or short}" + f" ({one.where})" * bool(one.where)

    return choice.error or "; ".join(lack(one) for one in choice.outcomes if not one.is_met)


def front_of(choices: Iterable[Choice]) -> Iterator[Choice]:
    """Those that no lighter one beats. A fault, such as a failure in shear, buys nothing."""
    best = -math.inf
    for choice in sorted(choices, key=lambda one: (one._order, -one.margin)):
        if (
            choice.outcomes
            and choice.margin > best
            and not any(one.fault for one in choice.outcomes)
        ):
            best = choice.margin
            yield choice


def _table(choices: Sequence[Choice], is_brief: bool = False) -> list[Column]:
    keys = {key: key for choice in choices for key in choice.values}
    columns = [Column("system", [one.system for one in choices])] * any(c.system for c in choices)
    for key, name in (_short_names(keys) if is_brief else keys).items():
        cells = [_cell(one.values.get(key)) for one in choices]
        is_text = all(isinstance(cell, str | None) for cell in cells)
        columns.append(Column(name, cells, "" if is_text else key_kind(key)))
    columns.append(Column("steel", [one.steel_mass for one in choices], _MASS))
    columns.append(Column("transverse", [one.transverse_mass for one in choices], _MASS))
    if any(one.wrap_mass for one in choices):
        columns.append(Column("wrap", [one.wrap_mass for one in choices], _MASS))
    for at, first in enumerate(next((one.outcomes for one in choices if one.outcomes), ())):
        reached = [one.outcomes[at].achieved if one.outcomes else None for one in choices]
        columns.append(
            Column(
                "1/utilisation" if first.target == "column" else first.target, reached, first.kind
            )
        )
    columns.append(Column("result", ["ok" if one.passed else "FAILS" for one in choices]))
    return [*columns, Column("in range", ["no" if one.cautions else "yes" for one in choices])]


@dataclass(frozen=True, repr=False, eq=False)
class Design(Result):
    """The lightest section that reaches the targets. `plot` draws the steel against what it buys.

    Attributes:
        best: The lightest passing choice.
        runners_up: The next lightest that pass, up to three.
        in_range: The lightest passing one within its model's range: `best`, another, or None. A
            caution that every choice has does not count here.
        systems: By name, each system's lightest passing choice, or else its nearest.
        warnings: Where the answer is outside a range, or a lighter choice could not be analysed.
        not_checked: What the answer leaves out.
        notes: What was assumed, and what was left out of the search.
    """

    best: Choice
    runners_up: tuple[Choice, ...]
    in_range: Choice | None
    systems: dict[str, Choice]
    warnings: tuple[str, ...]
    not_checked: tuple[str, ...]
    notes: tuple[str, ...]
    _all: Callable[[], list[Choice]] = field(repr=False)

    _derived = ("steel_mass", "margins")

    @cached_property
    def section(self) -> Section:
        """The best choice's section."""
        return self.best.section

    @property
    def steel_mass(self) -> float:
        """All of its steel, in kg per metre; NaN with straps that are given by their ratio."""
        return self.best.steel_mass

    @property
    def margins(self) -> dict[str, float]:
        """By target, what it achieves over what is required, less 1."""
        return {outcome.target: outcome.margin for outcome in self.best.outcomes}

    @cached_property
    def choices(self) -> tuple[Choice, ...]:
        """All that can be built, lightest first. Those that the search did not need are run now."""
        return tuple(self._all())

    @property
    def front(self) -> tuple[Choice, ...]:
        """The choices that have more margin than any lighter one."""
        return tuple(front_of(self.choices))

    def to_dict(self) -> dict[str, Any]:
        """Returns the answer and its section's keys as plain data, in N, mm and MPa."""
        return super().to_dict() | {"section": plain(self.section.to_dict())}

    def _summary(self) -> Summary:
        best = self.best
        values = [
            Value("steel", best.steel_mass, _MASS),
            Value("of it transverse", best.transverse_mass, _MASS),
        ]
        values += [Value("wrap", best.wrap_mass, _MASS)] * bool(best.wrap_mass)
        values += [Value("system", best.system)] * bool(best.system)
        values += [_value(key, value) for key, value in best.values.items()]
        for one in best.outcomes:
            source = f"margin {one.margin:.1%}" + f"; {one.where}" * bool(one.where)
            is_column = one.target == "column"
            name, value = (
                ("utilisation", 1 / one.achieved) if is_column else (one.target, one.achieved)
            )
            values.append(Value(name, value, one.kind, source))
        others = {
            "Runners-up": self.runners_up,
            "The best within its model's range": [self.in_range]
            if self.in_range and self.in_range is not best
            else [],
            "Each system's best": list(self.systems.values()) if len(self.systems) > 1 else [],
        }
        tables = [Table(title, _table(own, is_brief=True)) for title, own in others.items() if own]
        notes = [*warning_lines(self.warnings), *self.notes, not_checked_line(self.not_checked)]
        return Summary("The least steel", values, tables, notes)

    def _columns(self) -> Sequence[Column]:
        lacks = Column("lacks", [lack_of(one) for one in self.choices])
        return [*_table(self.choices), lacks]
