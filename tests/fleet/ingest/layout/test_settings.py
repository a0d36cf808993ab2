import json
from dataclasses import replace
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from fleet.ingest.layout.settings import read_settings
from fleet.ingest.log import Log
from fleet.options import OPTIONS
from tests.fleet.ingest.history import alerts
from tests.fleet.ingest.layout.sheets import messages, sheet, with_height
from tests.fleet.support import DETAIL, errors, steady


def with_settings(*rows, name="Settings"):
    tables = steady(100, cycle=20, cars=30, litres=50_000)
    tables[name] = [["Option", "Value"], *map(list, rows)]
    return tables


def cars(source, *flags):
    result = CliRunner().invoke(app, ["simulate", str(source), "--json", "--no-report", *flags])
    return json.loads(result.stdout)["cars_needed"]


@pytest.mark.parametrize("save", ["xlsx", "csv"])
@pytest.mark.parametrize(
    "row", [("reserve", 0.5), ("--reserve", "50%"), ("Reserve", "0,5"), (" RESERVE ", ".5")]
)
def test_a_setting_reaches_the_work(tmp_path, save, row):
    assert cars(getattr(with_settings(row), save)(tmp_path)) == 30


def test_a_flag_beats_a_setting_even_at_its_default(tmp_path):
    source = with_settings(("reserve", 0.5), ("Full Loads", True)).xlsx(tmp_path)
    assert cars(source) == 15
    assert cars(source, "--reserve", "0") == 10
    assert cars(source, "--reserve", "0", "--no-full-loads") == 20
    assert fleet.simulate(fleet.load(source), full_loads=False).cars_needed == 30


def test_reading_options_come_from_settings(tmp_path):
    rows = ("column", "volume=Net"), ("column", "car=Wagon"), ("unit", "hL"), ("growth", None)
    tables = with_settings(*rows, ("until", date(2024, 1, 10)), name="Options")
    tables.rename(DETAIL, "Litres", "Net").put(DETAIL, "Net", 500).rename(DETAIL, "Car", "Wagon")
    assert fleet.load(tables.xlsx(tmp_path)).lanes[0].litres == 10 * 50_000
    assert len(fleet.load(tables.xlsx(tmp_path), until="2024-01-20").shipments) == 20


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([("servise", 0.9)], "A2", 'nearest is "service"'),
        ([("service", 95)], "B2", "service must be from 0 to 1"),
        ([("grace", 1), ("gallon", "metric")], "B3", "gallon must be one of"),
        ([("move-cost", "1,500")], "B2", "thousands separator"),
        ([("full-loads", "perhaps")], "B2", "yes or no"),
        ([("by", "soon")], "B2", "a date such as"),
        ([("column", "volume")], "B2", "FIELD=HEADER"),
        ([("grace", 1), ("grace", 2)], "B3", "also set in Settings B2"),
        ([(None, 3)], "A2", "no option's name"),
    ],
)
def test_a_wrong_setting_is_an_error_at_its_cell(tmp_path, rows, cell, words):
    (error,) = errors(with_settings(*rows).xlsx(tmp_path))
    assert (error.sheet, error.cell) == ("Settings", cell)
    assert words in error.message


def test_assumptions_say_where_each_value_came_from(tmp_path):
    read = fleet.load(with_settings(("reserve", 0.5), ("density", 0.8)).xlsx(tmp_path))
    path = fleet.write_report(fleet.simulate(read, grace=1), tmp_path / "r.xlsx")
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook(path)["Assumptions"].values}
    shown = [(rows[flag][0].split(". ")[0], rows[flag][1]) for flag in FLAGS]
    assert shown == [
        ("0.5", "Settings B2"),
        ("0.8", "Settings B3"),
        ("1", "Flag"),
        ("0.95", "Default"),
    ]


FLAGS = ("--reserve", "--density", "--grace", "--service")


def test_the_templates_sheet_lists_every_option_and_its_defaults_can_be_typed(tmp_path):
    path = fleet.template(tmp_path / "t.xlsx")
    assert not fleet.load(path).source.settings
    book = openpyxl.load_workbook(path)
    rows = list(book["Settings"].iter_rows(min_row=4))
    assert len(rows) == len(OPTIONS)
    for _, value, default, _ in rows:
        value.value = default.value
    book.save(path)
    assert {name: each.value for name, each in fleet.load(path).source.settings.items()} == {
        name: option.default for name, option in OPTIONS.items() if option.default is not None
    }


