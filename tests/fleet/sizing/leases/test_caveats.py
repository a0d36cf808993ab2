"""What the user is told with a lease calendar, which starts in January 2025."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from fleet.model import Offer
from fleet.sizing.leases.caveats import caveats
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.leases.calendars import with_offers
from tests.fleet.sizing.leases.markets import act, leased, market_of
from tests.fleet.sizing.supply.hand_made import car, rules_of
from tests.fleet.support import COST, about, steady

LESSORS = ["T", 12, 700, 0, None, 0, "L"]


@pytest.fixture(autouse=True)
def two_runs(monkeypatch):
    """These tests set the need themselves, so the simulation hardly has to run."""
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 2)


def ten_cars(*offers, end="2030-12-31"):
    return with_offers(steady(20, cars=10).put(COST, "Lease End", end), *offers)


SENTENCES = {
    "no table": "There is no Lease Offers table, so cars renew for 12 months at their own cost.",
    "none for M": "No offer is for T of M, so those cars renew for 12 months",
    "none for T": "No offer is for T, so those cars renew for 12 months",
    "no lessor": "A lessor's offer renews only its own cars, and 2 cars (X 1 and X 2) have no",
    "many": "offers, only the best 6 for a type's new cars and for a car's renewal are weighed",
    "retire": "The Retire By of 2 cars (X 1 and X 2) comes while the lease or ownership lasts",
    "shop": "The qualification of 1 car (X 3) falls due in a renewed term",
    "alert": "no lease end is known for",
}


@pytest.fixture
def told(calendar, needing):
    """Name the sentences that go with a year's calendar that needs ten cars."""
    needing([10])

    def run(tables):
        findings = calendar(tables, start="2025-01", months=12).findings
        text = " ".join(f"{finding.message} {finding.alert}" for finding in findings)
        return [name for name, words in SENTENCES.items() if words in text]

    return run


@pytest.mark.parametrize(
    ("offers", "lessor", "said"),
    [
        ([LESSORS], "M", ["none for M"]),
        ([LESSORS], None, ["none for T", "no lessor"]),
        ([["T", 12, 700 + more] for more in range(7)], None, []),
        ([["T", 12, 700 + more] for more in range(8)], None, ["many"]),
    ],
)
def test_offers_that_renew_no_car_or_are_too_many_are_pointed_out(
    told, monkeypatch, offers, lessor, said
):
    monkeypatch.setattr("fleet.sizing.leases.caveats.MOST_OFFERS", 7)
    assert told(ten_cars(*offers).put(COST, "Lessor", [lessor] * 2 + ["L"] * 8)) == said


@pytest.mark.parametrize(
    ("retire_by", "shop_day", "with_end", "said"),
    [
        ("2025-06-30", "2025-06-30", 5, ["no table"]),
        ("2025-05-31", "2025-07-01", 4, ["no table", "retire", "shop", "alert"]),
    ],
)
def test_each_date_is_pointed_out_only_past_its_edge(told, retire_by, shop_day, with_end, said):
    """The leases end on 30 June. To have no end is an alert only for most of the cars."""
    tables = ten_cars(end=["2025-06-30"] * with_end + [None] * (10 - with_end))
    tables.put(COST, "Retire By", [retire_by] * 2 + [None] * 8)
    tables.put(COST, "Qualification Due", [None, None, shop_day] + [None] * 7)
    assert told(tables) == said


@pytest.mark.parametrize(
    ("need", "avoidable", "warned"), [(12, 1, True), (12, 0, False), (10, 1, False)]
)
def test_a_shortage_that_is_not_proven_least_is_said_to_be_so(
    calendar, needing, monkeypatch, need, avoidable, warned
):
    """New cars take three months to come."""

    def solve_with_bound(*arguments, **options):
        return solve(*arguments, **options)._replace(avoidable_shortfall=avoidable)

    monkeypatch.setattr("fleet.sizing.leases.leases.solve", solve_with_bound)
    needing([need])
    result = calendar(ten_cars(["T", 12, 700, 3]), start="2025-01", months=12)
    said = " ".join(finding.message for finding in about(result, "Short"))
    assert ("None with fewer was found" in said) == warned
    assert ("The calendar is short by 6 car-months." in said) == warned


def on(topic, market, actions=(), today=date(2025, 1, 1), short=0, avoidable=0):
    """Return the message and the alert of each caveat on a topic."""
    calendar = SimpleNamespace(short=lambda: np.array([short]))
    outcome = SimpleNamespace(calendar=calendar, avoidable_shortfall=avoidable)
    findings = caveats(market, outcome, actions, today)
    return [(finding.message, finding.alert) for finding in findings if finding.topic == topic]


def test_a_shortage_is_in_question_only_if_there_is_one_and_it_might_be_avoided():
    market = market_of([leased()])
    [(message, _)] = on("Short", market, short=1, avoidable=1)
    assert message.startswith("The calendar is short by 1 car-month. None with fewer was found")
    assert on("Short", market, short=1) == on("Short", market, avoidable=1) == []


def ending_on(last_date):
    return replace(market_of([leased()]), rules=rules_of([leased()], last_date=last_date))


