"""Ties the user's tables together by giving every car and every lane one number.

The tables are Detail (the shipments), Fleet List (each car's lane and each lane's cycle times),
Cost Per Car (capacities and leases) and Forecast. They may spell one car or place in several ways.
The later steps of reading all work on the result, a `LinkedTables`.

A lane, or `Route`, is an origin and a destination. A round trip has four legs, and dwell is the
time that a car stands. Dates are ordinals, and a blank is NaN. A `Cells` is a column in which the
value of a row is `distinct[codes[row]]`.
"""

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

# The columns of `LinkedTables.legs`, in the order of `LEGS`.
ORIGIN_DWELL, LOADED_TRANSIT, DESTINATION_DWELL, EMPTY_TRANSIT = range(len(LEGS))
LONGEST_WAIT = 180  # days between an order and its shipment; more is taken for a wrong date
_ORDINAL_LIMIT = 1 << 22  # more than any date's ordinal, so a car and a date pack into one number
_SHORTEST_ROUND_TRIP = 0.005  # days; a shorter one would round to 0, and stands for a blank


@dataclass(frozen=True)
class LinkedTables:
    """The four tables, with the number of each row's car and lane.

    A car's number is its index in `car_names`, and a lane's is its index in `routes`. A row that
    names no car or no lane has -1.
    """

    detail: Records
    fleet_list: Records
    costs: Records
    forecast: Records
    car_names: list[str]
    routes: list[Route]  # those with shipments first, each origin's together
    shipped_lane_count: int  # how many of the routes have shipments
    detail_car: Ints  # by row of `detail`
    detail_lane: Ints  # by row of `detail`
    listed_car: Ints  # by row of `fleet_list`
    listed_lane: Ints  # by row of `fleet_list`
    cost_car: Ints  # by row of `costs`
    forecast_lane: Ints  # by row of `forecast`

    @property
    def has_volumes(self) -> bool:
        """Whether shipments come from Detail, and not from tracking events, which lack volumes."""
        return self.detail.tables[0].spec is DETAIL

    @cached_property
    def lane_shipments(self) -> list[Ints]:
        """Each lane's rows in `detail`."""
        return _rows_by_lane(self.detail_lane, len(self.routes))

    @cached_property
    def lane_listings(self) -> list[Ints]:
        """Each lane's rows in `fleet_list`."""
        return _rows_by_lane(self.listed_lane, len(self.routes))

    @cached_property
    def by_car_and_date(self) -> Ints:
        """The rows of `detail`, sorted by car and then by date, with a car's undated ones last."""
        dates = np.nan_to_num(self.detail["date"], nan=_ORDINAL_LIMIT - 1).astype(np.int64)
        return np.argsort(self.detail_car * _ORDINAL_LIMIT + dates, kind="stable")

    @cached_property
    def neighbouring_loads(self) -> tuple[Ints, Ints]:
        """The rows of the car's previous load and of its next load, by shipment, or -1 for none.

        Two loads on one day are not neighbours, since their order is not known. An undated load has
        no neighbours.
        """
        order = self.by_car_and_date
        same_car = np.diff(self.detail_car[order]) == 0
        follows = same_car & (np.diff(self.detail["date"][order]) > 0)
        earlier, later = order[:-1][follows], order[1:][follows]
        previous, following = np.full((2, len(order)), -1)
        previous[later] = earlier
        following[earlier] = later
        return previous, following

    @cached_property
    def sharing_a_day(self) -> Ints:
        """The rows of `detail` that share a car and a date with another, sorted by car and date.

        All undated rows count as having one date.
        """
        order = self.by_car_and_date
        dates = np.nan_to_num(self.detail["date"][order])
        same = (np.diff(self.detail_car[order]) == 0) & (np.diff(dates) == 0)
        same_as_next, same_as_previous = np.append(same, False), np.append(False, same)
        return np.compress(same_as_next | same_as_previous, order)

    @cached_property
    def legs(self) -> Floats:
        """The days of each leg of each round trip, by shipment and leg. Unknown is NaN."""
        return np.column_stack([self.detail[key] for key in LEGS])

    @cached_property
    def order_dates(self) -> Floats:
        """Each shipment's Order Date, or NaN if it is too far from the Ship Date to be believed."""
        dates = self.detail["order_date"]
        return np.where(np.abs(dates - self.detail["date"]) <= LONGEST_WAIT, dates, np.nan)

    @cached_property
    def cycles(self) -> Floats:
        """The days of each shipment's round trip: its four legs, else its Cycle Time, else NaN."""
        total = self.legs.sum(axis=1)
        cycles = np.where(total >= _SHORTEST_ROUND_TRIP, total, self.detail["cycle_time"])
        return np.where(cycles >= _SHORTEST_ROUND_TRIP, cycles, np.nan)


