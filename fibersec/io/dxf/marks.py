"""Each kind of DXF entity as flat marks in its plane."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, cast

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from fibersec.common.arrays import Floats
from fibersec.common.errors import InputError

if TYPE_CHECKING:  # ezdxf is an extra
    from ezdxf.entities.dimension import Dimension
    from ezdxf.entities.dxfentity import DXFEntity
    from ezdxf.entities.image import Wipeout
    from ezdxf.entities.leader import Leader
    from ezdxf.entities.lwpolyline import LWPolyline
    from ezdxf.entities.mleader import MultiLeader
    from ezdxf.entities.mtext import MText
    from ezdxf.entities.polygon import DXFPolygon
    from ezdxf.entities.polyline import Polyline
    from ezdxf.entities.text import Text
    from ezdxf.path import Path

_CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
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


def _traced(path: Path, role: Literal["curve", "fill"], width: float = 0.0) -> Mark:
    controls = np.array([(v.x, v.y) for v in path.control_vertices()]).reshape(-1, 2)
    if not np.isfinite(controls).all():
        raise InputError("a curve holds NaN or infinity; delete it and draw it again")
    if not len(path) or not (size := float(np.ptp(controls, axis=0).max())):
        return Mark("other", controls[:1])
    points = np.array([(v.x, v.y) for v in path.flattening(size * _FLATNESS)])
    knots = np.array([(v.x, v.y) for v in (path.start, *(step.end for step in path))])
    return Mark(role, points, knots, width)


def _width(entity: DXFEntity) -> float:
    """A polyline's mean width."""
    if entity.dxftype() == "LWPOLYLINE" and len(light := cast("LWPolyline", entity)):
        return float(light.dxf.const_width or np.mean(light.get_points("se")))
    if entity.dxftype() == "POLYLINE" and len(line := cast("Polyline", entity)):
        default = line.dxf.default_start_width
        return float(np.mean([v.dxf.get("start_width", default) for v in line.vertices]))
    return 0.0


def _fills(hatch: DXFPolygon) -> list[Mark]:
    """The boundaries that are filled inside, and the islands."""
    from ezdxf import path

    loops = [_traced(one, "fill") for one in path.from_hatch(hatch)]
    loops = [loop for loop in loops if len(loop.points) > 3]
    areas = np.array([shapely.make_valid(shapely.Polygon(loop.points)) for loop in loops], object)
    outer, inner = shapely.STRtree(areas).query(areas, "contains_properly")
    islands = set(inner[outer != inner].tolist())
    marks = [replace(loop, role="blank") if i in islands else loop for i, loop in enumerate(loops)]
    return marks or [Mark("other")]


def _dimension(entity: Dimension) -> Mark:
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
    elif (not dxf.text or "<>" in dxf.text) and entity.doc and dxf.dimstyle in entity.doc.dimstyles:
        factor = entity.override().get("dimlfac", 1.0)  # a negative one is for paper space
        figure = math.hypot(*span) * (factor if factor > 0 else 1.0)
    return replace(mark, knots=np.array([(0, 0), span]), figure=figure)


def _label(entity: Text | MText) -> Mark:
    from ezdxf.entities.mtext import MText

    if isinstance(entity, MText):
        at, height = entity.dxf.insert, entity.dxf.char_height
    else:
        _, first, second = entity.get_placement()
        at, height = entity.ocs().to_wcs(second or first), entity.dxf.height
    return Mark("label", np.array([(at.x, at.y)]), width=height, text=str(entity.plain_text()))


def _leader(entity: Leader | MultiLeader) -> list[Mark]:
    """With its text, if it holds its own."""
    from ezdxf.entities.leader import Leader
    from ezdxf.tools.text import plain_mtext

    labels = []
    if isinstance(entity, Leader):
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


def _is_mesh(line: Polyline) -> bool:
    return line.is_poly_face_mesh or line.is_polygon_mesh


def marks_in(entity: DXFEntity) -> list[Mark]:
    """In the coordinates of its own block."""
    from ezdxf import path

    kind = entity.dxftype()
    if kind == "POLYLINE" and _is_mesh(cast("Polyline", entity)):
        return [Mark("other", kind="POLYLINE mesh")]
    try:
        if kind in _CURVES:
            return [_traced(path.make_path(entity), "curve", _width(entity))]
        if kind in ("SOLID", "TRACE"):
            return [_traced(path.make_path(entity), "fill")]
        if kind in ("HATCH", "MPOLYGON"):
            return _fills(cast("DXFPolygon", entity))
        if kind == "WIPEOUT":
            boundary = cast("Wipeout", entity).boundary_path_wcs()
            return [Mark("blank", np.array([(v.x, v.y) for v in boundary]))]
        if kind == "DIMENSION":
            return [_dimension(cast("Dimension", entity))]
        if kind in ("TEXT", "MTEXT", "ATTRIB"):
            return [_label(cast("Text | MText", entity))]
        if kind in ("LEADER", "MULTILEADER", "MLEADER"):
            return _leader(cast("Leader | MultiLeader", entity))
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
