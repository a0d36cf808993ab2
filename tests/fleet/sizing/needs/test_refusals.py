"""A question that the tables cannot answer is refused, with what to do instead."""

import pytest

import fleet
from tests.fleet.support import COST, DETAIL, steady


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("simulate", "or use fleet analyze, which needs none"),
        ("review", "or use fleet analyze, which needs none"),
        ("leases", "or use fleet plan --service 0, which needs none"),
        ("plan", "or add --service 0 to plan on volume alone"),
    ],
)
def test_without_ship_dates_each_command_names_its_way_round(load, command, words):
    undated = load(steady(31, cars=10).drop(DETAIL, "Ship Date"), days=31)
    with pytest.raises(fleet.InputError, match=words):
        getattr(fleet, command)(undated)


def test_a_shortage_cost_needs_a_rent_to_be_weighed_against(load):
    owned = load(steady(31, cars=10).put(COST, "Monthly Cost", 0))
    with pytest.raises(fleet.InputError, match="is weighed against the rent, but no leased car"):
        fleet.simulate(owned, shortage_cost=500)


@pytest.mark.parametrize(("days", "place"), [({"B": 3}, "B"), (3, "a customer")])
def test_a_customers_days_need_a_dwell_to_replace(load, days, place):
    with pytest.raises(fleet.OptionError, match=f"replaces a dwell, but no trip to {place} has"):
        fleet.simulate(load(steady(31, cars=10)), customer_days=days)


def test_cycles_needs_the_days_of_a_leg(load):
    with pytest.raises(fleet.InputError, match=r"No trip has a leg time\. Add the railroads'"):
        fleet.cycles(load(steady(31, cars=10).drop(DETAIL, "Cycle Time"), cycle_days=10))
