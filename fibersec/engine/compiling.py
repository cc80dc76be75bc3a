"""How the kernels are compiled: cached, without the GIL, and with a word to the user."""

import _thread
import contextlib
import gc
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from fibersec.common.progress import progress
from fibersec.engine.caching import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# No kernel allocates, so reference counting on its arrays (_nrt) would only cost time.
_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "fastmath": {"contract"},
}


def kernel(function: Function) -> Function:
    """A function that Python calls."""
    compiled = numba.njit(**_OPTIONS)(function)
    # Where no folder can be written to, each process compiles for itself.
    with contextlib.suppress(RuntimeError):
        compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def awaits_cache(compiled: object) -> bool:
    """Whether a kernel is yet to be compiled, and can then be kept."""
    cache = getattr(compiled, "_cache", None)
    return isinstance(cache, KernelCache) and cache.is_empty()


def inner(function: Function) -> Function:
    """A function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A function in the innermost loop, where a call would cost more than its work."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))


def _interrupt(number: int, frame: FrameType | None) -> None:
    """In a callback from LLVM or in a finaliser, Python would print the interrupt and go on."""
    for caller, _ in traceback.walk_stack(frame):
        module = str(caller.f_globals.get("__name__"))
        if module.startswith("llvmlite.binding") or module == "weakref":
            threading.Timer(0.01, _thread.interrupt_main).start()
            return
    signal.default_int_handler(number, frame)


@contextlib.contextmanager
def _ctrl_c_kept() -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


class _Notice(event.Listener):  # type: ignore[misc]
    """It also shows progress, and rests the garbage collector, which would slow the compiler."""

    said, depth = False, 0

    def on_start(self, started: event.Event) -> None:
        if _is_ours(started):
            if not self.said:
                print("fibersec: compiling its kernels; later runs reuse them", file=sys.stderr)
            if not self.depth:
                self.exits = contextlib.ExitStack()
                self.exits.enter_context(progress("Compiling"))
                self.exits.enter_context(_ctrl_c_kept())
                if gc.isenabled():
                    gc.disable()
                    self.exits.callback(gc.enable)
            self.said, self.depth = True, self.depth + 1

    def on_end(self, ended: event.Event) -> None:
        if _is_ours(ended):
            self.depth -= 1
            if not self.depth:
                self.exits.close()


def _is_ours(compiling: event.Event) -> bool:
    return bool(compiling.data["dispatcher"].py_func.__module__.startswith("fibersec."))


event.register("numba:compile", _Notice())
