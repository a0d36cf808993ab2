"""The look of every workbook, and the description of a table."""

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

MOST_CHARACTERS, TALLEST_ROW = 32_767, 409  # Excel's limits, for a cell and in points
NAVY, BLUE, GREY, RED, AMBER = "1F3864", "2F75B5", "A6A6A6", "B3261E", "D98E04"
GREEN = "70AD47"
TEXT, WHOLE, DAYS, PERCENT, DATE = "@", "#,##0", "#,##0.00", "0.0%", "yyyy-mm-dd"
CHANGE, PERCENT_CHANGE = "+#,##0;-#,##0;0", "+0.0%;-0.0%;0.0%"
SIGNED = "#,##0;-#,##0"
MONTH, MOMENT, CLOCK, TENTHS = "mmm yyyy", "yyyy-mm-dd hh:mm", "hh:mm", "#,##0.0"
WIDEST = 60


@dataclass(frozen=True)
class Column:
    title: str
    format: str = WHOLE
    group: str = ""  # a heading over neighbouring columns
    width: float | None = None  # fitted, if not given


def in_currency(currency: str, figures: str = WHOLE) -> str:
    """A number format that shows the currency, if there is one, after any sign."""
    name = re.sub(r'["\\;%.]', "", visible(currency))[:12]
    shown = f'"{name}{" " * name[-1:].isalpha()}"' if name else ""
    return ";".join(re.sub(r"(?=[#0])", shown, part, count=1) for part in figures.split(";"))


class Row(NamedTuple):
    values: Sequence[Value]
    look: str = "plain"


class _Look(NamedTuple):
    bold: bool = False
    colour: str = "000000"
    fill: str | None = None
    size: int = 11


_LOOKS = {
    "plain": _Look(),
    "lead": _Look(bold=True, fill="E2EFDA"),
    "subtotal": _Look(bold=True, fill="F2F2F2"),
    "total": _Look(bold=True, fill="D9E1F2"),
    "short": _Look(colour=RED, fill="FDECEA"),
    "short total": _Look(bold=True, colour=RED, fill="F9D6D2"),
    "header": _Look(bold=True, colour="FFFFFF", fill=NAVY),
    "title": _Look(bold=True, colour=NAVY, size=18),
    "heading": _Look(bold=True, colour=NAVY, size=13),
    "label": _Look(bold=True, colour=NAVY),
    "answer": _Look(size=12),
    "decision": _Look(bold=True, size=14),
    "alert": _Look(bold=True, colour=RED, size=12),
    "doubt": _Look(colour="7F4F00", size=11),
    "aside": _Look(colour="595959", size=10),
}
_RULE, _DIVIDER = Side("thin", color="E0E0E0"), Side("thin", color=GREY)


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
def _frame(text: bool, header: bool, starts_group: bool) -> tuple[Border, Alignment]:
    return Border(bottom=_RULE, left=_DIVIDER if starts_group else Side()), Alignment(
        horizontal="left" if text else "right",
        vertical="bottom" if header else "top",
        wrap_text=text or header,
        indent=1 if starts_group or not text else 0,
    )


def dress_text(cell: Cell, look: str) -> None:
    cell.font = _font(look)
    cell.alignment = Alignment(vertical="top", wrap_text=look not in ("title", "heading"))


def dress(cell: Cell, look: str, column: Column, starts_group: bool) -> None:
    """As a cell of a table."""
    cell.font, text = _font(look), column.format == TEXT
    if fill := _LOOKS[look].fill:
        cell.fill = _fill(fill)
    cell.border, cell.alignment = _frame(text, look == "header", starts_group)
    if look != "header":
        cell.number_format = "General" if text else column.format


def cell_text(text: str) -> str:
    """As a workbook must store it. Excel would read `_x0041_` as the letter A."""
    stored = visible(text[:MOST_CHARACTERS])
    if "_x" in stored:
        stored = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", stored)
    # Excel counts an emoji as two. The text is cut before escaping, so that no escape is split.
    length = len(stored) if stored.isascii() else len(stored.encode("utf-16-le")) // 2
    if length <= MOST_CHARACTERS:
        return stored
    return cell_text(text[: min(len(text), MOST_CHARACTERS) * MOST_CHARACTERS // length])


def serial(day: date) -> int:
    """The number that Excel keeps a date as."""
    return (day - date(1899, 12, 30)).days


def put(cell: Cell, value: Value) -> None:
    if isinstance(value, str):
        cell.value = cell_text(value)
        cell.data_type = "s"  # not a formula, nor an error, whatever it starts with
    else:
        cell.value = value
