"""The CSV file that a study writes as it goes, and resumes from."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from fibersec.common.errors import InputError
from fibersec.common.summary import Figure, shown_unit
from fibersec.io.output import csv_cell, csv_header, csv_text, write_whole
from fibersec.section.paths import is_remark

Row = dict[str, Any]

_TEXT_COLUMNS = ("name", "error", "warnings", "key")


@dataclass(frozen=True)
class StudyLog:
    path: Path
    kinds: Mapping[str, str]  # by column

    @property
    def _header(self) -> str:
        # The byte-order mark is for Excel, and the messages may hold Greek letters.
        return "\ufeff" + csv_text(
            [[csv_header(name, kind, "si") for name, kind in self.kinds.items()]]
        )

    def resume(self, keys: Iterator[str]) -> int:
        """The number of rows already done, each checked against its case's key."""
        if not self.path.exists() or not self.path.stat().st_size:
            write_whole(self.path, self._header)
            return 0
        done = 0
        with self._open("r+b") as file:
            if file.readline() != self._header.encode():
                raise self._foreign()
            end = file.tell()
            for line in file:
                if not line.endswith(b"\n"):
                    break  # an interruption cut this row short
                if line.rstrip().rsplit(b",", 1)[-1] != next(keys, "-").encode():
                    raise self._foreign()
                done, end = done + 1, end + len(line)
            file.truncate(end)
        return done

    def _foreign(self) -> InputError:
        return InputError(
            f"{self.path}: holds something other than this study; name another file, or delete it"
        )

    def _open(self, mode: str) -> IO[bytes]:
        try:
            return self.path.open(mode)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be written: {error.strerror}") from None

    def append(self, rows: Sequence[Row]) -> None:
        lines = [
            [csv_cell(_on_one_line(row.get(n)), kind) for n, kind in self.kinds.items()]
            for row in rows
        ]
        with self._open("ab") as file:
            file.write(csv_text(lines).encode())

    def rows(self) -> Iterator[Row]:
        with self.path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file)
            next(reader)
            for cells in reader:
                yield {
                    n: _read(n, cell, kind)
                    for (n, kind), cell in zip(self.kinds.items(), cells, strict=True)
                }


def _on_one_line(value: object) -> Figure:
    return (
        value
        if value is None or isinstance(value, int | float)
        else " ".join(str(value).splitlines())
    )


def _read(name: str, cell: str, kind: str) -> Figure:
    if name == "case":
        return int(cell)
    try:
        if name not in _TEXT_COLUMNS and not is_remark(name):
            return float(cell) * shown_unit(kind)[1]
    except ValueError:
        pass
    return {"": None, "True": True, "False": False}.get(cell, cell.removeprefix("'"))
