"""Warns of shipments that can be read but look wrong. Nothing here changes a figure.

The checks cover loads that do not fit their cars, rows that repeat, exports that were cut short,
and the template's example rows. A load's fill is its volume as a share of its car's capacity.

`linked.detail` has the shipments, and `linked.detail_car` has each one's position in `cars`. A car
is `listed` if Cost Per Car (`linked.costs`) gives its capacity. A warning's `alert` is a short form
of it, which is printed beside the program's answer. `DOUBTFUL_UNIT` is one such alert.
"""

from collections.abc import Sequence

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.layout.table import Table
from fleet.ingest.log import DOUBTFUL_UNIT, Log
from fleet.ingest.names import tidy
from fleet.ingest.options import ReadOptions
from fleet.ingest.schema import EXAMPLE_MARK
from fleet.ingest.units import BARRELS, GALLONS, LARGEST_TANK_CAR, UNITS, US_GALLON
from fleet.model import Car
from fleet.phrases import listing

_FAR_OVERFULL = 1.5  # a fill that no overloading explains
_LIGHT_FLEET_FILL = 0.55  # nobody usually ships cars half empty, so a lower median is a misread
_VERY_LIGHT_DIVISOR = 3  # a load under a third of a carload is more likely a typo than a shipment

# Another size of gallon or barrel is suggested only if it leaves hardly any load overfull:
_FEW_OVERFULL = 0.02  # the share of the loads that may stay overfull, as typos
_BRIM_FULL = 1.001  # a fill up to this is over 1 by rounding alone
# The size must also either cure overfull cars,
_MANY_OVERFULL = 0.1  # the share of the loads that must be overfull now; too many to be typos
_PLAUSIBLE_FILL = 0.7  # the least median fill that it must leave
_PLAUSIBLE_FILL_OF_LARGEST_CAR = 0.5  # the same with unknown capacities; most cars are far smaller
# or make the cars much fuller.
_WELL_FILLED = 0.85  # the least median fill that it must give
_CLEAR_GAIN = 0.1  # the least rise in the median fill

_TOOL_BY_ROW_LIMIT = {
    30_000: "Power BI's CSV export",
    65_000: "Oracle BI's download",
    65_536: "an .xls sheet",
    150_000: "Power BI's Excel export",
    1_048_576: "an .xlsx sheet",
}
# Rows are compared by these fields' values, not their text, since "1,000" and "1000" are equal.
_COMPARED_BY_VALUE = ("car", "volume", "ship_date")


def check_shipments(
    linked: LinkedTables, cars: Sequence[Car], cost_row_by_car: Ints, options: ReadOptions, log: Log
) -> None:
    """Run every check of this module on the shipments.

    A load in a car of unknown capacity is measured against the largest tank car there is.
    `cost_row_by_car` has each car's row in Cost Per Car, or -1.
    """
    capacity_by_car = np.array([car.capacity if car.listed else np.nan for car in cars])
    unit_by_car = np.append(linked.costs["unit"], -1)[cost_row_by_car]  # row -1 gets unit -1
    capacity, capacity_unit = capacity_by_car[linked.detail_car], unit_by_car[linked.detail_car]
    has_capacity = ~np.isnan(capacity)
    fill = linked.detail["litres"] / np.where(has_capacity, capacity, LARGEST_TANK_CAR)
    unit_in_doubt = _check_ambiguous_units(linked, fill, has_capacity, capacity_unit, options, log)
    if not unit_in_doubt:
        _check_light_loads(linked, capacity, log)
    _check_overfull_loads(linked, cars, fill, log)
    _check_identical_rows(linked, log)
    check_export_limits(linked.detail.tables, log)
    check_example_rows(linked, log)


