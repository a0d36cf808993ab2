import io
from datetime import date
from itertools import pairwise
from statistics import mean

import openpyxl
import pytest

import fleet
from fleet.options import OPTIONS, SOLE_SETTINGS
from fleet.options.option import Choice
from fleet.report.template import save_settings
from tests.fleet.ingest.assemble.events.feeds import story
from tests.fleet.support import DATA, about, steady


def test_template_analyses_as_it_stands(tmp_path):
    read = fleet.load(fleet.template(tmp_path / "t.xlsx"))
    assert {finding.topic for finding in read.findings} == {"Example rows"}
    assert fleet.analyze(read).modes == ("type", "cycle", "original")
    assert fleet.plan(read).gap <= 0.01


def test_every_column_is_read_and_explained(tmp_path):
    path = fleet.template(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    for table in fleet.check(fleet.load(path)).tables[:-1]:  # the last is Settings
        headers = book[table.sheet][1]
        assert {cell.value for cell in headers} == {column.header for column in table.columns}
        assert all(cell.comment.text for cell in headers)
    for name in ("Detail", "Cost Per Car"):
        (choices,) = book[name].data_validations.dataValidation
        assert "US gal" in choices.formula1


def test_forgotten_example_rows_draw_a_warning(tmp_path):
    path = fleet.template(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    book["Detail"].append(["ABCX 1", "NORTH PLANT", "HARBOUR", 90_000, "L", "2026-03-01"])
    book.save(path)
    assert {each.level for each in about(fleet.load(path), "Example rows")} == {"warning"}


def test_template_never_replaces_a_file(tmp_path):
    (tmp_path / "t.xlsx").write_bytes(b"mine")
    with pytest.raises(fleet.ReportError, match="already exists"):
        fleet.template(tmp_path / "t.xlsx")
    assert (tmp_path / "t.xlsx").read_bytes() == b"mine"


def test_template_with_only_events_filled_in(tmp_path):
    path = fleet.template(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    for name in ("Detail", "Fleet List", "Cost Per Car"):
        book[name].delete_rows(2, 99)
    for car, time, code, load, place in story("0 Y E A, 2 W L A, 9 Z L B, 12 W E B, 20 Z E A"):
        book["Events"].append([car, time, None, code, load, place])
    book.save(path)
    assert fleet.cycles(fleet.load(path)).trips.legs.tolist() == [[2, 7, 3, 8]]


@pytest.mark.parametrize("name", ["template-2.xlsx", "template-3.xlsx", "template-4.xlsx"])
def test_template_of_a_later_release_opens_whole(name):
    """The files stand for those that users have filled in. Never write them again."""
    path = DATA / name
    read, book = fleet.load(path), openpyxl.load_workbook(path)
    assert [table.table for table in read.source.tables] == book.sheetnames[1:]
    for table in read.source.tables[:-1]:  # the last is Settings, whose rows must all be options
        assert {x.value for x in book[table.sheet][1]} == {x.header for x in table.columns}
    assert {finding.topic for finding in read.findings} == {"Example rows"}
    assert (len(read.shipments), read.days, len(read.cars)) == (18, 177, 6)


def test_template_of_the_first_release_opens_whole():
    """The file stands for those that users have filled in. Never write it again."""
    read = fleet.load(DATA / "template-1.xlsx")
    assert [len(table.columns) for table in read.source.tables] == [15, 7, 8]
    assert (len(read.shipments), read.days, len(read.cars)) == (18, 177, 6)
    car, lane = read.cars[0], read.lanes[0]
    assert (car.capacity, car.monthly_cost, str(car.lease_end)) == (88_957, 587, "2027-01-28")
    assert (car.tare_kg, lane.weight_limit_kg) == pytest.approx((29_937.1, 129_727.4), abs=0.1)
    assert (lane.density, dict(lane.cycle_days)) == (
        0.79,
        {"actual": 36, "optimal": 24, "recommended": 30},
    )


def test_template_of_the_third_release_has_the_leases_dates():
    car = fleet.load(DATA / "template-3.xlsx").cars[0]
    assert (str(car.lease_start), car.retire_by, car.notice_days) == ("2024-02-01", None, 90)


def test_settings_that_were_downloaded_from_the_page_still_open(tmp_path):
    read = fleet.load(steady(30).xlsx(tmp_path), DATA / "settings-1.xlsx")
    assert {name: choice.value for name, choice in read.source.settings.items()} == {
        "shortage_cost": 3000,
        "growth": 0.125,
        "unloading_days": [("", 9), ("B", 7)],
        "full_loads": True,
        "since": date(2024, 1, 5),
        "column": [("volume", "Litres")],
    }


def test_settings_with_row_filters_and_what_ifs_still_open(tmp_path):
    read = fleet.load(steady(30).xlsx(tmp_path), DATA / "settings-2.xlsx")
    assert {name: choice.value for name, choice in read.source.settings.items()} == {
        "margin": "lease",
        "customer_days": [("B", 12)],
        "close_lane": ["A - B"],
        "only": [("Origin", "A")],
        "skip": [("Ship Date", "2024-01-02")],
    }


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return openpyxl.load_workbook(fleet.template(tmp_path_factory.mktemp("template") / "t.xlsx"))


def records(sheet):
    """Return the rows below a sheet's header, each by its columns' titles."""
    titles, *rows = sheet.values
    return [dict(zip(titles, row, strict=True)) for row in rows]


def header(sheet, title):
    return next(cell for cell in sheet[1] if cell.value == title)


def column(sheet, title):
    return sheet.column_dimensions[header(sheet, title).column_letter]


def test_a_template_that_excel_would_not_open_is_refused(tmp_path):
    with pytest.raises(fleet.ReportError, match=r"must end in \.xlsx"):
        fleet.template(tmp_path / "t.csv")
    assert not list(tmp_path.iterdir())


def test_the_notes_say_what_to_do_and_then_what_each_column_means(book):
    rows = list(book["Notes"].values)
    table = rows.index(("Sheet", "Column", "Required", "Meaning"))
    title, first_step, *_, row_meanings, gap = (row[0] for row in rows[:table])
    assert title == "Railcar fleet workbook"
    assert first_step.startswith(
        "Fill in Detail, Fleet List and Cost Per Car, then run fleet check"
    )
    assert row_meanings.startswith("Detail: one row per loaded shipment. Fleet List: one row per")
    assert gap is None
    assert ("Detail", "Origin", "Yes", "Where the car is loaded.") in rows
    required = [name for sheet, name, needed, _ in rows if sheet == "Detail" and needed]
    assert required == ["Car", "Origin", "Destination", "Volume"]


def test_a_header_stays_in_view_and_says_whether_it_is_required(book):
    detail = book["Detail"]
    assert (detail.freeze_panes, detail.sheet_view.showGridLines) == ("A2", True)
    assert header(detail, "Origin").comment.text == "Required. Where the car is loaded."
    assert header(detail, "Product").comment.text.startswith("Optional. ")


@pytest.mark.parametrize(
    ("sheet", "title", "number_format", "width"),
    [
        ("Detail", "Origin", "General", 18),
        ("Detail", "Volume", "General", 15),
        ("Detail", "Unit", "General", 15),
        ("Detail", "Ship Date", "yyyy-mm-dd", 15),
        ("Events", "Time", "yyyy-mm-dd hh:mm", 18),
    ],
)
def test_a_column_has_the_format_and_the_room_for_what_is_typed_in_it(
    book, sheet, title, number_format, width
):
    found = column(book[sheet], title)
    assert (found.number_format, found.width) == (number_format, width)


@pytest.mark.parametrize(
    ("sheet", "offered"),
    [
        ("Cost Per Car", {"L", "bbl"}),
        ("Detail", {"L", "bbl", "kg"}),
        ("Forecast", {"L", "bbl", "kg", "loads"}),
    ],
)
def test_the_unit_column_offers_weights_only_for_loads_and_a_count_only_for_a_forecast(
    book, sheet, offered
):
    (drop_down,) = book[sheet].data_validations.dataValidation
    letter = header(book[sheet], "Unit").column_letter
    assert str(drop_down.sqref) == f"{letter}2:{letter}1048576"
    assert drop_down.allow_blank
    assert set(drop_down.formula1.strip('"').split(",")) & {"L", "bbl", "kg", "loads"} == offered


def test_settings_lists_every_option_blank_beside_its_default(book):
    title, advice, titles, *rows = book["Settings"].values
    assert title[0] == "Settings"
    assert advice[0].startswith("Type a value to use it with every command.")
    assert titles == ("Option", "Value", "Default", "Meaning")
    assert [row[0] for row in rows] == [option.flag for option in OPTIONS.values()]
    assert ("service", None, "0.95", "The share of a year's orders to be on time.") in rows


def test_saved_settings_hold_the_options_that_were_set_with_numbers_as_numbers():
    """An option at its default is left out, and a repeated one gets a row for each entry."""
    choices = {
        "growth": Choice(0.125, "given"),
        "service": Choice(0.95, "default"),
        "notice": Choice(30, "settings"),
        "unloading_days": Choice([("", 9), ("B", 7)], "given"),
        "full_loads": Choice(True, "given"),
    }
    stream = io.BytesIO()
    save_settings(choices, stream)
    saved = openpyxl.load_workbook(stream)
    assert saved.sheetnames == ["Settings"]
    assert [row[:2] for row in saved["Settings"].values][2:] == [
        ("Option", "Value"),
        (SOLE_SETTINGS, "yes"),
        ("growth", 0.125),
        ("notice", 30),
        ("unloading-days", "9"),
        ("unloading-days", "B=7"),
        ("full-loads", "yes"),
    ]


def test_the_examples_cycle_times_follow_from_their_legs(book):
    """A user learns what the three cycle times mean from these rows, so they must agree."""
    for car in records(book["Fleet List"]):
        trips = [trip for trip in records(book["Detail"]) if trip["Car"] == car["Car"]]
        transits = mean(trip["Loaded Transit"] + trip["Empty Transit"] for trip in trips)
        dwell = mean(trip["Origin Dwell"] + trip["Destination Dwell"] for trip in trips)
        assert car["Average Cycle Time"] == transits + dwell
        assert car["Recommended Cycle Time"] == transits + 6 + 6
        assert car["Optimal Cycle Time"] == transits + 3 + 3


def test_the_example_cars_are_on_three_year_leases_and_their_loads_fit(book):
    cars = {car["Car"]: car for car in records(book["Cost Per Car"])}
    assert list(cars) == [f"EXAMPLE {number}" for number in range(101, 107)]
    for trip in records(book["Detail"]):
        car = cars[trip["Car"]]
        start, end = car["Lease Start"], car["Lease End"]
        assert start < trip["Ship Date"] < end
        assert (end - start).days == pytest.approx(3 * 365, abs=5)
        assert car["Type"] == f"{str(car['Capacity'])[:2]}K"
        assert 0.8 <= trip["Volume"] / car["Capacity"] <= 0.9
        pounds = trip["Volume"] * 3.785 * trip["Density (kg/L)"] * 2.205
        assert car["Tare (lb)"] + pounds < 286_000


def test_each_example_lane_ships_at_a_steady_pace(book):
    for origin in ("NORTH PLANT", "SOUTH PLANT"):
        trips = [trip for trip in records(book["Detail"]) if trip["Origin"] == origin]
        days = sorted(trip["Ship Date"] for trip in trips)
        assert [(later - earlier).days for earlier, later in pairwise(days)] == [22] * 8
