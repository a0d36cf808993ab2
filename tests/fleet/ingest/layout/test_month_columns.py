"""A forecast's columns get the right months and units, or the user is told what to mend."""

from datetime import date

import pytest

from fleet.ingest.layout.month_columns import split_by_month
from fleet.ingest.log import Log
from fleet.ingest.schema import FORECAST
from tests.fleet.ingest.layout.sheets import at_cells, located, messages

ROW = "A - B|3|4|5"


def split(*lines):
    forecast, log = located(*lines, spec=FORECAST), Log()
    return split_by_month(forecast.sheet, forecast.header, log), " ".join(messages(log))


@pytest.mark.parametrize(
    ("lines", "months"),
    [
        (["Lane|Nov|Dec-26|Jan"], [(2026, 11), (2026, 12), (2027, 1)]),
        (["Lane|Dec|Jan-27|Feb"], [(2026, 12), (2027, 1), (2027, 2)]),
        (["Lane|Mar-27|Q1|Apr"], [(2027, 3), (2027, 1), (2027, 4)]),
        (["Plan for 2027", "Lane|Jan|Feb|Mar"], [(2027, 1), (2027, 2), (2027, 3)]),
        (["|2027", "Lane|Oct|Nov|Dec"], [(2027, 10), (2027, 11), (2027, 12)]),
        (["Lane", "|Jan-27|Feb-27|Mar-27"], [(2027, 1), (2027, 2), (2027, 3)]),
    ],
)
def test_a_month_takes_its_year_from_its_neighbours_or_the_lines_above(lines, months):
    starts = [header.period.start for header in split(*lines, ROW)[0]]
    assert [(start // 12, start % 12 + 1) for start in starts] == months


@pytest.mark.parametrize(
    ("lines", "unit"),
    [
        (["Volumes in thousands of gallons", "Lane|Jan-27"], "in thousands of gallons"),
        (["Volumes in gallons", "Lane|Jan-27 Fcst (bbl)"], "bbl"),
        (["Volumes in gallons", "Lane|Month|Volume"], "in gallons"),
        (["Volumes in gallons", "Lane|Month|Volume (bbl)"], "bbl"),
        (["Railcar sales to June", "Lane|Jan-27 (F)"], ""),
        (["A load is 25,000 gallons", "Lane|Jan-27"], ""),
    ],
)
def test_a_columns_own_unit_beats_the_titles(lines, unit):
    (header,), _ = split(*lines, "A - B|3")
    assert header["volume"].unit == unit


@pytest.mark.parametrize(
    ("lines", "sentence"),
    [
        (["Lane|Jan|Feb|Mar"], "The Forecast needs a Month column"),
        (["Plan for 2027", "Lane|Oct|Nov|Dec"], "The Forecast needs a Month column"),
        (["Lane|Year|Dec|Jan"], "The Forecast needs a Month column"),
        (["Lane|Jan-27|Jan-27|Feb-27"], "heads two columns"),
        (["Lane|Jan-27|Feb-27|Apr-27"], "No column is headed Mar"),
        (["Lane|2026-01-27|2026-02-27|2026-03-27"], "for the 27th of January"),
    ],
)
def test_months_that_make_no_sense_are_refused(lines, sentence):
    headers, said = split(*lines, ROW)
    assert (headers, sentence in said) == ([], True)


@pytest.mark.parametrize(
    ("text", "is_named"), [("Later", True), ("Total", False), ("Growth", False), ("YTD 27", False)]
)
def test_unread_figures_after_the_months_are_named_unless_totals_or_rates(text, is_named):
    assert (f'under "{text}"' in split(f"Lane|Jan-27|Feb-27|{text}", ROW)[1]) == is_named


def years(*lines):
    return [header.period.start // 12 for header in split(*lines)[0]]


def test_a_year_among_the_months_beats_the_titles():
    assert years("Plan made in 2026", "Lane|Jan|Feb-27|Mar", ROW) == [2027] * 3


def test_a_month_that_comes_round_again_is_a_year_later():
    header = "Lane|Dec-26|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Jan"
    assert years(header, ROW) == [2026, *[2027] * 12, 2028]


@pytest.mark.parametrize(
    "lines",
    [
        ["Lane|Year|Jan|Feb|Mar|Q1", "A - B|2027|3|4|5|12"],
        ["Lane|Mar-27|Q2 2027|Jul-27", ROW],
        ["Lane|Q1 2027|Jul-27|Aug-27", ROW],
    ],
    ids=["a quarter after its months", "a quarter fills a gap", "a gap before the months begin"],
)
def test_quarters_may_stand_among_the_months(lines):
    headers, said = split(*lines)
    periods = [text for text in lines[0].split("|") if text not in ("Lane", "Year")]
    assert ([header["volume"].header for header in headers], said) == (periods, "")


@pytest.mark.parametrize(
    "lines",
    [
        ["Lane|Month", "A - B|2027-01"],
        ["Lane|Loads", "A - B|3"],
        ["Lane|Starts", "A - B|Jan-27"],
        ["|Jan-27|Feb-27", "Draft", "Lane|Low|High", "A - B|3|4"],
    ],
    ids=["no figures", "no months", "a month in a record", "months two rows above"],
)
def test_a_forecast_needs_both_months_and_figures(lines):
    headers, said = split(*lines)
    assert headers == []
    assert said.startswith("The Forecast needs a Month column with Volume or Loads")


def test_a_row_with_no_lane_is_not_added_to_a_header_that_has_its_months():
    headers, _ = split("Lane|Jan-27|Feb-27", "|3|4", "A - B|3|4")
    assert [header.last_row for header in headers] == [0, 0]


def test_a_column_that_is_headed_by_a_date_is_named_by_its_month():
    headers, _ = split(["Lane", date(2027, 1, 1), date(2027, 2, 1)], "A - B|3|4")
    assert [header["volume"].header for header in headers] == ["Jan 2027", "Feb 2027"]


def test_a_month_above_the_header_is_named_without_a_year_if_each_row_has_its_own():
    headers, _ = split("||Jan|Feb", "Lane|Year", "A - B|2027|3|4")
    assert [header["volume"].header for header in headers] == ["Jan", "Feb"]


@pytest.mark.parametrize(
    ("lines", "unit"),
    [
        (["Lane|Jan-27 bbl"], "bbl"),
        (["Sales (bbl)", "Lane|Jan-27"], "bbl"),
        (["Thousand gallons, formerly barrels", "Lane|Jan-27"], "Thousand gallons"),
        (["Railcars", "Lane|Jan-27"], "Railcars"),
        (["Sales (railcars)", "Lane|Jan-27"], "railcars"),
        (["Lane|Jan-27|Note", "Barrels"], "Barrels"),
        (["Lane|Jan-27|Note", "A - C|5|barrels"], ""),
        (["word " * 39 + "barrels", "Lane|Jan-27"], "barrels"),
        (["word " * 40 + "barrels", "Lane|Jan-27"], ""),
    ],
)
def test_a_unit_is_found_beside_a_month_or_in_the_first_forty_words_of_a_note(lines, unit):
    (header,), _ = split(*lines, "A - B|3")
    assert header["volume"].unit == unit


@pytest.mark.parametrize(("title", "is_noted"), [("Sales (bbl)", True), ("Sales", False)])
def test_a_unit_from_a_title_is_noted_at_the_headers_first_cell(title, is_noted):
    forecast, log = located(title, "Lane|Jan-27", "A - B|3", spec=FORECAST, top=3, left=1), Log()
    split_by_month(forecast.sheet, forecast.header, log)
    note = ("B5", 'A title or note says "bbl", which holds where a figure says no other.')
    assert at_cells(log) == ([note] if is_noted else [])


@pytest.mark.parametrize(
    ("header", "unread"),
    [
        ("Lane|Jan-27|Extra|Feb-27", "Extra"),
        ("Lane|Jan-27|Feb-27|Loads", "Loads"),
        ("Lane|Extra|Jan-27|Feb-27", None),
        ("Lane|Jan-27|Feb-27|Density", None),
    ],
)
def test_figures_past_the_first_month_are_named_unless_a_field_reads_them(header, unread):
    warning = (
        f'The figures under "{unread}" were not read. If they are more of the forecast, '
        "head each as in Jul-27, Q3 2027 or 2028."
    )
    assert split(header, ROW)[1] == (warning if unread else "")


def test_a_months_own_year_beats_the_one_above_it():
    assert years("|2026|2026", "Lane|Dec-26|Jan-27", "A - B|3|4") == [2026, 2027]


def test_a_missing_month_is_found_in_columns_that_run_backwards():
    assert "No column is headed Mar" in split("Lane|Apr-27|Feb-27|Jan-27", ROW)[1]


def test_one_date_alone_is_taken_as_it_was_typed():
    assert years("Lane|2026-01-27", "A - B|3") == [2026]
