"""A table's rows, asked by column, so that a question is put once to each distinct text."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import DTypeLike, NDArray

from fibersec.common.arrays import Floats, Mask
from fibersec.io.grid import JOINT, Grid, Indices

Cell = str | float
Row = tuple[int, list[Cell]]
"""The line in the file, and its cells without those that are empty at the end."""

_DIGITS = bytes.maketrans(b"23456789", b"11111111")
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def form_of(text: str) -> str:
    """With a 1 for every digit but 0. A column of numbers has few forms, and a number's form
    still shows its sign, its marks, its groups and its zeros in front."""
    return _decoded(text.encode(errors="surrogatepass").translate(_DIGITS))


def _decoded(data: bytes) -> str:
    return data.decode(errors="surrogatepass")


@dataclass(frozen=True)
class Distinct:
    """A text for each row. Each is listed once in `values`, in the order of their first rows."""

    values: list[str]
    codes: Indices

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Distinct":
        known: dict[str, int] = defaultdict(itertools.count().__next__)
        codes = np.fromiter(map(known.__getitem__, texts), np.int32)
        return cls(list(known), codes)

    def map(self, function: Callable[[str], object], dtype: DTypeLike = object) -> NDArray[Any]:
        """The function's result for each row."""
        return np.fromiter((function(text) for text in self.values), dtype).take(self.codes)

    def test(self, holds: Callable[[str], object]) -> Mask:
        return self.map(lambda text: bool(holds(text)), bool)

    def firsts(self) -> Indices:
        """The first row of each value."""
        return _in_order(self.codes)[0]

    def take(self, at: Indices) -> "Distinct":
        codes = self.codes[at]
        firsts, renumbered = _in_order(codes)
        return Distinct([self.values[code] for code in codes[firsts].tolist()], renumbered)


def _in_order(codes: Indices) -> tuple[Indices, Indices]:
    """The first place of each code, in order; and the codes numbered anew in that order."""
    firsts = np.full(int(codes.max(initial=0)) + 1, len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    places = np.sort(firsts[firsts < len(codes)])
    numbers = np.zeros(len(firsts), np.min_scalar_type(len(places)))
    numbers[codes[places]] = np.arange(len(places))
    return places, numbers.take(codes)


def _codes(data: bytes, starts: Indices, sizes: Indices, table: bytes | None) -> Indices:
    """Equal for the runs of bytes that are equal, once translated by `table`.

    Each round sorts one 64-bit key for each run that has not ended: its next bytes, under its code
    so far. Unlike a hash, that cannot take two texts for one.
    """
    words = np.ndarray(len(data) - 7, "<u8", data, strides=1)
    codes, unfinished = np.zeros(len(starts), np.intp), np.arange(len(starts))
    so_far, count, used = np.zeros(len(starts), np.uint64), 1, 0
    while len(unfinished):
        step = (64 - (count - 1).bit_length()) // 8
        keys = words[starts] & _FIRST_BYTES.take(np.minimum(sizes, step))
        keys = np.frombuffer(keys.tobytes().translate(table), np.uint64)
        if count > 1:
            keys = keys | so_far << np.uint64(8 * step)
        ordered = np.sort(keys)
        known = np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])
        found = np.searchsorted(known, keys)
        codes[unfinished] = used + found
        count, used, more = len(known), used + len(known), np.flatnonzero(sizes > step)
        unfinished, starts, sizes = unfinished[more], starts[more] + step, sizes[more] - step
        so_far = found[more].astype(np.uint64)
    return codes


class Rows:
    """Some rows of a grid, in order. Ask of all of them by column, and loop over the few that
    stand out: a loop builds each row anew."""

    def __init__(self, grid: Grid, at: Indices | None = None) -> None:
        self._grid, self._at = grid, np.arange(len(grid.lines)) if at is None else at
        self._distinct: dict[tuple[int, bytes | None], Distinct] = {}

    def __len__(self) -> int:
        return len(self._at)

    def __getitem__(self, chosen: slice | Mask) -> "Rows":
        at = self._at[chosen]
        return self if len(at) == len(self) else Rows(self._grid, at)

    def __iter__(self) -> Iterator[Row]:
        grid = self._grid
        firsts = grid.firsts[self._at]
        for line, first, end in zip(self.lines, firsts, firsts + self.lengths, strict=True):
            texts = _decoded(grid.data[grid.starts[first] : grid.starts[end]]).split(JOINT)
            cells: list[Cell] = [*texts[:-1]]
            for index, number in enumerate(grid.numbers[first:end].tolist()):
                if not math.isnan(number):
                    cells[index] = number
            yield int(line), cells

    @cached_property
    def lines(self) -> Indices:
        return self._grid.lines[self._at]

    @cached_property
    def lengths(self) -> Indices:
        """Up to the last cell that is not empty."""
        return self._grid.lengths[self._at]

    @cached_property
    def widths(self) -> Indices:
        """With the empty cells at the end."""
        return self._grid.widths[self._at]

    def texts(self, index: int) -> Distinct:
        """For a column of names."""
        return self._column(index, None)

    def forms(self, index: int) -> Distinct:
        """For a column of numbers; see `form_of`."""
        return self._column(index, _DIGITS)

    def each_text(self, index: int) -> Iterator[str]:
        spans = zip(*self._spans(index), strict=True)
        return (_decoded(self._grid.data[start : start + size]) for start, size in spans)

    def stored_numbers(self, index: int) -> Floats:
        """Those that a workbook holds as numbers, and NaN for text."""
        numbers = np.full(len(self), np.nan)
        if len(self._grid.numbers):
            has_cell = self.lengths > index
            numbers[has_cell] = self._grid.numbers[self._grid.firsts[self._at[has_cell]] + index]
        return numbers

    def floats(self, index: int) -> Floats:
        """Of cells that are known to be bare numbers, with a point or a comma as their decimal
        mark, and no longer than the grid's `SPARE_BYTES`."""
        starts, sizes = self._spans(index)
        width = int(sizes.max(initial=1))
        letters = sliding_window_view(np.frombuffer(self._grid.data, np.uint8), width)[starts]
        letters *= np.tri(width + 1, width, -1, np.uint8).take(sizes, axis=0)
        return np.frombuffer(letters.tobytes().replace(b",", b"."), f"S{width}").astype(float)

    def _spans(self, index: int) -> tuple[Indices, Indices]:
        """Where each row's cell starts among the grid's bytes, and its size."""
        has_cell = self.lengths > index
        cells = self._grid.firsts[self._at] + index * has_cell
        starts = self._grid.starts.take(cells).astype(np.intp)
        return starts, (self._grid.starts.take(cells + 1) - starts - 1) * has_cell

    def _column(self, index: int, table: bytes | None) -> Distinct:
        if (index, table) not in self._distinct:
            data, (starts, sizes) = self._grid.data, self._spans(index)
            firsts, codes = _in_order(_codes(data, starts, sizes, table))
            spans = zip(starts[firsts].tolist(), (starts + sizes)[firsts].tolist(), strict=True)
            values = [_decoded(data[start:end].translate(table)) for start, end in spans]
            self._distinct[index, table] = Distinct(values, codes)
        return self._distinct[index, table]
