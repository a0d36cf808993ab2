"""Gives a year to the events that have none."""

from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events.matching import WINDOW, DetailRows, days_to_nearest
from fleet.ingest.event_codes import Meaning
from fleet.ingest.log import Log
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import DAY, NO_YEAR

_DAYS = 366
_NEW_YEAR = date(NO_YEAR, 1, 1).toordinal()
_LONGEST_STEP = 90  # days from one row to the next, in a file that is in order of time
_OVERLAP = 14  # days past a year that may be only the overlap of files in another order
_CLEAR_LEAD = 1.5  # times the fit of any other year
_LEAST_FIT = 20  # a load: 64 on its ship date, 25 three days off, and about 10 by chance
_FEW_CARS = 0.2  # of the rows change car, in a file that is in order of car


def settle_years(feed: Sightings, detail: DetailRows, as_of: date | None, log: Log) -> Sightings:
    undated = feed.rows["no_year"]
    if not undated.any():
        return feed
    day, clock = np.divmod(feed.rows["minute"][undated], DAY)
    day = (day - _NEW_YEAR) % _DAYS
    running = _running_days(day, feed.rows["car"][undated])
    source = "--as-of" if as_of else "Detail"
    as_of = as_of or _end_by_detail(feed, undated, day, running, detail)
    place = feed.rows.place("month", int(undated.argmax()))
    if as_of is None:
        why = ", and Detail does not settle it" * bool(len(detail.day))
        message = (
            f"The events have no year{why}. Add --as-of with the day on which the feed ends, "
            f"such as --as-of {date.today().year - 1}-12-31."
        )
        log.refuse(place, "No year", message)
        return feed
    long = running is not None and np.ptp(running) > _DAYS + _OVERLAP
    ordinal = _dated(day, running if long else None, as_of)
    minute, lost = feed.rows["minute"].copy(), np.zeros(len(undated), bool)
    minute[undated], lost[undated] = np.nan_to_num(ordinal) * DAY + clock, np.isnan(ordinal)
    if not lost.all():
        first, last = (date.fromordinal(int(x)) for x in (np.nanmin(ordinal), np.nanmax(ordinal)))
        order = " and the order of the rows" * bool(long)
        message = f"The events have no year. By {source}{order}, they run from {first} to {last}."
        log.note(place, "No year", message)
    return feed.changed(minute=minute).without(lost, "time", "29 February in a common year", log)


def _running_days(day: Ints, car: Ints) -> Ints | None:
    """Days that count on past each new year, if the rows are roughly in order of time."""
    steps = (np.diff(day) + _DAYS // 2) % _DAYS - _DAYS // 2
    by_car = len(set(car[:1000].tolist())) > 1 and np.mean(np.diff(car) != 0) < _FEW_CARS
    if not len(steps) or by_car or np.abs(steps).max() > _LONGEST_STEP:
        return None
    return np.asarray(day[0] + np.append(0, np.cumsum(steps)))


def _dated(day: Ints, running: Ints | None, as_of: date) -> Floats:
    """As ordinals. The last is the latest that is not after `as_of`."""
    limit = as_of.replace(year=NO_YEAR).toordinal() - _NEW_YEAR
    if running is None:
        return _ordinals(as_of.year - (day > limit), day)
    last_year, last_day = divmod(int(running.max()), _DAYS)
    return _ordinals(as_of.year - (last_day > limit) - last_year + running // _DAYS, day)


def _ordinals(year: Ints, day: Ints) -> Floats:
    """`day` counts as in a leap year."""
    start = (year - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    common = (year % 4 != 0) | ((year % 100 == 0) & (year % 400 != 0))
    leap_day = date(NO_YEAR, 2, 29).toordinal() - _NEW_YEAR
    ordinal = start + date(1970, 1, 1).toordinal() + day - (common & (day > leap_day))
    return np.where(common & (day == leap_day), np.nan, ordinal)


def _end_by_detail(
    feed: Sightings, undated: Flags, day: Ints, running: Ints | None, detail: DetailRows
) -> date | None:
    """The feed's last day that brings its loaded releases nearest to the ship dates."""
    meanings = np.array([code.meaning for code in feed.codes])
    leaving = meanings == (Meaning.RELEASED if Meaning.RELEASED in meanings else Meaning.PULLED)
    loads = (leaving[feed.rows["code"]] & (feed.rows["load"] == 1))[undated]
    if not loads.any() or np.isnan(detail.day).all():
        return None
    first, last = (
        date.fromordinal(int(x)).year for x in (np.nanmin(detail.day), np.nanmax(detail.day))
    )
    years = np.arange(first - 1, last + 2)
    car, released = feed.rows["car"][undated][loads], day[loads]
    fit = np.zeros((len(years), _DAYS))
    for at, tried in enumerate(years.tolist()):
        apart = days_to_nearest(car, _ordinals(np.full(len(car), tried), released), detail)
        fit[at] = np.bincount(released, (WINDOW + 1 - apart).clip(min=0) ** 2, _DAYS)
    total = np.cumsum(fit)
    in_window = (total - np.append(np.zeros(_DAYS), total[:-_DAYS])).reshape(fit.shape)
    ends = _likely_ends(day, running)
    scores = in_window[:, ends]
    year, end = np.unravel_index(scores.argmax(), scores.shape)
    rival = np.delete(scores[:, end], year).max()
    could_fit = min(len(car), int((detail.car > 0).sum()))
    if scores[year, end] <= max(_CLEAR_LEAD * rival, _LEAST_FIT * could_fit):
        return None
    ordinals = _ordinals(years[[year, year]], np.array([ends[end], ends[end] - 1]))
    return date.fromordinal(int(np.nanmax(ordinals)))


def _likely_ends(day: Ints, running: Ints | None) -> Ints:
    """The days of the year on which the feed may end, the likeliest first."""
    seen = np.flatnonzero(np.bincount(day))
    silence = np.diff(seen, append=seen[0] + _DAYS)
    ends = seen[np.argsort(-silence, kind="stable")]
    if running is None:
        return ends[:1] if silence.max() > _LONGEST_STEP else ends
    last = running.max(keepdims=True) % _DAYS
    return last if np.ptp(running) > _DAYS + _OVERLAP else np.append(last, ends)
