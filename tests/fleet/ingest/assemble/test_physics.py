"""Misreads that no rule names are caught by what railcars can do, and honest fleets are not."""

import runpy
from datetime import date

import pytest

import fleet
from tests.fleet.ingest.history import alerts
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
