"""Where the app's files are, and where it may write."""

import secrets
from pathlib import Path

_ABOVE = Path(__file__).resolve().parent.parent

# The script, pages and samples are beside the package in a wheel, and above it in a checkout.
APP_FOLDER = _ABOVE / "layoutopt_app" if (_ABOVE / "layoutopt_app").is_dir() else _ABOVE


def is_writable(folder: Path) -> bool:
    """Makes the folder, and tries once. On Windows `os.access` always says yes, so `tempfile` tries almost for ever."""
    probe = folder / f".{secrets.token_hex(8)}.tmp"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True
