import dataclasses
import functools
import itertools
import math
import random
import statistics
from datetime import date, timedelta

import pytest

import fleet
from fleet.sizing.planning import plan as planning
from fleet.sizing.supply.recheck import FaultyPlan
from fleet.sizing.supply.solver import tuning
from fleet.sizing.supply.solver.problem import NO_POOL
from fleet.sizing.supply.solver.search import solve
from tests.fleet.random_fleets import random_fleet, usable_litres
from tests.fleet.sizing.supply.hand_made import refused_for
from tests.fleet.support import COST, DAY_ONE, DETAIL, LIST, SAMPLE, about, as_json, small, steady

BY = date(2025, 6, 30)


@pytest.fixture(scope="module")
def sample():
    return fleet.load(SAMPLE)


def leased_fleet(seed):
    chance, tables = random.Random(seed), random_fleet(seed, cars=6, most_shipments=12)
    ends = [chance.choice([None, BY, date(2025, 7, 1)]) for _ in range(6)]
    lists = [chance.choice([None, None, None, "P0", "p1; P0", "P1"]) for _ in range(6)]
    return tables.put(COST, "Lease End", ends).put(COST, "Products", lists)


def level_needs(tables):
    """By origin, from the raw rows: the litres on the rails, and each lane's car-days."""
    dates = sorted({row[4] for row in tables[DETAIL][1:]})
    period = 200 + statistics.median_low((b - a).days for a, b in itertools.pairwise(dates))
    needs = {}
    for lane in {tuple(row[1:3]) for row in tables[DETAIL][1:]}:
        rows = [row for row in tables[DETAIL][1:] if tuple(row[1:3]) == lane]
        car_days = sum(sum(row[7:11]) for row in rows)
        litres, weights = needs.get(lane[0], (0, {}))
        mean_load = statistics.mean(row[5] for row in rows)
        needs[lane[0]] = litres + mean_load * car_days / period, weights | {lane: car_days}
    return {pool: (math.ceil(litres), 0, weights) for pool, (litres, weights) in needs.items()}


def on_a_schedule(tables, seed):
    """Each origin ships a small load every 10 days. A cycle of 10 n days takes n cars."""
    chance, needs = random.Random(seed), {}
    lanes = {row[1]: tuple(row[1:3]) for row in tables[DETAIL][1:]}
    del tables[DETAIL][1:]
    for origin, lane in lanes.items():
        cars = chance.randint(1, 4)
        needs[origin] = 0, cars, {lane: 1}
        for turn in range(20):
            load = [f"P{origin[-1]}", DAY_ONE + timedelta(10 * turn), 20_000, "L"]
            tables[DETAIL].append(
                [f"ABCX {chance.randint(1, 6)}", *lane, *load, 1, 10 * cars - 3, 1, 1, 0.9]
            )
    return needs


def present_pools(tables, read):
    """Each car's lane's origin, unless that stopped shipping long before the car's last load."""
    homes = {car.name: car.home and car.home.origin for car in read.cars}
    rows = sorted(tables[DETAIL][1:], key=lambda row: row[4])
    last_shipped = {row[1]: row[4] for row in rows}
    for car, origin, day in {row[0]: (row[0], row[1], row[4]) for row in rows}.values():
        if (day - last_shipped.get(homes[car], day)).days > 90:
            homes[car] = origin
    return homes


