"""A thing's second drawing, as a value that can be asked for without loading Matplotlib."""

from dataclasses import dataclass


@dataclass(frozen=True)
class View:
    thing: object
    name: str  # such as "laws"
