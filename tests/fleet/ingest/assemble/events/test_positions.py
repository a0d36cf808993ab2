"""The searches for flagged positions, against a plain search of every short array."""

from itertools import product

import numpy as np

from fleet.ingest.assemble.events import positions

PLACES = np.arange(4)
EVERY_ARRAY = [np.array(flags) for flags in product([False, True], repeat=4)]


def flagged(flags, low, high):
    return [place for place in range(low, high + 1) if flags[place]]


def test_a_search_backwards_finds_the_last_flag_or_gives_minus_one():
    for flags in EVERY_ARRAY:
        so_far = [max(flagged(flags, 0, place), default=-1) for place in PLACES]
        assert positions.last_so_far(flags).tolist() == so_far
        assert positions.last_at_or_before(flags, PLACES).tolist() == so_far
        assert positions.last_before(flags, PLACES).tolist() == [-1, *so_far[:-1]]


def test_a_search_of_a_range_takes_in_both_ends_or_gives_minus_one():
    low, high = np.array(list(product(PLACES, PLACES))).T
    for flags in EVERY_ARRAY:
        found = [flagged(flags, *ends) or [-1] for ends in zip(low, high, strict=True)]
        assert positions.first_between(flags, low, high).tolist() == [each[0] for each in found]
        assert positions.last_between(flags, low, high).tolist() == [each[-1] for each in found]
