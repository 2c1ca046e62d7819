"""The published methods at their papers' settings, on their papers' instances."""

import re
from statistics import fmean

from benchmarks.common import arguments, header, instance, row
from layoutopt.solvers.cores import core_count
from layoutopt.study.executors import local_processes
from layoutopt.study.instances import qaplib_best_known
from layoutopt.study.running import bench

ALL = qaplib_best_known()
HDDETS_SET = [name for name in ALL if re.match("tai|nug|chr|esc|lipa|had|sko", name) and name != "tai60b"]
DDE_SET = [name for name in ALL if re.fullmatch(r"nug(1\d[ab]?|20|25)|bur26.|tai(25|30|40|50)a", name)]
SKO, TAI = ([name for name in HDDETS_SET if name.startswith(family)] for family in ("sko", "tai"))


def main() -> None:
    folder = arguments(__doc__).qaplib
    problems = {name: instance(folder, name) for name in {*HDDETS_SET, *DDE_SET}}
    header(["Solver", "Instances", "Hit in the best of ten runs", "Mean of the best gaps"])
    studies = [
        ("hddets", None, {"all": HDDETS_SET, "sko": SKO, "tai": TAI}),
        ("dde", None, {"the DDE paper's": DDE_SET, "sko": SKO, "tai": TAI}),
        ("tabu", 25, {"sko": SKO, "tai": TAI}),
        ("tabu", 100_000, {"all": HDDETS_SET, "sko": SKO, "tai": TAI}),
    ]
    with local_processes(core_count()) as executor:
        for solver, iterations, groups in studies:
            chosen = {name: problems[name] for names in groups.values() for name in names}
            table = bench(chosen, [solver], iterations=iterations, best_known=ALL, executor=executor).table
            for title, names in groups.items():
                lines = [line for line in table if line["Instance"] in names]
                label = solver + (f", {iterations:,} swaps" if iterations else "")
                hits, gaps = sum(line["Hits"] > 0 for line in lines), fmean(line["Best gap %"] for line in lines)
                row(label, f"{title} ({len(lines)})", hits, f"{gaps:.3f}%")


if __name__ == "__main__":
    main()
