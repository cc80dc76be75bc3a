import os
import signal
import sys
from pathlib import Path

import matplotlib
import pytest

import fibersec as fs
from fibersec.cli.main import main
from fibersec.opensees.run import openseespy
from validation.common import ROOT, example

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def tied():
    return example("tied-square")


@pytest.fixture(scope="session")
def square():
    return example("regions-square")


@pytest.fixture(scope="session")
def ell():
    return example("regions-ell")


@pytest.fixture
def data():
    """Other people's files, which are not part of the project."""
    folder = Path(os.environ.get("FIBERSEC_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("no reference data; name its folder in FIBERSEC_DATA")
    return folder


@pytest.fixture
def ops():
    try:
        session = openseespy()
    except fs.FibersecError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
    session.wipe()
    yield session
    session.wipe()


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs `fibersec`, and gives its exit status, output and errors."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fibersec", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def read(tmp_path):
    """Reads a load table from its text or bytes."""

    def reading(content, **options):
        (tmp_path / "loads.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return fs.read_loads(tmp_path / "loads.csv", **options)

    return reading


@pytest.fixture
def terminal_signals():
    """A process that was started in the background ignores Ctrl-C."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
