"""Each step of the reading is taken, and passes on what it found."""

from datetime import date
from types import SimpleNamespace

import pytest
import xlsxwriter

import fleet
from fleet.ingest.options import ReadOptions
from fleet.ingest.steps import with_date_order
from tests.fleet.ingest.assemble.events.feeds import HEADER, story
from tests.fleet.ingest.history import CLEAN, clean, outline
from tests.fleet.support import COST, DETAIL, LIST, Tables, about, errors

TWO_TRIPS = "0 W L PLANT, 8 Z L DEPOT, 10 W E DEPOT, 18 Z E PLANT, 20 W L PLANT, 28 Z L DEPOT"


def events_alone(text, car="ABCX 1"):
    return Tables({"Events": [list(HEADER), *map(list, story(text, car))]})


def topics(read):
    return {finding.topic for finding in read.findings}


def with_a_seventh_row(tables):
    tables[DETAIL].append(list(tables[DETAIL][-1]))
    return tables


def test_clean_input_draws_no_remark_on_its_file_or_its_columns(tmp_path):
    read = fleet.load(clean().csv(tmp_path))
    assert not topics(read) & {"Encoding", "Error cell", "Choice of column", "Column not read"}


def test_a_guessed_encoding_is_noted(tmp_path):
    source = clean().put(DETAIL, "Origin", "Lévis").csv(tmp_path, "cp1252")
    (note,) = about(fleet.load(source), "Encoding")
    assert note.message == "Not UTF-8, so read as Windows-1252. Check names with accents."


@pytest.mark.parametrize(
    ("header", "values", "topic"),
    [
        ("Quantity", 90_000, "Choice of column"),
        ("Days At Customer", 4, "Column not read"),
        ("Cycle Time", 480, "Impossible cycle"),
        ("Volume (L)", [90_000] * 5 + [140_000], "Load above capacity"),
    ],
)
def test_a_doubtful_column_of_detail_is_mentioned(tmp_path, header, values, topic):
    assert topic in topics(fleet.load(clean().put(DETAIL, header, values).csv(tmp_path)))


def test_leases_of_cars_that_never_shipped_are_doubted(tmp_path):
    tables = clean(capacity=100_000).put(COST, "Car", ["WXYZ 7", "WXYZ 8", "WXYZ 9"])
    alerts = [finding.alert for finding in fleet.load(tables.csv(tmp_path)).findings]
    assert "no car of Cost Per Car is among those that shipped" in alerts


def test_empty_moves_and_filtered_rows_are_left_out(tmp_path):
    tables = with_a_seventh_row(with_a_seventh_row(clean())).put(DETAIL, "Site", "North")
    tables.put(DETAIL, "L/E", "L").set(DETAIL, "L/E", 8, "E").set(DETAIL, "Site", 9, "South")
    read = fleet.load(tables.csv(tmp_path), skip={"Site": "South"})
    assert outline(read) == CLEAN
    assert "Empty moves" in topics(read)


def test_details_own_figures_show_its_decimal_mark(tmp_path):
    source = clean().put(DETAIL, "Volume (L)", "90.000,0").put(DETAIL, "Cycle Time", "20,0")
    assert outline(fleet.load(source.csv(tmp_path))) == CLEAN


@pytest.mark.parametrize(("most_litres", "loads"), [(80_000, 8), (79_998, 6)])
def test_a_count_of_cars_must_leave_a_truckload_in_each(tmp_path, most_litres, loads):
    tables = clean().put(DETAIL, "Number of Cars", [1, 1, 1, 1, 2, 2])
    tables.put(DETAIL, "Volume (L)", [40_000] * 4 + [most_litres] * 2)
    assert len(fleet.load(tables.csv(tmp_path)).shipments) == loads


def test_struck_rows_are_warned_of(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"in_memory": True}) as book:
        sheet, struck = book.add_worksheet(DETAIL), book.add_format({"font_strikeout": True})
        for number, row in enumerate(clean()[DETAIL], 1):
            sheet.write_row(f"A{number}", list(map(str, row)), struck if number == 3 else None)
    (warning,) = about(fleet.load(tmp_path), "Doubtful rows")
    assert warning.message.startswith("Counted 1 struck-through row of Detail: 3.")


def test_what_the_rows_with_errors_share_is_named(tmp_path):
    tables = clean().put(DETAIL, "Mode", ["Rail", "Truck"] * 3)
    tables.put(DETAIL, "Volume (L)", [90_000, "one load"] * 3)
    with pytest.raises(fleet.InputError) as refused:
        fleet.load(tables.csv(tmp_path))
    (warning,) = about(refused.value, "Doubtful rows")
    assert warning.message.endswith('If they do not belong, add --skip "detail.Mode=Truck".')


@pytest.mark.parametrize(
    ("form", "options", "lease_end"),
    [
        ("%y/%m/%d", {}, date(2027, 6, 30)),
        ("%d/%m/%y", {"date_order": "dmy"}, date(2030, 6, 27)),
    ],
)
def test_lease_dates_are_year_first_if_details_are(tmp_path, form, options, lease_end):
    tables = clean(capacity=100_000).put(COST, "Lease End", "27/06/30")
    tables.put(DETAIL, "Ship Date", lambda day: day.strftime(form))
    read = fleet.load(tables.csv(tmp_path), **options)
    assert {car.lease_end for car in read.cars} == {lease_end}


