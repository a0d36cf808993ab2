"""How a model's fractions of cars are rounded to a calendar of real ones."""

import numpy as np
import pytest

from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.classes import coarse_classes, exact_classes
from fleet.sizing.supply.solver.following import follow
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.program import Clock, Result
from tests.fleet.sizing.supply.solver.by_hand import (
    Car,
    as_one,
    by_flow,
    fleet_of,
    menu,
    no_time,
    offer,
    optimum,
    picture,
    signings,
)
from tests.fleet.sizing.supply.solver.problems import clock

TWO_TERMS = menu((2, None), (4, None))
RIDER = [Car(ends=0, rent=100, rider=0)] * 4  # a split of it is charged 400
ELSEWHERE = Car(home=1, size=[0, 100])


def rounded(problem, flows, timer=None, reduced_costs=None):
    """Return the calendar that follows these flows. There is no time to solve the model again."""
    model = Model(problem, as_one(problem))
    result = Result(by_flow(model, flows), 0, by_flow(model, reduced_costs or {}))
    return follow(model, result, timer or no_time())


def followed(cars, need):
    """Return the calendar that follows a coarse optimum, and how often it was solved again."""
    problem = fleet_of(cars, [need, [0] * len(need)])
    model = Model(problem, coarse_classes(problem, 1000))
    result, solve_again, solves = optimum(model), model.program.solve_again, []

    def counted(*given):
        solves.append(given)
        return solve_again(*given)

    model.program.solve_again = counted
    return follow(model, result, clock()), len(solves)


@pytest.mark.parametrize(
    ("going", "short", "long", "months"),
    [
        (0, 3, 0, [2, 2, 2]),
        (0.4, 1.9, 0.7, [2, 2, 4]),
        (1.6, 1.4, 0, [0, 0, 2]),
        (1.4, 0, 1.6, [0, 4, 4]),
        (2, 4, 0, [0, 2, 2]),
        (0, 0, 0, [0, 0, 0]),
    ],
)
def test_cars_are_shared_among_the_flows_by_largest_remainder(going, short, long, months):
    problem = fleet_of([Car(ends=0, menu=TWO_TERMS)] * 3, [[0] * 4])
    flows = {(0, "return 0"): going, (0, "renew 2"): short, (0, "renew 4"): long}
    assert sorted(rounded(problem, flows).until) == months


def test_the_dearest_car_goes_back_and_the_cheapest_takes_the_longest_term():
    problem = fleet_of([Car(0, rent, menu=TWO_TERMS) for rent in (500, 900, 700)], [[0] * 4])
    flows = {(0, "return 0"): 1, (0, "renew 2"): 1, (0, "renew 4"): 1}
    assert picture(rounded(problem, flows)) == ["0000", "----", "00--"]


@pytest.mark.parametrize(
    ("goes", "stays"),
    [
        pytest.param(Car(0, priority=1), Car(0), id="due to go first"),
        pytest.param(Car(0, 700.5), Car(0, priority=1), id="dearer"),
        pytest.param(Car(0, 630.5, home=1), Car(0), id="saves a move"),
        pytest.param(Car(0, 630, home=1), Car(0, priority=1), id="as dear, with no move"),
        pytest.param(Car(0), Car(0, 629.5, home=1), id="dearer even with a move"),
    ],
)
def test_the_car_that_goes_back_is_the_one_that_saves_the_most(goes, stays):
    """Pool 0 needs a car, and pool 1 none. A car that is still on order is no spare."""
    problem = fleet_of([stays, goes, Car(start=1)], [[1, 0], [0, 0]])
    calendar = rounded(problem, {(0, "return 0"): 1, (0, "renew 2"): 1})
    assert signings(calendar)[:2] == [["renew 2"], []]


def test_a_pool_gives_up_all_its_spare_cars_and_no_more():
    cars = [Car(0, 700), Car(0, 640)] + [Car(0, rent, home=1) for rent in (690, 680, 670)]
    calendar = rounded(fleet_of(cars, [[1], [1]]), {(0, "return 0"): 3, (0, "renew 2"): 2})
    assert picture(calendar) == ["-", "0", "-", "-", "1"]


def test_a_pools_second_spare_car_goes_before_a_dearer_one_that_is_needed():
    cars = [Car(0, 700)] + [Car(0, rent, home=1) for rent in (690, 680, 670)]
    calendar = rounded(fleet_of(cars, [[1], [1]]), {(0, "return 0"): 2, (0, "renew 2"): 2})
    assert picture(calendar) == ["0", "-", "-", "1"]


def test_cars_that_rounding_would_put_over_a_limit_go_back():
    problem = fleet_of([Car(ends=0, menu=TWO_TERMS)] * 3, [[0] * 4], limit=2)
    assert sorted(rounded(problem, {(0, "renew 4"): 3}).until) == [0, 4, 4]


@pytest.mark.parametrize(
    ("flow", "available", "limit", "leased"),
    [(0.4, 9, 9, 0), (2.4, 9, 9, 2), (2.6, 9, 9, 3), (3, 2, 9, 2), (3, 9, 1, 1), (3, 9, 0, 0)],
)
def test_new_cars_are_rounded_and_held_to_the_offer_and_the_limit(flow, available, limit, leased):
    problem = fleet_of([Car()], [[0] * 3], offers=[offer(4, available=available)], limit=limit)
    assert picture(rounded(problem, {(1, "lease 4"): flow})) == ["000"] + ["-00"] * leased


