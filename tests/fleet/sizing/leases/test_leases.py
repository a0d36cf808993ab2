import dataclasses
import functools
import itertools
import random
from collections import Counter
from datetime import date

import numpy as np
import openpyxl
import pytest

import fleet
from fleet.sizing.leases import leases as leasing
from fleet.sizing.needs.needs import Monthly
from fleet.sizing.supply.recheck import FaultyPlan
from fleet.sizing.supply.solver import tuning
from tests.fleet.support import COST, DETAIL, about, as_json, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")
OFFERS = "Lease Offers"
OFFER_HEADER = ["Type", "Term", "Monthly Cost", "Lead Time", "Available", "Delivery Cost"]


@pytest.fixture
def needing(monkeypatch):
    """Sets each pool's need by month, so that the calendar is tested apart from the sizing."""

    def set_needs(*pools):
        needs = np.array(pools)
        monkeypatch.setattr(
            "fleet.sizing.needs.needs.Needs.by_month", lambda *_: Monthly(needs, needs, needs)
        )
        monkeypatch.setattr("fleet.sizing.needs.demand.Demand.stays_steady", False)

    return set_needs


def ten_cars(*offers, end="2030-12-31"):
    """They ship a load a day, at 700 each. The calendar starts in January 2025."""
    tables = steady(366, cars=10).put(COST, "Lease End", end)
    if offers:
        tables[OFFERS] = [list(OFFER_HEADER), *([*offer, None, None, None][:6] for offer in offers)]
    return tables


def done(result, action):
    return Counter((each.month, each.term) for each in result.actions if each.action == action)


SHORT_AND_LONG = (["T", 3, 1000], ["T", 12, 600])


@pytest.mark.parametrize(("peak", "term", "extra"), [(3, 3, 3 * 1000), (9, 12, 12 * 600)])
def test_a_short_peak_takes_short_leases_and_a_long_one_long(tmp_path, needing, peak, term, extra):
    needing([15] * peak + [10] * (24 - peak))
    result = fleet.leases(fleet.load(ten_cars(*SHORT_AND_LONG).csv(tmp_path)))
    assert done(result, "lease") == {("2025-01", term): 5}
    assert result.total_cost == result.lower_bound == 24 * 7000 + 5 * extra
    assert result.cost_if_renewed == 24 * 7000 + 5 * 24 * 600


@pytest.mark.parametrize(("cost", "returned"), [(12 * 700 - 1, 4), (12 * 700 + 1, 0)])
def test_a_return_that_costs_more_than_it_saves_is_not_made(tmp_path, needing, cost, returned):
    needing([6] * 24)
    tables = ten_cars(end="2025-12-15").put(COST, "Return Cost", cost)
    result = fleet.leases(fleet.load(tables.csv(tmp_path)), return_cost=1)
    assert done(result, "return") == +Counter({("2026-01", None): returned})
    assert done(result, "renew") == {("2026-01", 12): 10 - returned}
    assert (": 4 less than renewing" if returned else ": the same as renewing") in printed(result)


def test_a_lead_time_leaves_a_month_short_and_the_headline_says_when_and_where(tmp_path, needing):
    needing([10, 13] + [13] * 22)
    result = fleet.leases(fleet.load(ten_cars(["T", 24, 700, 2]).csv(tmp_path)))
    assert [month.short for month in result.months] == [0, 3] + [0] * 22
    assert done(result, "lease") == {("2025-03", 24): 3}
    assert "short by 3 cars in Feb 2025, at A." in printed(result)
    assert (result.gap, about(result, "Short")) == (0, [])


def test_no_more_new_cars_than_are_available(tmp_path, needing):
    needing([14] * 24)
    result = fleet.leases(
        fleet.load(ten_cars(["T", 24, 500, 0, 1], ["T", 24, 900, 0, 2]).csv(tmp_path))
    )
    assert sorted(each.monthly_cost for each in result.actions) == [500, 900, 900]
    assert {month.short for month in result.months} == {1}


