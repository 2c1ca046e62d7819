"""Trips on the plan: along the corridors, as wide as their load, or as curves where no corridors are known."""

from collections.abc import Collection
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from layoutopt.building.network import Network
from layoutopt.building.problems import network_of
from layoutopt.model.costs import among_parts, within_facilities
from layoutopt.model.layouts import Rooms
from layoutopt.model.matrices import Matrix
from layoutopt.model.names import Names
from layoutopt.model.problem import Problem
from layoutopt.model.words import number
from layoutopt.plots import marks
from layoutopt.plots.geometry import Geometry
from layoutopt.plots.lanes import Lanes, lanes_of

_FULL = 14.0  # the width of today's heaviest load. One scale serves every layout, so that they can be compared
_WIDEST = 26.0


class Lines(NamedTuple):
    """The SVG that goes under the rooms and over them, and the legend's words for it."""

    under: str = ""
    over: str = ""
    legend: str = ""


class Flows:
    def __init__(self, problem: Problem, geometry: Geometry, layout: Rooms, floors: Collection[int]) -> None:
        self.problem, self.geometry, self.layout, self.floors = problem, geometry, layout, floors
        self.network = network_of(problem) if geometry.drawing or geometry.corridors else None

    def lines(self, most: int, traffic: str | None = None) -> Lines:
        """Of one kind of traffic, or of all. `most` limits the curves; along corridors, all trips are drawn."""
        if traffic is not None:
            traffic = Names((kind.name for kind in self.problem.traffic), "traffic").spelling(traffic)
        if most <= 0:
            return Lines()
        return self._along(traffic) if self.network else self._direct(most, traffic)

    @cached_property
    def lanes(self) -> Lanes:
        assert self.network
        return lanes_of(self.geometry, self.network)

    def loads(self, layout: Rooms, traffic: str | None) -> Matrix:
        """[lane] the trips along it, both ways together."""
        problem, kinds = self.problem, [kind for kind in self.problem.traffic if traffic in (None, kind.name)]
        trips = [(kind.name, among_parts(kind.flows, problem.owner)) for kind in kinds]
        groups: list[tuple[str | None, Matrix]] = [*trips] or [(None, among_parts(problem.flows, problem.owner))]
        inner = np.array([unit.inner_trips for unit in problem.facilities])
        if traffic is None and inner.any():
            groups.append((None, within_facilities(inner, problem.owner)))
        places = tuple(problem.location_names[k] for k in problem.positions(layout))
        loads = sum(_loads(self.network, places, flows.astype(float).tobytes(), kind) for kind, flows in groups)
        return np.asarray(self.lanes.carries @ loads)

    def _along(self, traffic: str | None) -> Lines:
        loads = self.loads(self.layout, traffic)
        full = self.loads(self.problem.current_rooms or self.layout, traffic).max(initial=0) or loads.max(initial=0)
        if not full:
            return Lines()
        widths = np.clip(np.rint(2 * _FULL * loads / full) / 2, 0.8, _WIDEST)
        widths[(loads <= 0) | ~np.isin(self.lanes.floors, list(self.floors))] = 0
        drawn = "".join(
            marks.path("flow", "".join(self.lanes.courses[widths == width]), f'stroke-width="{width}"')
            for width in np.unique(widths[widths > 0]).tolist()
        )
        heaviest = f"{number(float(f'{loads.max():.3g}'))} per {self.problem.settings.period}"
        legend = f"{traffic or 'Trips'}: the widest line is {heaviest}"
        return Lines("", drawn, legend) if self.geometry.drawing else Lines(drawn, "", legend)

    def _direct(self, most: int, traffic: str | None) -> Lines:
        problem, geometry = self.problem, self.geometry
        flows = next((kind.flows for kind in problem.traffic if kind.name == traffic), problem.flows)
        position, size = problem.location_names.position, len(problem.locations)
        hubs = np.array([geometry.middle([*map(position, self.layout[name])]) for name in problem.facility_names])
        trips = np.bincount((hubs[:, None] * size + hubs).ravel(), flows.ravel(), size**2).reshape(size, size)
        trips = np.triu(trips + trips.T, 1).ravel()  # between locations, so that those who share one share a line
        busy = np.flatnonzero(trips)
        busiest, curves = busy[np.argsort(-trips[busy], kind="stable")[:most]].tolist(), []
        for k in busiest:
            pair = divmod(k, size)
            if (levels := {geometry.floors[room] for room in pair}).issubset(self.floors):
                centres = [complex(*geometry.points[room]) for room in pair]
                control = marks.bend(centres[0], centres[1], 0.08)
                start, end = (
                    geometry.boxes[room].rim(control) if problem.site.shared[room] else centre
                    for room, centre in zip(pair, centres, strict=True)
                )
                width = f'stroke-width="{1 + 8 * trips[k] / trips[busiest[0]]:.1f}"'
                kind = "flow direct" + " across" * (len(levels) > 1)
                curves.append(marks.path(kind, marks.curve(start, control, end), width))
        legend = f"{traffic + ', b' if traffic else 'B'}usiest routes: thicker is more trips"
        return Lines("", "".join(curves), legend) if curves else Lines()


@lru_cache(maxsize=12)
def _loads(network: Network, places: tuple[str, ...], trips: bytes, traffic: str | None) -> Matrix:
    """Today's are asked for again after every drop."""
    return network.loads(places, np.frombuffer(trips).reshape(len(places), -1), traffic)