def link(tables: Sequence[Records], costs: Records, log: Log) -> LinkedTables:
    """Return the tables with their cars and lanes numbered.

    `tables` are Detail, Fleet List and Forecast, in that order, and `costs` is Cost Per Car.
    """
    shipped, listed, planned = find_routes(tables, log)
    car_names, (detail_car, listed_car, cost_car) = _number_cars(
        [shipped.records, listed.records, costs]
    )
    shipped_routes = set(shipped.routes.distinct)
    routes = _in_lane_order(
        listed.routes.distinct + shipped.routes.distinct + planned.routes.distinct, shipped_routes
    )
    lane_number = {route: number for number, route in enumerate(routes)}
    return LinkedTables(
        detail=shipped.records,
        fleet_list=listed.records,
        costs=costs,
        forecast=planned.records,
        car_names=car_names,
        routes=routes,
        shipped_lane_count=len(shipped_routes),
        detail_car=detail_car,
        detail_lane=shipped.routes.map(lane_number.__getitem__, np.int64),
        listed_car=listed_car,
        listed_lane=listed.routes.map(lambda route: lane_number.get(route, -1), np.int64),
        cost_car=cost_car,
        forecast_lane=planned.routes.map(lane_number.__getitem__, np.int64),
    )


def _number_cars(tables: Sequence[Records]) -> tuple[list[str], list[Ints]]:
    """Return every car's name, as first spelt, and for each table the number of each row's car."""
    first_spelling = Spellings(car_key)  # maps `abcx-012` to `ABCX 12`, if that was met first
    name_columns = []
    for records in tables:
        ids = Cells.of(records["car"].tolist())
        name_columns.append(Cells(ids.codes, [first_spelling[text] for text in ids.distinct]))
    # In order of id, so that ties fall the same way however the rows are sorted.
    car_names = [first_spelling.by_key[key] for key in sorted(first_spelling.by_key)]
    car_number = {"": -1} | {name: number for number, name in enumerate(car_names)}
    return car_names, [names.map(car_number.__getitem__, np.int64) for names in name_columns]


def _in_lane_order(routes_met: list[Route], shipped_routes: set[Route]) -> list[Route]:
    """Return each route once, in the order in which the lanes are numbered and shown.

    Those with shipments come first. Within each part, the routes of one origin are together, and
    otherwise keep the order met. The blank route of a row with no lane is left out.
    """
    routes = [route for route in dict.fromkeys(routes_met) if route.origin]
    origins = dict.fromkeys(route.origin for route in routes)
    origin_rank = {origin: rank for rank, origin in enumerate(origins)}
    return sorted(
        routes, key=lambda route: (route not in shipped_routes, origin_rank[route.origin])
    )


def _rows_by_lane(lane_by_row: Ints, lane_count: int) -> list[Ints]:
    """Return each lane's rows, in order. Rows with no lane are left out."""
    order = np.argsort(lane_by_row, kind="stable")
    lane_starts = np.searchsorted(lane_by_row[order], np.arange(lane_count))
    return np.split(order, lane_starts)[1:]  # the first piece has the rows of lane -1
