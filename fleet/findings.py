"""What was noticed in the input, and which sheet was read as which table."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Level: TypeAlias = Literal["error", "warning", "note"]
# The results that rest on the leases, and on the future, by their `kind`.
LEASING = ("plan", "leases", "review")
SIZING = ("simulation", *LEASING)
TIMED = ("cycles", *SIZING)  # those that rest on the legs of trips


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong, doubtful or assumed, with the place where it shows.

    A finding with an `alert` stands beside the answer: in the terminal, on the report's first page
    and on the web page. The alert of a guess names the column, the rows that it touched and the
    option that undoes it.
    """

    level: Level
    sheet: str | None
    cell: str | None
    message: str
    topic: str
    alert: str = ""  # if it can make the answer wrong: the few words that stand beside the answer
    in_answer: bool = False  # the answer says all of it already
    only_for: tuple[str, ...] = ()  # the results that its alert stands beside, if not all

    def __str__(self) -> str:
        place = " ".join(part for part in (self.sheet, self.cell) if part)
        return f"{place}: {self.message}" if place else self.message


def by_level(findings: list[Finding]) -> tuple[Finding, ...]:
    """Sort findings with the gravest first, and drop repeats."""
    rank = {"error": 0, "warning": 1, "note": 2}
    return tuple(sorted(dict.fromkeys(findings), key=lambda finding: rank[finding.level]))


class ColumnReading(NamedTuple):
    """A field, with the header and the letter of the column that it was read from."""

    field: str
    header: str
    column: str


class ValueCount(NamedTuple):
    """One value of a column ("" for a blank), and the number of rows that have it."""

    value: str
    rows: int


class ColumnValues(NamedTuple):
    """An unread column with a few distinct values, by which rows can be left out."""

    header: str
    name: str  # as `--only` and `--skip` take it, such as `detail.Mode`
    values: tuple[ValueCount, ...]  # the commonest first, counted before any row is left out


@dataclass(frozen=True)
class TableReading:
    """Which sheet was read as which table, and which column as which field."""

    table: str
    sheet: str
    header_row: int
    rows: int
    columns: tuple[ColumnReading, ...]
    unread: tuple[str, ...] = ()  # the headers of the other columns
    unread_values: tuple[ColumnValues, ...] = ()  # those of them that have 2 to 12 values
