"""Dates and durations."""

from datetime import date, timedelta

import numpy as np
import pytest

import fleet
from fleet.ingest import schema
from fleet.ingest.files.grid import Calendar
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.values.dates import dates_in, read_dates, read_dates_near, read_event_dates
from tests.fleet.ingest.history import assert_clean, clean
from tests.fleet.ingest.values.one_sheet import alerts, iso_dates, told, typed
from tests.fleet.ingest.writers import ods, spreadsheet_ml, xls
from tests.fleet.support import (
    COST,
    DETAIL,
    LEGS,
    Tables,
    errors,
    small,
)

DAY_ZERO = Calendar().day_zero
FRENCH = {12: "décembre", 1: "janv."}
SPANISH = {12: "dic", 1: "enero"}
PATTERNS = """%y%m%d|%m%d%y|%d%m%y|1%y%m%d|1%y/%m/%d|1%y%j|%Y%j|%y%j|%Y-%j|%y/%j|%d%m%Y|%m%d%Y
|%y/%m/%d|%y.%m.%d|%y-%b-%d|%d-%b-%y|%d%b%Y:14:15:00|%Y%m%d141500|%Y%m%dT141500|%Y%m%d 1415
|%d.%m.%Y 14.15
|%Y-%m-%d-14.15.00.000000|%d-%b-%y 02.15.00.000000 PM AMERICA/CHICAGO
|%Y-%m-%d 14:15:00.0000000 +00:00
|%d/%m/%Y 14h15|%d/%m/%Y à 14 h 15|%d/%m/%Y 02:15 p. m.|%m/%d/%Y 2 PM|%a %b %d 14:15:00 CST %Y
|%b %d %Y  2:15PM|%d/%m/%Y 14:15 hrs.|%y-%m-%d 14:15|%d %m %Y|%Y年%m月%d日""".replace("\n", "")
FORMS = {each: lambda day, form=each: day.strftime(form) for each in PATTERNS.split("|")} | {
    "French": lambda day: f"mar. {day.day} {FRENCH[day.month]} {day.year} à 14:15",
    "Spanish": lambda day: f"sábado, {day.day} de {SPANISH[day.month]} de {day.year}",
    "Oracle in French": lambda day: f"{day:%d}-{FRENCH[day.month][:4].upper()}.-{day:%y}",
    "number without its first zero": lambda day: float(f"{day:%m%d%y}"),
    "long number without its first zero": lambda day: float(f"{day:%d%m%Y}"),
    "JD Edwards number": lambda day: float(f"1{day:%y%j}"),
    "OData": lambda day: f"/Date({(day - date(1970, 1, 1)).days * 86_400_000})/",
}


@pytest.mark.parametrize("form", FORMS)
def test_form_of_date(tmp_path, form):
    assert_clean(clean().put(DETAIL, "Ship Date", FORMS[form]).xlsx(tmp_path))


@pytest.mark.parametrize(
    "day",
    [
        date(1970, 1, 1),
        date(1900, 1, 20),
        "9999-12-31",
        "31.12.2999",
        123_456,
        1_241_307,
        99_999,
        124_367,
    ],
)
def test_date_that_no_shipment_has(tmp_path, day):
    source = small().set(DETAIL, "Ship Date", 5, day).xlsx(tmp_path)
    assert [error.cell for error in errors(source)] == ["E5"]


def test_short_year_that_could_be_either_end_asks(tmp_path):
    days = ["24-01-24", "24-06-25", "25-01-24"] * 2
    source = clean().put(DETAIL, "Ship Date", days).csv(tmp_path)
    assert "--date-order ymd for 25 June 2024" in errors(source)[0].message
    assert [fleet.load(source, date_order=x).last_date for x in ("ymd", "dmy")] == [
        date(2025, 1, 24),
        date(2025, 6, 24),
    ]


@pytest.mark.parametrize(
    ("form", "end", "expected"),
    [
        ("%y-%m-%d", "27-03-31", date(2027, 3, 31)),
        ("%d-%m-%y", "27-03-31", date(2031, 3, 27)),
        ("%y-%m-%d", "31/03/2027", date(2027, 3, 31)),
        ("1%y%j", 127_090, date(2027, 3, 31)),
        ("1%y%m%d", 1_270_331, date(2027, 3, 31)),
        ("%d.%m.%Y", "31.12.9999", None),
        ("%d.%m.%Y", [46_477, 46_500, 73_050], date(2027, 3, 31)),
        ("%d.%m.%Y", "00.00.0000", None),
    ],
)
def test_lease_end_follows_the_ship_dates(tmp_path, form, end, expected):
    tables = clean(100_000).put(DETAIL, "Ship Date", lambda day: day.strftime(form))
    read = assert_clean(tables.put(COST, "Lease End", end).csv(tmp_path))
    assert read.cars[0].lease_end == expected


