"""The benchmark's works, timed in a process of their own so that any version can run them.

It reads a JSON line of [work, repeats, section, arguments], and prints the least seconds and a
figure of the result. It uses only what the first release had.
"""

import itertools
import json
import sys
import time
import warnings

import numpy as np

import fibersec as fs

_changes = itertools.count(1)


def read_curve(section, axial, angle=0):
    curve = fs.moment_curvature(section, axial, angle)
    states = "cracking", "first_yield", "spalling", "nominal", "peak", "strength_loss", "ultimate"
    _ = curve.ductility, [getattr(curve, name) for name in states]
    return curve.peak.moment


def curve(details, axial, angle):
    section = fs.Section.from_dict(details)
    return lambda: read_curve(section, axial, angle)


def new_section(details, axial):
    """Each differs in cover and strength from the last, so that no cache serves it."""
    cover, fc = details["cover"], details["concrete"]["fc"]

    def work():
        factor = 1 + 1e-9 * next(_changes)
        details["cover"], details["concrete"]["fc"] = cover * factor, fc * factor
        return read_curve(fs.Section.from_dict(details), axial)

    return work


def surface(details, count):
    """With loads in every direction, from slight tension to 60% of the squash load."""
    section = fs.Section.from_dict(details)
    random = np.random.default_rng(1)
    turn, size = random.uniform(0, 2 * np.pi, count), random.uniform(0.3, 1, count)
    axial = random.uniform(-0.05, 0.6, count)

    def work():
        found = fs.interaction_surface(section)
        mx, my = size * np.cos(turn) * found.mx.max(), size * np.sin(turn) * found.my.max()
        return float(found.utilisation(axial * found.axial.max(), mx, my).sum() if count else 1)

    return work


def table(_, path):
    return lambda: float(fs.read_loads(path).axial.sum())


def memory(_):
    """The figure is the process's largest size so far, in bytes."""
    with open("/proc/self/status", encoding="ascii") as status:  # noqa: PTH123
        line = next(line for line in status if line.startswith("VmHWM"))
    return lambda: 1024.0 * int(line.split()[1])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for request in sys.stdin:
        name, repeats, details, arguments = json.loads(request)
        work, least = globals()[name](details, *arguments), np.inf
        for _ in range(repeats):
            start = time.perf_counter()
            figure = work()
            least = min(least, time.perf_counter() - start)
        print(json.dumps([least, figure]), flush=True)
