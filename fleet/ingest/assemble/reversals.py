"""Takes out the loads that were cancelled, and the rows that cancel them."""

from collections import defaultdict

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import car_key, place_key
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing, quoted

_LATEST = 62  # days; a load is reversed by the close of the next month, or not at all


def net_reversals(detail: Records, log: Log) -> Records:
    if not len(detail) or not (detail["negative"] | detail["reversal"]).any():
        return detail
    litres, reversal = detail["litres"].copy(), _by_sign(detail, log) | detail["reversal"]
    cars = Cells.of(detail["car"].tolist()).map(car_key)
    affected = set(cars[reversal])
    trips: defaultdict[tuple[str, ...], list[int]] = defaultdict(list)
    for at in (at for at, car in enumerate(cars) if car in affected):
        trips[
            cars[at], place_key(detail["origin"][at]), place_key(detail["destination"][at])
        ].append(at)
    netted = []
    for rows in trips.values():
        loads = [at for at in rows if not reversal[at]]
        for at in (at for at in rows if reversal[at]):
            if _take_back(at, loads, litres, detail):
                netted.append(at)
            elif not detail["cancelled"][at] and not np.isnan(litres[at]):
                _reject(detail, at, log)
    if netted:
        rows_named = listing((_row(detail, at) for at in sorted(netted)), most=12)
        message = (
            f"{count(len(netted), 'reversal')} netted out against the load of the same car and "
            f"lane: row{'s' * (len(netted) > 1)} {rows_named}."
        )
        log.note(detail.place("volume", min(netted)), "Reversed loads", message)
    standing = ~reversal & ~(litres <= 0)
    figure = detail["figure"] * litres / detail["litres"].clip(min=1)
    return detail.changed(litres=litres, figure=figure).take(standing)


def _by_sign(detail: Records, log: Log) -> Flags:
    negative: Flags = detail["negative"]
    if negative.sum() <= max((~negative).sum(), 1):
        return negative
    message = (
        "Most volumes are negative, as a stock ledger shows what leaves. Those were read as "
        "loads, and any positive ones as reversals."
    )
    log.note(detail.place("volume", int(negative.argmax())), "Reversed loads", message)
    return ~negative


def _take_back(at: int, loads: list[int], litres: Floats, detail: Records) -> bool:
    """From the latest load of the same size, else from the rows of the same day."""
    age = np.nan_to_num(detail["date"][at] - detail["date"][loads])
    near = [(days, load) for days, load in zip(age, loads, strict=True) if 0 <= days <= _LATEST]
    equal = [(days, load) for days, load in near if litres[load] == litres[at]]
    if equal:
        # The row above a reversal is the original, and one below it the correction.
        marked = detail["cancelled"]
        litres[min(equal, key=lambda x: (not marked[x[1]], x[0], x[1] > at, -x[1]))[1]] = 0
        return True
    same_day = [load for days, load in near if days == 0]
    dated = not np.isnan(detail["date"][at])
    if not dated or not litres[same_day].sum() >= litres[at]:
        return False
    owed = litres[at]
    for load in reversed(same_day):
        taken = min(owed, litres[load])
        litres[load], owed = litres[load] - taken, owed - taken
    return True


def _row(detail: Records, at: int) -> int:
    table, position = detail.source(at)
    return table.row_number(position)


def _reject(detail: Records, at: int, log: Log) -> None:
    table, position = detail.source(at)
    message = (
        f"Volume {quoted(table['volume'][position])} is negative or marked as a reversal, but "
        "matches no earlier load of this car and lane. Correct it, or delete it together with "
        "any load that it cancels."
    )
    log.reject(detail.place("volume", at), _row(detail, at), "Unreadable value", message)
