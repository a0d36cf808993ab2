"""A what-if moves the need, the cost and the gains as a manager expects, or says why not."""

from datetime import date

import numpy as np
import pytest

import fleet
from fleet.model import no_progress
from fleet.report.sentences import what_if
from fleet.sizing.review.review import review_in_stages
from tests.fleet.sizing.review.plants import STAGGERED, Plant
from tests.fleet.sizing.review.test_review import plain
from tests.fleet.support import COST, DETAIL, LEGS, Tables, as_json, printed

pytestmark = pytest.mark.usefixtures("few_runs")


@pytest.fixture
def steady_fleet(tmp_path):
    """A load a day on a cycle of 30 days. B keeps its cars 16 days and C 6."""
    return fleet.load(plain().xlsx(tmp_path))


@pytest.mark.parametrize(
    ("days", "cars"), [({"B": 26}, 35), ({"b": 16}, 30), ({"B": 6}, 25), ({"C": 16}, 35), (21, 40)]
)
def test_a_customers_days_go_up_or_down(steady_fleet, days, cars):
    assert fleet.simulate(steady_fleet, customer_days=days, grace=1).cars_needed == cars


def test_counts_that_are_known_from_earlier_questions_change_no_answer(steady_fleet):
    questions = [
        {},
        {"customer_days": {"B": 26}},
        {"close_lane": "A - C"},
        {"growth": 0.2, "reserve": 0.1},
        {"pool": "lane"},
        {"shortage_cost": 500},
    ]
    known = {}
    for options in questions:
        *_, after_others = review_in_stages(steady_fleet, options, no_progress, known)
        assert as_json(after_others) == as_json(fleet.review(steady_fleet, **options))
    assert known


def test_unloading_days_stay_a_cap_on_top_of_them(steady_fleet):
    assert fleet.simulate(steady_fleet, unloading_days={"B": 26}).cars_needed == 30
    both = {"customer_days": {"B": 26}, "unloading_days": 6}
    assert fleet.simulate(steady_fleet, **both).cars_needed == 25


def test_a_customer_that_is_made_slow_becomes_a_gain(steady_fleet):
    gains = fleet.review(steady_fleet, customer_days={"B": 6, "C": 26}).gains
    assert [(gain.place, gain.cars) for gain in gains if gain.place] == [("C", 10)]


@pytest.mark.parametrize("future", ["years", "history"])
def test_a_closed_lane_takes_no_car(steady_fleet, future):
    """The other lane has a load every second day, on a cycle of 25 days."""
    sized = fleet.simulate(steady_fleet, close_lane="a - b", future=future)
    assert (sized.cars_needed, "only once a - b is closed" in printed(sized)) == (13, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"close_lane": "A - BB"}, 'is no lane. The nearest is "A - B"'),
        ({"customer_days": {"BB": 3}}, 'The nearest is "B"'),
    ],
)
def test_a_name_that_matches_nothing_is_an_error(steady_fleet, options, message):
    with pytest.raises(fleet.OptionError, match=message):
        fleet.review(steady_fleet, **options)


def test_a_customer_whose_dwell_is_not_known_cannot_be_set(tmp_path):
    read = fleet.load(plain().drop(DETAIL, *LEGS).put(DETAIL, "Cycle Time", 30).xlsx(tmp_path))
    with pytest.raises(fleet.OptionError, match="no trip to B has one"):
        fleet.review(read, customer_days={"B": 3})


@pytest.mark.parametrize(
    ("options", "share"),
    [({"growth": -0.9}, 0.1), ({"growth": 0.5}, 1.5), ({"close_lane": "A - B"}, 0.5)],
)
def test_the_freight_saving_follows_the_volume(steady_fleet, options, share):
    base = fleet.review(steady_fleet).freight_saved
    assert fleet.review(steady_fleet, **options).freight_saved == pytest.approx(share * base, 0.01)


def plant(folder, seed=0, forecast=False, surplus=1.1):
    made = Plant("legs", surplus)
    made.rates = made.rates * np.random.default_rng(seed).uniform(0.3, 0.8, 3)
    tables = made.tables(*STAGGERED).put(DETAIL, "Freight", 3000)
    if forecast:
        tables["Forecast"] = made.forecast_table(lambda lane, month: 1)
    return fleet.load(Tables(tables).csv(folder))