def test_since_and_until_cut_the_history(tmp_path):
    source = steady(100).csv(tmp_path)
    read = fleet.load(source, since="2024-02-01", until=date(2024, 2, 29))
    assert (len(read.shipments), read.days, read.first_date) == (29, 28, date(2024, 2, 1))
    assert "run from 2024-01-01 to 2024-04-09" in errors(source, since="2025-01-01")[0].message
    with pytest.raises(fleet.OptionError, match="--since must be before"):
        fleet.load(source, since="2024-03-01", until="2024-02-01")


@pytest.mark.parametrize("name", ["Settings", "Inputs"])
@pytest.mark.parametrize("above", [[], [["Name", "Amount"]], [["Our choices"], []]])
def test_settings_need_no_header(tmp_path, name, above):
    tables = steady(10)
    tables[name] = [*above, ["reserve", 0.1], ["growth", 0.2]]
    settings = fleet.load(tables.csv(tmp_path)).source.settings
    assert {key: each.value for key, each in settings.items()} == {"reserve": 0.1, "growth": 0.2}


def test_a_misspelt_option_is_no_title(tmp_path):
    tables = steady(10)
    tables["Settings"] = [["reserv", 0.1], ["growth", 0.2]]
    assert 'nearest is "reserve"' in errors(tables.csv(tmp_path))[0].message
    tables["Settings"] = [["spare cars", 0.1]]
    assert "Settings was not read" in alerts(fleet.load(tables.csv(tmp_path)))


def test_a_point_among_decimal_commas_is_asked_about(tmp_path):
    (error,) = errors(with_settings(("reserve", "0,1"), ("return-cost", "2.500")).csv(tmp_path))
    assert (error.cell, "could be 2.5 or 2500" in error.message) == ("B3", True)


@pytest.mark.parametrize("day", ["1/20/2024", "20.01.2024", "20 Jan 2024", 45_311])
def test_a_date_is_read_as_in_any_table_unless_it_could_be_two(tmp_path, day):
    assert len(fleet.load(with_settings(("until", day)).csv(tmp_path)).shipments) == 20
    assert "a date such as" in errors(with_settings(("until", "2/3/2024")).csv(tmp_path))[0].message


def test_a_settings_table_that_stands_alone_replaces_the_others(tmp_path):
    tables = steady(30)
    tables["Settings"] = [["Option", "Value"], ["growth", 0.1], ["reserve", 0.2]]
    tables["Mine"] = [["Option", "Value"], ["only-these-settings", "yes"], ["growth", 0.3]]
    settings = fleet.load(tables.xlsx(tmp_path)).source.settings
    assert {name: choice.value for name, choice in settings.items()} == {"growth": 0.3}
    tables["Mine"][1][1] = "no"
    with pytest.raises(fleet.InputError, match="growth is also set in"):
        fleet.load(tables.xlsx(tmp_path))


def values_on(settings_sheet):
    return {name: choice.value for name, choice in read_settings([settings_sheet], Log()).items()}


def refusals(settings_sheet):
    with pytest.raises(fleet.InputError) as caught:
        read_settings([settings_sheet], Log())
    return [(finding.cell, finding.topic) for finding in caught.value.findings]


def test_sheets_of_settings_are_taken_from_the_rest_and_a_replaced_one_is_noted():
    old = sheet("Option|Value", "grace|1", name="Settings")
    new = sheet("Option|Value", "only-these-settings|yes", "grace|2", path="mine.xlsx")
    loads = sheet("Car|Lane|Volume")
    sheets, log = [old, loads, new], Log()
    read_settings(sheets, log)
    assert sheets == [loads]
    assert list(map(str, log.findings)) == [
        "Settings: These settings are replaced by those of mine.xlsx."
    ]


@pytest.mark.parametrize(
    ("name", "lines", "is_warned"),
    [("Settings", ["Ask Sam"], True), ("Settings", [], False), ("Notes", ["Ask Sam"], False)],
)
def test_a_sheet_called_settings_with_words_but_no_option_draws_a_warning(name, lines, is_warned):
    log = Log()
    read_settings([sheet(*lines, name=name)], log)
    warning = "No option was found. Give each a row, with its name and then its value."
    assert messages(log) == ([warning] if is_warned else [])


@pytest.mark.parametrize(
    ("name", "rows", "values"),
    [("Inputs", 199, {"grace": 2}), ("Inputs", 200, {}), ("Settings", 200, {"grace": 2})],
)
def test_a_long_sheet_holds_settings_only_if_it_is_called_so(name, rows, values):
    assert values_on(with_height(sheet("Option|Value", "grace|2", name=name), rows)) == values


