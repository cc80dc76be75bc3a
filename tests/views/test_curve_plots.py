import itertools

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.path import Path

import fibersec as fs

CURVES = {
    "one curve": lambda s: [fs.moment_curvature(s, 2e6)],
    "peak at the end": lambda s: [fs.moment_curvature(s)],
    "the same thrice": lambda s: [fs.moment_curvature(s, 2e6)] * 3,
    "pushover": lambda s: [fs.pushover(s, 2e6, length=3000)],
    "one diagram": lambda s: [fs.interaction(s, method="aci318")],
    "diagrams": lambda s: [fs.interaction(s, method=m) for m in ("ultimate", "aci318", "ec2")],
}


def legend(ax):
    return [" ".join(text.get_text().split()) for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize("size", [(6.4, 5.2), (3, 2.5)])
@pytest.mark.parametrize("case", CURVES)
def test_states_are_all_named_and_none_covers_another(case, size, tied):
    ax, results = pyplot.figure(figsize=size).add_subplot(), CURVES[case](tied)
    for result in results:
        result.plot(ax)
    ax.figure.canvas.draw()
    states = [name for r in results for name in getattr(r, "states", None) or r.control_points]
    markers = [line for line in ax.lines if line.get_gid() == "state"]
    labels = [text for text in ax.texts if text.get_visible()]
    assert len(markers) == len(states)
    shown = [*legend(ax), *(label.get_text() for label in labels)]
    assert set(states) <= {name.removesuffix(" of moment") for name in shown}
    assert all(marker.get_transform() is ax.transData for marker in markers)  # at its true point
    boxes = [artist.get_window_extent() for artist in (*markers, *labels) if artist.get_visible()]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_comparison_is_a_band_round_all_and_a_few_names(tied):
    comparison = fs.compare(tied, 2e6)
    assert "own" not in comparison.to_dict()
    peaks = {
        name: (c.peak.curvature * 1e3, c.peak.moment / 1e6) for name, c in comparison.curves.items()
    }
    tops = {name: (law.peak_strain, law.peak_stress) for name, law in comparison.laws.items()}
    for ax, points in ((comparison.plot(), peaks), (comparison.plot_laws(), tops)):
        named = [line.get_label() for line in ax.lines if line.get_gid() == "series"]
        assert len(named) <= 4
        assert named[0].startswith("mander (the section's own")
        for pick, role in ((max, "highest peak"), (min, "lowest peak")):
            (label,) = [label for label in named if role in label]
            assert points[label.split()[0]][1] == pytest.approx(
                pick(y for _, y in points.values()), rel=1e-3
            )
        band = Path(ax.collections[0].get_paths()[0].vertices)
        for x, y in points.values():
            assert band.contains_points([(x, y * f) for f in np.linspace(0.998, 1.002, 41)]).any()


def test_the_aci_surface_is_closed_at_its_cap(tied, monkeypatch):
    ax, meshes = pyplot.figure().add_subplot(projection="3d"), []
    plot_surface = ax.plot_surface
    monkeypatch.setattr(
        ax, "plot_surface", lambda *xyz, **style: meshes.append(xyz) or plot_surface(*xyz, **style)
    )
    fs.interaction_surface(tied, 8, 5, "aci318").plot(ax)
    ((mx, my, axial),) = meshes
    bars = 12 * np.pi * 25**2 / 4
    cap = 0.8 * 0.65 * (0.85 * 40 * (500**2 - bars) + 450 * bars) / 1e3  # ACI 318-19, 22.4.2
    assert axial[-1] == pytest.approx(cap)
    assert np.hypot(mx[-1], my[-1]).max() < 1e-3 * mx.max()


def studied(section, cases, units="si"):
    return fs.study(section, cases, "stub", workers=1, progress=False).plot(units=units)


def test_a_grid_shows_every_key_with_its_unit(tied):
    cases = fs.grid({"concrete.fc": ["4 ksi", "5 ksi", 5000], "cover": ["1 in", "1.5 in", "2 in"]})
    ax = studied(tied, cases, "us")
    assert ax.get_xlabel() == "cover [in]"
    assert ax.lines[0].get_xdata() == pytest.approx([1, 1.5, 2])
    assert legend(ax) == ["concrete.fc = 4 ksi", "concrete.fc = 5 ksi"]
    assert "3 of 9 cases failed" in ax.get_title("left")


def test_words_and_samples_are_shown_by_value_too(tied):
    ax = studied(tied, fs.grid({"bars.0.diameter": ["#8", "25M"]}))
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["#8", "25M"]
    laws = {"steel.fy": ("normal", 450, 20), "cover": ("uniform", 30, 50)}
    ax, colours = studied(tied, fs.samples(laws, 13, seed=1)).figure.axes
    assert (ax.get_xlabel(), colours.get_ylabel()) == ("steel.fy [MPa]", "cover [mm]")
