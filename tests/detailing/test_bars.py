import numpy as np
import shapely
from builders import circular, column, ties
from pytest import approx

import fibersec as fs


def bars_of(section):
    fibers = section.fibers(1)
    return np.column_stack([fibers.x, fibers.y, fibers.area])[fibers.kind == "bar"]


def test_a_ring_of_eight_starts_on_y_with_whole_bars():
    x, y, areas = bars_of(circular()).T
    assert np.degrees(np.arctan2(x, y)) % 360 == approx(np.arange(0, 360, 45))
    assert np.hypot(x, y) == approx(300 - 40 - 10)
    assert areas == approx(314.159265)


def test_corner_bars_bundles_sizes_and_several_steels():
    bars = [
        fs.PerimeterBars(diameter="#8", corner_diameter=32, along_width=3, along_depth=2),
        fs.RowBars(
            area=200, bundle=2, count=2, start=(-60, 0), end=(60, 0), steel=fs.Steel(fy=600)
        ),
    ]
    section = column(bars=bars)
    assert bars_of(section)[[0, 4, 6]] == approx(
        np.array([(-184, -184, 804.248), (0, -187.3, 509.676), (-60, 0, 400)])
    )
    assert section.forces(-0.01)[0] == approx(-450 * (4 * 804.248 + 2 * 509.676) - 600 * 800)


def test_bars_round_a_polygon_are_no_further_apart_than_asked():
    section = column(
        shape=shapely.box(0, 0, 925, 525),
        bars=[fs.PerimeterBars(diameter=25, spacing=200)],
        confinement=[ties()],
    )
    assert len(bars_of(section)) == 2 * (4 + 2)