@pytest.mark.parametrize("last_rider", [-1, 1])
@pytest.mark.parametrize(
    ("staying", "lines"), [(3, ["000"] * 3 + ["0--"]), (1, ["0--"] * 3 + ["000"])]
)
def test_the_dearest_rider_chooses_first_and_others_take_what_is_left(last_rider, staying, lines):
    problem = fleet_of([Car(1, rider=0)] * 3 + [Car(1, rider=last_rider)], [[0] * 3])
    flows = {(1, "return 0"): 4 - staying, (1, "renew 2"): staying}
    assert picture(rounded(problem, flows)) == lines


@pytest.mark.parametrize(("dearer", "line"), [("return 0", "00"), ("renew 2", "--")])
def test_where_the_model_keeps_half_a_rider_a_cent_of_reduced_cost_decides(dearer, line):
    flows = {(0, "return 0"): 2, (0, "renew 2"): 2}
    calendar = rounded(fleet_of(RIDER, [[0, 0]]), flows, reduced_costs={(0, dearer): 0.01})
    assert picture(calendar) == [line] * 4


def test_a_rider_that_the_model_keeps_a_small_part_of_goes_back_whole():
    flows = {(0, "return 0"): 0.6, (0, "renew 2"): 0.4, (2, "renew 2"): 0.4}
    assert picture(rounded(fleet_of(RIDER, [[0] * 4]), flows)) == ["----"] * 4


@pytest.mark.parametrize(("need", "kept"), [([1], 4), ([1, 1], 1)])
def test_a_rider_is_split_only_if_that_saves_more_than_a_month_of_its_rent(need, kept):
    """Three spare cars cost 300 a month. The run nearest the model, to return all, is no good."""
    calendar, _ = followed(RIDER, need)
    assert np.count_nonzero(calendar.until) == kept


@pytest.mark.parametrize(
    ("term", "need", "on_hand", "trials"),
    [
        pytest.param(2, [4, 4, 0, 0], [4, 4, 0, 0], 0, id="as the model has it"),
        pytest.param(2, [4, 4, 3, 3], [4, 4, 4, 4], 2, id="only at first as the model has it"),
        pytest.param(12, [2] * 12, [2] * 12, 3, id="as the model has it, but split"),
    ],
)
def test_runs_are_tried_out_unless_the_model_has_the_rider_whole(term, need, on_hand, trials):
    """There is one trial for each first choice: to return all, to keep all, or to split."""
    calendar, solves = followed([car._replace(menu=menu((term, None))) for car in RIDER], need)
    assert (calendar.on_hand().sum(axis=0).tolist(), solves) == (on_hand, trials)


@pytest.mark.parametrize(("riders", "kept", "trials"), [(5, 1, 3), (6, 4, 2)])
def test_a_fleet_of_over_five_riders_tries_only_two_runs_for_each(riders, kept, trials):
    """The split, which is best, is the third nearest to the model."""
    others = [ELSEWHERE._replace(rider=rider) for rider in range(1, riders)]
    calendar, solves = followed(RIDER + others, [1, 1])
    assert (np.count_nonzero(calendar.until[:4]), solves) == (kept, trials)


@pytest.mark.parametrize(("work", "kept"), [(6, 4), (5, 1)])
def test_no_run_is_tried_if_flows_times_riders_are_too_many(monkeypatch, work, kept):
    """There are two flows and three riders. Untried, all go back, and then one is kept."""
    monkeypatch.setattr(tuning, "TRIAL_WORK", work)
    calendar, _ = followed(RIDER + [ELSEWHERE._replace(rider=rider) for rider in (1, 2)], [1])
    assert np.count_nonzero(calendar.until[:4]) == kept


@pytest.mark.parametrize(("cars", "line"), [(49, "--"), (51, "00")])
def test_others_make_good_what_riders_changed_once_that_is_2_percent(monkeypatch, cars, line):
    """The model keeps the cheap car and three of the rider. All four stay, so one is off."""
    monkeypatch.setattr(tuning, "TRIAL_WORK", 0)
    calendar, _ = followed([*RIDER, Car(0, rent=50)] + [ELSEWHERE] * (cars - 5), [4, 4])
    assert picture(calendar)[:5] == ["00"] * 4 + [line]


def exactly(problem):
    model = Model(problem, exact_classes(problem))
    return picture(follow(model, optimum(model), clock()))


def test_an_exact_models_split_of_a_rider_is_followed():
    assert sorted(exactly(fleet_of(RIDER, [[0, 1, 0, 1]]))) == ["----"] * 3 + ["0000"]


def test_an_exact_model_keeps_a_whole_rider_of_which_one_car_is_needed():
    assert exactly(fleet_of(RIDER, [[1]])) == ["0"] * 4


def test_an_exact_models_choice_of_the_car_to_move_is_followed():
    """Moving the first car would take a second move when its lease ends."""
    assert exactly(fleet_of([Car(ends=1), Car()], [[0, 0], [1, 1]])) == ["0-", "11"]


def test_rounding_gives_up_once_the_clock_is_overdue(monkeypatch):
    monkeypatch.setattr(Clock, "overdue", True)
    assert rounded(fleet_of([Car()], [[1]]), {}) is None


def test_rounding_can_be_cancelled():
    def cancel(*_):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        rounded(fleet_of([Car()], [[1]]), {}, Clock(60, cancel))


def test_what_a_rider_takes_beyond_its_flow_does_not_skew_the_other_cars_shares():
    """The rider goes back whole, one car more than the model has. The other two share the rest."""
    car = Car(ends=0, menu=TWO_TERMS)
    problem = fleet_of([car._replace(rider=0)] * 4 + [car] * 2, [[0] * 4])
    flows = {(0, "return 0"): 3, (0, "renew 2"): 1.5, (0, "renew 4"): 1.5}
    assert sorted(rounded(problem, flows).until) == [0, 0, 0, 0, 2, 4]
