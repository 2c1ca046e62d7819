"""What the server keeps for each planner."""

import time

from layoutopt.ui.floor_plan import drops
from layoutopt.ui.state import registry as registry_module
from layoutopt.ui.state.registry import Registry
from tests import naive
from tests.ui.app import App, upload_of


def test_abandoned_runs_stop_and_projects_expire():
    server = Registry()
    workspace = server.find(token := server.create())
    workspace.offer(upload_of(naive.random_problem(1, 40)))
    workspace.start_search(seconds=3600)
    server.sweep(time.monotonic() + 60)
    assert not workspace.search.stop.is_set()
    server.sweep(time.monotonic() + registry_module.RUN_EXPIRY + 1)
    workspace.search.wait()
    assert server.find(token).draft.project.scenarios
    server.sweep(time.monotonic() + registry_module.PROJECT_EXPIRY + 1)
    assert server.find(token) is None


def test_cores_are_shared_among_active_planners(monkeypatch):
    monkeypatch.setattr(registry_module, "core_count", lambda: 4)
    server, shares = Registry(), []
    for _ in range(5):
        server.find(server.create()).offer(upload_of(naive.random_problem(1, 2)))
        shares.append(server.fair_threads())
    assert shares == [4, 2, 1, 1, 1]


def test_an_edit_begun_before_a_search_ended_keeps_its_result():
    app = App(naive.random_problem(1, 5))
    edit = drops.dropped(app.workspace.draft, "F0", "R0", pinning=True)
    app.optimise().workspace.change(edit)
    assert app.workspace.draft.problem.pins and app.workspace.draft.project.scenarios
