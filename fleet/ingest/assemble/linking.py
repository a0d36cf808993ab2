"""Ties the tables together by car and by lane."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.routes import find_routes
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.names import Spellings, car_key
from fleet.ingest.schema import DETAIL
from fleet.ingest.values.records import Records
from fleet.model import LEGS, Route

_DAYS = 1 << 22  # more than any date's ordinal
LONGEST_WAIT = 180  # days between an order and its shipment; more is taken for a wrong date


@dataclass(frozen=True)
class Linked:
    """Each record's car and lane as a number, or -1 for none."""

    detail: Records
    fleet_list: Records
    costs: Records
    forecast: Records
    car_names: list[str]
    routes: list[Route]  # those with shipments first, each origin's together
    lanes: int  # how many have shipments
    detail_car: Ints
    detail_lane: Ints
    listed_car: Ints
    listed_lane: Ints
    cost_car: Ints
    forecast_lane: Ints

    @property
    def has_volumes(self) -> bool:
        """If not, the shipments are trips from Events."""
        return self.detail.tables[0].spec is DETAIL

    @cached_property
    def lane_shipments(self) -> list[Ints]:
        return _group(self.detail_lane, len(self.routes))

    @cached_property
    def lane_listings(self) -> list[Ints]:
        return _group(self.listed_lane, len(self.routes))

    @cached_property
    def by_car_and_date(self) -> Ints:
        """The order of the shipments, with each car's undated ones last."""
        dates = np.nan_to_num(self.detail["date"], nan=_DAYS - 1).astype(np.int64)
        return np.argsort(self.detail_car * _DAYS + dates, kind="stable")

    @cached_property
    def neighbouring_loads(self) -> tuple[Ints, Ints]:
        """For each shipment, the rows of the same car's load before and after it, or -1."""
        order = self.by_car_and_date
        follows = (np.diff(self.detail_car[order]) == 0) & (np.diff(self.detail["date"][order]) > 0)
        earlier, later = order[:-1][follows], order[1:][follows]
        previous, following = np.full((2, len(order)), -1)
        previous[later], following[earlier] = earlier, later
        return previous, following

    @cached_property
    def sharing_a_day(self) -> Ints:
        """The shipments that have another of their car on their date, or undated as they are."""
        order = self.by_car_and_date
        dates = np.nan_to_num(self.detail["date"][order])
        same = (np.diff(self.detail_car[order]) == 0) & (np.diff(dates) == 0)
        return np.compress(np.append(same, False) | np.append(False, same), order)

    @cached_property
    def legs(self) -> Floats:
        return np.column_stack([self.detail[key] for key in LEGS])

    @cached_property
    def ordered(self) -> Floats:
        """Each shipment's Order Date, where it is near enough to be believed."""
        dates = self.detail["order_date"]
        return np.where(np.abs(dates - self.detail["date"]) <= LONGEST_WAIT, dates, np.nan)

    @cached_property
    def cycles(self) -> Floats:
        """Each shipment's round trip: its four legs, else its Cycle Time, else NaN."""
        total = self.legs.sum(axis=1)
        cycles = np.where(total >= 0.005, total, self.detail["cycle_time"])
        return np.where(cycles >= 0.005, cycles, np.nan)


def link(tables: Sequence[Records], costs: Records, log: Log) -> Linked:
    """`tables` are Detail, Fleet List and Forecast."""
    (detail, shipped), (fleet_list, listed), (forecast, planned) = find_routes(tables, log)
    cars = [Cells.of(records["car"].tolist()) for records in (detail, fleet_list, costs)]
    spelt = Spellings(car_key)
    cars = [Cells(each.codes, [spelt[name] for name in each.distinct]) for each in cars]
    # In order of id, so that ties fall the same way however the rows are sorted.
    car_names = [spelt.by_key[key] for key in sorted(spelt.by_key)]
    car_number = {"": -1} | {name: at for at, name in enumerate(car_names)}
    detail_car, listed_car, cost_car = (
        cells.map(car_number.__getitem__, np.int64) for cells in cars
    )
    running = set(shipped.distinct)
    every = dict.fromkeys(listed.distinct + shipped.distinct + planned.distinct)
    met = [route for route in every if route.origin]
    origins = {name: at for at, name in enumerate(dict.fromkeys(route.origin for route in met))}
    routes = sorted(met, key=lambda route: (route not in running, origins[route.origin]))
    lane_number = {route: at for at, route in enumerate(routes)}
    return Linked(
        detail,
        fleet_list,
        costs,
        forecast,
        car_names,
        routes,
        len(running),
        detail_car,
        shipped.map(lane_number.__getitem__, np.int64),
        listed_car,
        listed.map(lambda route: lane_number.get(route, -1), np.int64),
        cost_car,
        planned.map(lane_number.__getitem__, np.int64),
    )


def _group(numbers: Ints, groups: int) -> list[Ints]:
    """The positions that hold each number from 0 up."""
    order = np.argsort(numbers, kind="stable")
    return np.split(order, np.searchsorted(numbers[order], np.arange(groups)))[1:]
