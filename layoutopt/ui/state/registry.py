"""The server's workspaces, each behind a token that cannot be guessed."""

import secrets
import threading
import time

from layoutopt.solvers.cores import core_count
from layoutopt.ui.state.workspace import Workspace

RUN_EXPIRY = 30 * 60  # seconds without a browser, after which a search stops and keeps its best
PROJECT_EXPIRY = 24 * 3600
_EMPTY_EXPIRY = 3600
_ACTIVE_WITHIN = 120
_SWEEP_EVERY = 30


class Registry:
    def __init__(self) -> None:
        self._workspaces: dict[str, Workspace] = {}

    def find(self, token: str | None) -> Workspace | None:
        return self._workspaces.get(token or "")

    def create(self) -> str:
        token = secrets.token_urlsafe(24)
        self._workspaces[token] = Workspace()
        return token

    def fair_threads(self) -> int:
        """The cores, shared among those who are working with a project now."""
        now = time.monotonic()
        active = [
            w
            for w in list(self._workspaces.values())
            if w.searching or (w.draft and now - w.last_seen < _ACTIVE_WITHIN)
        ]
        return max(1, core_count() // max(1, len(active)))

    def sweep(self, now: float) -> None:
        for token, workspace in list(self._workspaces.items()):
            unseen = now - workspace.last_seen
            if unseen > RUN_EXPIRY:
                workspace.stop_jobs()
            if unseen > (PROJECT_EXPIRY if workspace.draft or workspace.study else _EMPTY_EXPIRY):
                del self._workspaces[token]

    def keep_sweeping(self) -> "Registry":
        def sweep_for_ever() -> None:
            while True:
                time.sleep(_SWEEP_EVERY)
                self.sweep(time.monotonic())

        threading.Thread(target=sweep_for_ever, daemon=True).start()
        return self
