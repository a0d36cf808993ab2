"""How a count of cars is rounded."""

from fleet.sizing.needs.work.pools import in_service, whole_cars, with_reserve


def test_reserve_is_exact():
    assert [with_reserve(cars, 0.1) for cars in (50, 51, 0)] == [55, 57, 0]


def test_only_whole_cars_are_left_in_service():
    assert [in_service(cars, 0.1) for cars in (54, 55, 56)] == [49, 50, 50]


def test_float_noise_adds_no_car():
    assert [whole_cars(cars) for cars in (50 * 1.1, 55.01)] == [55, 56]


def test_noise_is_whatever_is_under_a_millionth_of_a_car():
    assert [whole_cars(cars) for cars in (44.0000001, 44.000001)] == [44, 45]
