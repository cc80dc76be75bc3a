"""A calculation for many combinations at once, kept so that any one can be followed by hand."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fibersec.common.arrays import Mask
from fibersec.common.summary import Value

_SYMBOL = re.compile(r"\[([^\[\]]+)\]")


def of_row(value: Any, row: int) -> Any:
    """Of one value for all combinations, or one for each."""
    return value[row] if np.ndim(value) else value


class Line(NamedTuple):
    """A step in one combination. Its equation names earlier symbols in [brackets]."""

    value: Value
    equation: str
    known: dict[str, Value]

    @property
    def symbols(self) -> str:
        return self.filled(lambda one: f"({one.name})" if set(one.name) & set("·/") else one.name)

    def filled(self, shown: Callable[[Value], str]) -> str:
        """The equation with each symbol's value, as the function `shown` writes it."""
        return _SYMBOL.sub(lambda found: shown(self.known[found[1]]), self.equation)


@dataclass(eq=False)
class Working:
    title: str
    parent: "Working | None" = None  # whose symbols it may use
    steps: list[tuple[Value, str, bool | Mask]] = field(default_factory=list)

    def put(self, value: Value, equation: str = "", when: bool | Mask = True) -> Any:
        """Returns the value's number. Its symbol is the last word of its name."""
        self.steps.append((value._replace(name=value.name.split()[-1]), equation, when))
        return value.value

    def let(
        self,
        symbol: str,
        number: Any,
        kind: str = "",
        source: str = "",
        equation: str = "",
        when: bool | Mask = True,
    ) -> Any:
        return self.put(Value(symbol, number, kind, source), equation, when)

    def lines(self, row: int) -> Iterator[Line]:
        earlier = self.parent.lines(row) if self.parent else ()
        known = {line.value.name: line.value for line in earlier}
        for value, equation, when in self.steps:
            if of_row(when, row):
                own = value._replace(value=float(of_row(value.value, row)))
                yield Line(own, equation, dict(known))
                known[own.name] = own
