"""The JSON document of `cycles`: where the cars' days go, by place, lane, month and trip.

A trip has four legs: dwell at the origin, loaded transit, dwell at the destination and empty
transit.

`envelope` adds the format's version and the findings on the input. docs/reference.md describes the
keys.
"""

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
    months = [vars(month) | {"month": f"{month.month:%Y-%m}"} for month in result.months]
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
        months=_entries(months),
        uses=_entries(map(vars, result.uses)),
        idle_cars=_entries(map(vars, result.idle_cars)),
        trips=_trips(result),
        rejected=_entries(rejected._asdict() for rejected in result.rejected),
    )


def _entries(records: Iterable[Mapping[str, Any]]) -> list[Document]:
    return [{key: _json_value(value) for key, value in record.items()} for record in records]


def _json_value(value: Any) -> Any:
    """Return a date as text, a float rounded, and a tuple of days as a dictionary by leg.

    Every tuple in these records holds the days of the four legs and then of the whole cycle.
    """
    if isinstance(value, tuple):
        return dict(zip((*LEGS, "cycle"), map(_json_value, value), strict=True))
    if isinstance(value, date):
        return value.isoformat()
    return round(value, _DECIMALS) if isinstance(value, float) else value


def _trips(result: Cycles) -> list[Document]:
    """Return an entry for each trip, with None for whatever is unknown.

    The entries are built column by column, since a large fleet has very many.
    """
    trips = result.trips
    release_times = np.datetime_as_string(result.release_times).tolist()
    legs = np.where(np.isnan(trips.legs), np.array(None), trips.legs.round(_DECIMALS))
    columns = {
        "car": trips.car.tolist(),
        "origin": [name or None for name in trips.origin.tolist()],
        "destination": [name or None for name in trips.destination.tolist()],
        "released": [None if time == "NaT" else time for time in release_times],
        **dict(zip(LEGS, legs.T.tolist(), strict=True)),
        "estimated": trips.any_estimate.tolist(),
        "estimated_legs": [list(compress(LEGS, flags)) for flags in trips.estimated.tolist()],
        "under_way": trips.under_way.tolist(),
        "shop_days": trips.shop.round(_DECIMALS).tolist(),
        "storage_days": trips.storage.round(_DECIMALS).tolist(),
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
