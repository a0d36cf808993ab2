"""Sums and means over days that repeat."""

import numpy as np
import pytest

from fleet.sizing.needs.work.daily import chance_variance, moving_mean


@pytest.mark.parametrize(
    ("width", "means"),
    [
        (1, [12, 0, 0, 0, 0, 0]),
        (2, [6, 6, 0, 0, 0, 0]),
        (3, [4, 4, 0, 0, 0, 4]),
        (4, [3, 3, 3, 0, 0, 3]),
        (9, [2, 2, 2, 2, 2, 2]),
    ],
)
def test_a_moving_mean_spreads_a_day_over_its_neighbours_and_round_the_ends(width, means):
    assert moving_mean(np.array([12.0, 0, 0, 0, 0, 0]), width) == pytest.approx(means)


def test_a_steady_rise_is_no_chance():
    assert chance_variance(np.arange(0.0, 100, 5), 3) == 0


def test_independent_sums_show_their_own_variance_on_top_of_a_rise():
    sums = np.random.default_rng(0).normal(np.arange(50_000), scale=3)
    assert chance_variance(sums, 7) == pytest.approx(9, rel=0.05)
