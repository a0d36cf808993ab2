"""The checks on the reading options, and how they are written back as flags."""

from datetime import date

import pytest

from fleet.errors import OptionError
from fleet.ingest.options import ReadOptions, table_named
from fleet.ingest.schema import COST_PER_CAR, DETAIL, FORECAST


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"days": 100_001}, "--days must be a whole number from 1 to 100,000"),
        ({"cycle_days": 0.001}, "--cycle-days must be from 0.01 to 3,650"),
        ({"density": 4}, "--density must be 0.3 to 3.5 kg/L"),
        ({"barrel": "big"}, "or a number of litres"),
        ({"barrel": "0"}, "or a number of litres"),
        ({"days": 30.5}, "--days must be a whole number"),
        ({"since": date(2025, 1, 2), "until": date(2025, 1, 2)}, "--since must be before"),
        ({"event": {"": "placed"}}, "--event must be CODE=MEANING"),
        ({"column": {"detail.tare": "T"}}, "--column must be FIELD=HEADER"),
        ({"event": {"Q": "vanished"}}, "--event must be CODE=MEANING"),
        ({"skip": (("", "Truck"),)}, "--skip must be HEADER=VALUE"),
        ({"unread": ("notes",)}, "--sheet must be one of"),
    ],
)
def test_a_senseless_value_is_refused_with_what_is_expected(options, words):
    with pytest.raises(OptionError, match=words):
        ReadOptions(**options)


def test_a_column_that_names_its_table_wins_there_alone():
    options = ReadOptions(column={"detail.car": "Wagon", "car": "Unit"})
    assert options.headers_for(DETAIL) == {"car": "Wagon"}
    assert options.headers_for(COST_PER_CAR) == {"car": "Unit"}


def test_options_are_written_back_as_they_are_typed():
    options = ReadOptions(days=1, gallon="US", unread=("events",), fill_down=True)
    assert options.as_flags() == ("--days 1", "--gallon us", '--sheet "events="', "--fill-down")


def test_only_a_forecast_may_have_a_year_in_its_name():
    assert table_named("FY27 Forecast") is table_named("Sales Forecast 2027") is FORECAST
    assert table_named("Detail 2027") is None


@pytest.mark.parametrize(
    ("barrel", "litres"), [(None, 158.987), ("Beer", 117.348), ("200", 200), ("1", 1)]
)
def test_a_barrel_is_a_named_one_or_any_number_of_litres(barrel, litres):
    assert ReadOptions(barrel=barrel).barrel_litres == pytest.approx(litres, abs=0.001)


def test_filters_and_sheets_are_written_back_as_pairs():
    options = ReadOptions(
        sheet={"Loads": "detail"}, only=(("Mode", "Rail"),), skip=(("Status", "Void"),)
    )
    assert set(options.as_flags()) == {
        '--sheet "detail=Loads"',
        '--only "Mode=Rail"',
        '--skip "Status=Void"',
    }


@pytest.mark.parametrize(
    ("name", "value"),
    [("until", date(2025, 1, 2)), ("cycle_days", 0.01), ("density", 0.3), ("unit", "Gallons")],
)
def test_an_end_alone_a_lowest_figure_and_a_unit_spelt_out_are_allowed(name, value):
    assert getattr(ReadOptions(**{name: value}), name) == value
