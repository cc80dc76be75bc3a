import math

import ezdxf
import pytest
from drawings import area, read
from pytest import approx

import fibersec as fs


@pytest.fixture
def drawing():
    document = ezdxf.new(units=5)
    for x in (10, 50):
        document.modelspace().add_circle((x, 10), 1, dxfattribs={"layer": "Rebar"})
    return document


def test_loose_lines_an_arc_a_hole_and_a_block(drawing, tmp_path):
    space = drawing.modelspace()
    for start, end in (((0, 0), (60, 0)), ((60, 40), (60, 0.0001)), ((0, 0), (0, 40))):
        space.add_line(start, end)
    space.add_arc((30, 40), 30, 0, 180)
    space.add_lwpolyline([(20, 20), (40, 20), (40, 30), (20, 30)], close=True)
    space.add_text("C1")
    drawing.blocks.new("bar").add_circle((0, 0), 1.25)
    space.add_blockref("bar", (30, 10), dxfattribs={"layer": "Rebar"})
    found = read(drawing.modelspace(), tmp_path)
    assert area(found) == approx(600 * 400 + math.pi * 300**2 / 2 - 200 * 100, rel=3e-4)
    assert [(bars.diameter, len(bars.points)) for bars in found.bars] == [(20, 2), (25, 1)]
    assert "Ignored 1 TEXT on layer '0'." in found.notes


def test_concentric_circles_are_a_hollow_circle(drawing, tmp_path):
    for radius in (30, 10):
        drawing.modelspace().add_circle((30, 10), radius)
    assert read(drawing.modelspace(), tmp_path, units="in").shape == fs.Circle(
        diameter=1524, wall=508
    )


def test_unclear_drawings_are_refused(drawing, tmp_path):
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (60, 0), (60, 40), (0, 40)])
    with pytest.raises(fs.InputError, match="close no area"):
        read(drawing.modelspace(), tmp_path)
    space.add_line((0, 0), (0, 40))
    space.add_line((0, -5), (60, -5), dxfattribs={"layer": "Dims"})
    with pytest.raises(fs.InputError, match="it has: 0, Dims, Rebar"):
        read(drawing.modelspace(), tmp_path)
    assert area(read(drawing.modelspace(), tmp_path, outline_layers=["0"])) == approx(240000)
    (tmp_path / "d.dxf").write_text("not a drawing")
    with pytest.raises(fs.InputError, match=r"d\.dxf"):
        fs.read_dxf(tmp_path / "d.dxf")


def test_the_two_real_drawings(data):
    hollow, solid = (
        fs.read_dxf(data / f"{name}.dxf", units="cm") for name in ("polygon-hole", "circle-solid")
    )
    assert (area(hollow), len(hollow.bars[0].points)) == (approx(7000 * 3000 - 3e6), 168)
    assert "Ignored 1 LINE on layer 'bars_2'." in hollow.notes
    assert (solid.shape.diameter, len(solid.bars[0].points)) == (approx(1000), 24)
