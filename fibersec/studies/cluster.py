"""The workers of a running Dask scheduler, as a study's executor."""

import importlib
import re
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from typing import Any

from fibersec.common.errors import FibersecError, InputError, missing_extra, shown
from fibersec.common.version import __version__
from fibersec.common.workers import MAX_WORKERS

_ADDRESS = re.compile(r"(?:\w+://)?(?:[\w.-]+|\[[\w:.%]+\]):\d{1,5}")
_PATIENCE = 5  # seconds


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """The executor, and how many tasks it runs at once. The cluster is left running."""
    try:
        from distributed import KilledWorker
    except ImportError:
        raise missing_extra("dask", "A study on a Dask scheduler") from None
    with _connected(address) as client:
        _require_same_version(client)
        threads = sum(client.nthreads().values())
        if not threads:  # no error, as a cluster may start them only once it has work
            warnings.warn(f"{address} has no workers yet; the study waits for one", stacklevel=3)
        try:
            yield client.get_executor(pure=False), min(max(threads, 1), MAX_WORKERS)
        except (CancelledError, KilledWorker) as error:
            raise FibersecError(
                f"the cluster at {address} dropped the study ({error!r}); see its logs, and run "
                "the study again, which resumes from its CSV file"
            ) from None


def _connected(address: str) -> Any:
    import asyncio

    dask: Any = importlib.import_module("distributed")  # which has few annotations

    async def greet() -> None:
        """A client would wait for ever on a port that is open and says nothing."""
        security = dask.Security().get_connection_args("client")
        line = await asyncio.wait_for(dask.comm.connect(address, **security), _PATIENCE)
        await line.close()

    if not _ADDRESS.fullmatch(address):
        raise InputError(
            f"scheduler: {shown(address)} is no address; write it like tcp://host:8786"
        )
    try:
        asyncio.run(greet())
        return dask.Client(address, timeout=_PATIENCE, set_as_default=False)
    except Exception as error:  # Dask raises many kinds, for another program's port or no TLS
        reason = str(error) or f"waited {_PATIENCE} s"
        raise FibersecError(
            f"scheduler: no Dask scheduler answered at {address} ({reason}); check that it is "
            "running, and give the address that it printed"
        ) from None


def _require_same_version(client: Any) -> None:
    """Another version's figures would enter the table unmarked."""

    def installed() -> str:  # nested, so that it travels as code to where fibersec is absent
        try:
            from fibersec.common import version
        except ImportError:
            return "no fibersec"
        return f"fibersec {version.__version__}"

    found = {"the scheduler": client.run_on_scheduler(installed)}
    found |= {f"the worker {name}": own for name, own in client.run(installed).items()}
    for who, own in found.items():
        if own != f"fibersec {__version__}":
            raise FibersecError(f"scheduler: {who} has {own}; install fibersec {__version__} there")
