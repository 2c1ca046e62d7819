"""What each table is."""

import pytest

from layoutopt import InputError
from layoutopt.files.reading import Reading
from tests.sheets import DISTANCES, FLOWS, NAMES, clean, labelled, read, text, xlsx


def test_an_unclear_role_is_asked_for_and_can_be_given():
    files = [text("a.csv", DISTANCES), text("b.csv", FLOWS)]
    with pytest.raises(InputError, match="--flows and --distances"):
        read(*files)
    assert read(*files, **{"b.csv": "Flows"}).flows.tolist() == FLOWS
    reading = Reading([xlsx(clean() | {"Flows 2027": labelled(NAMES, DISTANCES)})])
    with pytest.raises(InputError, match="Each of these seems to hold the flows"):
        reading.project()
    assert reading.project({reading.tables[-1].where: "Flows"}).problem.flows.tolist() == DISTANCES
