"""Lanes that can use the same cars, and the cars that each such pool has now."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fleet.arrays import Ints
from fleet.model import Fleet, Lane, LaneForecast, Product, Route
from fleet.sizing.needs.tuning import SILENT_DAYS
from fleet.sizing.needs.work.fleet_now import FleetNow
from fleet.sizing.needs.work.sharing import shared_origins


class Flow(NamedTuple):
    """One product on one lane."""

    lane: Lane
    product: Product
    rows: Ints  # of `Fleet.shipments`
    # The rows that cover it, and its share of each.
    forecast: tuple[tuple[LaneForecast, float], ...]


@dataclass(frozen=True, eq=False)
class Pool:
    """Lanes and products that draw on one set of cars."""

    name: str
    place: str  # the name, without the products
    lanes: tuple[Lane, ...]  # by name, so that the order of the rows changes no draw
    flows: tuple[Flow, ...]
    products: frozenset[str]
    rows: Ints  # of `Fleet.shipments`, by lane, date and what else they hold
    lane: Ints  # for each row, a position in `lanes`
    cars: Ints  # those that it has now

    def admits(self, allowed: frozenset[str]) -> bool:
        """A car with this Products list."""
        return not allowed or self.products <= allowed

    def position(self, lane: Lane) -> int:
        return next(at for at, each in enumerate(self.lanes) if each is lane)


class Pooling(NamedTuple):
    pools: list[Pool]
    homes: list[str | None]  # by car; it may name a place that has no shipments, and so no pool


def make_pools(fleet: Fleet, rule: str, now: FleetNow, forecast: Sequence[LaneForecast]) -> Pooling:
    shared = shared_origins(fleet, now.next_trip) if rule == "shared" else {}

    def place(route: Lane | Route) -> str:
        if rule == "lane":
            return str(Route(route.origin, route.destination))
        return shared.get(route.origin, route.origin)

    flows: dict[str, list[Flow]] = defaultdict(list)
    for flow in _flows(fleet, forecast):
        flows[place(flow.lane)].append(flow)
    homes = _present_places(fleet, now, place)
    based: dict[str | None, list[int]] = defaultdict(list)
    for at, home in enumerate(homes):
        based[home].append(at)
    pools = []
    for name, own in flows.items():
        own.sort(key=lambda flow: (flow.lane.name.casefold(), flow.product.key))
        groups = _kept_apart(fleet, own, based[name])
        chosen = [_group_of(fleet, car, now.last_trip[car], groups) for car in based[name]]
        for at, group in enumerate(groups):
            names = dict.fromkeys(flow.product.name or "no product" for flow in group)
            title = name if len(groups) == 1 else f"{name} / {', '.join(sorted(names))}"
            cars = [car for car, number in zip(based[name], chosen, strict=True) if number == at]
            pools.append(_pool(fleet, title, name, group, [c for c in cars if not now.on_order[c]]))
            for car in cars:
                homes[car] = title
    return _with_newcomers(fleet, now, pools, homes)


def _with_newcomers(
    fleet: Fleet, now: FleetNow, pools: list[Pool], homes: list[str | None]
) -> Pooling:
    """A car with no lane and no trip yet is in the one pool that its Products list allows."""
    allowed: dict[frozenset[str], list[int]] = {}
    for car in np.flatnonzero(now.at_hand).tolist():
        if homes[car] is None and (products := fleet.cars[car].products):
            if products not in allowed:
                allowed[products] = [at for at, pool in enumerate(pools) if pool.admits(products)]
            if len(allowed[products]) == 1:
                (at,) = allowed[products]
                pools[at] = replace(pools[at], cars=np.union1d(pools[at].cars, [car]))
                homes[car] = pools[at].name
    return Pooling(pools, homes)


def _present_places(
    fleet: Fleet, now: FleetNow, place: Callable[[Lane | Route], str]
) -> list[str | None]:
    """By each car's lane. A Fleet List that has it where shipping has stopped is out of date."""
    day, last_shipped = fleet.shipments.day, defaultdict[str, float](lambda: math.nan)
    for lane in fleet.lanes:
        last_shipped[place(lane)] = np.fmax.reduce(
            day[lane.rows], initial=last_shipped[place(lane)]
        )
    lane_of = np.repeat(np.arange(len(fleet.lanes)), [lane.shipments for lane in fleet.lanes])
    places: list[str | None] = []
    for car, here, trip in zip(fleet.cars, now.here.tolist(), now.last_trip.tolist(), strict=True):
        home = place(car.home) if car.home and here else None
        if home and trip >= 0 and day[trip] > last_shipped[home] + SILENT_DAYS:
            home = place(fleet.lanes[lane_of[trip]])
        places.append(home)
    return places


