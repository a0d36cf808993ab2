from datetime import date

import openpyxl
import pytest

import fleet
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
