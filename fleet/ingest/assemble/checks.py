"""Warnings about shipments that can be read but look wrong."""

from collections.abc import Sequence

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.layout.table import Table
from fleet.ingest.log import DOUBTFUL_UNIT, Log
from fleet.ingest.names import tidy
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import EXAMPLE_MARK
from fleet.ingest.units import BARRELS, GALLONS, LARGEST_TANK_CAR, UNITS, US_GALLON
from fleet.model import Car
from fleet.phrases import listing

_FAR_OVER = 1.5  # times a car; no overloading explains it
_EXPORT_LIMITS = {  # in rows
    30_000: "Power BI's CSV export",
    65_000: "Oracle BI's download",
    65_536: "an .xls sheet",
    150_000: "Power BI's Excel export",
    1_048_576: "an .xlsx sheet",
}
_SPELT_FREELY = ("car", "volume", "ship_date")


def check_shipments(
    linked: Linked, cars: Sequence[Car], cost_rows: Ints, options: ReadOptions, log: Log
) -> None:
    capacity = np.array([car.capacity if car.listed else np.nan for car in cars])
    capacity = capacity[linked.detail_car]
    capacity_unit = np.append(linked.costs["unit"], -1)[cost_rows][linked.detail_car]
    fill = linked.detail["litres"] / np.where(np.isnan(capacity), LARGEST_TANK_CAR, capacity)
    if not _check_bare_units(linked, fill, ~np.isnan(capacity), capacity_unit, options, log):
        _check_light_loads(linked, capacity, log)
    for at in np.flatnonzero(fill > 1).tolist():
        car, litres = cars[int(linked.detail_car[at])], linked.detail["litres"][at]
        room = f"the {car.capacity:,} L of {car.name}" if car.listed else "any tank car holds"
        message = f"The load of {litres:,.0f} L is more than {room}. It was counted as it stands."
        log.warn(linked.detail.place("volume", at), "Load above capacity", message)
    if (fill > _FAR_OVER).mean() > 0.5:
        message = (
            f"A typical load is {np.median(fill):.1f} times what its car holds. Check the units "
            "of Volume and Capacity, and that each row is one car."
        )
        log.warn(linked.detail.place("volume", 0), "Loads too large", message, DOUBTFUL_UNIT)
    _check_identical_rows(linked, log)
    check_round_counts(linked.detail.tables, log)
    check_example_rows(linked, log)


def _check_bare_units(
    linked: Linked,
    fill: Floats,
    known: Flags,
    capacity_unit: Ints,
    options: ReadOptions,
    log: Log,
) -> bool:
    """Warn where another meaning of `gal` or `bbl` fits the cars much better."""
    meanings = {
        "gallon": (options.gallon_litres, GALLONS),
        "barrel": (options.barrel_litres, {k: v * US_GALLON for k, v in BARRELS.items()}),
    }
    warned = False
    for position, unit in enumerate(UNITS):
        # +1 where only the load is in this unit, -1 where only the capacity is.
        side = (linked.detail["unit"] == position).astype(int) - (capacity_unit == position)
        rows = np.flatnonzero(side)
        if unit.measures not in meanings or not len(rows):
            continue
        taken, others = meanings[unit.measures]
        now, over = np.median(fill[rows]), (fill[rows] > 1).mean()
        fitting = []
        for name, litres in others.items():
            then = fill[rows] * (litres / taken) ** side[rows]
            fuller = known[rows].all() and np.median(then) >= max(0.85, now + 0.1)
            cures = over >= 0.1 and np.median(then) >= (0.7 if known[rows].all() else 0.5)
            if (then > 1.001).mean() <= 0.02 and (cures or fuller):
                fitting.append(f"--{unit.measures} {name} ({np.median(then):.0%})")
        if fitting:
            warned = True
            fault = f"{over:.0%} of loads overfill their cars" if over >= 0.1 else "cars run light"
            log.warn(
                linked.detail.place("volume", rows[0]),
                "Doubtful unit",
                f"With {unit.name} as {taken:.5g} L, {fault}: a typical car is {now:.0%} full. "
                f"They would fit with {listing(fitting, last='or')}.",
                alert=DOUBTFUL_UNIT,
            )
    return warned


