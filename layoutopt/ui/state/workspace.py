"""All that one planner has open. It lives on the server, so a reload or a lost connection loses nothing."""

import itertools
import threading
import time
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from layoutopt.analysis.curve import Curve, curve_for
from layoutopt.files.reading import Reading
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.errors import InputError, LayoutError
from layoutopt.model.project import Project, Scenario
from layoutopt.model.result import Result
from layoutopt.solvers.solve import Progress, prepare, solve
from layoutopt.study.journal import Journal
from layoutopt.study.statistics import Study
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.jobs import Job

LATEST = "Latest result"
_UNDO_STEPS = 30


@dataclass
class Upload:
    """Files on their way to becoming the project. Until they do, the open project is untouched."""

    reading: Reading
    chosen: dict[str, str] = field(default_factory=dict)
    project: Project | None = None
    errors: tuple[str, ...] = ()
    serial: int = field(default_factory=itertools.count(1).__next__)  # for the keys of its controls

    def __post_init__(self) -> None:
        try:
            self.project = self.reading.project(self.chosen)
        except LayoutError as error:
            self.errors = error.messages


class Workspace:
    def __init__(self) -> None:
        self.last_seen = time.monotonic()
        self.draft: Draft | None = None
        self.origin: Upload | None = None  # what the open project was read from
        self.waiting: Upload | None = None  # has errors, or awaits leave to replace unsaved work
        self.search: Job[Progress, Result] | None = None
        self.study: Job[tuple[int, int], Study] | None = None
        self.journal = Journal(None)  # lets a stopped study resume
        self.choices: dict[str, Any] = {}  # of controls, which Streamlit forgets between pages
        self.message = ""  # about the last change on the floor plan
        self.edition = 0  # grows when editors must forget what was typed into them
        self._curve: tuple[object, Job[Curve, Curve]] | None = None
        self._history: list[Draft] = []
        self._saved: Project | None = None
        self._lock = threading.RLock()

    @property
    def unsaved(self) -> bool:
        return self.draft is not None and self.draft.project != self._saved

    @property
    def searching(self) -> bool:
        return self.search is not None and self.search.running

    @property
    def can_undo(self) -> bool:
        return bool(self._history)

    def save(self, project: Project) -> bytes:
        workbook, self._saved = workbook_bytes(project), project
        return workbook

    def offer(self, upload: Upload) -> None:
        with self._lock:
            self.waiting = upload
            if not self.searching and not self.unsaved:
                self.accept()

    def accept(self) -> None:
        with self._lock:
            if not self.waiting or not (project := self.waiting.project):
                return
            self.stop_jobs(study=False)
            self.draft, self._saved, self.origin, self.waiting = Draft.of(project), project, self.waiting, None
            self.search, self._curve, self._history, self.choices, self.message = None, None, [], {}, ""
            self.edition += 1
        prepare(project.problem)

    def change(self, draft: Draft) -> None:
        with self._lock:
            assert self.draft is not None
            self._history = [*self._history, self.draft][-_UNDO_STEPS:]
            self._install(draft)

    def undo(self) -> None:
        with self._lock:
            if self._history:
                self._install(self._history.pop())
                self.message, self.edition = "The last change was undone.", self.edition + 1

    def _install(self, draft: Draft) -> None:
        """Without its scenarios, since a search may have ended since the draft was taken."""
        assert self.draft is not None
        self.draft = replace(self.draft.with_problem(draft.problem), layout=draft.layout)

    def keep(self, name: str, result: Result) -> None:
        with self._lock:
            assert self.draft is not None
            self.draft = replace(self.draft, project=self.draft.project.keeping(Scenario.of(name, result)))
            self.choices["scenario"] = name

    def rename(self, scenario: Scenario, name: str) -> None:
        with self._lock:
            assert self.draft is not None
            project = self.draft.project
            if not name or name == LATEST or name in (kept.name for kept in project.scenarios):
                raise InputError("Type a name that no scenario has yet.")
            self.draft = replace(
                self.draft, project=project.without(scenario.name).keeping(replace(scenario, name=name))
            )
            self.choices["scenario"] = name

    def discard(self, name: str) -> None:
        with self._lock:
            assert self.draft is not None
            self.draft = replace(self.draft, project=self.draft.project.without(name))

    def start_search(self, **options: Any) -> None:
        assert self.draft is not None
        origin = self.origin

        def keep_if_still_wanted(result: Result) -> None:
            with self._lock:
                if self.origin is origin:
                    self.keep(LATEST, result)

        with self._lock:
            if not self.searching:
                if self._curve and self._curve[1].running:
                    self._curve[1].stop.set()
                self.search = Job(partial(solve, self.draft.problem, **options), keep_if_still_wanted)

    def curve(self, result: Result, by: str, threads: int) -> Job[Curve, Curve]:
        """The savings curve of the result's problem. It starts anew if it was cut short, or the result beats it."""
        with self._lock:
            if self._curve:
                key, job = self._curve
                outdone = result.run and job.outcome and job.outcome.is_beaten_by(result)
                if key == (result.problem, by) and not job.stop.is_set() and not outdone:
                    return job
                job.stop.set()
            self._curve = ((result.problem, by), Job(partial(curve_for, result, by=by, threads=threads)))
            return self._curve[1]

    def stop_jobs(self, study: bool = True) -> None:
        with self._lock:
            for job in (self.search, self._curve and self._curve[1], study and self.study):
                if isinstance(job, Job) and job.running:
                    job.stop.set()