def brute_force(tables, needs, homes, move_cost, by):
    """The fewest new cars, then the least cost, over every assignment. From the raw rows."""
    cars = tables[COST][1:]

    @functools.cache
    def room(car, pool):
        weights = needs[pool][2]
        litres = sum(
            usable_litres(tables, car, list(lane)) * days for lane, days in weights.items()
        )
        return math.floor(litres / sum(weights.values()) + 1e-6)

    @functools.cache
    def holds_the_loads(car, pool):
        rows = [row for row in tables[DETAIL][1:] if row[1] == pool]
        median = statistics.median(row[5] for row in rows)
        return room(car, pool) >= min(median, *(room(row[0], pool) for row in rows))

    def choices(car):
        allowed = [pool for pool in needs if not car[7] or f"p{pool[-1]}" in car[7].lower()]
        return [None, *(pool for pool in allowed if holds_the_loads(car[0], pool))]

    kinds = [[car for car in cars if car[1] == kind] for kind in {car[1] for car in cars}]

    @functools.cache
    def top_up(pool, litres, count):
        offers = []
        for kind in [kind for kind in kinds if any(pool in choices(car) for car in kind)] or kinds:
            fitting = [room(car[0], pool) for car in kind if holds_the_loads(car[0], pool)]
            size = min(fitting, default=max(room(car[0], pool) for car in kind))
            offers.append((size, max(car[4] for car in kind)))
        for number in itertools.count(max(count, 0)):
            mixes = itertools.combinations_with_replacement(offers, number)
            if costs := [
                sum(c for _, c in mix) for mix in mixes if sum(s for s, _ in mix) >= litres
            ]:
                return number, min(costs)

    best = (math.inf, math.inf)
    for places in itertools.product(*map(choices, cars)):
        new = cost = 0
        for car, place in zip(cars, places, strict=True):
            cost += car[4] * bool(place or (by and car[6] and car[6] > by))
            cost += move_cost * (place not in (None, homes[car[0]]))
        for pool, (litres, count, _) in needs.items():
            sizes = [room(car[0], at) for car, at in zip(cars, places, strict=True) if at == pool]
            number, rent = top_up(pool, litres - sum(sizes), count - len(sizes))
            new, cost = new + number, cost + rent
        best = min(best, (new, cost))
    return best


