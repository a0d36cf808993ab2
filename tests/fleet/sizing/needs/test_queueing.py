"""The queue of orders agrees with serving them one by one, and with Erlang's formula."""

import heapq
import math
from datetime import timedelta
from fractions import Fraction

import numpy as np
import pytest

import fleet
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.tuning import TICKS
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
