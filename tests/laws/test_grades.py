import pytest
from builders import column, ties
from pytest import approx

import fibersec as fs


@pytest.mark.parametrize(
    ("grade", "specified", "expected"),
    [
        ("C30/37", 30, 38),
        ("c 90/105", 90, 98),
        ("GB C40", 31.6, 31.6 / (1 - 1.645 * 0.156)),
        ("C80 cube", 70, 70 / (1 - 1.645 * 0.141)),
        ("C40 cylinder", 40, 52),
    ],
)
def test_concretes(grade, specified, expected):
    assert fs.Concrete(grade=grade).fc == specified
    assert fs.Concrete(grade=grade, expected=True).fc == approx(expected, rel=1e-3)


def test_steels():
    steel = fs.Steel(grade="b500 b")
    assert (steel.fy, steel.fu, steel.ultimate_strain) == (500, 540, 0.05)
    steel = fs.Steel(grade="ASTM A706 Gr. 80", expected=True, ultimate_strain=0.06)
    assert (steel.fy, steel.fu, steel.ultimate_strain) == (586, 772, 0.06)
    hoops = fs.Hoops(diameter=10, spacing=100, grade="HRB400E")
    assert (hoops.fy, hoops.rupture_strain) == (400, 0.09)


@pytest.mark.parametrize("strain", [0.004, 0.008, 0.01, 0.02, 0.034])
def test_strand_follows_the_power_law(strain):
    published = strain * (6116 + 190_385 / (1 + (112.4 * strain) ** 7.36) ** (1 / 7.36))
    assert fs.Steel(grade="strand 270").stress(-strain) == approx(-min(1862, published), rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        (fs.Concrete, {"grade": "C40"}, "cube strength in China"),
        (fs.Concrete, {"grade": "C30/40"}, "not a known concrete"),
        (fs.Concrete, {"grade": "C30/37", "fc": 35}, "only one of grade and fc"),
        (fs.Concrete, {"fc": 35, "expected": True}, "add the grade"),
        (fs.Steel, {"grade": "B500"}, "B500"),
        (fs.Steel, {"grade": "A615 Grade 80", "expected": True}, "no expected values"),
    ],
)
def test_refusals(kind, keys, message):
    with pytest.raises(fs.InputError, match=message):
        kind(**keys)


def test_a_saved_grade_keeps_no_stale_values(tmp_path):
    section = column(concrete="C30/37", steel="B500A", confinement=[ties()])
    section.save(tmp_path / "s.toml")
    assert fs.load(tmp_path / "s.toml") == section
    keys = section.to_dict()
    keys["steel"]["grade"], keys["concrete"]["expected"] = "B500C", True
    changed = fs.Section.from_dict(keys)
    assert (changed.steel.ultimate_strain, changed.concrete.fc) == (0.075, 38)
    assert "C30/37, expected" in changed._repr_html_()
    assert "expected strengths" in " ".join(fs.interaction(changed, method="ec2").warnings)
