"""`check`: what was read, as what."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, ClassVar, Literal

from fleet.findings import Finding, TableReading
from fleet.model import Fleet

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Check:
    kind: ClassVar[Literal["check"]] = "check"
    fleet: Fleet
    tables: tuple[TableReading, ...]
    findings: tuple[Finding, ...]

    def to_frame(self) -> pd.DataFrame:
        """A row for each finding."""
        import pandas as pd

        columns = ["level", "sheet", "cell", "message", "topic"]
        return pd.DataFrame(map(asdict, self.findings), columns=columns)


def check(fleet: Fleet) -> Check:
    """The sheets and columns that were read, and every finding."""
    return Check(fleet, fleet.source.tables, fleet.findings)
