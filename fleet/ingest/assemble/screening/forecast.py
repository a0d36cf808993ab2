"""Finds a column that holds several versions of the forecast, such as a budget and an outlook."""

from collections.abc import Iterable

import numpy as np

from fleet.findings import SIZING
from fleet.ingest.assemble.forecast_rows import is_filled
from fleet.ingest.assemble.screening.groups import MOST, NO_COLUMN, Screening
from fleet.ingest.layout.cells import Cells
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.ingest.log import Log
from fleet.ingest.names import place_key, product_key
from fleet.ingest.values.records import Records
from fleet.phrases import count, listing, quoted


def name_versions(forecast: Records, log: Log) -> bool:
    """Name the column in which rows for one lane, product and month differ, if there is one.

    Such rows are added up, which is right for customers and wrong for versions.
    """
    if not len(forecast):
        return False
    filled = is_filled(forecast)
    keys: list[Iterable[object]] = [
        map(place_key, forecast[key]) for key in ("origin", "destination")
    ]
    keys += [iter(forecast[key]) for key in ("origin_state", "destination_state", "month")]
    keys += [map(product_key, forecast["product"])]
    slots = Cells.of(list(zip(*keys, strict=True))).codes[filled]
    repeats = len(slots) - len(np.unique(slots))
    if not repeats:
        return False
    parting = []
    for column in Screening.of(forecast, log).columns:
        parted = len(np.unique(slots * len(column.values) + column.codes[filled]))
        left = len(slots) - parted
        if left <= (1 - MOST) * repeats or (column.confirmed and left < repeats):
            parting.append((not column.confirmed, left, len(column.values), column))
    if not parting:
        return False
    column = min(parting, key=lambda ranked: ranked[:3])[-1]
    if not column.confirmed:
        values = [value for value in column.values if value != NO_COLUMN]
        flags = listing((f'--only "{column.name}={value}"' for value in values), 4, last="or")
        sharing = int((np.bincount(slots)[slots] > 1).sum())
        rows = (
            f"{count(sharing, 'row')} of the Forecast that share a lane and month, and differ in "
            f"{quoted(column.header)}"
        )
        message = (
            f"Added up {rows}. If those are versions, choose one with {flags}. If they add up, "
            f'--only "{column.name}={EVERY_VALUE}" ends this warning.'
        )
        alert = f"it adds up {rows} (if those are versions, add {flags})"
        log.warn(column.place, "Repeated forecast", message, alert, SIZING)
    return True
