"""The pages under AppTest, and the state behind them."""

import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from streamlit.testing.v1 import AppTest

from layoutopt import InputError, RuleConflictError
from layoutopt.files.disk import Source
from layoutopt.files.reading import Reading
from layoutopt.files.writing import workbook_bytes
from layoutopt.model.project import Project
from layoutopt.paths import APP_FOLDER
from layoutopt.ui import registry as registry_module
from layoutopt.ui.editing import Draft
from layoutopt.ui.registry import Registry
from layoutopt.ui.shell import PAGES, registry
from layoutopt.ui.workspace import Upload
from tests import naive, sheets

CONTROLS = (
    "button",
    "selectbox",
    "multiselect",
    "number_input",
    "text_input",
    "slider",
    "radio",
    "button_group",
    "download_button",
    "file_uploader",
)


def upload_of(problem):
    return Upload(Reading([Source("a.xlsx", workbook_bytes(Project(problem)))]))


class App:
    def __init__(self, problem=None):
        self.test = AppTest.from_file(str(APP_FOLDER / "app.py"), default_timeout=120)
        self.run()
        self.workspace = registry().find(self.test.session_state["project"])
        if problem:
            self.workspace.offer(upload_of(problem))

    def run(self):
        assert not self.test.run().exception
        assert [control.label for kind in CONTROLS for control in self.test.get(kind) if not control.proto.help] == []
        return self

    def go(self, page):
        self.test.switch_page(f"pages/{page}.py")
        return self.run()

    def control(self, kind, label):
        return next(control for control in self.test.get(kind) if control.label.startswith(label))

    def click(self, label):
        next(button for button in self.test.button if button.label == label).click()
        return self.run()

    def set(self, kind, label, value):
        self.control(kind, label).set_value(value)
        return self.run()

    def tab(self, key, title):
        self.test.session_state[key] = title
        return self.run()

    def optimise(self):
        self.go("optimise").click("Start").workspace.search.wait()
        return self.run()

    @property
    def words(self):
        kinds = ("text", "markdown", "header", "subheader", "warning", "error", "info", "metric")
        return "\n".join(
            f"{getattr(element, 'label', '')} {element.value}" for kind in kinds for element in self.test.get(kind)
        ).replace("\\", "")


@pytest.mark.parametrize("page", PAGES)
def test_every_empty_page_offers_a_next_step(page):
    app = App().go(page)
    assert any(not button.disabled for button in app.test.button) or "open a project" in app.words


@pytest.mark.parametrize(
    ("sample", "noun"), [("Outpatient floor", "clinics"), ("Workshop", "machines"), ("Two-floor clinic", "clinics")]
)
def test_from_a_sample_to_a_saving(sample, noun):
    app = App().click(sample)
    assert "synthetic" in app.words and noun.title() in app.words
    for title in ("Heat map", "Tables found", "Correct the data"):
        app.tab("data tab", title)
    assert "Rules" in app.go("floor_plan").words
    assert f"{noun} saves" in app.optimise().words
    assert f"{noun} saves" in app.go("compare").words
    for title, words in {
        "Who gains": "",
        "Busiest routes": "",
        "If the flows change": "up to 20% higher",
        "Convergence": "--seed",
    }.items():
        assert words in app.tab("compare tab", title).words


@pytest.mark.parametrize("problem", [naive.random_problem(1, 1), naive.random_problem(1, 4, 6).changed(current=None)])
def test_pages_cope_with_bare_problems(problem):
    app = App(problem).go("floor_plan").go("data").optimise().go("compare")
    assert "proved optimal" in app.words


def test_a_limit_on_moves_and_picking_a_point_of_the_curve():
    app = App(naive.random_problem(3, 7)).go("optimise").set("number_input", "Most clinics", 2).go("data").optimise()
    assert "Moving 2 clinics" in app.words and "within 2 moves" in app.words
    app.go("compare").tab("compare tab", "Savings curve")
    app.workspace.curve(app.workspace.search.outcome, "moves", 1).wait()
    app.tab("compare tab", "Savings curve").set("selectbox", "Click a point", 4)
    assert app.control("selectbox", "Scenario").value == "Within 4 moves" and "within 4 moves" in app.words


def test_rules_are_added_refused_removed_and_undone():
    app = App(naive.random_problem(1, 5)).go("floor_plan")
    app.set("multiselect", "Rooms", ["R1"]).click("Add the rule")
    assert "F0 can only go in R1" in app.words
    app.set("selectbox", "Clinic", "F1").click("Add the rule")
    assert "F0 and F1 can only go in R1" in app.words and len(app.workspace.draft.problem.rules) == 1
    app.set("selectbox", "Rule", "near").set("number_input", "At most", 28.0).click("Add the rule")
    app.set("selectbox", "Rule", "area").set("number_input", "Area", 30.0).click("Add the rule")
    app.set("number_input", "Its area", 20.0).click("Apply")
    assert [rule.kind for rule in app.workspace.draft.problem.all_rules] == ["only", "near", "area"]
    app.set("selectbox", "Remove one", 2).click("Remove the rule").set("selectbox", "Remove one", 0).click(
        "Remove the rule"
    )
    assert [rule.kind for rule in app.workspace.draft.problem.all_rules] == ["near"]
    assert "F0 can only go in R1" in app.click("Undo").words


