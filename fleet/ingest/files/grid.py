"""What every kind of file is turned into, the limits on its size, and the errors that refuse it.

A `File` is opened as one or more `Sheet`s, and a sheet gives its cells as a `Grid` when asked. A
workbook's sheet is first given a `Survey`, a quick scan that shows whether it is safe to load.
Rows and columns are counted from 0, and a cell's position is its row and then its column.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from fleet.arrays import Ints
from fleet.errors import InputError, refusal

MAX_ROWS = 5_000_000
# Checked before a sheet is loaded, since python-calamine, which reads workbooks, allocates the
# whole *used range*: the rectangle around the filled cells. One stray cell at XFD6000 would cost 3
# GB.
MAX_CELLS = 50_000_000
MAX_BYTES = 2_000_000_000
HEAD_ROWS = 200  # filled rows that are searched for a header
HEAD_LINES = 5 * HEAD_ROWS  # lines of a text file that are read to find those, as some are blank
# To guess how a text file's columns are parted, its first lines are searched for known headers.
HEADER_LINES = 40
LEAST_HEADERS = 2  # known headers that make a line a header row; one may be chance
# A column, as each row's index into a list of the distinct values, and that list
Coded: TypeAlias = tuple[Ints, list[Any]]


class File(NamedTuple):
    """A file on disk or inside a zip file, with its size in bytes and a way to open it."""

    path: Path
    size: int
    open: Callable[[], IO[bytes]]


class Calendar(NamedTuple):
    """How a workbook numbers its days."""

    day_zero: int = date(1899, 12, 30).toordinal()  # the day that is numbered 0
    leap_1900: bool = True  # whether it counts a 29 February 1900, as Excel does by mistake


def excel_calendar(date1904: bool) -> Calendar:
    """Return Excel's usual calendar, or the one that starts in 1904, as on early Macs."""
    return Calendar(date(1904, 1, 1).toordinal(), False) if date1904 else Calendar()


@dataclass(frozen=True)
class BrokenCell:
    """An error value, or (with no text) a formula that was saved without its result."""

    text: str = ""

    def __str__(self) -> str:
        return self.text or "a formula"


class Merge(NamedTuple):
    """A range of merged cells. Its bottom row and right column are part of it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """The cells of a sheet, as rows of equal length. A blank cell is an empty string."""

    rows: list[list[Any]]
    top: int = 0  # where `rows` starts on the sheet
    left: int = 0
    merges: list[Merge] = field(default_factory=list)  # relative to `rows`
    calendar: Calendar = field(default_factory=Calendar)
    widths: list[int] | None = None  # of a text file's rows before they were padded
    errors_hidden: bool = False  # its error cells come as blanks
    struck: set[tuple[int, int]] = field(default_factory=set)  # struck through; relative to `rows`
    # Returns the positions of the dates that are shown as a month alone, such as Mar-27. Finding
    # them takes a second pass over the file, so it is done only on demand.
    month_cells: Callable[[], set[tuple[int, int]]] = set


@dataclass
class Sheet:
    """A worksheet or a text file. Nothing large is read until one of its functions is called."""

    path: Path
    name: str  # on the worksheet's tab, or the text file's name without its extension
    label: str  # names the sheet in messages: the worksheet's name, or the whole file's
    separator: str | None  # between a text file's cells; None in a workbook or a web page
    height: Callable[[], int]  # about how many rows; raises `InputError` past a limit
    head: Callable[[], Grid]  # at least the first rows, among which to look for a header
    grid: Callable[[], Grid]  # all the rows
    encoding: Callable[[], str | None] = lambda: None  # its name, if it had to be assumed
    unfinished: bool = False  # the file stops in the middle of the table
    # Reads some columns from a row on without building the grid, or gives None if that cannot be
    # done. The arguments are `start` and `varied` of `bulk.read_columns`.
    columns: Callable[[int, Mapping[int, bool]], list[Coded] | None] = lambda start, varied: None


@dataclass
class Survey:
    """What a quick scan of a worksheet found, before python-calamine loads the sheet.

    That library does not tell the size of the used range before it allocates it, nor which cells
    are broken. Positions here are on the sheet, and not relative to a grid.
    """

    top: int | None = None  # the first and last rows, and the last column, with a filled cell
    bottom: int = -1
    right: int = -1
    broken: dict[tuple[int, int], BrokenCell] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    errors_hidden: bool = False  # as in `Grid`
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells that are struck through
    month_cells: Callable[[], set[tuple[int, int]]] = set  # as in `Grid`

    def reach(self, row: int, column: int) -> None:
        """Stretch the used range to take in this cell."""
        self.top = row if self.top is None else min(self.top, row)
        self.bottom, self.right = max(self.bottom, row), max(self.right, column)

    @property
    def height(self) -> int:
        return self.bottom + 1 - (self.top or 0)

    @property
    def too_large(self) -> bool:
        return not within_size_limits(self.height, self.right + 1)

    def refusal(self, label: str) -> InputError:
        """Return the error for a sheet that is `too_large`, which `label` names to the user."""
        return size_refusal(label, self.height, self.right + 1, top=self.top or 0)


def within_size_limits(height: int, width: int) -> bool:
    return height <= MAX_ROWS and height * width <= MAX_CELLS


def size_refusal(label: str, height: int, width: int, top: int = 0) -> InputError:
    """Return the error for a table with too many rows or cells, whose first row is `top`."""
    if height > MAX_ROWS:
        return too_many_rows(label)
    last_cell = cell_name(top + height - 1, width - 1)
    return refusal(
        f"The used range of {label} reaches {last_cell}, past the "
        f"limit of {MAX_CELLS:,} cells; clear stray cells or unused columns and save again.",
        "Limit",
    )


def too_many_rows(label: str) -> InputError:
    return refusal(
        f"{label} is past the limit of {MAX_ROWS:,} rows in a table; "
        "split it by origin and run each part.",
        "Limit",
    )


def too_large(path: Path) -> InputError:
    return refusal(
        f"{path} is past the limit of 2 GB unpacked; leave out what is not needed, or split it "
        "by origin.",
        "Limit",
    )


def padded(label: str, rows: list[list[Any]]) -> Grid:
    """Return the rows as a grid, padded in place to one width. Refuse too many cells."""
    widths = list(map(len, rows))
    width = max(widths, default=0)
    if width * len(rows) > MAX_CELLS:
        raise size_refusal(label, len(rows), width)
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
    return Grid(rows, widths=widths)


def damaged(path: Path) -> InputError:
    return refusal(f"{path} is damaged or is not a spreadsheet; save it again from Excel as .xlsx.")


def encrypted(path: Path) -> InputError:
    return refusal(f"{path} is encrypted; save a copy without a password and use that.")


def column_name(index: int) -> str:
    """Return a column's letters as Excel shows them: 0 is A, and 26 is AA."""
    quotient, remainder = divmod(index, 26)
    last_letter = chr(ord("A") + remainder)
    return column_name(quotient - 1) + last_letter if quotient else last_letter


def column_index(letters: str) -> int:
    """Return the index of the column with these letters: A is 0, and AA is 26."""
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def cell_name(row: int, column: int) -> str:
    """Return a cell's address as Excel shows it: row 0 and column 1 is B1."""
    return f"{column_name(column)}{row + 1}"
