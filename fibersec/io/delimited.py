"""Splits the text of a CSV file into cells, a piece at a time."""

import csv
import io
import itertools
from collections.abc import Iterator

import numpy as np

from fibersec.common.errors import InputError
from fibersec.io.grid import JOINT, Batch, batch_of_texts

_PIECE = 100_000  # characters; below the longest cell that `csv` takes


def split_cells(text: str, delimiter: str) -> Iterator[Batch]:
    pieces, done = _pieces(text), 0
    for piece in pieces:
        if '"' in piece or len(piece) > csv.field_size_limit():
            batch = _parsed(itertools.chain([piece], pieces), delimiter, done)
        else:
            batch = _split(piece, delimiter, done)
        done = int(batch.lines[-1])
        yield batch


def _pieces(text: str) -> Iterator[str]:
    """Of whole lines."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


def _split(piece: str, delimiter: str, done: int) -> Batch:
    """With no quotes, each line is a row and each delimiter ends a cell."""
    text = piece.replace(delimiter, JOINT).removesuffix("\n") + "\n"
    data = np.frombuffer(text.encode(errors="surrogatepass"), np.uint8)
    ends = np.flatnonzero(data == ord("\n"))
    widths = np.diff(np.searchsorted(np.flatnonzero(data == 0), ends), prepend=0) + 1
    return Batch(text.replace("\n", JOINT), done + 1 + np.arange(len(ends)), widths)


def _parsed(pieces: Iterator[str], delimiter: str, done: int) -> Batch:
    """The rows of one piece, or of more where a quoted cell runs over its end."""
    taken = 0

    def lines() -> Iterator[str]:
        nonlocal taken
        for piece in pieces:
            own = io.StringIO(piece).readlines()
            taken += len(own)
            yield from own

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=delimiter != " ")
    rows = []
    try:
        for cells in reader:
            rows.append((done + reader.line_num, cells))
            if reader.line_num == taken:
                break
    except csv.Error as error:
        raise InputError(f"line {done + reader.line_num}: {error}") from None
    return batch_of_texts(rows)
