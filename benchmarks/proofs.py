"""How long proofs take, and how far they get where they do not finish."""

from benchmarks.common import arguments, header, instance, row, run_of
from layoutopt.files.samples import SAMPLES, open_sample

INSTANCES = "nug14 had14 scr15 chr18a els19 nug17 had18 scr20 chr25a tai20b nug20 kra30a"


def main() -> None:
    folder, workshop = arguments(__doc__).qaplib, open_sample(SAMPLES[1]).project().problem
    jobs = [("Workshop sample", workshop, solver) for solver in ("feasible", "exact")]
    jobs += [(name, instance(folder, name), "exact") for name in INSTANCES.split()]
    header(["Instance", "Solver", "Seconds", "Layouts or nodes", "Outcome"])
    for name, problem, solver in jobs:
        cost, run = run_of(problem, solver=solver, seconds=60, seed=1)
        outcome = "proved" if run.optimal else f"bound {100 * (1 - (run.lower_bound or 0) / cost):.1f}% below"
        row(name, solver, f"{run.seconds:.2f}", f"{run.evaluations:,}", outcome)


if __name__ == "__main__":
    main()
