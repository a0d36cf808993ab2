"""Builds the forecast, and tests it against the history."""

import difflib
import math
from collections.abc import Sequence
from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.findings import SIZING
from fleet.ingest.assemble.forecast_rows import is_filled
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.assemble.screening.forecast import name_versions
from fleet.ingest.log import Log, Place
from fleet.ingest.names import name_key, nearest, product_key
from fleet.ingest.units import UNITS
from fleet.ingest.values.records import Records
from fleet.model import Forecast, Lane, LaneForecast
from fleet.months import month_name, month_of
from fleet.phrases import listing, quoted

_MOST_MONTHS = 240
_MOST_LOADS = 100_000  # on one lane in one month
_ODD_PACE = 5  # times the history's, or that share of it
_BUSY = 24  # shipments; a lane with fewer has no pace to speak of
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
    litres, filled = _litres(linked, log), is_filled(rows)
    products = np.array([product_key(name) for name in rows["product"]], object)
    groups: dict[tuple[int, str], list[int]] = {}
    for at, key in enumerate(zip(linked.forecast_lane.tolist(), products, strict=True)):
        if start <= months[at] <= end:
            groups.setdefault(key, []).append(at)
    repeats_explained = name_versions(rows.take((months >= start) & (months <= end)), log)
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
        if not repeats_explained:
            _check_repeats(rows, own, months, lanes[lane], log)
        _check_last_row(rows, own, filled[own], end, lanes[lane], log)
        if not lanes[lane].shipments and (volumes.any() or loads.any()):
            _check_new_lane(lanes[lane], lanes[: linked.lanes], place, log)
    _check_products(parts, log)
    _check_closing(parts, start, log)
    _check_pace(parts, typical, days, log)
    return Forecast(start, end + 1 - start, tuple(parts))


def _span(rows: Records, months: Ints, last: date | None, log: Log) -> tuple[int, int]:
    """The first and last months. Those that are over by the end of the history are left out."""
    start, end = int(months.min()), int(months.max())
    now = month_of(last) if last else start
    first = int(months[months >= now].min(initial=end))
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
    elif absent := sorted(set(range(first, end)) - set(months.tolist())):
        message = (
            f"No lane has a row for {listing(map(month_name, absent), most=4)}, so nothing is "
            "taken to ship then. Check the months and their years."
        )
        log.warn(last_cell, "Forecast months", message, "the forecast skips some months", SIZING)
    log.stop_if_unusable()
    if start < now:
        message = f"The history covers the months before {month_name(now)}, so they were left out."
        log.note(first_cell, "Forecast months", message)
    return first, end


def _month_cell(rows: Records, at: np.intp) -> Place:
    table, position = rows.source(int(at))
    return table.place("volume") if table.header.period else table.place("month", position)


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
        above = next((x for x in rows["unit"][: bare.argmax()][::-1] if x >= 0), -1)
        if above >= 0 and UNITS[above].name != unit:
            message += f" If it is {UNITS[above].name}, as on a row above, fill in the Unit."
            log.warn(place, "Doubtful unit", message, "some forecast rows have no unit", SIZING)
        else:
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


def _check_last_row(
    rows: Records, own: Ints, filled: Flags, end: int, lane: Lane, log: Log
) -> None:
    last = int(rows["month"][own][filled].max(initial=0))
    if last < end and (last or lane.shipments):
        after = f" after {month_name(last)}" if last else ""
        message = (
            f"{lane.name} has no figure{after}, so it was taken to stop. "
            "Fill in its months, with 0 if it does stop."
        )
        alert = "a lane's forecast stops before the others', and was taken for its end"
        at = own[rows["month"][own].argmax()]
        log.warn(rows.place("origin", at), "Forecast months", message, alert, SIZING)


def _check_new_lane(lane: Lane, running: Sequence[Lane], place: Place, log: Log) -> None:
    names = {name_key(each.name): each.name for each in running}
    near = difflib.get_close_matches(name_key(lane.name), names, 1, cutoff=0.9)
    near += {name_key(f"{lane.destination} - {lane.origin}")} & names.keys()
    hint = f" If it is {names[near[0]]}, spell it as Detail does." if near else ""
    if math.isnan(lane.cycle_days["actual"]):
        message = (
            f"{lane.name} has no shipments, so its cycle time is not known. Give it in the Fleet "
            f"List, or add --cycle-days.{hint}"
        )
        log.refuse(place, "No cycle time", message)
    else:
        message = f"{lane.name} has no shipments, so it was taken for a new lane.{hint}"
        if near:
            log.warn(place, "New lane", message, "a forecast lane may be misspelt", SIZING)
        else:
            log.note(place, "New lane", message)


def _check_closing(parts: Sequence[LaneForecast], start: int, log: Log) -> None:
    """Formulas give 0 for the months that nobody has planned yet."""
    monthly = np.sum([part.loads + part.litres for part in parts], axis=0)
    planned = len(np.trim_zeros(monthly, "b"))
    if len(monthly) - planned >= (3 if len(parts) > 1 else 12):
        message = (
            f"Every lane is 0 from {month_name(start + planned)} on, so all shipping was taken to "
            "stop. If those months are only not planned yet, delete them."
        )
        log.warn(parts[0].place, "Forecast months", message, "the forecast ends in zeros", SIZING)


def _check_products(parts: Sequence[LaneForecast], log: Log) -> None:
    """A product under another name would ship on top of the one that it stands for."""
    named = {(part.lane.name, part.product) for part in parts}
    for part in parts:
        left = sorted(x for x in part.lane.products if (part.lane.name, x) not in named)
        if part.product and part.product not in part.lane.products and left:
            like = nearest(part.product, left) or left[0]
            message = (
                f"{part.lane.name} has not carried {quoted(part.product_name)}, so it was added to "
                f"what the lane ships. If it is {quoted(like.upper())}, spell it as Detail does."
            )
            alert = "a forecast product is new to its lane, and was added to the others"
            log.warn(part.place, "Near match", message, alert, SIZING)


def _check_pace(parts: Sequence[LaneForecast], typical: float, days: int, log: Log) -> None:
    """Of the whole forecast, and then of each busy lane, since one row may have its own unit."""
    running = [part for part in parts if part.lane.shipments and (part.loads + part.litres).any()]
    groups = {"The forecast": running}
    for part in (each for each in running if each.lane.shipments >= _BUSY):
        groups.setdefault(f"The forecast for {part.lane.name}", []).append(part)
    for subject, group in groups.items():
        ran = sum({part.lane.name: part.lane.shipments for part in group}.values())
        monthly = sum(part.loads + part.litres / typical for part in group) + np.zeros(1)
        pace = monthly[monthly > 0].mean() * 12 / 365 * days / ran if ran else 1
        if not 1 / _ODD_PACE < pace < _ODD_PACE:
            cause = "for a year, or add up from month to month" if pace > 1 else "in thousands"
            message = (
                f"{subject} is {pace:.2g} times the history's pace. Check its unit, and that the "
                f"figures are not {cause}."
            )
            alert = "the forecast's unit looks wrong"
            log.warn(group[0].place, "Doubtful unit", message, alert, SIZING)
            return
