"""A project's workbook, made without holding up the pages.

Writing cells is pure Python, and a thread that does it for seconds slows every other. So a large project goes to a
process of its own. That process touches no file: killing the server stops all writing at once.
"""

import os
import pickle
import subprocess
import sys
from contextlib import suppress

from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.project import Project

_SMALL = 100_000  # bytes when pickled, or about 60 rooms: written sooner than a process starts
_NICENESS = 5
_HELPER = f"import os; hasattr(os, 'nice') and os.nice({_NICENESS}); import {__name__} as helper; helper.serve()"


def encoded(project: Project) -> bytes:
    # The helper may fail, as on Ctrl-C. If the project is at fault, the last line says how.
    with suppress(Exception):
        if len(packed := pickle.dumps(project)) > _SMALL:
            return subprocess.run(
                [sys.executable, "-P", "-c", _HELPER],
                input=packed,
                capture_output=True,
                check=True,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
                creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
            ).stdout
    return workbook_bytes(project)


def serve() -> None:
    sys.stdout.buffer.write(workbook_bytes(pickle.load(sys.stdin.buffer)))
