"""Builds the fleet's lanes, products and shipments from the linked tables.

A lane is an origin and a destination. It takes its volume from the shipments in Detail, and its
assigned cars and weight limit from the Fleet List. A lane's number is its index in `linked.routes`.

Detail, Fleet List and Forecast are the user's tables, which `linked` holds. `lane_shipments` and
`lane_listings` give each lane's rows in the first two. A cycle is a car's round trip. A product's
key is its name in a form that ignores case and punctuation between its parts. Unknown figures are
NaN.
"""

from collections.abc import Sequence

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.cycle_times import LaneCycle
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import product_key
from fleet.ingest.units import POUND
from fleet.model import Car, Lane, Product, Shipments
from fleet.phrases import count, listing

_SAME_WEIGHT_KG = 1  # weight limits this close differ only by the rounding of their units


def build_products(linked: LinkedTables) -> tuple[tuple[Product, ...], Ints]:
    """Return the products shipped, in order of key, and each shipment's position among them."""
    cells = Cells.of(linked.detail["product"].tolist())
    first_spelling = {product_key(name): name for name in reversed(cells.distinct)}
    products = tuple(Product(key, first_spelling[key]) for key in sorted(first_spelling))
    position_by_key = {product.key: position for position, product in enumerate(products)}
    return products, cells.map(lambda name: position_by_key[product_key(name)], np.int64)


def build_shipments(linked: LinkedTables, product_by_row: Ints, first_day: int) -> Shipments:
    """Return the shipments as read-only arrays, by lane and then by date.

    Their days are counted from `first_day`, which is a date's ordinal. Three columns are optional:
    `trip` comes from tracking events, and `so_far` and `until_next_load` from arrival and return
    dates. `Shipments` describes each array.
    """
    columns = linked.detail.columns
    litres, dates = columns["litres"].astype(np.int64), columns["date"]
    # Fully sorted, so that the order of the rows cannot change a simulation.
    order = np.lexsort((litres, linked.detail_car, dates, linked.detail_lane))
    cycles = linked.cycles
    if "until_next_load" in columns:  # the days to the car's next load stand in for a cycle
        cycles = np.where(np.isnan(cycles), columns["until_next_load"], cycles)
    shipments = Shipments(
        car=linked.detail_car[order],
        litres=litres[order],
        day=dates[order] - first_day,
        legs=linked.legs[order],
        cycle=cycles[order],
        ordered=linked.order_dates[order] - first_day,
        product=product_by_row[order],
        trip=columns.get("trip", np.full(len(order), -1))[order],
        so_far=columns["so_far"][order] if "so_far" in columns else None,
    )
    for column in vars(shipments).values():
        if column is not None:
            column.flags.writeable = False
    return shipments


def build_lanes(
    linked: LinkedTables,
    cycles: Sequence[LaneCycle],
    cars: Sequence[Car],
    period_days: int,
    log: Log,
) -> tuple[Lane, ...]:
    """Return a `Lane` for each of `linked.routes`, which has the lanes with no shipments last.

    `cycles` is by lane too. Also report weight limits that cannot be applied, cycles longer than
    the history's `period_days`, and lanes that nothing uses.
    """
    cars_without_tare = [car.name for car in cars if car.tare_kg is None]
    lanes = []
    first_shipment = 0
    for lane_number, cycle in enumerate(cycles):
        lane = _build_lane(linked, lane_number, cycle, first_shipment, log)
        lanes.append(lane)
        first_shipment += lane.shipments
        if lane.shipments or lane_number in linked.forecast_lane:
            _check_weight_limit_applies(linked, lane_number, lane, cars_without_tare, log)
        longest_cycle = max(cycle.days.values())  # of the actual, optimal and recommended
        if lane.shipments and longest_cycle > period_days:
            message = (
                f"{lane.name} has a cycle of {longest_cycle:g} days, longer than the period of "
                f"{period_days}. Each car counts as one trip; a longer history would be surer."
            )
            log.warn(lane.place, "Cycle longer than period", message)
    _warn_of_unused_lanes(linked, log)
    return tuple(lanes)


def _build_lane(
    linked: LinkedTables, lane_number: int, cycle: LaneCycle, first_shipment: int, log: Log
) -> Lane:
    """Return one lane. `first_shipment` is where its shipments start in `build_shipments`."""
    detail, route = linked.detail, linked.routes[lane_number]
    rows, listings = linked.lane_shipments[lane_number], linked.lane_listings[lane_number]
    assigned_cars = set(linked.listed_car[listings].tolist()) - {-1}  # -1 is a row with no car
    density = _density(linked, lane_number)
    loading_days = _highest(linked.fleet_list["loading_days"][listings])
    return Lane(
        route.origin,
        route.destination,
        litres=int(detail["litres"][rows].astype(np.int64).sum()),
        shipments=len(rows),
        cycle_days=cycle.days,
        cycle_source=cycle.source,
        weight_limit_kg=_weight_limit(linked, lane_number, log),
        density=None if np.isnan(density) else density,
        products=frozenset(map(product_key, set(detail["product"][rows]))) - {""},
        assigned=tuple(sorted(assigned_cars)),
        rows=slice(first_shipment, first_shipment + len(rows)),
        place=detail.place("origin", rows[0]) if len(rows) else NOWHERE,
        loading_days=None if np.isnan(loading_days) else loading_days,
        freight=_freight(linked, lane_number),
    )


