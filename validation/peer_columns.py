"""The clean tests of the PEER column database (Berry, Parrish and Eberhard), as sections."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import fibersec as fs
from fibersec.units import kN, kNm

TABLE = "peer_columns.csv"
ASSUMED_FU_OVER_FY = 1.4  # where a test reports no fu: a usual ratio for hot-rolled bars


@dataclass(frozen=True)
class Specimen:
    """An equivalent cantilever, pushed at an angle of 0. What a test lacks is NaN."""

    number: int
    shape: str
    group: str
    mode: str
    arguments: dict
    axial: float
    axial_ratio: float
    length: float
    peak_moment: float
    peak_force: float  # net of P-delta
    stiffness: float  # at 75% of the peak
    displacement_at_loss: float
    reports_fu: bool

    @property
    def fc(self) -> float:
        return self.arguments["concrete"].fc

    def section(self, **changes) -> fs.Section:
        return fs.Section(**(self.arguments | changes))


def _tied(number) -> dict:
    width, depth, tie, corner = map(number, ("b_mm", "h_mm", "tie_mm", "db_mm"))
    cover, side_cover = number("cover_mm"), number("cover_side_mm")
    counts = number("n_face"), number("n_side")
    legs = number("legs_across"), number("legs_shear")
    steel = {"diameter": tie, "spacing": number("s_mm"), "fy": number("fyt_mpa")}
    bars = fs.PerimeterBars(
        diameter=number("db_inter_mm", 0) or corner,
        corner_diameter=corner,
        along_width=counts[0],
        along_depth=counts[1],
    )
    ties = fs.Ties(**steel, legs_x=legs[0], legs_y=legs[1])
    if side_cover != cover and counts == (2, 2) and legs == (2, 2):
        half = np.array([width / 2 - side_cover, depth / 2 - cover])
        signs = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
        bars = fs.PointBars(diameter=corner, points=signs * (half - tie - corner / 2))
        ties = fs.Ties(**steel, paths=[signs * (half - tie / 2)])
    shape = fs.Rectangle(width=width, depth=depth)
    return {"shape": shape, "cover": cover, "bars": [bars], "confinement": [ties]}


def _spiral(number, outline: str) -> dict:
    depth, cover, tie, bar = (
        number("h_mm"),
        number("cover_mm"),
        number("tie_mm", 0),
        number("db_mm"),
    )
    shape = fs.Circle(diameter=depth)
    if outline == "square":
        shape = fs.Rectangle(width=depth, depth=depth)
    elif outline == "octagon":
        corners = depth / 2 / math.cos(math.pi / 8) * np.exp(1j * np.pi / 8 * np.arange(1, 16, 2))
        shape = fs.Polygon(points=np.column_stack([corners.real, corners.imag]))
    radius = depth / 2 - cover - tie - bar / 2
    steel = {"spacing": number("s_mm"), "fy": number("fyt_mpa")}
    spirals = (
        [fs.Spiral(diameter=tie, core_diameter=depth - 2 * cover - tie, **steel)] if tie else []
    )
    bars = [fs.RingBars(diameter=bar, count=number("n_bars"), radius=radius)]
    return {"shape": shape, "cover": cover, "bars": bars, "confinement": spirals}


def _specimen(row: dict) -> Specimen:
    def number(key: str, missing: float = math.nan) -> float:
        return float(row[key] or missing)

    fy, fu = number("fy_mpa"), number("fu_mpa", 0)
    materials = {
        "concrete": fs.Concrete(fc=number("fc_mpa")),
        "steel": fs.Steel(fy=fy, fu=fu if fu > fy else ASSUMED_FU_OVER_FY * fy),
    }
    is_tied = row["kind"] == "tied"
    return Specimen(
        int(row["id"]),
        "rectangular" if is_tied else "spiral",
        row["group"],
        row["mode"],
        (_tied(number) if is_tied else _spiral(number, row["outline"])) | materials,
        number("axial_kn") * kN,
        number("axial_ratio"),
        number("length_mm"),
        number("m_max_knm") * kNm,
        number("v_max_kn") * kN,
        number("k75_kn_mm") * kN,
        number("d80_eff_mm"),
        fu > fy,
    )


def read_specimens(folder: Path, mode: str | None = None) -> list[Specimen]:
    with (folder / TABLE).open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["clean"] == "1"]
    return [_specimen(row) for row in rows if mode in (None, row["mode"])]
