"""Drawings that could be read as more concrete or steel than they mean."""

import drawings as d
import ezdxf
import pytest
from drawings import area, box, circle, column, lines, on, polyline, read, sizes
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide
from pytest import approx

import fibersec as fs

VOID = box(130, 270)


def island(space):
    fill = space.add_hatch()
    for ring in (d.SQUARE, VOID):
        fill.paths.add_polyline_path(ring)


@pytest.mark.parametrize(
    "draw",
    [
        lambda space: polyline(space, VOID, "opening"),
        lambda space: lines(space, VOID, "opening"),
        lambda space: polyline(space, VOID, "rebar"),
        lambda space: space.add_wipeout(VOID),
        island,
    ],
)
def test_a_void_off_the_outlines_layer_needs_the_flag(draw, tmp_path):
    space = column(bar_layer="rebar")
    draw(space)
    with pytest.raises(fs.InputError, match=r"\(200, 200\).*--voids.*--no-voids"):
        read(space, tmp_path, outline_layers=["0"])
    for voids, concrete in ((True, 160_000 - 140**2), (False, 160_000)):
        assert area(read(space, tmp_path, outline_layers=["0"], voids=voids)) == approx(concrete)


def test_a_void_that_is_also_a_hatchs_island_needs_none(tmp_path):
    space = column()
    polyline(space, VOID)
    island(space)
    assert area(read(space, tmp_path)) == approx(160_000 - 140**2)


def test_overlapping_walls_keep_their_void_where_bars_lie_on_the_joints(tmp_path):
    space = ezdxf.new(units=4).modelspace()
    for wall in ((0, 0, 900, 200), (0, 700, 900, 900), (0, 0, 200, 900), (700, 0, 900, 900)):
        polyline(space, box(*wall))
    for at in box(60, 840) + box(200, 60, 700, 840):
        circle(space, at, "bars")
    assert area(read(space, tmp_path)) == approx(900**2 - 500**2)


@pytest.mark.parametrize("layer", ["0", "bars"])
@pytest.mark.parametrize("frame", [box(-60, 460), box(-60, -300, 900, 480)])
def test_an_outline_with_little_cover_is_not_the_tie_of_its_frame(frame, layer, tmp_path):
    space = column(bar_layer=layer, outline=lambda s, _: polyline(s, box(25, 375)))
    polyline(space, frame)
    with pytest.raises(fs.InputError, match="either may be the outline"):
        read(space, tmp_path)


@pytest.mark.parametrize("layer", ["0", "bars"])
def test_a_box_round_an_ell_is_not_concrete(layer, tmp_path):
    space = ezdxf.new(units=4).modelspace()
    polyline(space, [(0, 0), (900, 0), (900, 300), (300, 300), (300, 900), (0, 900)])
    polyline(space, box(0, 900))
    for at in [*box(55, 55, 845, 245), (55, 845), (245, 845)]:
        circle(space, at, layer)
    with pytest.raises(fs.InputError, match="either may be the outline"):
        read(space, tmp_path)


def test_an_adjoining_area_with_no_bars_is_noted(tmp_path):
    space = column()
    polyline(space, box(400, 100, 1000, 300))
    assert "The area at (700, 200) holds no bars" in " ".join(read(space, tmp_path).notes)


@pytest.mark.parametrize("layer", ["Starter bars", "REBAR-TEXT", "S-STEEL-BOLTS"])
def test_circles_on_a_layer_of_other_things_are_not_counted_unasked(layer, tmp_path):
    space = column(bar_layer="rebar")
    circle(space, (130, 60), layer)
    with pytest.raises(fs.InputError, match=f"'{layer}'.*--bar-layer"):
        read(space, tmp_path)
    assert sizes(read(space, tmp_path, bar_layers=["rebar", layer])) == [(20, 9)]


def test_bars_that_touch_are_noted(tmp_path):
    space = column()
    circle(space, (80, 60))
    assert "2 bars touch another" in " ".join(read(space, tmp_path).notes)


