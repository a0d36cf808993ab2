"""A row of Detail that counts several cars becomes a shipment for each."""

from dataclasses import replace

import numpy as np

from fleet.ingest.assemble.linking import Linked
from fleet.ingest.layout.cells import Cells
from fleet.ingest.log import Log
from fleet.ingest.units import LARGEST_TANK_CAR, LARGEST_TRUCK
from fleet.ingest.values.records import Records
from fleet.phrases import count, quoted

_MOST_CARS = 200  # on one row; no train is longer
_SEVERAL_LOADS = 1.5  # times a single car's load; a volume above it is that of all the row's cars


def volumes_per_car(detail: Records, log: Log) -> Records:
    """Settle each row's count of cars, and bring its volume and freight to one car's."""
    if not len(detail):
        return detail
    said = detail["cars_on_row"]
    counts = np.where((said > 1) & (said <= _MOST_CARS), said.round(), 1)
    several = counts > 1
    if not several.any():
        return detail.changed(cars_on_row=counts)
    first = int(several.argmax())
    match, litres = detail.source(first)[0].header["cars_on_row"], detail["litres"]
    one_load = LARGEST_TANK_CAR
    if not several.all():
        one_load = min(one_load, _SEVERAL_LOADS * float(np.median(litres[~several])))
    is_total = np.median(litres[several]) > one_load
    if is_total:
        # A line number may rise with the volume by chance, but no tank car carries so little.
        is_no_count = np.median((litres / counts)[several]) < LARGEST_TRUCK
    else:
        is_no_count = _cars_have_own_rows(detail)
    if is_no_count and match.rank >= 0:
        return detail.changed(cars_on_row=np.ones(len(detail)))
    done = (
        f"{quoted(match.header)} made {count(int(counts[several].sum()), 'load')} of "
        f"{count(int(several.sum()), 'row')}"
    )
    volumes = "shared among its cars" if is_total else "taken as each car's"
    message = f"{done}. A row's volume was {volumes}."
    if match.rank < 0:
        log.note(detail.place("cars_on_row", first), "Cars on a row", message)
    else:
        message += f' To confirm it: --column "cars-on-row={match.header}".'
        alert = f'{done} (--column "cars-on-row=" undoes that)'
        log.warn(detail.place("cars_on_row", first), "Cars on a row", message, alert)
    if is_total:
        shares = {key: detail[key] / counts for key in ("figure", "freight")}
        detail = detail.changed(litres=(litres / counts).round(), **shares)
    return detail.changed(cars_on_row=counts)


def _cars_have_own_rows(detail: Records) -> bool:
    """Tell whether the count only describes a block or a car's year, whose loads are all listed."""
    counts = detail["cars_on_row"]
    several = counts > 1
    days = Cells.of(np.nan_to_num(detail["date"]).tolist())
    blocks = Cells.zipped(days, Cells.of(np.nan_to_num(counts).tolist()))
    lanes = Cells.zipped(*(Cells.of(detail[key].tolist()) for key in ("origin", "destination")))
    in_block, on_lane, of_car = (
        np.bincount(group.codes)[group.codes]
        for group in (blocks, lanes, Cells.of(detail["car"].tolist()))
    )
    listed = (in_block >= counts, on_lane == counts, of_car == counts)
    return any(2 * rows[several].sum() > several.sum() for rows in listed)


def one_row_a_load(linked: Linked) -> Linked:
    """Repeat each row once for each of its cars. They all go by the id of the one that it names."""
    counts = linked.detail.columns.get("cars_on_row")
    if counts is None or not (counts > 1).any():
        return linked
    times = counts.astype(np.int64)
    detail, copy = linked.detail.repeated(times)
    if "trip" in detail.columns:  # the events follow only the car that is named
        detail = detail.changed(trip=np.where(copy == 0, detail["trip"], -1))
    cars, lanes = np.repeat(linked.detail_car, times), np.repeat(linked.detail_lane, times)
    return replace(linked, detail=detail, detail_car=cars, detail_lane=lanes)
