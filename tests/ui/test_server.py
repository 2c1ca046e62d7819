"""What docs/server.md promises. Every look-up here is a mock: no request leaves the machine."""

import asyncio
import os
from unittest.mock import Mock

import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.web import cli
from streamlit.web.server.starlette.starlette_websocket import _is_origin_allowed

from layoutopt.cli.main import commands
from layoutopt.model.errors import InputError
from layoutopt.solvers import compiling
from layoutopt.ui import server

LOCAL = {"server.address": "127.0.0.1", "server.allowedHosts": list(server.LOCAL_NAMES)}


@pytest.fixture
def launch(monkeypatch, tmp_path):
    """`layoutopt app`, up to where the server would start."""
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if not k.startswith("LAYOUTOPT_")})
    monkeypatch.setattr(cli, "main", Mock())
    monkeypatch.setattr(compiling, "compile_ahead", Mock())
    monkeypatch.setattr(server, "config", Mock(get_option=LOCAL.get))
    monkeypatch.setattr(server.platformdirs, "user_data_dir", lambda *_, **__: str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    return lambda *options: commands(["app", *options], standalone_mode=False)


@pytest.mark.parametrize(
    ("options", "folder", "shared"),
    [
        ([], "data", False),
        (["--no-keep"], None, False),
        (["--keep", "mine"], "mine", False),
        (["--host", "127.0.0.1"], None, True),
        (["--allow-host", "plan.example.org"], None, True),
        (["--allow-host", "plan.example.org", "--keep", "ours"], "ours", True),
    ],
)
def test_where_projects_are_kept(launch, tmp_path, options, folder, shared):
    launch(*options)
    assert (server.keeping_folder(), server.is_shared()) == (folder and tmp_path / folder / "projects", shared)


@pytest.mark.parametrize("option", [{"server.address": "0.0.0.0"}, {"server.allowedHosts": ["plan.example.org"]}])
def test_streamlits_own_options_also_make_a_server_shared(launch, option):
    server.config.get_option = (LOCAL | option).get
    assert server.is_shared() and server.keeping_folder() is None


def test_a_folder_that_cannot_be_written_is_refused_at_the_start(launch, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        launch("--keep", "file/below")


def test_another_origin_is_refused_without_a_look_up(launch, monkeypatch):
    look_up = Mock(return_value=None)
    monkeypatch.setattr(net_util, "get_external_ip", look_up)
    monkeypatch.setattr(net_util, "get_internal_ip", look_up)
    monkeypatch.setattr(net_util, "_make_blocking_http_get", look_up)
    assert not _is_origin_allowed("http://elsewhere.invalid", "localhost:8501") and look_up.call_count == 2
    launch()
    assert not _is_origin_allowed("http://elsewhere.invalid", "localhost:8501") and look_up.call_count == 2


def test_a_large_upload_stays_in_memory(launch, monkeypatch):
    async def body():
        yield b'--x\r\nContent-Disposition: form-data; name="f"; filename="log.csv"\r\n\r\n'
        yield b"1" * 3_000_000 + b"\r\n--x--\r\n"

    async def reaches_the_disk():
        form = await MultiPartParser(Headers({"Content-Type": "multipart/form-data; boundary=x"}), body()).parse()
        with form["f"].file as file:
            return file._rolled

    monkeypatch.setattr(MultiPartParser, "spool_max_size", 2**20)
    assert asyncio.run(reaches_the_disk())
    launch()
    assert not asyncio.run(reaches_the_disk())


def test_compiling_starts_before_the_server_listens(launch):
    cli.main.side_effect = lambda *_, **__: compiling.compile_ahead.assert_called_once()
    launch()
    cli.main.assert_called_once()
