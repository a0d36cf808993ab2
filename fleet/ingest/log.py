"""Collects findings, so that one run can list them all."""

from collections import Counter
from dataclasses import dataclass, field
from typing import TypeAlias

from fleet.errors import InputError
from fleet.findings import Finding, Level, TableReading, by_level

Place: TypeAlias = tuple[str | None, str | None]  # sheet and cell
Results: TypeAlias = tuple[str, ...]
NOWHERE: Place = (None, None)
DOUBTFUL_UNIT = "a unit looks wrong"


@dataclass
class Log:
    skip_bad_rows: bool = False
    findings: list[Finding] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)
    units: dict[str, None] = field(default_factory=dict)  # an ordered set
    assumed_units: dict[str, None] = field(default_factory=dict)
    volume_units: Counter[tuple[str, float]] = field(default_factory=Counter)  # rows in each
    bad_rows: set[tuple[str, int]] = field(default_factory=set)
    fatal: bool = False

    def add(self, level: Level, place: Place, topic: str, message: str, alert: str = "") -> None:
        self.findings.append(Finding(level, *place, message, topic, alert))

    def note(self, place: Place, topic: str, message: str) -> None:
        self.add("note", place, topic, message)

    def warn(
        self, place: Place, topic: str, message: str, alert: str = "", only_for: Results = ()
    ) -> None:
        """With an `alert`, those words stand beside every answer, or those it is `only_for`."""
        self.findings.append(Finding("warning", *place, message, topic, alert, only_for=only_for))

    def refuse(self, place: Place, topic: str, message: str) -> None:
        """An error that leaving out rows cannot cure."""
        self.add("error", place, topic, message)
        self.fatal = True

    def reject(self, place: Place, row: int, topic: str, message: str) -> None:
        """An error in one row."""
        self.bad_rows.add((place[0] or "", row))
        if self.skip_bad_rows:
            message += f" Row {row} was left out."
        self.add("error", place, topic, message)

    def stop_if_unusable(self) -> None:
        if self.fatal or (self.bad_rows and not self.skip_bad_rows):
            raise InputError(by_level(self.findings), self.tables, curable=not self.fatal)
