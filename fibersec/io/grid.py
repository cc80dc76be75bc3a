"""A sheet's cells as one run of bytes, where an object for each would take ten times the room."""

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibersec.common.arrays import Floats

Indices = NDArray[np.integer[Any]]

JOINT = "\0"
"""Ends each cell, as neither a text file nor a workbook may hold it."""
SPARE_BYTES = 32
"""After the last cell, so that this many can be read from the start of any."""

_TIDY = {"\xa0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'", "\u200b": ""}


class Batch(NamedTuple):
    """Neighbouring rows."""

    text: str  # every cell, each with its JOINT
    lines: Indices
    widths: Indices  # the number of cells, from 1
    numbers: Floats = np.zeros(0)  # by cell, a workbook's own; NaN for text


def batch_of_texts(rows: Sequence[tuple[int, Sequence[str]]]) -> Batch:
    text = "".join([JOINT.join(cells) + JOINT for _, cells in rows])
    widths = [len(cells) or 1 for _, cells in rows]
    return Batch(text, np.array([line for line, _ in rows]), np.array(widths))


def batch_of_values(rows: Sequence[tuple[int, Sequence[Any]]]) -> Batch:
    numbers, texts = [], []
    for _, cells in rows:
        for cell in cells:
            is_number = type(cell) in (float, int)
            numbers.append(cell if is_number else math.nan)
            texts.append(f"{cell:.15g}" if is_number else "" if cell is None else str(cell))
    lines, widths = np.array([(line, len(cells)) for line, cells in rows]).T
    return Batch(JOINT.join(texts) + JOINT, lines, widths, np.array(numbers, float))


@dataclass(frozen=True)
class Grid:
    data: bytes  # UTF-8
    starts: Indices  # by cell, in `data`; and one more for the end
    numbers: Floats  # by cell, or none at all
    # By row:
    firsts: Indices  # its first cell
    lines: Indices
    widths: Indices
    lengths: Indices  # up to its last cell that is not empty


def pack(batches: Iterable[Batch]) -> Grid:
    """With the cells rid of typographic marks, and of the spaces around them."""
    data, none = io.BytesIO(), np.zeros(0, np.int32)
    starts, numbers = [np.zeros(1, np.uint32)], [np.zeros(0)]
    by_row: list[tuple[Indices, Indices, Indices]] = [(none, none, none)]
    for batch in batches:
        packed, joints = _tidied(batch.text)
        starts.append((joints + (data.tell() + 1)).astype(np.uint32))
        data.write(packed)
        numbers.append(batch.numbers)
        by_row.append((batch.lines, batch.widths, _lengths(joints, batch.widths)))
    data.write(bytes(SPARE_BYTES))
    lines, widths, lengths = map(np.concatenate, zip(*by_row, strict=True))
    cells = np.concatenate(starts), np.concatenate(numbers)
    return Grid(data.getvalue(), *cells, np.cumsum(widths) - widths, lines, widths, lengths)


def _tidied(text: str) -> tuple[bytes, Indices]:
    """The bytes, and where their joints are."""
    for odd, plain in _TIDY.items():
        text = text.replace(odd, plain)
    data, joints = _encoded(text)
    signed = np.frombuffer(data, np.int8)  # so that all beyond ASCII is below a space too
    edges = np.concatenate([signed[:1], signed[joints - 1], signed[joints[:-1] + 1]])
    if ((edges != 0) & (edges <= ord(" "))).any():
        return _encoded(JOINT.join(map(str.strip, text.split(JOINT))))
    return data, joints


def _encoded(text: str) -> tuple[bytes, Indices]:
    data = text.encode(errors="surrogatepass")
    return data, np.flatnonzero(np.frombuffer(data, np.uint8) == 0)


def _lengths(joints: Indices, widths: Indices) -> Indices:
    is_filled = np.diff(joints, prepend=-1) > 1
    firsts = np.cumsum(widths) - widths
    ends = np.maximum.reduceat(np.arange(1, len(joints) + 1) * is_filled, firsts)
    return np.asarray(np.maximum(ends - firsts, 0))
