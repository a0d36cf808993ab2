"""Misreads that no rule names are caught by what railcars can do, and honest fleets are not."""

import runpy
from datetime import date
from itertools import accumulate

import pytest

import fleet
from tests.fleet.ingest.history import alerts
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
from tests.fleet.support import (
    COST,
    DATA,
    DETAIL,
    LEGS,
    ROOT,
    SAMPLE,
    Tables,
    steady,
)


def year(cars=24):
    return steady(365, cycle=20, cars=cars)


def with_legs(*days):
    tables = year().drop(DETAIL, "Cycle Time")
    for leg, length in zip(LEGS, days, strict=True):
        tables.put(DETAIL, leg, length)
    return tables


def without(test, tables):
    tables[DETAIL][1:] = [row for row in tables[DETAIL][1:] if not test(row)]
    return tables


def two_plants():
    tables = year()
    tables[DETAIL] += [[f"Y{row[0]}", "C", *row[2:]] for row in tables[DETAIL][1:]]
    return tables.without(COST)


def swapped(day):
    return date(day.year, day.day, day.month)


MISREADS = {
    "days as hours": (lambda: year().put(DETAIL, "Cycle Time", 20 / 24), "lasts hours"),
    "hours as days": (lambda: year().put(DETAIL, "Cycle Time", 480), "lasts over a year"),
    "only dwell as hours": (lambda: with_legs(5 / 24, 5, 5 / 24, 5), "dwell for hours"),
    "days as weeks": (lambda: year().put(DETAIL, "Cycle Time", 140), "faster than their cycle"),
    "a cycle doubled": (lambda: year().put(DETAIL, "Cycle Time", 44), "faster than their cycle"),
    "one id for many cars": (
        lambda: year().put(DETAIL, "Car", ["TBD"] * 12 + year().column(DETAIL, "Car")[12:]),
        "faster than their cycle",
    ),
    "weeks as days": (lambda: year(36).put(DETAIL, "Cycle Time", 20 / 7), "a small fraction"),
    "a month missing": (lambda: without(lambda row: row[3].month == 6, year()), "no shipments"),
    "a plant's month missing": (
        lambda: without(lambda row: row[3].month == 6 and row[1] == "C", two_plants()),
        "no shipments",
    ),
    "days for months": (
        lambda: without(lambda row: row[3].day > 12, year(10)).put(DETAIL, "Ship Date", swapped),
        "swapped",
    ),
    "litres as gallons": (lambda: year().rename(DETAIL, "Litres", "Gallons"), "unit looks wrong"),
}


@pytest.mark.parametrize("name", MISREADS)
def test_misread_is_beside_the_answer(tmp_path, name):
    make, words = MISREADS[name]
    tables = make()
    read = fleet.load(tables.csv(tmp_path))
    assert words in alerts(read)
    assert len(read.shipments) == len(tables[DETAIL]) - 1


HONEST = {
    "steady": year,
    "four times the cars": lambda: year(80),
    "short dwell": lambda: with_legs(1, 9, 1, 9),
    "three weeks' shutdown": lambda: without(lambda x: x[3].month == 6 and x[3].day < 22, year()),
    "a plant that closes": lambda: without(lambda x: x[3].month > 3 and x[1] == "C", two_plants()),
    "a train every 40 days": lambda: without(lambda x: x[3].toordinal() % 40 > 3, year(4)),
    "one wrong date": lambda: year().set(DETAIL, "Ship Date", 30, date(2024, 1, 6)),
    "drawn at random": lambda: Tables(
        runpy.run_path(str(ROOT / "benchmarks" / "fleets.py"))["make_fleet"](2000, 20, 300)
    ),
}


@pytest.mark.parametrize("name", HONEST)
def test_honest_history_draws_no_alert(tmp_path, name):
    assert alerts(fleet.load(HONEST[name]().csv(tmp_path))) == ""


@pytest.mark.parametrize("source", [SAMPLE, DATA / "small", DATA / "template-1.xlsx"])
def test_own_workbooks_draw_no_alert(source):
    assert alerts(fleet.load(source)) == ""


def on_loads(folder, rows, header=HEADER, **options):
    return findings(folder, {DETAIL: [header, *rows]}, **options)


def loads_after(gaps, **cells):
    """Return one car's loads on day 0 and then after each of these gaps."""
    return loads(*accumulate(gaps, initial=0), **cells)


def one_load_each(cars, mark="ABCX", **cells):
    return [loads(0, car=f"{mark} {car}", **cells)[0] for car in range(1, cars + 1)]


@pytest.mark.parametrize(
    ("legs", "more_days", "said"),
    [
        ("0.5,0.5,0.5,0.5", [], "3 cars ran, yet their trips fill only 1.0% of the 200 days."),
        ("0.5,0.25,0.5,0.25", [], "PLANT - DEPOT has a cycle of 1.5 days, which no railcar runs"),
        ("0.5,2,0.25,2", [], "A car typically stands only 18 hours at both ends together."),
        ("1,1,1,1", [1, 2, 3], "ABCX 1 is loaded again after 1 day, but the cycle"),
    ],
)
def test_an_idle_fleet_is_reported_only_if_nothing_else_explains_it(
    tmp_path, legs, more_days, said
):
    rows = one_load_each(3, cycle=legs) + loads(*more_days, cycle=legs)
    found = on_loads(tmp_path, rows, HEADER.replace("Cycle Time", ",".join(LEGS)), days=200)
    topics = ("Impossible cycle", "Car faster than its cycle", "Idle fleet")
    (message,) = [each.message for each in found if each.topic in topics]
    assert message.startswith(said)


