"""Gives every column of a load table its part: a force, a name, or something not checked."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from fibersec.common.errors import InputError, shown, suggestion
from fibersec.common.quantities import is_unit, usual_kind
from fibersec.io.loads.columns import (
    AXIAL,
    LOCAL_MOMENTS,
    MEMBERS,
    SECTION_MOMENTS,
    STOREYS,
    Heading,
    kind_of_force,
    load_unit_kind,
    plain_name,
)
from fibersec.io.loads.headers import LoadTable, same_unit
from fibersec.io.loads.statements import (
    declared_units,
    has_multiplier,
    stated_units,
    title_multiplier,
)

SHEARS = "Vx", "Vy"
MAPPING_KEYS = "N", "Mx", "My", *SHEARS, "column", "storey"


@dataclass(frozen=True)
class Reading:
    """What the user says of a table."""

    mapping: Mapping[str, str]
    ignore: Sequence[str]
    units: Mapping[str, str]  # by kind
    compression: str | None


@dataclass(frozen=True)
class Roles:
    forces: dict[str, Heading]
    reversed_moments: set[str]
    storey: Heading | None
    member: Heading | None
    labels: list[Heading]
    unchecked: list[Heading]  # shears and torsion
    shears: dict[str, Heading]  # of those, the ones that the user has mapped
    ignored: list[Heading]
    unexplained: dict[Heading, str]  # with their kind, if they show one
    is_csi: bool  # from ETABS or SAP2000, whose signs are known

    @property
    def moments(self) -> list[str]:
        return [force for force in self.forces if force not in AXIAL]


def find_heading(table: LoadTable, wanted: str, field: str) -> Heading:
    """By its whole text, else by its letters and digits, else by its number."""
    for matches in (
        lambda h: h.text == " ".join(wanted.split()),
        lambda h: plain_name(wanted) and plain_name(wanted) in (h.plain, plain_name(h.text)),
        lambda h: str(h.index + 1) == wanted.strip(),
    ):
        found = list(filter(matches, table.headings))
        if len(found) > 1:
            numbers = " or ".join(str(h.index + 1) for h in found)
            raise InputError(f"{field}: {shown(wanted)} heads several columns; write {numbers}")
        if found:
            return found[0]
    known = [h.name for h in table.headings if h.name]
    raise InputError(f"{field}: no column is headed {shown(wanted)}; {suggestion(wanted, known)}")


def _is_csi(table: LoadTable) -> bool:
    if not {"P", "M3"} <= {h.force for h in table.headings}:
        return False
    if table.first("outputcase", "loadcasecombo"):
        return True
    # ETABS's design forces, and its version 9, have vaguer names for the case.
    needed = ("story",), ("column", "pier", "label"), ("combo", "load"), ("v2",), ("v3",), ("t",)
    return all(table.first(*names) for names in needed)


def _mapped(table: LoadTable, reading: Reading) -> tuple[dict[str, Heading], list[Heading]]:
    mapped = {
        key: find_heading(table, header.removeprefix("-"), f"map {key}")
        for key, header in reading.mapping.items()
    }
    ignored = list(dict.fromkeys(find_heading(table, one, "ignore") for one in reading.ignore))
    taken = [*mapped.values(), *ignored]
    if twice := next((h for h in taken if taken.count(h) > 1), None):
        raise InputError(f"{twice} is mapped or ignored twice; give each column one part")
    return mapped, ignored


def _named_forces(free: Sequence[Heading], mapped: Mapping[str, Heading]) -> dict[str, Heading]:
    """The forces that go by their usual names. A name that two columns claim is no guide."""
    axial = [h for h in free if h.force in AXIAL]
    moments = [h for h in free if h.force and h.force not in AXIAL and h.force not in mapped]
    names = [h.force for h in moments] + [key for key in mapped if key in SECTION_MOMENTS]
    found = axial if len(axial) == 1 and "N" not in mapped else []
    one_system = any(set(names) <= set(pair) for pair in (SECTION_MOMENTS, LOCAL_MOMENTS))
    if one_system and len(set(names)) == len(names):
        found += moments
    return {h.force: h for h in found}


def with_unit(table: LoadTable, force: str, heading: Heading, units: Mapping[str, str]) -> Heading:
    kind = kind_of_force(force)
    given = units.get(kind)
    if heading.unit.startswith("-"):
        raise InputError(f"{heading}: its unit has a sign; remove it, and give the sign by a flag")
    if has_multiplier(heading):
        raise InputError(f"{heading} has a multiplier; write a plain unit, such as MN for 1000 kN")
    if multiplier := title_multiplier(table):
        raise InputError(
            f"the title has a multiplier, '{multiplier}'; delete it, and write a plain unit in "
            "each header, such as MN for 1000 kN"
        )
    has_own = (
        is_unit(heading.unit, kind) or usual_kind(heading.unit) or load_unit_kind(heading.unit)
    )
    if has_own and given and not _agree(heading.unit, given):
        raise InputError(
            f"{heading} is in {heading.unit}, but --{kind}-unit is {given}; correct one of them"
        )
    # A declared length may be that of the dimensions, so a moment's own unit goes before it.
    if kind == "force" and is_unit(heading.unit, kind):
        if other := _contrary(declared_units(table, kind), heading.unit):
            raise InputError(
                f"the table gives its unit as {other}, but {heading} is in {heading.unit}; correct "
                "or delete one of them"
            )
    elif given and not has_own and (other := _contrary(stated_units(table, kind), given)):
        raise InputError(
            f"the table speaks of {other}, but --{kind}-unit is {given}; correct the flag, or "
            f"write the header like '{heading.name} [{given}]'"
        )
    return replace(heading, unit=given) if given else heading


def _agree(one: str, other: str) -> bool:
    return same_unit(*(re.sub(r"(?i)^tons?(?![fn])", "tonf", unit) for unit in (one, other)))


def _contrary(statements: Iterable[list[str]], unit: str) -> str | None:
    """A unit of the first statement that has none like this one."""
    return next((own[0] for own in statements if not any(_agree(u, unit) for u in own)), None)


def has_z_shear(unchecked: Sequence[Heading]) -> bool:
    """Then z lies in the section, and x or y runs along the member."""
    return any(h.kind == "shear" and re.search(r"z(ed|u)?$", h.plain) for h in unchecked)


def _kind(table: LoadTable, heading: Heading) -> str:
    """Where the rest of the table shows that a usual name means something else."""
    if heading.plain == "n" and not heading.unit and table.rows[1:] and heading.counts(table.rows):
        return ""
    kind = heading.kind_with(table.rows)
    is_top = kind == "torsion" and heading.plain.startswith("mt")
    return "moment" if is_top and table.first("mb" + heading.plain[2:]) else kind


def assign_roles(table: LoadTable, reading: Reading) -> Roles:
    mapped, ignored = _mapped(table, reading)
    free = [h for h in table.headings if h not in (*mapped.values(), *ignored)]
    kinds = {h: _kind(table, h) for h in free}
    unchecked = [h for h in free if kinds[h] in ("shear", "torsion")]
    forces = _named_forces([h for h in free if kinds[h]], mapped)
    unexplained = {
        h: kinds[h] for h in free if kinds[h] and h not in (*unchecked, *forces.values())
    }
    # A third moment, or a shear along z, shows axes other than fibersec's.
    if has_z_shear(unchecked) or any(
        kind == "moment" and re.fullmatch(r"mu?z(ed)?", h.plain) for h, kind in unexplained.items()
    ):
        unexplained |= {forces.pop(name): "moment" for name in SECTION_MOMENTS if name in forces}
    forces |= {key: mapped[key] for key in ("N", *SECTION_MOMENTS) if key in mapped}
    labels = [h for h in free if not kinds[h]]
    if len(forces.keys() - set(AXIAL)) < 2:  # the missing moment may hide under any name
        has_units = any(h.unit for h in forces.values())
        suspects = labels + [h for h in unchecked if has_units and not h.unit]
        unexplained |= {h: "" for h in suspects if h.holds_unexplained_numbers(table.rows)}
    # A header merged across columns stands over the first alone.
    start = min((h.index for h in forces.values()), default=0)
    unheaded = [h for h in labels if not h.text and h.index > start]
    unexplained |= {h: "" for h in unheaded if h.holds_unexplained_numbers(table.rows)}
    named = replace(table, headings=labels)
    storey = mapped.get("storey") or named.first(*STOREYS)
    member = mapped.get("column") or named.first(*MEMBERS, *["label"] * _is_csi(table))
    labels += [mapped[key] for key in ("storey", "column") if key in mapped]
    shears = {key: mapped[key] for key in SHEARS if key in mapped}
    return Roles(
        {f: with_unit(table, f, forces[f], reading.units) for f in _in_order(forces)},
        {key for key, header in reading.mapping.items() if header.startswith("-")},
        storey,
        member,
        sorted(labels, key=lambda h: h.index),
        [*unchecked, *shears.values()],
        shears,
        ignored,
        dict(sorted(unexplained.items(), key=lambda item: item[0].index)),
        _is_csi(table) and any(heading.force == "P" for heading in forces.values()),
    )


def _in_order(forces: Mapping[str, Heading]) -> list[str]:
    return [name for name in (*AXIAL, *SECTION_MOMENTS, *LOCAL_MOMENTS) if name in forces]
