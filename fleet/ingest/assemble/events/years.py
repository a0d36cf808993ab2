"""Gives a year to the tracking events that have only a month and a day.

The events are dated back from the feed's last day. That is `--as-of`, or else the day that brings
the feed's loaded releases nearest to the ship dates in the Detail table.

Here `day` is always a day of the year, counted from 0 as in a leap year. `running` is the same
count carried on past each new year. It is known only if the rows are roughly in order of time.

The *feed* is the railroads' sightings of cars, and a *release* is the event by which a plant hands
over a load. A *pull* is the railroad's fetching of the car. Until now the events with no year have
been dated in `STAND_IN_YEAR`, a leap year. An *ordinal* is a date as `date.toordinal` numbers it.
"""

from datetime import date

import numpy as np

from fleet.arrays import Flags, Floats, Ints
from fleet.ingest.assemble.events.matching import MATCH_WINDOW, ShipDates, days_to_nearest_shipment
from fleet.ingest.event_codes import LOADED, Meaning
from fleet.ingest.log import Log, Place
from fleet.ingest.values.sightings import Sightings
from fleet.ingest.values.times import MINUTES_PER_DAY, STAND_IN_YEAR

_YEAR_DAYS = 366
_NEW_YEAR = date(STAND_IN_YEAR, 1, 1).toordinal()
_LEAP_DAY = date(STAND_IN_YEAR, 2, 29).toordinal() - _NEW_YEAR
# The most days that a feed goes without an event. A longer step from row to row shows that the rows
# are not in order of time, and a longer gap in the year lies outside the feed.
_LONGEST_SILENCE = 90
# Files that overlap and are given out of order can make one year's rows seem to span a little
# more. So a span counts as over a year only if it is longer by more than this many days.
_OVERLAP = 14
_CLEAR_LEAD = 1.5  # the best year must score this many times what another does, on that end day
# The releases' mean score, as `_scores_by_feed_end` gives it, must pass this. With a `MATCH_WINDOW`
# of 7 days, a release scores 64 on its ship date, 25 if three days off, and about 10 by chance.
_LEAST_SCORE = 20
_FEW_CAR_CHANGES = 0.2  # in a file that is in order of car, a smaller share of the rows change car
_SAMPLE_ROWS = 1000  # enough to see whether a feed has more than one car


def settle_years(feed: Sightings, shipped: ShipDates, as_of: date | None, log: Log) -> Sightings:
    """Return the feed with a year on every event. Log an error if nothing settles the year."""
    yearless = feed.rows["no_year"]
    if not yearless.any():
        return feed
    stand_in_date, clock = np.divmod(feed.rows["minute"][yearless], MINUTES_PER_DAY)
    day = (stand_in_date - _NEW_YEAR) % _YEAR_DAYS
    running = _running_days(day, feed.rows["car"][yearless])
    feed_end = as_of or _feed_end_by_detail(feed, yearless, day, running, shipped)
    first_cell = feed.rows.place("month", int(yearless.argmax()))  # for messages to point at
    if feed_end is None:
        _ask_for_as_of(first_cell, len(shipped.day) > 0, log)
        return feed

    source = "--as-of" if as_of else "Detail"
    if running is not None and _spans_over_a_year(running):
        ordinals = _dates_by_row_order(day, running, feed_end)
        source += " and the order of the rows"
    else:
        ordinals = _dates_in_last_year(day, feed_end)
    minute = feed.rows["minute"].copy()
    # An impossible date becomes day 0 here, and its row is dropped below.
    minute[yearless] = np.nan_to_num(ordinals) * MINUTES_PER_DAY + clock
    impossible = np.zeros(len(yearless), bool)
    impossible[yearless] = np.isnan(ordinals)
    if not np.isnan(ordinals).all():
        first, last = _date_range(ordinals)
        message = f"The events have no year. By {source}, they run from {first} to {last}."
        log.note(first_cell, "No year", message)
    dated = feed.changed(minute=minute)
    return dated.without(impossible, "time", "29 February in a common year", log)


def _ask_for_as_of(place: Place, has_detail: bool, log: Log) -> None:
    why = ", and Detail does not settle it" if has_detail else ""
    message = (
        f"The events have no year{why}. Add --as-of with the day on which the feed ends, "
        f"such as --as-of {date.today().year - 1}-12-31."
    )
    log.refuse(place, "No year", message)


def _date_range(ordinals: Floats) -> tuple[date, date]:
    return date.fromordinal(int(np.nanmin(ordinals))), date.fromordinal(int(np.nanmax(ordinals)))


def _running_days(day: Ints, car: Ints) -> Ints | None:
    """Return the days counted on past each new year, or None if the rows are not in time order."""
    half_year = _YEAR_DAYS // 2
    steps = (np.diff(day) + half_year) % _YEAR_DAYS - half_year  # the shorter way round the year
    several_cars = len(set(car[:_SAMPLE_ROWS].tolist())) > 1
    in_order_of_car = several_cars and np.mean(np.diff(car) != 0) < _FEW_CAR_CHANGES
    if not len(steps) or in_order_of_car or np.abs(steps).max() > _LONGEST_SILENCE:
        return None
    return np.asarray(day[0] + np.append(0, np.cumsum(steps)))


def _spans_over_a_year(running: Ints) -> bool:
    return bool(np.ptp(running) > _YEAR_DAYS + _OVERLAP)


