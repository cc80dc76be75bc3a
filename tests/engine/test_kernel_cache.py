"""A copy of the package is edited as an upgrade would edit it, and run again."""

import os
import shutil
import subprocess
import sys
import time

import pytest

from fibersec.engine import compiling
from validation.common import ROOT

PROBE = """
from fibersec.common import limits
from fibersec.common.limits import PROBE_TENS
from fibersec.engine.compiling import kernel
from fibersec.engine.integrate import probe_units

@kernel
def probe():
    return 100 * limits.PROBE_HUNDREDS + 10 * PROBE_TENS + probe_units()
"""
RUN = "from fibersec.engine.probe import probe; print(probe(), len(probe.stats.cache_hits))"


class Installed:
    def __init__(self, folder):
        self.folder, self.package = folder, folder / "fibersec"
        shutil.copytree(
            ROOT / "fibersec", self.package, ignore=shutil.ignore_patterns("__pycache__")
        )
        self.append("engine/probe.py", PROBE)
        self.append("common/limits.py", "PROBE_HUNDREDS = PROBE_TENS = 1")
        self.set_units(1)

    def append(self, name, code):
        with (self.package / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{code}\n")

    def set_units(self, units):
        self.append("engine/integrate.py", f"@inner\ndef probe_units():\n    return {units}")

    def run(self):
        """The kernel's result, and whether it came from the cache."""
        environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"}
        environment["XDG_CACHE_HOME"] = str(self.folder / "user")
        printed = subprocess.check_output(
            [sys.executable, "-c", RUN], cwd=self.folder, env=environment, text=True
        )
        return tuple(map(int, printed.split()))


def test_a_change_in_a_called_function_or_an_imported_constant_is_compiled(tmp_path):
    copy = Installed(tmp_path)
    assert [copy.run(), copy.run()] == [(111, False), (111, True)]
    copy.set_units(2)
    assert copy.run() == (112, False)
    assert len(list(copy.package.rglob("probe.probe-*.nbc"))) == 1
    copy.append("common/limits.py", "PROBE_TENS = 3")
    assert copy.run() == (132, False)
    copy.append("common/limits.py", "PROBE_HUNDREDS = 4")
    assert copy.run() == (432, False)


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache folder is set the XDG way")
def test_a_package_that_cannot_be_written_to_is_keyed_alike(tmp_path):
    copy = Installed(tmp_path)
    (copy.package / "engine" / "__pycache__").touch()  # a file in the way stops even root
    assert copy.run() == (111, False)
    copy.set_units(2)
    assert [copy.run(), copy.run()] == [(112, False), (112, True)]
    assert len(list((tmp_path / "user").rglob("probe.probe-*.nbc"))) == 1


def test_ctrl_c_in_a_callback_from_llvm_is_raised_after_it(terminal_signals):
    callback = {"__name__": "llvmlite.binding.executionengine", "sys": sys}
    frame = eval("sys._getframe()", callback)
    with pytest.raises(KeyboardInterrupt):
        compiling._interrupt(2, frame)
        callback["finished"] = True
        for _ in range(6000):
            time.sleep(0.01)
    assert callback["finished"]
