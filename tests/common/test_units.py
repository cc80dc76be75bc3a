"""Units and bar sizes as engineers write them. Sizes are from NIST SP 811 and the bar standards."""

import contextlib
import math

import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

import fibersec as fs
from fibersec.common.quantities import parse_quantity
from validation.common import CASES

SIZES = {
    "force": {
        "N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "k": 4448.222, "kips": 4448.222, "lbs": 4.448222,
        "t": 9806.65, "tonf": 9806.65, "kg": 9.80665,
    },
    "moment": {
        "k-ft": 1355818, "ft-k": 1355818, "ft-kips": 1355818, "ft-lb": 1355.818, "in-lbs": 112.9848,
        "k-in": 112984.8, "t-m": 9806650, "m-t": 9806650, "kg-cm": 98.0665, "daN-m": 1e4,
        "kN-m": 1e6, "m-kN": 1e6, "MN-m": 1e9, "N-mm": 1, "N-m": 1e3,
    },
    "stress": {
        "tonf/m2": 0.00980665, "t/m²": 0.00980665, "kg/cm2": 0.0980665, "KN/m2": 1e-3, "MN/m2": 1,
        "daN/cm^2": 0.1, "N/mm2": 1, "k/in2": 6.894757, "ksf": 0.04788026, "lb/in2": 0.006894757,
    },
    "length": {"mm": 1, "m": 1e3, "in": 25.4, '"': 25.4, "feet": 304.8},
}  # fmt: skip
UNITS = [(kind, unit, size) for kind, sizes in SIZES.items() for unit, size in sizes.items()]
seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(("kind", "unit", "size"), UNITS)
def test_each_unit_has_its_size_and_no_other_kind(kind, unit, size):
    for joint in "-.*· ":
        assert parse_quantity(f"2 {unit.replace('-', joint)}", kind) == approx(2 * size, rel=1e-6)
    for other in SIZES.keys() - {kind}:
        with pytest.raises(fs.InputError, match=f"not a unit of {other}"):
            parse_quantity(f"2 {unit}", other)


@pytest.mark.parametrize(
    ("text", "inches"),
    [("3/4 in", 0.75), ("1 1/2 in", 1.5), ('1-1/2"', 1.5), ("1½ in", 1.5), ("-2 3/8in", -2.375)],
)
def test_fractions_of_an_inch(text, inches):
    assert parse_quantity(text, "length") == approx(25.4 * inches)


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("2 mN", "force", "write MN"),
        ("2 mN-m", "moment", "write MN"),
        ("2 mNm", "moment", "write MN"),
        ("2 dN", "force", "write MN"),
        ("2 mN/m2", "stress", "write MN"),
        ("2 ton", "force", "metric or US"),
        ("2 Ton-m", "moment", "metric or US"),
        ("2 dB2", "force", "not a unit of force"),
        ("2 km", "moment", "not a unit of moment"),
        ("11/2 in", "length", "proper fraction"),
        ("1/0 in", "length", "proper fraction"),
        ("3/4", "length", "with a unit"),
        ("30/37 MPa", "stress", "not a unit"),
    ],
)
def test_what_has_two_readings_is_refused(text, kind, message):
    with pytest.raises(fs.InputError, match=message):
        parse_quantity(text, kind)


def with_bars(size):
    data = fs.load(CASES / "faults" / "skew.toml").to_dict()
    data["bars"][0]["diameter"] = size
    return fs.Section.from_dict(data)


@pytest.mark.parametrize(
    ("size", "area"),
    [
        ("25M", 500),
        ("10 M", 100),
        ("#8", 0.79 * 25.4**2),
        ("H8", 16 * math.pi),
        *((f"{mark}20", 100 * math.pi) for mark in ("Ø", "ø ", "φ", "⌀", "T", "y", "N", "HA")),
    ],
)
def test_bar_sizes_give_their_area_and_survive_saving(size, area, tmp_path):
    section = with_bars(size)
    assert section.forces(-0.01)[0] == approx(-10 * area * 500)
    section.save(tmp_path / "saved.toml")
    assert fs.load(tmp_path / "saved.toml") == section


@pytest.mark.parametrize(
    ("size", "message"),
    [("22M", "Canadian"), ("D13", "countries"), ("4H20", "not a unit"), ("H8@100", "not a unit")],
)
def test_unclear_bar_sizes_are_refused(size, message):
    with pytest.raises(fs.InputError, match=message):
        with_bars(size)


@seeded
@given(st.sampled_from(UNITS), st.floats(-1e6, 1e6), st.data())
def test_a_respelt_unit_keeps_its_size_or_is_refused(known, number, data):
    kind, unit, size = known
    joint = data.draw(st.sampled_from(["-", "", " ", ".", "*", "·", " - ", "_", "×", "/", "x"]))
    letters = [data.draw(st.sampled_from([c, c.upper(), c.lower()])) for c in unit]
    digits = data.draw(st.sampled_from([f"{number!r}", f"{number:.9E}", f"{number:+.9g} "]))
    text = digits.replace(".", data.draw(st.sampled_from(".,")))
    text += "".join(letters).replace("-", joint)
    with contextlib.suppress(fs.InputError):
        assert parse_quantity(text, kind) == approx(number * size, rel=1e-6)


PIECES = [*"0123456789.,/-+ e^*()²½٣\n", "kN", "m", "in", "k", "t", "degC", "dB", "nan", "per", "_"]


@seeded
@given(
    st.text(max_size=8) | st.lists(st.sampled_from(PIECES), max_size=7).map("".join),
    st.sampled_from(["", "1 "]),
    st.sampled_from([*SIZES, "area", "curvature", "number", "angle"]),
)
def test_any_text_is_a_finite_number_or_refused(text, start, kind):
    with contextlib.suppress(fs.InputError):
        assert math.isfinite(parse_quantity(start + text, kind))
