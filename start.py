"""Set up a private environment in .venv, then open the app or run the tests. Needs only Python.

python start.py              opens the app
python start.py test         runs the tests
python start.py solve FILE   or any other layoutopt command
"""

import signal
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def pip_install(*arguments: str) -> int:
    return subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", *arguments], cwd=HERE, stdout=sys.stderr)


def install(extras: str) -> None:
    wanted = b"".join((HERE / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")) + bytes(HERE)
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_bytes() == wanted:
        return
    print("Installing into .venv. This takes a minute or two, once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
    if pip_install("--editable", f".{extras}"):
        sys.exit("The installation failed. Check the connection and the messages above, then run this again.")
    if not extras and pip_install("--only-binary", "ifcopenshell", "--editable", ".[ifc]"):
        print("The IFC reader could not be installed here. Everything but IFC models works.", file=sys.stderr)
    stamp.write_bytes(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036  # this script runs before anything has checked
        sys.exit("layoutopt needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("[dev]" if testing else "")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the command to deal with
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=HERE)
    return subprocess.call([PYTHON, "-m", "layoutopt", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
