import itertools
import math

import pytest
import shapely
from builders import column, ties
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

import fibersec as fs
from fibersec.views.steelwork import bar_groups, transverse
from validation.common import ROOT, example

STARTERS = ROOT / "fibersec" / "io" / "starters"
FILES = [
    *sorted((ROOT / "sections").glob("*.toml")),
    STARTERS / "wall.toml",
    STARTERS / "hollow.toml",
]


def drawn(section, units="si", size=(6.4, 5.2)):
    ax = section.plot(Figure(size).add_subplot(), units)
    FigureCanvasAgg(ax.figure).draw()
    return ax


def words(section, units="si"):
    return [" ".join(text.get_text().split()) for text in drawn(section, units).texts]


def square(half):
    return [(-half, -half), (half, -half), (half, half), (-half, half)]


@pytest.mark.parametrize(
    ("file", "units", "expected"),
    [
        (
            "sections/tied-square",
            "si",
            "500|500|12 Ø25|ties Ø10 at 100, 4 by 4 legs (places assumed)|cover 40",
        ),
        ("sections/hooped-us", "us", "Ø24 in|8 bundles of 2 #7|hoops #4 at 4 in|cover 1.5 in"),
        (
            "sections/five-spiral",
            "si",
            "600|600|12 Ø25|ties Ø10 at 60|5 spirals Ø10 at 60|cover 30",
        ),
        ("sections/tied-ell", "si", "300|500|800|300|500|800|12 Ø20|ties Ø10 at 90|cover 35"),
        (
            "sections/wrapped-retrofit",
            "si",
            "350|450|8 Ø20|ties Ø8 at 250|FRP wrap, 6 layers of 0.167 mm|cover 30",
        ),
        (STARTERS / "wall", "si", "300|2000|12 Ø25|10 Ø12|ties Ø10 at 80|cover 30"),
    ],
)
def test_the_drawing_says_what_the_file_does(file, units, expected):
    assert sorted(words(fs.load(ROOT / f"{file}.toml"), units)) == sorted(expected.split("|"))


def test_walls_corner_bars_and_straps_are_named(tied):
    hollow = words(fs.load(STARTERS / "hollow.toml"))
    assert hollow[:8] == ["320", "880", "320", "1520", "320", "1480", "320", "2120"]
    bars = fs.PerimeterBars(diameter="#8", corner_diameter="#10", along_width=4, along_depth=4)
    straps = fs.Straps(width=16, thickness=0.5, layers=2, spacing=40, fy=800)
    found = words(tied.replace(bars=[bars], confinement=[straps]))
    assert {"8 #8", "4 #10", "straps 16 wide at 40, 2 layers of 0.5 mm"} <= set(found)


def test_the_cover_is_that_of_the_steel_as_placed(tied):
    bars = fs.PointBars(diameter=20, points=square(220))
    assert "cover 20" in words(tied.replace(bars=[bars], confinement=[]))  # 250 - 220 - 10


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
@pytest.mark.parametrize(("units", "size"), [("si", (6.4, 5.2)), ("us", (2.4, 1.8))])
def test_labels_keep_clear_of_each_other_and_of_the_drawing(file, units, size):
    section = fs.load(file)
    ax = drawn(section, units, size)
    corners = Bbox.from_extents(section.layout.outline.bounds).get_points()
    concrete = Bbox(ax.transData.transform(corners / (25.4 if units == "us" else 1)))
    boxes = [concrete, *(text.get_window_extent() for text in ax.texts)]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max) for box in boxes)


def test_each_spiral_has_its_own_thickness(tied):
    spirals = [
        fs.Spiral(diameter=bar, spacing=60, fy=420, core_diameter=180, centre=(x, 0))
        for bar, x in ((8, -110), (16, 110))
    ]
    ax = drawn(tied.replace(confinement=spirals))
    rings = [patch.get_path().to_polygons() for patch in ax.patches if patch.get_gid() == "spiral"]
    areas = [shapely.Polygon(outer, [inner]).area for outer, inner in rings]
    assert areas == pytest.approx([math.pi * 180 * 8, math.pi * 180 * 16], rel=0.01)


def test_a_steel_region_is_dark_and_dimensioned(tied):
    tube = fs.Region(name="tube", points=square(200), holes=[square(185)], law=fs.Steel(fy=355))
    fill = fs.Region(name="fill", points=square(185), law=tied.cores[0].law)
    ax = drawn(fs.Section(regions=[tube, fill]))
    lightness = {patch.get_label(): sum(patch.get_facecolor()[:3]) / 3 for patch in ax.patches}
    assert lightness["tube"] < 0.4 < 0.6 < lightness["fill"]
    assert [text.get_text() for text in ax.texts[:4]] == ["15", "370", "15", "400"]


def test_the_users_limits_stay():
    ax = drawn(example("tied-square"))
    ax.set(xlim=(0, 300), ylim=(0, 300), adjustable="box")
    ax.figure.canvas.draw()
    assert ax.get_xlim() == (0, 300)


def test_diagonal_legs_are_named_and_not_drawn_as_straight_ones():
    (hoop,) = transverse(column(confinement=[ties()]), "si")
    (diamond,) = transverse(column(confinement=[ties(legs_x=3.41, legs_y=3.41)]), "si")
    assert diamond.steel.name.endswith("3.41 by 3.41 legs (not drawn)")
    assert diamond.body.equals(hoop.body)


def test_bars_of_another_steel_are_named_apart():
    rows = [
        fs.PointBars(diameter=20, points=[(-150, 0), (150, 0)]),
        fs.PointBars(diameter=20, points=[(0, 150)], steel=fs.Steel(fy=300)),
    ]
    names = [group.name for group in bar_groups(column(bars=rows), "si")]
    assert names == ["2 Ø20", "1 Ø20, fy 300 MPa"]
