"""How a workbook's cells are put together with what the survey of its sheet found."""

import io

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from fleet.ingest.files.grid import BrokenCell, Merge
from fleet.ingest.files.workbook import _SheetParser, is_report
from tests.fleet.ingest.files.opening import in_memory, workbook_grid, worksheet, xlsx_parts, zipped


def grid_of(*cells, merged=""):
    """Return the grid of a sheet that has each of these cells in a row of its own."""
    rows = "".join(f"<row>{cell}</row>" for cell in cells)
    return workbook_grid(zipped(xlsx_parts(worksheet(rows, merged))))


def number(address, style=0):
    return f'<c r="{address}" s="{style}"><v>1</v></c>'


def unsaved(address):
    return f'<c r="{address}"><f>1+1</f></c>'


def test_merges_and_styled_cells_are_placed_from_the_first_filled_cell():
    grid = grid_of(number("C4"), number("D6", style=1), number("E7", style=2), merged="D5:F6")
    assert (grid.top, grid.left) == (3, 2)
    assert grid.merges == [Merge(1, 1, 2, 3)]
    assert (grid.struck, grid.month_cells()) == ({(2, 1)}, {(3, 2)})


def test_a_broken_cell_is_kept_if_it_is_under_the_tables_columns():
    above, to_the_left, to_the_right, below = map(unsaved, ("C1", "B5", "E5", "D6"))
    grid = grid_of(above, number("C4") + number("D4"), to_the_left + to_the_right, below)
    assert grid.rows == [[1, 1], ["", ""], ["", BrokenCell()]]


@pytest.mark.parametrize("cell", ["", unsaved("A1")])
def test_a_sheet_with_no_value_is_an_empty_grid(cell):
    grid = grid_of(cell)
    assert (grid.rows, grid.top, grid.left) == ([], 0, 0)


@pytest.mark.parametrize(("tag", "expected"), [("railcar-fleet report", True), ("loads", False)])
def test_a_report_is_known_by_its_properties(tag, expected):
    assert is_report(in_memory(zipped({"docProps/core.xml": f"<c>{tag}</c>"}))) == expected


def test_only_shorter_sheets_of_over_5000_rows_are_parsed_ahead():
    heights = {"Asked": 9000, "Longer": 9001, "Shorter": 5001, "Short": 5000}
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name in heights:
            book.add_worksheet(name).write("A1", name)
    content.seek(0)
    with _SheetParser(CalamineWorkbook.from_filelike(content), content.getvalue()) as parser:
        parser.unparsed_heights.update(heights)
        assert parser.parse("Asked").to_python() == [["Asked"]]
        assert list(parser.unparsed_heights) == ["Longer", "Short"]
        assert parser.parse("Shorter").to_python() == [["Shorter"]]
