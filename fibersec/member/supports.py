"""A column that sways: one cantilever, or two back to back between fixed ends."""

from typing import Literal

from fibersec.analysis.arguments import assembly_of, require_bars
from fibersec.common.errors import require_choice
from fibersec.common.fields import ANGLE, SIZE, Measure
from fibersec.section.section import Section

Support = Literal["cantilever", "fixed"]


def read_member(section: Section, length: float, support: str) -> tuple[float, int]:
    """The length, and the number of cantilevers in it."""
    length = Measure("length", 200, SIZE.high, SIZE.if_low).argument("length", length)
    require_choice("support", support, ("cantilever", "fixed"))
    require_bars(section, "a plastic hinge")
    return length, 2 if support == "fixed" else 1


def bends_alike(section: Section) -> bool:
    """Whether it bends one way as it does the other."""
    return (-1, -1) in assembly_of(section).symmetries


def end_angles(section: Section, angle: float, cantilevers: int) -> list[float]:
    """Fixed ends bend opposite ways. One angle stands for both where they are alike."""
    angle = ANGLE.argument("angle", angle)
    return [angle] if cantilevers == 1 or bends_alike(section) else [angle, angle + 180]
