"""Seeded fleets with every rule at once. Each calendar passes its recheck, or `leases` raises."""

import random
from datetime import date, timedelta
from types import SimpleNamespace

import pytest

import fleet
from fleet.sizing.supply.solver import program, search
from tests.fleet.random_fleets import random_fleet
from tests.fleet.sizing.leases.calendars import with_offers
from tests.fleet.support import COST

pytestmark = pytest.mark.usefixtures("few_runs")


def leased_fleet(seed):
    chance, tables = random.Random(seed), random_fleet(seed, cars=24, most_shipments=110)

    def day(first, last):
        return date(2024, 8, 1) + timedelta(chance.randrange(first, last))

    riders = [
        (chance.choice(["L", "M", None]), lease, chance.choice([None, *[day(0, 900)] * 5]))
        for lease in ("R1", "R2", "R3", "R4", None)
    ]
    leases = zip(*chance.choices(riders, k=24), strict=True)
    for header, values in zip(("Lessor", "Lease", "Lease End"), leases, strict=True):
        tables.put(COST, header, list(values))
    for header in ("Retire By", "Qualification Due"):
        tables.put(
            COST, header, [day(0, 1500) if chance.random() < 0.1 else None for _ in range(24)]
        )
    offers = [
        [
            kind,
            term,
            1000 - 5 * term,
            chance.randint(0, 4),
            chance.choice([None, 0, 3]),
            900,
            lessor,
        ]
        for kind in sorted(set(tables.column(COST, "Type")))
        for term in (6, 12, 36)
        for lessor in [chance.choice([None, None, "L"])]
    ]
    options = {"whole_leases": seed % 3 == 0, "growth": chance.choice([-0.4, 0, 0.5]), "gap": 0.5}
    return with_offers(tables, *offers if seed % 4 else ()), options


@pytest.mark.parametrize("seed", range(6))
def test_the_months_shown_change_nothing(tmp_path, needing, seed):
    tables, options = leased_fleet(seed)
    read, chance = fleet.load(tables.csv(tmp_path)), random.Random(seed)
    pools = fleet.simulate(read, future="history").pools
    cars = [[chance.randint(4, 12) for _ in range(6)] * 12 for _ in pools]
    needing(*cars, sure=[[each - seed % 2 * 3 for each in pool] for pool in cars])
    short, long = (fleet.leases(read, months=months, **options) for months in (9, 60))
    assert short.actions == long.actions[: len(short.actions)]
    assert (short.year_one_cost, short.horizon_gap) == (long.year_one_cost, long.horizon_gap)
    assert sum(each.cars for each in long.decisions) == sum(
        each.action != "move" for each in long.actions
    )


@pytest.mark.parametrize("seed", [11, 12, 13, 56])
def test_the_gap_is_the_bounds_share_of_the_cost_whether_cut_short_or_not(tmp_path, seed):
    tables, options = leased_fleet(seed)
    read, chance = fleet.load(tables.csv(tmp_path)), random.Random(seed)
    asked = {"growth": options["growth"], "future": "history", "time_limit": (0, None)[seed % 2]}
    calendar = fleet.leases(read, months=chance.choice([1, 12, 60]), **asked)
    plan = fleet.plan(read, gap=0.1, **asked)
    for result, cost in ((calendar, calendar.total_cost), (plan, plan.objective)):
        assert 0 <= result.lower_bound <= cost
        assert result.gap == pytest.approx(1 - result.lower_bound / cost, abs=1e-9)
    if calendar.horizon_gap > 0.01:
        assert calendar.cut_short == (asked["time_limit"] == 0)


def test_a_limit_that_was_given_drops_a_calendar_that_is_not_done_in_time(tmp_path, monkeypatch):
    """The clock jumps past both limits just as the model's flows are to become real cars."""
    read = fleet.load(leased_fleet(1)[0].csv(tmp_path))
    now, follow = [0], search.follow

    def slow_follow(*arguments):
        now[0] += 1000
        return follow(*arguments)

    monkeypatch.setattr(program, "time", SimpleNamespace(monotonic=lambda: now[0]))
    monkeypatch.setattr(search, "follow", slow_follow)
    usual, limited = (fleet.leases(read, growth=-0.4, time_limit=limit) for limit in (None, 60))
    assert limited.cut_short
    assert "The time ran out" in limited.findings[0].message
    assert usual.total_cost < limited.total_cost


def test_only_a_given_gap_or_time_limit_buys_more_than_one_model(tmp_path, needing, monkeypatch):
    monkeypatch.setattr("fleet.sizing.supply.solver.tuning.TINY_CELLS", -1)
    monkeypatch.setattr(search._Search, "within_gap", False)
    read = fleet.load(leased_fleet(1)[0].csv(tmp_path))
    needing(*([2] for _ in fleet.simulate(read, future="history").pools))
    solved, solve = [], search._Search._solve_coarse
    monkeypatch.setattr(
        search._Search, "_solve_coarse", lambda *arguments: solved.append(solve(*arguments))
    )
    fleet.leases(read)
    assert len(solved) == 1
    fleet.leases(read, gap=0)
    assert len(solved) > 2
