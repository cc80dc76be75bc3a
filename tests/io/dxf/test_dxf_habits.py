"""Drawings as people make them. Each expected value is that of the section that was drawn."""

import math

import drawings as d
import ezdxf
import numpy as np
import pytest
from drawings import area, box, circle, column, lines, on, polyline, read, sizes
from pytest import approx

import fibersec as fs
from validation.common import ROOT

FAULTS = ROOT / "tests" / "cases" / "faults"


def assert_is_the_column(found):
    assert area(found) == approx(160_000)
    assert sizes(found) == [(20, 8)]
    assert np.array(found.bars[0].points) + 200 == approx(np.array(d.EIGHT), abs=0.02)


@pytest.mark.parametrize(
    ("name", "concrete", "note"),
    [
        ("frozen-layer", 160_000, "Ignored 4 CIRCLE on layer 'REBAR-OLD': hidden"),
        ("donuts", 160_000, "Found 8 bars"),
        ("hatched-bars", 160_000, "Found 8 bars"),
        ("hoop-on-bar-layer", math.pi * 200**2, "Ignored 1 CIRCLE on layer 'REBAR': a tie or hoop"),
        ("touching-outlines", 360_000, "with 0 holes"),
    ],
)
def test_the_small_cases(name, concrete, note):
    found = fs.read_dxf(FAULTS / f"{name}.dxf")
    assert (area(found), sizes(found)) == (approx(concrete), [(20, 8)])
    assert note in " ".join(found.notes)


@pytest.mark.parametrize("layer", ["0", "REBAR"])
@pytest.mark.parametrize("header", [0, 1, 2, 5, 6])
def test_wrong_units_are_named(header, layer, tmp_path):
    space = column(bar_layer=layer)
    d.double_tie(space)
    space.doc.units = header
    with pytest.raises(fs.InputError, match="--drawing-units"):
        read(space, tmp_path)
    assert_is_the_column(read(space, tmp_path, units="mm"))


def test_the_wrong_header():
    with pytest.raises(fs.InputError, match=r"header's units \(in\), a bar is 508 mm"):
        fs.read_dxf(FAULTS / "wrong-header.dxf")


@pytest.mark.parametrize("layer", ["0", "Rebar"])
@pytest.mark.parametrize("bar", d.BARS)
def test_each_way_to_draw_a_bar(bar, layer, tmp_path):
    assert_is_the_column(read(column(bar, layer), tmp_path))


@pytest.mark.parametrize("layer", ["0", "Rebar"])
@pytest.mark.parametrize("outline", [polyline, lines])
@pytest.mark.parametrize("extra", d.TIES + d.EXTRAS)
def test_ties_and_annotation_on_the_outlines_layer(extra, outline, layer, tmp_path):
    space = column(bar_layer=layer, outline=outline)
    extra(space)
    found = read(space, tmp_path)
    assert_is_the_column(found)
    assert found.notes[-1].startswith("Ignored")


@pytest.mark.parametrize("seed", range(12))
def test_any_mixture_in_a_block_turned_and_far_away(seed, tmp_path):
    random = np.random.default_rng(seed)
    space = ezdxf.new(units=6).modelspace()
    block = space.doc.blocks.new("section")
    random.choice([polyline, lines])(block, d.SQUARE)
    for at in d.EIGHT:
        d.BARS[seed % len(d.BARS)](block, at)
    for draw in (random.choice(d.TIES), *random.choice(d.EXTRAS, 3, replace=False)):
        draw(block)
    scale = {"xscale": 1e-3, "yscale": 1e-3, "rotation": random.uniform(0, 360)}
    space.add_blockref("section", random.uniform(-1e4, 1e4, 2).tolist(), **on("0", **scale))
    found = read(space, tmp_path)
    assert (area(found), sizes(found)) == (approx(160_000), [(20, 8)])


@pytest.mark.parametrize("bar", [d.two_arcs, d.many_sided])
def test_a_bar_in_pieces_that_shares_an_end_with_a_tie(bar, tmp_path):
    space = column(bar)
    d.exploded_tie(space)
    assert_is_the_column(read(space, tmp_path))


def test_an_array_of_blocks_and_one_hatch_for_many_bars(tmp_path):
    space = column(bar=lambda *_: None)
    d.donut(space.doc.blocks.new("bar"), (0, 0))
    space.add_blockref("bar", (60, 60), **on("steel")).grid((2, 3), (280, 140))
    both = space.add_hatch(**on("STEEL"))
    for x in (60, 340):
        both.paths.add_polyline_path([(x - 10, 200, 1), (x + 10, 200, 1)])
    assert_is_the_column(read(space, tmp_path, bar_layers=["Steel"]))


