"""What the answer is when the volume or a customer's dwell has changed, or is cut."""

from collections import Counter

import pytest

import fleet
from tests.fleet.sizing.needs.changing_fleets import by_chance, doubts, shipped, with_forecast
from tests.fleet.support import (
    DETAIL,
    printed,
)

pytestmark = pytest.mark.usefixtures("few_runs")


def test_a_volume_that_halved_is_a_range_and_only_the_low_end_is_sure(load):
    tables = by_chance([4, 2, 2])
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost"], ["T", 12, 1000], ["T", 60, 700]]
    result = fleet.simulate(load(tables))
    ((kind, low, high),) = doubts(result)
    assert (kind, result.cars_needed) == ("step", high)
    assert 60 < low < 75
    assert 115 < high < 140
    assert "Loads at A fell from 28 to 14 a week in " in printed(result)
    assert f"If that lasts, it takes {low} cars" in printed(result)
    signed = Counter(
        (x.action, x.term) for x in fleet.leases(result.fleet).actions if x.month < "2026"
    )
    assert signed["renew", 60] == pytest.approx(low, abs=5)
    assert signed["renew", 12] == pytest.approx(high - low, abs=5)
    assert not signed["lease", 12]


def test_a_volume_that_doubled_keeps_its_cars_all_year(load):
    result = fleet.simulate(load(by_chance([1, 1, 2])))
    assert "Loads at A rose from 7 to 14 a week" in printed(result)
    assert min(month.cars_needed for month in result.months) > 60


@pytest.mark.parametrize(
    ("rates", "kinds"), [([4, 2, 2, 4, 2, 2], []), ([4, 4, 4, 4, 2, 2], ["step"])]
)
def test_an_earlier_year_with_the_same_turn_makes_it_a_season(load, rates, kinds):
    assert [kind for kind, *_ in doubts(fleet.simulate(load(by_chance(rates))))] == kinds


def test_a_forecast_or_a_cut_settles_a_step(load):
    assert not doubts(fleet.simulate(load(by_chance([4, 2, 2]), since="2024-05-05")))
    assert not doubts(fleet.simulate(load(with_forecast(by_chance([4, 2, 2]), [60] * 12))))


def test_trips_still_under_way_are_no_fall(load):
    tables = by_chance([3, 3, 3])
    del tables[DETAIL][-90::3]
    del tables[DETAIL][-60::2]
    assert not doubts(fleet.simulate(load(tables)))


def turned_slow():
    loads = [(day, "SLOW", 36 if day > 180 else 6) for day in range(1, 366, 2)]
    return shipped(loads + [(day, "B", 6) for day in range(1, 366, 2)], 45)


def test_a_customer_that_turned_slow_keeps_its_cars(load):
    result = fleet.leases(load(turned_slow()), return_cost=2500)
    assert {(month.cars_needed, month.cars) for month in result.months} == {(45, 45)}
    assert "Dwell at SLOW rose from 6 to 36 days in Ju" in printed(result)


@pytest.mark.parametrize(
    ("days", "cars"),
    [(6, 30), ("slow=16", 35), ({"SLOW": 16}, 35), ([2, "SLOW=16"], 33), ("B=2", 45), (50, 45)],
)
def test_unloading_days_cut_only_a_longer_dwell(load, days, cars):
    assert fleet.simulate(load(turned_slow()), unloading_days=days).cars_needed == cars


def test_unloading_days_from_settings_and_flags_add_up(load):
    tables = turned_slow()
    tables["Settings"] = [["Option", "Value"], ["unloading-days", "B=2"]]
    result = fleet.simulate(load(tables), unloading_days="SLOW=16")
    assert result.cars_needed == 33
    assert "holds only once B unloads in 2 days and SLOW unloads in 16 days." in printed(result)


@pytest.mark.parametrize(
    ("days", "words"),
    [("SLOE=3", 'The nearest is "SLOW"'), ("SLOW=x", "PLACE=NUMBER"), (-1, "0 to")],
)
def test_unloading_days_that_make_no_sense(load, days, words):
    with pytest.raises(fleet.OptionError, match=words):
        fleet.simulate(load(turned_slow()), unloading_days=days)


@pytest.mark.parametrize(("rates", "kinds"), [([1, 1, 1, 2], ["step"]), ([2, 1, 1, 2], [])])
def test_a_few_months_of_the_year_before_tell_a_step_from_a_season(load, rates, kinds):
    found = [doubts(fleet.simulate(load(by_chance(rates, seed)))) for seed in range(5)]
    assert [[kind for kind, *_ in each] for each in found] == [kinds] * 5
