"""The one name that each place in a feed is given."""

import pytest

from fleet.ingest.layout.cells import Cells
from fleet.ingest.values.stations import name_stations


@pytest.mark.parametrize(
    ("states", "expected"),
    [
        (["KY", "Kentucky"], ["PARIS", "PARIS"]),
        (["KY", "Texas"], ["PARIS, KY", "PARIS, TX"]),
        (["KY", "zz"], ["PARIS, KY", "PARIS, ZZ"]),
    ],
)
def test_a_name_includes_its_state_only_if_two_states_have_such_a_town(states, expected):
    column = Cells.of([("PARIS", state) for state in states])
    names, (numbers,) = name_stations([column], known=[], maybe_cut=set())
    assert [names[number] for number in numbers] == expected
