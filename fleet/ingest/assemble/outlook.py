"""Builds the forecast and the lease offers, and refuses those that make no sense."""

import difflib
import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Floats, Ints
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log, Place
from fleet.ingest.names import name_key, product_key, product_keys
from fleet.ingest.units import UNITS
from fleet.ingest.values.records import Records
from fleet.model import Car, Forecast, Lane, LaneForecast, Offer
from fleet.months import month_name, month_of
from fleet.phrases import listing, quoted

_MOST_MONTHS = 240
_MOST_LOADS = 100_000  # on one lane in one month
_ODD_PACE = 5  # times the history's, or that share of it
_LEAST_VOLUME = 0.02  # of a load; a lane whose every month is less was probably counted in loads


def build_forecast(
    linked: Linked,
    lanes: Sequence[Lane],
    last: date | None,
    days: int,
    log: Log,
) -> Forecast | None:
    """`lanes` has one for each route, with or without shipments."""
    rows = linked.forecast
    if not len(rows):
        return None
    months = rows["month"].astype(np.int64)
    start, end = _span(rows, months, last, log)
    litres = _litres(linked, log)
    products = np.array([product_key(name) for name in rows["product"]], object)
    groups: dict[tuple[int, str], list[int]] = {}
    for at, key in enumerate(zip(linked.forecast_lane.tolist(), products, strict=True)):
        if start <= months[at] <= end:
            groups.setdefault(key, []).append(at)
    parts, typical = [], float(np.mean(linked.detail["litres"]))
    for (lane, product), members in groups.items():
        own = np.array(members)
        volumes, loads = (
            np.bincount(months[own] - start, np.nan_to_num(figures[own]), end + 1 - start).astype(
                float
            )
            for figures in (litres, rows["loads"])
        )
        place, name = rows.place("origin", own[0]), rows["product"][own[0]]
        parts.append(LaneForecast(lanes[lane], product, name, volumes, loads, place))
        _check_figures(rows, own, litres, typical, log)
        _check_repeats(rows, own, months, lanes[lane], log)
        _check_last_row(rows, own[months[own].argmax()], end, lanes[lane], log)
        if not lanes[lane].shipments and (volumes.any() or loads.any()):
            _check_new_lane(lanes[lane], lanes[: linked.lanes], place, log)
    _check_pace(parts, typical, days, log)
    return Forecast(start, end + 1 - start, tuple(parts))


def _span(rows: Records, months: Ints, last: date | None, log: Log) -> tuple[int, int]:
    """The first and last months. Those that are over by the end of the history are left out."""
    start, end = int(months.min()), int(months.max())
    now = month_of(last) if last else start
    first_cell, last_cell = (_month_cell(rows, at) for at in (months.argmin(), months.argmax()))
    if end < now:
        message = (
            f"The forecast ends in {month_name(end)}, before the history does ({last}). Bring it "
            'up to date, cut the history with --until, or leave it out with --sheet "forecast=".'
        )
        log.refuse(last_cell, "Forecast months", message)
    elif end - min(now, start) >= _MOST_MONTHS:
        message = f"{month_name(end)} is over {_MOST_MONTHS // 12} years off. Check the years."
        log.refuse(last_cell, "Forecast months", message)
    elif absent := sorted(set(range(max(start, now), end)) - set(months.tolist())):
        message = (
            f"No lane has a row for {listing(map(month_name, absent), most=4)}, so nothing is "
            "taken to ship then. Check the months and their years."
        )
        log.warn(last_cell, "Forecast months", message, alert="the forecast skips some months")
    log.stop_if_unusable()
    if start < now:
        message = f"The history covers the months before {month_name(now)}, so they were left out."
        log.note(first_cell, "Forecast months", message)
    return max(start, now), end


def _month_cell(rows: Records, at: np.intp) -> Place:
    table, position = rows.source(int(at))
    return table.place("volume") if table.header.month else table.place("month", position)


def _litres(linked: Linked, log: Log) -> Floats:
    """With each volume that has no unit in the one that Detail uses for its lane."""
    rows, detail = linked.forecast, linked.detail
    litres: Floats = rows["litres"].copy()
    bare = ~np.isnan(rows["bare"])
    taken: dict[str, Place] = {}
    if bare.any() and not linked.has_volumes:
        message = (
            "The volume has no unit, and no Detail was read to give it one. Add a Unit column."
        )
        log.refuse(rows.place("volume", int(bare.argmax())), "No unit", message)
        return litres
    for lane in np.unique(linked.forecast_lane[bare]).tolist():
        own, like = bare & (linked.forecast_lane == lane), linked.lane_shipments[lane]
        like = like if len(like) else np.arange(len(detail))
        units, place = np.unique(detail["unit"][like]), rows.place("volume", int(own.argmax()))
        if len(units) > 1:
            message = "The volume has no unit, and Detail uses several. Add a Unit column."
            log.refuse(place, "No unit", message)
            continue
        per_unit = detail["litres"][like].sum() / detail["figure"][like].sum()
        litres[own] = rows["bare"][own] * per_unit
        taken.setdefault(UNITS[units[0]].name, place)
    for unit, place in taken.items():
        message = f"The forecast has no unit here, so it was read in {unit}, as in Detail."
        log.note(place, "Assumed unit", message)
    return litres


