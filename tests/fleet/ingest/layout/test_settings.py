import json
from datetime import date

import openpyxl
import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from fleet.options import OPTIONS
from tests.fleet.ingest.history import alerts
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
