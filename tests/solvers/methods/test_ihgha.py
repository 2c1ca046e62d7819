"""IHGHA's operators."""

from layoutopt import solve
from layoutopt.solvers.methods.ihgha.perturbation import VARIANTS
from tests import naive
from tests.solvers.brief import SMALL_IHGHA


def test_ihgha_has_the_papers_92_perturbations():
    spelt = {k: (*v.before, *(f"M({','.join(v.cycle)})",) * bool(v.cycle), *v.after) for k, v in enumerate(VARIANTS, 1)}
    assert len(set(spelt.values())) == len(spelt) == 92
    assert [" ".join(spelt[k]) for k in (5, 13, 27, 37, 42, 51, 62, 66, 78, 86, 92)] == [
        "QGP3", "QGP1 LP", "LP QGP2 LP", "LP M(QGP2)", "M(QGP1) LP", "LP M(QGP1) URP", "M(LP,QGP3)",
        "M(LP,QGP1) URP", "M(QGP1,LP)", "URP M(QGP3,LP)", "LP M(QGP3,LP)",
    ]  # fmt: skip


def test_every_ihgha_variant_and_crossover_finds_a_small_optimum():
    problem = naive.random_problem(8, 9).never("F0", ["R0"])
    optimum = solve(problem).cost
    for variant in range(1, 93):
        params = {**SMALL_IHGHA, "variant": variant, "crossover": 1 + variant % 2, "tabu_iterations": 1}
        assert solve(problem, solver="ihgha", params=params, target=optimum, seed=1, threads=1).cost == optimum