def _day_of_year(moment: date) -> int:
    return moment.replace(year=STAND_IN_YEAR).toordinal() - _NEW_YEAR


def _dates_in_last_year(day: Ints, feed_end: date) -> Floats:
    """Return the ordinal of each day of the year within the 12 months up to `feed_end`."""
    year = np.where(day > _day_of_year(feed_end), feed_end.year - 1, feed_end.year)
    return _ordinals(year, day)


def _dates_by_row_order(day: Ints, running: Ints, feed_end: date) -> Floats:
    """Return each row's ordinal, with the latest row as late as it can be by `feed_end`."""
    new_years_passed, last_day = divmod(int(running.max()), _YEAR_DAYS)
    last_year = feed_end.year - 1 if last_day > _day_of_year(feed_end) else feed_end.year
    return _ordinals(last_year - new_years_passed + running // _YEAR_DAYS, day)


def _ordinals(year: Ints, day: Ints) -> Floats:
    """Return the ordinal of each day in its year, or NaN for 29 February in a common year."""
    days_from_1970 = (year - 1970).astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    new_year = days_from_1970 + date(1970, 1, 1).toordinal()
    is_common = (year % 4 != 0) | ((year % 100 == 0) & (year % 400 != 0))
    ordinal = new_year + np.where(is_common & (day > _LEAP_DAY), day - 1, day)
    return np.where(is_common & (day == _LEAP_DAY), np.nan, ordinal)


def _feed_end_by_detail(
    feed: Sightings, yearless: Flags, day: Ints, running: Ints | None, shipped: ShipDates
) -> date | None:
    """Return the last day for the feed that brings its loaded releases nearest to the ship dates.

    Return None unless one year fits well, and clearly better than the other years do with the same
    day of the year as their end.
    """
    is_load = _loaded_releases(feed)[yearless]
    if not is_load.any() or np.isnan(shipped.day).all():
        return None
    first_shipped, last_shipped = _date_range(shipped.day)
    years = np.arange(first_shipped.year - 1, last_shipped.year + 2)
    car = feed.rows["car"][yearless][is_load]
    end_days = _likely_end_days(day, running)
    scores = _scores_by_feed_end(years, car, day[is_load], shipped)[:, end_days]

    # Of the end days that tie in a year, `argmax` takes the first, which is the likeliest.
    best_year, best_end = np.unravel_index(scores.argmax(), scores.shape)
    runner_up = np.delete(scores[:, best_end], best_year).max()
    # Every car that the feed lacks has the number 0, and its shipments can match nothing.
    most_matches = min(len(car), int((shipped.car > 0).sum()))
    if scores[best_year, best_end] <= max(_CLEAR_LEAD * runner_up, _LEAST_SCORE * most_matches):
        return None
    # The day before serves if the best is 29 February in a common year.
    end_and_day_before = np.array([end_days[best_end], end_days[best_end] - 1])
    ordinals = _ordinals(np.full(2, years[best_year]), end_and_day_before)
    return date.fromordinal(int(np.nanmax(ordinals)))


def _loaded_releases(feed: Sightings) -> Flags:
    """Mark the rows that release a load, or that pull one if the feed has no code for a release."""
    meanings = np.array([code.meaning for code in feed.codes])
    wanted = Meaning.RELEASED if Meaning.RELEASED in meanings else Meaning.PULLED
    return np.asarray((meanings == wanted)[feed.rows["code"]] & (feed.rows["load"] == LOADED))


def _scores_by_feed_end(years: Ints, car: Ints, release_day: Ints, shipped: ShipDates) -> Floats:
    """Return, by year and day of the year, how well the releases fit if the feed ends on that day.

    Each release is dated within the 12 months before, and scores more the nearer it then is to one
    of its car's ship dates.
    """
    score_on_day = np.zeros((len(years), _YEAR_DAYS))
    for index, year in enumerate(years.tolist()):
        released = _ordinals(np.full(len(car), year), release_day)
        days_off = days_to_nearest_shipment(car, released, shipped)
        score = (MATCH_WINDOW + 1 - days_off).clip(min=0) ** 2
        score_on_day[index] = np.bincount(release_day, score, _YEAR_DAYS)
    # Lay the years end to end, and add up the 366 days that end on each day.
    total = np.cumsum(score_on_day.ravel())
    total_a_year_before = np.append(np.zeros(_YEAR_DAYS), total[:-_YEAR_DAYS])
    return np.asarray((total - total_a_year_before).reshape(score_on_day.shape))


def _likely_end_days(day: Ints, running: Ints | None) -> Ints:
    """Return the days of the year on which the feed may end, the likeliest first.

    The likeliest is that of the latest row if the rows are in order of time. Next come the days
    that are followed by the longest stretches with no event.

    Only one day is returned if there is no doubt: rows in order that span over a year, or rows in
    no order that leave a gap of several months.
    """
    seen = np.flatnonzero(np.bincount(day))
    silence_after = np.diff(seen, append=seen[0] + _YEAR_DAYS)
    by_silence = seen[np.argsort(-silence_after, kind="stable")]
    if running is None:
        return by_silence[:1] if silence_after.max() > _LONGEST_SILENCE else by_silence
    latest = running.max(keepdims=True) % _YEAR_DAYS
    return latest if _spans_over_a_year(running) else np.append(latest, by_silence)
