"""How orders are laid out in runs, and served when their times are extreme."""

import numpy as np
import pytest

from fleet.sizing.needs.serving import NEVER, Draws, serve, serve_or_lose
from tests.fleet.sizing.needs.on_paper import drawn

FAR = 2**32  # ticks, which 32 bits cannot hold


def test_orders_are_sorted_in_hundredths_of_a_day_and_each_holds_a_car_for_at_least_one():
    draws = drawn([(0.29, 2.506), (-1, 0.001)], [(0.299, 1)])
    assert draws.arrival.tolist() == [[-100, 29], [29, NEVER]]
    assert draws.cycle.tolist() == [[1, 251], [100, 0]]
    assert draws.scored.tolist() == [[False, True], [True, False]]


def test_runs_with_no_orders_are_one_place_of_padding():
    assert drawn([], []).arrival.tolist() == [[NEVER], [NEVER]]


def test_a_span_has_the_orders_of_its_first_tick_but_not_those_of_its_end():
    draws = drawn([(-3, 1), (-1, 2), (0, 3), (4, 4), (5, 5)], [(-2, 1)] * 4 + [(1, 6)])
    span = draws.between(-100, 500)
    assert span.arrival.tolist() == [[-100, 0, 400], [100, NEVER, NEVER]]
    assert span.cycle.tolist() == [[200, 300, 400], [600, 0, 0]]
    assert span.scored.tolist() == [[False, True, True], [True, False, False]]


def test_a_span_with_no_orders_is_one_place_of_padding():
    assert drawn([(1, 1), (9, 1)]).between(200, 300).arrival.tolist() == [[NEVER]]


@pytest.mark.parametrize(
    ("free", "arrivals", "cycle", "grace", "on_time", "back"),
    [
        pytest.param(0, [-FAR, 50], 10, 0, 1, 60, id="an order long ago"),
        pytest.param(0, [0, FAR], 10, 0, 2, FAR + 10, id="an order far ahead"),
        pytest.param(FAR, [0, 50], 10, 0, 0, FAR + 20, id="a car that is long away"),
        pytest.param(0, [0, 0], 10, FAR, 2, 20, id="an endless grace"),
        pytest.param(0, [0, 0], FAR, 0, 1, 2 * FAR, id="endless trips"),
        pytest.param(0, [0] * 16, FAR // 16, 0, 1, FAR, id="long trips that add up"),
    ],
)
def test_one_car_is_timed_exactly_however_far_off_the_ticks(
    free, arrivals, cycle, grace, on_time, back
):
    arrival = np.array([arrivals], np.int64)
    draws = Draws(arrival, np.full_like(arrival, cycle), np.ones(arrival.shape, bool))
    served, free_after = serve(np.array([[[free]]], np.int64), draws, grace, 1)
    assert (served.item(), free_after.item()) == (on_time, back)


def test_a_run_that_loses_orders_cannot_use_another_runs_idle_cars():
    three_orders = [(0, 5)] * 3
    free_at = np.array([[[0, 0], [-9000, -9000], [-9000, 300]]])
    on_time, free_after = serve_or_lose(free_at, drawn(*[three_orders] * 3), 0, 2)
    assert on_time.tolist() == [[2, 2, 1]]
    assert free_after.tolist() == [[[500, 500], [500, 500], [300, 500]]]
