"""Reading two 1,000-room matrices, against another checkout of layoutopt such as the latest release."""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np

import layoutopt
from benchmarks.common import header, in_fresh_process, row
from layoutopt.files.formats.output import csv_bytes
from layoutopt.paths import APP_FOLDER

_ROOMS = 1000
_READ = """
import time, layoutopt
start = time.process_time()
problem = layoutopt.read(*{files})
print(time.process_time() - start, (problem.flows * problem.distances).sum())
"""


def write_files(folder: Path) -> dict[str, list[str]]:
    random, names = np.random.default_rng(0), [f"Room {k}" for k in range(_ROOMS)]
    points = random.integers(2000, size=(_ROOMS, 2))
    distances = np.abs(points[:, None] - points).sum(axis=2) / 10
    flows = random.integers(500, size=distances.shape) * (random.random(distances.shape) < 0.3) * (distances > 0)
    layoutopt.write(layoutopt.Problem(flows, distances, facilities=names, locations=names), folder / "both.xlsx")
    for title, matrix in (("flows", flows), ("distances", distances)):
        body = ([name, *line] for name, line in zip(names, matrix.tolist(), strict=True))
        (folder / f"{title}.csv").write_bytes(csv_bytes([["", *names], *body]))
    return {"A workbook": ["both.xlsx"], "Two CSV files": ["flows.csv", "distances.csv"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the top folder of the other checkout")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    environments = [os.environ | {"PYTHONPATH": str(top.resolve())} for top in (APP_FOLDER, options.other)]
    header(["Files", "This checkout (s)", "The other (s)", "Ratio"])
    with tempfile.TemporaryDirectory() as folder:
        for title, files in write_files(Path(folder)).items():
            code = _READ.format(files=files)
            runs = np.array(
                [[in_fresh_process(code, cwd=folder, env=env) for env in environments] for _ in range(options.rounds)]
            )
            assert np.ptp(runs[:, :, 1]) == 0, "the two read different numbers"
            ours, theirs = np.median(runs[:, :, 0], axis=0)
            row(title, f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}")


if __name__ == "__main__":
    main()