def test_a_bar_whose_circle_and_hatch_lie_on_two_layers(tmp_path):
    space = column()
    for at in d.EIGHT:
        d.hatch(space, at, "bars")
    assert_is_the_column(read(space, tmp_path))


@pytest.mark.parametrize("state", ["off", "freeze"])
@pytest.mark.parametrize("way", ["plain", "in a block", "by its reference", "nested", "invisible"])
def test_hidden_bars_are_listed_and_not_counted(state, way, tmp_path):
    space = column(bar_layer="bars")
    getattr(space.doc.layers.add("Old Bars"), state)()
    block = space.doc.blocks.new("old")
    if way == "plain":
        circle(space, (130, 60), "OLD BARS")
    elif way == "invisible":
        block.add_circle((130, 60), 10, **on("bars", invisible=1))
    else:
        circle(block, (130, 60), "old bars" if way == "in a block" else "0")
    if way == "nested":
        space.doc.blocks.new("outer").add_blockref("old", (0, 0))
    layer = "bars" if way in ("plain", "in a block", "invisible") else "old BARS"
    space.add_blockref("outer" if way == "nested" else "old", (0, 0), **on(layer))
    found = read(space, tmp_path)
    assert_is_the_column(found)
    assert [n for n in found.notes if "1 CIRCLE" in n and ("hidden" in n or "invisible" in n)]


@pytest.mark.parametrize(("state", "count"), [("freeze", 8), ("off", 9)])
def test_only_freezing_a_reference_hides_what_has_its_own_layer(state, count, tmp_path):
    space = column(bar_layer="bars")
    getattr(space.doc.layers.add("details"), state)()
    circle(space.doc.blocks.new("more"), (130, 60), "bars")
    space.add_blockref("more", (0, 0), **on("details"))
    assert sizes(read(space, tmp_path)) == [(20, count)]


def test_dashed_laps_and_a_mesh_are_listed(tmp_path):
    space = column()
    space.doc.linetypes.add("DASHED", [0.6, 0.5, -0.1])
    space.add_circle((80, 60), 10, **on("0", linetype="DASHED"))
    space.add_polyface().append_face([(0, 0, 0), (400, 0, 0), (400, 400, 0)])
    found = read(space, tmp_path)
    assert_is_the_column(found)
    assert found.notes[-2:] == (
        "Ignored 1 CIRCLE on layer '0': dashed, unlike the bars.",
        "Ignored 1 POLYLINE mesh on layer '0'.",
    )


def hollow_pier(void=polyline, ties=True):
    space = ezdxf.new(units=4).modelspace()
    polyline(space, box(0, 1200))
    void(space, box(250, 950))
    for at in box(60, 1140) + box(190, 1010):
        circle(space, at)
    for low in (40, 50, 200, 210) * ties:
        polyline(space, box(low, 1200 - low))
    return space


@pytest.mark.parametrize("ties", [True, False])
@pytest.mark.parametrize("void", [polyline, lines])
def test_a_void_among_ties_on_one_layer(void, ties, tmp_path):
    space = hollow_pier(void, ties)
    space.add_line((250, 250), (950, 950))
    space.add_line((250, 950), (950, 250))
    space.add_line((600, -100), (600, 1300))
    found = read(space, tmp_path)
    assert (area(found), sizes(found)) == (approx(1200**2 - 700**2), [(20, 8)])


@pytest.mark.parametrize("layer", ["0", "rebar"])
def test_a_hollow_circle_with_two_hoops(layer, tmp_path):
    space = ezdxf.new(units=4).modelspace()
    for diameter in (1000, 600):
        circle(space, (0, 0), diameter=diameter)
    for diameter in (920, 900, 700, 680):
        circle(space, (0, 0), layer, diameter)
    for radius in (440, 360):
        for turn in np.arange(8) * math.pi / 4:
            circle(space, (radius * math.cos(turn), radius * math.sin(turn)), layer)
    found = read(space, tmp_path)
    assert (found.shape, sizes(found)) == (fs.Circle(diameter=1000, wall=200), [(20, 16)])


def test_walls_drawn_one_by_one_keep_their_void(tmp_path):
    space = ezdxf.new(units=4).modelspace()
    for wall in ((0, 0, 900, 200), (0, 700, 900, 900), (0, 0, 200, 900), (700, 200, 900, 700)):
        polyline(space, box(*wall))
    for at in box(60, 840):
        circle(space, at, "bars")
    assert area(read(space, tmp_path, voids=True)) == approx(900**2 - 500**2)


def labelled_box(space):
    polyline(space, box(150, 250))
    space.add_text("C1", height=30).set_placement((170, 190))