def test_scenarios_are_named_and_go_out_of_date():
    app = App(naive.random_problem(1, 6)).optimise().go("compare")
    app.set("text_input", "A name", "Plan A").click("Keep under this name").optimise().go("compare")
    assert [scenario.name for scenario in app.workspace.draft.project.scenarios] == ["Plan A", "Latest result"]
    assert "Out of date" not in app.words
    app.workspace.change(app.workspace.draft.dropped("F0", "R0", pinning=True))
    assert "Out of date" in app.run().words and "proved optimal" not in app.words


def test_a_clash_is_explained_on_the_page():
    app = App(naive.random_problem(1, 4).pin("F0", "R0").pin("F1", "R0")).go("floor_plan").optimise()
    assert "F0 and F1 can only go in R0" in app.words


def test_a_failed_upload_leaves_the_project_and_roles_can_be_given():
    app = App(problem := naive.random_problem(1, 4))
    app.workspace.offer(Upload(Reading([sheets.text("a.csv", sheets.DISTANCES), sheets.text("b.csv", sheets.FLOWS)])))
    assert "not clear whether" in app.run().words and app.workspace.draft.problem == problem
    app.control("selectbox", "a").set_value("Distances")
    app.control("selectbox", "b").set_value("Flows")
    assert app.click("Read with these roles").workspace.draft.problem.flows.tolist() == sheets.FLOWS


def test_replacing_unsaved_work_asks_first():
    app = App(naive.random_problem(1, 4)).optimise().go("data")
    assert "unsaved changes" in app.click("Workshop").words
    assert app.click("Keep it open").workspace.draft.project.scenarios
    assert "Machines" in app.click("Workshop").click("Replace it").words


def test_a_study_on_the_methods_page():
    app = App(naive.random_problem(1, 8)).go("methods").set("number_input", "Seconds", 0.01).click("Start the study")
    app.workspace.study.wait()
    assert len(app.run().test.dataframe[0].value) == 4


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


@given(problem=naive.ruled_problems(), data=st.data())
def test_a_swap_by_hand_is_refused_exactly_when_it_breaks_a_rule(problem, data):
    problem = problem.changed(
        rules=[rule for rule in problem.rules if rule not in problem.broken_rules(problem.current)]
    )
    if problem.broken_rules(problem.current):
        return
    draft, facility = Draft.of(Project(problem)), data.draw(st.sampled_from(problem.facility_names))
    for k, room in enumerate(problem.location_names):
        swapped = {
            name: room if name == facility else draft.layout[facility] if at == room else at
            for name, at in draft.layout.items()
        }
        permitted = naive.obeys(problem, problem.positions(swapped))
        assert (draft.permitted(False).get(facility, "1" * 8)[k] == "1") == permitted
        if permitted:
            assert draft.dropped(facility, room, pinning=False).layout == swapped


def test_a_refused_pin_names_the_rule():
    draft = Draft.of(
        Project(naive.random_problem(1, 4).pin("F0", "R0").only("F1", ["R1", "R2"]).only("F2", ["R1", "R2"]))
    )
    assert draft.permitted(True)["F1"] == "0110" and draft.dropped("F0", "R3", True).problem.pins == {"F0": "R3"}
    with pytest.raises(InputError, match="F0 is pinned to R0"):
        draft.dropped("F3", "R0", True)
    with pytest.raises(RuleConflictError, match="can only go in R1 or R2"):
        draft.dropped("F3", "R1", True)


def test_an_edit_begun_before_a_search_ended_keeps_its_result():
    app = App(naive.random_problem(1, 5))
    edit = app.workspace.draft.dropped("F0", "R0", pinning=True)
    app.optimise().workspace.change(edit)
    assert app.workspace.draft.problem.pins and app.workspace.draft.project.scenarios


def test_a_correction_counts_at_once_and_can_be_undone():
    app = App(problem := naive.random_problem(1, 4))
    for table in ("Flows", "Distances", "Clinics", "Settings"):
        app.test.session_state["data tab"] = "Correct the data"
        app.run().control("button_group", "Table").set_value(table)
        assert app.tab("data tab", "Correct the data").workspace.draft.problem == problem
    app.control("text_input", "Name").set_value("West wing")
    assert app.tab("data tab", "Correct the data").workspace.draft.problem.settings.name == "West wing"
    app.workspace.undo()
    assert app.tab("data tab", "Correct the data").workspace.draft.problem == problem


def test_an_incomplete_rule_changes_nothing(hospital):
    app = App(hospital).go("floor_plan").set("selectbox", "Rule", "type").click("Add the rule")
    assert "not complete" in app.words and app.workspace.draft.problem == hospital
