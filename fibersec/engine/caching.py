"""Numba's cache, keyed on all that a kernel is built from.

Numba itself looks only at the kernel's own file. The functions that the kernel calls and the
constants that it reads are compiled into it, so a change in those would go unnoticed.
"""

import contextlib
import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

import numpy as np
from numba.core import caching
from numba.core.base import BaseContext
from numba.core.runtime import rtsys

_PACKAGE = __name__.partition(".")[0]


def _digest(parts: Iterable[object]) -> str:
    return hashlib.sha256(repr(list(parts)).encode()).hexdigest()[:16]


# Read on import, so that it describes the code that is loaded even if the files change later.
_SOURCES = _digest(
    hashlib.sha256(path.read_bytes()).digest()
    for path in sorted(Path(__file__).parent.rglob("[!.]*.py"))
)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _ingredients(value: object, names: list[str], seen: set[object]) -> Iterator[object]:
    """All that compiling `value` takes in, wherever it is defined. `names` are those in use."""
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType | ModuleType):
        home = value.__name__ if isinstance(value, ModuleType) else value.__module__
        visit = (value, *names) if isinstance(value, ModuleType) else value
        if visit in seen or home.partition(".")[0] != _PACKAGE:
            return
        seen.add(visit)
        scope, parts = vars(value), []
        if isinstance(value, FunctionType):
            scope, names = value.__globals__, list(_names(value.__code__))
            parts = [value.__code__, value.__defaults__]
        for part in [*parts, *(scope[name] for name in names if name in scope)]:
            yield from _ingredients(part, names, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        yield from _ingredients(value.co_consts, names, seen)
    elif isinstance(value, tuple):
        for part in value:
            yield from _ingredients(part, names, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, int | float | complex | str | np.generic):
        yield value
    elif isinstance(value, type):
        yield value.__name__, getattr(value, "_fields", ())


class _Files(caching.CompileResultCacheImpl):  # type: ignore[misc]
    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        # In the name, since an old index may not even unpickle once a type has moved.
        self.kernel_name = fullname
        return f"{super().get_filename_base(fullname, abiflags)}.{_SOURCES}"


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """In whichever folder Numba picks. It raises RuntimeError if none can be written to."""

    _impl_class = _Files

    def _index_key(self, signature: object, codegen: object) -> tuple[object, ...]:
        built_from = _digest(_ingredients(self._py_func, [], set()))
        return *super()._index_key(signature, codegen), built_from

    def load_overload(self, signature: object, context: BaseContext) -> object:
        # Numba would first import all that it can compile, which is a quarter of a command's time.
        # Cached code needs only its runtime, and compiling refreshes the context for itself.
        context.refresh = lambda: rtsys.initialize(context)
        try:
            return super().load_overload(signature, context)
        finally:
            del context.refresh

    def is_empty(self) -> bool:
        return not any(Path(self.cache_path).glob(f"{self._impl.kernel_name}-*{_SOURCES}*.nbi"))

    def save_overload(self, signature: object, compiled: object) -> None:
        super().save_overload(signature, compiled)
        for path in Path(self.cache_path).glob(f"{self._impl.kernel_name}-*.nb[ic]"):
            if _SOURCES not in path.name:
                with contextlib.suppress(OSError):  # another process may be at it too
                    path.unlink()
