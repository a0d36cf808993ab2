"""Which models the search solves, and what it claims of its answer."""

import pytest

from fleet.sizing.supply.solver import search, tuning
from fleet.sizing.supply.solver.classes import coarse_classes, exact_classes
from fleet.sizing.supply.solver.draft import renewing_all
from fleet.sizing.supply.solver.model import Model
from fleet.sizing.supply.solver.program import Clock, Program
from fleet.sizing.supply.solver.search import solve
from tests.fleet.sizing.supply.solver.by_hand import Car, fleet_of, menu, no_time, offer, picture
from tests.fleet.sizing.supply.solver.problems import clock

FIRST, EXACT, OTHERS = [0.2], ["exact"], [0.4, 0]  # a coarse model goes by its spare room


def half_needed(months, need=1, short=0):
    """Return a whole rider of two cars at 500 and 900, which the linear bound is free to split.

    A second pool, which they may not join, is `short` of so many cars.
    """
    cars = [Car(0, rent, rider=0, size=[100, 0], menu=menu((3, None))) for rent in (500, 900)]
    return fleet_of(cars, [[need] * months, [short] * months], whole_riders=True)


def badly_packed(months):
    """Return pools that both have their room only if one car is traded for two."""
    cars = [Car(size=70), Car(size=40, home=1), Car(size=40, home=1)]
    return fleet_of(cars, [[1] * months] * 2, litres=[[80] * months, [70] * months])


def one_car_for_two_pools():
    """Return a plan in which half the car would do for each pool, so the linear bound is 0."""
    return fleet_of([Car(size=200)], [[0], [0]], litres=[[100], [100]])


def two_last_resorts(months):
    """Return two pools that each need half of a new car that nobody offered."""
    litres = [[100] * months] * 2
    new = {"offers": [offer()], "new_sizes": [200], "last_resort": True}
    return fleet_of([Car(size=0)], [[0] * months] * 2, litres, **new)


@pytest.fixture
def models(monkeypatch):
    """The models that the search builds, in order."""
    built = []

    def noted(problem, classes, spare_room=0):
        built.append("exact" if classes.exact else spare_room)
        return Model(problem, classes, spare_room)

    monkeypatch.setattr(search, "Model", noted)
    return built


@pytest.fixture
def not_tiny(monkeypatch):
    monkeypatch.setattr(tuning, "TINY_CELLS", 0)


@pytest.fixture
def never_exact(monkeypatch, not_tiny):
    monkeypatch.setattr(tuning, "MOST_PLAN_CELLS", 0)


def solved(problem, gap=0.01, thorough=False):
    return solve(problem, gap, clock(), thorough)


def about(money):
    return pytest.approx(money, abs=0.01)


def test_with_no_time_all_but_the_present_leases_might_be_saved():
    """The bound allows 0.0004 for the car and for a new one, and a billionth of the total."""
    outcome = solve(fleet_of([Car(ends=1)], [[1, 1, 1]]), 0.01, no_time(), thorough=True)
    assert picture(outcome.calendar) == ["000"]
    assert outcome.possible_saving == pytest.approx(1400 + 0.0008 + 0.0000021, abs=1e-8)


def test_no_more_than_the_whole_cost_might_be_saved():
    problem = fleet_of([Car(ends=0)], [[1, 1]], storage=30)
    assert solve(problem, 0.01, no_time(), thorough=False).possible_saving == about(1400)


def test_the_charge_for_a_split_is_not_money_that_might_be_saved():
    problem = fleet_of([Car(1, rider=0), Car(1, rider=0, retires=1)], [[1, 1, 1]])
    outcome = solve(problem, 0.01, no_time(), thorough=False)
    assert (outcome.calendar.score().splits, outcome.possible_saving) == (1400, about(2 * 700))


@pytest.mark.parametrize(
    ("need", "gap", "timer", "avoidable", "cut_short"),
    [
        ([1, 1, 1], 0.66, no_time, 0, True),
        ([1, 1, 1], 0.67, no_time, 0, False),
        ([1, 1, 2], 0.67, no_time, 1, True),
        ([1, 1, 2], 0.01, clock, 0, False),
    ],
)
def test_a_search_is_cut_short_if_time_ends_with_anything_open(
    need, gap, timer, avoidable, cut_short
):
    """Two thirds of the cost and all of the shortfall are open until a model is solved."""
    outcome = solve(fleet_of([Car(ends=1)], [need]), gap, timer(), thorough=False)
    assert (outcome.avoidable_shortfall, outcome.cut_short) == (avoidable, cut_short)


