"""The order of tracking events, their repeats, and the outages of a whole feed."""

import random
from itertools import product

import numpy as np
import pytest

from fleet.ingest.assemble.events.timeline import build_timeline, find_outages
from tests.fleet.ingest.assemble.events.in_memory import DAY_0, MINUTE, feed_of, timeline_of


def rows_in_order(*cars):
    feed = feed_of(*cars)
    return build_timeline(feed, feed.rows["minute"]).row.tolist()


def test_each_event_is_kept_once_with_its_place_in_order_of_car_and_time():
    kinds = list(product([0, 1, 2], "WXPJADYZBGHS", "LE?", ["-", "PLANT"]))
    random.Random(0).shuffle(kinds)
    events = ",".join(f"{at * MINUTE} {code} {load} {place}" for at, code, load, place in kinds)
    feed = feed_of(events, events)
    timeline = build_timeline(feed, feed.rows["minute"])
    times = list(zip(timeline.car.tolist(), timeline.minute.tolist(), strict=True))
    assert times == sorted(times)
    assert sorted(timeline.row) == np.flatnonzero(feed.rows["place"]).tolist()


@pytest.mark.parametrize(
    ("events", "kept"),
    [("0 W L PLANT, 0 RL L PLANT", 1), ("0 Q L HUB, 0 Q L HUB", 1), ("0 Q L HUB, 0 K L HUB", 2)],
)
def test_two_codes_are_one_event_only_if_they_are_known_to_mean_the_same(events, kept):
    assert len(rows_in_order(events)) == kept


@pytest.mark.parametrize(
    ("events", "order"),
    [
        ("0 Z L PORT, 0 A L PORT, 0 P L HUB, 0 X L HUB, 0 W L HUB", [4, 3, 2, 1, 0]),
        ("0 A ? HUB, 0 A E HUB, 0 A L HUB", [2, 1, 0]),
        ("0 W L PLANT, 8 X E PORT, 8 W E PORT, 8 Z L PORT", [0, 3, 2, 1]),
        ("0 W E PORT, 8 W L PLANT, 8 Z E PLANT", [0, 2, 1]),
        ("0 Z E PLANT, 1 W L PLANT, 8 W E PORT, 8 Z L PORT", [0, 1, 3, 2]),
        # In a car's first minute, the state that it keeps afterwards is the new one.
        ("0 W L PLANT, 0 Z E PLANT, 8 Z L PORT", [1, 0, 2]),
        ("0 W L PLANT, 0 Z E PLANT, 8 Z L PORT, 9 W E PORT", [1, 0, 2, 3]),
    ],
)
def test_events_of_one_minute_go_by_the_old_load_state_and_then_as_on_a_trip(events, order):
    assert rows_in_order(events) == order


def test_a_silence_is_the_days_since_the_same_cars_last_event():
    timeline = timeline_of("2 W L PLANT, 5 Z L PORT", "9 W L PLANT, 9.5 Z L PORT")
    assert timeline.silence.tolist() == [0, 3, 0, 0.5]


def outages(silence=2, events=(60, 60), minutes_apart=(1, 1), trains=120):
    """Return the outages of a feed that is silent from day 0 for so many days.

    The pairs are for the two sides of the silence. `trains` events are arrivals.
    """
    before = -np.arange(events[0])[::-1] * minutes_apart[0] * MINUTE
    after = silence + np.arange(events[1]) * minutes_apart[1] * MINUTE
    texts = [
        f"{day} {'A' if number < trains else 'Z'} L HUB"
        for number, day in enumerate([*before, *after])
    ]
    return (find_outages(timeline_of(",".join(texts))) - DAY_0).round(2).tolist()


@pytest.mark.parametrize(
    ("trains", "silence", "expected"),
    [
        (120, 1, []),
        (120, 1.01, [[0, 1.01]]),
        (0, 3.5, []),
        (0, 3.51, [[0, 3.51]]),
        (24, 2, []),  # a fifth of the 120 events
        (25, 2, [[0, 2]]),
    ],
)
def test_an_outage_is_over_a_day_or_with_few_trains_over_a_long_weekend(trains, silence, expected):
    assert outages(silence, trains=trains) == expected


@pytest.mark.parametrize(
    ("events", "minutes_apart", "expected"),
    [
        ((51, 51), (1, 1), [[0, 2]]),
        ((50, 51), (1, 1), []),
        ((51, 50), (1, 1), []),
        # The silence is 2,880 minutes, which is 50 steps of 57.6.
        ((60, 60), (57, 57), [[0, 2]]),
        ((60, 60), (58, 1), []),
        ((60, 60), (1, 58), []),
    ],
)
def test_an_outage_outlasts_fifty_more_events_on_each_side(events, minutes_apart, expected):
    assert outages(2, events, minutes_apart) == expected
