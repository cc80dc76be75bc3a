"""Files that the user drops on the page. The readers take paths, so each gets a passing one."""

import hashlib
import json
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import fibersec as fs
from fibersec.common.errors import errors_from, problems_of, refuse
from fibersec.common.spec import fields_of
from fibersec.io.section_file import read_keys
from fibersec.section.keys import section_fields

_MOST_TABLES = 4


@contextmanager
def passing_file(name: str, content: bytes = b"") -> Iterator[Path]:
    """Only the name's ending is used for it. Errors speak of it by its name."""
    ending = re.search(r"\.[A-Za-z]{1,5}$", name)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file" + (ending[0].lower() if ending else ""))
        path.write_bytes(content)
        try:
            yield path
        except fs.FibersecError as error:
            refuse((where, what.replace(str(path), name)) for where, what in problems_of(error))


def keys_of(path: Path, encoding: str | None = None) -> dict[str, Any]:
    """As they are written, right or wrong, so that the form can show both."""
    data = read_keys(path, encoding)
    with errors_from(str(path)):
        keys = section_fields(data)
        try:
            json.dumps(keys, allow_nan=False)
        except (TypeError, ValueError):
            raise fs.InputError("holds a date, NaN or infinity; give numbers and text") from None
    return keys


def opened(name: str, content: bytes, options: Mapping[str, str]) -> dict[str, Any]:
    """A section file's keys; or a drawing's shape and bars, which need materials."""
    with passing_file(name, content) as path:
        if path.suffix != ".dxf":
            return {"keys": keys_of(path), "notes": []}
        outline, bars = (
            [own] if (own := options.get(f"{part}_layers")) else None for part in ("outline", "bar")
        )
        found = fs.read_dxf(
            path,
            units=options.get("units") or None,
            outline_layers=outline,
            bar_layers=bars,
            voids={"yes": True, "no": False}.get(options.get("voids", "")),
        )
    parts = {"shape": fields_of(found.shape), "bars": list(map(fields_of, found.bars))}
    notes = [
        *found.notes,
        "A drawing gives the outline and the bars. Check the materials, and add the ties.",
    ]
    return {"drawn": {"name": Path(name).stem, **parts}, "notes": notes}


class Tables:
    """The last few load tables, kept in memory so that an edit need not send or read one again."""

    def __init__(self) -> None:
        self._files: dict[str, tuple[str, bytes]] = {}
        self._last: tuple[object, Any] = None, None

    def keep(self, name: str, content: bytes) -> str:
        ticket = hashlib.sha256(name.encode(errors="replace") + content).hexdigest()
        kept = [pair for pair in self._files.items() if pair[0] != ticket][1 - _MOST_TABLES :]
        self._files = {**dict(kept), ticket: (name, content)}
        return ticket

    def _file(self, ticket: str) -> tuple[str, bytes]:
        if ticket not in self._files:
            raise fs.InputError("table: drop a CSV or .xlsx table of loads here, or choose one")
        return self._files[ticket]

    def name(self, ticket: str) -> str:
        return self._file(ticket)[0]

    def loads(self, ticket: str, reading: Mapping[str, Any]) -> Any:
        asked, found = self._last
        if asked != (ticket, reading):
            with passing_file(*self._file(ticket)) as path:
                found = fs.read_loads(path, **reading)
            self._last = (ticket, reading), found
        return found
