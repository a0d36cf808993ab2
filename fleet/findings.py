"""What the user is told about the input: the findings, and how each table was read.

A finding is an error (the input cannot be used), a warning (the answer may be wrong) or a note.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Level: TypeAlias = Literal["error", "warning", "note"]

# Groups of commands for `Finding.only_for`. A command's result, such as a `Plan`, has one of these
# words as its `kind`. A warning about rents, for instance, matters only to those in `LEASING`.
LEASING = ("plan", "leases", "review")  # the results that depend on the leases
SIZING = ("simulation", *LEASING)  # the results that depend on future orders
TIMED = ("cycles", *SIZING)  # the results that depend on the times of trips' parts


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong, doubtful or assumed in the input, with the sheet and cell where it shows.

    A finding that can make the answer wrong has an `alert`: a few words that are shown beside the
    answer, in the terminal, on the report's first page and on the web page. The alert for a guess
    names the column, the rows that the guess touched and the option that undoes it.
    """

    level: Level
    sheet: str | None
    cell: str | None
    message: str
    topic: str  # a short heading, which findings of one kind share
    alert: str = ""
    in_answer: bool = False  # the answer itself says all of this, so it need not be listed too
    only_for: tuple[str, ...] = ()  # the kinds of result that show the alert; empty means all

    def __str__(self) -> str:
        place = " ".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


def by_level(findings: list[Finding]) -> tuple[Finding, ...]:
    """Return the findings without repeats: first the errors, then warnings, then notes."""
    rank = {"error": 0, "warning": 1, "note": 2}
    return tuple(sorted(dict.fromkeys(findings), key=lambda finding: rank[finding.level]))


class ColumnReading(NamedTuple):
    """The place of one field of a table: Volume, say, under the header Qty, in column F."""

    field: str
    header: str
    column: str


class ValueCount(NamedTuple):
    """One value of a column ("" for a blank), and the number of rows that have it."""

    value: str
    rows: int


class ColumnValues(NamedTuple):
    """A column that was read as no field, and whose few values the user can filter rows by."""

    header: str
    name: str  # as `--only` and `--skip` take it, such as `detail.Mode`
    values: tuple[ValueCount, ...]  # the commonest first, counted before any row is left out


@dataclass(frozen=True)
class TableReading:
    """A record of how one sheet was read: as which table, and which column as which field."""

    table: str  # such as "Detail"
    sheet: str
    header_row: int
    rows: int  # how many were read
    columns: tuple[ColumnReading, ...]
    unread: tuple[str, ...] = ()  # the headers of the other columns
    unread_values: tuple[ColumnValues, ...] = ()  # the unread columns that have 2 to 12 values
