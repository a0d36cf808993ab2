"""What the count aims at: a promise for the year, for each month, or the least cost."""

import math

import numpy as np
import pytest

import fleet
from benchmarks import worlds
from benchmarks.worlds import World
from fleet.sizing.needs.queueing import Queue
from fleet.sizing.needs.serving import Draws
from fleet.sizing.needs.tuning import TICKS
from tests.fleet.support import COST, SAMPLE, as_json, printed, steady

pytestmark = pytest.mark.usefixtures("few_runs")


def plant(tmp_path, world, seed=0):
    trips = worlds.run(world, np.random.default_rng(seed), 150)
    worlds.write_detail(trips, tmp_path / "detail.csv")
    worlds.write_costs(150, tmp_path / "cost_per_car.csv")
    return fleet.load(tmp_path)


def test_the_year_keeps_the_promise_and_says_what_its_worst_month_gets(tmp_path):
    read = plant(tmp_path, World(season=0.5))
    year, each = fleet.simulate(read), fleet.simulate(read, each_month=True)
    needs = [month.cars_needed for month in year.months]
    assert min(needs) < 0.7 * max(needs)
    assert max(needs) == year.cars_needed == each.cars_needed
    assert max(month.cars_needed for month in each.months) > 1.05 * year.cars_needed
    worst = as_json(year)["worst_month"]
    assert worst["month"] in ("2025-04", "2025-05", "2025-06")
    assert 0.6 < worst["service"] < 0.95 <= each.worst_month.service
    assert f"gets {math.floor(1000 * worst['service']) / 10}% on time." in printed(year)


def test_a_quiet_month_gives_up_only_cars_that_it_can_spare(tmp_path):
    read = plant(tmp_path, World(season=0.5))
    months = {level: fleet.simulate(read, each_month=True, service=level) for level in (0.95, 0.99)}
    quiet = [result.months[9].cars_needed for result in (*months.values(), fleet.simulate(read))]
    assert quiet[0] < quiet[1] == quiet[2]


@pytest.mark.parametrize("name", ["workbook.xlsx", "chemicals.xlsx"])
def test_the_three_commands_use_one_need(name):
    read = fleet.load(SAMPLE.with_name(name))
    simulated, planned, calendar = fleet.simulate(read), fleet.plan(read), fleet.leases(read)
    assert [p.cars_needed for p in planned.pools] == [p.cars_needed for p in simulated.pools]
    needs = [month.cars_needed for month in simulated.months]
    assert [month.cars_needed for month in calendar.months[:12]] == needs
    assert max(needs) <= simulated.cars_needed


def test_the_losses_agree_with_erlangs_formula():
    random = np.random.default_rng(1)
    arrival = np.cumsum(random.exponential(2 * TICKS, (200, 1500)), axis=1).astype(np.int64)
    cycle = np.ceil(random.gamma(4, 5 * TICKS, arrival.shape)).astype(np.int64)
    queue = Queue(Draws(arrival, cycle, arrival > 200 * TICKS), 0, loses=True)
    for cars in (6, 10, 14):
        terms = [10**busy / math.factorial(busy) for busy in range(cars + 1)]
        assert 1 - queue.share(cars) == pytest.approx(terms[-1] / sum(terms), abs=0.005)


@pytest.mark.parametrize("price", [2000, 20_000])
def test_the_count_costs_little_more_than_the_best(tmp_path, price):
    world = World(season=0.3)

    def cost(cars):
        return 12 * worlds.RENT * cars + price * worlds.missed(world, cars)

    sizes = [
        fleet.simulate(plant(tmp_path, world, seed), shortage_cost=price).cars_needed
        for seed in range(3)
    ]
    assert np.mean(list(map(cost, sizes))) < 1.06 * min(map(cost, range(60, 100, 2)))


@pytest.mark.parametrize(("price", "cars", "missed"), [(220, 0, 365), (240, 10, 0)])
def test_a_car_is_kept_only_if_its_loads_would_cost_more_than_its_rent(
    tmp_path, price, cars, missed
):
    """A car makes 36.5 loads a year for 8,400, which is 230 each."""
    result = fleet.simulate(
        fleet.load(steady(365, cars=20).csv(tmp_path)), shortage_cost=price, grace=0
    )
    document = as_json(result)
    assert (document["cars_needed"], document["missed_loads"]) == (cars, missed)
    assert (document["shortage_cost"], document["service"]) == (price, 1 - missed / 365)
    assert f"About {missed} a year go another way, for {missed * price:,} more." in printed(result)
    assert f"the cars needed cost {8400 * cars:,} a year." in printed(result)


def test_owned_cars_are_used_before_any_truck(tmp_path):
    tables = steady(365, cars=20).put(COST, "Monthly Cost", [0] * 4 + [700] * 16)
    assert fleet.simulate(fleet.load(tables.csv(tmp_path)), shortage_cost=100).cars_needed == 4


def test_the_cost_curve_is_lowest_at_the_count(tmp_path):
    result = fleet.simulate(plant(tmp_path, World()), shortage_cost=3000)
    best = min(result.costs, key=lambda point: point.rent + point.shortage)
    assert best.cars == result.cars_needed
    assert (best.rent, best.shortage) == pytest.approx(
        (12 * worlds.RENT * best.cars, 3000 * result.missed_loads), rel=0.01
    )


def test_a_price_and_a_promise_in_one_place_are_refused_and_a_flag_beats_settings(tmp_path):
    tables = steady(100, cars=20)
    with pytest.raises(fleet.OptionError, match="--service or --shortage-cost, not both"):
        fleet.simulate(fleet.load(tables.csv(tmp_path)), shortage_cost=100, service=0.9)
    tables["Settings"] = [["Option", "Value"], ["shortage-cost", 100]]
    read = fleet.load(tables.csv(tmp_path))
    assert [fleet.simulate(read, service=each).cars_needed for each in (None, 0.9)] == [0, 10]
    tables["Settings"].append(["service", 0.9])
    read = fleet.load(tables.csv(tmp_path))
    assert fleet.simulate(read, shortage_cost=100).cars_needed == 0
    with pytest.raises(fleet.OptionError, match="in Settings, not both"):
        fleet.simulate(read)


def test_a_price_needs_a_rent(tmp_path):
    read = fleet.load(steady(100, cars=20).without(COST).csv(tmp_path))
    with pytest.raises(fleet.InputError, match="weighed against the rent"):
        fleet.simulate(read, shortage_cost=100)