def _check_ambiguous_units(
    linked: LinkedTables,
    fill: Floats,
    has_capacity: Flags,
    capacity_unit: Ints,
    options: ReadOptions,
    log: Log,
) -> bool:
    """Warn if another size of gallon or barrel fits the cars much better. Return whether one does.

    A bare `gal` may be US or imperial, and a bare `bbl` has several sizes. The arrays are by
    shipment. `capacity_unit`, like the shipments' column `unit`, is a position in `UNITS`.
    """
    litres_assumed = {"gallon": options.gallon_litres, "barrel": options.barrel_litres}
    litres_by_option = {
        "gallon": GALLONS,
        "barrel": {name: gallons * US_GALLON for name, gallons in BARRELS.items()},
    }
    warned = False
    for position, unit in enumerate(UNITS):
        if unit.measures not in litres_assumed:  # only a bare gal or bbl has a size to assume
            continue
        # A larger unit raises the fill where only the load is in it (+1), and lowers the fill
        # where only the capacity is (-1). Where both or neither are, the fill stays (0).
        exponent = (linked.detail["unit"] == position).astype(int) - (capacity_unit == position)
        rows = np.flatnonzero(exponent)
        if not len(rows):
            continue
        assumed = litres_assumed[unit.measures]
        typical_fill, overfull_share = np.median(fill[rows]), (fill[rows] > 1).mean()
        suggestions = []
        for name, litres in litres_by_option[unit.measures].items():
            new_fill = fill[rows] * (litres / assumed) ** exponent[rows]
            if _fits_better(new_fill, typical_fill, overfull_share, bool(has_capacity[rows].all())):
                suggestions.append(f"--{unit.measures} {name} ({np.median(new_fill):.0%})")
        if not suggestions:
            continue
        fault = "cars run light"
        if overfull_share >= _MANY_OVERFULL:
            fault = f"{overfull_share:.0%} of loads overfill their cars"
        message = (
            f"With {unit.name} as {assumed:.5g} L, {fault}: a typical car is {typical_fill:.0%} "
            f"full. They would fit with {listing(suggestions, last='or')}."
        )
        log.warn(linked.detail.place("volume", rows[0]), "Doubtful unit", message, DOUBTFUL_UNIT)
        warned = True
    return warned


def _fits_better(
    new_fill: Floats, old_typical_fill: float, old_overfull_share: float, capacities_known: bool
) -> bool:
    """Tell whether the new fills fit the cars, and either cure overfull cars or are far fuller."""
    typical_fill = np.median(new_fill)
    fits = (new_fill > _BRIM_FULL).mean() <= _FEW_OVERFULL
    plausible_fill = _PLAUSIBLE_FILL if capacities_known else _PLAUSIBLE_FILL_OF_LARGEST_CAR
    cures_overfilling = old_overfull_share >= _MANY_OVERFULL and typical_fill >= plausible_fill
    much_fuller = typical_fill >= max(_WELL_FILLED, old_typical_fill + _CLEAR_GAIN)
    return bool(fits and (cures_overfilling or (capacities_known and much_fuller)))


def _check_light_loads(linked: LinkedTables, capacity: Floats, log: Log) -> None:
    """Warn if the typical load is light, or else of each load that is very light.

    A wrong unit or decimal mark that shrinks the loads breaks no rule, yet shrinks the fleet.
    `capacity` is by shipment, and NaN where the car's is not known.
    """
    litres = linked.detail["litres"]
    fill = litres / capacity
    known_fill = fill[~np.isnan(fill)]
    if len(known_fill) and np.median(known_fill) < _LIGHT_FLEET_FILL:
        message = (
            f"A typical load fills only {np.median(known_fill):.0%} of its car. "
            "Check the units of Volume and Capacity before you trust the savings."
        )
        place = linked.detail.place("volume", int(np.nanargmin(fill)))
        log.warn(place, "Doubtful unit", message, DOUBTFUL_UNIT)
        return
    carload = np.where(np.isnan(capacity), np.median(litres), capacity)
    for row in np.flatnonzero(litres < carload / _VERY_LIGHT_DIVISOR).tolist():
        message = (
            f"The load of {litres[row]:,.0f} L is under a third of a carload. "
            "It was counted as it stands; check its figure and unit."
        )
        log.warn(linked.detail.place("volume", row), "Very light load", message)


