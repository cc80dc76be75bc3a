"""Checks that the analyses share on their arguments."""

from fibersec.common.errors import InputError, shown
from fibersec.section.assembly import Assembly
from fibersec.section.section import Section


def assembly_of(section: Section) -> Assembly:
    if not isinstance(section, Section):
        raise InputError(f"section: {shown(section)} is not a Section; read a file with fs.load")
    return section.assembly


def require_bars(section: Section, purpose: str) -> None:
    if not len(assembly_of(section).layout.bars):
        raise InputError(f"bars: {purpose} needs bars, and the section has none")
