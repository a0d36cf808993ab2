"""The likely days of a trip that is still under way."""

import numpy as np

from fleet.ingest.assemble.events.unfinished import likely_legs
from tests.fleet.ingest.assemble.events.in_memory import known

NAN = np.nan


def test_only_the_leg_under_way_and_the_unknown_ones_after_it_are_estimated():
    legs = np.array([[1, 4, 3, 5], [3, 12, 7, 9], [NAN, NAN, NAN, 20], [NAN, NAN, NAN, NAN]])
    so_far = np.full((4, 4), NAN)
    so_far[2, 1] = 6
    likely = likely_legs(legs, so_far, np.zeros(4, int))
    # One transit took over 6 days, and the two dwells have a mean of 5.
    assert known(likely[2]) == [None, 12, 5, 20]
    assert known(likely[3]) == [None] * 4


def test_a_leg_that_has_outlasted_all_others_takes_its_days_so_far():
    legs, so_far = np.array([[4], [12], [NAN]]), np.array([[NAN], [NAN], [30]])
    assert known(likely_legs(legs, so_far, np.zeros(3, int))[2]) == [30]


def test_a_lane_with_no_finished_leg_goes_by_the_other_lanes():
    legs, so_far = np.array([[4], [12], [NAN]]), np.array([[NAN], [NAN], [6]])
    assert known(likely_legs(legs, so_far, np.array([0, 0, 1]))[2]) == [12]


def test_a_leg_that_no_trip_has_finished_stays_unknown():
    assert known(likely_legs(np.array([[NAN]]), np.array([[6]]), np.array([0]))[0]) == [None]
