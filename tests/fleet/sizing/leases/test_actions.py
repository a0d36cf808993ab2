"""The solver's calendar as dated actions on named cars. Month 0 is January 2025."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from fleet.model import Offer
from fleet.sizing.leases.actions import name_actions
from fleet.sizing.leases.recheck import recheck
from fleet.sizing.supply.solver.calendar import Calendar
from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.leases.markets import leased, market_of, problem_of
from tests.fleet.sizing.supply.hand_made import MOVE_COST, car
from tests.fleet.sizing.supply.solver.problems import clock


def solved(market, *needs):
    outcome = solve(problem_of(market, *needs), 0, clock(), thorough=False)
    return name_actions(market, outcome.calendar)


def signing(market, *choices, problem=None):
    """Name the actions if each car takes its choice, such as ("renew", 12), and then goes back."""
    problem = problem or problem_of(market)
    signed, until = [], problem.ends.copy()
    for number, choice in enumerate(choices):
        [arc] = [arc for arc in problem.arcs(problem.leases[number]) if arc.option == choice]
        signed.append((arc, np.array([number])))
        until[number] = arc.end
    pool = np.where(np.arange(problem.months) < until[:, None], 0, NO_POOL)
    calendar = Calendar(problem, np.arange(problem.cars), problem.start, until, pool, signed)
    return name_actions(market, calendar)


@pytest.mark.parametrize(
    ("facts", "notice", "month", "decide_by"),
    [
        ({"lease_end": "2025-06-15"}, 45, "2025-07", date(2025, 5, 1)),
        ({"lease_end": "2025-06-15", "notice_days": 10}, 45, "2025-07", date(2025, 6, 5)),
        ({"lease_end": "2025-06-15", "notice_days": 0}, 45, "2025-07", date(2025, 6, 15)),
        ({}, 45, "2025-01", date(2024, 12, 1)),  # from month to month, 30 days at most
        ({}, 10, "2025-01", date(2024, 12, 21)),
        ({"notice_days": 60}, 45, "2025-01", date(2024, 11, 1)),
    ],
)
def test_a_return_is_decided_by_the_leases_last_day_less_the_notice(
    facts, notice, month, decide_by
):
    [action] = signing(market_of([car(**facts)], notice=notice))
    assert (action.action, action.month, action.decide_by) == ("return", month, decide_by)


def test_a_car_that_takes_a_term_has_the_full_notice_and_the_new_rent_from_then_on():
    market = market_of([car(return_cost=300)], [Offer("T", 12, 650)], notice=45, return_cost=20)
    renewal, going = signing(market, ("renew", 12))
    assert (renewal.month, renewal.term, renewal.decide_by) == ("2025-01", 12, date(2024, 12, 1))
    assert (going.month, going.decide_by) == ("2026-01", date(2025, 11, 16))
    assert (going.monthly_cost, going.one_off_cost, going.new) == (650, 300, False)
    assert (going.from_pool, going.to_pool) == ("A", None)


def test_a_move_is_due_on_its_months_first_day_and_names_both_pools():
    actions = solved(market_of([car(monthly_cost=0)], months=4), [1, 1, 0, 1], [0, 0, 1, 0])
    assert [(each.decide_by, each.from_pool, each.to_pool) for each in actions] == [
        (date(2025, 3, 1), "A", "B"),
        (date(2025, 4, 1), "B", "A"),
    ]
    assert {(each.monthly_cost, each.one_off_cost) for each in actions} == {(0, MOVE_COST)}


@pytest.mark.parametrize(("own", "name"), [("X", "New car 1"), ("New car 1", "New car 2")])
def test_a_new_car_gets_a_free_name_and_is_ordered_a_lead_time_ahead(own, name):
    """A second car is needed from May to July."""
    offer = Offer("T", 3, 800, lead_time=2, delivery_cost=50, lessor="L")
    market = market_of([leased(own)], [offer], months=9, return_cost=20, notice=30)
    coming, going = solved(market, [1, 1, 1, 1, 2, 2, 2, 1], [0])
    assert (coming.month, coming.decide_by, coming.one_off_cost) == (
        "2025-05",
        date(2025, 3, 1),
        50,
    )
    assert (going.month, going.decide_by, going.one_off_cost) == ("2025-08", date(2025, 7, 1), 20)
    for action in (coming, going):
        assert (action.car, action.lessor, action.lease) == (name, "L", "New, May 2025")
        assert (action.new, action.monthly_cost) == (True, 800)


FALLING_RENTS = [Offer("T", 6, 900), Offer("T", 12, 800), Offer("T", 24, 700)]
SHORT = ("renew", 6)


def is_for_doubt(cars, choices, most_long, offers=FALLING_RENTS):
    """Tell whether X's term is put down to a doubt. `most_long` has the months with a limit."""
    market = market_of(cars, offers, months=36)
    limit = np.array([[most_long.get(month, np.inf) for month in range(36)]])
    everyone = np.ones((len(cars) + 1, 1), bool)
    problem = replace(problem_of(market), under_limit=everyone, most_long=limit)
    actions = signing(market, *choices, problem=problem)
    return next(action.for_doubt for action in actions if action.car == "X")


