"""The survey of an OpenDocument sheet."""

from datetime import date

import pytest

from fleet.ingest.files.grid import Merge
from fleet.ingest.files.ods import OdsSurveyor
from tests.fleet.ingest.files.opening import ods_book, package_of, workbook_grid

NUMBER = 'office:value-type="float" office:value="1"'


def cell(attributes="", times=1):
    return f'<table:table-cell {attributes} table:number-columns-repeated="{times}"/>'


def row(*cells, times=1):
    opening = f'<table:table-row table:number-rows-repeated="{times}">'
    return f"{opening}{''.join(cells)}</table:table-row>"


def survey_of(rows):
    return OdsSurveyor(package_of(ods_book(rows))).survey("Data")


@pytest.mark.parametrize("filling", [NUMBER, 'table:formula="of:=1"'])
def test_the_used_range_takes_in_repeated_cells_only_if_they_are_filled(filling):
    blank_rows = row(cell(times=1000), times=2)
    filled_rows = row(cell(times=3), cell(filling, times=4), cell(times=1000), times=5)
    survey = survey_of(blank_rows + filled_rows + blank_rows)
    assert (survey.top, survey.bottom, survey.right) == (2, 6, 6)  # rows 3 to 7, up to column G
    assert survey.merges == []


@pytest.mark.parametrize(
    ("spans", "merge"),
    [
        ('table:number-rows-spanned="2"', Merge(4, 5, 5, 5)),
        ('table:number-columns-spanned="2"', Merge(4, 5, 4, 6)),
        ('table:number-rows-spanned="3" table:number-columns-spanned="4"', Merge(4, 5, 6, 8)),
    ],
)
def test_a_cell_that_spans_others_is_a_merge(spans, merge):
    rows = row(cell(), times=4) + row(cell(times=5), cell(f"{NUMBER} {spans}"))
    assert survey_of(rows).merges == [merge]


def test_a_merge_reaches_the_grid():
    rows = row(cell(f'{NUMBER} table:number-columns-spanned="2"'), cell(), cell(NUMBER))
    assert workbook_grid(ods_book(rows)).merges == [Merge(0, 0, 0, 1)]


@pytest.mark.parametrize(
    ("settings", "day_zero"),
    [
        ("", date(1899, 12, 30)),
        ("<table:null-date/>", date(1899, 12, 30)),
        ('<table:null-date table:date-value="1904-01-01"/>', date(1904, 1, 1)),
        ('<table:null-date table:date-value="1900-01-01T00:00:00"/>', date(1900, 1, 1)),
    ],
)
def test_days_count_from_the_null_date_and_1900_is_no_leap_year(settings, day_zero):
    calendar = OdsSurveyor(package_of(ods_book("", settings))).calendar
    assert calendar == (day_zero.toordinal(), False)
