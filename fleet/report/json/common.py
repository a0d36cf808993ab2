"""What every document has."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from fleet.findings import Finding, TableReading

if TYPE_CHECKING:
    from fleet.errors import InputError
    from fleet.sizing.needs.evidence import Evidence
    from fleet.sizing.needs.open_doubts import Doubt

Document: TypeAlias = dict[str, Any]


def failure(error: "InputError") -> Document:
    return envelope(error.findings, tables=table_readings(error.tables))


def envelope(findings: Iterable[Finding], **body: Any) -> Document:
    listed = [pick(finding, "level sheet cell message") for finding in findings]
    return {"format": 1, **body, "findings": listed}


def pick(source: object, keys: str) -> Document:
    values = ((key, getattr(source, key)) for key in keys.split())
    return {key: int(v) if isinstance(v, float) and v.is_integer() else v for key, v in values}


def grounds(base: "Evidence") -> Document:
    test = base.backtest
    return {
        "backtest": test and vars(test) | {"split": test.split.isoformat()},
        "doubts": [_doubt(doubt) for doubt in base.doubts],
    }


def _doubt(doubt: "Doubt") -> Document:
    document = pick(doubt, "kind places cars_low cars_high cars_needed")
    if doubt.option:
        document["option"] = doubt.option
        document["answers"] = [pick(answer, "value cars_needed") for answer in doubt.answers]
    return document


def table_readings(tables: Iterable[TableReading]) -> list[Document]:
    return [
        vars(table)
        | {
            "columns": [column._asdict() for column in table.columns],
            "unread_values": [
                column._asdict() | {"values": dict(column.values)} for column in table.unread_values
            ],
        }
        for table in tables
    ]
