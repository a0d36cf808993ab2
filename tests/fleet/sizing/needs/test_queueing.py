"""The queue of orders agrees with serving them one by one, and with Erlang's formula."""

import heapq
import math
from datetime import timedelta
from fractions import Fraction

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.queueing import Queue, sizes_at_once, smallest_fleet
from fleet.sizing.needs.serving import NEVER, Draws
from fleet.sizing.needs.tuning import TICKS
from tests.fleet.sizing.needs.on_paper import drawn
from tests.fleet.support import DAY_ONE, DETAIL, steady


def last_scored(arrival, cycle, scored):
    return Draws(
        arrival, cycle, np.broadcast_to(np.arange(arrival.shape[1])[::-1] < scored, cycle.shape)
    )


def one_by_one(arrivals, cycles, cars, grace, scored):
    free, on_time = [0] * cars, []
    for arrival, cycle in zip(arrivals, cycles, strict=True):
        start = max(arrival, heapq.heappop(free))
        heapq.heappush(free, start + cycle)
        on_time.append(start - arrival <= grace)
    return sum(on_time[-scored:])


@pytest.mark.parametrize("seed", range(25))
def test_blocks_agree_with_serving_one_by_one(seed, monkeypatch):
    if seed % 2:  # search as for a large pool
        monkeypatch.setattr("fleet.sizing.needs.queueing._SMALL_POOL", 0)
    random = np.random.default_rng(seed)
    scale = 10**7 if seed % 5 == 0 else 1  # past 32 bits
    arrival = np.sort(random.integers(0, 300, (3, 120)), axis=1) * scale
    cycle = random.integers(random.integers(1, 30), 60, (3, 120)) * scale
    draws, grace = last_scored(arrival, cycle, 70), int(random.integers(5)) * scale
    exact = {
        cars: [one_by_one(*run, cars, grace, 70) for run in zip(arrival, cycle, strict=True)]
        for cars in [*range(1, 45), 130]
    }
    queue = Queue(draws, grace)
    queue.try_sizes(exact)
    assert {cars: queue.on_time(cars).tolist() for cars in exact} == exact
    for service in (Fraction(1, 2), Fraction(95, 100), Fraction(1)):
        smallest = min(cars for cars, runs in exact.items() if sum(runs) >= service * 210)
        assert Queue(draws, grace).cars_needed(service) == smallest


@pytest.mark.parametrize("seed", range(10))
def test_runs_of_different_lengths_are_served_as_if_alone(seed):
    random = np.random.default_rng(seed)
    run = np.repeat([0, 1, 3], [90, 20, 55])
    day, days = random.integers(-30, 200, len(run)), random.integers(1, 40, len(run))
    queue = Queue(Draws.of(4, run, day, days, day >= 0), 2 * TICKS)
    for cars in (1, 4, 9):
        alone = []
        for own in (np.flatnonzero(run == each) for each in range(4)):
            own = own[np.argsort(day[own], kind="stable")]
            alone.append(one_by_one(day[own] + 30, days[own], cars, 2, (day[own] >= 0).sum()))
        assert queue.on_time(cars).tolist() == alone


def erlang_c_on_time(cars, rate, cycle, grace):
    load = rate * cycle
    queued = load**cars / math.factorial(cars) * cars / (cars - load)
    waits = queued / (queued + sum(load**busy / math.factorial(busy) for busy in range(cars)))
    return 1 - waits * math.exp(-(cars - load) * grace / cycle)


@pytest.mark.parametrize("grace", [0, 3])
def test_queue_agrees_with_erlang_c(grace):
    random = np.random.default_rng(1)
    arrival = np.cumsum(random.exponential(2 * TICKS, (600, 2500)), axis=1).astype(np.int64)
    cycle = np.ceil(random.exponential(20 * TICKS, arrival.shape)).astype(np.int64)
    queue = Queue(last_scored(arrival, cycle, 2000), grace * TICKS)
    queue.try_sizes((12, 14, 16))
    for cars in (12, 14, 16):
        share = queue.on_time(cars).mean() / 2000
        assert share == pytest.approx(erlang_c_on_time(cars, 0.5, 20, grace), abs=0.01)


