"""Builds the lanes, and the shipments in their order."""

from collections.abc import Sequence

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import NOWHERE, Log
from fleet.ingest.names import product_key
from fleet.ingest.units import POUND
from fleet.model import Car, Lane, Product, Shipments
from fleet.phrases import count, listing


def build_products(linked: Linked) -> tuple[tuple[Product, ...], Ints]:
    """The products in order of key, and each shipment's position among them."""
    cells = Cells.of(linked.detail["product"].tolist())
    names = {product_key(name): name for name in reversed(cells.distinct)}
    products = tuple(Product(key, names[key]) for key in sorted(names))
    numbers = {product.key: at for at, product in enumerate(products)}
    return products, cells.map(lambda name: numbers[product_key(name)], np.int64)


def build_shipments(linked: Linked, product: Ints, first_day: int) -> Shipments:
    litres, dates = linked.detail["litres"].astype(np.int64), linked.detail["date"]
    # Fully sorted, so that the order of the rows cannot change a simulation.
    order = np.lexsort((litres, linked.detail_car, dates, linked.detail_lane))
    columns, cycles = linked.detail.columns, linked.cycles
    if "until_next_load" in columns:
        cycles = np.where(np.isnan(cycles), columns["until_next_load"], cycles)
    shipments = Shipments(
        linked.detail_car[order],
        litres[order],
        dates[order] - first_day,
        linked.legs[order],
        cycles[order],
        linked.ordered[order] - first_day,
        product[order],
        columns.get("trip", np.full(len(order), -1))[order],
        columns["so_far"][order] if "so_far" in columns else None,
    )
    for column in vars(shipments).values():
        if column is not None:
            column.flags.writeable = False
    return shipments


def build_lanes(
    linked: Linked,
    cycles: Sequence[tuple[dict[str, float], str]],
    cars: Sequence[Car],
    days: int,
    log: Log,
) -> tuple[Lane, ...]:
    """One for each route. Those with no shipments come last."""
    lanes, start = [], 0
    untared = [car.name for car in cars if car.tare_kg is None]
    for number, (cycle_days, source) in enumerate(cycles):
        route, rows = linked.routes[number], linked.lane_shipments[number]
        assigned = set(linked.listed_car[linked.lane_listings[number]].tolist()) - {-1}
        density = _density(linked, number)
        loading = linked.fleet_list["loading_days"][linked.lane_listings[number]]
        loading = np.fmax.reduce(loading, initial=np.nan)
        lane = Lane(
            *route,
            litres=int(linked.detail["litres"][rows].astype(np.int64).sum()),
            shipments=len(rows),
            cycle_days=cycle_days,
            cycle_source=source,
            weight_limit_kg=_weight_limit(linked, number, log),
            density=None if np.isnan(density) else float(density),
            products=frozenset(map(product_key, set(linked.detail["product"][rows]))) - {""},
            assigned=tuple(sorted(assigned)),
            rows=slice(start, start + len(rows)),
            place=linked.detail.place("origin", rows[0]) if len(rows) else NOWHERE,
            loading_days=None if np.isnan(loading) else float(loading),
            freight=_freight(linked, number),
        )
        start += len(rows)
        lanes.append(lane)
        if len(rows) or number in linked.forecast_lane:
            _check_limit_applies(linked, number, lane, untared, log)
        if len(rows) and (longest := max(cycle_days.values())) > days:
            log.warn(
                lane.place,
                "Cycle longer than period",
                f"{route} has a cycle of {longest:g} days, longer than the period of {days}. "
                "Each car counts as one trip; a longer history would be surer.",
            )
    for number in sorted(set(range(linked.lanes, len(lanes))) - set(linked.forecast_lane.tolist())):
        log.warn(
            linked.fleet_list.place("origin", linked.lane_listings[number][0]),
            "Lane with no shipments",
            f"{linked.routes[number]} has no shipments in Detail, so it needs no cars here. "
            "If it did ship, check that both sheets spell it alike.",
        )
    return tuple(lanes)


def _freight(linked: Linked, number: int) -> float | None:
    """The mean of the lane's shipments, else of its rows in the Fleet List."""
    for amounts in (
        linked.detail["freight"][linked.lane_shipments[number]],
        linked.fleet_list["freight"][linked.lane_listings[number]],
    ):
        if not np.isnan(amounts).all():
            return float(np.nanmean(amounts))
    return None


def _density(linked: Linked, number: int) -> float:
    """The lane's highest. A new one's is the forecast's, else its products', else its origin's."""
    detail, rows = linked.detail, linked.lane_shipments[number]
    if len(rows):
        return float(np.fmax.reduce(detail["density"][rows]))
    planned = linked.forecast_lane == number
    if not planned.any():
        return np.nan
    products = set(map(product_key, linked.forecast["product"][planned])) - {""}
    same_product = Cells.of(detail["product"].tolist()).where(
        lambda name: product_key(name) in products
    )
    origins = np.array([route.origin == linked.routes[number].origin for route in linked.routes])
    sources = (
        linked.forecast["density"][planned],
        *(
            detail["density"][like]
            for like in (same_product, origins[linked.detail_lane], slice(None))
        ),
    )
    known = (float(np.fmax.reduce(each, initial=np.nan)) for each in sources)
    return next((each for each in known if each > 0), np.nan)


def _weight_limit(linked: Linked, number: int, log: Log) -> float | None:
    rows = linked.lane_listings[number]
    limits = linked.fleet_list["weight_limit"][rows]
    if np.isnan(limits).all():
        return None
    lowest = float(np.nanmin(limits))
    if np.nanmax(limits) > lowest + 1:
        log.warn(
            linked.fleet_list.place("weight_limit", rows[np.nanargmin(limits)]),
            "Weight limits disagree",
            f"The rows of {linked.routes[number]} give different weight limits. "
            f"The lowest, {lowest / POUND:,.0f} lb, was used.",
        )
    return lowest


def _check_limit_applies(
    linked: Linked, number: int, lane: Lane, untared: Sequence[str], log: Log
) -> None:
    if lane.weight_limit_kg is None:
        return
    rows = linked.lane_listings[number]
    first = rows[np.nanargmin(linked.fleet_list["weight_limit"][rows])]
    place = linked.fleet_list.place("weight_limit", first)
    if lane.density is None:
        message = (
            f"{lane.name} has a weight limit but no density, so 1 kg/L is assumed. "
            "Give a Density in Detail, or add --density."
        )
        log.note(place, "Assumed density", message)
    # Any listed car may be offered to this lane, as its type or in a plan.
    if untared:
        message = (
            f"The weight limit of {lane.name} cannot be applied to {count(len(untared), 'car')} "
            f"with no Tare ({listing(untared, most=3)}). Give it in Cost Per Car."
        )
        log.warn(place, "No tare", message)
