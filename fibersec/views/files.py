"""Objects as files: a section as a section file, and a result's table as CSV."""

from fibersec.common.door import FilePath
from fibersec.common.result import Result, columns_of
from fibersec.io.output import write_csv
from fibersec.io.section_file import save
from fibersec.section.section import Section


def write_file(thing: object, path: FilePath, units: str) -> None:
    if isinstance(thing, Section):
        save(thing, path)
    else:
        assert isinstance(thing, Result)
        write_csv(path, columns_of(thing), units)
