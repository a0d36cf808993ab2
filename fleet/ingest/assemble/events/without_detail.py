"""Makes shipments from tracking events alone, where the user has no Detail table of shipments.

Each loaded trip becomes a shipment of one full car. A place is a position in the feed's list of
places, and place 0 is unknown.

The *feed* is the railroads' sightings of cars, and a *lane* is an origin with a destination. A
*release* is the event by which a plant hands a load to the railroad.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.assemble.events.following import TrackedFeed
from fleet.ingest.assemble.events.pairing import commonest_partners
from fleet.ingest.assemble.events.positions import last_so_far
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.values.records import Records
from fleet.model import LEGS, Car, Lane, usable_litres
from fleet.phrases import count

_USUAL_CAPACITY = 100_000  # litres, where no car has a capacity. Any figure gives the same fleet.
_BLANK_TEXTS = ("origin_state", "destination_state", "product", "freight_currency")
_BLANK_FIGURES = ("litres", "density", "order_date", "cycle_time", "freight", *LEGS)


def shipments_from_trips(followed: TrackedFeed, log: Log) -> Records:
    """Return a record like Detail's for each trip whose lane is shown or can be guessed.

    The legs and litres are still blank. The column `trip` is the position in `followed.trips`.
    """
    feed, trips = followed.feed, followed.trips
    origin = _likely_origins(followed)
    destination = _likely_destinations(followed, origin)
    kept = np.flatnonzero((origin > 0) & (destination > 0))
    is_guess = (trips.destination == 0) | (trips.origin != origin)
    guessed = kept[is_guess[kept]]
    if len(guessed):
        message = (
            f"The lane of {count(len(guessed), 'load')} is not shown, or not yet. Each is counted "
            "on its car's last lane, or else the busiest that fits."
        )
        log.note(feed.rows.place("place", trips.row[guessed[0]]), "No lane", message)
    place_names = np.array(feed.places, object)
    columns = {
        "car": np.array(feed.cars, object)[trips.car[kept]],
        "origin": place_names[origin[kept]],
        "destination": place_names[destination[kept]],
        "date": np.floor(trips.released[kept]),
        "trip": kept,
        **dict.fromkeys(_BLANK_TEXTS, np.full(len(kept), "", object)),
        **dict.fromkeys(_BLANK_FIGURES, np.full(len(kept), np.nan)),
    }
    rows = trips.row[kept]
    return Records(feed.rows.tables, feed.rows.table[rows], feed.rows.position[rows], columns)


def _likely_origins(followed: TrackedFeed) -> Ints:
    """Return each trip's origin, or its destination's usual one where the origin is no known plant.

    A load whose release was lost may first be seen in a yard, which should not become a plant. A
    car's first trip gets no such guess, since it may have shipped before the feed began.
    """
    trips = followed.trips
    # A plant is a place where some load was surely released.
    plants = trips.origin[trips.release_exact & (trips.origin > 0)]
    from_plant = np.isin(trips.origin, plants) if len(plants) else trips.origin > 0
    unknown = np.zeros(len(followed.feed.places), np.int64)
    usual = commonest_partners(trips.destination[from_plant], trips.origin[from_plant], unknown)
    guess = np.where(trips.first_of_car, 0, usual[trips.destination])
    return np.where(from_plant | (guess == 0), trips.origin, guess)


def _likely_destinations(followed: TrackedFeed, origin: Ints) -> Ints:
    """Return each trip's destination, with a guess for one that is not known yet.

    A load that is still on its way needs a car as much as any other. The guess is the car's last
    destination if that trip had the same origin, or else the origin's busiest.
    """
    trips = followed.trips
    known = trips.destination > 0
    unknown = np.zeros(len(followed.feed.places), np.int64)
    busiest = commonest_partners(origin[known], trips.destination[known], unknown)
    last_known = last_so_far(known)  # the trip itself, if its destination is known
    same_car = (last_known >= 0) & (trips.car[last_known] == trips.car)
    same_origin = origin[last_known] == origin
    return np.where(same_car & same_origin, trips.destination[last_known], busiest[origin])


def with_full_cars(linked: LinkedTables, cost_rows: Ints, log: Log) -> LinkedTables:
    """Return the tables with each shipment's litres set to its car's capacity.

    `cost_rows` is each car's row in Cost Per Car, or -1. A car with no capacity takes the median
    of the others. If no car has one, a Forecast in volumes cannot become loads, and is refused.
    """
    capacity = np.append(linked.costs["capacity"], np.nan)[cost_rows]  # -1 picks the NaN
    known = ~np.isnan(capacity)
    capacity[~known] = np.median(capacity[known]).round() if known.any() else _USUAL_CAPACITY
    if not known.any() and len(linked.forecast) and np.nansum(linked.forecast["litres"]) > 0:
        message = (
            "The Forecast has volumes, but nothing says what a car holds. Give the Forecast in "
            "loads, or add Detail or Cost Per Car."
        )
        log.refuse(NOWHERE, "No volumes", message)
    return replace(linked, detail=linked.detail.changed(litres=capacity[linked.detail_car]))


def within_weight_limits(
    linked: LinkedTables, lanes: Sequence[Lane], cars: Sequence[Car]
) -> LinkedTables:
    """Return the tables with each shipment's litres cut to what its lane's weight limit allows."""
    litres = linked.detail["litres"].astype(np.int64)
    tares = np.array([car.tare_kg for car in cars], float)[linked.detail_car]
    for lane, rows in zip(lanes, linked.lane_shipments, strict=True):
        litres[rows] = usable_litres(lane, litres[rows], tares[rows])
    return replace(linked, detail=linked.detail.changed(litres=litres.astype(float)))
