"""Distances from coordinates, and walks along corridors."""

from collections.abc import Sequence

import numpy as np

from layoutopt.building.network import Link, Network
from layoutopt.model.errors import InputError
from layoutopt.model.matrices import Matrix
from layoutopt.model.names import Names
from layoutopt.model.parts import Corridor, Location, Settings, Waypoint
from layoutopt.model.words import listed


def _gaps(start: Matrix, end: Matrix, settings: Settings) -> Matrix:
    """Between points given as (x, y, floor) along the last axis."""
    across, along, floors = (np.abs(start[..., axis] - end[..., axis]) for axis in range(3))
    flat = np.hypot(across, along) if settings.metric == "straight" else across + along
    return np.asarray(flat + floors * (settings.floor_change or 0))


def _points(places: Sequence[Location | Waypoint]) -> Matrix:
    return np.array([(place.x, place.y, place.floor) for place in places], dtype=float)


class Building:
    def __init__(
        self,
        locations: Sequence[Location],
        waypoints: Sequence[Waypoint],
        corridors: Sequence[Corridor],
        settings: Settings,
    ) -> None:
        self.locations, self.corridors, self.settings = locations, corridors, settings
        self.places: list[Location | Waypoint] = [*locations, *waypoints]
        self.names = Names((place.name for place in self.places), "location or waypoint")

    def distances(self, traffic: str | None = None) -> Matrix:
        """Along the corridors where there are any, else from the coordinates. Only a kind may find no way."""
        if not self.corridors:
            if unplaced := [place.name for place in self.locations if place.x is None or place.y is None]:
                raise InputError(f"There is no X and Y for {listed(unplaced)}. Fill them in, or add a Distances table.")
            points = _points(self.locations)
            return _gaps(points[:, None], points[None], self.settings)
        distances = self.network().distances(self.names[: len(self.locations)], traffic)
        if traffic is None:
            self._require_connected(np.isfinite(distances))
        return distances

    def network(self) -> Network:
        """Its nodes are the locations, then the waypoints, and its links are the corridors in their order."""
        points = _points(self.places)
        links = []
        for corridor in self.corridors:
            start, end = self.names.position(corridor.start), self.names.position(corridor.end)
            length = corridor.length
            if length is None:
                length = float(_gaps(points[start], points[end], self.settings))
            if np.isnan(length):
                raise InputError(
                    f"The corridor from {corridor.start} to {corridor.end} has no length. "
                    "Give it one, or give both ends an X and Y."
                )
            kind = "corridor" if points[start, 2] == points[end, 2] else "stairs"
            name = f"{corridor.start} – {corridor.end}"
            links.append(Link(start, end, length, name, kind, corridor.one_way, corridor.width, corridor.closed_to))
        return Network(self.names, points[:, :2], points[:, 2].astype(int), links)

    def _require_connected(self, reaches: np.ndarray) -> None:
        hub = int((reaches & reaches.T).sum(axis=1).argmax())
        faults = [
            f"{listed((self.names[i] for i in cut_off), most=50)} {fault} {self.names[hub]}. "
            "Add a corridor, or check the one-way links."
            for fault, cut_off in (
                ("cannot be reached from", np.flatnonzero(~reaches[hub])),
                ("can be reached, but no way leads back to", np.flatnonzero(reaches[hub] & ~reaches[:, hub])),
            )
            if len(cut_off)
        ]
        if faults:
            raise InputError(*faults)
