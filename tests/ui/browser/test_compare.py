"""The Compare page in a browser."""

from tests import naive


def test_a_point_of_the_savings_curve_opens_its_layout(planner_with):
    planner = planner_with(naive.random_problem(3, 7))
    planner.go("Optimise")
    planner.click("Start")
    planner.click("Next: compare")
    planner.tab("Savings curve")
    planner.sees("The least change")
    planner.click_point(2)
    planner.sees("Moving 2 clinics")
