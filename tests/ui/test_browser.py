"""Dragging and live runs, in Chromium against a real server."""

import io
import os
import re
import sys

import openpyxl
import pytest
from playwright.sync_api import expect

import layoutopt
from layoutopt.paths import APP_FOLDER
from tests import naive, sheets
from tests.browsing import Planner, chromium, find_chromium, serving
from tests.files.tables import test_pointing as pointing
from tests.naive import AWKWARD_NAMES

pytestmark = pytest.mark.skipif(not find_chromium() and not os.environ.get("CI"), reason="no Chromium on PATH")


@pytest.fixture(scope="module")
def browser():
    assert find_chromium(), "CI needs Chromium on PATH"
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def address():
    with serving() as served:
        yield served


@pytest.fixture
def planner_with(browser, address, tmp_path):
    planners = []

    def opened(problem=None, **options):
        planners.append(planner := Planner(browser, address, **options))
        if problem:
            layoutopt.write(problem, path := tmp_path / f"{len(planners)}.xlsx")
            planner.upload(path)
            planner.sees("Open another project")
        return planner

    yield opened
    for planner in planners:
        planner.context.close()
        assert [url for url in planner.requests if not url.startswith((address, "blob:", "data:"))] == []


def start_long_search(planner):
    planner.go("Optimise")
    planner.choose("Search for", "10 minutes")
    planner.click("Start")
    planner.sees("Searching for")


def test_upload_pin_run_stop_and_download(planner_with, tmp_path):
    planner = planner_with(problem := naive.random_problem(1, 30))
    planner.go("Floor plan")
    planner.drag(": F17", "R25:")
    planner.sees("F17 is pinned to R25.")
    start_long_search(planner)
    planner.sees("Saving per month")
    planner.click("Stop")
    planner.click("Next: compare")
    planner.sees(re.compile(r"Moving \d+ clinics saves [\d,]+ m per month"))
    expect(planner.page.locator(".rooms .room.pinned title").last).to_have_text("R25: F17")
    (tmp_path / "report.xlsx").write_bytes(report := planner.download("Excel report"))
    assert "saves" in openpyxl.load_workbook(io.BytesIO(report)).worksheets[0]["A2"].value
    assert layoutopt.read(tmp_path / "report.xlsx") == problem.pin("F17", "R25")
    assert planner.download("PDF report").startswith(b"%PDF")


def test_permitted_rooms_light_up_and_a_refusal_names_its_rule(planner_with):
    planner = planner_with(naive.random_problem(1, 6).only("F0", ["R1", "R2"]))
    planner.go("Floor plan")
    planner.carry(": F0", "R4:")
    expect(planner.page.locator(".rooms .permitted title")).to_have_text([re.compile("R1:"), re.compile("R2:")])
    planner.page.mouse.up()
    planner.sees("because of this rule: F0 can only go in R1 or R2")


def test_touch_keyboard_unpinning_and_swapping(planner_with):
    problem = naive.random_problem(1, 6).changed(current={f"F{k}": f"R{k}" for k in range(6)})
    planner = planner_with(problem, has_touch=True, viewport={"width": 820, "height": 1180})
    planner.go("Floor plan")
    planner.sees("This layout")
    planner.settle()
    screen, start, end = planner.context.new_cdp_session(planner.page), planner.centre("R0:"), planner.centre("R3:")
    for kind, points in (
        ("touchStart", [start]),
        ("touchMove", [(start[0] + 20, start[1])]),
        ("touchMove", [end]),
        ("touchEnd", []),
    ):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]})
    planner.sees("F0 is pinned to R3.")
    box = planner.room("R3:").bounding_box()
    planner.page.mouse.click(box["x"] + box["width"] - 12, box["y"] + 12)
    planner.sees("F0 is no longer pinned.")

    planner.room("R1:").focus()
    for key in ("Enter", "ArrowRight", "ArrowLeft", "ArrowDown", "ArrowUp", "Enter"):
        planner.page.keyboard.press(key)
    planner.sees("F1 is pinned to")
    planner.page.keyboard.press("Delete")
    planner.sees("F1 is no longer pinned.")

    planner.click("Reset")
    planner.sees("as today")
    planner.page.get_by_text("Swap by hand").click()
    planner.sees("to swap.")
    planner.drag("R4:", "R5:")
    planner.sees(f"This layout: {problem.cost(problem.current | {'F4': 'R5', 'F5': 'R4'}):,.0f} m")


def test_a_reload_a_deep_link_and_a_lost_connection_lose_nothing(planner_with, address):
    planner = planner_with(naive.random_problem(1, 30).pin("F3", "R3"))
    sockets = []
    planner.page.route_web_socket("**/stream*", lambda route: sockets.append((route, route.connect_to_server())))
    start_long_search(planner)
    planner.page.reload()
    planner.sees("Searching for")
    before = len(sockets)
    for end in sockets[-1]:
        end.close()
    while len(sockets) == before:
        planner.page.wait_for_timeout(100)
    planner.sees("Searching for")
    planner.page.goto(f"{address}/floor_plan")
    planner.sees("F3 is pinned to R3")
    link = planner.page.url.replace("floor_plan", "optimise")
    elsewhere = planner_with()
    elsewhere.page.goto(link)
    elsewhere.click("Stop")
    elsewhere.sees("clinics saves")
    planner.page.goto(f"{address}/compare")
    planner.sees("clinics saves")


