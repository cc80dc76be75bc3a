"""The one place where a user's file becomes bytes and text."""

import codecs
import os
import warnings
from pathlib import Path

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip


def as_path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path: {shown(path)} is not a file name")
    return Path(path)


def read_bytes(path: FilePath, limit: int) -> bytes:
    try:
        with as_path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            too_large = size > limit
            data = b"" if too_large else file.read() if size else file.read(limit + 1)  # a pipe
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if too_large or len(data) > limit:
        raise InputError(f"{path}: is larger than the limit of {limit // 10**6} MB")
    return data


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None


def decode(data: bytes, path: FilePath, encoding: str | None) -> str:
    """With plain line ends and no byte-order mark."""
    encoding = encoding or marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise InputError(f"encoding: {shown(encoding)} is not known; try cp1252 or utf-8") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(
                f"{path}: is not valid {encoding} ({error}); save it as UTF-8"
            ) from None
        # Keys and numbers are ASCII in every Windows code page, so only names can come out wrong.
        text = data.decode("cp1252", errors="replace")
        warnings.warn(
            f"{path}: is not UTF-8, so it was read as Windows-1252; if names look wrong, give "
            "its encoding",
            UnicodeWarning,
            stacklevel=4,
        )
    if "\0" in text.rstrip("\0"):
        raise InputError(f"{path}: is not a text file")
    return text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
