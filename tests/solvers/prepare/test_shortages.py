"""What cannot fit, in rooms and square metres."""

import numpy as np
import pytest

from layoutopt import Facility, Location, Problem, RuleConflictError, solve


def along_a_corridor(facilities, locations):
    places = 10.0 * np.arange(len(locations))
    flows = 1 - np.eye(len(facilities))
    return Problem(flows, abs(places[:, None] - places), facilities=facilities, locations=locations)


def refusal(problem):
    with pytest.raises(RuleConflictError) as error:
        solve(problem)
    return str(error.value)


def test_departments_that_compete_for_too_few_rooms():
    units = [Facility("X-ray", "Shielded", rooms=3), Facility("CT", "Shielded", rooms=2), Facility("Office")]
    rooms = [Location(f"R{k}", "Shielded" if k < 3 else "Plain") for k in range(6)] + [Location("R6")]
    words = refusal(along_a_corridor(units, rooms))
    assert "X-ray (3) and CT (2) need 5 rooms" in words and "1 room is lacking" in words and "Office" not in words


def test_departments_that_overfill_their_floor():
    units = [Facility("Lab", area=300), Facility("Ward", area=450), Facility("Office", area=20)]
    floors = [Location(name, area=700, holds=np.inf) for name in ("Ground", "First")]
    words = refusal(along_a_corridor(units, floors).only("Lab", ["Ground"]).only("Ward", ["Ground"]))
    assert "Lab and Ward need 750 m²" in words and "50 m² is lacking" in words and "Office" not in words


def test_a_spread_that_no_rooms_can_meet():
    units = [Facility("Ward", rooms=5, spread=10), Facility("Office")]
    words = refusal(along_a_corridor(units, [Location(f"R{k}") for k in range(8)]))
    assert "Ward needs 5 rooms together" in words and "wider Spread" in words
