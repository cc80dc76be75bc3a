"""Refuses a load table that leaves a doubt, and prints the flags that settle it."""

import re
from collections.abc import Sequence
from contextlib import suppress

from fibersec.common.errors import InputError
from fibersec.io.loads.columns import AXIAL, LOCAL_MOMENTS, SECTION_MOMENTS, Heading, kind_of_force
from fibersec.io.loads.headers import LoadTable
from fibersec.io.loads.mapping import Reading, Roles, find_heading, has_z_shear
from fibersec.io.loads.statements import stated_sign, stated_units

_EXAMPLE_UNITS = {"force": "kN", "moment": "kN-m"}


def _word_for(table: LoadTable, heading: Heading) -> str:
    """A name for the column that needs no quotes in sh, cmd or PowerShell."""
    word = re.sub(r"\W+", "_", heading.name).strip("_")
    with suppress(InputError):
        if word.isascii() and word[:1].isalpha() and find_heading(table, word, "") == heading:
            return word
    return str(heading.index + 1)


def _proposed(roles: Roles) -> dict[str, Heading]:
    """An example for the forces that lack a column: the candidates in the table's order."""
    spare = {
        kind: [h for h, own in roles.unexplained.items() if own == kind]
        for kind in ("force", "moment", "")
    }
    found = {}
    if not roles.forces.keys() & AXIAL:
        along_x = [h for h in roles.unchecked if h.plain == "fx"]
        named = [h for h in spare["force"] if re.match(r"[np]|.*axial", h.plain)]
        if candidates := named or along_x or spare["force"] or spare[""][:1]:
            found["N"] = candidates[0]
    if roles.forces.keys() & LOCAL_MOMENTS and len(roles.moments) == 2:
        return found
    held = [roles.forces[name] for name in roles.moments]
    moments = held + (spare["moment"] or [h for h in spare[""] if h not in found.values()])
    if len(moments) > 2 and (has_z_shear(roles.unchecked) or found.get("N") in roles.unchecked):
        moments = [h for h in moments if h in held or not re.fullmatch(r"m(oment)?x", h.plain)]
    if len(held) == 2 or moments == held:
        return found
    about_x, about_y = ([h for h in moments if re.match(f"m.*{a}", h.plain)] for a in "xy")
    if len(held) == 1 and roles.moments != ["Mx"] and roles.moments != ["M3"]:
        moments = [moments[1], moments[0]]
    elif about_x and about_y and not held and about_x[0] != about_y[0]:
        moments = [about_x[0], about_y[0]]
    return found | dict(zip(SECTION_MOMENTS, moments, strict=False))


def _lacks_unit(table: LoadTable, heading: Heading) -> bool:
    bare = table.rows.forms(heading.index).values
    return not heading.unit and any(re.fullmatch(r"[^a-z]*[1-9][^a-z]*", t, re.I) for t in bare)


def _listed(headings: Sequence[Heading]) -> str:
    return ", ".join(map(str, headings))


def _column_doubts(roles: Roles) -> list[str]:
    doubts = []
    for kind, what in (("force", "an axial force"), ("moment", "a moment"), ("", "a load")):
        if found := [h for h, own in roles.unexplained.items() if own == kind]:
            doubts.append(f"{_listed(found)} may be {what} that the check needs")
    if not roles.forces.keys() & AXIAL:
        doubts.append("no column is known to be N")
    if not roles.moments:
        doubts.append("no column is known to be Mx or My")
    return doubts


def require_clear(table: LoadTable, roles: Roles, reading: Reading) -> None:
    doubts, proposed = _column_doubts(roles), _proposed(roles)
    forces = {f: h for f, h in roles.forces.items() if h.index not in _indices(proposed)} | proposed
    if {kind_of_force(force) for force in forces} != {"force", "moment"}:
        raise InputError(
            f"{'; '.join(doubts)}; name the columns like --map N=HEADER --map Mx=HEADER "
            "--map My=HEADER, or add a column of zeros for a force that is absent"
        )
    mapping = {k: _word_for(table, h) for k, h in proposed.items() if k not in reading.mapping}
    ignore = [_word_for(table, h) for h in roles.unexplained if h.index not in _indices(proposed)]
    flags = [f"--map {key}={word}" for key, word in mapping.items()]
    flags += [f"--ignore {word}" for word in ignore]
    arguments = [f"{k}={v}" for k, v in (("mapping", mapping), ("ignore", ignore)) if v]
    advice = []
    if mapping:
        advice.append(
            "They only take the columns in order, so check them against your program's axes: Mx "
            "compresses the section's +y and My its +x. Swap the two if the section lies the "
            "other way, and reverse one like --map My=-HEADER."
        )
    if nameless := [h for h, kind in roles.unexplained.items() if not kind]:
        words = " ".join(f"--ignore {_word_for(table, h)}" for h in nameless)
        advice.append(f"If those numbers are no load, leave them out instead: {words}")
    if ignore:
        advice.append(
            "An ignored column is not checked; if it is a load, run again with it mapped."
        )
    for kind, example in _EXAMPLE_UNITS.items():
        bare = [h for f, h in forces.items() if kind_of_force(f) == kind and _lacks_unit(table, h)]
        if bare and kind not in reading.units:
            stated = stated_units(table, kind)
            unit, where = (stated[0][0], " in the header") if stated else (example, "")
            doubts.append(f"no unit is given{where} for {_listed(bare)}")
            flags.append(f"--{kind}-unit {unit}")
            arguments.append(f"{kind}_unit={unit!r}")
            advice.append(
                f"Put the table's own unit in place of {unit}, or write the column's header like "
                f"'{bare[0].name} [{unit}]'."
            )
    # Only fibersec's own headers, found unaided, imply its sign.
    own = {"N", *SECTION_MOMENTS}
    is_plain = forces.keys() <= own and not own & {*proposed, *reading.mapping}
    implied = "negative" if roles.is_csi else "positive" if is_plain else None
    lines = [" ".join(flags)]
    if not (reading.compression or (implied and stated_sign(table) in (None, implied))):
        doubts.append("the sign of the axial force is unclear")
        arguments.append("compression='negative' or 'positive'")
        lines = [" ".join([*flags, f"--compression {sign}"]) for sign in ("negative", "positive")]
    if doubts:
        choice = ", by the sign that compression has in the table" if len(lines) > 1 else ""
        raise InputError(
            "\n".join(
                [
                    f"{'; '.join(doubts)}. Add flags like these{choice}:",
                    *(f"    {line}" for line in lines),
                    *advice,
                    f"In Python: {', '.join(arguments)}",
                ]
            )
        )


def _indices(columns: dict[str, Heading]) -> set[int]:
    return {heading.index for heading in columns.values()}