def _check_overfull_loads(
    linked: LinkedTables, cars: Sequence[Car], fill: Floats, log: Log
) -> None:
    """Warn of each load above its car's capacity, and doubt the unit if most are far above."""
    for row in np.flatnonzero(fill > 1).tolist():
        car, litres = cars[int(linked.detail_car[row])], linked.detail["litres"][row]
        room = f"the {car.capacity:,} L of {car.name}" if car.listed else "any tank car holds"
        message = f"The load of {litres:,.0f} L is more than {room}. It was counted as it stands."
        log.warn(linked.detail.place("volume", row), "Load above capacity", message)
    if (fill > _FAR_OVERFULL).sum() > len(fill) / 2:
        message = (
            f"A typical load is {np.median(fill):.1f} times what its car holds. Check the units "
            "of Volume and Capacity, and that each row is one car."
        )
        log.warn(linked.detail.place("volume", 0), "Loads too large", message, DOUBTFUL_UNIT)


def _check_identical_rows(linked: LinkedTables, log: Log) -> None:
    """Warn of each shipment with the car, lane, volume and date of an earlier one.

    On one sheet, two rows that differ in any other column, a waybill say, are two loads.
    """
    detail = linked.detail
    keys = [linked.detail_car, linked.detail_lane, detail["litres"], np.nan_to_num(detail["date"])]
    candidates = linked.sharing_a_day  # the rows that share a car and a date with another
    order = candidates[np.lexsort([key[candidates] for key in keys])]
    equals_next = np.logical_and.reduce([np.diff(key[order]) == 0 for key in keys])
    first_row_with: dict[tuple[object, ...], int] = {}
    rows_with_an_equal = np.union1d(order[:-1][equals_next], order[1:][equals_next])
    for row in rows_with_an_equal.tolist():
        table, position = detail.source(row)
        load = tuple(key[row] for key in keys)
        first_row = first_row_with.setdefault(load, row)
        on_same_sheet = detail.table[first_row] == detail.table[row]
        if on_same_sheet:
            whole_row = (*load, *_other_cells(table, position), table)
            first_row = first_row_with.setdefault(whole_row, row)
        if first_row != row:
            first_table, first_position = detail.source(first_row)
            sheet = "" if first_table is table else f" of {first_table.sheet.label}"
            message = (
                f"The shipment is identical to row {first_table.row_number(first_position)}"
                f"{sheet}. Both were counted; delete one if it is a repeat."
            )
            log.warn(detail.place("car", row), "Identical rows", message)


def _other_cells(table: Table, position: int) -> list[str]:
    """Return a row's cells other than its car, volume and date, as tidy lower-case text."""
    skipped = {table.header[key].index for key in _COMPARED_BY_VALUE if key in table}
    cells = enumerate(table.raw_row(position))
    return [tidy(str(cell)).casefold() for index, cell in cells if index not in skipped]


def check_export_limits(tables: Sequence[Table], log: Log) -> None:
    """Warn of each table that has exactly as many rows as some tool can export.

    Some tools count only the data rows, and others every row of the sheet, so both are tried.
    """
    for table in tables:
        sheet_rows = table.grid.top + table.header.last_row + 1 + table.size  # with the header
        tool = _TOOL_BY_ROW_LIMIT.get(table.size) or _TOOL_BY_ROW_LIMIT.get(sheet_rows)
        if tool:
            message = (
                f"It has {table.size:,} rows, which is where {tool} stops. If there were more, "
                "export the history again in shorter periods, and name all the files."
            )
            alert = "the export may have been cut short"
            log.warn((table.sheet.label, None), "Export cut short", message, alert)


def check_example_rows(linked: LinkedTables, log: Log) -> None:
    """Report any of the invented cars that the program's blank template comes with.

    That is a note if all the cars are examples, and a warning if they are mixed with real ones.
    """
    examples = [car for car, name in enumerate(linked.car_names) if name.startswith(EXAMPLE_MARK)]
    if not examples:
        return
    message = "The template's invented example rows were counted. Replace them with your own."
    for records, car_by_row in (
        (linked.detail, linked.detail_car),
        (linked.fleet_list, linked.listed_car),
        (linked.costs, linked.cost_car),
    ):
        is_example = np.isin(car_by_row, examples)
        if not is_example.any():
            continue
        place = records.place("car", int(is_example.argmax()))
        if len(examples) == len(linked.car_names):
            log.note(place, "Example rows", message)
        else:
            log.warn(place, "Example rows", message, "the template's example rows are still in")