@pytest.mark.parametrize("header", ["", " (hours)", " (weeks)", " (min)"])
@pytest.mark.parametrize("save", [None, xls, ods, spreadsheet_ml])
def test_duration_cell_beats_its_header(tmp_path, save, header):
    tables = clean().drop(DETAIL, "Cycle Time")
    for leg, hours in zip(LEGS, (18, 216, 30, 216), strict=True):
        tables.put(DETAIL, leg + header, timedelta(hours=hours))
    read = assert_clean(save(tables, tmp_path / "a.xls") if save else tables.xlsx(tmp_path))
    assert read.shipments.legs[0].tolist() == [0.75, 9, 1.25, 9]


@pytest.mark.parametrize(
    "text",
    ["492:00", "492:00:00", "20.12:00:00", "+20 12:00:00.000000", "20 days, 12:00:00",
     "20:12:00:00", "P20DT12H", "20d 12h", "20 j 12 h", "492h00", "20.5 jours", "29520 min"],
)  # fmt: skip
def test_duration_as_text(tmp_path, text):
    tables = clean().put(DETAIL, "Cycle Time", text).rename(DETAIL, "Cycle Time", "Cycle Time (wk)")
    assert fleet.load(tables.csv(tmp_path)).lanes[0].cycle_days["actual"] == 20.5


@pytest.mark.parametrize("days", [20, 20.5, 75])
@pytest.mark.parametrize("look", ["yyyy-mm-dd", "h:mm", "d h:mm"])
def test_days_formatted_as_a_date_or_time(tmp_path, days, look):
    def dress(book):
        for cell in book[DETAIL]["F"][1:]:
            cell.number_format = look

    source = clean().put(DETAIL, "Cycle Time", days).xlsx(tmp_path, edit=dress)
    assert fleet.load(source).lanes[0].cycle_days["actual"] == days


@pytest.mark.parametrize("months", [("janv. 2027", "févr.-27"), ("ene-27", "febrero de 2027")])
def test_forecast_months_in_french_and_spanish(tmp_path, months):
    tables = Tables(
        clean() | {"Prévisions": [["Trajet", "Unité", *months], ["PLANT - DEPOT", "wagons", 3, 4]]}
    )
    assert fleet.load(tables.xlsx(tmp_path)).forecast.lanes[0].loads.tolist() == [3, 4]


@pytest.mark.parametrize(("step", "accepted"), [(300, True), (400, False)])
def test_projection_may_run_past_the_last_year(tmp_path, step, accepted):
    days = [date(2069, 6, 1) + timedelta(step * at) for at in range(6)]
    read = fleet.load(
        clean().put(DETAIL, "Ship Date", days).csv(tmp_path), skip_bad_rows=True, days=99
    )
    assert len(read.shipments) == (6 if accepted else 1)


def column_of_dates(spec, key, cells, order=None):
    """Return the dates that a column is read as, and its table."""
    table = typed(spec, {spec[key].name: cells})
    return iso_dates(read_dates(table, key, order)), table


def ship_dates(cells):
    return column_of_dates(schema.DETAIL, "ship_date", cells)


def test_ship_dates_begin_with_1980():
    days, table = ship_dates(["1980-01-01", "1979-12-31"])
    assert days == ["1980-01-01", None]
    assert told(table) == [
        'A3 error: Ship Date "1979-12-31" is not a date from 1980 to 2069. '
        "Type it as in 2024-01-31."
    ]


def test_a_date_in_another_order_than_its_column_is_an_error():
    days, table = ship_dates(["13/01/2024", "14/01/2024", "01/15/2024"])
    assert days == ["2024-01-13", "2024-01-14", None]
    assert told(table) == [
        'A4 error: Ship Date "01/15/2024" is not a date with the day before month, as this column '
        "is read. Retype it as in 2024-01-31."
    ]


@pytest.mark.parametrize(
    ("cells", "year_first"),
    [(["24/02/01", "24/02/13", "24/02/28"], True), (["01/02/24", "13/02/24", "28/02/24"], False)],
)
def test_a_table_remembers_that_its_dates_start_with_the_year(cells, year_first):
    days, table = ship_dates(cells)
    assert days == ["2024-02-01", "2024-02-13", "2024-02-28"]
    assert table.year_first is year_first


@pytest.mark.parametrize("zero", [0, timedelta(0), "00.00.0000"])
def test_a_zero_is_a_blank_date_and_no_error(zero):
    days, table = ship_dates(["2024-01-02", zero])
    assert days == ["2024-01-02", None]
    assert told(table) == []


def test_one_number_in_six_that_is_no_serial_shows_digits_run_together():
    days, _ = ship_dates([30124, 31524, 40124, 41524, 50124, 101524])
    assert days[0] == "2024-03-01"
    assert days[-1] == "2024-10-15"


