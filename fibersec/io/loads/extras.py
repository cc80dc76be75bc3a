"""Numbers in a load table that are no force, and yet may bear on the loads."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import Problem
from fibersec.common.quantities import unit_size, usual_kind
from fibersec.io.cells import Rows
from fibersec.io.loads.columns import Heading, is_number
from fibersec.io.loads.mapping import Roles

_ECCENTRICITY = re.compile(r"e(?:[xyz0123]|min|tot)?|e[cx]c[xyz]?|eccentricit.*")
_ROUNDING = 1.05


def _is_eccentricity(heading: Heading) -> bool:
    return bool(_ECCENTRICITY.fullmatch(heading.plain)) and usual_kind(heading.unit) == "length"


def _magnitude(text: str) -> float:
    digits = re.fullmatch(r"[-+]?(\d*[.,]?\d+)", text)
    return float(digits[1].replace(",", ".")) if digits else 0.0


def lost_eccentricities(roles: Roles, rows: Rows, values: Floats) -> Iterator[Problem]:
    """One that gives more moment than its row has cannot be a part of that moment."""
    for heading in filter(_is_eccentricity, roles.labels):
        arms = unit_size(heading.unit, "length") * rows.texts(heading.index).map(_magnitude, float)
        lost = np.abs(values[:, 0]) * arms > _ROUNDING * np.linalg.norm(values[:, 1:], axis=1)
        if lost.any():
            yield (
                f"line {rows.lines[lost][0]}, {heading.name}",
                "this eccentricity gives more moment than the row has, and is not read; add "
                f"N·e to the moments, or leave it out with --ignore {heading.index + 1}",
            )


def numbers_in_names(roles: Roles, naming: Sequence[Heading], rows: Rows) -> Iterator[str]:
    found = [
        h
        for h in naming
        if h not in (roles.storey, roles.member)
        and (
            h.holds_unexplained_numbers(rows)
            or (
                ("factor" in h.plain or _is_eccentricity(h))
                and any(map(is_number, rows.forms(h.index).values))
            )
        )
    ]
    if found:
        listed = ", ".join(map(str, found))
        yield f"Taken as part of the name, and not as loads or factors: {listed}."
