import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import layoutopt
from layoutopt.files.formats.disk import Source
from layoutopt.study.executors import dask_cluster
from layoutopt.study.instances import read_instances
from layoutopt.study.statistics import Study
from layoutopt.study.trials import Outcome
from tests import naive

PROBLEMS = {"a": naive.random_problem(1, 12), "b": naive.random_problem(2, 14)}


class CountingExecutor(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def costs(study):
    return [(run.instance, run.method, run.seed, run.cost) for run in study.outcomes]


def test_the_papers_table():
    runs = [Outcome("a", "tabu", seed, cost, 2 * seed, seed, []) for seed, cost in enumerate([100, 102, 104])]
    assert list(Study(runs, {"a": 100}).table[0].values()) == ["a", "tabu", 100, 100, 104, 102, 0, 4, 2, 2, 1, 3, 2, 1]
    assert Study(runs[1:], {}).table[0]["Hits"] == 1


def test_an_interrupted_study_resumes(tmp_path):
    options = {"solvers": ["tabu"], "seeds": 3, "iterations": 40, "journal": tmp_path / "runs.jsonl"}
    whole = layoutopt.bench(PROBLEMS, **options)
    lines = options["journal"].read_text().splitlines()
    options["journal"].write_text("\n".join([*lines[:3], lines[3][:20]]))  # two runs, and half of a third
    for expected in (4, 0):
        with CountingExecutor(2) as executor:
            assert costs(layoutopt.bench(PROBLEMS, executor=executor, **options)) == costs(whole)
        assert executor.submitted == expected
    with CountingExecutor(2) as executor:
        layoutopt.bench({"a": PROBLEMS["b"]}, executor=executor, **options)
    assert executor.submitted == 3


def test_stop_ends_the_runs_under_way():
    stop = threading.Event()
    assert layoutopt.bench(PROBLEMS, ["tabu"], seconds=3600, stop=stop, progress=lambda *_: stop.set()).outcomes == []


def test_tune_ranks_every_combination():
    study = layoutopt.tune(PROBLEMS, "hddets", {"population": [2, 20], "hybrid": [0, 1]}, seeds=2, iterations=3)
    assert len(study.ranking) == 4 and study.ranking[0]["Method"] == "hddets population=20 hybrid=1"


def test_only_qaplib_files_get_a_best_known_value():
    data = b"2 0 1 1 0 0 2 2 0"
    assert read_instances([Source("Nug12.dat", data), Source("mine.dat", data)])[1] == {"Nug12": 578}


def test_a_dask_cluster_survives_the_death_of_a_worker():
    distributed = pytest.importorskip("distributed")
    options = {"solvers": ["tabu"], "seeds": 8, "iterations": 400_000}
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_port=0) as cluster:
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            cluster.scheduler_address,
            "--host=127.0.0.1",
            "--no-nanny",
            "--no-dashboard",
            "--nthreads=1",
        ]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]

        def kill_one(done, total):
            if 0 < done < total - 2 and workers[0].poll() is None:
                workers[0].kill()

        try:
            cluster.wait_for_workers(2, timeout=120)
            with dask_cluster(cluster.scheduler_address) as executor:
                study = layoutopt.bench(PROBLEMS, executor=executor, progress=kill_one, **options)
            assert workers[0].poll() is not None
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert costs(study) == costs(layoutopt.bench(PROBLEMS, **options))
