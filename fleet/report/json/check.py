"""The JSON document of `check`: how each input table was read, and how much it holds.

`envelope` adds the format's version and the findings on the input. docs/reference.md describes the
keys.
"""

from typing import TYPE_CHECKING

from fleet.report.json.common import Document, envelope, iso_date, table_readings

if TYPE_CHECKING:
    from fleet.sizing.check import Check


def document(result: "Check") -> Document:
    fleet = result.fleet
    return envelope(
        result.findings,
        tables=table_readings(result.tables),
        shipments=len(fleet.shipments),
        lanes=len(fleet.lanes),
        cars=len(fleet.cars),
        days=fleet.days,
        first_date=iso_date(fleet.first_date),
        last_date=iso_date(fleet.last_date),
        units=fleet.source.units,
        event_codes=[code._asdict() for code in fleet.tracking.codes] if fleet.tracking else [],
    )