@pytest.mark.usefixtures("not_tiny")
@pytest.mark.parametrize(
    ("problem", "gap", "thorough", "expected"),
    [
        pytest.param(half_needed(2, need=2), 0.01, True, FIRST, id="proven"),
        pytest.param(half_needed(2), 0.01, False, FIRST, id="gap open"),
        pytest.param(half_needed(2), 0.64, True, FIRST + OTHERS, id="gap open, thorough"),
        pytest.param(half_needed(2), 0.65, True, FIRST, id="gap reached, thorough"),
        pytest.param(half_needed(1), 0.64, False, FIRST + EXACT, id="plan, gap open"),
        pytest.param(half_needed(1), 0.65, False, FIRST, id="plan, gap reached"),
        pytest.param(half_needed(2, short=1), 0.01, False, FIRST, id="shortage proven"),
        pytest.param(half_needed(2, short=1), 0.65, True, FIRST, id="shortage proven, thorough"),
        pytest.param(badly_packed(2), 0.01, False, FIRST + OTHERS, id="shortage in doubt"),
        pytest.param(two_last_resorts(2), 0.01, False, FIRST, id="signings in doubt"),
        pytest.param(two_last_resorts(2), 1, True, FIRST, id="signings in doubt, thorough"),
        pytest.param(two_last_resorts(1), 1, False, FIRST + EXACT, id="plan, signings in doubt"),
    ],
)
def test_the_search_goes_on_only_while_it_may_pay(models, problem, gap, thorough, expected):
    """A rider that is half needed might save 900 of each 1,400, which is 64.3%."""
    assert not solved(problem, gap, thorough).cut_short
    assert models == expected


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize(
    ("setting", "months", "cells", "saving"),
    [
        ("TINY_CELLS", 3, 6, 0),
        ("TINY_CELLS", 3, 5, 3 * 900),
        ("MOST_PLAN_CELLS", 1, 2, 0),
        ("MOST_PLAN_CELLS", 1, 1, 900),
    ],
)
def test_a_small_enough_exact_model_closes_the_gap(monkeypatch, setting, months, cells, saving):
    """Two unlike cars that may join one pool are two cells a month."""
    monkeypatch.setattr(tuning, setting, cells)
    assert solved(half_needed(months)).possible_saving == about(saving)


@pytest.mark.parametrize(("rider", "expected"), [(-1, FIRST), (0, FIRST + EXACT)])
def test_with_no_money_to_save_only_a_split_calls_for_the_exact_model(models, rider, expected):
    outcome = solved(fleet_of([Car(0, rider=rider, menu=menu((4, None)))] * 2, [[1] * 4]))
    assert (sorted(picture(outcome.calendar)), outcome.possible_saving) == (["----", "0000"], 0)
    assert models == expected


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize("problem", [badly_packed(1), one_car_for_two_pools()])
def test_a_shortage_that_the_linear_bound_does_not_have_might_be_avoidable(problem):
    outcome = solved(problem)
    assert (outcome.calendar.short().sum(), outcome.avoidable_shortfall) == (1, 1)


@pytest.mark.parametrize("months", [1, 2])
def test_the_exact_model_ends_a_shortage_that_rounding_left_though_no_money_is_saved(months):
    outcome = solved(badly_packed(months))
    assert picture(outcome.calendar) == ["1" * months, "0" * months, "0" * months]
    assert outcome.calendar.score() == (0, 3 * 700 * months + 3 * 70, 0)
    assert (outcome.avoidable_shortfall, outcome.possible_saving) == (0, 0)


def test_the_exact_model_proves_a_shortage_that_the_linear_bound_cannot():
    outcome = solved(one_car_for_two_pools())
    assert (outcome.calendar.short().tolist(), outcome.avoidable_shortfall) == ([[0], [1]], 0)


