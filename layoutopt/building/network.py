"""Points joined by links, and the walks along them. Both a drawing and a list of corridors become one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from layoutopt.model.matrices import Matrix
from layoutopt.model.names import Names, name_key

_DOORWAY = 2.0**34  # millimetres: longer than any walk, and small enough for sums to stay exact
_SOURCES_AT_ONCE = 256


class Link(NamedTuple):
    start: int
    end: int
    length: float
    through: str  # the corridor, space, door, stairs or lift
    kind: str = "corridor"  # a space's use, "door" or "opening"; or "stairs" or "lift" between floors
    one_way: bool = False
    width: float | None = None
    closed_to: tuple[str, ...] = ()
    doorways: int = 0  # how many rooms it enters or leaves


class Route(NamedTuple):
    length: float
    points: list[tuple[float, float, int]]  # x, y and floor
    links: list[int]


@dataclass(frozen=True, eq=False)
class Network:
    """`traffic` names a kind, whose closed links are then left out."""

    names: Names  # of the first nodes, where walks start and end
    points: Matrix  # [node] x, y; NaN where they are not known
    floors: np.ndarray  # [node]
    links: Sequence[Link]
    # Walks cross as few rooms as they can, and lengths are whole millimetres. Otherwise they are just the shortest.
    keeps_to_corridors: bool = False

    @property
    def lengths(self) -> Matrix:
        return np.array([link.length for link in self.links], dtype=float)

    def distances(self, places: Sequence[str], traffic: str | None = None) -> Matrix:
        """Among these places. Infinite where there is no way."""
        nodes = self._nodes(places)
        found = np.empty((len(nodes),) * 2)
        for rows, lengths, _ in self._searches(self._graph(traffic)[0], nodes):
            found[rows] = self._in_metres(lengths[:, nodes])
        # The same links summed in the opposite order may differ in the last digit.
        return np.where(np.isclose(found, found.T, rtol=1e-12, atol=0), np.minimum(found, found.T), found)

    def predecessors(self, places: Sequence[str], traffic: str | None = None) -> np.ndarray:
        """[place, node] the last node but one on the walk; negative where there is none."""
        return np.vstack([before for *_, before in self._searches(self._graph(traffic)[0], self._nodes(places))])

    def route(self, start: str, end: str, traffic: str | None = None) -> Route | None:
        """One walk, or None where there is no way."""
        graph, link_between = self._graph(traffic)
        first, last = self._nodes([start, end])
        _, lengths, before = next(self._searches(graph, np.array([first])))
        if np.isinf(lengths[0, last]):
            return None
        nodes = [last]
        while nodes[-1] != first:
            nodes.append(before[0, nodes[-1]])
        path = np.array(nodes[::-1])
        return Route(
            float(self._in_metres(lengths[0, last])),
            [
                (x, y, floor)
                for (x, y), floor in zip(self.points[path].tolist(), self.floors[path].tolist(), strict=True)
            ],
            link_between(path[:-1], path[1:]).tolist(),
        )

    def loads(self, places: Sequence[str], trips: Matrix, traffic: str | None = None) -> Matrix:
        """The trips along each link, both ways together. `trips` is [from, to]; those with no way are left out."""
        graph, link_between = self._graph(traffic)
        nodes, loads = self._nodes(places), np.zeros(len(self.links))
        busy = np.flatnonzero(trips.any(axis=1))
        for rows, _, before in self._searches(graph, nodes[busy]):
            block = trips[busy[rows]]
            source, target = np.nonzero(block)
            amount, here = block[source, target], nodes[target]
            while len(here):  # every trip takes one step back at a time
                back = before[source, here]
                source, amount, here, back = (values[back >= 0] for values in (source, amount, here, back))
                loads += np.bincount(link_between(back, here), amount, len(loads))
                here = back
        return loads

    def _nodes(self, places: Sequence[str]) -> np.ndarray:
        return np.array([self.names.position(place) for place in places], dtype=np.int64)

    def _graph(self, traffic: str | None) -> tuple[Any, Any]:
        """The weights for scipy, and a function from the nodes of steps to their links."""
        from scipy.sparse import csr_array  # slow to import, and needed only with corridors

        size, kind = len(self.points), name_key(traffic or "")
        steps = np.array(
            [
                (start * size + end, k)
                for k, link in enumerate(self.links)
                if not (link.closed_to and kind in map(name_key, link.closed_to))
                for start, end in ((link.start, link.end), (link.end, link.start))[: 1 if link.one_way else 2]
            ],
            dtype=np.int64,
        ).reshape(-1, 2)
        weights = self.lengths
        if self.keeps_to_corridors:
            weights = np.rint(weights * 1000) + _DOORWAY * np.array([link.doorways for link in self.links])
        steps = steps[np.argsort(weights[steps[:, 1]], kind="stable")]
        keys, lightest = np.unique(steps[:, 0], return_index=True)
        links = steps[lightest, 1]
        graph = csr_array((weights[links], np.divmod(keys, max(size, 1))), shape=(size, size), dtype=float)
        return graph, lambda start, end: links[np.searchsorted(keys, start.astype(np.int64) * size + end)]

    def _searches(self, graph: Any, sources: np.ndarray) -> Iterator[tuple[slice, Matrix, np.ndarray]]:
        from scipy.sparse.csgraph import dijkstra

        for first in range(0, len(sources), _SOURCES_AT_ONCE):
            rows = slice(first, first + _SOURCES_AT_ONCE)
            lengths, before = dijkstra(graph, indices=sources[rows], return_predecessors=True)
            yield rows, lengths, before

    def _in_metres(self, weights: Any) -> Any:
        if not self.keeps_to_corridors:
            return weights
        return np.where(np.isinf(weights), np.inf, np.nan_to_num(weights, posinf=0) % _DOORWAY / 1000)
