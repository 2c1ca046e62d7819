"""`layoutopt app`."""

import socket
from typing import Annotated

import typer

from layoutopt.cli.terminal import say
from layoutopt.model.errors import InputError
from layoutopt.paths import APP_FOLDER

_LOOPBACK = "127.0.0.1"
_LOCAL_NAMES = (_LOOPBACK, "localhost", "::1")


def app(
    port: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=65535, help="Default: the first free one from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on. There is no log-in.")] = _LOOPBACK,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name by which a proxy reaches the app.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
) -> None:
    """Open the app."""
    from streamlit.web import cli  # slow to import

    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(
            f"The app cannot listen on {host} ({error.strerror}). Choose another --host or --port."
        ) from None
    # The other settings are in .streamlit/config.toml, beside the script.
    options = [f"--server.address={host}"]
    options += [f"--server.port={port}"] if port else []
    options += ["--server.headless=true"] if no_browser else []
    if host not in _LOCAL_NAMES:
        say("There is no log-in: anyone who can reach this address can use the app.")
        options.append(f"--browser.serverAddress={'localhost' if host in ('0.0.0.0', '::') else host}")
    names = allow_host or ([] if host in _LOCAL_NAMES else ["*"])
    options += [f"--server.allowedHosts={name}" for name in (*_LOCAL_NAMES, *names)]
    cli.main(["run", str(APP_FOLDER / "app.py"), *options], prog_name="streamlit")
