"""The words that the answers of all commands share."""

from dataclasses import replace
from pathlib import Path

import pytest

from fleet.findings import ColumnReading, TableReading
from fleet.report.sentences import common
from tests.fleet.report.variants import varied


def test_the_history_gives_its_dates_only_if_it_has_them(results):
    read, counts = results.check.fleet, "366 shipments, 2 lanes, 40 cars, 365 days"
    assert common.history(read) == f"{counts} (2024-01-01 to 2024-12-31)"
    assert common.history(replace(read, first_date=None, last_date=None)) == counts


@pytest.mark.parametrize(
    ("listed", "words"),
    [(0, "40 cars"), (1, "40 cars (1 listed)"), (39, "40 cars (39 listed)"), (40, "40 cars")],
)
def test_the_listed_cars_are_counted_if_they_are_some_but_not_all(results, listed, words):
    read = results.check.fleet
    cars = [replace(car, listed=number < listed) for number, car in enumerate(read.cars)]
    assert f"2 lanes, {words}, 365 days" in common.history(replace(read, cars=cars))


def test_four_files_are_named_without_their_folder_and_the_rest_counted(results):
    paths = [Path("exports", f"{name}.csv") for name in "abcdef"]
    read = varied(results.check.fleet, source__paths=paths)
    assert common.source_names(read) == "a.csv, b.csv, c.csv, d.csv and 2 more"


def test_only_tables_of_events_with_the_same_columns_are_merged():
    def reading(table, sheet, rows, header="Car"):
        return TableReading(table, sheet, 1, rows, (ColumnReading("Car", header, "A"),))

    details = [reading("Detail", "north", 10), reading("Detail", "south", 20)]
    days = [reading("Events", day, 7) for day in ("mon", "tue", "wed", "thu")]
    other_feed = reading("Events", "fri", 5, header="Equipment")
    assert common.merge_event_tables([*details, *days, other_feed]) == [
        *details,
        reading("Events", "mon, tue and 2 more", 28),
        other_feed,
    ]


@pytest.mark.parametrize(("currencies", "title"), [((), "Rent"), (("CAD",), "Rent,\nCAD")])
def test_a_column_of_amounts_names_any_currency(results, currencies, title):
    assert common.money_title(replace(results.check.fleet, currencies=currencies), "Rent") == title
