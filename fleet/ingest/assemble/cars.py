"""Builds the cars from Cost Per Car, and from Detail for those that it lacks."""

import math
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import product

import numpy as np

from fleet.arrays import Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.currencies import currency_code
from fleet.ingest.log import NOWHERE, Log, Place
from fleet.ingest.names import Spellings, company_key, product_keys
from fleet.ingest.values.records import Records
from fleet.model import Car, Route
from fleet.phrases import count, listing


def cost_rows(linked: Linked, log: Log) -> Ints:
    """Each car's record in Cost Per Car, or -1."""
    costs = linked.costs
    rows = np.full(len(linked.car_names), -1)
    cars, first, times = np.unique(linked.cost_car, return_index=True, return_counts=True)
    rows[cars] = first
    repeated: dict[int, list[int]] = {car: [] for car in cars[times > 1].tolist()}
    for at in np.flatnonzero(np.isin(linked.cost_car, cars[times > 1])).tolist():
        repeated[int(linked.cost_car[at])].append(at)
    for car, records in repeated.items():
        name, sizes = linked.car_names[car], costs["capacity"][records]
        if sizes.max() > sizes.min():
            rows[car] = -1
            message = (
                f"{name} has two capacities, {sizes.min():,.0f} L and {sizes.max():,.0f} L. "
                "Keep the right row and delete the other."
            )
            for at in records:
                table, position = costs.source(at)
                place = table.place("capacity", position)
                log.reject(place, table.row_number(position), "Two capacities", message)
        else:
            message = f"{name} is listed again. Only {costs.place('car', records[0])[1]} was used."
            alert = ""
            if np.ptp(costs["monthly_cost"][records]) > 0:
                alert = "a car has two rents, and no lease dates that say which is in force"
            for at in records[1:]:
                log.warn(costs.place("car", at), "Repeated car", message, alert)
    return rows


def build_cars(linked: Linked, rows: Ints, log: Log) -> tuple[Car, ...]:
    largest = np.zeros(len(rows))
    np.maximum.at(largest, linked.detail_car, linked.detail["litres"])
    homes = _home_lanes(linked)
    costs = {key: column.tolist() for key, column in linked.costs.columns.items()}
    types, lessors, products_of = Spellings(), Spellings(company_key), cache(product_keys)

    def listed(name: str, row: int, home: Route | None) -> Car:
        notice = _known(costs["notice_days"][row])
        return Car(
            name,
            capacity=int(costs["capacity"][row]),
            listed=True,
            type=types[costs["type"][row]] or None,
            monthly_cost=_known(costs["monthly_cost"][row]),
            tare_kg=_known(costs["tare"][row]),
            lease_end=_day(costs["lease_end"][row]),
            products=products_of(costs["products"][row]),
            home=home,
            lessor=lessors[costs["lessor"][row]] or None,
            lease=costs["lease"][row] or None,
            return_cost=_known(costs["return_cost"][row]),
            qualification_due=_day(costs["qualification_due"][row]),
            lease_start=_day(costs["lease_start"][row]),
            retire_by=_day(costs["retire_by"][row]),
            notice_days=None if notice is None else int(notice),
        )

    cars = []
    for name, row, load, lane in zip(
        linked.car_names, rows.tolist(), largest.tolist(), homes.tolist(), strict=True
    ):
        home = linked.routes[lane] if lane >= 0 else None
        if row >= 0:
            cars.append(listed(name, row, home))
        else:
            cars.append(Car(name, int(load), False, None, None, None, None, frozenset(), home))
    _report_unlisted(linked, cars, log)
    _report_unpriced(linked, rows, log)
    return tuple(cars)


def _known(figure: float) -> float | None:
    return None if math.isnan(figure) else figure


def _day(ordinal: float) -> date | None:
    return None if math.isnan(ordinal) else date.fromordinal(int(ordinal))


def _currencies(tables: Sequence[Records], keys: Sequence[str], field: str) -> dict[str, Place]:
    """Each as first spelt, and where. A bare $ is the dollar that others name."""
    spelt: dict[str, tuple[str, Place]] = {}
    for records, key in product(tables, keys):
        names = records[key].tolist()
        for name in filter(None, dict.fromkeys(names)):
            place = records.place(field, names.index(name))
            spelt.setdefault(currency_code(name) or name, (name, place))
    if any(code.endswith("D") for code in spelt):
        spelt.pop("$", None)
    return dict(spelt.values())