def test_one_number_in_seven_that_is_no_serial_is_a_slip():
    days, table = ship_dates([45292, 45293, 45294, 45295, 45296, 45297, 452980])
    assert days == [*(f"2024-01-0{day}" for day in range(1, 7)), None]
    assert told(table) == ['A8 error: Ship Date "452980" is not a date. Type it as in 2024-01-31.']


def test_a_date_of_seven_digits_leaves_the_serials_beside_it_alone():
    days, _ = ship_dates([1241207, 45292])
    assert days == ["2024-12-07", "2024-01-01"]


@pytest.mark.parametrize("no_end", ["Evergreen", "9999-12-31", "0001-01-01", "1970-01-01"])
def test_what_stands_for_no_lease_end_is_a_blank_with_a_note(no_end):
    days, table = column_of_dates(schema.COST_PER_CAR, "lease_end", ["2027-06-15", "", no_end])
    assert days == ["2027-06-15", None, None]
    assert told(table) == [
        f'A4 note: "{no_end}" stands for no date, so it and its like were read as blank.'
    ]


def test_a_lease_end_is_real_if_any_order_makes_it_so():
    # As a year and a day's number, these would be in 2170 and 2180.
    days, _ = column_of_dates(schema.COST_PER_CAR, "lease_end", [270131, 280229], "ymd")
    assert days == ["2027-01-31", "2028-02-29"]


def test_a_day_that_its_month_lacks_is_not_taken_for_the_month():
    days, _ = column_of_dates(schema.COST_PER_CAR, "lease_end", ["Jun 2027", "31 Jun 2027"])
    assert days == ["2027-06-30", None]


@pytest.mark.parametrize(
    ("spec", "key", "day"),
    [
        (schema.COST_PER_CAR, "lease_end", "2027-06-30"),
        (schema.COST_PER_CAR, "lease_start", "2027-06-01"),
        (schema.DETAIL, "order_date", "2027-06-01"),
    ],
)
def test_a_first_that_excel_shows_as_a_month_is_its_last_day_only_for_an_end(spec, key, day):
    table = typed(spec, {spec[key].name: [date(2027, 6, 1), date(2027, 6, 1)]})
    table.grid.month_cells = lambda: {(1, 0)}  # A2
    assert iso_dates(read_dates(table, key, None)) == [day, "2027-06-01"]


@pytest.mark.parametrize(
    ("real_days", "texts", "expected"),
    [
        ([1, 2, 3, 4, 12], ["13/04/2025"], ["Excel may have swapped days and months"]),
        ([1, 2, 3, 4], ["13/04/2025"], []),
        ([1, 2, 3, 4, 13], ["13/04/2025"], []),
        ([1, 2, 3, 4, 12], ["13/04/2025", "03/04/2025"], []),
        ([1, 2, 3, 4, 12], [], []),
    ],
)
def test_five_real_dates_up_to_the_12th_beside_later_ones_as_text_look_swapped(
    real_days, texts, expected
):
    _, table = ship_dates([date(2025, 4, day) for day in real_days] + texts)
    assert alerts(table) == expected


def test_events_ask_for_the_order_if_the_year_could_be_at_either_end():
    log = Log()
    cells = Cells.of(["24/03/25", "25/03/25"])
    read_event_dates(cells, None, lambda key, row: ("Events", f"B{row + 2}"), log)
    (question,) = log.findings
    assert (question.level, question.cell) == ("error", "B2")
    assert question.message == (
        '"24/03/25" can be read in more than one way. '
        "Add --date-order dmy for 24 March 2025 or --date-order ymd for 25 March 2024."
    )


def dates_near(cells, other):
    others = np.full(len(cells), other.toordinal(), float)
    return iso_dates(read_dates_near(Cells.of(cells), others, DAY_ZERO))


def test_a_trips_dates_are_believed_from_1980_until_2099():
    cells = ["1979-12-31", "1980-01-01", "2098-12-31", "2099-01-01", "In transit"]
    assert dates_near(cells, date(2024, 1, 1)) == [None, "1980-01-01", "2098-12-31", None, None]


def test_a_date_that_an_order_cannot_read_counts_against_it_as_a_year():
    # Day first reads the 13th, but puts 01/12 in December, 324 days off each time.
    near = date(2024, 1, 12)
    once, twice = ["01/12/2024"], ["01/12/2024"] * 2
    assert dates_near(["13/01/2024", *once], near) == ["2024-01-13", "2024-12-01"]
    assert dates_near(["13/01/2024", *twice], near) == [None, "2024-01-12", "2024-01-12"]


@pytest.mark.parametrize("cells", [["13/01/2024", "02/01/2024"], ["01/13/2024", "01/02/2024"]])
def test_an_unknown_columns_dates_take_the_order_that_reads_most_and_no_bare_number(cells):
    days = dates_in(Cells.of([*cells, 45292.0]), DAY_ZERO)
    assert iso_dates(days) == ["2024-01-13", "2024-01-02", None]
