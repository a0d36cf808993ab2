"""The parts that the JSON documents share.

A document is the dictionary that a command prints with `--json`. Its findings are the errors,
warnings and notes on the input. docs/reference.md describes the keys.
"""

from collections.abc import Iterable
from datetime import date
from typing import TYPE_CHECKING, Any, TypeAlias

from fleet.findings import Finding, TableReading

if TYPE_CHECKING:
    from fleet.errors import InputError
    from fleet.sizing.needs.evidence import Evidence
    from fleet.sizing.needs.open_doubts import Doubt

Document: TypeAlias = dict[str, Any]


def failure(error: "InputError") -> Document:
    """Return the document of a run whose input was refused: what was read, and what was wrong."""
    return envelope(error.findings, tables=table_readings(error.tables))


def envelope(findings: Iterable[Finding], **body: Any) -> Document:
    """Return a whole document: the version of the format, the keys of `body`, and the findings."""
    listed = [pick(finding, "level sheet cell message") for finding in findings]
    return {"format": 1, **body, "findings": listed}


def pick(source: object, names: str) -> Document:
    """Return some attributes of `source` as a dictionary: `pick(car, "name type")` has two keys.

    A whole float becomes an int, so that 700.0 is printed as 700.
    """
    picked = {}
    for name in names.split():
        value = getattr(source, name)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        picked[name] = value
    return picked


def iso_date(day: date | None) -> str | None:
    return day.isoformat() if day else None


def backtest_and_doubts(evidence: "Evidence") -> Document:
    """Return the keys that say how far a car count can be trusted.

    The back-test replays later history against a fleet sized on earlier history. A doubt is
    something that the data cannot tell and that bears on the count.
    """
    backtest = None
    if evidence.backtest:
        backtest = vars(evidence.backtest) | {"split": evidence.backtest.split.isoformat()}
    return {"backtest": backtest, "doubts": [_doubt_entry(doubt) for doubt in evidence.doubts]}


def _doubt_entry(doubt: "Doubt") -> Document:
    """Return a doubt's places and range of cars.

    If a command-line option would settle it, add that option and the cars for its likely values.
    """
    entry = pick(doubt, "kind places cars_low cars_high cars_needed")
    if doubt.option:
        entry["option"] = doubt.option
        entry["answers"] = [pick(answer, "value cars_needed") for answer in doubt.answers]
    return entry


def table_readings(tables: Iterable[TableReading]) -> list[Document]:
    """Return an entry for each input table, with the columns that were and were not read.

    `unread_values` counts the values of the unread columns that have only a few, such as a Mode of
    "Rail" or "Truck", by which the user may want to filter the rows.
    """
    entries = []
    for table in tables:
        columns = [column._asdict() for column in table.columns]
        unread_values = [
            column._asdict() | {"values": dict(column.values)} for column in table.unread_values
        ]
        entries.append(vars(table) | {"columns": columns, "unread_values": unread_values})
    return entries
