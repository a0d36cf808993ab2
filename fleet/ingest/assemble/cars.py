"""Builds the fleet's cars, and finds the currencies that their costs and the freight are in.

A car takes its capacity and lease from its row of the Cost Per Car table. An unlisted car is one
that only the shipments (Detail) or the Fleet List name; its capacity is taken as its largest load.

`linked` holds the user's tables. Its `detail_car`, `listed_car` and `cost_car` give the car's
number for each row of Detail, the Fleet List and Cost Per Car, and -1 means none. A lane is an
origin and a destination. If `has_volumes` is false, the shipments come from tracking events and
their volumes are assumed. A warning's `alert` is a short form of it, which is printed beside the
program's answer.
"""

import math
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import product

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.currencies import currency_code
from fleet.ingest.log import NOWHERE, Log, Place
from fleet.ingest.names import Spellings, company_key, product_keys
from fleet.ingest.values.records import Records
from fleet.model import Car, Route
from fleet.phrases import count, listing


def cost_rows(linked: LinkedTables, log: Log) -> Ints:
    """Return each car's row in Cost Per Car, or -1 for a car that has none.

    A car that is listed several times gets its first row, with a warning. If the capacities differ,
    it gets none, and each of its rows has an error.
    """
    row_by_car = np.full(len(linked.car_names), -1)
    cars, first_rows, listings = np.unique(linked.cost_car, return_index=True, return_counts=True)
    row_by_car[cars] = first_rows
    repeated_cars = cars[listings > 1]
    rows_by_repeated_car: dict[int, list[int]] = {car: [] for car in repeated_cars.tolist()}
    for row in np.flatnonzero(np.isin(linked.cost_car, repeated_cars)).tolist():
        rows_by_repeated_car[int(linked.cost_car[row])].append(row)
    for car, rows in rows_by_repeated_car.items():
        capacities = linked.costs["capacity"][rows]
        if capacities.max() > capacities.min():
            row_by_car[car] = -1
            _reject_two_capacities(linked.costs, rows, linked.car_names[car], log)
        else:
            _warn_of_repeated_car(linked.costs, rows, linked.car_names[car], log)
    return row_by_car


def _reject_two_capacities(costs: Records, rows: list[int], car_name: str, log: Log) -> None:
    capacities = costs["capacity"][rows]
    message = (
        f"{car_name} has two capacities, {capacities.min():,.0f} L and {capacities.max():,.0f} L. "
        "Keep the right row and delete the other."
    )
    for row in rows:
        table, position = costs.source(row)
        place = table.place("capacity", position)
        log.reject(place, table.row_number(position), "Two capacities", message)


def _warn_of_repeated_car(costs: Records, rows: list[int], car_name: str, log: Log) -> None:
    _, used_cell = costs.place("car", rows[0])
    message = f"{car_name} is listed again. Only {used_cell} was used."
    alert = ""
    if np.ptp(costs["monthly_cost"][rows]) > 0:
        alert = "a car has two rents, and no lease dates that say which is in force"
    for row in rows[1:]:
        log.warn(costs.place("car", row), "Repeated car", message, alert)


