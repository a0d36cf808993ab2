"""How cells are styled, and how values are stored in them."""

from datetime import date

import pytest
from openpyxl import Workbook

from fleet.report.excel.style import (
    DAYS,
    TEXT,
    Column,
    cell_text,
    date_serial,
    in_currency,
    style_table_cell,
)


def styled(look="plain", number_format=DAYS, has_divider=False):
    cell = Workbook().active["A1"]
    style_table_cell(cell, look, Column("Title", number_format), has_divider)
    return cell


@pytest.mark.parametrize(
    ("look", "number_format", "has_divider", "alignment", "shown_as"),
    [
        ("plain", DAYS, False, ("right", "top", False, 1), DAYS),
        ("plain", TEXT, False, ("left", "top", True, 0), "General"),
        ("plain", TEXT, True, ("left", "top", True, 1), "General"),
        ("header", DAYS, False, ("right", "bottom", True, 1), "General"),
    ],
)
def test_figures_stand_right_and_text_wraps_left_and_neither_touches_a_divider(
    look, number_format, has_divider, alignment, shown_as
):
    cell = styled(look, number_format, has_divider)
    found = cell.alignment
    assert (found.horizontal, found.vertical, found.wrap_text, found.indent) == alignment
    assert cell.number_format == shown_as
    assert cell.border.left.style == ("thin" if has_divider else None)


@pytest.mark.parametrize(
    ("look", "is_bold", "is_red"),
    [
        ("plain", False, False),
        ("lead", True, False),
        ("subtotal", True, False),
        ("total", True, False),
        ("short", False, True),
        ("short total", True, True),
    ],
)
def test_totals_are_bold_and_what_is_short_is_red(look, is_bold, is_red):
    font = styled(look).font
    assert (font.b, font.color.rgb.endswith("B3261E")) == (is_bold, is_red)


def test_a_currency_is_cut_to_12_characters():
    assert in_currency("Canadian dollars") == '"Canadian dol "#,##0'


@pytest.mark.parametrize(("text", "stored"), [("_x0041_", "_x005F_x0041_"), ("a_xy", "a_xy")])
def test_only_text_that_excel_would_read_as_an_escape_is_escaped(text, stored):
    assert cell_text(text) == stored


def test_a_date_gets_the_number_that_excel_gives_it():
    assert date_serial(date(2000, 1, 1)) == 36_526
