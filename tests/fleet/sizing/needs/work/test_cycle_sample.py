"""From which past trips an order's cycle is drawn."""

import numpy as np

from fleet.sizing.needs.work.cycle_sample import CycleSample


def days_drawn_from(trip_days, order_day):
    """Each trip's cycle is as long as its day's number, so a drawn cycle names its day."""
    day = np.array(trip_days, float)
    sample = CycleSample.of(np.zeros(len(day), int), day, day, np.zeros(1), 365)
    chance = np.arange(500) / 500
    return set(sample.draw_near(np.zeros(500, int), np.full(500, order_day), chance))


def test_a_busy_lane_draws_from_ten_days_on_each_side():
    assert days_drawn_from(np.repeat(np.arange(365), 3), 100) == set(range(90, 110))


def test_a_thin_lane_draws_from_eight_trips_on_each_side():
    assert days_drawn_from(range(0, 360, 15), 180) == set(range(60, 300, 15))


def test_only_a_lane_with_no_known_cycle_gets_one_of_its_mean():
    lane, day, length = np.array([0, 1]), np.array([5.0, 6.0]), np.array([np.nan, 12])
    sample = CycleSample.of(lane, day, length, np.array([30.0, 40.0]), 365)
    assert sample.lane.tolist() == [0, 1]
    assert sample.length.tolist() == [30, 12]
