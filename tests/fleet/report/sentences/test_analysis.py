"""The answer of `analyze` in words, for a fleet of 40 cars at 700 a month, or 8,400 a year."""

from dataclasses import replace

import pytest

from fleet.report.sentences import analysis
from fleet.sizing.analysis.analyze import Figures
from tests.fleet.report.variants import varied

WHOLE_TRIPS = "You have 40, but each lane counts whole trips and cars."


def answer(result, old=33, new=17, with_short_dwell=None, short_litres=0):
    """Return the sentences after the headline, for these counts of cars."""
    cycle = {
        "actual": Figures(184, new, 0, new),
        "recommended": Figures(184, with_short_dwell or new, short_litres, new),
    }
    totals = {"old": {"actual": Figures(366, old, 0, None)}, "cycle": cycle}
    return analysis.analysis_answer(replace(result, totals=totals, freight=None))[1:]


@pytest.mark.parametrize(
    ("modes", "shown"),
    [
        (("type", "cycle", "original"), ["cycle", "type", "original"]),
        (("type", "original"), ["original", "type"]),
        (("type",), ["type"]),
    ],
)
def test_cycle_mode_leads_if_it_was_run_and_otherwise_the_last(results, modes, shown):
    result = replace(results.analysis, modes=modes)
    assert analysis.headline_mode(result) == shown[0]
    assert analysis.modes_as_shown(result) == shown


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (33, 32, "1 fewer, about 8,400 a year in leases."),
        (33, 33, "no fewer cars."),
        (33, 35, "2 more, about 16,800 a year in leases."),
        (40, 37, "3 fewer, about 25,200 a year in leases."),
        (41, 37, f"3 fewer than you have, about 25,200 a year in leases. {WHOLE_TRIPS}"),
        (45, 42, f"no fewer cars than you have. {WHOLE_TRIPS}"),
        (45, 47, f"2 more, about 16,800 a year in leases. {WHOLE_TRIPS}"),
    ],
)
def test_a_saving_is_counted_from_no_more_cars_than_the_fleet_has(results, old, new, words):
    assert answer(results.analysis, old, new) == [f"That is {words}"]


def test_with_no_rents_the_saving_is_in_cars_alone(results):
    cars = [replace(car, monthly_cost=None) for car in results.analysis.fleet.cars]
    assert answer(varied(results.analysis, fleet__cars=cars), 33, 17) == ["That is 16 fewer."]


def test_shorter_dwell_is_offered_only_if_fewer_cars_then_carry_the_whole_volume(results):
    assert answer(results.analysis, with_short_dwell=16)[1:] == [
        "With 6 days of dwell at each end too, 16 cars would have done: at best 17 fewer, about "
        "142,800 a year in leases."
    ]
    assert answer(results.analysis, with_short_dwell=17)[1:] == []
    assert answer(results.analysis, with_short_dwell=16, short_litres=500)[1:] == []


def test_the_loading_days_of_one_lane_take_the_money_off_shorter_dwell(results):
    first, second = results.analysis.fleet.lanes
    result = varied(results.analysis, fleet__lanes=(first, replace(second, loading_days=4)))
    sentence = answer(result, with_short_dwell=16)[-1]
    assert sentence.endswith("would have done, but only if no car had to wait for an order.")


@pytest.mark.parametrize(
    ("rents", "currencies", "cost"),
    [
        ((500, 0), (), ", at 6,000 a year in leases"),
        ((0, 0), (), ""),
        ((500, 500), ("CAD", "USD"), ""),
    ],
)
def test_idle_cars_are_priced_if_they_are_leased_in_one_currency(results, rents, currencies, cost):
    working = results.analysis.fleet.cars
    idle = [replace(working[0], monthly_cost=rent) for rent in rents]
    result = varied(results.analysis, fleet__cars=(*working, *idle), fleet__currencies=currencies)
    assert answer(result)[-1] == f"Besides, 2 cars stood idle all period{cost}."


def test_the_smallest_saving_in_freight_is_still_a_saving(results):
    # At 1 a load, one shipment fewer in the year saves 1.
    figures = {"old": {"actual": Figures(9, 1, 0, None)}, "cycle": {"actual": Figures(8, 1, 0, 1)}}
    lane = replace(results.analysis.lanes[0], figures=figures)
    result = varied(results.analysis, lanes=[lane], freight__rates=(1,))
    sentence = "The fewer shipments would save about 1 a year in freight, assuming a rate per car."
    assert sentence in analysis.analysis_answer(result)


def test_four_short_lanes_are_named_and_the_rest_counted(results):
    short = {"cycle": {"actual": Figures(1, 1, short_litres=500, cars_used=1)}}
    lane = results.analysis.lanes[0]
    lanes = [varied(lane, lane__destination=place, figures=short) for place in "BCDEFG"]
    alert = analysis.analysis_alerts(replace(results.analysis, lanes=lanes))[0]
    assert "the whole volume on A - B, A - C, A - D, A - E and 2 more." in alert
