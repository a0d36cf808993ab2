"""What must hold of the need on any fleet. The steady fleet is in `test_decisions`."""

import random
from itertools import pairwise

import pytest

import fleet
from fleet.model import no_progress
from fleet.options.option import choose
from fleet.options.sizing import TIMING
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from tests.fleet.random_fleets import varied_fleet
from tests.fleet.support import COST, DETAIL, printed

pytestmark = [pytest.mark.usefixtures("few_runs"), pytest.mark.parametrize("seed", range(8))]


def read(tables, reading, tmp_path):
    return fleet.load(tables.csv(tmp_path), **reading)


def counts(history, **options):
    given = {option.name: options.get(option.name) for option in TIMING}
    needs = find_needs(history, Scenario.chosen(choose(TIMING, given, {})), no_progress)
    return {need.pool.name: need.cars for need in needs.pools}


def test_asking_more_never_needs_fewer_cars(tmp_path, seed):
    history = read(*varied_fleet(seed), tmp_path)
    for option, values in {
        "growth": (-0.3, -0.1, 0, 0.001, 0.1, 0.5),
        "service": (0.8, 0.95, 0.99),
        "reserve": (0, 0.1),
        "loading_days": (2, 5, 12),
        "unloading_days": (2, 5, 365),
        "shortage_cost": (1000, 5000, 30_000),
    }.items():
        found = [counts(history, **{option: value}) for value in values]
        for less, more in pairwise(found):
            assert all(less[pool] <= more[pool] for pool in less), (option, found)


def test_a_change_too_small_to_matter_moves_a_pool_by_one_car_at_most(tmp_path, seed):
    tables, reading = varied_fleet(seed)
    before = counts(read(tables, reading, tmp_path))
    after = [counts(read(tables, reading, tmp_path), growth=each) for each in (-0.001, 0.001)]
    for header, value in (("Order Date", tables.column(DETAIL, "Ship Date")[3]), ("Cycle Time", 9)):
        if header not in tables[DETAIL][0]:
            tables.put(DETAIL, header, None).set(DETAIL, header, 9, value)
            after.append(counts(read(tables, reading, tmp_path)))
    for found in after:
        assert found == pytest.approx(before, abs=1)


def test_the_order_of_rows_and_the_names_of_cars_change_no_count(tmp_path, seed):
    def answer():
        result = fleet.simulate(read(tables, reading, tmp_path))
        pools = {p.pool: (p.cars_low, p.cars_needed, p.cars_high, p.months) for p in result.pools}
        return pools, result.cars_now, result.standby

    tables, reading = varied_fleet(seed)
    before = answer()
    for rows in tables.values():
        rows[1:] = random.Random(seed).sample(rows[1:], len(rows) - 1)
    for sheet in (DETAIL, COST):
        tables.put(sheet, "Car", lambda name: f"Z{name[0]} {1000 - int(name[2:])}")
    assert answer() == before


def test_a_pool_with_its_count_is_under_the_level_only_where_the_text_says_why(tmp_path, seed):
    result = fleet.simulate(read(*varied_fleet(seed), tmp_path))
    text = printed(result)
    for pool in result.pools:
        assert (pool.cars_low or 0) <= pool.cars_needed <= pool.cars_high
        if pool.service < 0.95:
            said = [doubt.statement for doubt in result.grounds.doubts]
            said += ["kept a fixed schedule"] if pool.pool in result.grounds.got_by else []
            assert said
            assert all(each in text for each in said)