def test_a_start_before_the_historys_last_month_is_pointed_out():
    message = "The calendar starts in Jan 2025, before the history ends."
    assert on("Period", ending_on(date(2025, 2, 1))) == [(message, "")]
    assert on("Period", ending_on(date(2025, 1, 31))) == []


def test_a_start_in_the_past_is_pointed_out_once_the_history_is_over_183_days_old():
    market = ending_on(date(2024, 12, 31))
    assert on("Old history", market, today=date(2025, 7, 2)) == []
    assert on("Old history", market, today=date(2025, 7, 3)) == [
        (
            "The history ended on 2024-12-31, so the calendar starts in the past, in Jan 2025. "
            "Use newer shipments and today's leases, or give --start.",
            "the calendar starts in the past, in Jan 2025",
        )
    ]
    assert on("Old history", ending_on(date(2023, 12, 31)), today=date(2025, 1, 31)) == []


def test_a_car_from_month_to_month_also_needs_a_lessor_to_get_its_offer():
    [(message, _)] = on("No lessor", market_of([car()], [Offer("T", 12, 650, lessor="L")]))
    assert "1 car (X) has no Lessor. Such a car goes on at its own cost." in message


def swap(month, name="X", new_type="T"):
    return [act("return", name, month), act("lease", f"New {name}", month, 12, type=new_type)]


@pytest.mark.parametrize(
    ("month", "alert"),
    [(11, "cars go back in Dec 2025 as like ones come, so first ask to keep them"), (12, "")],
)
def test_a_swap_is_pointed_out_with_an_alert_in_the_first_year(month, alert):
    message = (
        "As 1 car (X) goes back, a new one of its type comes. "
        "First ask its lessor to keep it on the new car's terms, as a rider of its own."
    )
    assert on("Swap", market_of([leased()]), swap(month)) == [(message, alert)]


def test_several_swaps_are_dated_by_the_first():
    market = market_of([leased("X"), leased("Y")])
    [(message, alert)] = on("Swap", market, [*swap(2, "X"), *swap(14, "Y")])
    assert message.startswith("As 2 cars (X and Y) go back, new ones of their type come.")
    assert "in Mar 2025" in alert


@pytest.mark.parametrize(
    ("actions", "retire_by", "swaps"),
    [
        (swap(3), "2027-01-01", 1),
        (swap(3), "2026-12-31", 0),
        (swap(3, new_type="U"), None, 0),
        ([act("return", "X", 3), act("lease", "New", 4, 12)], None, 0),
    ],
    ids=["retires after the calendar", "retires within it", "another type", "another month"],
)
def test_a_swap_is_of_like_cars_in_one_month_and_is_not_a_retirement(actions, retire_by, swaps):
    assert len(on("Swap", market_of([leased(retire_by=retire_by)]), actions)) == swaps


@pytest.mark.parametrize(
    ("new_type", "own_products", "warned"),
    [("ANY", "gin", True), ("ANY", "", False), ("GIN", "gin", False), ("T", "gin", False)],
)
def test_a_new_type_with_no_products_is_pointed_out_if_some_car_has_them(
    new_type, own_products, warned
):
    offers = [
        Offer("T", 12, 700),
        Offer("ANY", 12, 700, capacity=100),
        Offer("GIN", 12, 700, capacity=100, products=frozenset({"gin"})),
    ]
    market = market_of([leased("X", products=own_products), leased("Y")], offers)
    said = on("No product", market, [act("lease", "New", 0, 12, type=new_type)])
    message = "New cars of type ANY are taken to carry any product. Give their Products in Lease"
    assert [text.startswith(message) for text, _ in said] == ([True] if warned else [])


@pytest.mark.parametrize(
    ("other_end", "message", "alert"),
    [
        ("2025-06-30", "2 cars (W and X) can go back in any month.", ""),
        (None, "3 cars (W, X and Y) can go back in any month.", "no lease end is known for 3 cars"),
    ],
)
def test_no_lease_end_is_an_alert_for_over_half_of_the_leased_cars(other_end, message, alert):
    cars = [car("W"), car("X"), leased("Y", other_end), leased("Z"), car("Owned", monthly_cost=0)]
    said = on("No lease end", market_of(cars))
    assert said == [(f"With no Lease End, or a past one, {message}", alert)]


def test_the_types_of_leased_cars_that_nobody_quotes_are_listed_and_need_no_lessor():
    cars = [leased("W"), leased("X", type=None), leased("Y", type="U"), leased("Z", type="S")]
    cars += [car("Owned", type="V", monthly_cost=0)]
    market = market_of(cars, [Offer("T", 12, 700)])
    [(message, _)] = on("No offers", market)
    assert message.startswith("No offer is for S, U and no type, so those cars renew")
    assert on("No lessor", market) == []


@pytest.mark.parametrize(("retire_by", "warnings"), [("2025-06-29", 1), ("2025-06-30", 0)])
def test_a_car_may_retire_on_its_leases_last_day_with_no_warning(retire_by, warnings):
    market = market_of([leased(until="2025-06-30", retire_by=retire_by)])
    assert len(on("Retire By", market)) == warnings