def build_cars(linked: LinkedTables, cost_row_by_car: Ints, log: Log) -> tuple[Car, ...]:
    """Return a `Car` for each of `linked.car_names`, and report those with no cost row or rent."""
    largest_loads = np.zeros(len(cost_row_by_car))
    np.maximum.at(largest_loads, linked.detail_car, linked.detail["litres"])
    home_lanes = _home_lanes(linked)
    costs = {key: column.tolist() for key, column in linked.costs.columns.items()}
    # Each type and each lessor goes by the first of its spellings.
    types, lessors = Spellings(), Spellings(company_key)  # the latter ignores Inc. and the like
    parse_products = cache(product_keys)

    def car_from_row(name: str, row: int, home: Route | None) -> Car:
        """Return the car that this row of Cost Per Car describes."""
        notice_days = _figure_or_none(costs["notice_days"][row])
        return Car(
            name,
            capacity=int(costs["capacity"][row]),
            listed=True,
            type=types[costs["type"][row]] or None,
            monthly_cost=_figure_or_none(costs["monthly_cost"][row]),
            tare_kg=_figure_or_none(costs["tare"][row]),
            lease_end=_date_or_none(costs["lease_end"][row]),
            products=parse_products(costs["products"][row]),
            home=home,
            lessor=lessors[costs["lessor"][row]] or None,
            lease=costs["lease"][row] or None,
            return_cost=_figure_or_none(costs["return_cost"][row]),
            qualification_due=_date_or_none(costs["qualification_due"][row]),
            lease_start=_date_or_none(costs["lease_start"][row]),
            retire_by=_date_or_none(costs["retire_by"][row]),
            notice_days=None if notice_days is None else int(notice_days),
        )

    cars = []
    for name, row, largest_load, lane in zip(
        linked.car_names,
        cost_row_by_car.tolist(),
        largest_loads.tolist(),
        home_lanes.tolist(),
        strict=True,
    ):
        home = linked.routes[lane] if lane >= 0 else None
        if row >= 0:
            cars.append(car_from_row(name, row, home))
        else:
            cars.append(_unlisted_car(name, largest_load, home))
    if len(linked.costs):
        _warn_of_unlisted_cars(linked, cars, log)
    else:
        _report_missing_cost_table(linked, log)
    _warn_of_blank_rents(linked.costs, cost_row_by_car, log)
    return tuple(cars)


def _unlisted_car(name: str, largest_load: float, home: Route | None) -> Car:
    return Car(
        name,
        capacity=int(largest_load),
        listed=False,
        type=None,
        monthly_cost=None,
        tare_kg=None,
        lease_end=None,
        products=frozenset(),
        home=home,
    )


def _figure_or_none(figure: float) -> float | None:
    return None if math.isnan(figure) else figure


def _date_or_none(ordinal: float) -> date | None:
    return None if math.isnan(ordinal) else date.fromordinal(int(ordinal))


def _home_lanes(linked: LinkedTables) -> Ints:
    """Return the number of each car's home lane, where it belongs, or -1 if it has no lane at all.

    A lane that the Fleet List gives the car beats any that it only ran on. Ties go to the lane of
    the latest trip, then to the lane with the most rows in the two tables, then to the first in the
    alphabet.
    """
    # A pair of a car and a lane is coded as one number, so that NumPy can group the pairs.
    lane_count = len(linked.routes)
    names_both = (linked.listed_car >= 0) & (linked.listed_lane >= 0)
    assigned_pairs = (linked.listed_car * lane_count + linked.listed_lane)[names_both]
    shipped_pairs = linked.detail_car * lane_count + linked.detail_lane
    pairs, pair_by_row, row_counts = np.unique(
        np.concatenate([shipped_pairs, assigned_pairs]), return_inverse=True, return_counts=True
    )
    car, lane = np.divmod(pairs, lane_count)
    is_assigned = np.isin(pairs, assigned_pairs)
    latest_trip = np.zeros(len(pairs))
    np.fmax.at(latest_trip, pair_by_row[: len(shipped_pairs)], linked.detail["date"])
    lane_names = [str(route).lower() for route in linked.routes]
    alphabetical_rank = np.argsort(sorted(range(lane_count), key=lane_names.__getitem__))

    # lexsort sorts by its last key first, so each car's pairs come together, the best one first.
    order = np.lexsort((alphabetical_rank[lane], -row_counts, -latest_trip, ~is_assigned, car))
    cars, best_pairs = np.unique(car[order], return_index=True)
    home_lanes = np.full(len(linked.car_names), -1)
    home_lanes[cars] = lane[order][best_pairs]
    return home_lanes


