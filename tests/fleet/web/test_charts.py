"""Where the marks of the page's charts go."""

import pytest

from fleet.report.sentences.review import Bar
from fleet.web import charts


@pytest.mark.parametrize(
    ("arguments", "ticks"),
    [
        ((0, 47), [0, 10, 20, 30, 40, 50]),
        ((23, 31), [22, 24, 26, 28, 30, 32]),
        ((5, 5), [5, 6]),
        ((0.97, 1, 0.01), [0.97, 0.98, 0.99, 1]),
    ],
)
def test_ticks_are_round_and_take_in_both_ends(arguments, ticks):
    assert charts.ticks(*arguments) == ticks


def test_stairs_are_level_over_each_slot_and_higher_values_are_nearer_the_top():
    points = charts.plot([0, 2], [0, 10]).stairs([0, 10])
    assert points == "52.0,202.0 336.0,202.0 336.0,22.0 620.0,22.0"


def test_amounts_are_in_thousands_up_to_a_million():
    assert list(map(charts.short_amount, (250_000, 1e6, 1.5e6))) == ["250k", "1M", "1.5M"]


def test_a_total_starts_at_the_left_and_a_change_at_the_count_before_it():
    bars = [Bar("Now", 100, 100, True), Bar("Spare", -20, 80), Bar("Growth", 0, 80)]
    spans = [(span.start, span.length) for span in charts.waterfall(bars)]
    assert spans == [(0, 100), (50, 50), (50, 0.3)]  # the axis runs from 60 to 100


def test_a_step_may_be_five():
    assert charts.ticks(0, 23) == [0, 5, 10, 15, 20, 25]


def test_a_position_is_given_to_a_tenth():
    assert charts.Axis([0, 3], start=0, end=100).position(1) == 33.3


@pytest.mark.parametrize(("cars", "length"), [(0, 0.3), (1, 100)])
def test_a_fleet_of_one_car_or_none_still_has_a_bar(cars, length):
    (span,) = charts.waterfall([Bar("Now", cars, cars, True)])
    assert (span.start, span.length) == (0, length)


def test_a_bars_length_is_free_of_float_noise():
    bars = [Bar("Now", 3, 3, True), Bar("Spare", -1, 2)]
    assert charts.waterfall(bars)[1][1:] == (66.7, 33.3)
