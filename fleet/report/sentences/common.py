"""The sentences that every answer has."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from fleet.findings import Finding, TableReading
from fleet.model import Fleet
from fleet.phrases import count, listing

# From today's to the most ambitious. The labels name the dwell, lest "recommended" read as advice.
BASIS_LABELS = {"actual": "Dwell as run", "recommended": "6-day dwell", "optimal": "3-day dwell"}
SHOWN_BASES = tuple(BASIS_LABELS)
BASIS_MEANINGS = {
    "actual": "Cycle times as they ran.",
    "recommended": "Both transits and 6 days of dwell at each end.",
    "optimal": "Both transits and 3 days of dwell at each end.",
}


def share(value: float) -> str:
    """Rounded down, so that 94.96% never reads as having reached 95%."""
    return f"{floored(value):.1%}"


def floored(value: float) -> float:
    return math.floor(value * 1000 + 1e-9) / 1000


def history(fleet: Fleet) -> str:
    dates = f" ({fleet.first_date} to {fleet.last_date})" if fleet.first_date else ""
    cars, listed = count(len(fleet.cars), "car"), sum(car.listed for car in fleet.cars)
    if 0 < listed < len(fleet.cars):
        cars += f" ({listed:,} listed)"
    return (
        f"{count(len(fleet.shipments), 'shipment')}, {count(len(fleet.lanes), 'lane')}, "
        f"{cars}, {count(fleet.days, 'day')}{dates}"
    )


def source_names(fleet: Fleet) -> str:
    return listing((path.name for path in fleet.source.paths), most=4)


def together(tables: Sequence[TableReading]) -> list[TableReading]:
    """With the files of Events that are laid out alike as one, since each day may have its own."""
    groups: dict[object, list[TableReading]] = {}
    for each in tables:
        groups.setdefault(each.columns if each.table == "Events" else each, []).append(each)
    return [
        replace(
            group[0], sheet=listing((x.sheet for x in group), 2), rows=sum(x.rows for x in group)
        )
        for group in groups.values()
    ]


def money_head(fleet: Fleet, title: str) -> str:
    """For a terminal column of amounts."""
    return f"{title},\n{fleet.currency}" if fleet.currency else title


def finding_counts(findings: Sequence[Finding]) -> str:
    levels = Counter(finding.level for finding in findings)
    return ", ".join(count(number, level) for level, number in levels.items()) or "none"


def input_alerts(fleet: Fleet, findings: Sequence[Finding], result: str = "") -> list[str]:
    """What can make every figure wrong belongs beside the answer, not only among the findings."""
    alerts = []
    if fleet.source.skipped_rows:
        rows = count(fleet.source.skipped_rows, "bad row")
        alerts.append(f"The figures leave out {rows} of the source, so they may be too low.")
    bearing = (each for each in findings if not each.only_for or result in each.only_for)
    if doubts := list(dict.fromkeys(each.alert for each in bearing if each.alert)):
        alerts.append(f"Check the findings before you rely on this: {'; '.join(doubts)}.")
    return alerts


def worth(cars: float, fleet: Fleet) -> str:
    money = fleet.yearly_cost(abs(cars))
    return f", about {fleet.money(money)} a year in leases" if money else ""
