"""How the kernels are compiled: cached, without the GIL, and with a word to the user."""

import contextlib
import gc
import sys
from collections.abc import Callable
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


class _Notice(event.Listener):  # type: ignore[misc]
    """It also rests the garbage collector, which would take a seventh of the time."""

    said, depth = False, 0

    def on_start(self, started: event.Event) -> None:
        if _is_ours(started):
            if not self.said:
                print("fibersec: compiling its kernels; later runs reuse them", file=sys.stderr)
            if not self.depth:
                self.exits = contextlib.ExitStack()
                self.exits.enter_context(progress("Compiling"))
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
