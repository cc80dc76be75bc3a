"""A progress bar that appears on a terminal once the work has taken long enough to need one."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic

PATIENCE = 1.5  # seconds
_REFRESH = 0.1


@dataclass
class _Task:
    what: str
    total: int | None
    done: int = 0
    start: float = field(default_factory=monotonic)

    def advance(self, steps: int) -> None:
        self.done += steps


_tasks: ContextVar[list[_Task] | None] = ContextVar("tasks", default=None)


def _show(tasks: list[_Task], finished: threading.Event) -> None:
    """The outermost task that knows its size, or else the outermost."""
    if finished.wait(PATIENCE):
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    bar = Progress(
        *columns,
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=None)
    (row,) = bar.tasks
    row.start_time = bar.get_time() - PATIENCE
    with bar:
        while not finished.is_set():
            now = list(tasks)
            # A short inner task would only make the bar flicker.
            lasting = (one for one in now if one.total and monotonic() - one.start > PATIENCE)
            task = next(lasting, now[0])
            row.description, row.total, row.completed = task.what, task.total, task.done
            bar.refresh()
            finished.wait(_REFRESH)


@contextmanager
def no_progress() -> Iterator[None]:
    """For work whose caller has a bar of its own."""
    token = _tasks.set([])
    try:
        yield
    finally:
        _tasks.reset(token)


@contextmanager
def progress(what: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Gives the function that counts steps. Tasks within a task share its bar."""
    task, outer = _Task(what, total), _tasks.get()
    if outer is not None:
        outer.append(task)
        try:
            yield task.advance
        finally:
            outer.pop()
    elif sys.stderr is None or not sys.stderr.isatty():
        yield task.advance
    else:
        tasks, finished = [task], threading.Event()
        watcher = threading.Thread(target=_show, args=(tasks, finished), daemon=True)
        token = _tasks.set(tasks)
        watcher.start()
        try:
            yield task.advance
        finally:
            _tasks.reset(token)
            finished.set()
            watcher.join()