def test_planners_see_only_their_own_project(planner_with):
    first, second = (
        planner_with(naive.random_problem(1, 3, names=[f"{word} {k}" for k in range(3)])) for word in ("North", "South")
    )
    for planner, own, other in ((first, "North", "South"), (second, "South", "North")):
        planner.go("Floor plan")
        expect(planner.room(f"{own} 0")).to_be_visible()
        expect(planner.page.get_by_text(other)).to_have_count(0)
    stranger = planner_with()
    stranger.page.goto(f"{stranger.address}/floor_plan?project=guess")
    stranger.sees("No project is open yet.")


def test_names_appear_as_typed(planner_with):
    problem = naive.random_problem(2, 6, names=AWKWARD_NAMES)
    for name in AWKWARD_NAMES:
        problem = problem.never(name, [problem.current[name]])
    planner = planner_with(
        problem.changed(settings=type(problem.settings)(" ".join(AWKWARD_NAMES[:4]), unit="![u](v)"))
    )
    planner.sees(" ".join(AWKWARD_NAMES[:4]))
    planner.page.get_by_role("tab", name="Heat map").click()
    expect(planner.page.locator(".ytick text")).to_have_text(AWKWARD_NAMES[::-1])
    planner.go("Floor plan")
    for name in AWKWARD_NAMES:
        planner.sees(f"{name} cannot go in")
        expect(planner.room(name)).to_be_visible()
    planner.go("Optimise")
    planner.click("Start")
    planner.click("Next: compare")
    planner.sees("![u](v) per month")
    for name in AWKWARD_NAMES:
        expect(planner.page.get_by_text(f"Move {name} ").first).to_be_attached()
    expect(planner.page.locator("img")).to_have_count(0)


def test_a_point_of_the_savings_curve_opens_its_layout(planner_with):
    planner = planner_with(naive.random_problem(3, 7))
    planner.go("Optimise")
    planner.click("Start")
    planner.click("Next: compare")
    planner.page.get_by_role("tab", name="Savings curve").click()
    planner.sees("The least change")
    planner.settle()
    point = planner.page.locator(".scatterlayer .point").nth(2)
    point.hover(force=True)
    point.click(force=True)
    planner.sees("Moving 2 clinics")


def test_a_large_plan_is_searched_and_zoomed(planner_with):
    planner = planner_with(naive.random_problem(1, 300))
    planner.go("Floor plan")
    small = planner.room(": F217").bounding_box()["width"]
    planner.page.get_by_placeholder("Find a clinic or room").fill("f217")
    expect(planner.page.locator(".rooms .found")).to_be_in_viewport()
    assert planner.room(": F217").bounding_box()["width"] > 1.3 * small


def test_from_a_visit_log_to_a_project(planner_with, tmp_path):
    (tmp_path / "log.csv").write_text("Visit,Ward,When\nV-1,Lab,01/02/2026\nV-1,Echo,02/01/2026\n")
    (tmp_path / "distances.csv").write_bytes(sheets.text("", sheets.DISTANCES).data)
    planner = planner_with()
    planner.upload(tmp_path / "log.csv")
    planner.page.get_by_text("Day first").click()
    planner.sees("The log spans 31 days")
    planner.settle()
    planner.upload(tmp_path / "distances.csv")
    planner.sees("distances.csv: Distances")
    planner.click("Use these flows")
    planner.sees("Open another project")
    (tmp_path / "saved.xlsx").write_bytes(planner.download("Save project"))
    saved = layoutopt.read(tmp_path / "saved.xlsx")
    assert list(saved.facility_names) == ["Echo", "Lab"] and saved.flows[0, 1] == pytest.approx(30.4375 / 31)


def test_an_unrecognised_sheet_is_mended_by_pointing(planner_with, tmp_path):
    files = [pointing.export(), pointing.DISTANCES]
    for file in files:
        (tmp_path / file.name).write_bytes(file.data)
    planner = planner_with()
    planner.upload([tmp_path / file.name for file in files])
    planner.sees("These files cannot be opened yet.")
    planner.settle()
    sheet, cells = planner.page.get_by_test_id("stDataFrame").first, planner.page.get_by_role("textbox", name="Range")
    expect(sheet.locator("canvas").first).to_be_visible()
    sheet.scroll_into_view_if_needed()
    box = sheet.bounding_box()
    for row, across, act in ((2, 0.2, planner.page.mouse.down), (8, 0.97, planner.page.mouse.up)):
        planner.page.mouse.move(box["x"] + across * box["width"], box["y"] + 35 + 26 * (row - 0.5), steps=5)
        planner.page.wait_for_timeout(200)  # the grid follows the pointer once a frame
        act()
    expect(cells).to_have_value("A2:E8")
    for column, meaning in (("Wohin", "To"), ("Woher", "From"), ("Bleche", "Trips")):
        planner.sees(f": {column}")
        planner.choose(column, meaning)
    planner.sees("4 places, 58 trips")
    planner.click("Use this table")
    planner.sees("350 m")
    (tmp_path / files[0].name).write_bytes(pointing.export(legs=pointing.LEGS[:-1]).data)
    planner.settle()
    planner.upload(tmp_path / files[0].name)
    planner.sees("320 m")


def test_streamlit_run_serves_a_cold_deep_link(browser):
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(APP_FOLDER / "app.py"),
        "--server.headless=true",
        "--server.port",
    ]
    with serving(command) as served:
        planner = Planner(browser, f"{served}/compare")
        planner.click("Upload a workbook or pick a sample")
        planner.sees("Or try a sample")
        expect(planner.page.get_by_role("link", name="Floor plan", exact=True)).to_be_visible()
