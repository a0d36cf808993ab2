"""Collects what the reader finds in the user's files, so that one run can list it all.

A *finding* is a note, a warning or an error, with the sheet and cell that it is about, a short
topic and a message. An *alert* is a warning's few words that are shown beside the answer itself.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import TypeAlias

from fleet.errors import InputError
from fleet.findings import Finding, Level, TableReading, by_level

Place: TypeAlias = tuple[str | None, str | None]  # sheet and cell
Results: TypeAlias = tuple[str, ...]  # the kinds of answer that an alert bears on, such as "plan"
NOWHERE: Place = (None, None)
DOUBTFUL_UNIT = "a unit looks wrong"  # an alert that several checks share


@dataclass
class Log:
    """The findings of one reading of the user's files, and an account of what was read."""

    skip_bad_rows: bool = False  # whether a row with an error is left out, or stops the run
    findings: list[Finding] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)  # which columns each was read from
    # Dicts used as ordered sets of texts such as `gal = US gallon (3.78541 L)`: first for every
    # unit that was read, and then only for each gallon or barrel whose size the files do not give
    units: dict[str, None] = field(default_factory=dict)
    assumed_units: dict[str, None] = field(default_factory=dict)
    # The number of rows in each unit of volume, by the unit's name and its litres
    volume_units: Counter[tuple[str, float]] = field(default_factory=Counter)
    bad_rows: set[tuple[str, int]] = field(default_factory=set)  # sheet and row number
    fatal: bool = False  # whether there is an error that leaving out rows cannot cure

    def add(self, level: Level, place: Place, topic: str, message: str, alert: str = "") -> None:
        self.findings.append(Finding(level, *place, message, topic, alert))

    def note(self, place: Place, topic: str, message: str) -> None:
        self.add("note", place, topic, message)

    def warn(
        self, place: Place, topic: str, message: str, alert: str = "", only_for: Results = ()
    ) -> None:
        """Log a warning. Its `alert` stands beside the answers in `only_for`, or beside all."""
        self.findings.append(Finding("warning", *place, message, topic, alert, only_for=only_for))

    def refuse(self, place: Place, topic: str, message: str) -> None:
        """Log an error that leaving out rows cannot cure."""
        self.add("error", place, topic, message)
        self.fatal = True

    def reject(self, place: Place, row: int, topic: str, message: str) -> None:
        """Log an error in one row, which `--skip-bad-rows` can leave out."""
        self.bad_rows.add((place[0] or "", row))
        if self.skip_bad_rows:
            message += f" Row {row} was left out."
        self.add("error", place, topic, message)

    def stop_if_unusable(self) -> None:
        """Raise `InputError` with every finding so far, if any error must stop the run.

        The error is `curable` if `--skip-bad-rows` would get past it.
        """
        if self.fatal or (self.bad_rows and not self.skip_bad_rows):
            raise InputError(by_level(self.findings), self.tables, curable=not self.fatal)
