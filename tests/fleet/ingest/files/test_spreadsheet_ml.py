"""The cells of Excel 2003's XML."""

from datetime import date, datetime

import pytest

from fleet.ingest.files.grid import BrokenCell, Merge
from tests.fleet.ingest.files.opening import text_sheet

STYLES = (
    '<Style ID="hours"><NumberFormat Format="[h]:mm"/></Style>'
    '<Style ID="plain"><NumberFormat Format="0.00"/></Style>'
)


def grid_of(cells, properties=""):
    sheet = f"<Worksheet><Row>{cells}</Row></Worksheet>"
    return text_sheet(f"<Workbook>{properties}{STYLES}{sheet}</Workbook>", "a.xml").grid()


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("<Cell>\n  <Data>X 1</Data>\n</Cell>", "X 1"),
        ("<Cell><Comment><Data>a remark</Data></Comment><Data>X 1</Data></Cell>", "X 1"),
        ("<Cell><Data><![CDATA[A & B]]></Data></Cell>", "A & B"),
        ("<Cell/>", ""),
        ('<Cell Formula="=1+1"/>', BrokenCell()),
        ('<Cell Formula="=1+1"><Data Type="Number">2</Data></Cell>', 2),
        ('<Cell StyleID="plain"><Data Type="Number">1.5</Data></Cell>', 1.5),
        (
            '<Cell StyleID="hours"><Data Type="DateTime">1904-01-01T06:00:00</Data></Cell>',
            datetime(1904, 1, 1, 6),
        ),
    ],
)
def test_a_cells_value_is_its_data_alone(cell, value):
    assert grid_of(f"{cell}<Cell><Data>next</Data></Cell>").rows == [[value, "next"]]


def test_a_merge_counts_the_cells_beyond_its_first():
    merged = '<Cell MergeDown="1" MergeAcross="2"><Data>a</Data></Cell>'
    grid = grid_of(f"{merged}<Cell><Data>b</Data></Cell>")
    assert (grid.rows, grid.merges) == ([["a", "", "", "b"]], [Merge(0, 0, 1, 2)])


@pytest.mark.parametrize(
    ("properties", "day_zero"),
    [("", date(1899, 12, 30)), ("<ExcelWorkbook><Date1904/></ExcelWorkbook>", date(1904, 1, 1))],
)
def test_days_count_from_1904_only_if_the_workbook_says_so(properties, day_zero):
    assert grid_of("<Cell/>", properties).calendar.day_zero == day_zero.toordinal()