def test_month_to_month_cars_go_at_once_and_owned_ones_stay(tmp_path, needing):
    needing([2] * 24)
    tables = ten_cars(end=[None] * 5 + ["2020-01-31"] * 5).put(
        COST, "Monthly Cost", [0] * 3 + [700] * 7
    )
    result = fleet.leases(fleet.load(tables.csv(tmp_path)), storage_cost=10)
    assert [(each.month, each.action) for each in result.actions] == [("2025-01", "return")] * 7
    assert (result.total_cost, result.months[-1].cars) == (24 * 10, 3)


def test_a_qualification_inside_a_renewed_term_is_flagged(tmp_path):
    due = ["2025-06-30", "2025-07-01", "2026-06-30", "2026-07-01", *[None] * 6]
    tables = ten_cars(end="2025-06-30").put(COST, "Qualification Due", due)
    result = fleet.leases(fleet.load(tables.csv(tmp_path)), months=18)
    assert [each.car for each in result.actions if each.qualification_due] == ["X 2", "X 3"]


def test_a_steady_fleet_is_not_swapped_for_cheaper_cars_that_nobody_offered(tmp_path):
    tables = (
        ten_cars(end="2025-06-30")
        .put(COST, "Type", ["cheap"] + ["T"] * 9)
        .set(COST, "Monthly Cost", 2, 100)
    )
    assert not done(fleet.leases(fleet.load(tables.csv(tmp_path))), "lease")


def test_the_calendars_start_and_length(tmp_path):
    def span(tables, **options):
        result = fleet.leases(fleet.load(tables.csv(tmp_path)), **options)
        return result.start, len(result.months)

    assert span(ten_cars()) == ("2025-01", 24)
    assert span(ten_cars(), start="2025-04", months=6) == ("2025-04", 6)
    tables = ten_cars(["T", 36, 700])
    tables["Forecast"] = [["Lane", "Month", "Loads"], ["A - B", "2025-03", 31]]
    assert span(tables) == ("2025-03", 36)


def test_from_a_forecast_to_the_report(tmp_path):
    """Twice the loads from April to June. The extra cars are still out on the first of July."""
    tables = ten_cars(["T", 4, 900], ["T", 12, 600]).put(COST, "Lessor", "L")
    days = [31, 28, 31, 60, 62, 60, 31, 31, 30, 31, 30, 31]
    tables["Forecast"] = [
        ["Lane", "Unit", *(date(2025, m, 1) for m in range(1, 13))],
        ["A - B", "loads", *days],
    ]
    result = fleet.leases(fleet.load(tables.csv(tmp_path)), forecast_error=0, grace=0, service=1)
    document = as_json(result)
    assert [month["cars_needed"] for month in document["months"]] == pytest.approx(
        ([10] * 3 + [20] * 4 + [10] * 5) * 2, abs=1
    )
    assert set(document["actions"][0]) >= {
        "month",
        "action",
        "car",
        "type",
        "term",
        "monthly_cost",
        "from",
        "to",
    }
    assert sum(month["cost"] for month in document["months"]) == document["total_cost"]
    assert (
        "In the 12 months from Jan 2025, return 0 of today's cars, renew 0 and lease 10 new."
        in printed(result)
    )
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "r.xlsx"))
    rows = [
        (row[0].month, row[1], row[6]) for row in book["Summary"].values if isinstance(row[0], date)
    ]
    assert sum(cars for month, action, cars in rows if (month, action) == (4, "Lease new")) == 10
    assert not [cell for row in book["Summary"].values for cell in row if "--" in str(cell)]
    assert len(result.to_frame()) == len(result.actions)


def test_a_lease_that_ends_between_the_history_and_the_start_is_decided_at_once(tmp_path):
    read = fleet.load(ten_cars(["T", 24, 1200], end="2025-02-28").csv(tmp_path))
    result = fleet.leases(read, start="2025-04")
    assert (done(result, "renew"), result.total_cost) == ({("2025-04", 24): 10}, 24 * 12_000)


def test_an_offer_renews_only_its_own_lessors_cars(tmp_path):
    tables = ten_cars(["T", 24, 1000], ["T", 24, 700, 0, 4], end="2025-01-31").put(
        COST, "Lessor", "Acme"
    )
    result = fleet.leases(fleet.load(tables.put(OFFERS, "Lessor", ["ACME", "RIVAL"]).csv(tmp_path)))
    terms = Counter(
        (each.action, each.lessor, each.monthly_cost) for each in result.actions if each.term
    )
    assert terms == {("renew", "Acme", 1000): 6, ("lease", "RIVAL", 700): 4}


