"""The terms on which each car can stay or come, and the dates of its lease in every mix."""

import itertools
import random

import pytest

import fleet
from fleet.model import Offer
from fleet.sizing.supply.solver.problem import NO_RIDER
from tests.fleet.sizing.leases.calendars import THREE_TERMS, plant, rows
from tests.fleet.sizing.leases.markets import leased, market_of, problem_of
from tests.fleet.sizing.supply.hand_made import car, pool
from tests.fleet.support import COST, about

pytestmark = pytest.mark.usefixtures("few_runs")
# Blank, before the history, in it, its last day, the first month, later, and past the horizon.
DAYS = [None, "2023-05-10", "2024-07-01", "2024-12-31", "2025-01-15", "2025-06-30", "2031-03-01"]
HEADERS = ("Lease Start", "Lease End", "Retire By")
MIXES = list(itertools.product(DAYS, repeat=len(HEADERS)))
random.Random(0).shuffle(MIXES)
FLEETS = 14


def test_a_car_on_order_with_no_lease_end_comes_and_then_runs_month_to_month(tmp_path):
    tables = plant(15, end="2030-12-31").put(COST, "Lease Start", None)
    tables[COST].append(["Y", 100_000, "T", 600, None, "2025-07-01"])
    result = fleet.leases(fleet.load(tables.csv(tmp_path)))
    assert rows(result) == {("2025-08", "return", None, None): 1}
    assert [month.cost for month in result.months[5:8]] == [12_000, 12_600, 12_000]
    assert "1 car (Y) can go back in any month" in about(result, "No lease end")[0].message


@pytest.mark.parametrize("seed", range(FLEETS))
def test_every_mix_of_dates_gives_a_calendar_and_a_plan(tmp_path, needing, seed):
    """The fleets have every mix between them. A calendar that fails its recheck raises."""
    chance, mixes = random.Random(seed), MIXES[seed::FLEETS]
    needing([chance.randint(5, 20) for _ in range(4) for _ in range(3)])
    tables = plant(10, *THREE_TERMS[: seed % 2 * 2])
    tables[COST] = [["Car", "Capacity (L)", "Type", "Monthly Cost", "Lease", *HEADERS]]
    for number, mix in enumerate(mixes, 1):
        rent, rider = chance.choice([0, 700, 700, 800]), chance.choice([None, "R1", "R1"])
        tables[COST].append([f"X {number}", 100_000, "T", rent, rider, *mix])
    read = fleet.load(tables.csv(tmp_path))
    start = chance.choice([None, None, "2024-10", "2025-04"])
    result = fleet.leases(read, start=start, whole_leases=seed % 3 == 0, gap=0.5)
    assert len(result.months) >= 24
    assert len(fleet.plan(read, by="2025-06-30", gap=0.5).cars) >= len(mixes)


@pytest.mark.parametrize(
    ("facts", "arrival", "months_left", "first_choice"),
    [
        ({}, 0, None, 0),
        ({"lease_end": "2024-12-30"}, 0, None, 0),
        ({"lease_end": "2024-12-31"}, 0, 0, 0),
        ({"lease_end": "2025-03-01"}, 0, 3, 3),
        ({"lease_end": "2027-12-31"}, 0, 36, 24),
        ({"lease_start": "2025-04-20"}, 3, None, 4),
        ({"lease_start": "2025-04-20", "lease_end": "2025-01-31"}, 3, None, 4),
        ({"monthly_cost": 0}, 0, None, 24),
    ],
)
def test_a_cars_dates_become_months_of_a_two_year_calendar(
    facts, arrival, months_left, first_choice
):
    tank = car(**facts)
    market = market_of([tank])
    assert market.arrival(tank) == arrival
    assert market.months_left(tank) == months_left
    assert market.first_choice(tank) == first_choice


def test_new_cars_come_on_the_quotes_that_have_any_or_else_at_the_highest_rent():
    cars = [car("X"), car("Y", monthly_cost=900)]
    quotes = [Offer("T", 12, 700, available=most) for most in (0, 1, None)]
    assert market_of(cars, quotes).offers == quotes[1:]
    assert market_of(cars).offers == [Offer("T", 12, 900)]


@pytest.mark.parametrize(
    ("own", "others", "short"),
    [([3, 36], [], 3), ([6, 36], [3], 6), ([60], [3], 12), ([60], [24], 24), ([36, 60], [], 36)],
)
def test_a_short_term_is_the_cars_shortest_up_to_a_year_or_any_cars_shortest(own, others, short):
    quotes = [Offer("T", term, 700) for term in own] + [Offer("U", term, 700) for term in others]
    market = market_of([leased(), leased("Y", type="U")], quotes)
    assert market.leases[0].menu.short_term == short
    assert problem_of(market).offers[len(own) - 1].menu.short_term == short