def test_with_a_tenth_of_a_forecast_the_need_is_the_one_that_lasts(tmp_path):
    read = plant(tmp_path, forecast=True)
    base, result = (fleet.review(read, loading_days=3, growth=growth) for growth in (0, -0.9))
    months = result.simulation.months
    assert result.cars_needed < base.cars_needed / 3 < months[0].cars_needed
    later = [month for month in months if month.month >= as_json(result)["lasts_from"]]
    assert max(month.cars_needed for month in later) <= result.cars_needed
    assert "since those that left before are still out" in printed(result)
    assert f"You need {result.cars_needed} cars from" in printed(result)
    assert sum(gain.cars for gain in result.gains) < result.cars_needed


def test_least_cost_counts_the_missed_loads(steady_fleet):
    """At 10 a load no car pays for itself, so the loads are missed once the cars have gone."""
    base, result = fleet.review(steady_fleet), fleet.review(steady_fleet, shortage_cost=10)
    assert result.years[1].missed_loads == pytest.approx(365, abs=1)
    rows = {row.label: row.amounts for row in what_if.cost_rows(result, base)}
    assert rows["This what-if"][1] == 10 * result.years[1].missed_loads
    assert rows["Base case"][1] == 30 * 700 * 12
    assert "with no car in time, they cost" in printed(result)


def test_a_gain_that_must_wait_for_the_leases_says_so(tmp_path):
    read = fleet.load(plain().put(COST, "Lease End", date(2025, 12, 31)).xlsx(tmp_path))
    base, result = fleet.review(read), fleet.review(read, customer_days={"B": 6})
    assert what_if.cost_rows(result, base)[-1].amounts[1] == -5 * 700 * 12
    assert what_if.explanations(result, base) == [
        "At the average rent, 5 fewer cars would be 42,000 a year. The first year's leases cost "
        "the same, since a car can go back only when its lease ends."
    ]


# For each what-if, a setting that should take fewer cars and one that should take more.
FEWER_AND_MORE = [
    ({"growth": -0.15}, {"growth": 0.15}),
    ({"service": 0.8}, {"service": 0.995}),
    ({"grace": 8}, {"grace": 0}),
    ({"reserve": 0}, {"reserve": 0.15}),
    ({"loading_days": 1}, {"loading_days": 8}),
    ({"customer_days": {"ALBANY": 2}}, {"customer_days": {"ALBANY": 25}}),
    ({"unloading_days": 3}, {"each_month": True}),
    ({"close_lane": "PLANT - ALBANY"}, {"margin": "lease"}),
    ({"full_loads": True}, {"growth": 0.01}),
]


@pytest.mark.parametrize("seed", range(len(FEWER_AND_MORE)))
def test_every_what_if_moves_the_answer_the_way_that_a_manager_expects(tmp_path, seed):
    read = plant(tmp_path, seed, forecast=seed % 2 == 1, surplus=(1.0, 1.1, 1.3)[seed % 3])
    usual = {"loading_days": 3, "reserve": 0.05, "months": 60}
    base = fleet.review(read, **usual)
    for options, sign in zip(FEWER_AND_MORE[seed], (-1, 1), strict=True):
        result = fleet.review(read, **usual | options)
        more_cars = result.cars_needed - base.cars_needed
        assert sign * more_cars >= 0
        if not more_cars:
            assert what_if.explanations(result, base)[0].startswith("The count stays")
        more_cost = sum(what_if.cost_rows(result, base)[-1].amounts)
        assert sign * more_cost >= -0.01 * base.leases.total_cost  # the search stops within 1%
        if "growth" in options:
            assert sign * (result.freight_saved - base.freight_saved) > 0
        if "customer_days" in options:
            gain, base_gain = (
                sum(gain.cars for gain in review.gains if gain.place == "ALBANY")
                for review in (result, base)
            )
            assert sign * (gain - base_gain) >= 0
            assert (gain > 0) == (sign > 0)
