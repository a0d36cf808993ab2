from datetime import timedelta

import pytest

import fleet
from tests.fleet.random_fleets import random_fleet
from tests.fleet.support import DAY_ONE, DETAIL, LEGS, LIST, SAMPLE, about, as_json, steady


@pytest.fixture(scope="module")
def sample():
    return fleet.simulate(fleet.load(SAMPLE))


@pytest.fixture(autouse=True)
def few_runs_but_on_the_sample(request):
    if "sample" not in request.fixturenames:
        request.getfixturevalue("few_runs")


def needed(tmp_path, tables, **options):
    return fleet.simulate(fleet.load(tables.csv(tmp_path)), **options).cars_needed


@pytest.mark.parametrize("days", [60, 365])
@pytest.mark.parametrize(("reserve", "cars"), [(0, 44), (0.1, 49)])
def test_two_loads_a_day_on_a_22_day_cycle(tmp_path, days, reserve, cars):
    assert needed(tmp_path, steady(days, per_day=2, cycle=22), grace=0, reserve=reserve) == cars


def test_level_demand_has_one_figure_for_everything(tmp_path):
    result = fleet.simulate(fleet.load(steady(200, 2, 22, cars=50).csv(tmp_path)), grace=0)
    (pool,) = result.pools
    assert (pool.level_minimum, pool.busiest_quarter, pool.peak, pool.cars_now) == (44, 44, 44, 50)
    assert set(result.cars_in_use) == {44}


def test_busiest_three_months(tmp_path):
    tables = steady(364)
    tables[DETAIL] += [[*row[:-1], -row[-1]] for row in tables[DETAIL][100:191]]
    (pool,) = fleet.simulate(fleet.load(tables.csv(tmp_path))).pools
    assert (pool.level_minimum, pool.busiest_quarter) == (13, 20)


def test_cycle_longer_than_the_history_still_starts_busy(tmp_path):
    assert needed(tmp_path, steady(10, cycle=45), grace=0) == 45


@pytest.mark.parametrize("future", ["years", "history"])
@pytest.mark.parametrize("work", [fleet.simulate, fleet.plan])
def test_need_is_never_below_level_demand(tmp_path, work, future):
    read = fleet.load(steady(30, per_day=2, cycle=22).csv(tmp_path))
    assert work(read, service=0.5, future=future).pools[0].cars_needed == 44


def test_trains_every_four_weeks_need_one_set_of_cars(tmp_path):
    tables = steady(13, per_day=20, cycle=24)
    tables.put(DETAIL, "Ship Date", lambda day: DAY_ONE + 28 * (day - DAY_ONE))
    assert needed(tmp_path, tables) == 20


@pytest.mark.parametrize(
    ("seen", "cars", "topic"), [(4, 40, "Fixed cycle time"), (5, 12, "Cycle times disagree")]
)
def test_stray_cycles_do_not_speak_for_a_lane(tmp_path, seen, cars, topic):
    tables = steady(50, cars=50).put(DETAIL, "Cycle Time", [12] * seen + [None] * (50 - seen))
    tables["Fleet List"] = [["Lane", "Average Cycle Time"], ["A - B", 40]]
    result = fleet.simulate(fleet.load(tables.csv(tmp_path)))
    assert (result.cars_needed, len(about(result, topic))) == (cars, 1)


def test_growth_of_one_doubles_the_orders(tmp_path):
    assert needed(tmp_path, steady(100), grace=0, growth=1) == 20


def test_growth_of_a_tenth_adds_a_tenth(tmp_path):
    result = fleet.simulate(fleet.load(steady(100).csv(tmp_path)), growth=0.1)
    assert (result.pools[0].orders, result.pools[0].level_minimum) == (110, 11)


def test_half_full_cars_filled_halve_the_fleet(tmp_path):
    tables = steady(100, cycle=20, litres=50_000)
    assert [needed(tmp_path, tables, grace=0, full_loads=full) for full in (False, True)] == [
        20,
        10,
    ]


def test_bases_keep_the_transits_and_replace_the_dwell(tmp_path):
    tables = steady(100)
    for leg, days in zip(LEGS, (10, 4, 11, 5), strict=True):
        tables.put(DETAIL, leg, days)
    bases = ("actual", "recommended", "optimal")
    assert [needed(tmp_path, tables, grace=0, basis=basis) for basis in bases] == [30, 21, 15]


