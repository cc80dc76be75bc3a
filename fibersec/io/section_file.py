"""Section files, in TOML or JSON."""

import json
import re
import tomllib
from importlib import resources

import tomli_w

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, errors_from, require_choice
from fibersec.common.limits import MAX_NESTING, MAX_SECTION_BYTES
from fibersec.io.output import write_whole
from fibersec.io.text import as_path, decode, marked_encoding, read_bytes
from fibersec.section.keys import section_fields, tidy_key
from fibersec.section.section import Section

STARTERS = (
    "tied",
    "spiral",
    "multi-spiral",
    "strapped",
    "wrapped",
    "hollow",
    "wall",
    "regions",
    "tube",
    "encased",
    "jacketed",
    "prestressed",
)


def load(path: FilePath, *, encoding: str | None = None) -> Section:
    """Read a section file.

    Args:
        path: A TOML or JSON file; docs/section-file.md has its keys.
        encoding: The code page of a file that is neither UTF-8 nor UTF-16; by default Windows-1252,
            with a warning.

    Returns:
        The section, checked and zoned.

    Raises:
        InputError: It lists all that is wrong with the keys and values at once.
    """
    keys = read_keys(path, encoding)
    with errors_from(str(path)):
        return Section(**section_fields(keys))


def read_keys(path: FilePath, encoding: str | None) -> object:
    """What a TOML or JSON file holds."""
    text = decode(read_bytes(path, MAX_SECTION_BYTES), path, encoding)
    with errors_from(str(path)):
        return _parse(text, as_path(path).suffix.lower() == ".json")


def is_section_file(path: FilePath) -> bool:
    """Whether an existing file is meant as a section, even one with mistakes."""
    suffix = as_path(path).suffix.lower()
    if not as_path(path).is_file():
        return False
    try:
        data = read_bytes(path, MAX_SECTION_BYTES)
        text = decode(data, path, marked_encoding(data) or "latin-1")
        if not text.strip():
            return False
        keys = _parse(text, suffix == ".json")
    except InputError:
        return suffix in (".toml", ".json")
    return suffix == ".toml" or (
        isinstance(keys, dict) and any(tidy_key(k) in Section.model_fields for k in keys)
    )


def require_no_section(path: FilePath) -> None:
    if is_section_file(path):
        raise InputError(f"{path}: is a section file, and would be lost; name an .html file")


def _parse(text: str, named_json: bool) -> object:
    if not text.strip():
        raise InputError("is empty; `fibersec new` writes a file to start from")
    try:
        if named_json or text.lstrip().startswith("{"):
            return json.loads(text, object_pairs_hook=_without_repeats)
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"is nested deeper than the limit of {MAX_NESTING} levels") from None
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{error}{_syntax_hint(text, str(error))}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"{key}: is given twice; remove one")
        found[key] = value
    return found


def _syntax_hint(text: str, message: str) -> str:
    number = re.search(r"line (\d+)", message)
    lines = text.split("\n")
    if not number or int(number[1]) > len(lines):
        return ""
    line = lines[int(number[1]) - 1].strip()[:80]
    hints = (
        (r"[=:]\s*-?\d+,\d", 'write decimals with a point, or in quotes: "12,5"'),
        (r"[“”‘’]", "use straight quotes"),
        (r"\xa0", "replace its no-break space by a plain one"),
        (r"=\s*(#|[-\d.]+\s*[A-Za-z]|[A-Za-z])", 'text, units and bar sizes need quotes: "20 in"'),
    )
    return f": {line!r}" + next((f"; {hint}" for sign, hint in hints if re.search(sign, line)), "")


def save(section: Section, path: FilePath) -> None:
    suffix = as_path(path).suffix.lower()
    if suffix not in (".toml", ".json"):
        raise InputError(f"{path}: a section file's name ends in .toml or .json")
    data = section.to_dict()
    write_whole(
        path, tomli_w.dumps(data) if suffix == ".toml" else json.dumps(data, indent=2) + "\n"
    )


def starter(kind: str) -> str:
    require_choice("kind", kind, STARTERS)
    return (resources.files("fibersec.io") / "starters" / f"{kind}.toml").read_text("utf-8")
