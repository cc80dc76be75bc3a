"""A DXF file as marks: blocks are opened, and what CAD hides is told apart."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from io import BytesIO
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, missing_extra
from fibersec.common.limits import MAX_DXF_BYTES, MAX_NESTING, MAX_VERTICES
from fibersec.io.dxf.marks import Mark, marks_in
from fibersec.io.text import marked_encoding, read_bytes

if TYPE_CHECKING:  # ezdxf is an extra
    from ezdxf.document import Drawing
    from ezdxf.entities.dxfentity import DXFEntity
    from ezdxf.entities.insert import Insert
    from ezdxf.math import Matrix44

_MOST_ENTITIES = 10 * MAX_VERTICES

Attribute = TypeVar("Attribute")


def open_document(path: FilePath) -> tuple[Drawing, list[str]]:
    """The document, and a note for each block reference that was lost in reading it."""
    try:
        from ezdxf import recover
        from ezdxf.audit import AuditError
        from ezdxf.filemanagement import readfile
    except ImportError:
        raise missing_extra("dxf", "Reading a DXF file") from None
    data = read_bytes(path, MAX_DXF_BYTES)
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            document = readfile(path)
            audit = document.audit()
        else:
            if encoding := marked_encoding(data):
                data = data.decode(encoding).encode()
            lines = b"\n".join(map(bytes.rstrip, data.splitlines())) + b"\n"
            document, audit = recover.read(BytesIO(lines))
    except Exception as error:  # ezdxf raises many kinds for a damaged file
        raise InputError(
            f"{path}: cannot be read as DXF ({error}); save it again from CAD"
        ) from None
    lost = sum(fix.code == AuditError.UNDEFINED_BLOCK for fix in audit.fixes)
    return document, [f"Ignored {lost} INSERT of blocks that the file lacks."] * bool(lost)


@dataclass(frozen=True)
class _Reference:
    """What a block's entities take from the references that place it."""

    matrix: Matrix44
    layer: str = "0"
    hidden: str = ""
    linetype: str = "continuous"
    depth: int = 0


class _Walk:
    def __init__(self, document: Drawing) -> None:
        self.layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self.spelling = {key: layer.dxf.name for key, layer in self.layers.items()}
        self.dashes = {
            linetype.dxf.name.casefold()
            for linetype in document.linetypes
            if len(linetype.simplified_line_pattern()) > 1
        }

    def placed(self, entity: DXFEntity, outer: _Reference) -> _Reference:
        def attribute(name: str, default: Attribute) -> Attribute:
            return entity.dxf.get(name, default) if entity.dxf.is_supported(name) else default

        name = attribute("layer", "0")
        name = outer.layer if name == "0" else self.spelling.setdefault(name.casefold(), name)
        layer, hidden = self.layers.get(name.casefold()), ""
        if attribute("invisible", 0):
            hidden = "marked invisible"
        elif layer is not None and layer.is_frozen():
            hidden = f"hidden, as '{name}' is frozen"
        # A layer that is off hides only what is on it: not a block's entities on other layers.
        elif layer is not None and layer.is_off() and entity.dxftype() != "INSERT":
            hidden = f"hidden, as '{name}' is off"
        linetype = attribute("linetype", "bylayer").casefold()
        by_layer = "" if layer is None else layer.dxf.linetype.casefold()
        linetype = {"bylayer": by_layer, "byblock": outer.linetype}.get(linetype, linetype)
        return _Reference(outer.matrix, name, outer.hidden or hidden, linetype, outer.depth)

    def entities(
        self, entities: Iterable[DXFEntity], outer: _Reference
    ) -> Iterator[tuple[DXFEntity | None, _Reference]]:
        from ezdxf.entities.insert import Insert

        if outer.depth > MAX_NESTING:
            raise InputError(f"blocks are nested deeper than the limit of {MAX_NESTING}")
        for entity in entities:
            own = self.placed(entity, outer)
            if not isinstance(entity, Insert) or not (block := entity.block()):
                yield entity, own
                continue
            if not own.hidden and _is_clipped(entity):
                raise InputError(
                    f"block '{entity.dxf.name}' is clipped, so CAD shows only part of it; explode "
                    "it and trim it"
                )
            _require_few(entity.mcount)
            yield from self.entities(entity.attribs, own)
            contents = [part for part in block if part.dxftype() != "ATTDEF"]
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield None, own  # counts towards the limit
                inside = replace(own, matrix=copy.matrix44() @ own.matrix, depth=own.depth + 1)
                yield from self.entities(contents, inside)


def _require_few(entities: int) -> None:
    if entities > _MOST_ENTITIES:
        raise InputError(f"holds more than the limit of {_MOST_ENTITIES} entities")


def _is_clipped(insert: Insert) -> bool:
    from ezdxf.xclip import XClip

    clip = XClip(insert)
    return bool(clip.has_clipping_path and clip.is_clipping_enabled)


def marks_of(document: Drawing, scale: float) -> list[Mark]:
    """All of model space. Layer names have no case, and are spelt as the layer table has them."""
    from ezdxf.math import Matrix44

    walk = _Walk(document)
    everything = walk.entities(document.modelspace(), _Reference(Matrix44.scale(scale)))
    placed = list(itertools.islice(everything, _MOST_ENTITIES + 1))
    _require_few(len(placed))
    drawn: dict[int, list[Mark]] = {}
    marks = []
    for number, (entity, own) in enumerate(placed):
        if entity is None:
            continue
        if id(entity) not in drawn:
            drawn[id(entity)] = marks_in(entity)
        matrix = np.array(list(own.matrix.rows()))
        turn, shift = matrix[:2, :2], matrix[3, :2]
        if not np.isfinite(matrix).all():
            raise InputError("a block reference holds NaN or infinity; insert it again")
        marks += [
            replace(
                mark,
                points=mark.points @ turn + shift,
                knots=mark.knots @ turn + shift,
                width=mark.width * abs(np.linalg.det(turn)) ** 0.5,
                kind=mark.kind or entity.dxftype(),
                layer=own.layer,
                entity=number,
                hidden=own.hidden,
                dashed=own.linetype in walk.dashes,
            )
            for mark in drawn[id(entity)]
        ]
    return marks
