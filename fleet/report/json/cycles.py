"""The document of `cycles`."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import compress
from typing import Any

import numpy as np

from fleet.model import LEGS
from fleet.report.json.common import Document, envelope
from fleet.sizing.cycles.cycles import Cycles

_DECIMALS = 4  # of a day: under ten seconds


def document(result: Cycles) -> Document:
    return envelope(
        result.findings,
        days=result.days,
        ranked_days=result.ranked_days,
        target_dwell=result.target_dwell,
        currency=result.fleet.currency or None,
        reserve=result.reserve,
        customers=_entries(map(vars, result.customers)),
        plants=_entries(map(vars, result.plants)),
        lanes=_entries(map(vars, result.lanes)),
        months=_entries(vars(each) | {"month": f"{each.month:%Y-%m}"} for each in result.months),
        uses=_entries(map(vars, result.uses)),
        idle_cars=_entries(map(vars, result.idle_cars)),
        trips=_trips(result),
        rejected=_entries(each._asdict() for each in result.rejected),
    )


def _entries(records: Iterable[Mapping[str, Any]]) -> list[Document]:
    return [{key: _plain(value) for key, value in each.items()} for each in records]


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return dict(zip((*LEGS, "cycle"), map(_plain, value), strict=True))
    if isinstance(value, date):
        return value.isoformat()
    return round(value, _DECIMALS) if isinstance(value, float) else value


def _trips(result: Cycles) -> list[Document]:
    trips, released = result.trips, result.release_times
    legs = np.where(np.isnan(trips.legs), np.array(None), trips.legs.round(_DECIMALS))
    columns = {
        "car": trips.car.tolist(),
        "origin": [name or None for name in trips.origin.tolist()],
        "destination": [name or None for name in trips.destination.tolist()],
        "released": [None if x == "NaT" else x for x in np.datetime_as_string(released).tolist()],
        **dict(zip(LEGS, legs.T.tolist(), strict=True)),
        "estimated": trips.any_estimate.tolist(),
        "estimated_legs": [list(compress(LEGS, flags)) for flags in trips.estimated.tolist()],
        "under_way": trips.under_way.tolist(),
        "shop_days": trips.shop.round(_DECIMALS).tolist(),
        "storage_days": trips.storage.round(_DECIMALS).tolist(),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
