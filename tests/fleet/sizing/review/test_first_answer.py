"""What a shipper is told from one ordinary export, against her plant's true need."""

import re
from datetime import date

import pytest

import fleet
from tests.fleet.sizing.review.plants import STAGGERED, Plant
from tests.fleet.support import COST, DETAIL, about, as_json, printed, steady


@pytest.fixture(autouse=True)
def forty_runs(monkeypatch):
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 40)


@pytest.fixture
def review(tmp_path):
    def run(tables, cycle_days=None, **options):
        return fleet.review(fleet.load(tables.csv(tmp_path), cycle_days=cycle_days), **options)

    return run


@pytest.fixture
def simulate(tmp_path):
    """The review's count without its calendar, which takes most of the time."""

    def run(tables, cycle_days=None, **options):
        return fleet.simulate(fleet.load(tables.csv(tmp_path), cycle_days=cycle_days), **options)

    return run


def first_year(result, action):
    """The cars of each month of the first year that this action takes."""
    months = {}
    for decision in result.leases.decisions:
        if decision.action == action and decision.month < "2027-12":
            months[decision.month] = months.get(decision.month, 0) + decision.cars
    return months


@pytest.mark.parametrize(
    ("export", "has_returns", "option", "question"),
    [
        ("trip dates", True, "loading_days", "how many days does the plant need to turn a car?"),
        ("trip dates", False, "loading_days", "how many days does the plant need to turn a car?"),
        ("legs", True, "loading_days", "how many days does the plant need to turn a car?"),
        ("ship dates", True, "cycle_days", "how many days is a round trip, when the car does not"),
        ("whole cycles", True, "cycle_days", "how many days is a round trip, when the car does"),
    ],
)
def test_a_fleet_too_large_is_asked_one_fact_that_finds_its_need(
    review, simulate, export, has_returns, option, question
):
    plant = Plant(export, surplus=1.35, days=730, has_returns=has_returns)
    tables = plant.tables(*STAGGERED)
    first = review(tables)
    text, (doubt,) = printed(first), as_json(first)["doubts"]
    assert (first.cars_needed, first.grounds.backtest) == (plant.cars, None)
    assert text.index("may need as few as") < text.index(question) < text.index("Until then")
    assert not re.search(rf"\b{doubt['cars_high']}\b", text.partition("You have")[2])
    assert not first_year(first, "lease")
    assert not first_year(first, "return")

    assert doubt["option"] == "--" + option.replace("_", "-")
    for answer in (doubt["answers"][0], doubt["answers"][-1]):
        assert simulate(tables, **{option: answer["value"]}).cars_needed == answer["cars_needed"]

    settled = review(tables, **{option: float(plant.fact[1])})
    assert settled.grounds.doubts == ()
    assert 0.97 * plant.need <= settled.cars_needed <= 1.13 * plant.need
    assert ("an empty transit as long as the loaded one" in printed(settled)) == (not has_returns)


def test_a_quick_plant_with_spare_cars_leases_none_on_an_assumed_loading_time(review):
    plant = Plant("legs", surplus=1.1, loading=1)
    result = review(plant.tables(*STAGGERED))
    assert result.cars_needed == plant.cars
    assert not first_year(result, "lease")
    assert "does the plant need to turn a car?" in printed(result)
    assert "short by" not in printed(result)


def test_spare_cars_that_cannot_go_back_are_priced(review):
    plant = Plant("legs", surplus=1.35)
    result = review(plant.tables(date(2030, 6, 30)), loading_days=3)
    spare = plant.cars - result.cars_needed
    rent = spare * 950 * 43  # from December 2026 to June 2030
    assert spare >= 10
    assert f"{spare} are on lease, the last until Jun 2030, for about {rent:,}" in printed(result)
    assert as_json(result)["locked"] == {
        "cars": spare,
        "until": "2030-06",
        "car_months": 43 * spare,
    }


def test_a_silent_lane_keeps_its_cars_on_a_short_term_and_swaps_none(review):
    tables = Plant("legs", surplus=1.1).tables(date(2027, 3, 31), date(2027, 3, 31))
    tables[DETAIL][1:] = [
        row for row in tables[DETAIL][1:] if row[3] != "ALBANY" or row[0] < date(2026, 6, 1)
    ]
    result = review(tables, loading_days=3)
    assert "has shipping stopped for good? PLANT - ALBANY has been silent" in printed(result)
    assert not first_year(result, "lease")
    assert sum(first_year(result, "renew").values()) == result.cars_needed
    assert {12, 60} <= {decision.term for decision in result.leases.decisions}


def test_a_falling_forecast_leases_no_margin(review, simulate):
    plant = Plant("legs", surplus=1.02)
    tables = plant.tables(*STAGGERED)
    tables["Forecast"] = plant.forecast_table(lambda lane, month: lane > 0 or month < 4)
    result = review(tables, loading_days=3)
    with_margin = simulate(tables, loading_days=3, margin="lease")
    assert not first_year(result, "lease")
    assert result.cars_needed == plant.cars < with_margin.cars_needed
    more = with_margin.cars_needed - plant.cars
    assert f"{more} more cars, at {more * 950 * 12:,} a year, would cover a year" in printed(result)


