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


@pytest.mark.parametrize(
    ("state", "known", "expected"),
    [
        ("BC", ["Prince George"], "Prince George"),
        ("BC", ["Prince George, BC"], "Prince George"),
        ("BC", ["Prince George, VA"], "PRIGEORGE"),
    ],
)
def test_a_short_name_is_restored_unless_the_states_differ(state, known, expected):
    names, _ = name_stations([Cells.of([("PRIGEORGE", state)])], known, maybe_cut=set())
    assert names == ["", expected]


def test_a_town_with_no_state_keeps_its_bare_name_beside_its_namesakes():
    names, _ = name_stations([Cells.of([("PARIS", "")])], ["PARIS, KY", "PARIS, TX"], set())
    assert names == ["", "PARIS"]