def _check_light_loads(linked: Linked, capacity: Floats, log: Log) -> None:
    """A wrong unit or decimal mark that shrinks loads shrinks the fleet, and breaks no rule."""
    litres = linked.detail["litres"]
    fill = litres / capacity
    known = fill[~np.isnan(fill)]
    if len(known) and np.median(known) < 0.55:
        message = (
            f"A typical load fills only {np.median(known):.0%} of its car. "
            "Check the units of Volume and Capacity before you trust the savings."
        )
        log.warn(
            linked.detail.place("volume", int(np.nanargmin(fill))),
            "Doubtful unit",
            message,
            alert=DOUBTFUL_UNIT,
        )
        return
    usual = np.where(np.isnan(capacity), np.median(litres), capacity)
    for at in np.flatnonzero(litres < usual / 3):
        message = (
            f"The load of {litres[at]:,.0f} L is under a third of a carload. "
            "It was counted as it stands; check its figure and unit."
        )
        log.warn(linked.detail.place("volume", int(at)), "Very light load", message)


def _check_identical_rows(linked: Linked, log: Log) -> None:
    detail = linked.detail
    keys = [linked.detail_car, linked.detail_lane, detail["litres"], np.nan_to_num(detail["date"])]
    order = linked.sharing_a_day
    order = order[np.lexsort([key[order] for key in keys])]
    same = np.logical_and.reduce([np.diff(key[order]) == 0 for key in keys])
    first_met: dict[tuple[object, ...], int] = {}
    for at in np.union1d(order[:-1][same], order[1:][same]).tolist():
        table, position = detail.source(at)
        load = tuple(key[at] for key in keys)
        first = first_met.setdefault(load, at)
        if detail.source(first)[0] is table:
            # On one sheet, loads that differ in any other column, a waybill say, are two loads.
            same_anyway = {table.header[key].index for key in _SPELT_FREELY if key in table}
            rest = (
                tidy(str(cell)).casefold()
                for index, cell in enumerate(table.raw_row(position))
                if index not in same_anyway
            )
            first = first_met.setdefault((*load, *rest, table), at)
        if first != at:
            twin, twin_position = detail.source(first)
            where = "" if twin is table else f" of {twin.sheet.label}"
            message = (
                f"The shipment is identical to row {twin.row_number(twin_position)}{where}. "
                "Both were counted; delete one if it is a repeat."
            )
            log.warn(detail.place("car", at), "Identical rows", message)


def check_round_counts(tables: Sequence[Table], log: Log) -> None:
    for table in tables:
        below = table.size
        limit = _EXPORT_LIMITS.get(below) or _EXPORT_LIMITS.get(
            table.grid.top + table.header.last_row + 1 + below
        )
        if limit:
            message = (
                f"It has {below:,} rows, which is where {limit} stops. If there were more, "
                "export the history again in shorter periods, and name all the files."
            )
            alert = "the export may have been cut short"
            log.warn((table.sheet.label, None), "Export cut short", message, alert)


def check_example_rows(linked: Linked, log: Log) -> None:
    examples = [at for at, name in enumerate(linked.car_names) if name.startswith(EXAMPLE_MARK)]
    for records, cars in (
        (linked.detail, linked.detail_car),
        (linked.fleet_list, linked.listed_car),
        (linked.costs, linked.cost_car),
    ):
        if examples and (rows := np.isin(cars, examples)).any():
            place = records.place("car", int(rows.argmax()))
            message = (
                "The template's invented example rows were counted. Replace them with your own."
            )
            if len(examples) == len(linked.car_names):
                log.note(place, "Example rows", message)
            else:
                log.warn(place, "Example rows", message, "the template's example rows are still in")
