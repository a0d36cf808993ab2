"""Turns a row of Detail, the table of shipments, that counts several cars into a load for each.

Some exports have one row for a block of cars that ship together, with one car's id and a column
such as "Number of Cars". `volumes_per_car` decides early what that column means. `one_row_a_load`
repeats the rows only after the checks that would take the copies for duplicates.

The count is the column `cars_on_row`. A column `is_chosen` if the user named it with `--column`;
otherwise it was guessed from its header. A warning's `alert` is a short form of it, which is
printed beside the program's answer.
"""

from dataclasses import replace

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.linking import LinkedTables
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.units import LARGEST_TANK_CAR, LARGEST_TRUCK
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_MOST_CARS_ON_A_ROW = 200  # no train is longer
# A row's volume is the total of its cars if it is over this many times a single car's usual load.
_SEVERAL_LOADS = 1.5


def volumes_per_car(detail: Records, log: Log) -> Records:
    """Return the shipments with a whole count of cars on each row, and the volume of one car.

    If the volumes prove to be totals for the row's cars, they and the freight are divided by the
    count. A blank count becomes 1, and so does one longer than any train, with a warning. Every
    count becomes 1 if the column was only guessed and proves to hold something else.
    """
    if not len(detail):
        return detail
    stated = detail["cars_on_row"]
    car_counts = np.where((stated > 1) & (stated <= _MOST_CARS_ON_A_ROW), stated.round(), 1)
    is_block = car_counts > 1
    if not is_block.any():
        _warn_of_impossible_counts(detail, log)
        return detail.changed(cars_on_row=car_counts)

    first_block = int(is_block.argmax())
    table, _ = detail.source(first_block)
    column = table.header["cars_on_row"]
    litres = detail["litres"]
    volumes_are_totals = _volumes_are_totals(litres, is_block)
    if volumes_are_totals:
        # If dividing by the column leaves less than a truckload in each car, it is no count of
        # cars. It may be a line number that rises with the volume by chance.
        is_no_count = bool(np.median((litres / car_counts)[is_block]) < LARGEST_TRUCK)
    else:
        is_no_count = _cars_have_own_rows(detail)
    if is_no_count and not column.is_chosen:
        return detail.changed(cars_on_row=np.ones(len(detail)))

    summary = (
        f"{quoted(column.header)} made {count(int(car_counts[is_block].sum()), 'load')} of "
        f"{count(int(is_block.sum()), 'row')}"
    )
    treatment = "shared among its cars" if volumes_are_totals else "taken as each car's"
    message = f"{summary}. A row's volume was {treatment}."
    place = detail.place("cars_on_row", first_block)
    if column.is_chosen:
        log.note(place, "Cars on a row", message)
    else:
        message += f' To confirm it: --column "cars-on-row={column.header}".'
        alert = f'{summary} (--column "cars-on-row=" undoes that)'
        log.warn(place, "Cars on a row", message, alert)
    _warn_of_impossible_counts(detail, log)

    if volumes_are_totals:
        detail = detail.changed(
            litres=(litres / car_counts).round(),
            figure=detail["figure"] / car_counts,  # the volume in the user's own unit
            freight=detail["freight"] / car_counts,
        )
    return detail.changed(cars_on_row=car_counts)


def _warn_of_impossible_counts(detail: Records, log: Log) -> None:
    """Warn of the rows that count more cars than any train has, since each is read as one load."""
    stated = detail["cars_on_row"]
    rows = np.flatnonzero(stated > _MOST_CARS_ON_A_ROW)
    if not len(rows):
        return
    first = int(rows[0])
    alert = f"one load was counted for {count(len(rows), 'row')} of over {_MOST_CARS_ON_A_ROW} cars"
    message = (
        f"No train has {stated[first]:,.0f} cars, so {alert}. Correct the count, or split the row."
    )
    log.warn(detail.place("cars_on_row", first), "Cars on a row", message, alert)


def _volumes_are_totals(litres: Floats, is_block: Flags) -> bool:
    """Tell whether the typical row of several cars has more volume than one car would carry."""
    most_in_one_car = LARGEST_TANK_CAR
    if not is_block.all():
        single_load = float(np.median(litres[~is_block]))
        most_in_one_car = min(most_in_one_car, _SEVERAL_LOADS * single_load)
    return bool(np.median(litres[is_block]) > most_in_one_car)


def _cars_have_own_rows(detail: Records) -> bool:
    """Tell whether the counts only describe groups of loads that each have a row already.

    For example, three rows of one day may each say 3, the size of their block. Or a count may be
    the number of the lane's or the car's loads. One of these must explain most counts above 1.
    """
    stated = detail["cars_on_row"]
    several = stated > 1
    days = Cells.of(np.nan_to_num(detail["date"]).tolist())
    # `Cells` numbers the rows' values, and `zipped` their combinations, so equal rows form a group.
    blocks = Cells.zipped(days, Cells.of(np.nan_to_num(stated).tolist()))
    lanes = Cells.zipped(*(Cells.of(detail[end].tolist()) for end in ("origin", "destination")))
    cars = Cells.of(detail["car"].tolist())
    explanations = (
        _rows_in_own_group(blocks) >= stated,  # one day may have several blocks of one size
        _rows_in_own_group(lanes) == stated,
        _rows_in_own_group(cars) == stated,
    )
    return any(explained[several].sum() > several.sum() / 2 for explained in explanations)


def _rows_in_own_group(groups: Cells) -> Ints:
    """Return for each row how many rows have its value, itself included."""
    return np.bincount(groups.codes)[groups.codes]


def one_row_a_load(linked: LinkedTables) -> LinkedTables:
    """Repeat each shipment once for each of its cars. Every copy has the id that the row names."""
    car_counts = linked.detail.columns.get("cars_on_row")
    if car_counts is None or not (car_counts > 1).any():
        return linked
    copies = car_counts.astype(np.int64)
    detail, copy_number = linked.detail.repeated(copies)
    # `trip` links a shipment to its trip in the tracking events, or is -1. The events follow only
    # the car that is named, so only the first copy keeps the link.
    if "trip" in detail.columns:
        detail = detail.changed(trip=np.where(copy_number == 0, detail["trip"], -1))
    return replace(
        linked,
        detail=detail,
        detail_car=np.repeat(linked.detail_car, copies),
        detail_lane=np.repeat(linked.detail_lane, copies),
    )
