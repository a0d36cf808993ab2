"""The words and figures that the answers of all commands share.

A finding is an error, warning or note on the input. An alert is a sentence that stands beside the
answer, because the answer may be wrong. A lane is a route from a plant to a customer. Dwell is the
days that a car stands at a plant or a customer. A basis is the dwell that a round trip is assumed
to have: "actual", "recommended" or "optimal".
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from fleet.findings import Finding, TableReading
from fleet.model import Fleet
from fleet.months import month_name, parse_iso_month
from fleet.phrases import count, listing

# From the dwell as it ran to the shortest. The labels give the days and not the names, so that the
# user does not take "recommended" for this program's advice.
BASIS_LABELS = {"actual": "Dwell as run", "recommended": "6-day dwell", "optimal": "3-day dwell"}
SHOWN_BASES = tuple(BASIS_LABELS)
BASIS_MEANINGS = {
    "actual": "Cycle times as they ran.",
    "recommended": "Both transits and 6 days of dwell at each end.",
    "optimal": "Both transits and 3 days of dwell at each end.",
}
_FLOAT_ERROR = 1e-9  # so that a share stored a hair too low does not lose a tenth of a percent


def share(value: float) -> str:
    """Return a share as a percentage, rounded down so that 94.96% never reads as 95%."""
    return f"{floor_share(value):.1%}"


def floor_share(value: float) -> float:
    """Return a share rounded down to a tenth of a percent."""
    return math.floor(value * 1000 + _FLOAT_ERROR) / 1000


def month_label(month: str) -> str:
    """Return a month such as "2025-04" as "Apr 2025"."""
    return month_name(parse_iso_month(month))


def history(fleet: Fleet) -> str:
    """Return a line that counts the input's shipments, lanes, cars and days.

    The cars that the Cost Per Car table lists are counted too, if those are some but not all.
    """
    dates = f" ({fleet.first_date} to {fleet.last_date})" if fleet.first_date else ""
    cars, listed = count(len(fleet.cars), "car"), sum(car.listed for car in fleet.cars)
    if 0 < listed < len(fleet.cars):
        cars += f" ({listed:,} listed)"
    return (
        f"{count(len(fleet.shipments), 'shipment')}, {count(len(fleet.lanes), 'lane')}, "
        f"{cars}, {count(fleet.days, 'day')}{dates}"
    )


def source_names(fleet: Fleet) -> str:
    """Return the input files' names as one phrase."""
    return listing((path.name for path in fleet.source.paths), most=4)


def merge_event_tables(tables: Sequence[TableReading]) -> list[TableReading]:
    """Return the tables that were read, with Events tables of the same columns merged into one.

    Tracking events may come as a file for each day, which would be too many to list.
    """
    groups: dict[object, list[TableReading]] = {}
    for table in tables:
        # Any other table is its own key, and so stays alone.
        key = table.columns if table.table == "Events" else table
        groups.setdefault(key, []).append(table)
    merged = []
    for group in groups.values():
        sheets = listing((table.sheet for table in group), most=2)
        merged.append(replace(group[0], sheet=sheets, rows=sum(table.rows for table in group)))
    return merged


def money_title(fleet: Fleet, title: str) -> str:
    """Return the title of a terminal column of amounts, with any currency on a second line."""
    return f"{title},\n{fleet.currency}" if fleet.currency else title


def finding_counts(findings: Sequence[Finding]) -> str:
    """Return the number of findings of each level, as in "2 warnings, 1 note", or "none"."""
    levels = Counter(finding.level for finding in findings)
    return ", ".join(count(number, level) for level, number in levels.items()) or "none"


def input_alerts(fleet: Fleet, findings: Sequence[Finding], result_kind: str = "") -> list[str]:
    """Return the alerts on faults of the input that can make every figure wrong.

    Such a fault belongs beside the answer, not only among the findings. `result_kind` is the kind
    of answer, such as "cycles". A finding whose `only_for` names other kinds is left out.
    """
    alerts = []
    if fleet.source.skipped_rows:
        rows = count(fleet.source.skipped_rows, "bad row")
        alerts.append(f"The figures leave out {rows} of the source, so they may be too low.")
    faults = [
        finding.alert
        for finding in findings
        if finding.alert and (not finding.only_for or result_kind in finding.only_for)
    ]
    if faults:
        distinct = "; ".join(dict.fromkeys(faults))
        alerts.append(f"Check the findings before you rely on this: {distinct}.")
    return alerts


def yearly_rent_clause(cars: float, fleet: Fleet) -> str:
    """Return ", about 8,400 a year in leases" for so many cars, or "" if no rent is known."""
    rent = fleet.yearly_cost(abs(cars))
    return f", about {fleet.money(rent)} a year in leases" if rent else ""
