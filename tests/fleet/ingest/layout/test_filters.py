"""`--only` and `--skip` leave out rows by any column."""

import json

import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from fleet.ingest.layout.categories import option_name
from fleet.ingest.layout.extra_rows import remove_extra_rows
from fleet.ingest.layout.filters import RowFilters
from fleet.ingest.layout.table import STRUCK
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from tests.fleet.ingest.history import DAYS, alerts, assert_clean, clean
from tests.fleet.ingest.layout import sheets
from tests.fleet.support import COST, DETAIL, Tables, about, errors


def with_trucks(car="TRL 1", trucks=2):
    tables = clean(100_000).put(DETAIL, "Mode", "Rail")
    for day in DAYS[:trucks]:
        tables[DETAIL].append([car, "PLANT", "SHOP", day, 25_000.0, None, "Truck"])
    return tables


@pytest.mark.parametrize(
    "options",
    [
        {"skip": {"Mode": "Truck"}},
        {"only": {"mode": "RAIL"}},
        {"only": {"detail.Mode": ["rail"]}},
        {"skip": {"@G": "truck"}},
        {"skip": {"Destination": "shop"}},
        {"skip": {"Volume": 25_000}},
        {"skip": {"Cycle Time": ""}},
        {"only": {"Mode": ["Rail", "Truck"], "Destination": "DEPOT"}},
    ],
)
def test_rows_are_left_out_by_any_column(tmp_path, options):
    read = assert_clean(with_trucks().xlsx(tmp_path), **options)
    assert "leaves out 2 of 8 rows" in about(read, "Rows left out")[-1].message


def test_rows_that_are_left_out_raise_no_error(tmp_path):
    assert_clean(with_trucks(car=None, trucks=5).csv(tmp_path), skip={"Mode": "Truck"})


def test_the_flags_repeat_on_the_command_line(tmp_path):
    tables = with_trucks().set(DETAIL, "Mode", 9, "Barge")
    flags = ["--skip", "Mode=Truck", "--skip", "Mode=Barge", "--json"]
    result = CliRunner().invoke(app, ["check", str(tables.xlsx(tmp_path)), *flags])
    document = json.loads(result.stdout)
    assert document["shipments"] == 6
    values = {"Rail": 6, "Barge": 1, "Truck": 1}
    assert document["tables"][0]["unread_values"] == [
        {"header": "Mode", "name": "detail.Mode", "values": values}
    ]


@pytest.mark.parametrize("setting", [["only", "Mode=Rail"], ["skip", "Mode=Truck"]])
def test_settings_hold_a_filter_and_a_flag_beats_it(tmp_path, setting):
    tables = with_trucks()
    tables["Settings"] = [["Option", "Value"], setting]
    assert_clean(tables.xlsx(tmp_path))
    trucks = fleet.load(tables.xlsx(tmp_path), only={"Mode": "Truck"}, cycle_days=2)
    assert len(trucks.shipments) == 2


@pytest.mark.parametrize(
    ("skip", "expected"),
    [
        ({"Mood": "Truck"}, '--skip "Mood=Truck" matches no column. Detail has "Car"'),
        ({"Mode": "Lorry"}, 'matches no row. The values there are "Rail" and "Truck".'),
        ({"cost-per-car.Mode": "Truck"}, 'matches no column. Cost Per Car has "Car"'),
        ({"forecast.Mode": "Truck"}, "No such table was read."),
    ],
)
def test_a_header_or_value_that_matches_nothing_is_an_error(tmp_path, skip, expected):
    (error,) = errors(with_trucks().xlsx(tmp_path), skip=skip)
    assert expected in error.message


def test_a_header_that_two_tables_share_filters_the_one_that_has_the_value(tmp_path):
    tables = with_trucks().put(COST, "Mode", "Full service")
    read = assert_clean(tables.xlsx(tmp_path), only={"Mode": "Rail"})
    assert [car.listed for car in read.cars] == [True] * 3


def test_a_file_with_none_of_the_wanted_rows_is_left_out_whole(tmp_path):
    header, *rows = with_trucks()[DETAIL]
    Tables({"rail": [header, *rows[:6]], "road": [header, *rows[6:]]}).csv(tmp_path)
    assert_clean(tmp_path, only={"Mode": "Rail"})


