"""The executors that the command line offers: local processes, or a Dask cluster."""

import multiprocessing
import pkgutil
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from layoutopt.model.errors import InputError

_SECONDS_TO_CONNECT = 10
_MOST_ON_WINDOWS = 61  # processes in a pool


@contextmanager
def local_processes(count: int) -> Iterator[Executor]:
    """Processes, not threads, so that one run's Python does not slow another's clock."""
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(
        count, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield pool
    except BrokenExecutor:
        raise InputError("A worker process died, perhaps for lack of memory. Run the same command to resume.") from None
    finally:
        workers = set(multiprocessing.active_children()) - others
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:  # any that are still searching are no longer wanted
            worker.terminate()


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """Dask gives a dead worker's runs to the others."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it with: pip install "dask[distributed]"') from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Check the address, and that it is running."
        ) from None
    with client:
        try:
            _check_installed(client)
            yield client.get_executor(pure=False)
        except ModuleNotFoundError as error:
            raise InputError(
                f"The Dask cluster at {address} lacks a package ({error}). "
                "Install layoutopt on its scheduler and on every worker, and start them again."
            ) from None


def _check_installed(client: Any) -> None:
    """The scheduler unpacks the runs too. The question uses only what every Python has."""
    question = (pkgutil.resolve_name, "layoutopt:__version__")
    ours = pkgutil.resolve_name(question[1])
    for theirs in (client.run_on_scheduler(*question), *client.run(*question).values()):
        if theirs != ours:
            raise InputError(f"The Dask cluster has layoutopt {theirs}, and this is {ours}. Install the same on both.")