def _report_missing_cost_table(linked: LinkedTables, log: Log) -> None:
    if linked.has_volumes:
        message = (
            "There is no Cost Per Car table, so each car's capacity is taken as its largest load. "
            "Add the table to see what fuller cars would save."
        )
        log.warn(NOWHERE, "No cost row", message)
    else:
        message = (
            "There is no Cost Per Car table, so all cars are taken to be alike, at no known cost."
        )
        log.note(NOWHERE, "No cost row", message)


def _warn_of_unlisted_cars(linked: LinkedTables, cars: list[Car], log: Log) -> None:
    """Warn once of each car that Cost Per Car lacks, at its first row in Detail or Fleet List."""
    unreported = {number for number, car in enumerate(cars) if not car.listed}
    basis = "its largest load" if linked.has_volumes else "the others' median"
    for records, car_by_row in (
        (linked.detail, linked.detail_car),
        (linked.fleet_list, linked.listed_car),
    ):
        numbers, first_rows = np.unique(car_by_row, return_index=True)
        for number, row in zip(numbers.tolist(), first_rows.tolist(), strict=True):
            if number not in unreported:
                continue
            unreported.remove(number)
            car = cars[number]
            if car.capacity:
                effect = f"so its capacity is taken as {basis}, {car.capacity:,} L"
            else:
                effect = "and it never ran, so it carries nothing here"
            message = f"{car.name} is not in Cost Per Car, {effect}."
            log.warn(records.place("car", row), "No cost row", message)


def _warn_of_blank_rents(costs: Records, cost_row_by_car: Ints, log: Log) -> None:
    """Warn if some of the listed cars have a Monthly Cost and others have none."""
    used_rows = np.sort(cost_row_by_car[cost_row_by_car >= 0])
    blank_rows = used_rows[np.isnan(costs["monthly_cost"][used_rows])]
    if 0 < len(blank_rows) < len(used_rows):
        message = (
            f"Monthly Cost is blank for {count(len(blank_rows), 'car')}, from this one on. "
            "Lease figures use the mean of the others."
        )
        log.warn(costs.place("monthly_cost", blank_rows[0]), "No monthly cost", message)


def find_currencies(tables: Sequence[Records], log: Log) -> tuple[str, ...]:
    """Return the currencies that the rents and one-off costs name, and warn if they differ.

    A one-off cost is such as that of delivering or returning a car.
    """
    places = _places_by_currency(tables, ("currency", "one_off_currency"), "monthly_cost")
    if len(places) > 1:
        message = (
            f"Costs are in {listing(places)}, which cannot be added up, so no money is shown. "
            "Convert them to one currency."
        )
        alert = "costs are in several currencies, so no money is shown"
        log.warn(list(places.values())[1], "Several currencies", message, alert)
    return tuple(places)


def find_freight_currencies(tables: Sequence[Records], log: Log) -> tuple[str, ...]:
    """Return the currencies that the freight charges name, and warn if they differ."""
    places = _places_by_currency(tables, ["freight_currency"], "freight")
    if len(places) > 1:
        message = (
            f"Freight is in {listing(places)}, which cannot be added up, so none is shown. "
            "Convert it to one currency."
        )
        log.warn(list(places.values())[1], "Several currencies", message)
    return tuple(places)


def _places_by_currency(
    tables: Sequence[Records], currency_keys: Sequence[str], amount_key: str
) -> dict[str, Place]:
    """Map each currency in these columns, as first spelt, to the cell of its first amount.

    A bare `$` is no currency of its own beside a named dollar, such as USD or CAD.
    """
    first_use_by_code: dict[str, tuple[str, Place]] = {}
    for records, key in product(tables, currency_keys):
        spellings = records[key].tolist()
        for spelling in filter(None, dict.fromkeys(spellings)):
            place = records.place(amount_key, spellings.index(spelling))
            first_use_by_code.setdefault(currency_code(spelling) or spelling, (spelling, place))
    names_a_dollar = any(code.endswith("D") for code in first_use_by_code)  # as in USD
    if names_a_dollar:
        first_use_by_code.pop("$", None)
    return dict(first_use_by_code.values())