def test_only_says_when_it_leaves_out_blanks(tmp_path):
    source = with_trucks().set(DETAIL, "Mode", 4, None).xlsx(tmp_path)
    read = fleet.load(source, only={"Mode": "Rail"})
    assert 'left out 1 row with a blank "Mode" (--only "detail.Mode=" keeps them)' in alerts(read)
    assert_clean(source, only={"detail.Mode": ["Rail", ""]})


def test_a_merged_label_holds_for_all_its_rows(tmp_path):
    source = with_trucks().xlsx(tmp_path, edit=lambda book: book[DETAIL].merge_cells("G8:G9"))
    assert_clean(source, skip={"Mode": "Truck"})


def trucks_among_cars(**options):
    """Return a table whose trucks have no car, and its filters."""
    rows = ["ABCX 1|A|B|100|Rail", "|A|B|20|Truck", "|A|B|30|Truck"]
    table = sheets.table(f"{sheets.SHIPMENTS}|Mode", *rows)
    return table, RowFilters([table], ReadOptions(**options), table.log)


def test_skipped_trucks_do_not_pass_for_a_report_grouped_by_car():
    table, filters = trucks_among_cars(skip=(("Mode", "Truck"),))
    remove_extra_rows(table, set(), False, filters)
    assert not table.log.fatal


def test_a_star_keeps_every_row_and_confirms_the_column():
    table, filters = trucks_among_cars(only=(("Mode", "*"),))
    filters.apply()
    assert (len(table), table.confirmed) == (3, {4})


def test_a_column_is_named_by_its_letter_if_its_header_would_not_do():
    table = sheets.table(f"{sheets.SHIPMENTS}|Mode|Ref|REF|A=B")
    names = [option_name(table, index) for index in (4, 5, 7, STRUCK)]
    assert names == ["detail.Mode", "detail.@F", "detail.@H", "detail.@struck"]


def refusals(tables, **options):
    with pytest.raises(fleet.InputError) as caught:
        RowFilters(tables, ReadOptions(**options), Log())
    return [finding.message for finding in caught.value.findings]


@pytest.mark.parametrize(("option", "value"), [("only", "Lorry"), ("skip", "*")])
def test_a_value_that_no_row_has_stops_the_run_at_once(option, value):
    table, _ = trucks_among_cars()
    assert refusals([table], **{option: (("Mode", value),)}) == [
        f'--{option} "Mode={value}" matches no row. The values there are "Rail" and "Truck".'
    ]


def test_twenty_of_a_columns_values_are_offered():
    rows = (f"ABCX 1|A|B|9|M{number}" for number in range(1, 24))
    table = sheets.table(f"{sheets.SHIPMENTS}|Mode", *rows)
    (message,) = refusals([table], skip=(("Mode", "Truck"),))
    assert message.endswith('"M19", "M20" and 3 more.')


def test_sound_filters_let_the_reading_go_on_past_an_earlier_error():
    table, _ = trucks_among_cars()
    filters = RowFilters([table], ReadOptions(skip=(("Mode", "Truck"),)), Log(fatal=True))
    assert filters.unwanted(table).tolist() == [False, True, True]


def test_the_note_of_rows_left_out_repeats_the_options():
    table, filters = trucks_among_cars(only=(("Mode", "Rail"),), skip=(("Mode", "Truck"),))
    filters.apply()
    message = '--only "Mode=Rail" --skip "Mode=Truck" leaves out 2 of 3 rows.'
    assert sheets.at_cells(table.log) == [("E1", message)]


def test_a_sheet_of_the_same_table_that_lacks_the_column_draws_a_warning():
    with_mode, _ = trucks_among_cars()
    without = sheets.table(sheets.SHIPMENTS, "ABCX 2|A|B|9", name="May")
    log = Log()
    RowFilters([with_mode, without], ReadOptions(skip=(("Mode", "Truck"),)), log)
    (warning,) = log.findings
    flag = '--skip "Mode=Truck"'
    assert str(warning) == f'May: It has no column "Mode", so {flag} leaves out none of its rows.'
    assert warning.alert == f"{flag} does not reach May, which lacks that column"
