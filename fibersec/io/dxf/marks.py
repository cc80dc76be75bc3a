"""A DXF file as flat marks in its plane: blocks are opened, and what CAD hides is told apart."""

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from io import BytesIO
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.door import FilePath
from fibersec.common.errors import InputError, missing_extra
from fibersec.common.limits import MAX_DXF_BYTES, MAX_NESTING, MAX_VERTICES
from fibersec.io.text import marked_encoding, read_bytes

_CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
_MOST_ENTITIES = 10 * MAX_VERTICES
_FLATNESS = 1e-4  # of a curve's size


@dataclass(frozen=True, eq=False)
class Mark:
    """An entity, or one boundary of a hatch, in mm.

    `knots` lie exactly on a curve, and `points` nearly. `width` is a polyline's, or a label's
    height. `hidden` says why CAD does not show it. A "blank" is a hatch's island or a wipeout. A
    dimension shows `figure` for the distance between its two `knots`. A leader's `knots` are each
    tip and the point before it.
    """

    role: Literal["curve", "fill", "blank", "label", "other"]
    points: Floats = field(default_factory=lambda: np.empty((0, 2)))
    knots: Floats = field(default_factory=lambda: np.empty((0, 2)))
    width: float = 0.0
    text: str = ""
    kind: str = ""
    layer: str = ""
    entity: int = 0
    hidden: str = ""
    dashed: bool = False
    figure: float = 0.0

    @cached_property
    def geometry(self) -> BaseGeometry:
        points = self.points
        return shapely.LineString(points) if len(points) > 1 else shapely.MultiPoint(points)


def open_document(path: FilePath) -> tuple[Any, list[str]]:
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


def _traced(path: Any, role: Literal["curve", "fill"], width: float = 0.0) -> Mark:
    controls = np.array([(v.x, v.y) for v in path.control_vertices()]).reshape(-1, 2)
    if not np.isfinite(controls).all():
        raise InputError("a curve holds NaN or infinity; delete it and draw it again")
    if not len(path) or not (size := float(np.ptp(controls, axis=0).max())):
        return Mark("other", controls[:1])
    points = np.array([(v.x, v.y) for v in path.flattening(size * _FLATNESS)])
    knots = np.array([(v.x, v.y) for v in (path.start, *(step.end for step in path))])
    return Mark(role, points, knots, width)


def _width(entity: Any) -> float:
    """A polyline's mean width."""
    if entity.dxftype() == "LWPOLYLINE" and len(entity):
        return float(entity.dxf.const_width or np.mean(entity.get_points("se")))
    if entity.dxftype() == "POLYLINE" and len(entity):
        default = entity.dxf.default_start_width
        return float(np.mean([v.dxf.get("start_width", default) for v in entity.vertices]))
    return 0.0


def _fills(hatch: Any) -> list[Mark]:
    """The boundaries that are filled inside, and the islands."""
    from ezdxf import path

    loops = [_traced(one, "fill") for one in path.from_hatch(hatch)]
    loops = [loop for loop in loops if len(loop.points) > 3]
    areas = np.array([shapely.make_valid(shapely.Polygon(loop.points)) for loop in loops], object)
    outer, inner = shapely.STRtree(areas).query(areas, "contains_properly")
    islands = set(inner[outer != inner].tolist())
    marks = [replace(loop, role="blank") if i in islands else loop for i, loop in enumerate(loops)]
    return marks or [Mark("other")]


def _dimension(entity: Any) -> Mark:
    dxf = entity.dxf
    mark = Mark("label", np.array([dxf.defpoint.xyz[:2]]), text=dxf.text)
    if entity.dimtype > 1 or not (dxf.hasattr("defpoint2") and dxf.hasattr("defpoint3")):
        return mark
    span = np.subtract(dxf.defpoint3.xyz[:2], dxf.defpoint2.xyz[:2])
    if entity.dimtype == 0:  # along its own direction, and not from point to point
        along = np.array([f(math.radians(dxf.angle)) for f in (math.cos, math.sin)])
        span = along * (span @ along)
    figure = 0.0
    if typed := re.fullmatch(r"(\d+(?:\.\d+)?)\s*(?:[cm]?m|\")?", dxf.text.strip()):
        figure = float(typed[1])
    elif (not dxf.text or "<>" in dxf.text) and dxf.dimstyle in entity.doc.dimstyles:
        factor = entity.override().get("dimlfac", 1.0)  # a negative one is for paper space
        figure = math.hypot(*span) * (factor if factor > 0 else 1.0)
    return replace(mark, knots=np.array([(0, 0), span]), figure=figure)


