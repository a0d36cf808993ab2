"""Groups the lanes into pools that use the same cars, and finds the cars that each has now.

Lanes are first grouped by *place*: an origin, several origins that share cars, or one lane with
`--pool lane`. A place is then split where its cars' Products lists keep its products apart. Such a
list names what a car may carry, and an empty one allows everything. A *flow* is one product on one
lane. A car's *home* lane is its lane in the user's Fleet List, else that of its last trip.

The file ends with the exact rounding of a pool's count of cars.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.model import Fleet, Lane, LaneForecast, Route
from fleet.sizing.needs.tuning import SILENT_DAYS
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.flows import Flow, find_flows
from fleet.sizing.needs.work.sharing import shared_origins


@dataclass(frozen=True, eq=False)
class Pool:
    """Lanes and products that draw on one set of cars."""

    name: str
    place: str  # the name, without the products
    lanes: tuple[Lane, ...]  # sorted by name, so that the order of the input changes no draw
    flows: tuple[Flow, ...]
    products: frozenset[str]
    rows: Ints  # by load: its position in `Fleet.shipments`; sorted by lane, date and contents
    lane: Ints  # by load: a position in `lanes`
    cars: Ints  # those that it has now, as positions in `Fleet.cars`

    def admits(self, allowed: frozenset[str]) -> bool:
        """Return whether a car with this Products list may carry all the pool's products."""
        return not allowed or self.products <= allowed

    def position(self, lane: Lane) -> int:
        """Return the position of a lane in `lanes`."""
        return next(number for number, own in enumerate(self.lanes) if own is lane)


class Pooling(NamedTuple):
    """A fleet's pools, and the one that each car is in."""

    pools: list[Pool]
    homes: list[str | None]  # by car; it may name a place that has no shipments, and so no pool


class _CarFit(NamedTuple):
    """How well a car belongs with one flow. Earlier fields count for more."""

    may_carry_product: bool
    is_home_lane: bool
    is_last_product: bool
    loads: int  # of the flow, so that the busiest wins a tie


def make_pools(fleet: Fleet, rule: str, now: FleetNow, forecast: Sequence[LaneForecast]) -> Pooling:
    """Group the flows and the cars into pools.

    `rule` is "origin" or "lane" for a place of each, or "shared" to join origins that use the same
    cars. A car on order gets a home, but is not yet among its pool's `cars`.
    """
    shared = shared_origins(fleet, now.next_trip) if rule == "shared" else {}

    def place_of(route: Lane | Route) -> str:
        if rule == "lane":
            return str(Route(route.origin, route.destination))
        return shared.get(route.origin, route.origin)

    flows_by_place: dict[str, list[Flow]] = defaultdict(list)
    for flow in find_flows(fleet, forecast):
        flows_by_place[place_of(flow.lane)].append(flow)
    homes = _present_places(fleet, now, place_of)  # by car; each place becomes a pool's name below
    cars_by_place: dict[str | None, list[int]] = defaultdict(list)
    for car, home in enumerate(homes):
        cars_by_place[home].append(car)

    pools = []
    for place, flows in flows_by_place.items():
        flows.sort(key=lambda flow: (flow.lane.name.casefold(), flow.product.key))
        groups = _split_by_product(fleet, flows, cars_by_place[place])
        cars_by_group: list[list[int]] = [[] for _ in groups]
        for car in cars_by_place[place]:
            cars_by_group[_best_group(fleet, car, now.last_trip[car], groups)].append(car)
        for group, cars in zip(groups, cars_by_group, strict=True):
            name = place if len(groups) == 1 else _name_with_products(place, group)
            at_hand = [car for car in cars if not now.on_order[car]]
            pools.append(_build_pool(fleet, name, place, group, at_hand))
            for car in cars:
                homes[car] = name
    return _with_unplaced_cars(fleet, now, pools, homes)


def _present_places(
    fleet: Fleet, now: FleetNow, place_of: Callable[[Lane | Route], str]
) -> list[str | None]:
    """Return the place of each car's home lane, or None if the car has no lane or has gone.

    If that place stopped shipping long before the car's last trip, the Fleet List is out of date,
    and the place of that trip counts.
    """
    day = fleet.shipments.day
    last_shipped = defaultdict[str, float](lambda: math.nan)  # by place
    for lane in fleet.lanes:
        place = place_of(lane)
        last_shipped[place] = np.fmax.reduce(day[lane.rows], initial=last_shipped[place])
    lane_of_trip = np.repeat(np.arange(len(fleet.lanes)), [lane.shipments for lane in fleet.lanes])
    places: list[str | None] = []
    for car, here, trip in zip(fleet.cars, now.here.tolist(), now.last_trip.tolist(), strict=True):
        home = place_of(car.home) if car.home and here else None
        has_shipped = trip >= 0
        if home and has_shipped and day[trip] > last_shipped[home] + SILENT_DAYS:
            home = place_of(fleet.lanes[lane_of_trip[trip]])
        places.append(home)
    return places


