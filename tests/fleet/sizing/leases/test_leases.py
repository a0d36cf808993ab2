from collections import Counter
from datetime import date

import pytest

import fleet
from tests.fleet.sizing.leases.calendars import OFFERS, done, plant, rows, ten_cars
from tests.fleet.support import COST, DETAIL, about, printed

pytestmark = pytest.mark.usefixtures("few_runs")
SHORT_AND_LONG = (["T", 3, 1000], ["T", 12, 600])


@pytest.mark.parametrize(("peak", "term", "extra"), [(3, 3, 3 * 1000), (9, 12, 12 * 600)])
def test_a_short_peak_takes_short_leases_and_a_long_one_long(tmp_path, needing, peak, term, extra):
    needing([15] * peak + [10] * (24 - peak))
    result = fleet.leases(fleet.load(ten_cars(*SHORT_AND_LONG).csv(tmp_path)))
    assert done(result, "lease") == {("2025-01", term): 5}
    assert result.total_cost == result.lower_bound == 24 * 7000 + 5 * extra
    assert result.cost_if_renewed == 24 * 7000 + 5 * 24 * 600


@pytest.mark.parametrize("months", [6, 13, 24, 60])
def test_idle_cars_go_back_however_dear_the_return_and_whatever_is_shown(tmp_path, months):
    tables = plant(25, ["T", 12, 400], end="2025-11-30", rent=400).put(COST, "Return Cost", 60_000)
    result = fleet.leases(fleet.load(tables.csv(tmp_path)), months=months)
    assert rows(result) == {
        ("2025-12", "return", None, None): 10,
        ("2025-12", "renew", None, 12): 15,
    }
    assert (len(result.months), result.year_one_cost) == (months, 11 * 10_000 + 6000 + 600_000)


def test_a_lead_time_leaves_a_month_short_and_the_headline_says_when_and_where(tmp_path, needing):
    needing([10, 13] + [13] * 22)
    result = fleet.leases(fleet.load(ten_cars(["T", 24, 700, 2]).csv(tmp_path)))
    assert [month.short for month in result.months] == [0, 3] + [0] * 22
    assert done(result, "lease") == {("2025-03", 24): 3}
    assert "short by 3 cars in Feb 2025, at A." in printed(result)
    assert (result.gap, about(result, "Short")) == (0, [])


@pytest.mark.parametrize(
    ("lessors", "rents"), [([None, None], [500, 900]), (["A", "B"], [500, 900, 900])]
)
def test_available_is_for_a_type_and_lessor_and_each_row_keeps_its_own(
    tmp_path, needing, lessors, rents
):
    needing([14])
    tables = ten_cars(["T", 60, 500, 0, 1], ["T", 60, 900, 0, 2]).put(OFFERS, "Lessor", lessors)
    result = fleet.leases(fleet.load(tables.csv(tmp_path)))
    assert sorted(each.monthly_cost for each in result.actions) == rents
    assert {month.short for month in result.months} == {4 - len(rents)}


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
    ("lane", "loads", "second_year"),
    [
        ("A - B", [30] * 3 + [0] * 9, [0] * 12),
        ("NEW - B", [0] * 6 + [30] * 6, [10] * 12),
        ("A - B", [30] * 6 + [60] * 6, [19] * 12),
    ],
)
def test_past_the_forecast_a_closed_lane_stays_closed_and_a_new_one_open(
    tmp_path, lane, loads, second_year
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
