"""`check`: shows how the user's files were read, so that a misreading is caught before sizing."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from fleet.findings import Finding, TableReading
from fleet.model import Fleet

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Check:
    """The result of `check`: which sheet and column was read as what, and all the findings."""

    kind: ClassVar[Literal["check"]] = "check"
    fleet: Fleet
    tables: tuple[TableReading, ...]
    findings: tuple[Finding, ...]

    def to_frame(self) -> pd.DataFrame:
        """Return a table with a row for each finding."""
        import pandas as pd

        columns = ["level", "sheet", "cell", "message", "topic"]
        return pd.DataFrame(map(asdict, self.findings), columns=columns)


def check(fleet: Fleet) -> Check:
    """Return the sheets and columns that the fleet was read from, and every finding."""
    return Check(fleet, fleet.source.tables, fleet.findings)