@pytest.mark.parametrize(
    ("draw", "void", "bars_if_not"),
    [
        (lambda space: circle(space, (200, 200), diameter=50), math.pi * 25**2, 9),
        (lambda space: circle(space, (200, 200), diameter=25), math.pi * 12.5**2, 9),
        (lambda space: polyline(space, box(80, 320)), 240**2, 8),
        (labelled_box, 100**2, 8),
        (lambda s: polyline(s, [(200, 100), (300, 200), (200, 300), (100, 200)]), 20_000, 8),
    ],
)
def test_a_shape_in_doubt_needs_the_flag(draw, void, bars_if_not, tmp_path):
    space = column()
    draw(space)
    with pytest.raises(fs.InputError, match=r"\(200, 200\).*--voids.*--no-voids"):
        read(space, tmp_path)
    hollow, solid = (read(space, tmp_path, voids=answer) for answer in (True, False))
    assert (160_000 - area(hollow), sizes(hollow)) == (approx(void, rel=1e-3), [(20, 8)])
    assert (area(solid), sum(n for _, n in sizes(solid))) == (approx(160_000), bars_if_not)


def second_section(space):
    polyline(space, box(600, 0, 1000, 400))
    for x, y in d.EIGHT:
        circle(space, (x + 600, y))


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (second_section, "several areas"),
        (lambda s: (second_section(s), d.frame_and_legend(s)), "several areas"),
        (lambda s: polyline(s, box(-500, 900)), "may be a frame"),
        (lambda s: polyline(s, box(-60, 460)), "either may be the outline"),
        (lambda s: polyline(s, box(400.5, 100, 900, 300)), "several areas"),
        (lambda s: s.add_lwpolyline([*box(130, 270), (130, 140)]), "close no area"),
        (lambda s: circle(s, (60, 60), diameter=25), "overlap at"),
        (lambda s: s.add_ellipse((130, 60), (12, 0), 0.7), "not round"),
        (lambda s: s.add_lwpolyline(box(400, 100, 900, 300)), "adjoins"),
    ],
)
def test_what_cannot_be_told_is_refused(draw, cause, tmp_path):
    space = column()
    draw(space)
    with pytest.raises(fs.InputError, match=cause):
        read(space, tmp_path)


@pytest.mark.parametrize("layer", ["0", "bars"])
@pytest.mark.parametrize("tie", d.TIES)
def test_a_tie_never_stands_in_for_a_broken_outline(tie, layer, tmp_path):
    space = column(bar_layer=layer, outline=lambda s, ring: s.add_lwpolyline([*ring, (0, 5)]))
    tie(space)
    with pytest.raises(fs.InputError, match=r"close no area.*\(0, 0\)"):
        read(space, tmp_path)


@pytest.mark.parametrize("tie", [d.closed_tie, d.double_tie, d.wide_tie])
def test_nor_for_a_missing_one(tie, tmp_path):
    space = column(outline=lambda *_: None)
    tie(space)
    with pytest.raises(fs.InputError, match="may be a tie"):
        read(space, tmp_path)


def test_a_recess_drawn_over_the_face(tmp_path):
    space = column()
    polyline(space, box(110, 0, 150, 100))
    with pytest.raises(fs.InputError, match=r"recess.*--voids"):
        read(space, tmp_path)
    assert area(read(space, tmp_path, voids=True)) == approx(160_000 - 40 * 100)


def test_plain_concrete_keeps_its_holes(tmp_path):
    space = column(bar=lambda *_: None)
    polyline(space, box(100, 300))
    assert area(read(space, tmp_path, outline_layers=["0"])) == approx(120_000)
    circle(space, (50, 50), diameter=40)
    found = read(space, tmp_path, bar_layers=[])
    assert (area(found), found.bars) == (approx(120_000 - math.pi * 20**2, abs=1), ())


def square_bar(space, at, layer):
    polyline(space, box(at[0] - 9, at[1] - 9, at[0] + 9, at[1] + 9), layer)


@pytest.mark.parametrize(
    ("bar", "layer", "cure"),
    [
        (square_bar, "0", "as circles"),
        (square_bar, "bars", "as circles"),
        (lambda space, at, layer: space.add_point(at, **on(layer)), "bars", "as circles"),
        (circle, "Bewehrung", "--bar-layer 'Bewehrung'"),
        (d.hatch, "A2", "--bar-layer 'A2'"),
        (circle, "frozen", "is frozen"),
    ],
)
def test_no_bars_is_no_quiet_result(bar, layer, cure, command, tmp_path):
    space = column(bar, layer)
    space.doc.layers.add("frozen").freeze()
    space.doc.saveas(tmp_path / "d.dxf")
    arguments = "dxf", tmp_path / "d.dxf", "--fc", 30, "--fy", 500, "--outline-layer", "0"
    status, _, errors = command(*arguments)
    assert (status, "no bars" in errors, cure in errors) == (2, True, True)
    status, printed, _ = command(*arguments, "--bar-layer=", "--no-voids")
    assert (status, "Found no bars." in printed) == (0, True)