@pytest.mark.parametrize("how", [{"text": "200"}, {"override": {"dimlfac": 0.5}}])
def test_a_detail_drawn_larger_than_its_dimensions_is_refused(how, tmp_path):
    space = column()
    space.add_linear_dim((0, -80), (0, 0), (400, 0), **how).render()
    with pytest.raises(fs.InputError, match=r"reads 200, but spans 400 mm"):
        read(space, tmp_path)


@pytest.mark.parametrize(
    "how",
    [
        {"text": "0.40"},
        {"text": "b"},
        *({"override": {"dimlfac": factor}} for factor in (0.1, 100, 1 / 25.4)),
    ],
)
def test_dimensions_may_be_in_other_units(how, tmp_path):
    space = column()
    space.add_linear_dim((-80, 0), (0, 0), (30, 400), angle=90, **how).render()
    assert area(read(space, tmp_path)) == approx(160_000)


def labelled(*texts):
    space = column()
    for text in texts:
        space.add_text(text, height=25).set_placement((500, 300))
    return space


@pytest.mark.parametrize(
    "texts",
    [
        ["8T16"],
        ["8 %%c12"],
        ["8-#5"],
        ["8-15M"],
        ["4H16", "4H12"],
        ["8-16mm"],
        ["8-16Ø"],
        ["8 Nos 16 dia"],
        ["(8) #5"],
        ["8x16mm bars"],
        ["8 No. 5"],
        ["8 bars of 16 mm dia."],
        ["8 Ø16mm"],
    ],
)
def test_dots_larger_than_the_bars_that_the_text_names_are_refused(texts, tmp_path):
    with pytest.raises(fs.InputError, match=r"text names .* 2513 mm²"):
        read(labelled(*texts), tmp_path)


@pytest.mark.parametrize(
    "texts",
    [
        ["8T20", "8T10@100"],
        ["8T10-150"],
        ["3T10"],
        ["8-#7"],
        ["8-10mm @ 100"],
        ["8-10mm dia ties"],
        ["812 mm"],
        ["8 - 20 mm"],
    ],
)
def test_text_that_agrees_or_names_ties_changes_nothing(texts, tmp_path):
    assert sizes(read(labelled(*texts), tmp_path)) == [(20, 8)]


def test_a_multileaders_text_names_the_bars(tmp_path):
    space = column()
    multileader(space, (340, 340), "8T16")
    with pytest.raises(fs.InputError, match="text names 8T16"):
        read(space, tmp_path)


def test_more_bars_than_the_text_names_are_noted(tmp_path):
    assert "names 4 bars (4T20), but 8 are" in " ".join(read(labelled("4T20"), tmp_path).notes)


@pytest.mark.parametrize(
    "text",
    ["8T16@150", "8#16", "8-16 TOR", "T16 - 8 NOS", "#5 BARS (8 TOTAL)", "8-No.5", "ALL BARS T16"],
)
def test_any_thinner_bar_that_the_text_names_is_noted(text, tmp_path):
    assert "count as drawn, at 20 mm" in " ".join(read(labelled(text), tmp_path).notes)


@pytest.mark.parametrize(
    ("texts", "note"),
    [
        (["8T20 (GF-L2)", "8T16 (L3-ROOF)"], "names T16"),
        (["8T20", "STARTER BARS"], "starters or laps"),
        (["C1 300x300"], "says 300x300"),
    ],
)
def test_text_that_may_mean_less_than_is_drawn_is_noted(texts, note, tmp_path):
    assert note in " ".join(read(labelled(*texts), tmp_path).notes)


def test_text_that_agrees_adds_no_note(tmp_path):
    notes = read(labelled("C1 400x400", "8T20", "T12 links @ 150", "T10-100"), tmp_path).notes
    assert not any("text" in note for note in notes)


def test_starters_beside_the_bars_are_noted(tmp_path):
    space = column()
    circle(space, (85, 85))
    assert "2 bars touch another or lie within" in " ".join(read(space, tmp_path).notes)


