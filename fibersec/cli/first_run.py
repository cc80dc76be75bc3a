"""A command that needs many kernels compiles them on two cores, as Numba itself uses only one.

Run as a module, this is the second process. It leaves its kernels in the cache that both share.
"""

import os
import subprocess
import sys
from pathlib import Path
from typing import Literal

import numpy as np

import fibersec as fs
from fibersec.common.progress import progress
from fibersec.common.threads import thread_count


def _column() -> "fs.Section":
    return fs.Section(
        shape=fs.Rectangle(width=400, depth=400),
        cover=40,
        concrete=fs.Concrete(fc=30),
        steel=fs.Steel(fy=500),
        bars=[fs.PerimeterBars(diameter=20, along_width=2, along_depth=2)],
    )


def _cycles() -> None:
    fs.cyclic(_column(), curvatures=[1e-5])


def _surfaces() -> None:
    fs.interaction_surface(_column(), 4, 3, "ec2").utilisation(1.0, 1.0)
    fs.interaction(_column(), method="ec2")


def _curves() -> None:
    fs.moment_curvature(_column()).to_dict()


def _slender() -> None:
    _curves()
    fs.slender_capacity(_column(), length=4000, eccentricity=50)


def _rays() -> None:
    from fibersec.analysis.interaction.direct import DirectSurface

    surface = fs.interaction_surface(_column(), 4, 3, "ec2")
    DirectSurface(surface).utilisation(np.array([[1e3, 1e5, 1e5]]))
    surface.moment_at(0.0)


def _contours() -> None:
    """Without a surface's first states, which the other process compiles."""
    from fibersec.analysis.interaction.methods import envelope_for
    from fibersec.analysis.interaction.stack import Stack

    Stack(envelope_for(_column(), "ec2", None, None)).utilisation(np.ones(1), np.ones((1, 2)))


_SHARES = {
    "surfaces": (_slender, _surfaces),
    "cycles": (_curves, _cycles),
    "columns": (_rays, _contours),
}


def compile_side_by_side(work: Literal["surfaces", "cycles", "columns"] = "surfaces") -> None:
    """Some of the work's kernels here, and the rest in a second process. It does nothing on later
    runs. If that process fails, this one compiles the rest."""
    from fibersec.engine.compiling import awaits_cache
    from fibersec.engine.cyclic.steps import walk
    from fibersec.engine.limit_contour import trace
    from fibersec.engine.limit_states import at_places
    from fibersec.engine.march import follow

    own, theirs = at_places if work == "columns" else follow, walk if work == "cycles" else trace
    if not (awaits_cache(own) and awaits_cache(theirs)) or thread_count() < 2:
        return
    with (
        progress("Compiling"),
        subprocess.Popen(
            [sys.executable, "-m", __name__, work],
            cwd=Path(fs.__file__).parent.parent,  # so that it finds this very package
            env=os.environ | {"NUMBA_NUM_THREADS": "1"},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as other,
    ):
        try:
            _SHARES[work][0]()
            other.wait()
        finally:
            other.kill()


if __name__ == "__main__":
    _SHARES[sys.argv[1]][1]()
