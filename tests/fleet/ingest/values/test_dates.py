"""Dates and durations."""

from datetime import date, timedelta

import pytest

import fleet
from tests.fleet.ingest.history import assert_clean, clean
from tests.fleet.ingest.writers import ods, spreadsheet_ml, xls
from tests.fleet.support import (
    COST,
    DETAIL,
    LEGS,
    Tables,
    errors,
    small,
)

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