def test_a_circle_at_the_centre_is_noted(tmp_path):
    space = column(bar_layer="rebar")
    circle(space, (200, 200), "rebar")
    assert "centre, (200, 200), counts as a bar" in " ".join(read(space, tmp_path).notes)


def test_a_second_bar_layer_is_named(tmp_path):
    space = column(bar_layer="rebar")
    circle(space, (130, 60), "rebar-2")
    assert "8 on 'rebar', 1 on 'rebar-2'" in " ".join(read(space, tmp_path).notes)
    circle(space, (270, 60), "REBAR-OLD")
    with pytest.raises(fs.InputError, match="'REBAR-OLD' may be no bars"):
        read(space, tmp_path)


def test_defpoints_is_never_the_outlines_layer(tmp_path):
    space = column()
    space.add_line((0, 0), (-50, -50), **on("Defpoints"))
    assert area(read(space, tmp_path)) == approx(160_000)


def line_leader(space, tip):
    space.add_line(tip, (520, tip[1]))


def true_leader(space, tip):
    space.add_leader([tip, (520, tip[1])])


def multileader(space, tip, text="links"):
    builder = space.add_multileader_mtext("Standard")
    builder.set_content(text)
    builder.add_leader_line(ConnectionSide.left, [Vec2(tip)])
    builder.build(Vec2(520, tip[1]))


def ring(space, at, diameter, leader=line_leader):
    circle(space, at, diameter=diameter)
    leader(space, (at[0] + diameter / 2, at[1]))


@pytest.mark.parametrize("bar", [circle, d.hatch])
@pytest.mark.parametrize("at", [(340, 340), (352, 340)])
def test_a_leaders_ring_round_a_bar_is_no_bar(bar, at, tmp_path):
    space = column(bar)
    ring(space, at, 36)
    found = read(space, tmp_path)
    assert (sizes(found), area(found)) == ([(20, 8)], approx(160_000))
    assert "Ignored 1 CIRCLE on layer '0': a leader's ring." in found.notes


def test_a_ring_does_not_make_dots_of_thin_bars(tmp_path):
    space = column(lambda s, at, layer: circle(s, at, layer, 5))
    ring(space, (340, 340), 30)
    assert sizes(read(space, tmp_path)) == [(5, 8)]


@pytest.mark.parametrize("leader", [line_leader, lambda *_: None])
def test_a_ring_does_not_stand_in_for_bars_on_another_layer(leader, tmp_path):
    space = column(d.hatch, "fill")
    ring(space, (340, 340), 36, leader)
    with pytest.raises(fs.InputError, match="--bar-layer 'fill'"):
        read(space, tmp_path)


@pytest.mark.parametrize("leader", [line_leader, true_leader, multileader])
@pytest.mark.parametrize("diameter", [12, 20])
def test_a_leaders_ring_on_a_tie_is_no_bar(leader, diameter, tmp_path):
    space = column()
    d.closed_tie(space)
    ring(space, (355, 270), diameter, leader)
    found = read(space, tmp_path)
    assert (sizes(found), area(found)) == ([(20, 8)], approx(160_000))


@pytest.mark.parametrize(("at", "diameter"), [((340, 270), 12), ((270, 270), 20)])
def test_an_odd_bar_at_a_leaders_end_is_noted(at, diameter, tmp_path):
    space = column()
    ring(space, at, diameter)
    assert f"leader's ring, but counts as a bar: {diameter} mm at {at}" in " ".join(
        read(space, tmp_path).notes
    )


@pytest.mark.parametrize("tie", [d.exploded_tie, lambda space: polyline(space, box(60, 340))])
def test_a_bar_that_a_leader_points_at_is_a_bar(tie, tmp_path):
    space = column()
    tie(space)
    line_leader(space, (350, 340))
    found = read(space, tmp_path)
    assert sizes(found) == [(20, 8)]
    assert "ring" not in " ".join(found.notes)
