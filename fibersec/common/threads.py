"""Kernels on all cores. Each piece of work stands alone, so the numbers are those of one core."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

from fibersec.common.progress import progress

_LEAST_SHARE = 0.001  # seconds of work, below which a thread costs more than it saves
_LONGEST_PIECE = 0.02  # seconds; Ctrl-C waits for the pieces that have begun

_is_alone = ContextVar("is_alone", default=False)


@contextmanager
def one_thread() -> Iterator[None]:
    """For work that already shares the cores with others like it."""
    token = _is_alone.set(True)
    try:
        yield
    finally:
        _is_alone.reset(token)


def thread_count() -> int:
    """The cores that this process may use, or the environment's NUMBA_NUM_THREADS."""
    import numba

    return 1 if _is_alone.get() else int(numba.config.NUMBA_NUM_THREADS)


def _pieces(count: int, threads: int, most: int) -> deque[slice]:
    """Ever smaller, so that the threads end together."""
    pieces, start = deque[slice](), 0
    while start < count:
        size = most if threads == 1 else min(most, 1 + (count - start) // (3 * threads))
        pieces.append(slice(start, min(start + size, count)))
        start += size
    return pieces


def in_pieces(work: Callable[[slice], object], count: int, seconds_each: float, what: str) -> None:
    """Call `work` on slices that cover `count` items. `seconds_each` need only be a rough guess."""
    if count * seconds_each < _LEAST_SHARE:
        work(slice(0, count))
        return
    threads = min(thread_count(), 1 + int(count * seconds_each / _LEAST_SHARE))
    waiting = _pieces(count, threads, max(1, int(_LONGEST_PIECE / seconds_each)))

    all_started = Event()

    def take_turns() -> None:
        try:
            all_started.wait()
            while piece := _next(waiting):
                work(piece)
                advance(piece.stop - piece.start)
        finally:
            waiting.clear()  # an error or Ctrl-C stops the others too

    with progress(what, count) as advance:
        # No pool outlives the call, so there is none for a forked process to inherit.
        with ThreadPoolExecutor(threads) as pool:
            try:
                helpers = [pool.submit(take_turns) for _ in range(threads - 1)]
                all_started.set()
                take_turns()
            finally:  # Ctrl-C may come while a thread starts, and the pool then waits for it
                waiting.clear()
                all_started.set()
        for helper in helpers:
            helper.result()


def _next(waiting: deque[slice]) -> slice | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