def test_pooling_two_lanes_that_take_turns(tmp_path):
    tables = steady(100).put(DETAIL, "Destination", ["B"] * 50 + ["C"] * 50)
    assert [needed(tmp_path, tables, grace=0, pool=pool) for pool in ("origin", "lane")] == [10, 20]


@pytest.mark.parametrize(("grace", "cars"), [(3, 1), (2.99, 2)])
def test_an_order_is_on_time_up_to_the_end_of_its_grace(tmp_path, grace, cars):
    tables = steady(3, cycle=3).put(
        DETAIL, "Ship Date", [DAY_ONE, DAY_ONE, DAY_ONE + timedelta(50)]
    )
    read = fleet.load(tables.csv(tmp_path), days=100)
    assert fleet.simulate(read, grace=grace, service=1).cars_needed == cars


def test_undated_shipments_are_still_ordered(tmp_path):
    tables = steady(100).put(DETAIL, "Ship Date", lambda day: day if day.day % 5 else None)
    (pool,) = fleet.simulate(fleet.load(tables.csv(tmp_path), days=100)).pools
    assert (pool.orders, pool.level_minimum) == (100, 10)


def test_no_dates_is_refused(tmp_path):
    read = fleet.load(steady(9).drop(DETAIL, "Ship Date").csv(tmp_path), days=9)
    with pytest.raises(fleet.InputError, match="no ship dates"):
        fleet.simulate(read)


@pytest.mark.parametrize(("cycles", "warnings"), [(29, 1), (30, 0)])
def test_few_observed_cycles(tmp_path, cycles, warnings):
    result = fleet.simulate(fleet.load(steady(cycles).csv(tmp_path)))
    assert len(about(result, "Few observed cycles")) == warnings


def test_fixed_cycle_is_a_finding(tmp_path):
    tables = steady(50, cars=50).drop(DETAIL, "Cycle Time")
    tables[LIST] = [["Car", "Origin", "Destination", "Average Cycle Time"], ["X 1", "A", "B", 7]]
    read = fleet.load(tables.csv(tmp_path))
    result = fleet.simulate(read, grace=0)
    assert (result.cars_needed, len(about(result, "Fixed cycle time"))) == (7, 1)


def test_one_more_car_never_lowers_the_service(sample):
    for pool in sample.pools:
        shares = [point.service for point in pool.curve]
        assert shares == sorted(shares)
        assert all(point.low <= point.service <= point.high for point in pool.curve)
        assert pool.cars_high >= min(p.cars for p in pool.curve if p.service >= 0.95)


def test_future_history_gives_the_first_releases_counts(sample):
    replayed = fleet.simulate(sample.fleet, future="history")
    assert [pool.cars_needed for pool in replayed.pools] == [65, 4, 41, 19, 10, 8, 6]
    assert sample.to_frame()["cars_needed"].sum() == sample.cars_needed > 153


def test_alternatives_equal_runs_of_their_own(tmp_path):
    read = fleet.load(random_fleet(3).csv(tmp_path))
    for each in fleet.simulate(read, growth=0.2, reserve=0.1).alternatives:
        own = fleet.simulate(
            read, growth=0.2, reserve=0.1, basis=each.basis, full_loads=each.full_loads
        )
        assert own.cars_needed == each.cars_needed


def test_seed_and_nothing_else_decides_the_draws(tmp_path):
    def run(tables, seed):
        result = fleet.simulate(fleet.load(tables.csv(tmp_path)), seed=seed)
        return as_json(result)["pools"]

    reordered = random_fleet(5)
    reordered[DETAIL][1:] = reordered[DETAIL][:0:-1]
    assert run(random_fleet(5), 7) == run(reordered, 7) != run(random_fleet(5), 8)


@pytest.mark.parametrize(
    "options", [{"service": 95}, {"grace": -1}, {"reserve": 10}, {"basis": "x"}]
)
def test_senseless_option(sample, options):
    with pytest.raises(fleet.OptionError):
        fleet.simulate(sample.fleet, **options)