@pytest.mark.usefixtures("few_runs")
@pytest.mark.parametrize("seed", range(24))
def test_small_fleets_against_brute_force(tmp_path, monkeypatch, seed):
    tables = leased_fleet(seed)
    needs = on_a_schedule(tables, seed) if seed % 2 else level_needs(tables)
    read = fleet.load(tables.csv(tmp_path))
    options = {"service": seed % 2, "by": (None, BY, None)[seed % 3], "future": "history"}
    options["pool"] = "origin"
    options["move_cost"] = (70, 0, 400, 25)[seed // 2 % 4]
    result = fleet.plan(read, gap=0, **options)
    homes = present_pools(tables, read)
    new, cost = brute_force(tables, needs, homes, options["move_cost"], options["by"])
    assert sum(car.action == "lease" for car in result.cars) == new
    assert (result.objective, result.lower_bound) == pytest.approx((cost, cost), abs=1e-6)
    monkeypatch.setattr(tuning, "MOST_CELLS", 1)
    monkeypatch.setattr(tuning, "MOST_PLAN_CELLS", -1)
    monkeypatch.setattr(tuning, "TINY_CELLS", -1)
    rough = fleet.plan(read, gap=0.5, **options)
    assert rough.lower_bound <= cost + 1e-6
    assert (sum(car.action == "lease" for car in rough.cars), rough.objective + 1e-6) >= (new, cost)


def test_plan_and_simulate_have_the_same_needs(sample):
    options = {"growth": 0.1, "reserve": 0.1, "basis": "recommended"}
    planned, simulated = (work(sample, **options).pools for work in (fleet.plan, fleet.simulate))
    assert [pool.cars_needed for pool in planned] == [pool.cars_needed for pool in simulated]


def test_a_pool_needs_room_for_its_cars_mean_orders(tmp_path):
    read = fleet.load(steady(100, cars=30).csv(tmp_path))
    needs = [
        fleet.plan(read, growth=0.2, reserve=0.25, service=share).pools[0] for share in (0.95, 0)
    ]
    assert [(pool.cars_needed, pool.litres_needed) for pool in needs] == [
        (15, 1_350_000),
        (0, 1_350_000),
    ]


def test_a_new_car_holds_the_loads_though_its_type_has_small_ones(tmp_path):
    tables = steady(100, cars=8, litres=100_000)
    tables[COST] += [["Y 1", 60_000, "T", 700], ["Y 2", 70_000, "cheap", 100]]
    cars = fleet.plan(fleet.load(tables.csv(tmp_path))).cars
    assert [(car.action, car.type) for car in cars[8:]] == [
        ("return", "T"),
        ("return", "cheap"),
        *[("lease", "T")] * 2,
    ]


def test_a_run_that_reaches_its_gap_is_repeatable(sample):
    first, second = (fleet.plan(sample, service=0, gap=0.007, time_limit=t) for t in (100, 300))
    assert first.gap <= 0.007
    assert as_json(first) == as_json(second)


def test_no_time_still_gives_a_valid_plan(sample):
    result = fleet.plan(sample, service=0, move_cost=0, time_limit=0)
    assert all(pool.litres >= pool.litres_needed for pool in result.pools)
    assert result.lower_bound <= fleet.plan(sample, service=0, move_cost=0, gap=0.05).objective
    assert about(result, "Gap not reached")


def test_new_cars_only_where_the_fleet_falls_short(tmp_path):
    tables = steady(100, cycle=10, cars=8).put(COST, "Monthly Cost", [9000] * 7 + [100])
    tables.set(COST, "Type", 9, "cheap")
    result = fleet.plan(fleet.load(tables.csv(tmp_path)), grace=0)
    assert [(car.action, car.type) for car in result.cars[7:]] == [
        ("keep", "cheap"),
        *[("lease", "cheap")] * 2,
    ]
    assert result.monthly_cost == 7 * 9000 + 300


@pytest.mark.parametrize(
    ("header", "odd", "usual"), [("Products", "TAR", None), ("Monthly Cost", 0, 700)]
)
def test_owned_or_barred_type_is_not_leased(tmp_path, header, odd, usual):
    tables = (
        steady(100, cars=8).put(DETAIL, "Product", "GIN").put(COST, header, [odd] + [usual] * 7)
    )
    tables.set(COST, "Type", 2, "odd").set(COST, "Capacity (L)", 2, 120_000)
    result = fleet.plan(fleet.load(tables.csv(tmp_path)), grace=0)
    assert {car.type for car in result.cars if car.action == "lease"} == {"T"}
    result = fleet.plan(fleet.load(tables.put(COST, header, odd).csv(tmp_path)), grace=0)
    assert about(result, "Doubtful new cars")


@pytest.mark.parametrize(
    ("products", "joins"),
    [
        ("OIL, CORN; SYRUP, CANE", False),
        ("OIL, CORN; syrup,corn", True),
        ("GIN, SYRUP, CORN", True),
        ("CORN, SYRUP", False),
    ],
)
def test_product_names_with_commas_match_whole(tmp_path, products, joins):
    tables = steady(100, cars=10).put(DETAIL, "Product", "SYRUP, CORN")
    result = fleet.plan(
        fleet.load(tables.put(COST, "Product", [products] + [None] * 9).csv(tmp_path))
    )
    assert (result.cars[0].action == "keep", not about(result, "Car fits no pool")) == (
        joins,
        joins,
    )


def test_lease_that_ended_before_the_history_draws_a_warning(tmp_path):
    read = fleet.load(small().put(COST, "Lease End", "12/31/99").csv(tmp_path))
    assert about(fleet.plan(read, by=BY), "Lease already ended")


def test_moves_are_not_free_in_a_mostly_owned_fleet(tmp_path):
    tables = small().put(COST, "Monthly Cost", ["$ -"] * 7 + [600, 800])
    assert fleet.plan(fleet.load(tables.csv(tmp_path))).move_cost == 70


def test_owned_cars_are_never_returned(tmp_path):
    tables = steady(100, cars=15).put(COST, "Monthly Cost", [0] * 12 + [700] * 3)
    cars = fleet.plan(fleet.load(tables.csv(tmp_path))).cars
    assert [car.monthly_cost for car in cars if car.action == "return"] == [700] * 3


def test_default_move_cost_is_a_tenth_of_the_median(tmp_path):
    assert fleet.plan(fleet.load(small().csv(tmp_path))).move_cost == 76.3


def test_car_without_a_cost_row_stays_where_it_is(tmp_path):
    tables = steady(100, cars=20)
    del tables[COST][-1]
    cars = fleet.plan(fleet.load(tables.csv(tmp_path)), unlisted="ours").cars
    assert [(car.action, car.monthly_cost) for car in cars if car.car == "X 20"] == [("keep", 0)]
    assert sum(car.action == "keep" for car in cars) == 10


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (small().without(COST), "no Cost Per Car"),
        (small().drop(COST, "Monthly Cost"), "no Monthly Cost"),
        (small().set(COST, "Monthly Cost", 3, None), "Monthly Cost for 1 car \\(ABCX 1001\\)"),
        (steady(100, cars=3).drop(COST, "Type"), "no plan for A.*3 cars.*Type"),
        (small().put(LIST, "Weight Limit (lb)", 50_000), "no plan for PLANT 0.*Weight Limit"),
    ],
)
def test_says_why_there_is_no_plan(tmp_path, tables, words):
    with pytest.raises(fleet.InputError, match=words):
        fleet.plan(fleet.load(tables.csv(tmp_path)))


