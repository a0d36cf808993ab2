"""Which car may serve which pool, and at what cost. A pool's median load is 80 litres."""

from datetime import date

import pytest

import fleet
from fleet.model import Offer
from fleet.sizing.supply.rules import cost_fault, make_rules, require_costs
from fleet.sizing.supply.solver.problem import NO_POOL, NO_RETIREMENT
from tests.fleet.sizing.supply.hand_made import car, fleet_of, needs_of, pool, rules_of, unlisted

GIN_AND_RUM = [pool("A", product="gin"), pool("B", product="rum")]


@pytest.mark.parametrize(
    ("tank", "sizes", "home"),
    [
        (car(capacity=80), [80, 80], 0),
        (car(capacity=79), [0, 0], NO_POOL),
        (car(products="rum"), [0, 100], NO_POOL),
        (unlisted(home="B", capacity=60), [0, 60], 1),
    ],
)
def test_a_car_has_a_size_only_in_the_pools_that_it_may_join(tank, sizes, home):
    rules = rules_of([tank], GIN_AND_RUM)
    assert rules.size.tolist() == [sizes]
    assert rules.working_home.tolist() == [home]


def test_more_than_twenty_million_pairs_of_a_car_and_a_pool_are_refused():
    rules = rules_of([car()] * 5001, [pool()] * 4000)
    with pytest.raises(fleet.InputError, match="past a plan's limit of 20,000,000; plan by region"):
        rules.new_cars()


@pytest.mark.parametrize(("last_date", "rent"), [(date(2024, 12, 31), 1500), (None, 2400)])
def test_the_rent_now_leaves_out_the_cars_that_start_after_the_last_shipment(last_date, rent):
    cars = [
        car("X", monthly_cost=700),
        car("Y", monthly_cost=800, lease_start="2024-12-31"),
        car("Z", monthly_cost=900, lease_start="2025-01-01"),
    ]
    assert rules_of(cars, last_date=last_date).rent_now == rent


@pytest.mark.parametrize(
    ("day", "month"),
    [("2020-05-31", 0), ("2025-03-30", 2), ("2025-03-31", 3), ("9999-12-31", NO_RETIREMENT)],
)
def test_a_car_retires_in_the_first_month_that_it_cannot_finish(day, month):
    assert rules_of([car(retire_by=day)]).retires.tolist() == [month]


def test_a_new_car_is_priced_as_the_dearest_car_or_offer_of_its_type():
    rules = rules_of([car("X", monthly_cost=700), car("Y", monthly_cost=900)])
    offers = [Offer("NEW", 12, 650, capacity=100), Offer("NEW", 60, 500, capacity=100)]
    new = rules.new_cars(offers)
    assert (new.types, new.costs) == (("T", "NEW"), (900, 650))


@pytest.mark.parametrize(
    ("rent", "offered", "suited"),
    [(700, "U", True), (1, "U", True), (0, "T", True), (0, "U", False)],
)
def test_a_type_suits_a_pool_only_if_a_rent_or_an_offer_gives_it_a_price(rent, offered, suited):
    rules = rules_of([car("X", monthly_cost=rent), car("Y", type="U")], [pool()])
    assert rules.new_cars([Offer(offered, 12, 700)]).suited[0].tolist() == [suited]


def test_a_type_that_does_not_suit_a_pool_may_join_it_only_if_no_type_does():
    cars = [car("X", products="gin"), car("Y", type="U", capacity=60)]
    new = rules_of(cars, GIN_AND_RUM).new_cars()
    assert new.suited.tolist() == [[True, False], [False, False]]
    assert new.size.tolist() == [[100, 100], [0, 60]]


@pytest.mark.parametrize(
    ("rent", "currencies", "topic", "words"),
    [
        (None, ("USD",), "No monthly cost", "Cost Per Car has no Monthly Cost for 1 car (Y)."),
        (
            700,
            ("CAD", "USD"),
            "Several currencies",
            "Costs are in several currencies (CAD and USD)",
        ),
    ],
)
def test_cars_that_cannot_be_compared_by_cost_are_refused(rent, currencies, topic, words):
    with pytest.raises(fleet.InputError) as caught:
        require_costs(fleet_of([car("X"), car("Y", monthly_cost=rent)], currencies=currencies))
    [finding] = caught.value.findings
    assert finding.topic == topic
    assert finding.message.startswith(words)


@pytest.mark.parametrize(
    ("rents", "move_cost"),
    [
        ([500, 701.23, 2000], 70.12),
        ([0, 500, 900], 50),
        ([0, 0, 800], 80),
        ([0, 0, 0, 0, 500, 600, 2000], 60),
        ([0, 0], 0),
    ],
)
def test_a_move_costs_a_tenth_of_the_median_rent_to_the_cent(rents, move_cost):
    cars = [car(f"X {number}", monthly_cost=rent) for number, rent in enumerate(rents)]
    assert make_rules(needs_of(cars), None).move_cost == move_cost


@pytest.mark.parametrize(("capacity", "suited"), [(79, False), (80, True)])
def test_a_type_of_the_fleet_or_of_an_offer_suits_a_pool_if_it_holds_its_loads(capacity, suited):
    rules = rules_of([car(capacity=capacity)], [pool()])
    new = rules.new_cars([Offer("NEW", 12, 700, capacity=capacity)])
    assert new.suited.tolist() == [[suited], [suited]]


def test_a_type_suits_each_pool_that_one_of_its_cars_may_join():
    cars = [car("X", products="gin"), car("Y", products="rum")]
    assert rules_of(cars, GIN_AND_RUM).new_cars().suited.tolist() == [[True, True]]


def test_a_car_with_no_cost_row_adds_no_rent():
    assert rules_of([car("X"), unlisted("Y")]).rent_now == 700


@pytest.mark.parametrize(
    ("tank", "first_sentence"),
    [
        (unlisted(), "There is no Cost Per Car table"),
        (car(monthly_cost=None), "Cost Per Car has no Monthly Cost"),
        (car(), ""),
    ],
)
def test_a_missing_table_is_told_from_a_missing_column_of_costs(tank, first_sentence):
    assert cost_fault(fleet_of([tank], currencies=("USD",))).split(". ")[0] == first_sentence
