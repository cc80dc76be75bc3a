import pytest
from pytest import approx

import fibersec as fs


@pytest.fixture
def history(tmp_path):
    def reading(text, encoding="utf-8", **options):
        (tmp_path / "t.csv").write_text(text, encoding)
        return fs.read_history(tmp_path / "t.csv", **options)

    return reading


@pytest.mark.parametrize(
    "text",
    [
        "disp_mm,force_net_kn,force_eff_kn\n0,0,0\n25.4,1.5,9\n",
        "Test 3\n\nt (s);Axial load (kN);Lateral Disp. (in);Load (N)\n0;9;0;0\n1;9;1,0;1500\n",
        "Force\tDisplacement\nkN\tm\n0\t0\n1.5\t0.0254\n",
        "d,V\n0 mm,0 kN\n1 in,1.5 kN\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_tables_as_laboratories_write_them(history, text, encoding):
    found = history(text, encoding)
    assert found.kind == "displacement"
    assert (*found.deformation, *found.response) == approx((0, 25.4, 0, 1500))


def test_curvatures_drifts_and_named_columns(history):
    found = history("phi [1/m],M [kN-m]\n0.02,300\n")
    assert (found.kind, *found.deformation, *found.response) == ("curvature", approx(2e-5), 3e8)
    assert history("drift [%]\n2\n-2\n").deformation == approx([0.02, -0.02])
    named = history("LVDT1 [mm],LVDT2 [mm],a [kN]\n1,2,3\n", deformation="lvdt2", response="a")
    assert (*named.deformation, *named.response) == (2, 3000)
    assert named.notes[1] == "Not read: LVDT1 [mm]."


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,4\n", "needs a header"),
        ("disp,force [kN]\n1,2\n", "has no unit"),
        ("disp [kN]\n1\n", "not a unit of length"),
        ("drift\n2\n", "percent"),
        ("disp [mm],force [kN]\n1,2\n,3\n", "line 3.*is empty"),
        ("disp [mm],force [kN]\n1,2\nn/a,3\n", "line 3.*not a number"),
        ("disp [mm]\n1,5\n", "no header"),
        ("top disp [mm],base disp [mm]\n1,2\n", "name it"),
        ("disp [mm]\nin\n1\n", "keep one"),
        ("disp [mm],Load [kN],Force [kN]\n1,900,5\n-1,905,-5\n", "axial load"),
        ("drift [%],cycles\n0.5,3\n1,3\n", "amplitudes"),
        ("disp [mm],force x1000 [N]\n1,2\n", "factor"),
    ],
)
def test_refusals(history, text, message):
    with pytest.raises(fs.InputError, match=message):
        history(text)


@pytest.mark.parametrize(
    "text",
    [
        "drift_pct,force_kN\n0.25,3\n",
        "Drift (%) top,Ax. load [kN],Force [kN]\n0.25,9,3\n",
        "Vert. disp [mm],Drift [percent],Load [kN],Lateral force [kN]\n7,0.25,9,3\n",
        "Shear displacement [mm],drift [rad],N load [kN],Shear [kN]\n7,0.0025,9,3\n",
    ],
)
def test_look_alikes_of_the_drift_and_the_force(history, text):
    found = history(text)
    assert (found.kind, *found.deformation, *found.response) == ("drift", approx(0.0025), 3000)