@pytest.mark.parametrize(("products", "leased"), [("RUM", 0), ("gin", 10), (None, 10)])
def test_a_new_type_carries_only_its_products(tmp_path, products, leased):
    tables = (
        ten_cars(["NEW", 24, 100], end="2025-01-31")
        .put(DETAIL, "Product", "GIN")
        .put(COST, "Products", "GIN")
    )
    tables.put(OFFERS, "Capacity (L)", 100_000).put(OFFERS, "Products", products)
    result = fleet.leases(fleet.load(tables.csv(tmp_path)))
    assert done(result, "lease").total() == leased
    assert ("taken to carry any product" in printed(result)) == (products is None)


@pytest.mark.parametrize(
    ("lane", "loads", "second_year", "jumps"),
    [
        ("A - B", [30] * 3 + [0] * 9, [0] * 12, False),
        ("NEW - B", [0] * 6 + [30] * 6, [10] * 12, False),
        ("A - B", [30] * 6 + [60] * 6, [19] + [10] * 5 + [19] * 6, True),
    ],
)
def test_past_the_forecast_a_closed_lane_stays_closed_and_a_new_one_open(
    tmp_path, lane, loads, second_year, jumps
):
    tables = ten_cars()
    tables["Forecast"] = [
        ["Lane", "Unit", *(date(2025, m, 1) for m in range(1, 13))],
        [lane, "loads", *loads],
    ]
    result = fleet.leases(
        fleet.load(tables.csv(tmp_path), cycle_days=10), forecast_error=0, service=1
    )
    assert [month.pools[-1].cars_needed for month in result.months[12:]] == pytest.approx(
        second_year, abs=1
    )
    assert "The forecast ends in Dec 2025, and its last year is taken to repeat." in printed(result)
    assert ("the loads jump in Jan 2026" in printed(result)) == jumps


def tiny_case(seed):
    """Two pools, three cars and four months. Only large cars hold the loads of the second pool."""
    chance = random.Random(seed)
    tables = steady(366, cycle=0.5, cars=3, litres=50_000)
    for row in tables[DETAIL][1:]:
        if row[0] == "X 3":
            row[1], row[4] = "C", 90_000
    ends = [chance.choice([None, 1, 1, 2, 3, 9]) for _ in range(3)]
    cars = [
        {
            "type": kind,
            "rent": chance.choice([0, 500, 700, 700, 905]),
            "ends": end,
            "leaving": chance.choice([0, 100, 900]),
            "home": int(at == 2),
        }
        for at, (kind, end) in enumerate(
            zip([chance.choice("SL"), chance.choice("SL"), "L"], ends, strict=True)
        )
    ]
    tables.put(COST, "Type", [car["type"] for car in cars])
    tables.put(COST, "Capacity (L)", [{"S": 60_000, "L": 100_000}[car["type"]] for car in cars])
    tables.put(COST, "Monthly Cost", [car["rent"] for car in cars])
    tables.put(COST, "Lease End", [end and date(2025, end, 5) for end in ends])
    tables.put(COST, "Return Cost", [car["leaving"] for car in cars])
    offers = [
        (
            chance.choice(cars)["type"],
            term,
            chance.randrange(400, 1100, 50),
            chance.randint(0, 2),
            chance.randint(0, 1),
            chance.choice([0, 250]),
        )
        for term in chance.sample([1, 2, 3, 6], 2)
    ]
    tables[OFFERS] = [OFFER_HEADER, *map(list, offers)]
    needs = [[chance.randint(0, 2) for _ in range(4)] for _ in range(2)]
    costs = {
        "move_cost": chance.choice([0, 70, 600]),
        "storage_cost": chance.choice([0, 30]),
        "return_cost": 50,
    }
    return tables, cars, offers, needs, costs