@pytest.mark.usefixtures("few_runs")
def test_workbook_of_poisson_orders_agrees_with_erlang_c(tmp_path):
    random, tables = np.random.default_rng(2), steady(3000)
    days = np.sort(random.integers(0, 30_000, 3000)).tolist()
    tables.put(DETAIL, "Ship Date", [DAY_ONE + timedelta(day) for day in days])
    tables.put(DETAIL, "Cycle Time", (-60 * np.log((np.arange(3000) + 0.5) / 3000)).tolist())
    (pool,) = fleet.simulate(
        fleet.load(tables.csv(tmp_path)), grace=5, service=0.9, future="history"
    ).pools
    formula = {cars: erlang_c_on_time(cars, 0.1, 60, 5) for cars in range(9, 14)}
    assert {p.cars: p.service for p in pool.curve if p.cars in formula} == pytest.approx(
        formula, abs=0.03
    )
    assert pool.cars_needed == min(cars for cars, share in formula.items() if share >= 0.9)


def lost_one_by_one(days, cycles, cars, grace):
    free, served = [-math.inf] * cars, 0
    for day, cycle in zip(days, cycles, strict=True):
        if free[0] <= day + grace:
            heapq.heapreplace(free, max(day, free[0]) + cycle)
            served += day >= 0
    return served


@pytest.mark.parametrize("seed", range(15))
def test_an_order_with_no_car_in_time_takes_none(seed):
    random = np.random.default_rng(seed)
    run = np.repeat([0, 1, 3], [120, 20, 75])
    day, grace = random.integers(-30, 200, len(run)), int(random.integers(6))
    days = random.integers(random.integers(1, 20), 40, len(run))
    queue = Queue(Draws.of(4, run, day, days, day >= 0), grace * TICKS, loses=True)
    queue.try_sizes(range(1, 25))
    for cars in range(1, 25):
        rows = [np.flatnonzero(run == each) for each in range(4)]
        rows = [own[np.argsort(day[own], kind="stable")] for own in rows]
        alone = [lost_one_by_one(day[own], days[own], cars, grace) for own in rows]
        assert queue.on_time(cars).tolist() == alone


def test_a_fleets_record_is_over_all_runs_and_leaves_out_the_warm_up():
    queue = Queue(drawn([(-1, 9), (0, 9), (0, 9), (0, 9)], [(0, 9)]), grace=0)
    assert queue.on_time(2).tolist() == [1, 1]
    assert (queue.share(2), queue.missed(2), queue.most_cars_out()) == (2 / 4, 2 / 2, 4)


def test_with_no_orders_no_car_is_out_and_none_is_late():
    queue = Queue(drawn([], []), grace=0)
    assert (queue.most_cars_out(), queue.share(0), queue.cars_needed(Fraction(1), 3)) == (0, 1, 3)


def test_even_the_shortest_trips_take_a_car_each():
    assert Queue(drawn([(0, 0.01)] * 3), grace=0).most_cars_out() == 3


def test_the_order_that_comes_as_a_car_is_back_takes_that_car():
    queue = Queue(drawn([(0, 2), (1, 5), (2, 1), (2, 1)]), grace=0)
    assert queue.cars_out(0).tolist() == [[1, 2, 2, 3]]
    assert queue.in_use(np.array([-1, 0, 200, 300, 600])).tolist() == [[0, 1, 3, 1, 0]]


@pytest.mark.parametrize(("at_least", "cars"), [(0, 1), (4, 4)])
def test_one_car_does_for_orders_that_never_meet_unless_more_are_asked_for(at_least, cars):
    queue = Queue(drawn([(0, 1), (5, 1)]), grace=2 * TICKS)
    assert queue.cars_needed(Fraction(1), at_least) == cars


def test_sizes_that_are_far_apart_can_be_tried_in_one_call():
    queue = Queue(drawn([(0, 9)] * 40), grace=0)
    queue.try_sizes([1, 2, 30, 50])
    assert [queue.missed(cars) for cars in (1, 2, 30, 50)] == [39, 38, 10, 0]