@pytest.mark.parametrize(
    ("until", "retire_by", "full_month", "for_doubt"),
    [
        # From month 3, the 24-month term would be long in months 9 to 26.
        ("2025-03-31", None, 8, False),
        ("2025-03-31", None, 9, True),
        ("2025-03-31", None, 26, True),
        ("2025-03-31", None, 27, False),
        # This car retires too soon for 24 months, and 12 would be long in months 9 to 14.
        ("2025-03-31", "2027-02-28", 14, True),
        ("2025-03-31", "2027-02-28", 15, False),
        # A long term from month 33 would count in the calendar's last month.
        ("2027-09-30", None, 34, False),
        ("2027-09-30", None, 35, True),
    ],
)
def test_a_term_is_short_for_doubt_if_a_limit_is_full_when_a_cheaper_one_would_count(
    until, retire_by, full_month, for_doubt
):
    cars = [leased(until=until, retire_by=retire_by)]
    assert is_for_doubt(cars, [SHORT], {full_month: 0}) is for_doubt


@pytest.mark.parametrize(("allowed", "for_doubt"), [(1, True), (2, False)])
def test_another_cars_long_term_can_fill_the_limit(allowed, for_doubt):
    cars = [leased("X", "2025-03-31"), leased("Y", "2025-03-31")]
    assert is_for_doubt(cars, [SHORT, ("renew", 24)], {10: allowed}) is for_doubt


@pytest.mark.parametrize(
    ("until", "choice", "offers"),
    [
        ("2025-03-31", ("renew", 12), FALLING_RENTS),
        ("2025-03-31", ("hold", 2), FALLING_RENTS),
        ("2025-03-31", SHORT, [Offer("T", 6, 900), Offer("T", 24, 900)]),
        ("2027-11-30", SHORT, [Offer("T", 6, 900)]),
    ],
    ids=["a long term", "a holdover", "no long term is cheaper", "no long term is offered"],
)
def test_a_full_limit_is_not_blamed_for_a_choice_that_it_did_not_force(until, choice, offers):
    always_full = dict.fromkeys(range(36), 0)
    assert not is_for_doubt([leased(until=until)], [choice], always_full, offers)


def test_a_holdover_at_an_unround_rent_is_priced_to_six_places_and_passes_the_recheck():
    market = market_of([leased(until="2025-01-31", monthly_cost=7000 / 9)], months=4)
    actions = signing(market, ("hold", 2))
    assert (actions[0].holdover, actions[0].monthly_cost) == (True, 1166.666667)
    assert recheck(market, problem_of(market), actions)[1].cost == 1166.666667


def test_returns_are_listed_by_month_and_even_the_first_months_leaves_its_home_pool():
    actions = signing(market_of([leased("X", "2025-06-30"), car("Y", home="B")]))
    assert [(each.month, each.car, each.from_pool) for each in actions] == [
        ("2025-01", "Y", "B"),
        ("2025-07", "X", "A"),
    ]
