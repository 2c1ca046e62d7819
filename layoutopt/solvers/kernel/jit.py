"""How kernels are compiled and where the machine code is kept."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs
from numpy.typing import NDArray

from layoutopt.paths import is_writable

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

int64: Any = np.int64
"""Wraps a constant argument, for which numba would otherwise compile its callee a second time."""


def _cache_folder() -> str | None:
    """A writable folder named after all the kernel's sources.

    numba checks only a function's own file, and would run stale code after a change to a callee.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("layoutopt")
    folder = Path(root, hashlib.sha256(sources).hexdigest()[:16])
    # numba tries its own folder in there with `tempfile`, so it must never be given one that is locked.
    return str(folder) if is_writable(folder) and all(map(is_writable, folder.glob("kernel_*"))) else None


_CACHE_FOLDER = _cache_folder()


def could_be_cached(function: Callable[..., Any]) -> bool:
    """Whether there is a cache, and this function is not in it yet."""
    return _CACHE_FOLDER is not None and not any(Path(_CACHE_FOLDER).glob(f"*/*.{function.__name__}-*"))


def _compiler(**options: bool) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        # numba reads its cache setting while decorating; other users of numba keep theirs.
        config: Any = numba.config
        theirs, config.CACHE_DIR = config.CACHE_DIR, _CACHE_FOLDER
        try:
            # Kernels allocate nothing, so they can do without numba's reference counts (_nrt).
            shared: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
            return cast(Function, numba.njit(cache=_CACHE_FOLDER is not None, **shared, **options)(function))
        finally:
            config.CACHE_DIR = theirs

    return decorate


kernel = _compiler(nogil=True)
"""For functions that Python calls."""

inner = _compiler(no_cpython_wrapper=True, forceinline=True)
"""For functions that only kernels call, which compile faster without a wrapper."""