def test_volume_alone_needs_no_dates(tmp_path):
    read = fleet.load(steady(100, cars=12).drop(DETAIL, "Ship Date").csv(tmp_path), days=100)
    assert fleet.plan(read, service=0).monthly_cost == 9 * 700
    with pytest.raises(fleet.InputError, match="--service 0"):
        fleet.plan(read)


def dropping_a_car(outcome):
    outcome.calendar.pool[outcome.calendar.pool.argmax()] = NO_POOL
    return outcome


def keeping_a_spare_car(outcome):
    outcome.calendar.until[0] = 1
    return outcome


def using_a_barred_car(outcome):
    outcome.calendar.pool[0] = 0
    return outcome


@pytest.mark.parametrize(
    ("sabotage", "words"),
    [
        (dropping_a_car, "left short"),
        (using_a_barred_car, "may not carry"),
        (keeping_a_spare_car, "cost is not"),
    ],
)
def test_recheck_catches_a_faulty_solver(tmp_path, monkeypatch, sabotage, words):
    tables = (
        steady(100, cars=12)
        .put(DETAIL, "Product", "GIN")
        .put(COST, "Products", ["RUM"] + [None] * 11)
    )
    monkeypatch.setattr(planning, "refuse_if_short", lambda *_: None)
    monkeypatch.setattr(planning, "solve", lambda *given, **how: sabotage(solve(*given, **how)))
    with pytest.raises(FaultyPlan, match=words):
        fleet.plan(fleet.load(tables.csv(tmp_path)), grace=0)


def test_recheck_catches_a_car_used_twice(sample, monkeypatch):
    actions = planning.name_actions

    def twice(*given):
        first, *rest = actions(*given)
        return [first, *rest, dataclasses.replace(first)]

    monkeypatch.setattr(planning, "name_actions", twice)
    with pytest.raises(FaultyPlan, match="used twice"):
        fleet.plan(sample, service=0, gap=0.05)


@pytest.fixture
def quick_plan(tmp_path, monkeypatch):
    """Plan on volume alone, unless a service level is given."""
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 2)  # nothing here is left to chance

    def run(tables, **options):
        return fleet.plan(fleet.load(tables.csv(tmp_path)), **{"service": 0} | options)

    return run


def full_loads(cars=10):
    """Return January 2024, with a full load a day that takes ten cars, at 700 each."""
    return steady(31, cars=cars, litres=100_000)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (full_loads().drop(COST, "Monthly Cost"), "a plan chooses cars by their cost"),
        (full_loads(7).drop(COST, "Type"), "There is no plan for A"),
    ],
)
def test_a_fleet_with_no_costs_or_no_way_to_get_cars_is_refused(quick_plan, tables, words):
    with pytest.raises(fleet.InputError, match=words):
        quick_plan(tables)