def _flows(fleet: Fleet, forecast: Sequence[LaneForecast]) -> Iterator[Flow]:
    planned: dict[str, list[LaneForecast]] = defaultdict(list)
    for part in forecast:
        planned[part.lane.name].append(part)
    new = {part.lane.name: part.lane for part in forecast if (part.loads + part.litres).any()}
    for lane in ({lane.name: lane for lane in fleet.lanes} | new).values():
        carried, parts = fleet.shipments.product[lane.rows], planned[lane.name]
        rows = {
            fleet.products[at]: lane.rows.start + np.flatnonzero(carried == at)
            for at in np.unique(carried).tolist()
        }
        known = {product.key for product in rows}
        for part in parts:
            if part.product not in known and (part.product or not known):
                rows[Product(part.product, part.product_name)] = np.zeros(0, np.int64)
        named = {part.product for part in parts} - {""}
        # A row with no product stands for those that have no row of their own.
        rest = sum(len(own) for product, own in rows.items() if product.key not in named)
        for product, own in rows.items():
            if product.key in named:
                shares = [(part, 1.0) for part in parts if part.product == product.key]
                if named >= {each.key for each in rows}:
                    shares += [(part, 1 / len(rows)) for part in parts if not part.product]
            else:
                share = len(own) / rest if rest else 1.0
                shares = [(part, share) for part in parts if not part.product]
                if not product.key:  # Detail names no product, so the lane's other rows replace it
                    shares += [(part, 0.0) for part in parts if part.product]
            yield Flow(lane, product, own, tuple(shares))


def _kept_apart(fleet: Fleet, flows: list[Flow], based: list[int]) -> list[list[Flow]]:
    """Products share a pool when each of the place's own cars may carry both or neither."""
    lists = {fleet.cars[car].products for car in based} - {frozenset()}
    lists = {each for each in lists if any(flow.product.key in each for flow in flows)}
    groups: dict[frozenset[frozenset[str]], list[Flow]] = defaultdict(list)
    for flow in flows:
        key = flow.product.key
        groups[frozenset(each for each in lists if not key or key in each)].append(flow)
    return list(groups.values())


def _group_of(fleet: Fleet, car: int, last_trip: int, groups: list[list[Flow]]) -> int:
    """The group that it may serve, then that of its own lane, then that of its last load."""
    if len(groups) == 1:
        return 0
    allowed, home = fleet.cars[car].products, str(fleet.cars[car].home)
    last = fleet.products[fleet.shipments.product[last_trip]] if last_trip >= 0 else None
    merits = [
        max(
            (
                not allowed or not flow.product.key or flow.product.key in allowed,
                flow.lane.name == home,
                flow.product == last,
                len(flow.rows),
            )
            for flow in group
        )
        for group in groups
    ]
    return merits.index(max(merits))


def _pool(fleet: Fleet, name: str, place: str, flows: list[Flow], cars: list[int]) -> Pool:
    lanes = {flow.lane.name: flow.lane for flow in flows}
    numbers = {lane: at for at, lane in enumerate(lanes)}
    rows = np.concatenate([flow.rows for flow in flows])
    lane = np.repeat(
        [numbers[flow.lane.name] for flow in flows], [len(flow.rows) for flow in flows]
    )
    products, ships = frozenset(flow.product.key for flow in flows) - {""}, fleet.shipments
    keys = (*ships.legs[rows].T, ships.cycle[rows], ships.litres[rows], ships.ordered[rows])
    order = np.lexsort((*keys, ships.day[rows], lane))
    return Pool(
        name,
        place,
        tuple(lanes.values()),
        tuple(flows),
        products,
        rows[order],
        lane[order],
        np.array(cars, np.int64),
    )


@lru_cache(maxsize=4096)
def exactly(number: float) -> Fraction:
    """The number as it was typed. In floats, 50 * 1.1 is more than 55."""
    return Fraction(str(number))


def with_reserve(cars: int, reserve: float) -> int:
    share = exactly(reserve)
    return cars - (-cars * share.numerator // share.denominator)


def in_service(cars: int, reserve: float) -> int:
    return math.floor(cars / (1 + exactly(reserve)))


def whole_cars(load: float) -> int:
    """Rounded up, but not for float noise."""
    return math.ceil(round(load, 6))
