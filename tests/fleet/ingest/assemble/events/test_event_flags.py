"""The facts about each event on which the rules for moves rest."""

import numpy as np
import pytest

from fleet.ingest.assemble.events.event_flags import EventFlags
from fleet.ingest.assemble.events.spells import find_spells
from tests.fleet.ingest.assemble.events.in_memory import DAY_0, timeline_of


def flags_of(*cars, outages=()):
    timeline = timeline_of(*cars)
    return EventFlags(timeline, find_spells(timeline), DAY_0 + np.reshape(outages, (-1, 2)))


@pytest.mark.parametrize(
    ("cars", "at_new_place"),
    [
        (["0 W L PLANT, 1 A L -, 2 A L HUB"], [2]),
        (["0 A L HUB, 1 A L -, 2 Z L PLANT"], [2]),
        (["0 W L PLANT, 1 X L -, 2 P L PLANT"], []),
        (["0 W L PLANT", "1 A L -, 2 A L HUB"], []),
    ],
)
def test_an_event_with_no_place_leaves_the_car_where_it_last_was(cars, at_new_place):
    assert np.flatnonzero(flags_of(*cars).new_place).tolist() == at_new_place


@pytest.mark.parametrize("outages", [[(1, 9), (12, 15)], [(1, 4), (7, 15)]])
def test_only_a_cars_first_event_after_outages_takes_the_longest_of_them(outages):
    flags = flags_of("0 W L PLANT, 15 A L HUB, 16 Z L PORT", outages=outages)
    assert flags.outage_days.tolist() == [0, 8, 0]