def test_a_fleet_with_no_ship_dates_is_told_to_plan_on_volume_alone(tmp_path):
    read = fleet.load(full_loads().drop(DETAIL, "Ship Date").csv(tmp_path), days=31)
    with pytest.raises(fleet.InputError, match="or add --service 0 to plan on volume alone"):
        fleet.plan(read)


@pytest.mark.parametrize(("service", "counts"), [(0, (0, 0, 0)), (0.95, (10, None, 10))])
def test_a_pool_shows_a_count_and_its_range_only_with_a_service_level(quick_plan, service, counts):
    """Whole cycles show no waiting, so the range has no low end."""
    [pool] = quick_plan(full_loads(), service=service).pools
    assert (pool.cars_needed, pool.cars_low, pool.cars_high) == counts
    assert (pool.cars, pool.litres_needed) == (10, 1_000_000)


@pytest.mark.parametrize(
    ("rent", "saving", "lower_bound", "gap"),
    [(700, 1400.004, 5600, 0.2), (700, 9000, 0, 1), (0, 0, 0, 0)],
)
def test_the_bound_is_the_cost_less_what_a_thorough_search_might_yet_save(
    quick_plan, monkeypatch, rent, saving, lower_bound, gap
):
    def solve_with_bound(problem, gap, clock, thorough):
        outcome = solve(problem, gap, clock, thorough)
        return outcome._replace(possible_saving=saving if thorough else math.inf)

    monkeypatch.setattr(planning, "solve", solve_with_bound)
    result = quick_plan(full_loads().put(COST, "Monthly Cost", rent))
    assert (result.objective, result.lower_bound, result.gap) == (10 * rent, lower_bound, gap)


def test_a_solver_whose_cost_is_out_by_a_cent_a_car_is_refused(quick_plan, monkeypatch):
    def solve_at_other_rents(problem, *given, **options):
        return solve(dataclasses.replace(problem, rent=problem.rent + 0.01), *given, **options)

    monkeypatch.setattr(planning, "solve", solve_at_other_rents)
    with refused_for("its cost is not what the solver says"):
        quick_plan(full_loads())


def spare_cars(*rents_and_ends):
    """Return `full_loads`, with more cars that never shipped."""
    tables = full_loads().put(COST, "Lease End", "2030-12-31")
    for number, (rent, end) in enumerate(rents_and_ends, 1):
        tables[COST].append([f"Y {number}", 100_000, "T", rent, end])
    return tables


def test_a_saving_starts_now_only_for_leases_that_end_by_the_last_shipment(quick_plan):
    result = quick_plan(spare_cars((800.126, "2024-01-31"), (900, "2024-02-01")))
    assert (result.saving_now, result.later_returns) == (800.13, [date(2024, 2, 1)])


def test_later_returns_are_listed_by_date_and_save_nothing_yet(quick_plan):
    result = quick_plan(spare_cars((800, "2024-09-30"), (900, "2024-03-31")))
    assert (result.saving_now, result.later_returns) == (0, [date(2024, 3, 31), date(2024, 9, 30)])


def test_a_car_on_standby_is_kept_and_paid_for(quick_plan, monkeypatch):
    find_needs = planning.find_needs

    def with_one_on_standby(*given):
        needs = find_needs(*given)
        return dataclasses.replace(needs, pools=[dataclasses.replace(needs.pools[0], standby=1)])

    monkeypatch.setattr(planning, "find_needs", with_one_on_standby)
    result = quick_plan(spare_cars((900, None), (800, None)))
    assert [car.car for car in result.cars if car.action == "return"] == ["Y 1"]
    assert (result.standby, result.monthly_cost) == (1, 10 * 700 + 800)
