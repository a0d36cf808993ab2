"""The survey of an xlsx sheet, whose XML is written here by hand."""

from datetime import date

import pytest

from fleet.ingest.files.grid import BrokenCell, column_index, column_name
from fleet.ingest.files.xlsx import XlsxSurveyor, _cell_right_of, _may_have_cell_right_of
from tests.fleet.ingest.files.opening import package_of, worksheet, xlsx_parts, zipped

NO_ADDRESS = "<c><v>1</v></c>"
ERROR = '<c t="e"><v>#N/A</v></c>'


def surveyor_of(sheet, properties=""):
    return XlsxSurveyor(package_of(zipped(xlsx_parts(sheet, properties))), "xl/workbook.xml")


def survey_of(*rows):
    return surveyor_of(worksheet("".join(rows))).survey("Data")


def row(*cells):
    return f"<row>{''.join(cells)}</row>"


def number(address):
    return f'<c r="{address}"><v>1</v></c>'


def used_range(survey):
    """Return the first row as Excel numbers it, and the cell at the bottom right."""
    return survey.top + 1, f"{column_name(survey.right)}{survey.bottom + 1}"


@pytest.fixture(params=[1, 10_000], ids=["row by row", "whole"])
def in_pieces(request, monkeypatch):
    monkeypatch.setattr("fleet.ingest.files.xlsx._CHUNK", request.param)
    monkeypatch.setattr("fleet.ingest.files.xlsx._LONGEST_ROW", 1000)


@pytest.mark.usefixtures("in_pieces")
def test_the_used_range_is_the_rectangle_around_the_filled_cells():
    only_formatted = '<c r="X9" s="2"/>'
    rows = (row(number("B3")), row(number("G5")), row(number("A7")), row(only_formatted))
    assert used_range(survey_of(*rows)) == (3, "G7")


@pytest.mark.parametrize(
    ("first", "later"),
    [
        ("A", "B"),
        ("C", "D"),
        ("Y", "Z"),
        ("C", "AA"),
        ("Z", "AA"),
        ("AB", "AC"),
        ("AZ", "BA"),
        ("ZZ", "AAA"),
    ],
)
def test_a_wider_row_is_found_in_a_later_piece_of_the_sheet(monkeypatch, first, later):
    monkeypatch.setattr("fleet.ingest.files.xlsx._CHUNK", 1000)
    rows = (row(number(f"{first}1")), " " * 1000, row(number(f"{later}2")), row(number("A3")))
    assert used_range(survey_of(*rows)) == (1, f"{later}3")


@pytest.mark.parametrize(
    ("xml", "column"),
    [(number("A7"), "A"), (number("C7"), "C"), ('<c r="C7"><f>A[x]</f></c>', "C")],
)
def test_the_search_for_a_wider_row_is_spared_where_no_letter_could_name_one(xml, column):
    assert not _may_have_cell_right_of(xml.encode(), column_index(column))


@pytest.mark.parametrize("column", ["A", "C", "Z", "AA", "BY", "ZZ", "AAB"])
def test_the_search_for_a_wider_row_stops_only_at_later_columns(column):
    names = [column_name(index) for index in range(750)]
    xml = "".join(number(f"{name}1") for name in names).encode()
    found = [letters.decode() for letters, _ in _cell_right_of(column_index(column)).findall(xml)]
    assert found == names[names.index(column) + 1 :]


@pytest.mark.usefixtures("in_pieces")
@pytest.mark.parametrize(
    ("widths", "last_cell"), [([4], "D1"), ([1, 1], "A2"), ([3, 3, 3], "C3"), ([3, 3, 1], "C3")]
)
def test_cells_without_addresses_are_counted_from_the_first(widths, last_cell):
    rows = [row(NO_ADDRESS * width) for width in widths]
    assert used_range(survey_of(*rows)) == (1, last_cell)


@pytest.mark.usefixtures("in_pieces")
def test_broken_and_struck_cells_are_found_at_the_start_of_a_row():
    survey = survey_of(
        row('<c r="B2"><f>1+1</f></c>'),
        row('<c r="C3" t="e"><v>#REF!</v></c>'),
        row('<c r="D4" s="1"><v>1</v></c>'),
    )
    assert survey.broken == {(1, 1): BrokenCell(), (2, 2): BrokenCell("#REF!")}
    assert survey.struck == {(3, 3)}


def test_a_broken_cell_without_an_address_follows_the_cell_and_the_row_before_it():
    survey = survey_of(
        row(ERROR),
        f'<row r="5">{number("C5")}{ERROR}</row>',
        row(NO_ADDRESS, ERROR, '<c r="G6" t="e"><v>#REF!</v></c>'),
    )
    assert sorted(survey.broken) == [(0, 0), (4, 3), (5, 1), (5, 6)]  # A1, D5, B6 and G6


def test_every_tag_may_have_a_prefix():
    cell = '<x:c r="C2" t="e"><x:v>#N/A</x:v></x:c>'
    survey = surveyor_of(f"<x:worksheet><x:row>{cell}</x:row></x:worksheet>").survey("Data")
    assert (used_range(survey), survey.broken) == ((2, "C2"), {(1, 2): BrokenCell("#N/A")})


@pytest.mark.parametrize(
    ("properties", "day_zero"),
    [
        ("", date(1899, 12, 30)),
        ('<workbookPr date1904="0"/>', date(1899, 12, 30)),
        ('<workbookPr date1904="true"/>', date(1904, 1, 1)),
    ],
)
def test_days_count_from_1904_only_if_the_workbook_says_so(properties, day_zero):
    assert surveyor_of("", properties).calendar.day_zero == day_zero.toordinal()
