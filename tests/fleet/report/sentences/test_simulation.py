"""The answer of `simulate` in words, for a fleet that has 40 cars at 8,400 a year and needs 30."""

from dataclasses import replace

import pytest

from fleet.report.sentences import simulation
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.simulation.worst_month import WorstMonth
from tests.fleet.report.variants import monthly_needs, varied


def after_the_count(result, **changes):
    """Return the sentences after those on the cars needed and the cars to spare."""
    return simulation.simulation_answer(varied(result, **changes))[2:]


def test_a_steady_fleet_is_told_its_need_and_its_spare_cars_and_no_more(results):
    assert simulation.simulation_answer(results.simulation) == [
        "You need 30 cars next year, and have 40.",
        "That is 10 to spare, about 84,000 a year in leases.",
    ]


@pytest.mark.parametrize(("cars_now", "words"), [(31, "1 to spare"), (29, "1 too few")])
def test_one_car_makes_the_difference_between_spare_and_short(results, cars_now, words):
    said = simulation.spare_or_short(replace(results.simulation, cars_now=cars_now))
    assert said == f"That is {words}, about 8,400 a year in leases."


def test_a_count_that_holds_only_from_march_says_what_january_takes(results):
    result = replace(results.simulation, months=monthly_needs(36, 33, *[30] * 10))
    assert simulation.need_sentence(result) == "You need 30 cars from Mar 2025, and have 40."
    assert after_the_count(result) == [
        "Jan 2025 takes 36 cars, since those that left before are still out."
    ]
    assert simulation.first_months(results.simulation) == ""


@pytest.mark.parametrize(
    ("december", "standby", "lines"),
    [(41, 0, ["Dec 2025 takes 41 cars."]), (40, 0, []), (41, 11, [])],
)
def test_the_years_busiest_month_is_named_if_it_takes_more_cars_than_are_had_or_kept(
    results, december, standby, lines
):
    next_january = 50
    months = monthly_needs(*[30] * 11, december, next_january)
    assert after_the_count(results.simulation, months=months, standby=standby) == lines


@pytest.mark.parametrize(
    ("cars_low", "ending"), [(29, ": it could take as few as 29."), (30, "."), (None, ".")]
)
def test_hidden_waiting_gives_a_low_end_only_and_only_below_the_count(results, cars_low, ending):
    doubt = Doubt("dwell", ("A",), cars_low, 45, 30)
    result = varied(
        results.simulation, in_doubt=True, cars_low=cars_low, cars_high=45, grounds__doubts=(doubt,)
    )
    said = simulation.need_sentence(result)
    assert said == f"Count on 30 cars next year, and you have 40{ending}"


def test_three_pools_that_lack_cars_are_named_and_the_rest_counted(results):
    pools = [replace(results.simulation.pools[0], pool=name, cars_now=29) for name in "PQRST"]
    assert after_the_count(results.simulation, pools=pools) == [
        "More are needed at P, Q, R and 2 more."
    ]


def test_a_price_for_missed_loads_brings_the_rent_and_takes_the_worst_months_place(results):
    result = varied(
        results.simulation,
        worst_month=WorstMonth("2025-07", 0.9),
        yearly_rent=250_000,
        missed_loads=7,
        service=0.98,
    )
    worst = "The worst month, Jul 2025, gets 90.0% on time."
    assert after_the_count(result) == [worst]
    assert after_the_count(result, in_doubt=True) == []
    assert after_the_count(result, worst_month=None) == []
    assert after_the_count(result, scenario__shortage_cost=100) == [
        "At each pool's own rents, the cars needed cost 250,000 a year.",
        "With the cars needed, 98.0% of loads get one in time. About 7 a year go another way, "
        "for 700 more.",
    ]


@pytest.mark.parametrize(
    ("service_now", "in_doubt", "lines"),
    [(0.8, False, ["Today's cars would ship 80.0% on time."]), (0.96, False, []), (0.8, True, [])],
)
def test_todays_service_is_told_only_if_it_is_surely_worse(results, service_now, in_doubt, lines):
    changes = {"service": 0.96, "service_now": service_now, "in_doubt": in_doubt}
    assert after_the_count(results.simulation, **changes) == lines


@pytest.mark.parametrize(("forecast", "than"), [(False, "the last"), (True, "the forecast")])
def test_even_a_fleet_of_one_has_a_margin_over_the_year_that_it_rests_on(results, forecast, than):
    pool = replace(results.simulation.pools[0], cars_needed=1, cars_safe=2)
    result = varied(
        results.simulation, pools=[pool], cars_plain=1, cars_safe=2, grounds__forecast=forecast
    )
    assert simulation.margin(result) == (
        f"1 more car, at 8,400 a year, would cover a year about 100% busier than {than}."
    )
    assert simulation.margin(replace(result, cars_plain=0)) == ""


def lacking_three(result, spare):
    """Return a fleet with 3 too few in one pool, `spare` in another, and one car for gin only."""
    pool, (first, *others) = result.pools[0], result.fleet.cars
    pools = [
        replace(pool, cars_now=7, cars_needed=10),
        replace(pool, cars_now=20 + spare, cars_needed=20),
    ]
    cars = [replace(first, products=frozenset({"GIN"})), *others]
    return varied(result, pools=pools, cars_now=27 + spare, fleet__cars=cars)


def test_one_car_with_a_list_of_products_keeps_spare_and_short_apart(results):
    assert simulation.spare_and_short(lacking_three(results.simulation, spare=5)) == (
        "There are 5 to spare in some places and 3 too few in others: not every car may carry "
        "every product."
    )
    assert simulation.spare_and_short(lacking_three(results.simulation, spare=0)) == ""


def test_one_spare_car_and_one_missed_load_are_in_the_singular(results):
    spare = simulation.spare_and_short(lacking_three(results.simulation, spare=1))
    assert spare.startswith("There is 1 to spare in some places and 3 too few in others")
    priced = varied(results.simulation, missed_loads=1.2, scenario__shortage_cost=100)
    assert simulation.missed_loads(priced).endswith(
        "About 1 a year goes another way, for 100 more."
    )
