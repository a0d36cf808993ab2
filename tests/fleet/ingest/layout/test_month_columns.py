"""A forecast's columns get the right months and units, or the user is told what to mend."""

import pytest

from fleet.ingest.layout.month_columns import split_by_month
from fleet.ingest.log import Log
from fleet.ingest.schema import FORECAST
from tests.fleet.ingest.layout.sheets import located, messages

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
