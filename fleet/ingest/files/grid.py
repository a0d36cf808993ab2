"""What every kind of file is turned into, and the limits on its size."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from fleet.arrays import Ints
from fleet.errors import InputError, refusal

MAX_ROWS = 5_000_000
# Checked before a sheet is loaded, since python-calamine allocates its whole used range. One stray
# cell at XFD6000 would cost 3 GB.
MAX_CELLS = 50_000_000
MAX_BYTES = 2_000_000_000
HEAD_ROWS = 200  # filled rows that are searched for a header
Coded: TypeAlias = tuple[Ints, list[Any]]  # a column: for each row, its place among the values


class File(NamedTuple):
    """On disk, or inside a zip file."""

    path: Path
    size: int
    open: Callable[[], IO[bytes]]


class Calendar(NamedTuple):
    """How a workbook numbers its days."""

    day_zero: int = date(1899, 12, 30).toordinal()
    leap_1900: bool = True  # Excel counts a 29 February 1900


def excel_calendar(date1904: bool) -> Calendar:
    return Calendar(date(1904, 1, 1).toordinal(), False) if date1904 else Calendar()


@dataclass(frozen=True)
class BrokenCell:
    """An error value, or (with no text) a formula that was saved without its result."""

    text: str = ""

    def __str__(self) -> str:
        return self.text or "a formula"


class Merge(NamedTuple):
    """A merged range, from 0 and inclusive."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Grid:
    """Rows of equal length. A blank cell is an empty string."""

    rows: list[list[Any]]
    top: int = 0  # where `rows` starts on the sheet
    left: int = 0
    merges: list[Merge] = field(default_factory=list)  # relative to `rows`
    calendar: Calendar = field(default_factory=Calendar)
    widths: list[int] | None = None  # of a text file's rows before they were padded
    errors_hidden: bool = False  # its error cells come as blanks
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells, relative to `rows`
    # The dates that are shown as a month alone. They take a second pass, so they come on demand.
    month_cells: Callable[[], set[tuple[int, int]]] = set


@dataclass
class Sheet:
    """A worksheet or a text file. Nothing large is read until it is asked for."""

    path: Path
    name: str
    label: str  # as findings name it
    separator: str | None  # None in a workbook
    height: Callable[[], int]
    head: Callable[[], Grid]
    grid: Callable[[], Grid]
    encoding: Callable[[], str | None] = lambda: None  # if it had to be assumed
    unfinished: bool = False  # the file stops in the middle of it
    # A quick way to some columns from a row on, if there is one. See `bulk.read_columns`.
    columns: Callable[[int, Mapping[int, bool]], list[Coded] | None] = lambda start, varied: None


@dataclass
class Survey:
    """What python-calamine will not tell: the range before it is allocated, and broken cells."""

    top: int | None = None
    bottom: int = -1
    right: int = -1
    broken: dict[tuple[int, int], BrokenCell] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    errors_hidden: bool = False
    struck: set[tuple[int, int]] = field(default_factory=set)  # cells that are struck through
    month_cells: Callable[[], set[tuple[int, int]]] = set  # as in `Grid`

    def reach(self, row: int, column: int) -> None:
        self.top = row if self.top is None else min(self.top, row)
        self.bottom, self.right = max(self.bottom, row), max(self.right, column)

    @property
    def height(self) -> int:
        return self.bottom + 1 - (self.top or 0)

    @property
    def too_large(self) -> bool:
        return self.height > MAX_ROWS or self.height * (self.right + 1) > MAX_CELLS

    def refusal(self, label: str) -> InputError:
        if self.height > MAX_ROWS:
            return too_many_rows(label)
        return refusal(
            f"The used range of {label} reaches {cell_name(self.bottom, self.right)}, past the "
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
    widths = list(map(len, rows))
    width = max(widths, default=0)
    if width * len(rows) > MAX_CELLS:
        raise Survey(0, len(rows) - 1, width - 1).refusal(label)
    for row in rows:
        if len(row) < width:
            row += [""] * (width - len(row))
    return Grid(rows, widths=widths)


def damaged(path: Path) -> InputError:
    return refusal(f"{path} is damaged or is not a spreadsheet; save it again from Excel as .xlsx.")


def encrypted(path: Path) -> InputError:
    return refusal(f"{path} is encrypted; save a copy without a password and use that.")


def column_name(index: int) -> str:
    quotient, letter = divmod(index, 26)
    return (column_name(quotient - 1) if quotient else "") + chr(ord("A") + letter)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"
