"""A question that the tables cannot answer is refused, with what to do instead."""

import pytest

import fleet
from fleet.options.option import EVERY_PLACE
from fleet.sizing.needs.refusals import check_question, forecast_loads
from tests.fleet.sizing.needs.on_paper import asking, models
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


def test_a_shortage_cost_needs_ship_dates(load):
    undated = load(steady(3).drop(DETAIL, "Ship Date"), days=3)
    with pytest.raises(fleet.InputError, match="or leave out --shortage-cost"):
        check_question(undated, asking(shortage_cost=500))


def test_an_offer_is_no_rent_to_go_by_if_the_cars_are_leased_in_two_currencies(load):
    tables = steady(3, cars=2).put(COST, "Currency", ["USD", "CAD"])
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost"], ["T", 12, 900]]
    with pytest.raises(fleet.InputError, match="has a Monthly Cost in one currency"):
        check_question(load(tables), asking(shortage_cost=500))


def test_all_customers_days_can_be_set_if_one_has_a_dwell_but_not_the_others_alone(load):
    tables = steady(2).put(DETAIL, "Destination", ["B", "C"])
    history = load(tables.put(DETAIL, "Destination Dwell", [4, None]))
    check_question(history, asking(customer_days=((EVERY_PLACE, 3),)))
    with pytest.raises(fleet.OptionError, match="no trip to C has one"):
        check_question(history, asking(customer_days=(("C", 3),)))


def yearly_loads(load, by_month):
    tables = steady(3)
    tables["Forecast"] = [["Lane", "Month", "Loads"]]
    tables["Forecast"] += [["A - B", month, loads] for month, loads in by_month.items()]
    (model,) = models(load(tables))
    return forecast_loads(model.baseline.fleet, [model.pool])


def test_a_pool_may_have_10_000_loads_in_a_month_and_no_more(load):
    assert yearly_loads(load, {"2025-01": 10_000, "2025-02": 2000}) == 12 * 6000
    with pytest.raises(fleet.InputError, match="gives A 10,001 loads in one month, and the limit"):
        yearly_loads(load, {"2025-01": 10_001, "2025-02": 2000})