def brute_force(cars, offers, needs, move_cost, storage_cost, return_cost):
    """The least (car-months short, cost), over every action on every car in every month."""

    def fates(car, month):
        kind, rent, ends, leaving, _ = car
        if not rent or (ends and ends > month):
            return [(car, 0)]
        terms = [offer[1:3] for offer in offers if offer[0] == kind] or [(12, rent)]
        stays = [(kind, cost, month + term, *car[3:]) for term, cost in terms] if ends else [car]
        return [(None, leaving), *((each, 0) for each in stays)]

    @functools.cache
    def best(month, fleet_, left):
        if month == len(needs[0]):
            return 0, 0
        outcomes = []
        takes = (
            range(1 + count * (offer[3] <= month))
            for offer, count in zip(offers, left, strict=True)
        )
        for taken, decided in itertools.product(
            itertools.product(*takes), itertools.product(*(fates(car, month) for car in fleet_))
        ):
            new = [offer for offer, count in zip(offers, taken, strict=True) if count]
            here = [car for car, _ in decided if car]
            here += [(offer[0], offer[2], month + offer[1], return_cost, None) for offer in new]
            cost = (
                sum(paid for _, paid in decided)
                + sum(o[5] for o in new)
                + sum(car[1] for car in here)
            )
            for places in itertools.product(*(range(1 + (car[0] == "L")) for car in here)):
                short = sum(max(0, need[month] - places.count(at)) for at, need in enumerate(needs))
                moves = sum(car[4] not in (None, at) for car, at in zip(here, places, strict=True))
                spare = len(here) - sum(need[month] for need in needs) + short
                placed = tuple((*car[:4], at) for car, at in zip(here, places, strict=True))
                later = best(month + 1, placed, tuple(np.subtract(left, taken).tolist()))
                outcomes.append(
                    (short + later[0], cost + moves * move_cost + spare * storage_cost + later[1])
                )
        return min(outcomes)

    return best(0, tuple(tuple(car.values()) for car in cars), tuple(offer[4] for offer in offers))


@pytest.mark.parametrize("seed", range(40))
def test_small_calendars_against_brute_force(tmp_path, needing, monkeypatch, seed):
    tables, cars, offers, needs, costs = tiny_case(seed)
    needing(*needs)
    read, (short, cost) = (
        fleet.load(tables.csv(tmp_path)),
        brute_force(cars, offers, needs, **costs),
    )
    result = fleet.leases(read, months=4, gap=0, **costs)
    assert sum(month.short for month in result.months) == short
    assert (result.total_cost, result.lower_bound, result.gap) == (cost, cost, 0)
    # The bound of the coarsest model, and of no model at all, must be true too.
    monkeypatch.setattr(tuning, "COARSE_MODELS", ((1, 1),))
    monkeypatch.setattr(tuning, "CLASS_COLUMNS", -1)
    monkeypatch.setattr(tuning, "SINGLE_COLUMNS", -1)
    for time_limit in (60, 0):
        rough = fleet.leases(read, months=4, gap=0, time_limit=time_limit, **costs)
        assert rough.lower_bound <= cost
        assert (sum(month.short for month in rough.months), rough.total_cost) >= (short, cost)


@pytest.mark.parametrize(
    ("action", "change", "words"),
    [
        ("return", {"month": "2025-02"}, "before its lease ends"),
        ("renew", {"monthly_cost": 1}, "cannot be renewed so"),
        ("renew", {"action": "move", "to_pool": "A"}, "goes nowhere"),
        ("renew", {"month": "2040-01"}, "nothing is decided"),
        ("lease", {"month": "2025-01"}, "no offer has"),
    ],
)
def test_recheck_catches_a_faulty_calendar(tmp_path, needing, monkeypatch, action, change, words):
    needing([10] * 6 + [8] * 12 + [12] * 6)
    name_actions = leasing.name_actions

    def faulty(*given):
        actions = name_actions(*given)
        at = [each.action for each in actions].index(action)
        actions[at] = dataclasses.replace(actions[at], **change)
        return actions

    monkeypatch.setattr(leasing, "name_actions", faulty)
    with pytest.raises(FaultyPlan, match=words):
        fleet.leases(fleet.load(ten_cars(["T", 12, 700, 1], end="2025-06-30").csv(tmp_path)))
