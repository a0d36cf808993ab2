"""How a table is described, how cells are styled, and how values are stored in them.

A table is a list of `Column` and a list of `Row`. A look is a named style, such as "total" or
"alert", that every workbook shares.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple, TypeAlias

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from fleet.report.text import visible

Value: TypeAlias = str | int | float | date | None

MOST_CHARACTERS = 32_767  # that Excel allows in a cell
TALLEST_ROW = 409  # that Excel allows, in points
WRAP_WIDTH = 60  # characters; a column is fitted no wider, and longer text wraps
_LONGEST_CURRENCY = 12  # characters

# Colours
NAVY, BLUE, GREY = "1F3864", "2F75B5", "A6A6A6"
RED, AMBER, GREEN = "B3261E", "D98E04", "70AD47"

# Excel's number formats
TEXT, GENERAL = "@", "General"
WHOLE, TENTHS, DAYS, PERCENT = "#,##0", "#,##0.0", "#,##0.00", "0.0%"
SIGNED = "#,##0;-#,##0"  # the minus is explicit, so that `in_currency` can put a currency after it
CHANGE, PERCENT_CHANGE = "+#,##0;-#,##0;0", "+0.0%;-0.0%;0.0%"
DATE, MONTH, MOMENT, CLOCK = "yyyy-mm-dd", "mmm yyyy", "yyyy-mm-dd hh:mm", "hh:mm"


@dataclass(frozen=True)
class Column:
    """One column of a table: its heading, and how its values are shown."""

    title: str
    format: str = WHOLE
    group: str = ""  # a heading over neighbouring columns
    width: float | None = None  # in characters; fitted to the values, if not given


def in_currency(currency: str, number_format: str = WHOLE) -> str:
    """Return the number format with the currency, if there is one, between sign and digits.

    For example, "$" turns `+#,##0;-#,##0` into `+"$"#,##0;-"$"#,##0`.
    """
    # These characters would end the quoted name, or change how the format is read.
    name = re.sub(r'["\\;%.]', "", visible(currency))[:_LONGEST_CURRENCY]
    if not name:
        return number_format
    if name[-1].isalpha():  # "USD 700", but "$700"
        name += " "
    sections = number_format.split(";")  # for positive amounts, negative ones and zero
    before_a_digit = r"(?=[#0])"
    return ";".join(re.sub(before_a_digit, f'"{name}"', section, count=1) for section in sections)


class Row(NamedTuple):
    """One row of a table: a value for each column, and the name of its look."""

    values: Sequence[Value]
    look: str = "plain"


class _Look(NamedTuple):
    """The font and the background of one named style."""

    bold: bool = False
    colour: str = "000000"
    fill: str | None = None
    size: int = 11


_LOOKS = {
    # For the rows of tables
    "plain": _Look(),
    "lead": _Look(bold=True, fill="E2EFDA"),  # the row that the answer speaks of
    "subtotal": _Look(bold=True, fill="F2F2F2"),
    "total": _Look(bold=True, fill="D9E1F2"),
    "short": _Look(colour=RED, fill="FDECEA"),  # too few cars, or another thing to act on
    "short total": _Look(bold=True, colour=RED, fill="F9D6D2"),
    "header": _Look(bold=True, colour="FFFFFF", fill=NAVY),
    # For paragraphs
    "title": _Look(bold=True, colour=NAVY, size=18),
    "heading": _Look(bold=True, colour=NAVY, size=13),
    "label": _Look(bold=True, colour=NAVY),
    "answer": _Look(size=12),
    "decision": _Look(bold=True, size=14),
    "alert": _Look(bold=True, colour=RED, size=12),
    "doubt": _Look(colour="7F4F00", size=11),  # something that the data cannot tell
    "aside": _Look(colour="595959", size=10),
}
_RULE = Side("thin", color="E0E0E0")  # below every row of a table
_DIVIDER = Side("thin", color=GREY)  # between groups of columns


def font_size(look: str) -> int:
    return _LOOKS[look].size


@cache
def _font(look: str) -> Font:
    style = _LOOKS[look]
    return Font(name="Calibri", size=style.size, bold=style.bold, color=style.colour)


@cache
def _fill(colour: str) -> PatternFill:
    return PatternFill("solid", fgColor=colour)


@cache
def _border(has_divider: bool) -> Border:
    return Border(bottom=_RULE, left=_DIVIDER if has_divider else Side())


@cache
def _alignment(is_text: bool, is_header: bool, has_divider: bool) -> Alignment:
    return Alignment(
        horizontal="left" if is_text else "right",
        vertical="bottom" if is_header else "top",
        wrap_text=is_text or is_header,
        indent=1 if has_divider or not is_text else 0,
    )


def wraps(look: str) -> bool:
    """Return whether a paragraph of this look may take several lines."""
    return look not in ("title", "heading")


def style_paragraph(cell: Cell, look: str) -> None:
    cell.font = _font(look)
    cell.alignment = Alignment(vertical="top", wrap_text=wraps(look))


def style_table_cell(cell: Cell, look: str, column: Column, has_divider: bool) -> None:
    """Give a cell of a table its font, fill, border, alignment and number format.

    With `has_divider`, the cell gets a line on its left, as where a group of columns starts.
    """
    is_text, is_header = column.format == TEXT, look == "header"
    cell.font = _font(look)
    if fill := _LOOKS[look].fill:
        cell.fill = _fill(fill)
    cell.border = _border(has_divider)
    cell.alignment = _alignment(is_text, is_header, has_divider)
    if not is_header:
        cell.number_format = GENERAL if is_text else column.format


def cell_text(text: str) -> str:
    """Return text as a workbook must store it: printable, escaped and short enough for a cell.

    Unescaped, `_x0041_` would be read by Excel as the letter A.
    """
    stored = visible(text[:MOST_CHARACTERS])
    if "_x" in stored:
        stored = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", stored)
    # Excel counts in UTF-16, where an emoji takes two.
    length = len(stored) if stored.isascii() else len(stored.encode("utf-16-le")) // 2
    if length <= MOST_CHARACTERS:
        return stored
    # Escapes or emoji made it too long. Cut the original, so that no escape is split, and retry.
    characters_kept = min(len(text), MOST_CHARACTERS) * MOST_CHARACTERS // length
    return cell_text(text[:characters_kept])


def date_serial(day: date) -> int:
    """Return the number that Excel keeps a date as."""
    return (day - date(1899, 12, 30)).days


def put(cell: Cell, value: Value) -> None:
    """Store a value in a cell, so that text always stays text."""
    if isinstance(value, str):
        cell.value = cell_text(value)
        cell.data_type = "s"  # not a formula, nor an error, whatever it starts with
    else:
        cell.value = value