def test_the_exact_model_finds_the_cheaper_of_two_ways_to_get_the_room():
    """The cheapest litres are in two cars of 60 at 400. One of 100 at 700 costs less than both."""
    cars = [Car(0, 400, size=60)] * 2 + [Car(0, 700)]
    outcome = solved(fleet_of(cars, [[0, 0]], litres=[[100, 100]]))
    assert (picture(outcome.calendar), outcome.possible_saving) == (["--", "--", "00"], 0)


@pytest.mark.parametrize(
    ("problem", "gap", "thorough", "expected"),
    [
        (half_needed(2), 0.1, True, [(0.05, None)]),
        (half_needed(2), 0.1, False, [(0, 200)]),
        (half_needed(2), 0.9, True, [(0, 200)]),
        (badly_packed(1), 0.9, False, [(0, 200), (0, 200)]),
    ],
)
def test_an_exact_solve_stops_at_200_nodes_unless_a_thorough_search_needs_the_gap(
    monkeypatch, problem, gap, thorough, expected
):
    limits, real_solve = [], Program.solve

    def noted(program, timer, integer=False, **options):
        if integer:
            limits.append((options["mip_rel_gap"], options.get("mip_max_nodes")))
        return real_solve(program, timer, integer, **options)

    monkeypatch.setattr(Program, "solve", noted)
    assert solved(problem, gap, thorough).possible_saving == 0
    assert limits == expected


def test_an_exact_solve_that_stops_early_leaves_open_what_it_did_not_prove(monkeypatch):
    """Each bound is 1 short. That on the cost counts the rider's split, as the calendar does."""
    real_solve = Program.solve

    def stopped_early(*given, **named):
        result = real_solve(*given, **named)
        return result._replace(bound=result.bound - 1)

    monkeypatch.setattr(Program, "solve", stopped_early)
    problem = fleet_of([Car(0, rider=0), Car(0, rider=0, retires=0)], [[4]])
    searched = search._Search(renewing_all(problem, clock()), 0.01, clock())
    searched._solve_exact(exact_classes(problem), thorough=False)
    assert searched.score == (3, 700 + 1400, 1400)
    assert (searched.least_shortfall, searched.possible_saving) == (2, about(1))


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize("most_cells", [0, 1000])
def test_the_bound_is_the_cheaper_cars_rent_even_if_rents_are_merged(monkeypatch, most_cells):
    monkeypatch.setattr(tuning, "MOST_CELLS", most_cells)
    cars = [Car(0, rent, rider=0) for rent in (500, 900)]
    assert solved(fleet_of(cars, [[1, 1]], whole_riders=True)).possible_saving == about(2 * 900)


@pytest.mark.usefixtures("never_exact")
def test_a_shortage_that_cannot_be_helped_leaves_the_possible_saving_as_it_was():
    assert solved(half_needed(3, short=1)).possible_saving == about(3 * 900)


LAST_MONTH = [[0] * 5 + [1]]
UNUSED = Car(rent=1, size=0)


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize(
    "problem",
    [
        pytest.param(fleet_of([Car(0)], LAST_MONTH), id="rent"),
        pytest.param(fleet_of([Car(0)], LAST_MONTH, storage=5000), id="storage"),
        pytest.param(fleet_of([Car()], [[0], [1]], move=50_000), id="move"),
        pytest.param(
            fleet_of([Car(size=[100, 40])] * 5, [[0], [2]], move=50_000), id="moves of small cars"
        ),
        pytest.param(fleet_of([Car(0, size=60)] * 5, [[3]]), id="rents of small cars"),
        pytest.param(fleet_of([UNUSED], [[1]], offers=[offer(rent=5000)]), id="new rent"),
        pytest.param(fleet_of([UNUSED], [[1]], offers=[offer(delivery=9000)]), id="delivery"),
        pytest.param(fleet_of([UNUSED], [[1]], offers=[offer(return_cost=9000)]), id="return"),
        pytest.param(
            fleet_of([UNUSED], [[1] + [0] * 5], offers=[offer(6)], storage=500), id="new storage"
        ),
    ],
)
def test_no_cost_makes_the_linear_bound_prefer_a_shortage(problem):
    """Such a bound would be below the cost of the only calendar that is not short."""
    outcome = solved(problem)
    assert (outcome.calendar.short().sum(), outcome.possible_saving) == (0, 0)


