"""How `auto` does on departments and shared locations: published cases, and growth with the number of rooms."""

import argparse
import csv
from dataclasses import replace
from pathlib import Path

import layoutopt
from benchmarks.common import header, row, run_of
from benchmarks.hospitals import departments
from layoutopt.model.problem import Problem

SECONDS = 10
SEEDS = (1, 2, 3)


def cases(folder: Path) -> None:
    header(["Case", "Reference", "Seeds at or below it", "Slowest of them", "Worst gap"])
    with open(folder / "expected.csv", encoding="utf-8") as file:
        for case in csv.DictReader(file):
            problem, reference = layoutopt.read(folder / case["file"]), float(case["cost"])
            runs = [run_of(problem, seconds=SECONDS, target=reference, seed=seed) for seed in SEEDS]
            hits = [run.seconds_to_best for cost, run in runs if cost <= reference * (1 + 1e-9)]
            worst = 100 * (max(cost for cost, _ in runs) / reference - 1)
            cells = (
                f"{reference:,.0f} ({case['cost_is']})",
                len(hits),
                f"{max(hits, default=0):.2f} s",
                f"{worst:+.2f}%",
            )
            row(case["file"].removesuffix(".xlsx"), *cells)


def spreads(tower: Problem) -> None:
    header(["Spreads", "Cost after 10 s, by seed", "Departments on several floors", "Rules broken"])
    blank = tower.changed(facilities=[replace(unit, spread=None) for unit in tower.facilities])
    for title, problem in (("As given", tower), ("Blank", blank)):
        results = [layoutopt.solve(problem, seconds=SECONDS, seed=seed) for seed in SEEDS[:2]]
        floor = {place.name: place.floor for place in problem.locations}
        split = sum(len({floor[room] for room in rooms}) > 1 for result in results for rooms in result.rooms.values())
        broken = sum(len(problem.broken_rules(result.rooms)) for result in results)
        row(title, "; ".join(f"{result.cost:,.0f}" for result in results), split, broken)


def growth() -> None:
    header(["Rooms", "Departments", "Tries a second", "Saved after 1 s", "After 3 s", "After 10 s"])
    for rooms in (100, 300, 1000):
        problem = departments(rooms)
        run, today = run_of(problem, seconds=SECONDS, seed=1)[1], problem.current_cost or 1
        costs = [min(cost for at, cost in run.history if at <= seconds) for seconds in (1, 3, 2 * SECONDS)]
        saved = (f"{100 * (1 - cost / today):.1f}%" for cost in costs)
        row(f"{rooms:,}", len(problem.facilities), f"{run.swaps / run.seconds:,.0f}", *saved)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="a folder of workbooks, with their values in expected.csv")
    folder = parser.parse_args().cases
    cases(folder)
    spreads(layoutopt.read(folder / "tower.xlsx"))
    growth()