def _split_by_product(fleet: Fleet, flows: list[Flow], cars: list[int]) -> list[list[Flow]]:
    """Split a place's flows into the groups that can share the place's cars.

    Two products are in one group if each car may carry both or neither. So one car that may carry
    only gin splits gin from rum. A car that may carry none of the place's products splits nothing.
    """
    products = {flow.product.key for flow in flows}
    product_lists = {fleet.cars[car].products for car in cars}
    product_lists = {allowed for allowed in product_lists if allowed & products}
    groups: dict[frozenset[frozenset[str]], list[Flow]] = defaultdict(list)
    for flow in flows:
        product = flow.product.key
        allowed_by = [allowed for allowed in product_lists if not product or product in allowed]
        groups[frozenset(allowed_by)].append(flow)
    return list(groups.values())


def _best_group(fleet: Fleet, car: int, last_trip: int, groups: list[list[Flow]]) -> int:
    """Return the position of the group that has the flow with which the car belongs best."""
    if len(groups) == 1:
        return 0
    allowed, home_lane = fleet.cars[car].products, str(fleet.cars[car].home)
    last_product = fleet.products[fleet.shipments.product[last_trip]] if last_trip >= 0 else None

    def fit(flow: Flow) -> _CarFit:
        return _CarFit(
            may_carry_product=not allowed or not flow.product.key or flow.product.key in allowed,
            is_home_lane=flow.lane.name == home_lane,
            is_last_product=flow.product == last_product,
            loads=len(flow.rows),
        )

    best_fits = [max(map(fit, group)) for group in groups]
    return best_fits.index(max(best_fits))


def _name_with_products(place: str, flows: list[Flow]) -> str:
    products = {flow.product.name or "no product" for flow in flows}
    return f"{place} / {', '.join(sorted(products))}"


def _build_pool(fleet: Fleet, name: str, place: str, flows: list[Flow], cars: list[int]) -> Pool:
    """Make a pool of these flows, with its loads in an order that the input's order cannot move."""
    lanes = {flow.lane.name: flow.lane for flow in flows}
    lane_numbers = {lane_name: number for number, lane_name in enumerate(lanes)}
    rows = np.concatenate([flow.rows for flow in flows])
    lane = np.repeat(
        [lane_numbers[flow.lane.name] for flow in flows], [len(flow.rows) for flow in flows]
    )
    ships = fleet.shipments
    contents = (*ships.legs[rows].T, ships.cycle[rows], ships.litres[rows], ships.ordered[rows])
    order = np.lexsort((*contents, ships.day[rows], lane))
    return Pool(
        name=name,
        place=place,
        lanes=tuple(lanes.values()),
        flows=tuple(flows),
        products=frozenset(flow.product.key for flow in flows) - {""},
        rows=rows[order],
        lane=lane[order],
        cars=np.array(cars, np.int64),
    )


def _with_unplaced_cars(
    fleet: Fleet, now: FleetNow, pools: list[Pool], homes: list[str | None]
) -> Pooling:
    """Put each car that has no lane and no trip in a pool, if its Products list allows only one."""
    admitting: dict[frozenset[str], list[int]] = {}  # by Products list: positions in `pools`
    for car in np.flatnonzero(now.at_hand).tolist():
        allowed = fleet.cars[car].products
        if homes[car] is not None or not allowed:
            continue
        if allowed not in admitting:
            admitting[allowed] = [
                number for number, pool in enumerate(pools) if pool.admits(allowed)
            ]
        if len(admitting[allowed]) == 1:
            (number,) = admitting[allowed]
            pools[number] = replace(pools[number], cars=np.union1d(pools[number].cars, [car]))
            homes[car] = pools[number].name
    return Pooling(pools, homes)


@lru_cache(maxsize=4096)
def exactly(number: float) -> Fraction:
    """Return a number as the fraction that was typed. In floats, 50 * 1.1 is more than 55."""
    return Fraction(str(number))


def with_reserve(cars: int, reserve: float) -> int:
    """Add the share `reserve` for cars in the repair shop, rounded up: 51 and 0.1 give 57."""
    share = exactly(reserve)
    in_shop = -(-cars * share.numerator // share.denominator)  # a division that rounds up
    return cars + in_shop


def in_service(cars: int, reserve: float) -> int:
    """Return how many of a fleet's cars are left for service, once the reserve is set aside."""
    return math.floor(cars / (1 + exactly(reserve)))


def whole_cars(load: float) -> int:
    """Round a number of cars up, but not for float noise: 44.0000001 is 44."""
    return math.ceil(round(load, 6))