@pytest.mark.parametrize("lines", [["grace|2"], ["grace|2", "seed|7", "Sam|1", "Kim|3"]])
def test_a_sheet_with_one_option_or_only_half_options_holds_no_settings(lines):
    assert values_on(sheet(*lines, name="Inputs")) == {}


def test_among_mostly_options_an_unknown_name_is_refused_at_its_cell():
    inputs = sheet("grace|2", "seed|7", "Sam|1", name="Inputs", top=3, left=1)
    assert refusals(inputs) == [("B6", "Unknown option")]


@pytest.mark.parametrize(
    ("lines", "grace"),
    [
        (["Name|Default|Ours", "grace|1|2"], 2),
        (["Title", "Name|Default|Ours", "grace|1|2"], 2),
        (["Name|Default", "grace|1"], 1),
        (["Name|Ours|Last year", "grace|1|2"], 1),
        (["Option|Amount", "grace|1"], 1),
        (["Name|Value", "grace|1"], 1),
        (["grace|1|2"], 1),
    ],
)
def test_a_value_stands_beside_its_name_or_else_beside_its_default(lines, grace):
    assert values_on(sheet(*lines, name="Settings")) == {"grace": grace}


def test_a_value_with_no_name_is_refused_and_a_blank_row_is_not():
    settings = sheet("|Option|Value", "|grace|2", "", "||3", name="Settings", left=2)
    assert refusals(settings) == [("D4", "Unknown option")]


def test_a_point_that_may_part_thousands_is_refused_only_in_a_file_with_semicolons():
    settings = sheet("Option|Value", "return-cost|2.500", name="Settings")
    assert values_on(replace(settings, separator=",")) == {"return_cost": 2.5}
    assert refusals(replace(settings, separator=";")) == [("B2", "Decimal mark")]


@pytest.mark.parametrize(
    ("lines", "header_row", "headers"),
    [
        (["Setting|Value"], 4, ("Setting", "Value")),
        (["Title", "Setting|Value"], 5, ("Setting", "Value")),
        ([], 3, ("", "")),
    ],
)
def test_the_cells_that_were_read_as_settings_are_recorded(lines, header_row, headers):
    log = Log()
    read_settings([sheet(*lines, "grace|2", "", "seed|7", name="Mine", top=3, left=1)], log)
    (reading,) = log.tables
    assert (reading.table, reading.sheet, reading.rows) == ("Settings", "Mine", 2)
    assert reading.header_row == header_row
    assert reading.columns == (("Option", headers[0], "B"), ("Value", headers[1], "C"))


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        ("growth", "1.1%", 0.011),
        ("grace", timedelta(hours=36), 1.5),
        ("start", datetime(2027, 3, 1, 8, 30), date(2027, 3, 1)),
        ("customer", date(2027, 3, 1), "2027-03-01"),
        ("basis", "Optimal", "optimal"),
        ("full_loads", "Yes", True),
        ("mode", "Type, Cycle", ["type", "cycle"]),
        ("column", "volume=Net", [("volume", "Net")]),
    ],
)
def test_a_cell_becomes_the_kind_of_value_that_its_option_takes(name, cell, value):
    assert values_on(sheet("Option|Value", [name, cell])) == {name: value}


def test_a_list_gains_each_row_and_a_figure_may_be_repeated_unchanged():
    rows = ["close-lane|A - B", "close-lane|C - D", "grace|2", "grace|2"]
    assert values_on(sheet("Option|Value", *rows)) == {"close_lane": ["A - B", "C - D"], "grace": 2}


def test_an_option_with_a_blank_value_sets_nothing():
    assert values_on(sheet("Option|Value", "grace|", "seed|7")) == {"seed": 7}


@pytest.mark.parametrize(
    ("row", "values"),
    [("only-these-settings|Yes", {}), ("full-loads|yes", {"grace": 1, "full_loads": True})],
)
def test_only_the_switch_for_it_replaces_other_settings(row, values):
    sheets = [sheet("Option|Value", "grace|1"), sheet("Option|Value", row, name="Settings")]
    assert {name: each.value for name, each in read_settings(sheets, Log()).items()} == values


@pytest.mark.parametrize(
    ("row", "refusal"),
    [("grace|two", ("B2", "Unreadable value")), ("graze|", ("A2", "Unknown option"))],
)
def test_words_for_a_number_and_a_misspelt_name_with_no_value_are_refused(row, refusal):
    assert refusals(sheet("Option|Value", row, name="Settings")) == [refusal]