def _highest(values: Floats) -> float:
    """Return the highest of the values that are known, or NaN if none is."""
    return float(np.fmax.reduce(values, initial=np.nan))


def _freight(linked: LinkedTables, lane_number: int) -> float | None:
    """Return the mean freight of the lane's shipments, else of its rows in the Fleet List."""
    for amounts in (
        linked.detail["freight"][linked.lane_shipments[lane_number]],
        linked.fleet_list["freight"][linked.lane_listings[lane_number]],
    ):
        if not np.isnan(amounts).all():
            return float(np.nanmean(amounts))
    return None


def _density(linked: LinkedTables, lane_number: int) -> float:
    """Return the highest density that the lane carries, in kg/L, or NaN if none is known.

    The densest load is the first to reach a weight limit. A lane that only the forecast has takes
    the forecast's density, else that of the shipments of its products, else of the shipments from
    its origin, else of all shipments.
    """
    densities, rows = linked.detail["density"], linked.lane_shipments[lane_number]
    if len(rows):
        return _highest(densities[rows])
    in_forecast = linked.forecast_lane == lane_number
    if not in_forecast.any():
        return np.nan
    products = set(map(product_key, linked.forecast["product"][in_forecast])) - {""}
    shipped_products = Cells.of(linked.detail["product"].tolist())
    same_product = shipped_products.where(lambda name: product_key(name) in products)
    origin = linked.routes[lane_number].origin
    same_origin = np.array([route.origin == origin for route in linked.routes])[linked.detail_lane]
    for candidates in (
        linked.forecast["density"][in_forecast],
        densities[same_product],
        densities[same_origin],
        densities,
    ):
        density = _highest(candidates)
        if density > 0:
            return density
    return np.nan


def _weight_limit(linked: LinkedTables, lane_number: int, log: Log) -> float | None:
    """Return the lane's lowest weight limit in the Fleet List, in kg, and warn if rows differ."""
    rows = linked.lane_listings[lane_number]
    limits = linked.fleet_list["weight_limit"][rows]
    if np.isnan(limits).all():
        return None
    lowest = float(np.nanmin(limits))
    if np.nanmax(limits) > lowest + _SAME_WEIGHT_KG:
        message = (
            f"The rows of {linked.routes[lane_number]} give different weight limits. "
            f"The lowest, {lowest / POUND:,.0f} lb, was used."
        )
        place = linked.fleet_list.place("weight_limit", rows[np.nanargmin(limits)])
        log.warn(place, "Weight limits disagree", message)
    return lowest


def _check_weight_limit_applies(
    linked: LinkedTables, lane_number: int, lane: Lane, cars_without_tare: Sequence[str], log: Log
) -> None:
    """Report a missing density or tare (a car's empty weight) on a lane with a weight limit.

    Both are needed to turn the limit into litres: (limit - tare) / density.
    """
    if lane.weight_limit_kg is None:
        return
    rows = linked.lane_listings[lane_number]
    lowest_row = rows[np.nanargmin(linked.fleet_list["weight_limit"][rows])]
    place = linked.fleet_list.place("weight_limit", lowest_row)
    if lane.density is None:
        message = (
            f"{lane.name} has a weight limit but no density, so 1 kg/L is assumed. "
            "Give a Density in Detail, or add --density."
        )
        log.note(place, "Assumed density", message)
    # Not only the lane's own cars matter, since a plan may move any car to this lane.
    if cars_without_tare:
        message = (
            f"The weight limit of {lane.name} cannot be applied to "
            f"{count(len(cars_without_tare), 'car')} with no Tare "
            f"({listing(cars_without_tare, most=3)}). Give it in Cost Per Car."
        )
        log.warn(place, "No tare", message)


def _warn_of_unused_lanes(linked: LinkedTables, log: Log) -> None:
    """Warn of each lane of the Fleet List that has neither shipments nor a forecast."""
    without_shipments = set(range(linked.shipped_lane_count, len(linked.routes)))
    for lane_number in sorted(without_shipments - set(linked.forecast_lane.tolist())):
        message = (
            f"{linked.routes[lane_number]} has no shipments in Detail, so it needs no cars here. "
            "If it did ship, check that both sheets spell it alike."
        )
        place = linked.fleet_list.place("origin", linked.lane_listings[lane_number][0])
        log.warn(place, "Lane with no shipments", message)
