"""With Events and no Detail, each loaded trip is a shipment of one full car."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.assemble.events.following import Followed
from fleet.ingest.assemble.events.timeline import latest
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.values.records import Records
from fleet.model import LEGS, Car, Lane, usable_litres
from fleet.phrases import count

_USUAL_CAR = 100_000  # litres, where no car has a capacity. Any figure gives the same count.


def shipments_from(followed: Followed, log: Log) -> Records:
    """As Detail would give them, with no legs or litres yet."""
    feed, trips = followed.feed, followed.trips
    origin = _likely_origins(followed)
    destination = _likely_destinations(followed, origin)
    kept = np.flatnonzero((origin > 0) & (destination > 0))
    if len(guessed := kept[((trips.destination == 0) | (trips.origin != origin))[kept]]):
        message = (
            f"The lane of {count(len(guessed), 'load')} is not shown, or not yet. Each is counted "
            "on its car's last lane, or else the busiest that fits."
        )
        log.note(feed.rows.place("place", trips.row[guessed[0]]), "No lane", message)
    places, blank = np.array(feed.places, object), np.full(len(kept), "", object)
    unknown = ("litres", "density", "order_date", "cycle_time", "freight", *LEGS)
    columns = {
        "car": np.array(feed.cars, object)[trips.car[kept]],
        "origin": places[origin[kept]],
        "destination": places[destination[kept]],
        "date": np.floor(trips.released[kept]),
        "trip": kept,
        **dict.fromkeys(
            ("origin_state", "destination_state", "product", "freight_currency"), blank
        ),
        **dict.fromkeys(unknown, np.full(len(kept), np.nan)),
    }
    rows = trips.row[kept]
    return Records(feed.rows.tables, feed.rows.table[rows], feed.rows.position[rows], columns)


def _likely_origins(followed: Followed) -> Ints:
    """A load whose release was lost may first be seen in a yard, which is no plant of its own."""
    trips = followed.trips
    plants = trips.origin[trips.release_exact & (trips.origin > 0)]
    sure = np.isin(trips.origin, plants) if len(plants) else trips.origin > 0
    usual = _commonest(trips.destination[sure], trips.origin[sure], len(followed.feed.places))
    guess = np.where(trips.opens_feed, 0, usual[trips.destination])
    return np.where(sure | (guess == 0), trips.origin, guess)


def _likely_destinations(followed: Followed, origin: Ints) -> Ints:
    """A load that is still on its way needs a car as much as any other."""
    trips = followed.trips
    known = trips.destination > 0
    busiest = _commonest(origin[known], trips.destination[known], len(followed.feed.places))
    last = latest(known)
    same = (last >= 0) & (trips.car[last] == trips.car) & (origin[last] == origin)
    return np.where(same, trips.destination[last], busiest[origin])


def _commonest(ends: Ints, others: Ints, places: int) -> Ints:
    """For each place, the other end of its busiest lane, or 0."""
    found = np.zeros(places, np.int64)
    lanes = Counter(zip(ends.tolist(), others.tolist(), strict=True))
    for (end, other), _ in reversed(lanes.most_common()):
        found[end] = other
    return found


def with_full_cars(linked: Linked, cost_rows: Ints, log: Log) -> Linked:
    """A car with no capacity is taken to be like the others."""
    capacity = np.append(linked.costs["capacity"], np.nan)[cost_rows]
    sized = ~np.isnan(capacity)
    capacity[~sized] = np.median(capacity[sized]).round() if sized.any() else _USUAL_CAR
    if not sized.any() and len(linked.forecast) and np.nansum(linked.forecast["litres"]) > 0:
        message = (
            "The Forecast has volumes, but nothing says what a car holds. Give the Forecast in "
            "loads, or add Detail or Cost Per Car."
        )
        log.refuse(NOWHERE, "No volumes", message)
    return replace(linked, detail=linked.detail.changed(litres=capacity[linked.detail_car]))


def within_limits(linked: Linked, lanes: Sequence[Lane], cars: Sequence[Car]) -> Linked:
    """A full car holds less where the lane's weight limit binds."""
    litres = linked.detail["litres"].astype(np.int64)
    tares = np.array([car.tare_kg for car in cars], float)[linked.detail_car]
    for lane, rows in zip(lanes, linked.lane_shipments, strict=True):
        litres[rows] = usable_litres(lane, litres[rows], tares[rows])
    return replace(linked, detail=linked.detail.changed(litres=litres.astype(float)))
