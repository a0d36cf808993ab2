"""When a stay in the shop or in storage begins and ends."""

import numpy as np
import pytest

from fleet.ingest.assemble.events.spells import find_spells
from tests.fleet.ingest.assemble.events.in_memory import timeline_of


@pytest.mark.parametrize(
    ("events", "shop", "storage", "unsure"),
    [
        ("0 A E HUB, 1 B E HUB, 5 G E HUB", [1], [], []),
        ("0 A E HUB, 1 S E HUB, 5 G E HUB", [], [1], []),
        ("0 A E HUB, 1 S E HUB", [], [1], []),
        ("0 B E HUB, 2 P E HUB, 3 S E YARD, 7 P E YARD", [0], [2], [0]),
        # The car is emptied for the shop.
        ("0 B L HUB, 5 G E HUB", [0], [], []),
        # The car delivers its load first, so the repair is of another fault.
        ("0 B L HUB, 2 P L HUB, 4 W E PORT, 9 G E PORT", [0], [], [0, 2]),
    ],
)
def test_a_spell_lasts_until_its_own_repair_or_until_the_car_moves(events, shop, storage, unsure):
    spells = find_spells(timeline_of(events))
    assert [np.flatnonzero(flags).tolist() for flags in spells] == [shop, storage, unsure]
