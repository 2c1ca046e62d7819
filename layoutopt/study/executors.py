"""The executors that the command line offers: local processes, or a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from layoutopt.model.errors import InputError

_SECONDS_TO_CONNECT = 10


@contextmanager
def local_processes(count: int) -> Iterator[Executor]:
    """Processes, not threads, so that one run's Python does not slow another's clock."""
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
        yield client.get_executor(pure=False)
