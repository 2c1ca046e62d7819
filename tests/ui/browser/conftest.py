"""One Chromium and one real server for the tests in this folder."""

import os

import pytest

import layoutopt
from tests.browsing import Planner, chromium, find_chromium, serving


@pytest.fixture(scope="package")
def browser():
    if not find_chromium() and not os.environ.get("CI"):
        pytest.skip("no Chromium on PATH")
    assert find_chromium(), "CI needs Chromium on PATH"
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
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
