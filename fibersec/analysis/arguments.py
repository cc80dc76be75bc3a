"""Checks that the analyses share on their arguments."""

from fibersec.common.errors import InputError, shown
from fibersec.section.assembly import Assembly
from fibersec.section.section import Section


def require_section(section: object) -> Section:
    if not isinstance(section, Section):
        raise InputError(f"section: {shown(section)} is not a Section; read a file with fs.load")
    return section


def assembly_of(section: Section) -> Assembly:
    return require_section(section).assembly


def require_bars(section: Section, purpose: str) -> None:
    if not len(require_section(section).layout.steel_points):
        raise InputError(f"bars: {purpose} needs bars, and the section has none")