@pytest.mark.parametrize("best", [0, 1, 9, 19, 21, 34, 39, 40])
def test_the_cheapest_fleet_has_the_cars_that_earn_their_rent(best):
    """A car costs 3 and saves 2 a load. So it pays for two rushes, and not for one."""
    queue = Queue(drawn([(0, 1)] * 40 + [(5, 1)] * best), grace=0, loses=True)
    assert queue.cheapest(lambda cars, missed: 3 * cars + 2 * missed) == best


def searched(lower_bound, need, on_time_with):
    """Search 200 runs for the size that does as well as `need`. Return the sizes of each round."""
    on_time, rounds = {}, []

    def try_sizes(sizes):
        assert sizes
        assert min(sizes) >= lower_bound
        assert on_time.keys().isdisjoint(sizes)
        rounds.append(sizes)
        on_time.update({cars: np.array([on_time_with(cars)]) for cars in sizes})

    assert smallest_fleet(lower_bound, on_time_with(need), 200, on_time, try_sizes) == need
    return rounds


@pytest.mark.parametrize("need", range(1000, 1060, 3))
def test_a_large_pool_near_its_bound_takes_four_simulations_if_each_car_gains_alike(need):
    rounds = searched(1000, need, lambda cars: 7 * cars)
    assert {len(sizes) for sizes in rounds} == {1}
    assert len(rounds) <= 4
    assert max(rounds) < [1060]


@pytest.mark.parametrize("need", range(20, 25))
def test_a_small_pool_near_its_bound_is_settled_by_one_round_of_five_sizes(need):
    assert searched(20, need, lambda cars: cars) == [[20, 21, 22, 23, 24]]


@pytest.mark.parametrize(("lower_bound", "most_rounds"), [(20, 15), (1000, 22)])
@pytest.mark.parametrize("need", [1777, 3001, 4500])
def test_a_need_far_over_its_bound_takes_few_rounds_even_if_no_try_hints_at_it(
    lower_bound, most_rounds, need
):
    """Strides that double, and then brackets that halve, each take a logarithm of the distance."""
    assert len(searched(lower_bound, need, lambda cars: int(cars >= need))) <= most_rounds


@pytest.mark.parametrize("need", range(1040, 1280, 40))
def test_the_search_beats_halving_where_each_car_gains_less_than_the_last(need):
    """Five strides reach 1,269, and halving the last of them would take seven more."""
    assert len(searched(1000, need, lambda cars: 10**6 - 10**9 // cars)) <= 9


def test_a_search_strides_by_3_percent_of_its_bound_and_after_three_misses_doubles_its_stride():
    rounds = searched(1000, 1200, lambda cars: cars)
    assert rounds[:5] == [[1029], [1059], [1089], [1149], [1269]]


def test_only_a_pool_of_under_8000_cars_in_all_runs_tries_several_sizes_at_once():
    assert [sizes_at_once(cars, runs=200) for cars in (39, 40)] == [5, 1]


def batches(runs, sizes):
    """Return the fleets that are simulated together, for runs of 40 orders that come at once."""
    ones = np.ones((runs, 40), np.int64)
    queue, fleets = Queue(Draws(ones, ones, ones > 0), grace=0), []

    def serve(free_at, *_):
        fleets.append((free_at[:, 0] < NEVER).sum(axis=1).tolist())
        return np.zeros(free_at.shape[:2], np.int64), free_at

    queue.serve = serve
    queue.try_sizes(sizes)
    return fleets


@pytest.mark.parametrize(
    ("runs", "sizes", "together"),
    [
        pytest.param(1, [10, 24, 25, 30], [[10, 24], [25, 30]], id="up to about twice the least"),
        pytest.param(10_000, [18, 19, 20, 21], [[18, 19, 20], [21]], id="as fit in the cache"),
        pytest.param(1, [1000], [[40]], id="no more cars than orders"),
    ],
)
def test_like_sizes_are_simulated_together_within_a_bound_on_memory(runs, sizes, together):
    assert batches(runs, sizes) == together
