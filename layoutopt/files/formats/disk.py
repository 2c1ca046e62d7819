"""Files as bytes: read within the size limit, written whole or not at all."""

import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from layoutopt.model.errors import InputError

PathLike = str | os.PathLike[str]

MEGABYTE = 2**20
LARGEST_FILE = 100 * MEGABYTE


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        if len(self.data) > LARGEST_FILE:
            raise InputError(f"{self.name} is larger than the limit of 100 MB. Remove what is not needed, or split it.")

    @classmethod
    def from_path(cls, path: PathLike) -> "Source":
        try:
            with open(path, "rb") as file:
                return cls(Path(path).name, file.read(LARGEST_FILE + 1))
        except OSError as error:
            raise InputError(f"{path} cannot be opened ({error.strerror}). Check the name and the folder.") from None


def write_whole(path: PathLike, data: bytes) -> None:
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{secrets.token_hex(8)}.tmp"
    try:
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). Close it if it is open, or choose another place."
        ) from None
