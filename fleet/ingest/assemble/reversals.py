"""Nets out the reversals among the shipments in Detail.

An accounting system cancels a load by adding a reversal: a second row, with a negative volume or a
mark in some column. A reversal is taken off the earlier load of the same car and lane. The reversal
is then left out, and so is the load if nothing remains of it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key, place_key
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing, quoted

LATEST_CORRECTION_DAYS = 62  # a load is corrected by the close of the next month, or not at all


class _Candidate(NamedTuple):
    """A load that a reversal may cancel. Of several, the one that sorts first is cancelled."""

    is_unmarked: bool  # no status column calls it cancelled
    age_days: float
    is_below_reversal: bool  # the row above a reversal is the original, one below the correction
    rows_from_bottom: int
    row: int


def net_reversals(detail: Records, log: Log) -> Records:
    """Return the shipments without the reversals, and without the volume that those cancel.

    A reversal that matches no load is an error in its row, unless it is marked as cancelled itself.
    """
    if not len(detail) or not (detail["negative"] | detail["reversal"]).any():
        return detail
    litres = detail["litres"].copy()  # never negative: the sign is in the column `negative`
    is_reversal = _reversals_by_sign(detail, log) | detail["reversal"]
    netted = []
    for rows in _rows_by_car_and_lane(detail, is_reversal):
        loads = [row for row in rows if not is_reversal[row]]
        reversals = [row for row in rows if is_reversal[row]]
        for reversal in reversals:
            if _subtract_reversal(detail, reversal, loads, litres):
                netted.append(reversal)
            elif not detail["cancelled"][reversal] and not np.isnan(litres[reversal]):
                _reject_unmatched(detail, reversal, log)
    if netted:
        _note_netted(detail, sorted(netted), log)
    emptied = litres <= 0
    figure = detail["figure"] * litres / detail["litres"].clip(min=1)  # the volume in its own unit
    return detail.changed(litres=litres, figure=figure).take(~is_reversal & ~emptied)


def _reversals_by_sign(detail: Records, log: Log) -> Flags:
    """Mark the rows with a negative volume or, if most volumes are negative, the other rows."""
    negative: Flags = detail["negative"]
    if negative.sum() <= max((~negative).sum(), 1):
        return negative
    message = (
        "Most volumes are negative, as a stock ledger shows what leaves. Those were read as "
        "loads, and any positive ones as reversals."
    )
    log.note(detail.place("volume", int(negative.argmax())), "Reversed loads", message)
    return ~negative


def _rows_by_car_and_lane(detail: Records, is_reversal: Flags) -> list[list[int]]:
    """Group the rows of the cars that have a reversal, by car and lane."""
    cars = Cells.of(detail["car"].tolist()).map(car_key)
    cars_with_reversals = set(cars[is_reversal])
    origins, destinations = detail["origin"], detail["destination"]
    groups: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, car in enumerate(cars):
        if car in cars_with_reversals:
            groups[car, place_key(origins[row]), place_key(destinations[row])].append(row)
    return list(groups.values())


def _subtract_reversal(detail: Records, reversal: int, loads: list[int], litres: Floats) -> bool:
    """Take a reversal's volume off some of these loads, in `litres`, and return whether it could.

    It cancels a recent load of exactly its volume. Failing that, it comes off the loads of its own
    day, the last row first.
    """
    ages = np.nan_to_num(detail["date"][reversal] - detail["date"][loads])  # undated counts as 0
    age_by_recent_load = {
        load: age
        for load, age in zip(loads, ages, strict=True)
        if 0 <= age <= LATEST_CORRECTION_DAYS
    }
    candidates = [
        _Candidate(not detail["cancelled"][load], age, load > reversal, len(litres) - load, load)
        for load, age in age_by_recent_load.items()
        if litres[load] == litres[reversal]
    ]
    if candidates:
        litres[min(candidates).row] = 0
        return True
    same_day = [load for load, age in age_by_recent_load.items() if age == 0]
    day_has_enough = litres[same_day].sum() >= litres[reversal]
    if np.isnan(detail["date"][reversal]) or not day_has_enough:
        return False
    remaining = litres[reversal]
    for load in reversed(same_day):
        taken = min(remaining, litres[load])
        litres[load] -= taken
        remaining -= taken
    return True


def _sheet_row_number(detail: Records, row: int) -> int:
    table, position = detail.source(row)
    return table.row_number(position)


def _note_netted(detail: Records, reversals: list[int], log: Log) -> None:
    numbers = listing((_sheet_row_number(detail, row) for row in reversals), most=12)
    noun = "rows" if len(reversals) > 1 else "row"
    message = (
        f"{count(len(reversals), 'reversal')} netted out against the load of the same car and "
        f"lane: {noun} {numbers}."
    )
    log.note(detail.place("volume", reversals[0]), "Reversed loads", message)


def _reject_unmatched(detail: Records, row: int, log: Log) -> None:
    table, position = detail.source(row)
    message = (
        f"Volume {quoted(table['volume'][position])} is negative or marked as a reversal, but "
        "matches no earlier load of this car and lane. Correct it, or delete it together with "
        "any load that it cancels."
    )
    log.reject(detail.place("volume", row), table.row_number(position), "Unreadable value", message)
