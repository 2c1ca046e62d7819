"""The ways in which `auto` can improve a child."""

from typing import NamedTuple

from layoutopt.solvers.methods.auto.cooling import Cooling
from layoutopt.solvers.methods.auto.regrouping import Regrouping


class Operator(NamedTuple):
    """Each ends in a tabu search, which is short after annealing or moves of groups."""

    crosses: bool = True  # else it starts from one good member
    brief_tabus: bool = False
    cooling: Cooling | None = None
    regrouping: Regrouping | None = None

    @property
    def tempers(self) -> bool:
        return bool(self.cooling or self.regrouping)


TABU = Operator()
FOUNDING = (
    Operator(cooling=Cooling(tries=170, heats=(0.27, 0.5), evenness=1.0, nearness=1.1)),
    Operator(cooling=Cooling(tries=100, heats=(0.1, 0.25), evenness=0.7, nearness=0.3)),
    TABU,
)
BREEDING = (
    TABU,
    Operator(brief_tabus=True),
    Operator(cooling=Cooling(tries=60, heats=(0.01, 0.12), evenness=0.5, nearness=1.2)),
    Operator(crosses=False, cooling=Cooling(tries=60, heats=(0.015, 0.15), evenness=0.8, nearness=1.2)),
    Operator(crosses=False, regrouping=Regrouping(trials=15, warmths=(0.2, 0.9))),
    Operator(crosses=False, regrouping=Regrouping(trials=1.5, leaps=True)),
)
