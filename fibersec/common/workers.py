"""Batches of cases, run here or on an executor, and given back in order."""

import itertools
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import TypeVar

from fibersec.common.errors import FibersecError, InputError

MAX_WORKERS = 10_000

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def in_order(
    work: Callable[[list[Item]], Outcome],
    cases: Iterable[Item],
    size: int,
    executor: Executor | None,
    ahead: int,
) -> Generator[tuple[list[Item], Outcome], None, None]:
    """Only so many batches are under way at once, which keeps the memory flat."""
    remaining = iter(cases)
    batches = iter(lambda: list(itertools.islice(remaining, size)), [])
    if executor is None:
        yield from ((batch, work(batch)) for batch in batches)
        return
    waiting: deque[tuple[list[Item], Future[Outcome]]] = deque()
    try:
        for batch in batches:
            waiting.append((batch, executor.submit(work, batch)))
            while waiting and (len(waiting) >= ahead or waiting[0][1].done()):
                done, future = waiting.popleft()
                yield done, future.result()
        while waiting:
            done, future = waiting.popleft()
            yield done, future.result()
    except BrokenExecutor as error:
        raise FibersecError(
            "a worker process died. On Windows and macOS a script must start its workers under "
            "`if __name__ == '__main__':`, and a notebook's own functions need workers=1"
        ) from error
    finally:
        for _, future in waiting:
            future.cancel()


def own_pool(job: object, workers: int, what: str) -> Executor:
    from concurrent.futures import ProcessPoolExecutor

    try:
        pickle.dumps(job)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"the {what} cannot be sent to other processes ({error}); define its functions at the "
            "top of a module, or give workers=1"
        ) from None
    return ProcessPoolExecutor(min(workers, 61))  # Windows allows no more
