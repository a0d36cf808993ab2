"""Cars do not go back in a month in which like ones are leased."""

import random
from collections import defaultdict
from datetime import date

import pytest

from tests.fleet.sizing.leases.calendars import THREE_TERMS, in_riders, plant, rows
from tests.fleet.support import COST, about

pytestmark = pytest.mark.usefixtures("few_runs")
MARCH = "2025-03"


def swaps(result):
    """List the months in which cars go back and new ones of their type come."""
    actions = defaultdict(set)
    for action in result.actions:
        actions[action.month, action.type].add(action.action)
    return [month for (month, _), done in actions.items() if {"return", "lease"} <= done]


@pytest.mark.parametrize("in_doubt", [1, 2, 9])
def test_a_rider_takes_two_terms_where_only_some_of_its_cars_are_sure(calendar, needing, in_doubt):
    needing([25], sure=[[25 - in_doubt]])
    result = calendar(in_riders(plant(25, *THREE_TERMS), 25))
    assert rows(result) == {
        (MARCH, "renew", "R1", 60): 25 - in_doubt,
        (MARCH, "renew", "R1", 12): in_doubt,
    }
    assert not about(result, "Swap")


def test_a_rider_is_split_to_keep_the_two_cars_that_are_still_needed(calendar, needing):
    needing([25, 25, 2])
    assert rows(calendar(in_riders(plant(25, *THREE_TERMS), 25))) == {
        (MARCH, "renew", "R1", 60): 2,
        (MARCH, "return", "R1", None): 23,
    }


def test_whole_leases_can_force_a_swap_and_the_answer_says_so(calendar, needing):
    needing([25, 25, 2])
    result = calendar(in_riders(plant(25, *THREE_TERMS), 25), whole_leases=True)
    assert rows(result) == {(MARCH, "lease", None, 60): 2, (MARCH, "return", "R1", None): 25}
    assert about(result, "Swap")


@pytest.mark.parametrize(("rent", "swapped"), [(800, []), (790, []), (700, [MARCH])])
def test_a_rival_must_be_really_cheaper(calendar, needing, rent, swapped):
    needing([25, 25, 2])
    offers = ["T", 60, 800, 0, 0, 0, "L"], ["T", 60, rent, 0, None, 0, "RIVAL"]
    assert swaps(calendar(in_riders(plant(25, *offers), 25))) == swapped


@pytest.mark.parametrize("seed", range(4))
def test_no_fleet_swaps_cars_that_it_could_renew_on_the_same_offer(calendar, needing, seed):
    chance = random.Random(seed)
    sizes = [chance.randint(3, 25) for _ in range(chance.randint(2, 4))]
    ends = [date(2025, chance.randint(1, 12), 28) for _ in sizes]
    ends = [end for end, size in zip(ends, sizes, strict=True) for _ in range(size)]
    offers = [
        [*offer, chance.randint(0, 3), None, chance.choice([0, 500])] for offer in THREE_TERMS
    ]
    levels = [round(sum(sizes) * chance.uniform(0.5, 1.1)) for _ in range(4)]
    need = [cars for cars in levels for _ in range(7)]
    needing(need, sure=[[cars - seed % 3 * 2 for cars in need]])
    tables = in_riders(plant(sum(sizes), *offers), *sizes).put(COST, "Lease End", ends)
    assert swaps(calendar(tables, months=60, holdover_months=seed % 2 * 3)) == []
