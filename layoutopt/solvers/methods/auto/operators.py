"""The ways in which `auto` can improve a child, and what the kernel needs for those beyond tabu search."""

from functools import cache
from typing import NamedTuple

import numpy as np

from layoutopt.model.matrices import Layout, Matrix
from layoutopt.solvers.kernel.state import NEVER
from layoutopt.solvers.kernel.tempering import Treatment, temper
from layoutopt.solvers.kernel.vectors import LANES, aligned_zeros
from layoutopt.solvers.methods.auto.clusters import Clusters
from layoutopt.solvers.search import SwapSearch

_COLD = 0.0007  # as a heat
_SAMPLED_SWAPS = 10_000


class Operator(NamedTuple):
    """Each ends in a tabu search, which is short after annealing or moves of groups.

    A heat is the share of the swaps from a good layout that annealing would accept.
    """

    crosses: bool = True  # else it starts from one good member
    brief_tabus: bool = False
    sweeps: float = 0  # of annealing, early in a run
    heats: tuple[float, float] = (_COLD, _COLD)  # the range in which it starts
    evenness: float = 0  # at 1, a facility's temperature goes with its flows, so that busy ones are not frozen first
    trials: float = 0  # of moves of groups, for each location
    leaps: bool = False  # whether the first is of large groups, and made whatever it costs

    @property
    def tempers(self) -> bool:
        return bool(self.sweeps or self.trials)


TABU, BRIEF_TABU = Operator(), Operator(brief_tabus=True)
FOUNDING = (TABU, BRIEF_TABU, Operator(sweeps=120, heats=(0.15, 0.3), evenness=0.7))
BREEDING = (
    TABU,
    BRIEF_TABU,
    Operator(sweeps=45, heats=(0.005, 0.08), evenness=0.5),
    Operator(crosses=False, sweeps=40, heats=(0.01, 0.12), evenness=1.1),
    Operator(crosses=False, trials=0.5),
    Operator(crosses=False, trials=1, leaps=True),
)


class Temperer:
    """Made once the first walk stands at a good layout, whose deltas give the temperatures."""

    def __init__(self, search: SwapSearch) -> None:
        self.search, self.clusters = search, Clusters(search.reduction)
        space, walk, reduction = search.space, search.walks[0], search.reduction
        i, j = np.sort(np.random.default_rng(0).integers(space.size, size=(2, _SAMPLED_SWAPS)), axis=0)
        pairs = space.column[i] + j * LANES
        rises = walk.delta[pairs].astype(float)
        usual = (walk.expiry[pairs] < NEVER) & (rises > space.tolerance) & (rises < (space.penalty / 2 or np.inf))
        self._swaps, self._rises = (i[usual], j[usual]), rises[usual]
        weights = sum((flows + flows.T).sum(axis=1) * distances.mean() for flows, distances in reduction.terms)
        weights = weights + np.ptp(reduction.linear, axis=1) / 2
        self._weights = weights / (weights.mean() or 1) + 1e-3
        self._thermometer = cache(self._calibrated)

    def treat(self, children: Layout, operator: Operator, slowness: float, thread: int) -> Treatment:
        search, space, random = self.search, self.search.space, self.search.randoms[thread]
        heft, heats, temperatures = self._thermometer(operator.evenness)
        lowest, highest = operator.heats
        draw = self.clusters.leaps if operator.leaps else self.clusters.moves
        moves = draw(random, len(children), int(operator.trials * space.size))
        treatment = Treatment(
            children=children,
            sweeps=int(operator.sweeps * slowness),
            hot=np.interp(lowest * (highest / lowest) ** random.random(len(children)), heats, temperatures),
            cold=float(np.interp(_COLD, heats, temperatures)),
            heft=heft,
            luck=random.standard_exponential(4 * space.size + 1000),
            nearest=self.clusters.nearest,
            moves=moves,
            leaps=operator.leaps,
            outcomes=np.zeros((*moves.shape[:2], 2)),
            kept=aligned_zeros((space.size + 1) * space.width, space.flow.dtype),
        )
        temper(space, walk := search.walks[thread], treatment)
        search.offer(walk.tally["best_cost"], walk.best, thread)  # which a halt would otherwise lose
        return treatment

    def _calibrated(self, evenness: float) -> tuple[Matrix, Matrix, Matrix]:
        """Each facility's share in the temperature of a swap, and rising heats with their temperatures."""
        heft, (i, j) = self._weights**evenness / 2, self._swaps
        rises = self._rises / (heft[i] + heft[j]) if len(i) else np.ones(1)
        temperatures = np.geomspace(rises.min() / 10, rises.max(), 40)
        return heft, np.exp(-rises / temperatures[:, None]).mean(axis=1), temperatures