def test_new_cars_come_for_the_month_in_which_a_lane_grows(review):
    plant = Plant("legs", surplus=1.06)
    tables = plant.tables(*STAGGERED)
    tables["Forecast"] = plant.forecast_table(lambda lane, month: 1 + (lane == 0 and month >= 6))
    result = review(tables, loading_days=3)
    assert min(first_year(result, "lease")) == "2027-06"
    assert "short by" not in printed(result)


def test_each_car_is_counted_once_and_those_on_order_are_named(review):
    plant = Plant("legs", surplus=1.05)
    tables = plant.tables(date(2027, 3, 31), date(2030, 6, 30)).put(COST, "Lease Start", None)
    going = tables.column(COST, "Rider").count("R0")
    for car in range(going):
        tables[COST].append(
            [f"NEW {car}", "T30", 30000, 1100, "M", "N", "2034-05-31", "2027-06-01"]
        )
    result = review(tables, loading_days=3)
    assert any(decision.holdover for decision in result.leases.decisions)
    assert f"and have {plant.cars}, with {going} more on order: return {going}." in printed(result)


def test_growing_work_on_a_hidden_wait_leases_none_and_says_what_is_at_stake(review):
    plant = Plant("ship dates", surplus=1.1)
    result = review(plant.tables(*STAGGERED), growth=0.4)
    slowest = result.grounds.doubts[0].answers[-1]
    text = printed(result)
    assert not first_year(result, "lease")
    assert re.search(rf"may need from \d+ to {slowest.cars_needed}\.", text)
    assert f"the work ahead needs {slowest.cars_needed - plant.cars} more cars" in text


def test_a_fleet_too_small_leases_up_to_its_plain_need_only(review):
    plant = Plant("legs", surplus=0.9)
    result = review(plant.tables(*STAGGERED), loading_days=3)
    assert plant.cars < result.cars_needed == result.simulation.cars_plain
    assert result.cars_needed < result.simulation.cars_safe
    assert result.cars_needed == pytest.approx(plant.need, rel=0.06)
    assert "margin" not in [span.step for span in result.bridge]


def test_one_pools_margin_goes_to_another_before_a_car_is_leased(review):
    plant, small = Plant("legs", surplus=1.35), steady(365, cars=8, origin="C", cycle=10)
    alone = review(plant.tables("2030-06-30"), loading_days=3).simulation
    plant.surplus = alone.cars_safe / plant.need
    tables = plant.tables("2030-06-30").put(DETAIL, "Cycle Time", None)
    first_day = tables[DETAIL][1][0].toordinal()
    for day, (car, *_) in enumerate(small[DETAIL][1:]):
        row = [date.fromordinal(first_day + day), car, "C", "B", 28500, *[None] * 4, 10]
        tables[DETAIL].append(row)
    tables[COST] += [
        [car, "T30", 30000, 950, "L", "S", "2030-06-30"] for car, *_ in small[COST][1:]
    ]
    result = review(tables, loading_days=3)
    assert [pool.cars_needed - pool.cars_now for pool in result.simulation.pools] == [-2, 2]
    assert not first_year(result, "lease")


def test_the_sum_walks_from_loads_times_days_to_the_count(review):
    plant = Plant("legs", surplus=1.35)
    result = review(plant.tables(*STAGGERED), loading_days=3, reserve=0.1)
    figures = re.search(
        r"([\d.]+) loads a day . ([\d.]+) days is (\d+) cars out on an average day. Add (\d+) for "
        r"bunched orders, (\d+) for the shop and (\d+) for a busier year: (\d+)\.",
        printed(result),
    )
    loads, days, out, bunched, shop, margin, total = map(float, figures.groups())
    assert (loads, days) == pytest.approx((plant.rates.sum(), plant.cycle), rel=0.05)
    assert loads * days == pytest.approx(out, abs=1)
    assert out + bunched + shop + margin == total == result.cars_needed
    assert "No car is allowed for the shop" not in printed(result)


def test_the_saving_is_against_renewing_every_car(review):
    """40 cars at 700 do the work of 10, and their leases end after six months."""
    tables = steady(366, cars=40).put(COST, "Lease End", "2025-06-30")
    text = printed(review(tables))
    assert "Renewing every car would cost 336,000. This saves 126,000 in those months" in text
    assert "No car is allowed for the shop." in text


def test_the_worst_month_is_that_of_the_cars_which_the_calendar_has(review):
    tables = Plant("legs", surplus=1.05).tables(*STAGGERED)
    result = review(tables, loading_days=3, growth=0.25)
    assert result.leases.months[0].short
    assert result.worst_month.service < result.simulation.worst_month.service - 0.2


@pytest.mark.parametrize(("days", "words"), [(60, "longer than the cars ever took"), (20, None)])
def test_a_round_trip_longer_than_any_seen_is_pointed_out(review, days, words):
    result = review(Plant("ship dates").tables(*STAGGERED), cycle_days=days)
    alerts = [finding.alert for finding in about(result, "Round trip")]
    assert alerts == ([f"the round trip given is {words}"] if words else [])
    assert f"Allows for a round trip of {days} days" in printed(result)


def test_a_round_trip_that_changes_nothing_says_so(review):
    result = review(Plant("legs").tables(*STAGGERED), cycle_days=20)
    assert "--cycle-days was not used" in printed(result)
