"""Where the app's script, pages and samples are: beside the package in a wheel, above it in a checkout."""

from pathlib import Path

_ABOVE = Path(__file__).resolve().parent.parent

APP_FOLDER = _ABOVE / "layoutopt_app" if (_ABOVE / "layoutopt_app").is_dir() else _ABOVE