def _check_figures(rows: Records, own: Ints, litres: Floats, typical: float, log: Log) -> None:
    volumes, counts = np.nan_to_num(litres[own]), np.nan_to_num(rows["loads"][own])
    if 0 < volumes.max() < _LEAST_VOLUME * typical:
        message = (
            f"{volumes.max():,.0f} L in a month is next to nothing beside a load of "
            f'{typical:,.0f} L. If these are loads, put "loads" in a Unit column.'
        )
        log.refuse(rows.place("volume", own[volumes.argmax()]), "Forecast figures", message)
    loads = counts + volumes / typical
    if loads.max() > _MOST_LOADS:
        at = own[loads.argmax()]
        key = "loads" if "loads" in rows.source(at)[0] and counts.any() else "volume"
        message = f"That is {loads.max():,.0f} loads in a month. Check the figure and its unit."
        log.refuse(rows.place(key, at), "Forecast figures", message)


def _check_repeats(rows: Records, own: Ints, months: Ints, lane: Lane, log: Log) -> None:
    first = np.unique(months[own], return_index=True)[1]
    if len(first) < len(own):
        at = np.delete(own, first)[0]
        message = (
            f"{lane.name} has {month_name(int(months[at]))} on more than one row. They were added "
            "up; delete one if it is a repeat."
        )
        alert = "forecast rows for the same lane and month were added up"
        log.warn(rows.place("origin", at), "Repeated forecast", message, alert=alert)


def _check_last_row(rows: Records, at: int, end: int, lane: Lane, log: Log) -> None:
    if (month := int(rows["month"][at])) < end:
        message = (
            f"{lane.name} has no row after {month_name(month)}, so it was taken to stop then. "
            "Add its later months, with 0 if it does stop."
        )
        alert = "a lane's forecast stops before the others', and was taken for its end"
        log.warn(rows.place("origin", at), "Forecast months", message, alert)


def _check_new_lane(lane: Lane, running: Sequence[Lane], place: Place, log: Log) -> None:
    names = {name_key(each.name): each.name for each in running}
    near = difflib.get_close_matches(name_key(lane.name), names, 1, cutoff=0.9)
    hint = f" If it is {names[near[0]]}, spell it as Detail does." if near else ""
    if math.isnan(lane.cycle_days["actual"]):
        message = (
            f"{lane.name} has no shipments, so its cycle time is not known. Give it in the Fleet "
            f"List, or add --cycle-days.{hint}"
        )
        log.refuse(place, "No cycle time", message)
    else:
        message = f"{lane.name} has no shipments, so it was taken for a new lane.{hint}"
        log.add("warning" if near else "note", place, "New lane", message)


def _check_pace(parts: Sequence[LaneForecast], typical: float, days: int, log: Log) -> None:
    running = [part for part in parts if part.lane.shipments and (part.loads + part.litres).any()]
    ran = sum({part.lane.name: part.lane.shipments for part in running}.values())
    planned = sum((part.loads + part.litres / typical).mean() for part in running) * 12 / 365
    if ran and not 1 / _ODD_PACE < (pace := planned * days / ran) < _ODD_PACE:
        message = f"The forecast is {pace:.2g} times the history's pace. Check its unit."
        log.warn(
            running[0].place, "Doubtful unit", message, alert="the forecast's unit looks wrong"
        )


def build_offers(rows: Records, cars: Sequence[Car], log: Log) -> tuple[Offer, ...]:
    types = {name_key(car.type): car.type for car in cars if car.type}
    known = set(types)
    sizes: dict[str, int] = {}
    for at in range(len(rows)):
        if rows["capacity"][at] > 0:
            sizes.setdefault(name_key(rows["type"][at]), int(rows["capacity"][at]))
    lessors = {name_key(car.lessor): car.lessor for car in cars if car.lessor}
    pairs = zip(rows["type"].tolist(), rows["products"].tolist(), strict=True)
    lists = {name_key(kind): product_keys(names) for kind, names in pairs if names}
    offers = []
    for at in range(len(rows)):
        key, place = name_key(rows["type"][at]), rows.place("type", at)
        if key not in known and key not in sizes:
            there = listing(sorted(types[each] for each in known)) or "none"
            message = (
                f"No car has the Type {quoted(rows['type'][at])} (the fleet has {there}). "
                "Spell it as Cost Per Car does, or give its Capacity."
            )
            log.refuse(place, "Unknown type", message)
        elif key not in known and rows["capacity"][at] > 0 and rows["capacity"][at] != sizes[key]:
            message = (
                f"The type has another Capacity on an earlier row, {sizes[key]:,} L. Keep one."
            )
            log.refuse(rows.place("capacity", at), "Two capacities", message)
        lead_time, available = rows["lead_time"][at], rows["available"][at]
        offers.append(
            Offer(
                type=types.setdefault(key, rows["type"][at]),
                term=int(rows["term"][at]),
                monthly_cost=float(rows["monthly_cost"][at]),
                lead_time=int(np.nan_to_num(lead_time)),
                available=None if np.isnan(available) else int(available),
                delivery_cost=float(np.nan_to_num(rows["delivery_cost"][at])),
                capacity=None if key in known else sizes.get(key),
                products=frozenset() if key in known else lists.get(key, frozenset()),
                lessor=lessors.get(name_key(rows["lessor"][at]), rows["lessor"][at]) or None,
            )
        )
    return tuple(offers)