@pytest.mark.parametrize(
    ("tank", "terms"),
    [
        pytest.param(leased(), [(24, 650)], id="quoted"),
        pytest.param(leased(type="U"), [(12, None)], id="not quoted"),
        pytest.param(car(type="U"), [], id="from month to month"),
        pytest.param(car(type="U", monthly_cost=0), [], id="owned"),
    ],
)
def test_only_a_lease_with_an_end_and_no_quote_renews_for_a_year_at_its_own_rent(tank, terms):
    [lease] = market_of([tank], [Offer("T", 24, 650)]).leases
    assert list(lease.menu.terms) == terms


def test_a_new_car_renews_on_its_lessors_quotes_or_else_as_it_came():
    quoted = problem_of(market_of([car()], [Offer("T", 6, 900), Offer("T", 24, 650)]))
    assert quoted.offers[0].menu.terms == ((6, 900), (24, 650))
    assert problem_of(market_of([car()])).offers[0].menu.terms == ((12, 700),)


@pytest.mark.parametrize(("quotes", "size"), [([], 60), ([Offer("T", 12, 700)], 0)])
def test_a_type_that_is_too_small_is_a_last_resort_only_with_no_quotes(quotes, size):
    problem = problem_of(market_of([car(capacity=60)], quotes, [pool()]))
    assert problem.size.tolist() == [[0], [size]]


@pytest.mark.parametrize(("order", "litres"), [(90.5, 272), (100.0000001, 300)])
def test_three_cars_need_room_for_three_orders_rounded_up_but_not_for_noise(order, litres):
    problem = problem_of(market_of([car()], pools=[pool(order=order)], months=1), [3])
    assert problem.litres.tolist() == [[litres]]


def test_a_limit_is_on_the_cars_and_the_offered_types_that_could_serve_the_pool():
    """The rows are the three cars, and then new cars of types T and U."""
    cars = [car("X"), car("Small", capacity=10), car("Y", type="U")]
    problem = problem_of(market_of(cars, [Offer("T", 12, 700)], [pool()]), [2], sure=[[1]])
    assert problem.under_limit.T.tolist() == [[True, False, True, True, False]]


def test_a_car_takes_a_sure_place_from_when_it_comes_until_it_ends_or_retires():
    cars = [
        leased("Ends", "2025-03-31"),
        leased("Retires", retire_by="2025-02-28"),
        leased("Comes", lease_start="2025-05-01"),
    ]
    problem = problem_of(market_of(cars, pools=[pool()], months=6), [5], sure=[[4]])
    assert problem.most_long.tolist() == [[2, 2, 3, 4, 3, 3]]


def test_a_return_costs_the_cars_own_figure_or_the_usual_and_nothing_if_it_is_owned():
    cars = [car("W"), car("X", return_cost=300), car("Y", return_cost=0), car("Z", monthly_cost=0)]
    assert problem_of(market_of(cars, return_cost=50)).return_cost.tolist() == [50, 300, 0, 0]


@pytest.mark.parametrize(
    ("rider", "doubts", "delivery", "hurdle"),
    [
        (None, [], 100, 700 - 150),
        (None, [], 900, 0),
        (None, ["unlisted"], 100, 700 - 150),
        ("R1", [], 100, 3 * 700 - 150),
        ("R1", ["unlisted", "cycle"], 100, 6 * 700 - 150),
    ],
)
def test_a_new_car_must_save_months_of_rent_less_delivery_and_return(
    rider, doubts, delivery, hurdle
):
    quotes = [Offer("T", 12, 700, delivery_cost=delivery)]
    market = market_of([leased(lease=rider)], quotes, doubts=doubts, return_cost=50)
    assert problem_of(market).offers[0].hurdle == hurdle


def test_a_rider_is_the_leased_cars_with_one_lease_and_one_end():
    cars = [leased("U", lease="R1"), leased("V", lease="R1"), leased("W", "2025-06-30", lease="R1")]
    cars += [leased("No lease"), leased("Owned", lease="R1", monthly_cost=0)]
    assert market_of(cars).riders.tolist() == [0, 0, 1, NO_RIDER, NO_RIDER]


@pytest.mark.parametrize(
    ("due", "priority"), [(None, 0), ("2024-01-01", 1), ("2025-07-01", 0.75), ("2030-01-01", 0)]
)
def test_the_sooner_a_car_is_due_in_the_shop_the_sooner_it_goes_back(due, priority):
    assert problem_of(market_of([car(qualification_due=due)])).return_priority[0] == priority


def test_one_rider_in_the_fleet_is_enough_to_ask_three_months_of_rent_of_a_new_car():
    market = market_of([leased("X", lease="R1"), leased("Y")], [Offer("T", 12, 700)])
    assert problem_of(market).offers[0].hurdle == 3 * 700
