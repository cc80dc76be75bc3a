"""Numbers in a load table that are no force, and yet may bear on the loads."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from fibersec.common.arrays import Floats
from fibersec.common.errors import Problem
from fibersec.common.quantities import unit_size, usual_kind
from fibersec.io.loads.columns import Heading, is_number
from fibersec.io.loads.headers import text_under
from fibersec.io.loads.mapping import Roles
from fibersec.io.table_file import Row

_ECCENTRICITY = re.compile(r"e(?:[xyz0123]|min|tot)?|e[cx]c[xyz]?|eccentricit.*")
_ROUNDING = 1.05


def _is_eccentricity(heading: Heading) -> bool:
    return bool(_ECCENTRICITY.fullmatch(heading.plain)) and usual_kind(heading.unit) == "length"


def lost_eccentricities(roles: Roles, rows: Sequence[Row], values: Floats) -> Iterator[Problem]:
    """One that gives more moment than its row has cannot be a part of that moment."""
    for heading in filter(_is_eccentricity, roles.labels):
        size = unit_size(heading.unit, "length")
        for (line, cells), (axial, *moments) in zip(rows, values, strict=True):
            digits = re.fullmatch(r"[-+]?(\d*[.,]?\d+)", text_under(heading, cells))
            arm = size * float(digits[1].replace(",", ".")) if digits else 0.0
            if abs(axial) * arm > _ROUNDING * np.linalg.norm(moments):
                yield (
                    f"line {line}, {heading.name}",
                    "this eccentricity gives more moment than the row has, and is not read; add "
                    f"N·e to the moments, or leave it out with --ignore {heading.index + 1}",
                )
                break


def numbers_in_names(roles: Roles, naming: Sequence[Heading], rows: Sequence[Row]) -> Iterator[str]:
    found = [
        h
        for h in naming
        if h not in (roles.storey, roles.member)
        and (
            h.holds_unexplained_numbers(rows)
            or (
                ("factor" in h.plain or _is_eccentricity(h))
                and any(is_number(text_under(h, cells)) for _, cells in rows)
            )
        )
    ]
    if found:
        listed = ", ".join(map(str, found))
        yield f"Taken as part of the name, and not as loads or factors: {listed}."
