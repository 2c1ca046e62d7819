"""A project's workbook, made without holding up the pages.

Writing is plain Python, so a thread would take turns with them for the interpreter's lock. A large project goes to a
process of its own, which runs the same writer.
"""

import pickle
import sys
from contextlib import suppress

from layoutopt.files.workbook.writing import building_bytes, workbook_bytes
from layoutopt.model.drawing import Drawing
from layoutopt.model.project import Project
from layoutopt.solvers.cores import run_aside

_SMALL = 100_000  # bytes when pickled, or about 60 rooms: written sooner than a process starts


def encoded(content: Project | Drawing) -> bytes:
    # The helper may fail, as on Ctrl-C. If the content is at fault, the last line says how.
    with suppress(Exception):
        if len(packed := pickle.dumps(content)) > _SMALL:
            return run_aside(f"from {__name__} import serve; serve()", packed)
    return written(content)


def written(content: Project | Drawing) -> bytes:
    return building_bytes(content) if isinstance(content, Drawing) else workbook_bytes(content)


def serve() -> None:
    sys.stdout.buffer.write(written(pickle.load(sys.stdin.buffer)))
