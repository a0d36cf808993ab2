"""Which events of a feed are followed, what is said of the rest, and how the cars' days add up."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import fleet
from fleet.ingest.assemble.events.following import follow_cars
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from tests.fleet.ingest.assemble.events.in_memory import MINUTE, NO_DETAIL, feed_of, follow
from tests.fleet.support import about

TRIP = "0 Z E PLANT, 2 W L PLANT, 10 Z L PORT, 17 W E PORT, 26 Z E PLANT"


def arrivals(number, day):
    """Return so many events a minute apart, from the start of that day."""
    return ",".join(f"{day + minute * MINUTE} A L HUB" for minute in range(number))


def test_events_that_get_no_year_stop_the_reading():
    feed = feed_of(TRIP).changed(no_year=np.ones(5, bool))
    with pytest.raises(fleet.InputError) as caught:
        follow(feed, as_of=None)
    assert [finding.topic for finding in caught.value.findings] == ["No year"]


def test_no_year_is_asked_for_while_the_rows_that_may_settle_it_have_errors():
    feed, log = feed_of(TRIP).changed(no_year=np.ones(5, bool)), Log()
    log.reject(("Detail", "D2"), 2, "Bad date", "This is no date.")
    with pytest.raises(fleet.InputError) as caught:
        follow_cars(feed, NO_DETAIL, ReadOptions(), log)
    assert [finding.topic for finding in caught.value.findings] == ["Bad date"]


def test_a_time_that_is_rough_or_has_no_zone_makes_the_legs_beside_it_estimates():
    feed = replace(feed_of(TRIP), zones=["", "CST"])
    feed = feed.changed(rough=np.arange(5) == 0, zone=np.array([1, 1, 1, 1, 0]))
    followed, _ = follow(feed)
    assert followed.trips.estimated.tolist() == [[True, False, False, True]]


@pytest.mark.parametrize(
    ("far_off", "day", "kept"),
    [(1, 300, 200), (1, 301, 199), (3, 301, 200), (1, -300, 200), (1, -301, 199), (3, -301, 200)],
)
def test_under_a_hundredth_of_the_events_over_300_days_off_are_dropped(far_off, day, kept):
    followed, _ = follow(feed_of(arrivals(200 - far_off, 0), arrivals(far_off, day)))
    assert len(followed.feed.rows) == kept


@pytest.mark.parametrize(
    ("past_events", "day", "last"),
    [(9, 10, date(2024, 3, 11)), (9, 11, date(2024, 3, 1)), (8, 11, date(2024, 3, 12))],
)
def test_up_to_a_tenth_of_the_events_are_dropped_if_dated_after_tomorrow(past_events, day, last):
    feed = feed_of(arrivals(past_events, 0), arrivals(1, day))
    followed, _ = follow(feed, as_of=date(2024, 3, 10))
    assert followed.days.last == last


def test_a_feed_with_no_known_code_shows_nothing():
    followed, _ = follow(feed_of("0 Q L PLANT, 8 ETA L PORT"))
    assert followed is None


def test_the_first_four_gaps_in_a_feed_are_named():
    _, log = follow(feed_of(*(arrivals(60, day) for day in (0, 3, 6, 9, 12, 15))))
    (gap,) = about(log, "Gap in the events")
    assert gap.message.startswith(
        "There are no events between 2024-03-01 and 2024-03-04, 2024-03-04 and 2024-03-07, "
        "2024-03-07 and 2024-03-10, 2024-03-10 and 2024-03-13 or 1 more, though the days around"
    )
    assert gap.alert == "days are missing from the tracking events"


@pytest.mark.parametrize(
    ("period", "span", "working", "shop", "storage"),
    [
        ({}, 20, 17 + 2, 3, 14),
        # From the start of day 3 to the end of day 11
        ({"since": date(2024, 3, 4), "until": date(2024, 3, 12)}, 9, 7 + 2, 2, 6),
    ],
)
def test_the_cars_days_are_at_work_in_the_shop_or_in_storage(period, span, working, shop, storage):
    repaired = "0 W L PLANT, 2 B L HUB, 5 G L HUB, 20 Z L PORT"
    left_in_storage = "4 W E PORT, 6 S E YARD"
    followed, _ = follow(feed_of(repaired, left_in_storage, "1 A E HUB"), **period)
    assert followed.days == (date(2024, 3, 1), date(2024, 3, 21), span, working, shop, storage)
