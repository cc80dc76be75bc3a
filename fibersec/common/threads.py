"""Kernels on all cores. Each piece of work stands alone, so the numbers are those of one core."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar

from fibersec.common.progress import progress

_LEAST_SHARED = 0.002  # seconds of work, below which threads cost more than they save
_LONGEST_PIECE = 0.02  # seconds; Ctrl-C waits for the pieces that have begun
_PIECES_PER_THREAD = 8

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


def in_pieces(work: Callable[[slice], object], count: int, seconds_each: float, what: str) -> None:
    """Call `work` on slices that cover `count` items. `seconds_each` need only be a rough guess."""
    threads = thread_count() if count * seconds_each > _LEAST_SHARED else 1
    size = max(1, int(_LONGEST_PIECE / seconds_each))
    if threads > 1:
        size = min(size, -(-count // (_PIECES_PER_THREAD * threads)))
    pieces = [slice(start, min(start + size, count)) for start in range(0, count, size)]
    # No pool outlives the call, so there is none for a forked process to inherit.
    pool = ThreadPoolExecutor(threads) if threads > 1 else None
    try:
        with progress(what, count) as advance:
            done = pool.map(work, pieces) if pool else map(work, pieces)
            for piece, _ in zip(pieces, done, strict=True):
                advance(piece.stop - piece.start)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
