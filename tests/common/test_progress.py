import io
import sys
import threading

import pytest

from fibersec.common import progress as module
from fibersec.common.progress import no_progress, progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shows_half = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "50%" in text:
            self.shows_half.set()
        return super().write(text)


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(module, "PATIENCE", 0.0)
    return Terminal()


def test_long_work_shows_the_share_that_is_done(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    with progress("Report"), progress("Curves", 10) as advance:
        advance(5)
        assert terminal.shows_half.wait(60)
    assert "Curves" in terminal.getvalue()


def test_short_work_shows_nothing(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(module, "PATIENCE", 600)
    with progress("Curves", 10) as advance:
        advance(10)
    assert terminal.getvalue() == ""


def test_a_file_or_a_study_gets_no_bar(terminal, monkeypatch):
    before = threading.active_count()
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    with progress("Curves"):
        assert threading.active_count() == before
    monkeypatch.setattr(sys, "stderr", terminal)
    with no_progress(), progress("Curves"):
        assert threading.active_count() == before