def find_freight_currencies(tables: Sequence[Records], log: Log) -> tuple[str, ...]:
    places = _currencies(tables, ["freight_currency"], "freight")
    if len(places) > 1:
        message = (
            f"Freight is in {listing(places)}, which cannot be added up, so none is shown. "
            "Convert it to one currency."
        )
        log.warn(list(places.values())[1], "Several currencies", message)
    return tuple(places)


def find_currencies(tables: Sequence[Records], log: Log) -> tuple[str, ...]:
    """Those that the costs name."""
    places = _currencies(tables, ("currency", "one_off_currency"), "monthly_cost")
    if len(places) > 1:
        message = (
            f"Costs are in {listing(places)}, which cannot be added up, so no money is shown. "
            "Convert them to one currency."
        )
        alert = "costs are in several currencies, so no money is shown"
        log.warn(list(places.values())[1], "Several currencies", message, alert)
    return tuple(places)


def _home_lanes(linked: Linked) -> Ints:
    """Its Fleet List lane, else that of its latest trip. Trips also decide between listed lanes."""
    lanes = len(linked.routes)
    listed = (linked.listed_car >= 0) & (linked.listed_lane >= 0)
    assigned = (linked.listed_car * lanes + linked.listed_lane)[listed]
    pairs, pair, trips = np.unique(
        np.concatenate([linked.detail_car * lanes + linked.detail_lane, assigned]),
        return_inverse=True,
        return_counts=True,
    )
    latest = np.zeros(len(pairs))
    np.fmax.at(latest, pair[: len(linked.detail)], linked.detail["date"])
    car, lane = np.divmod(pairs, lanes)
    alphabetical = np.argsort(sorted(range(lanes), key=lambda at: str(linked.routes[at]).lower()))
    order = np.lexsort((alphabetical[lane], -trips, -latest, ~np.isin(pairs, assigned), car))
    cars, best = np.unique(car[order], return_index=True)
    homes = np.full(len(linked.car_names), -1)
    homes[cars] = lane[order][best]
    return homes


def _report_unlisted(linked: Linked, cars: list[Car], log: Log) -> None:
    if not len(linked.costs) and not linked.has_volumes:
        message = (
            "There is no Cost Per Car table, so all cars are taken to be alike, at no known cost."
        )
        log.note(NOWHERE, "No cost row", message)
        return
    if not len(linked.costs):
        message = (
            "There is no Cost Per Car table, so each car's capacity is taken as its largest load. "
            "Add the table to see what fuller cars would save."
        )
        log.warn(NOWHERE, "No cost row", message)
        return
    told = {at for at, car in enumerate(cars) if car.listed} | {-1}
    for records, numbers in (
        (linked.detail, linked.detail_car),
        (linked.fleet_list, linked.listed_car),
    ):
        found, first = np.unique(numbers, return_index=True)
        for number, at in zip(found.tolist(), first.tolist(), strict=True):
            if number not in told:
                told.add(number)
                car = cars[number]
                like = "its largest load" if linked.has_volumes else "the others' median"
                effect = (
                    f"its capacity is taken as {like}, {car.capacity:,} L"
                    if car.capacity
                    else "and it never ran, so it carries nothing here"
                )
                message = (
                    f"{car.name} is not in Cost Per Car, {'so ' * bool(car.capacity)}{effect}."
                )
                log.warn(records.place("car", at), "No cost row", message)


def _report_unpriced(linked: Linked, rows: Ints, log: Log) -> None:
    used = np.sort(rows[rows >= 0])
    unpriced = used[np.isnan(linked.costs["monthly_cost"][used])]
    if 0 < len(unpriced) < len(used):
        message = (
            f"Monthly Cost is blank for {count(len(unpriced), 'car')}, from this one on. "
            "Lease figures use the mean of the others."
        )
        log.warn(linked.costs.place("monthly_cost", unpriced[0]), "No monthly cost", message)
