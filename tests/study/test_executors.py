"""What other systems' pools and clusters need."""

import os
import socket
import subprocess
import sys
from unittest.mock import Mock

import pytest

import layoutopt
from layoutopt.study import executors
from tests import naive


@pytest.mark.parametrize(("system", "count"), [("win32", 61), ("linux", 128)])
def test_windows_gets_no_more_processes_than_it_allows(system, count, monkeypatch):
    monkeypatch.setattr(executors, "sys", Mock(platform=system))
    monkeypatch.setattr(executors, "ProcessPoolExecutor", pool := Mock())
    with executors.local_processes(128):
        assert pool.call_args.args[0] == count


def test_a_scheduler_without_layoutopt_gets_a_message(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "_SECONDS_TO_CONNECT", 120)
    (tmp_path / "layoutopt.py").write_text("raise ModuleNotFoundError(\"No module named 'layoutopt'\")")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    options = ["--host=127.0.0.1", f"--port={port}", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    scheduler = subprocess.Popen(
        [sys.executable, "-m", "distributed.cli.dask_scheduler", *options],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        stderr=subprocess.DEVNULL,
    )
    try:
        with (
            pytest.raises(layoutopt.InputError, match="Install layoutopt on its scheduler and on every worker"),
            executors.dask_cluster(f"tcp://127.0.0.1:{port}") as executor,
        ):
            layoutopt.bench({"a": naive.random_problem(1, 4)}, executor=executor)
    finally:
        scheduler.kill()
        scheduler.wait()