@pytest.mark.parametrize(
    ("gaps", "lane", "said"),
    [
        # On a lane of 6 loads, slips and chance explain 0.3 * 6 + 1.2 * sqrt(6) = 4.7.
        ([1, 4, 4, 4, 4, 20], "PLANT,YARD", ["warning A2: ... after 1 day ... (5 such loads)"]),
        ([4, 4, 4, 4, 5, 20], "PLANT,YARD", []),
        ([4, 4, 4, 4, 4], "PLANT,YARD", []),
        # For a car of 16 loads, they explain 0.6 * 16 + 1.2 * sqrt(16) = 14.4.
        ([4] * 15 + [20], "PLANT,DEPOT", ["warning A2: ... after 4 days ... (15 such loads)"]),
        ([4] * 14 + [20, 20], "PLANT,DEPOT", []),
    ],
)
def test_loads_within_a_quarter_of_a_cycle_are_doubted_if_common(tmp_path, gaps, lane, said):
    """A second car, which is slow, keeps the fleet as a whole above suspicion."""
    rows = loads_after(gaps, lane=lane, cycle=20) + loads_after([30] * 20, car="ABCX 2", cycle=20)
    assert_said(on_loads(tmp_path, rows), "Car faster than its cycle", *said)


def test_in_an_overworked_fleet_only_gaps_well_under_the_cycle_are_counted(tmp_path):
    found = on_loads(tmp_path, loads_after([20, 10, 10, 10], cycle=30))
    said = "warning A3: ABCX 1 is loaded again after 10 days, ... is 30 days (3 such loads)."
    assert_said(found, "Car faster than its cycle", said)


SILENCE = "warning ... Nothing ships between"


@pytest.mark.parametrize(
    ("gaps", "said"),
    [
        # It takes three usual gaps to know what is usual.
        ([1, 1, 30, 1], [SILENCE]),
        ([1, 30, 1], []),
        # A gap of under half the longest is a usual one, and raises their mean.
        ([1, 1, 30, 1, 15], [SILENCE]),
        ([1, 1, 30, 1, 14], []),
        # Three long gaps are a rhythm if they last over twice as long as the rest.
        ([30, 30, 30] + [2] * 23, [SILENCE]),
        ([30, 30, 30] + [2] * 22, []),
    ],
)
def test_a_long_gap_is_a_silence_only_against_a_pattern_of_short_ones(tmp_path, gaps, said):
    """The first and last dates could be strays, so their gaps are not looked at."""
    assert_said(on_loads(tmp_path, loads_after([1, *gaps, 1])), "Gap in the history", *said)


@pytest.mark.parametrize(
    ("gap", "said"),
    [(45, ["warning E6: Nothing ships from PLANT between 2024-01-07 and 2024-02-21"]), (44, [])],
)
def test_one_origins_silence_must_last_22_and_a_half_usual_gaps(tmp_path, gap, said):
    rows = loads_after([2, 2, 2, gap, 2, 2]) + loads_after([10] * 6, car="ABCX 2", lane="MILL,YARD")
    assert_said(on_loads(tmp_path, rows), "Gap in the history", *said)


@pytest.mark.parametrize(
    ("months", "last_day", "said"),
    [(3, 7, ["warning"]), (2, 12, []), (7, 3, ["warning"]), (12, 2, [])],
)
def test_two_months_or_monthly_dates_are_not_taken_for_swapped(tmp_path, months, last_day, said):
    first_days = [(date(2024, month + 1, 1) - date(2024, 1, 1)).days for month in range(months)]
    rows = loads(*(first + day for first in first_days for day in range(last_day)))
    assert_said(on_loads(tmp_path, rows), "Date order", *said)


@pytest.mark.parametrize(
    ("cars", "cycle", "days", "said"),
    [
        (10, 100, 179, ["warning ... about 10 cars where 6 were busy"]),
        (10, 100, 180, []),
        # Ten cars are not over a quarter more than the 8 that were busy.
        (10, 40, 50, []),
        # A cycle of 2.1 counts as 3 days, so a car makes 4 trips in 14 days and 5 in 17.
        (24, 2.1, 14, ["warning ... about 6 cars where 4 were busy"]),
        (24, 2.1, 17, []),
    ],
)
def test_a_history_is_short_under_180_days_and_5_trips(tmp_path, cars, cycle, days, said):
    found = on_loads(tmp_path, one_load_each(cars, cycle=cycle), days=days)
    assert_said(found, "Short history", *said)


def test_a_trip_longer_than_the_history_keeps_only_one_car_busy(tmp_path):
    """Ten trips of 30 days keep 6 cars busy for the 50 days, and the two long ones 2 more."""
    rows = one_load_each(10, cycle=30) + one_load_each(2, "DEFX", lane="PLANT,YARD", cycle=100)
    said = "warning ... about 12 cars where 8 were busy"
    assert_said(on_loads(tmp_path, rows, days=50), "Short history", said)
