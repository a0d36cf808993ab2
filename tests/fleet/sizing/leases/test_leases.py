from collections import Counter
from datetime import date
from types import SimpleNamespace

import pytest

import fleet
from fleet.model import Offer, no_progress
from fleet.options.option import choose
from fleet.options.sizing import LEASES, SEARCH
from fleet.sizing.leases import leases as leasing
from fleet.sizing.leases.first_year import CarCounts, LockedCars
from fleet.sizing.needs.pool_need import Monthly
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.leases.calendars import OFFERS, done, plant, rows, ten_cars
from tests.fleet.sizing.leases.markets import act, by_month, leased
from tests.fleet.sizing.supply.hand_made import START, car, needs_of, pool, refused_for
from tests.fleet.support import COST, DETAIL, about, printed, steady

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


# The tests below plan for hand-made cars in pools A and B, with no simulation.


def planned(cars, need, offers=(), pools=None, forecast=None, progress=no_progress, **options):
    """Return the calendar from January 2025, given pool A's need by month."""
    needs = needs_of(cars, pools, offers=tuple(offers), forecast=forecast)

    def monthly(months, progress):
        counts = by_month([need, [0]], months)
        return Monthly(counts, counts, counts)

    needs.by_month, needs.findings, needs.evidence = monthly, list, lambda *_, **__: None
    return leasing.lease_calendar(needs, choose((*LEASES, *SEARCH), options, {}), progress)


def all_renewed(shown):
    """Plan for six cars where seven are needed. No new one can be had, so each is kept."""
    cars = [
        leased("June", "2025-06-30", monthly_cost=700),
        leased("December", "2025-12-31", monthly_cost=800),
        leased("March", "2026-03-31", monthly_cost=600),
        leased("April", "2026-04-30", monthly_cost=500),
        car("Monthly", monthly_cost=400),
        car("Owned", monthly_cost=0),
    ]
    offers = [Offer("T", 12, 750, available=0), Offer("T", 24, 900, available=0)]
    return planned(cars, [7], offers, holdover_months=0, months=shown)


@pytest.mark.parametrize("shown", [6, 24])
def test_the_first_years_sums_are_of_twelve_months_whatever_is_shown(shown):
    """A single lease is renewed within the year, for 50 more from July."""
    result, rent_now = all_renewed(shown), 12 * 3000
    assert (len(result.year_one), result.yearly_rent_now) == (12, rent_now)
    assert result.year_one_cost == result.year_one_cost_if_renewed == rent_now + 6 * 50
    assert (result.rent_signed, result.year_one_cars) == (12 * 750, CarCounts(renewed=1))
    assert (result.year_one_short_if_renewed, result.short_if_renewed) == (12, shown)


def test_renewing_all_is_priced_at_each_cars_own_rent_or_its_lowest_offer_if_higher():
    """Three cars go up to 750. The calendar also takes the car at 800 down to it, for a year."""
    result = all_renewed(24)
    rises = 18 * 50 + 9 * 150 + 8 * 250
    assert result.cost_if_renewed == 24 * 3000 + rises
    assert result.total_cost == 24 * 3000 + rises - 12 * 50


@pytest.mark.parametrize(
    ("shown", "months"),
    [
        (6, ["2025-07", "2026-01", "2026-04"]),
        (24, ["2025-07", "2026-01", "2026-04", "2026-05", "2026-07"]),
    ],
)
def test_decisions_past_the_months_shown_are_listed_if_due_in_the_first_year(shown, months):
    """The notice is 90 days, so a lease that ends on 31 March is decided by 31 December."""
    assert [decision.month for decision in all_renewed(shown).decisions] == months


@pytest.mark.parametrize(("month", "listed"), [(11, ["2025-12"]), (12, [])])
def test_a_new_lease_past_the_months_shown_is_listed_only_in_the_first_year(month, listed):
    result = planned([leased()], [1] * month + [2], [Offer("T", 60, 700)], months=6)
    assert [decision.month for decision in result.decisions] == listed


@pytest.mark.parametrize(
    ("terms", "forecast", "shown", "horizon"),
    [
        ([], None, 24, 60),
        ([12, 36], None, 36, 60),
        ([], SimpleNamespace(start=START + 2, months=70), 72, 72),
        ([300], None, 240, 240),
    ],
)
def test_the_longest_term_or_the_forecast_stretches_the_calendar(terms, forecast, shown, horizon):
    offers = [Offer("T", term, 700, available=0) for term in terms]
    result = planned([car(monthly_cost=0)], [1], offers, forecast=forecast)
    assert (len(result.months), result.horizon) == (shown, horizon)
    assert (result.total_cost, result.lower_bound, result.gap, result.horizon_gap) == (0, 0, 0, 0)


