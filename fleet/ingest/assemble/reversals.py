"""Nets out the reversals in Detail, the user's table of shipments.

An accounting system takes back a load by adding a second row, a reversal. It is subtracted from the
earlier load of the same car and lane (origin and destination). The reversal is then left out, and
so is the load if nothing remains of it. Three flags of a row matter here:

- `negative`: its volume had a minus sign. The column `litres` itself is never negative.
- `reversal`: its SAP movement type, such as 602, makes it a reversal whatever its sign.
- `cancelled`: a column such as Status calls it cancelled. That makes no row a reversal, and here
  only helps with the matching. `drop_cancelled` later leaves out any such rows that remain.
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

    is_not_cancelled: bool  # False sorts first, so a load with the flag `cancelled` is preferred
    age_days: float  # from the load to the reversal
    # On the sheet, the original load is above its reversal. A load below is the corrected entry.
    is_below_reversal: bool
    rows_from_bottom: int  # so that the lowest on the sheet wins a tie
    row: int


def net_reversals(detail: Records, log: Log) -> Records:
    """Return the shipments without the reversals, and without the volume that those cancel.

    A reversal that matches no load is an error in its row, with two exceptions. One that is flagged
    `cancelled` would be left out anyway, and one whose litres are NaN has had an error already.
    """
    if not len(detail) or not (detail["negative"] | detail["reversal"]).any():
        return detail
    litres = detail["litres"].copy()  # by row: what remains after the reversals so far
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
    # `figure` is the volume in the user's own unit, so it shrinks in proportion. Litres are whole
    # numbers, so the clip only prevents a division by 0.
    user_volumes = detail["figure"] * litres / detail["litres"].clip(min=1)
    return detail.changed(litres=litres, figure=user_volumes).take(~is_reversal & ~emptied)


def _reversals_by_sign(detail: Records, log: Log) -> Flags:
    """Mark the rows with a negative volume or, if most volumes are negative, the other rows.

    A single negative row is always a reversal, even if it is the only row.
    """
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
    car_by_row = Cells.of(detail["car"].tolist()).map(car_key)  # one text for all spellings
    cars_with_reversals = set(car_by_row[is_reversal])
    origins, destinations = detail["origin"], detail["destination"]
    groups: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, car in enumerate(car_by_row):
        if car in cars_with_reversals:
            groups[car, place_key(origins[row]), place_key(destinations[row])].append(row)
    return list(groups.values())


def _subtract_reversal(detail: Records, reversal: int, loads: list[int], litres: Floats) -> bool:
    """Take a reversal's volume off some of these loads, in `litres`, and return whether it could.

    The reversal cancels a load of exactly its volume, up to `LATEST_CORRECTION_DAYS` old. Failing
    that, a dated reversal comes off the loads of its own day, the last row first, but only if they
    have enough for all of it. Where either row has no date, the load counts as 0 days old.
    """
    ages = np.nan_to_num(detail["date"][reversal] - detail["date"][loads])
    age_by_recent_load = {
        load: age
        for load, age in zip(loads, ages, strict=True)
        if 0 <= age <= LATEST_CORRECTION_DAYS
    }
    candidates = [
        _Candidate(
            is_not_cancelled=not detail["cancelled"][load],
            age_days=age,
            is_below_reversal=load > reversal,
            rows_from_bottom=len(litres) - load,
            row=load,
        )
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
    """Log an error in a reversal that no recent load matches, though an older one may.

    The topic is that of every cell that the user must correct.
    """
    table, position = detail.source(row)
    is_dated = not np.isnan(detail["date"][row])
    limit = f" within {LATEST_CORRECTION_DAYS} days" if is_dated else ""
    message = (
        f"Volume {quoted(table['volume'][position])} is negative or marked as a reversal, but "
        f"matches no earlier load of this car and lane{limit}. Correct it, or delete it together "
        "with any load that it cancels."
    )
    log.reject(detail.place("volume", row), table.row_number(position), "Unreadable value", message)