@pytest.mark.parametrize(
    ("given", "year_first", "order"),
    [(None, True, "ymd"), (None, False, None), ("dmy", True, "dmy")],
)
def test_one_table_with_the_year_first_sets_an_order_that_the_user_has_not(
    given, year_first, order
):
    tables = [SimpleNamespace(year_first=year_first), SimpleNamespace(year_first=False)]
    assert with_date_order(ReadOptions(date_order=given), tables).date_order == order


def test_a_placeholder_in_the_fleet_list_is_no_car(tmp_path):
    tables = clean()
    tables[LIST] = [["Car", "Lane", "Average Cycle Time"]]
    tables[LIST] += [[car, "PLANT - DEPOT", 20] for car in ("ABCX 1", "NA")]
    cars = fleet.load(tables.csv(tmp_path)).cars
    assert [car.name for car in cars] == ["ABCX 1", "ABCX 2", "ABCX 3"]


def test_each_sheet_is_accounted_for_once_and_the_settings_last(tmp_path):
    tables = clean()
    tables["Settings"] = [["Option", "Value"], ["gallon", "us"]]
    tables["Forecast"] = [
        ["Lane", "Planner", "Jan 2026", "Feb 2026"],
        ["PLANT - DEPOT", "Ann", 90_000, 180_000],
        ["PLANT - RELAY", "Bob", 90_000, 90_000],
    ]
    readings = fleet.load(tables.csv(tmp_path), cycle_days=20).source.tables
    assert [reading.table for reading in readings] == ["Detail", "Forecast", "Settings"]
    assert readings[1].unread == ("Planner",)
    assert [column.header for column in readings[1].unread_values] == ["Planner"]


def test_the_unit_of_most_rows_is_the_fleets_own(tmp_path):
    tables = clean().rename(DETAIL, "Volume (L)", "Volume")
    tables.put(DETAIL, "Volume", [90_000] * 2 + [90] * 4).put(
        DETAIL, "Unit", ["L"] * 2 + ["m3"] * 4
    )
    assert fleet.load(tables.csv(tmp_path)).source.volume_unit == ("m3", 1000)


def test_the_checks_of_a_fleet_wait_until_it_has_a_period(tmp_path):
    tables = clean().drop(DETAIL, "Ship Date").put(DETAIL, "Cycle Time", 480)
    with pytest.raises(fleet.InputError) as refused:
        fleet.load(tables.csv(tmp_path))
    assert "No period" in topics(refused.value)
    assert "Impossible cycle" not in topics(refused.value)


def test_an_error_that_shows_only_as_the_fleet_is_built_still_stops_the_reading(tmp_path):
    tables = clean(capacity=100_000)
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost"], ["Unheard of", 12, 900]]
    assert [error.sheet for error in errors(tables.csv(tmp_path))] == ["Lease Offers.csv"]


def test_events_alone_give_a_history_in_litres_between_their_first_and_last_loads(tmp_path):
    read = fleet.load(events_alone(TWO_TRIPS).csv(tmp_path))
    assert (len(read.shipments), read.days, read.source.volume_unit) == (2, 20, ("L", 1))


@pytest.mark.parametrize(("placed", "days"), [(0.25, 1), (8, 8)])
def test_the_events_span_is_the_period_if_every_load_left_on_one_day(tmp_path, placed, days):
    source = events_alone(f"0 W L PLANT, {placed} Z L DEPOT").csv(tmp_path)
    assert fleet.load(source, cycle_days=20).days == days


def test_estimated_events_are_no_sightings(tmp_path):
    tables = events_alone(f"{TWO_TRIPS}, 30 W E DEPOT, 38 Z E PLANT, 40 W L PLANT")
    tables.put("Events", "Estimated", ["No"] * 6 + ["Yes"] * 3)
    read = fleet.load(tables.csv(tmp_path))
    assert (len(read.shipments), read.source.tables[0].rows) == (2, 6)


def test_a_repeated_header_among_events_draws_no_remark(tmp_path):
    tables = events_alone(TWO_TRIPS)
    without = fleet.load(tables.csv(tmp_path))
    tables["Events"].append(HEADER)
    assert fleet.load(tables.csv(tmp_path)).findings == without.findings


def test_example_cars_are_pointed_out_among_events_too(tmp_path):
    assert "Example rows" in topics(fleet.load(events_alone(TWO_TRIPS, "EXAMPLE 1").csv(tmp_path)))


def test_events_that_stop_at_an_exports_limit_are_warned_of(tmp_path, monkeypatch):
    monkeypatch.setattr("fleet.ingest.assemble.shipment_checks._TOOL_BY_ROW_LIMIT", {6: "a tool"})
    (warning,) = about(fleet.load(events_alone(TWO_TRIPS).csv(tmp_path)), "Export cut short")
    assert warning.message.startswith("It has 6 rows, which is where a tool stops.")


def test_events_with_no_trip_are_refused_with_the_meanings_of_twenty_codes(tmp_path):
    sightings = ", ".join(f"{day} Arrived-{day} E PLANT" for day in range(21))
    (error,) = errors(events_alone(sightings).csv(tmp_path))
    advice, meanings = error.message.split(" They were read as: ")
    assert advice.startswith("The events hold no loaded trip from one place to another.")
    assert meanings.count(" as arrived") == 20
    assert meanings.endswith(" and 1 more.")


def test_events_of_which_none_is_a_sighting_are_refused_with_advice(tmp_path):
    (error,) = errors(events_alone("0 ETA L PLANT, 8 ETA L DEPOT").csv(tmp_path))
    assert error.message.endswith("--event CODE=MEANING says what one means.")
