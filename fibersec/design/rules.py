"""A code's rules as they fall on a column: each a demand and a limit, for every combination."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from fibersec.common.arrays import Floats, Mask, Numbers
from fibersec.common.summary import Value
from fibersec.design.working import Working, of_row

Group = Literal["bending", "shear", "detailing"]
GROUPS: tuple[Group, ...] = "bending", "shear", "detailing"

_ROUNDING = 1e-9  # so that a size given in other units still meets its limit


class Check(NamedTuple):
    """One rule of the code, in the combination that is worst for it.

    Attributes:
        name: What is checked.
        clause: Where the code says so. "From memory" means that no source confirmed it.
        demand: The force or size that must not exceed `limit`, in N and mm. Where the rule sets a
            least size, this is that size, and `limit` is what the column has.
        limit: Of the same kind.
        utilisation: `demand` over `limit`. Above 1 it fails. It is infinite if the column buckles,
            and 0 where a count, a bar's size or a material's range is met.
        kind: The kind of quantity, such as "force" or "length"; "" for a plain number.
        group: "bending", which includes the axial load; "shear"; or "detailing".
        combination: The worst one's name; "" where the loads play no part.
    """

    name: str
    clause: str
    demand: float
    limit: float
    utilisation: float
    kind: str
    group: str
    combination: str


class Rule(NamedTuple):
    name: str
    clause: str
    demand: Numbers
    limit: Numbers
    utilisation: Numbers  # -1 where it does not apply
    kind: str
    group: Group
    workings: Sequence[Working]

    def check(self, row: int, combination: str) -> Check:
        numbers = (float(of_row(one, row)) for one in (self.demand, self.limit, self.utilisation))
        demand, limit, used = numbers
        name = combination if np.ndim(self.utilisation) else ""
        return Check(self.name, self.clause, demand, limit, used, self.kind, self.group, name)


def ratio(demand: Numbers, limit: Numbers) -> Floats:
    """No demand uses nothing, and any other is infinite against no limit."""
    with np.errstate(divide="ignore", invalid="ignore"):
        used = np.where(np.greater(limit, 0), np.divide(demand, limit), np.inf)
    return np.where(np.equal(demand, 0), 0.0, np.where(np.isnan(used), np.inf, used))


@dataclass
class Findings:
    rules: list[Rule] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass
class Checklist:
    """Adds the rules of one group, with the workings that lead to them."""

    findings: Findings
    group: Group
    workings: Sequence[Working] = ()

    def add(
        self,
        name: str,
        clause: str,
        demand: Numbers,
        limit: Numbers,
        kind: str = "",
        when: bool | Mask = True,
        used: Floats | None = None,
    ) -> None:
        used = ratio(demand, limit) if used is None else used
        used = np.where(when, np.where(np.abs(used - 1) < _ROUNDING, 1.0, used), -1.0)
        if np.any(when):
            rule = Rule(name, clause, demand, limit, used[()], kind, self.group, self.workings)
            self.findings.rules.append(rule)

    def gate(
        self,
        name: str,
        clause: str,
        demand: float,
        limit: float,
        kind: str = "",
        when: bool | Mask = True,
    ) -> None:
        """A rule that is met or not, and has no margin worth showing."""
        used = ratio(demand, limit)
        self.add(name, clause, demand, limit, kind, when, np.where(used > 1 + _ROUNDING, used, 0.0))

    def at_most(self, name: str, own: Numbers, most: Value, when: bool | Mask = True) -> None:
        self.add(name, most.source, own, most.value, most.kind, when)

    def at_least(self, name: str, own: Numbers, least: Value, when: bool | Mask = True) -> None:
        self.add(name, least.source, least.value, own, least.kind, when)
