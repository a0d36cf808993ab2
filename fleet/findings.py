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
    """Something wrong, doubtful or assumed, with the place where it shows."""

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
    """Each once, the gravest first."""
    rank = {"error": 0, "warning": 1, "note": 2}
    return tuple(sorted(dict.fromkeys(findings), key=lambda finding: rank[finding.level]))


class ColumnReading(NamedTuple):
    field: str
    header: str
    column: str


@dataclass(frozen=True)
class TableReading:
    """Which sheet was read as which table, and which column as which field."""

    table: str
    sheet: str
    header_row: int
    rows: int
    columns: tuple[ColumnReading, ...]
    unread: tuple[str, ...] = ()  # the headers of the other columns
