import os
import signal
import threading

import numba
import numpy as np
import pytest

import fibersec as fs
from fibersec.common import threads
from fibersec.common.threads import in_pieces, one_thread, thread_count
from validation.common import example


@pytest.fixture(autouse=True)
def _several_threads(monkeypatch):
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 3)


@pytest.mark.parametrize("count", [0, 1, 7, 1000])
def test_the_pieces_cover_every_item_once(count):
    seen = []
    in_pieces(lambda rows: seen.extend(range(count)[rows]), count, 0.001, "")
    assert sorted(seen) == list(range(count))


@pytest.mark.parametrize("method", ["peak", "ultimate", "aci318"])
@pytest.mark.parametrize("name", ["tied-square", "tied-ell"])
def test_threads_give_the_numbers_of_one_core(name, method):
    loads = np.random.default_rng(1).uniform(-0.3, 1, (3, 1500)) * [[5e6], [4e8], [4e8]]

    def numbers():
        section = example(name)
        surface = fs.interaction_surface(section, 12, 9, method)
        curve = fs.moment_curvature(section, 1e6, 20, 3000)
        return [*surface.mx.flat, *surface.utilisation(*loads), *curve.moment]

    with one_thread():
        alone = numbers()
    assert numbers() == alone


def threads_of(section):
    return {"threads": thread_count()}


@pytest.mark.parametrize("workers", [1, 2])
def test_a_studys_cases_keep_to_one_thread(tied, workers):
    cases = fs.grid({"cover": [30, 35, 40]})
    study = fs.study(tied, cases, threads_of, workers=workers, progress=False)
    assert study.to_dict()["threads"] == [1, 1, 1]
    assert thread_count() == 3


def test_an_error_in_any_thread_reaches_the_caller():
    def work(rows):
        if 500 in range(1000)[rows]:
            raise fs.CapacityError("at 500")

    with pytest.raises(fs.CapacityError, match="at 500"):
        in_pieces(work, 1000, 0.001, "")


@pytest.mark.skipif(os.name == "nt", reason="it sends a POSIX signal")
def test_ctrl_c_leaves_the_rest_of_the_work_undone(terminal_signals):
    begun, before = [], threading.active_count()

    def work(rows):
        begun.append(rows)
        if rows.start == 3:
            os.kill(os.getpid(), signal.SIGINT)
        threading.Event().wait(0.002)

    with pytest.raises(KeyboardInterrupt):
        in_pieces(work, 10_000, threads._LONGEST_PIECE, "")
    assert len(begun) < 5000
    assert threading.active_count() == before


def test_ctrl_c_while_a_thread_starts_leaves_the_work_undone(monkeypatch):
    begun, submit = [], threads.ThreadPoolExecutor.submit

    def interrupted(pool, work):
        submit(pool, work)
        raise KeyboardInterrupt

    monkeypatch.setattr(threads, "thread_count", lambda: 2)
    monkeypatch.setattr(threads.ThreadPoolExecutor, "submit", interrupted)
    with pytest.raises(KeyboardInterrupt):
        in_pieces(begun.append, 10_000, threads._LONGEST_PIECE, "")
    assert begun == []
