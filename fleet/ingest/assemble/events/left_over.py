"""Counts and lists the trips and the rows of Detail that could not be used whole."""

from datetime import date

import numpy as np

from fleet.arrays import Flags, Ints
from fleet.ingest.assemble.events import tuning
from fleet.ingest.assemble.events.following import Followed
from fleet.ingest.assemble.events.matching import WINDOW
from fleet.ingest.assemble.linking import Linked
from fleet.ingest.log import Log
from fleet.model import LEGS, LeftOver, Trips
from fleet.phrases import count, listing

_BOUNDS = ("empty placement before it", "loaded release", "placement", "empty release")
_NO_ROW = f"Detail has no row for this car within {WINDOW} days."
_NO_TRIP = f"Events have no trip for this car within {WINDOW} days."


def list_left_over(
    linked: Linked, followed: Followed, trips: Trips, wanted: Flags, row: Ints, log: Log
) -> tuple[LeftOver, ...]:
    """`row` is each trip's row in Detail, or -1, and `wanted` those within the dates asked for."""
    rebuilt, rows = followed.trips, followed.feed.rows
    alone = not linked.has_volumes
    not_begun = np.cumsum(~np.isnan(trips.so_far), axis=1) > 0
    missing = np.isnan(trips.legs) & ~not_begun
    # What went before a car's first event is not lost: the feed had yet to start.
    missing[:, 0] &= ~rebuilt.opens_feed
    missing[:, 1] &= ~(rebuilt.opens_feed & np.isnan(rebuilt.bounds[:, 1]))
    broken, unused = wanted & missing.any(axis=1), wanted & (row < 0)
    _count_trips(followed, trips, wanted, broken, log)
    listed = []
    for at in np.flatnonzero(broken | unused).tolist():
        causes = [_why_unknown(followed, at, missing[at])] if broken[at] else []
        if unused[at]:
            causes.insert(0, _why_no_shipment(followed, at) if alone else _NO_ROW)
        day = date.fromordinal(int(trips.released[at]))
        place = rows.place("car", rebuilt.row[at])
        listed.append(LeftOver(trips.car[at], day, " ".join(causes), *place))
    if alone and unused.any():
        message = f"Left out {count(int(unused.sum()), 'load')} whose lane the events do not show."
        many = (unused & ~rebuilt.opens_feed).sum() > tuning.MANY_LEFT_OVER * wanted.sum()
        place = rows.place("car", rebuilt.row[unused.argmax()])
        alert = "many loads have no lane, and are not counted" * bool(many)
        log.add("warning" if many else "note", place, "Trips left over", message, alert)
    elif not alone:
        _count_spare_trips(linked, followed, wanted, unused, log)
        listed += _spare_rows(linked, followed, row, log)
    return tuple(sorted(listed, key=lambda each: each.date or date.max))


def _why_no_shipment(followed: Followed, at: int) -> str:
    if followed.trips.origin[at] == 0:
        began = followed.trips.opens_feed[at]
        return "It was under way when the car was first seen." if began else "It has no origin."
    return "It has no destination."


def _why_unknown(followed: Followed, at: int, missing: Flags) -> str:
    unseen, legs = np.isnan(followed.trips.bounds[at]), np.flatnonzero(missing).tolist()
    names = (*_BOUNDS, "empty placement after it")
    lost = dict.fromkeys(names[x] for leg in legs for x in (leg, leg + 1) if unseen[x])
    why = f"The feed has no {listing(lost, last='or')}" if lost else "The feed seems to skip a move"
    unknown = listing(LEGS[leg].replace("_", " ") for leg in legs)
    return f"{why}, so the {unknown} {'is' if len(legs) == 1 else 'are'} unknown."


def _count_trips(followed: Followed, trips: Trips, wanted: Flags, broken: Flags, log: Log) -> None:
    estimated, going = (
        int(flags[wanted].any(axis=1).sum()) for flags in (trips.estimated, ~np.isnan(trips.so_far))
    )
    message = (
        f"The events from {followed.days.first} to {followed.days.last} give "
        f"{count(int(wanted.sum()), 'trip')}: {estimated:,} with an estimated leg, "
        f"{int(broken.sum()):,} with a leg lost, and {going:,} still under way."
    )
    if going:
        message += " Those take the days that their lane's trips of that age go on to take."
    many = broken.sum() > max(3, 3 * tuning.MANY_LEFT_OVER * wanted.sum())
    alert = "many trips lack events, so the cycles rest on the others" * bool(many)
    place = followed.feed.rows.tables[0].sheet.label, None
    log.add("warning" if many else "note", place, "Trips", message, alert)


def _count_spare_trips(
    linked: Linked, followed: Followed, wanted: Flags, spare: Flags, log: Log
) -> None:
    if not spare.any():
        return
    dates, day = linked.detail["date"], np.floor(followed.trips.released)
    within = (day >= np.fmin.reduce(dates)) & (day <= np.fmax.reduce(dates))
    lacking = int((spare & within & ~np.isnan(followed.trips.bounds[:, 1])).sum())
    message = (
        f"Detail has no row for {count(int(spare.sum()), 'trip')} of Events, {lacking:,} of them "
        "released within its dates. They count for the cycle times, but not as shipments. "
        "The report of fleet cycles lists them."
    )
    many = lacking > max(2, tuning.MANY_LEFT_OVER / 2 * (wanted & within).sum())
    alert = "the events show loads that Detail lacks, so shipments may be missing" * bool(many)
    if not (wanted & ~spare).any():
        alert = "no tracked trip fits a row of Detail, so the car ids or the dates may differ"
    place = followed.feed.rows.place("car", followed.trips.row[spare.argmax()])
    log.add("warning" if lacking or alert else "note", place, "Trips left over", message, alert)


def _spare_rows(linked: Linked, followed: Followed, row: Ints, log: Log) -> list[LeftOver]:
    detail, days = linked.detail, followed.days
    spare = ~np.isin(np.arange(len(detail)), row)
    outside = (detail["date"] < days.first.toordinal()) | (detail["date"] > days.last.toordinal())
    inside = np.flatnonzero(spare & ~outside).tolist()
    if spare.any():
        message = (
            f"Events have no trip for {count(int(spare.sum()), 'row')} of Detail, {len(inside):,} "
            "of them within the feed's dates. They count as shipments, with any legs of their own."
            + " The report of fleet cycles lists those within the dates."
            * bool(inside)
        )
        place = detail.place("car", inside[0] if inside else int(spare.argmax()))
        log.add("warning" if inside else "note", place, "Rows left over", message)
    return [
        LeftOver(
            linked.car_names[linked.detail_car[at]],
            None if np.isnan(day) else date.fromordinal(int(day)),
            _NO_TRIP,
            *detail.place("car", at),
        )
        for at, day in zip(inside, detail["date"][inside].tolist(), strict=True)
    ]
