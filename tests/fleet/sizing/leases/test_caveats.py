"""What the user is told with a lease calendar, which starts in January 2025."""

import pytest

from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.leases.calendars import with_offers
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