@pytest.mark.parametrize(
    ("saving", "lower_bound", "gap", "horizon_gap"),
    [(4200.004, 12_600, 0.25, 0.1), (21_000, 0, 1, 0.5)],
)
def test_what_the_whole_horizon_might_save_is_taken_off_the_months_shown(
    monkeypatch, saving, lower_bound, gap, horizon_gap
):
    """One car costs 16,800 in the 24 months shown, and 42,000 in all 60."""
    monkeypatch.setattr(
        leasing, "solve", lambda *given: solve(*given)._replace(possible_saving=saving)
    )
    result = planned([leased()], [1])
    assert (result.lower_bound, result.gap, result.horizon_gap) == (lower_bound, gap, horizon_gap)


@pytest.mark.parametrize(
    ("options", "thorough", "firm"),
    [({}, False, False), ({"gap": 0.01}, True, False), ({"time_limit": 60}, True, True)],
)
def test_a_given_gap_or_time_limit_asks_for_a_longer_search_and_the_limit_is_firm(
    monkeypatch, options, thorough, firm
):
    asked = []

    def solve_and_note(problem, gap, clock, thorough):
        with monkeypatch.context() as much_later:
            much_later.setattr("time.monotonic", lambda: 1e12)
            asked.append((thorough, clock.overdue))
        return solve(problem, gap, clock, thorough)

    monkeypatch.setattr(leasing, "solve", solve_and_note)
    assert planned([leased()], [1], **options).total_cost == 24 * 700
    assert asked == [(thorough, firm)]


def test_the_last_step_that_is_reported_is_the_recheck():
    tasks = []
    planned([leased()], [1], progress=lambda task, *_: tasks.append(task))
    assert tasks[-1] == "Rechecking"


@pytest.mark.parametrize(("move_cost", "what"), [(0.01, "cost"), (0, "shortage")])
def test_actions_that_add_up_to_other_totals_than_the_solvers_are_refused(
    monkeypatch, move_cost, what
):
    monkeypatch.setattr(leasing, "name_actions", lambda *_: [act("move", "X", 3, to="B")])
    with refused_for(f"its {what} is another"):
        planned([leased()], [1], move_cost=move_cost)


def test_only_leased_cars_beyond_the_need_and_its_standby_are_locked():
    cars = [car(name, monthly_cost=0) for name in "UVW"]
    cars += [leased(name, "2025-06-30") for name in "XY"]
    result = planned(cars, [2], pools=[pool("A", cars=1, standby=1), pool("B")])
    assert result.locked == LockedCars(2, "2025-06", 12)


def test_needs_that_are_already_found_get_no_calendar_if_a_car_has_no_cost():
    with pytest.raises(fleet.InputError, match="has no Monthly Cost for 1 car"):
        planned([leased("X"), leased("Y", monthly_cost=None)], [1])


def test_missing_costs_are_asked_for_first_and_then_missing_ship_dates(tmp_path):
    tables = steady(10).drop(DETAIL, "Ship Date")
    with pytest.raises(fleet.InputError, match="or use fleet plan --service 0, which needs none"):
        fleet.leases(fleet.load(tables.csv(tmp_path), days=10))
    with pytest.raises(fleet.InputError, match="a plan chooses cars by their cost"):
        fleet.leases(fleet.load(tables.drop(COST, "Monthly Cost").csv(tmp_path), days=10))


def test_a_calendar_does_not_size_the_fleet_again_for_levers(calendar, needing):
    needing([10])
    result = calendar(steady(20, cars=10).put(COST, "Lease End", "2030-12-31"))
    assert result.grounds.levers == ()


def test_months_that_are_asked_for_stretch_the_calendar():
    result = planned([car(monthly_cost=0)], [1], months=72)
    assert (len(result.months), result.horizon) == (72, 72)


@pytest.mark.parametrize(("shown", "months"), [(6, []), (7, ["2025-07"])])
def test_only_the_actions_of_the_months_shown_are_listed(shown, months):
    result = planned([leased(until="2025-06-30")], [0], months=shown)
    assert [action.month for action in result.actions] == months
