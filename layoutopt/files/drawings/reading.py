"""From drawing files to one `Drawing`. The kind of a file is told by its content."""

import io
import re
from collections.abc import Sequence
from pathlib import PurePath
from zipfile import BadZipFile, ZipFile

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.cells import Sheet
from layoutopt.files.formats.disk import Source
from layoutopt.files.workbook.drawing_sheets import read_drawing_sheets
from layoutopt.model.drawing import Drawing
from layoutopt.model.errors import InputError
from layoutopt.model.words import listed

ENDINGS = ("ifc", "ifczip", "dxf", "png", "jpg", "jpeg", "pdf", "svg", "dwg")

_STARTS = {
    "ifc": rb"\s*(/\*.*?\*/\s*)?ISO-10303-21",
    "dxf": rb"AutoCAD Binary DXF|\s*(999\s*\n[^\n]*\n\s*)*0\s*\nSECTION",
    "dwg": rb"AC10\d\d\x00",
    "png": rb"\x89PNG\r\n",
    "jpeg": rb"\xff\xd8\xff",
    "pdf": rb"%PDF-",
    "svg": rb"\s*(<[?!].*)?<svg[\s>]",
}


def kind_of(source: Source) -> str | None:
    head = source.data[:4096].removeprefix(b"\xef\xbb\xbf")
    if head.startswith(b"PK\x03\x04"):
        try:
            with ZipFile(io.BytesIO(source.data)) as package:
                return "ifc" if any(name.lower().endswith(".ifc") for name in package.namelist()) else None
        except (BadZipFile, NotImplementedError, ValueError, OSError):
            return None
    return next((kind for kind, start in _STARTS.items() if re.match(start, head, re.DOTALL)), None)


def is_drawing(source: Source) -> bool:
    """Also one that only its name says is a drawing, so that it is refused as one."""
    return kind_of(source) is not None or PurePath(source.name).suffix.lower()[1:] in ENDINGS


def drawing_among(sources: Sequence[Source], saved: Sequence[Sheet], diagnostics: Diagnostics) -> Drawing | None:
    """That of the drawing files, else the one that a workbook's sheets hold."""
    if drawn := [source.name for source in sources if is_drawing(source)]:
        raise InputError(f"{listed(drawn)} is a drawing, not a table. Give a workbook.")
    workbooks = list(dict.fromkeys(sheet.file for sheet in saved))
    if len(workbooks) > 1:
        raise InputError(f"{listed(workbooks)} each hold a drawing. Open one of them.")
    return read_drawing_sheets(saved) if saved else None