def _label(entity: Any) -> Mark:
    if entity.dxftype() == "DIMENSION":
        return _dimension(entity)
    if entity.dxftype() == "MTEXT":
        at, height = entity.dxf.insert, entity.dxf.char_height
    else:
        _, first, second = entity.get_placement()
        at, height = entity.ocs().to_wcs(second or first), entity.dxf.height
    return Mark("label", np.array([(at.x, at.y)]), width=height, text=entity.plain_text())


def _leader(entity: Any) -> list[Mark]:
    """With its text, if it holds its own."""
    from ezdxf.tools.text import plain_mtext

    labels = []
    if entity.dxftype() == "LEADER":
        lines = [list(entity.vertices)]
    else:
        branches = entity.context.leaders
        lines = [[*line.vertices, b.last_leader_point] for b in branches for line in b.lines]
        own = entity.context.mtext
        texts = [own.default_content] if own else [one.text for one in entity.block_attribs]
        at = np.array([(own.insert if own else entity.context.base_point).xyz[:2]])
        height = entity.context.char_height
        labels = [Mark("label", at, width=height, text=str(plain_mtext(text))) for text in texts]
    knots = [(point[0], point[1]) for line in lines if len(line) > 1 for point in line[:2]]
    return [Mark("other", knots=np.array(knots).reshape(-1, 2)), *labels]


def _drawn(entity: Any) -> list[Mark]:
    """In the coordinates of its own block."""
    from ezdxf import path

    kind = entity.dxftype()
    if kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        return [Mark("other", kind="POLYLINE mesh")]
    try:
        if kind in _CURVES:
            return [_traced(path.make_path(entity), "curve", _width(entity))]
        if kind in ("SOLID", "TRACE"):
            return [_traced(path.make_path(entity), "fill")]
        if kind in ("HATCH", "MPOLYGON"):
            return _fills(entity)
        if kind == "WIPEOUT":
            return [Mark("blank", np.array([(v.x, v.y) for v in entity.boundary_path_wcs()]))]
        if kind in ("TEXT", "MTEXT", "ATTRIB", "DIMENSION"):
            return [_label(entity)]
        if kind in ("LEADER", "MULTILEADER", "MLEADER"):
            return _leader(entity)
    except InputError:
        raise
    except Exception as error:  # ezdxf raises many kinds for a damaged entity
        raise InputError(
            f"a {kind} on layer '{entity.dxf.layer}' is damaged ({error}); delete it and draw it "
            "again"
        ) from None
    if kind == "POINT":
        return [Mark("other", np.array([entity.dxf.location.xyz[:2]]))]
    return [Mark("other")]


@dataclass(frozen=True)
class _Reference:
    """What a block's entities take from the references that place it."""

    matrix: Any
    layer: str = "0"
    hidden: str = ""
    linetype: str = "continuous"
    depth: int = 0


class _Walk:
    def __init__(self, document: Any) -> None:
        self.layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self.spelling = {key: layer.dxf.name for key, layer in self.layers.items()}
        self.dashes = {
            linetype.dxf.name.casefold()
            for linetype in document.linetypes
            if len(linetype.simplified_line_pattern()) > 1
        }

    def placed(self, entity: Any, outer: _Reference) -> _Reference:
        def attribute(name: str, default: Any) -> Any:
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

    def entities(self, entities: Any, outer: _Reference) -> Iterator[tuple[Any, _Reference]]:
        if outer.depth > MAX_NESTING:
            raise InputError(f"blocks are nested deeper than the limit of {MAX_NESTING}")
        for entity in entities:
            own = self.placed(entity, outer)
            if entity.dxftype() != "INSERT" or not len(entity.block() or ()):
                yield entity, own
                continue
            if not own.hidden and _is_clipped(entity):
                raise InputError(
                    f"block '{entity.dxf.name}' is clipped, so CAD shows only part of it; explode "
                    "it and trim it"
                )
            _require_few(entity.mcount)
            yield from self.entities(entity.attribs, own)
            contents = [part for part in entity.block() if part.dxftype() != "ATTDEF"]
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield None, own  # counts towards the limit
                inside = replace(own, matrix=copy.matrix44() @ own.matrix, depth=own.depth + 1)
                yield from self.entities(contents, inside)


def _require_few(entities: int) -> None:
    if entities > _MOST_ENTITIES:
        raise InputError(f"holds more than the limit of {_MOST_ENTITIES} entities")


def _is_clipped(insert: Any) -> bool:
    from ezdxf.xclip import XClip

    clip = XClip(insert)
    return bool(clip.has_clipping_path and clip.is_clipping_enabled)


def marks_of(document: Any, scale: float) -> list[Mark]:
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
            drawn[id(entity)] = _drawn(entity)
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
