"""How this server is run: who can reach it, where it keeps projects, and what its libraries must not do."""

import os
from pathlib import Path

import platformdirs
from starlette.formparsers import MultiPartParser
from streamlit import config, net_util

LOCAL_NAMES = ("127.0.0.1", "localhost", "::1")
KEEP_VARIABLE = "LAYOUTOPT_KEEP"  # a folder, or empty for none
SHARED_VARIABLE = "LAYOUTOPT_SHARED"


def is_shared() -> bool:
    """Whether others may reach it. Streamlit's settings count too, since `streamlit run` starts the app as well."""
    names = [config.get_option("server.address"), *(config.get_option("server.allowedHosts") or ["*"])]
    return bool(os.environ.get(SHARED_VARIABLE)) or any(name not in LOCAL_NAMES for name in names)


def keeping_folder() -> Path | None:
    chosen = os.environ.get(KEEP_VARIABLE)
    if chosen is None and not is_shared():
        chosen = platformdirs.user_data_dir("layoutopt", appauthor=False)
    # A folder of our own, since file names are secret and the chosen one may be open to others.
    return Path(chosen, "projects").absolute() if chosen else None


def keep_to_this_machine() -> None:
    """Neither library has a setting for these."""
    # Streamlit asks a web service for this machine's public address when a WebSocket comes from another origin.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # Starlette moves an upload over 1 MB, such as a visit log, to a temporary file. 0 means never.
    MultiPartParser.spool_max_size = 0