@pytest.mark.usefixtures("never_exact")
@pytest.mark.parametrize(("size", "again"), [(100, 1), (200, 0)])
def test_a_model_is_solved_again_with_spare_room_only_if_room_binds(monkeypatch, size, again):
    solves, real_solve = [], Program.solve_again

    def noted(*given, **named):
        solves.append(given)
        return real_solve(*given, **named)

    monkeypatch.setattr(Program, "solve_again", noted)
    outcome = solved(fleet_of([Car(0, size=size)] * 3, [[1]], litres=[[150]]))
    assert (outcome.calendar.short().sum(), len(solves)) == (0, again)


@pytest.mark.parametrize(("cars", "cells"), [(500, 8000), (600, 9000), (1300, 18_000)])
def test_a_coarse_model_has_15_cells_a_car_within_limits(monkeypatch, cars, cells):
    budgets = []

    def noted(problem, most_cells):
        budgets.append(most_cells)
        return coarse_classes(problem, most_cells)

    monkeypatch.setattr(search, "coarse_classes", noted)
    assert solved(fleet_of([Car()] * cars, [[1]])).possible_saving == 0
    assert budgets == [cells]


@pytest.mark.parametrize(
    ("problem", "gaps"),
    [(half_needed(2), ["64.29%", "0.00%"]), (fleet_of([Car(rent=0)], [[1]]), ["0.00%"])],
)
def test_progress_names_each_stage_and_the_gap_after_each_model(problem, gaps):
    tasks = []
    solve(problem, 0.01, Clock(60, lambda task, *_: tasks.append(task)), thorough=False)
    within = [f"Within {gap} of the best" for gap in gaps]
    assert list(dict.fromkeys(tasks)) == ["Renewing every car", "Choosing cars", *within]


@pytest.mark.parametrize(("limit", "rent"), [(0, 700), (1, 100)])
def test_the_search_may_spend_a_limit_that_renewing_all_leaves_unused(limit, rent):
    problem = fleet_of([Car(0, menu=menu((2, 700), (4, 100)))], [[1] * 4], limit=limit)
    assert solved(problem).calendar.costs().sum() == 4 * rent


def test_if_no_model_is_solved_in_time_the_first_calendar_stands_with_all_left_open(monkeypatch):
    real_solve = Program.solve

    def out_of_time(program, _, integer=False, **options):
        return real_solve(program, no_time(), integer, presolve="off", **options)

    monkeypatch.setattr(Program, "solve", out_of_time)
    outcome = solved(half_needed(2))
    assert (picture(outcome.calendar), outcome.possible_saving) == (["00", "00"], about(2 * 1400))


def test_the_gap_is_a_share_of_the_whole_cost_of_the_best_calendar_so_far():
    """The dear rider goes back, and 900 of each 1,400 might still be saved."""
    cars = [Car(0, 500, rider=0), Car(0, 900, rider=0), Car(0, 5000, rider=1)]
    problem, tasks = fleet_of(cars, [[1, 1]], whole_riders=True), []
    solve(problem, 0.01, Clock(60, lambda task, *_: tasks.append(task)), thorough=False)
    assert "Within 64.29% of the best" in tasks


@pytest.mark.usefixtures("never_exact")
def test_a_plan_too_large_for_the_exact_model_is_still_repacked():
    """The cheapest litres are in two cars of 60 at 400. One of 100 at 700 costs less than both."""
    small = Car(0, 400, size=60, menu=menu(), monthly=True)
    cars = [small, small, small._replace(rent=700, size=100)]
    assert picture(solved(fleet_of(cars, [[1]])).calendar) == ["-", "-", "0"]


@pytest.mark.usefixtures("never_exact")
def test_a_solvers_rounding_error_does_not_prove_a_shortage_unavoidable(monkeypatch):
    real_solve = Program.solve

    def slightly_over(*given, **named):
        result = real_solve(*given, **named)
        return result._replace(values=result.values + 1e-7)

    monkeypatch.setattr(Program, "solve", slightly_over)
    assert solved(one_car_for_two_pools()).avoidable_shortfall == 1
