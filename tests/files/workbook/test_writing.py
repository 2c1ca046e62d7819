"""A saved project opens whole."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import layoutopt
from layoutopt import Facility, Location, Problem
from layoutopt.files.formats.disk import Source
from layoutopt.files.reading import Reading
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.names import name_key
from layoutopt.model.parts import Corridor, Settings, Waypoint
from layoutopt.model.project import Project, Scenario
from layoutopt.model.rules import FIELDS, Rule
from tests import naive

TRICKY = [
    "Total",
    "From",
    "To",
    "Facility",
    "Room",
    "Rule",
    "X",
    "-",
    "0",
    "1",
    "007",
    "1,5",
    "NA",
    "a; b",
    "a",
    "b",
    "A > B",
    "_x0041_",
    "<r>a</r>",
    "#N/A",
]


texts = st.sampled_from(TRICKY + naive.AWKWARD_NAMES) | st.text(
    st.characters(categories=["L", "N", "P", "S", "Zs"]), min_size=1, max_size=8
)
texts = texts.map(str.strip).filter(name_key)


amounts = st.just(0.0) | st.integers(0, 9).map(float) | st.floats(1e-9, 1e12)
optional = st.none() | amounts
coordinates = st.none() | st.floats(-1e6, 1e6)
floors = st.integers(-2, 5)


@st.composite
def problems(draw):
    places = draw(st.lists(texts, min_size=1, max_size=7, unique_by=name_key))
    rooms = places[: draw(st.integers(1, len(places)))]
    names = draw(st.lists(texts, min_size=1, max_size=len(rooms), unique_by=name_key))
    several, types = (
        st.lists(st.sampled_from(rooms), min_size=1, max_size=1 if ";" in "".join(rooms) else 3).map(tuple),
        st.just("") | texts,
    )
    rules = []
    for kind in draw(st.lists(st.sampled_from(list(FIELDS)), max_size=4 * (len(names) > 1))):
        first, second = draw(st.permutations(names))[:2]
        given = {
            "locations": draw(several)[: 1 if kind == "pin" else 3],
            "other": second,
            "other_locations": draw(several),
            "distance": draw(amounts),
        }
        rules.append(Rule(kind, first, **{field: given[field] for field in FIELDS[kind]}))
    return Problem(
        draw(arrays(float, (len(names),) * 2, elements=amounts)),
        draw(arrays(float, (len(rooms),) * 2, elements=amounts)),
        facilities=[Facility(name, draw(types), draw(optional), draw(amounts)) for name in names],
        locations=[
            Location(
                name,
                draw(types),
                draw(optional),
                draw(coordinates),
                draw(coordinates),
                draw(optional),
                draw(optional),
                draw(floors),
            )
            for name in rooms
        ],
        current=draw(st.none() | st.permutations(rooms).map(lambda order: dict(zip(names, order, strict=False)))),
        rules=rules,
        settings=Settings(
            draw(types),
            draw(st.sampled_from(["hospital", "workshop"])),
            draw(texts),
            draw(texts),
            "straight",
            draw(optional),
            1.1,
            draw(st.booleans()),
        ),
        waypoints=[Waypoint(name, draw(coordinates), draw(coordinates), draw(floors)) for name in places[len(rooms) :]],
        corridors=draw(
            st.lists(
                st.builds(Corridor, st.sampled_from(places), st.sampled_from(places), optional, st.booleans()),
                max_size=3,
            )
        ),
    )


def reopened(project):
    return Reading([Source("saved.xlsx", workbook_bytes(project))]).project()


@settings(max_examples=max(250, settings.default.max_examples))
@given(problem=problems(), name=texts)
def test_a_saved_project_opens_equal(problem, name):
    project = Project(
        problem, (Scenario(name, problem.named(np.arange(len(problem.facilities))), problem.fingerprint),)
    )
    assert reopened(project) == project


def test_scenarios_keep_their_run_and_know_when_they_are_stale():
    problem = naive.random_problem(1, 7)
    result = layoutopt.solve(problem, solver="tabu", iterations=100, max_moves=3, params={"tenure": 2})
    project = Project(problem).keeping(Scenario.of("Three moves", result))
    scenario = reopened(project).scenarios[0]
    assert scenario.result(problem) == result
    changed = reopened(replace(project, problem=problem.pin("F0", "R0")))
    assert changed.scenarios[0].is_stale(changed.problem) and changed.scenarios[0].result(changed.problem).run is None
    assert scenario.result(naive.random_problem(1, 6)) is None


def test_a_workbook_of_format_1_still_opens_whole():
    project = Reading([Source.from_path(Path(__file__).parents[2] / "formats" / "version_1.xlsx")]).project()
    problem, (scenario,) = project.problem, project.scenarios
    assert problem.fingerprint == scenario.made_for
    assert (len(problem.rules), len(problem.corridors), problem.settings.floor_change) == (6, 31, 25)
    assert (scenario.run.max_moves, len(scenario.result(problem).moves)) == (4, 4)


def test_names_are_written_as_text(tmp_path):
    layoutopt.write(naive.random_problem(1, 6, names=naive.AWKWARD_NAMES), tmp_path / "a.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx")["Flows"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
