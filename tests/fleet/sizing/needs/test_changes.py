"""A business that changes: shared and unlisted cars, steps, and the time past the forecast."""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

import fleet
from tests.fleet.support import (
    COST,
    DAY_ONE,
    DETAIL,
    LEGS,
    LIST,
    Tables,
    about,
    as_json,
    printed,
    steady,
)

pytestmark = pytest.mark.usefixtures("few_runs")
MONTHS = [date(2025, month, 1) for month in range(1, 13)]


def shipped(loads, cars):
    """Each load is a day, a customer and its dwell. The other legs take 24 days."""
    header = ["Car", "Origin", "Destination", "Litres", "Ship Date", "Order Date", "Waybill", *LEGS]
    rows = [
        [
            f"X {at % cars + 1}",
            "A",
            to,
            95_000,
            *[DAY_ONE + timedelta(day)] * 2,
            at,
            4,
            10,
            dwell,
            10,
        ]
        for at, (day, to, dwell) in enumerate(sorted(loads))
    ]
    costs = [[f"X {at + 1}", 100_000, "T", 800, date(2025, 2, 28)] for at in range(cars)]
    return Tables(
        {
            DETAIL: [header, *rows],
            COST: [["Car", "Capacity (L)", "Type", "Monthly Cost", "Lease End"], *costs],
        }
    )


def every_other_day(cars, customer="B"):
    """It takes 15 cars."""
    return shipped([(day, customer, 6) for day in range(1, 366, 2)], cars)


def with_forecast(tables, loads, unit="loads"):
    tables["Forecast"] = [["Lane", "Unit", *MONTHS[: len(loads)]], ["A - B", unit, *loads]]
    return tables


@pytest.fixture
def load(tmp_path):
    return lambda tables, **options: fleet.load(tables.csv(tmp_path), **options)


def doubts(result):
    return [
        (each["kind"], each["cars_low"], each["cars_high"]) for each in as_json(result)["doubts"]
    ]


def actions(result):
    return Counter(car.action for car in result.cars)


def in_turn():
    """Ten cars leave every week, from each of two plants in turn."""
    tables = steady(52, per_day=10, cycle=6, cars=10)
    tables.put(DETAIL, "Ship Date", lambda day: DAY_ONE + 7 * (day - DAY_ONE))
    return tables.put(DETAIL, "Origin", (["EAST"] * 10 + ["WEST"] * 10) * 26)


@pytest.mark.parametrize("growth", [0, -0.1])
def test_plants_that_use_the_same_cars_in_turn_are_one_pool(load, growth):
    result = fleet.plan(load(in_turn()), growth=growth)
    assert [pool.pool for pool in result.pools] == ["EAST + WEST"]
    assert actions(result) == {"keep": 10}


def test_pool_origin_keeps_them_apart(load):
    pools = fleet.simulate(load(in_turn()), pool="origin").pools
    assert {pool.pool: pool.cars_needed for pool in pools} == {"EAST": 10, "WEST": 10}


def test_cars_that_moved_once_join_no_pools(load):
    tables = steady(40, cars=20).put(DETAIL, "Origin", ["EAST"] * 20 + ["WEST"] * 20)
    assert [pool.pool for pool in fleet.simulate(load(tables)).pools] == ["EAST", "WEST"]


def test_one_order_date_does_not_free_the_cars_of_a_full_pool(load):
    chance, back, loads = random.Random(1), [0] * 30, []
    for day in sorted(chance.randrange(365) for _ in range(490)):
        back.sort()
        loads.append(max(day, back[0]))
        back[0] = loads[-1] + 20
    tables = shipped([(day, "B", 6) for day in loads if day < 365], 30).drop(DETAIL, *LEGS)
    for filled in (None, DAY_ONE + timedelta(loads[50])):
        tables.put(DETAIL, "Order Date", None).set(DETAIL, "Order Date", 52, filled)
        result = fleet.plan(load(tables, cycle_days=20), grace=14)
        assert actions(result) == {"keep": 30}
        assert result.pools[0].cars_low < 30
        assert "may have held orders back" in printed(result)


@pytest.mark.parametrize("order", [1, -1])
def test_a_new_lanes_rows_add_up_in_either_order(load, order):
    tables = steady(366, cars=10).put(DETAIL, "Product", "GIN")
    rows = [["NEW - B", None, "loads", *[30] * 12], ["NEW - B", "SODA", "loads", *[10] * 12]]
    tables["Forecast"] = [["Lane", "Product", "Unit", *MONTHS], *rows[::order]]
    tables[LIST] = [["Lane", "Average Cycle Time"], ["NEW - B", 10]]
    assert {month.loads for month in fleet.simulate(load(tables)).pools[-1].months} == {40}


def with_listed(cars, listed):
    tables = every_other_day(cars)
    del tables[COST][listed + 1 :]
    return tables


@pytest.mark.parametrize(
    ("cars", "listed", "unlisted", "wanted", "words"),
    [
        (25, 15, None, {"keep": 15}, "They are taken to have gone back. If not, 10 others can go."),
        (25, 15, "gone", {"keep": 15}, ""),
        (25, 15, "ours", {"keep": 15, "return": 10}, ""),
        (25, 20, None, {"keep": 15, "return": 5}, "Cost Per Car lacks 5 cars that shipped lately"),
        (
            25,
            11,
            None,
            {"keep": 15},
            "This counts on 4 of them: if they have gone back, lease 4 more.",
        ),
        (25, 11, "gone", {"keep": 11, "lease": 4}, ""),
    ],
)
def test_an_unlisted_car_frees_no_other_and_is_not_replaced(
    load, cars, listed, unlisted, wanted, words
):
    result = fleet.plan(load(with_listed(cars, listed)), unlisted=unlisted)
    assert actions(result) == wanted
    assert [kind for kind, *_ in doubts(result)] == ([] if unlisted else ["unlisted"])
    assert words in printed(result)


def test_cars_that_went_back_are_not_free_cars_in_the_calendar(load):
    result = fleet.leases(load(with_listed(25, 15)))
    assert {each.action for each in result.actions} == {"renew"}
    assert {month.cars for month in result.months} == {15}


def test_a_car_on_order_is_not_in_the_fleet_now(load):
    tables = every_other_day(15).put(COST, "Lease Start", None)
    tables[COST].append(["NEW 1", 100_000, "T", 800, date(2030, 1, 1), date(2025, 6, 1)])
    assert fleet.simulate(load(tables)).cars_now == 15


def by_chance(rates, seed=0):
    """So many loads a day in each stretch of four months."""
    chance = random.Random(seed)
    days = [
        122 * at + chance.randrange(122) for at, rate in enumerate(rates) for _ in range(122 * rate)
    ]
    return shipped([(day, "B", chance.randint(3, 9)) for day in days], 150)


def test_a_volume_that_halved_is_a_range_and_only_the_low_end_is_sure(load):
    tables = by_chance([4, 2, 2])
    tables["Lease Offers"] = [["Type", "Term", "Monthly Cost"], ["T", 12, 1000], ["T", 60, 700]]
    result = fleet.simulate(load(tables))
    ((kind, low, high),) = doubts(result)
    assert (kind, result.cars_needed) == ("step", high)
    assert 60 < low < 75
    assert 115 < high < 140
    assert "Loads at A fell from 28 to 14 a week in " in printed(result)
    assert f"If that lasts, it takes {low} cars" in printed(result)
    signed = Counter(
        (x.action, x.term) for x in fleet.leases(result.fleet).actions if x.month < "2026"
    )
    assert signed["renew", 60] == pytest.approx(low, abs=5)
    assert signed["renew", 12] == pytest.approx(high - low, abs=5)
    assert not signed["lease", 12]


def test_a_volume_that_doubled_keeps_its_cars_all_year(load):
    result = fleet.simulate(load(by_chance([1, 1, 2])))
    assert "Loads at A rose from 7 to 14 a week" in printed(result)
    assert min(month.cars_needed for month in result.months) > 60


@pytest.mark.parametrize(
    ("rates", "kinds"), [([4, 2, 2, 4, 2, 2], []), ([4, 4, 4, 4, 2, 2], ["step"])]
)
def test_an_earlier_year_with_the_same_turn_makes_it_a_season(load, rates, kinds):
    assert [kind for kind, *_ in doubts(fleet.simulate(load(by_chance(rates))))] == kinds


def test_a_forecast_or_a_cut_settles_a_step(load):
    assert not doubts(fleet.simulate(load(by_chance([4, 2, 2]), since="2024-05-05")))
    assert not doubts(fleet.simulate(load(with_forecast(by_chance([4, 2, 2]), [60] * 12))))


def test_trips_still_under_way_are_no_fall(load):
    tables = by_chance([3, 3, 3])
    del tables[DETAIL][-90::3]
    del tables[DETAIL][-60::2]
    assert not doubts(fleet.simulate(load(tables)))


def turned_slow():
    loads = [(day, "SLOW", 36 if day > 180 else 6) for day in range(1, 366, 2)]
    return shipped(loads + [(day, "B", 6) for day in range(1, 366, 2)], 45)


def test_a_customer_that_turned_slow_keeps_its_cars(load):
    result = fleet.leases(load(turned_slow()), return_cost=2500)
    assert {(month.cars_needed, month.cars) for month in result.months} == {(45, 45)}
    assert "Dwell at SLOW rose from 6 to 36 days in Ju" in printed(result)


@pytest.mark.parametrize(
    ("days", "cars"),
    [(6, 30), ("slow=16", 35), ({"SLOW": 16}, 35), ([2, "SLOW=16"], 33), ("B=2", 45), (50, 45)],
)
def test_unloading_days_cut_only_a_longer_dwell(load, days, cars):
    assert fleet.simulate(load(turned_slow()), unloading_days=days).cars_needed == cars


def test_unloading_days_from_settings_and_flags_add_up(load):
    tables = turned_slow()
    tables["Settings"] = [["Option", "Value"], ["unloading-days", "B=2"]]
    result = fleet.simulate(load(tables), unloading_days="SLOW=16")
    assert result.cars_needed == 33
    assert "holds only once B unloads in 2 days and SLOW unloads in 16 days." in printed(result)


@pytest.mark.parametrize(
    ("days", "words"),
    [("SLOE=3", 'The nearest is "SLOW"'), ("SLOW=x", "PLACE=NUMBER"), (-1, "0 to")],
)
def test_unloading_days_that_make_no_sense(load, days, words):
    with pytest.raises(fleet.OptionError, match=words):
        fleet.simulate(load(turned_slow()), unloading_days=days)


@pytest.mark.parametrize(
    ("litres", "words", "alarm"),
    [
        (1_450_000 / 3.785, "73% under at A - B, as gallons taken for litres would be.", True),
        (1_450_000 * 42, "as gallons taken for barrels would be", True),
        (1_450_000 * 0.65, "the forecast is 35% under at A - B.", True),
        (1_450_000 * 0.7, "which is 30% under last year's volume.", False),
        (1_450_000, "which is level with last year's volume.", False),
    ],
)
def test_a_forecast_is_set_against_the_last_12_months(load, litres, words, alarm):
    text = printed(fleet.leases(load(with_forecast(every_other_day(25), [litres] * 12, "L"))))
    assert words in text
    assert ("against last year, the forecast is" in text) == alarm


def test_a_decline_does_not_come_back_as_a_season(load):
    tables = with_forecast(shipped([(day, "B", 6) for day in range(366)], 30), range(30, 6, -2))
    result = fleet.leases(load(tables), forecast_error=0, months=36, loading_days=4)
    ((kind, low, high),) = doubts(result)
    assert (kind, low, high) == (
        "beyond-forecast",
        pytest.approx(10, abs=1),
        pytest.approx(28, abs=1),
    )
    assert max(month.cars_needed for month in result.months[12:]) <= 11


@pytest.mark.parametrize("loads", [[25] * 12, [15] * 3 + [30] * 3 + [15] * 6])
def test_a_forecast_that_ends_where_it_began_repeats(load, loads):
    result = fleet.leases(
        load(with_forecast(every_other_day(30), loads)), forecast_error=0, months=24
    )
    needs = [month.cars_needed for month in result.months]
    assert not doubts(result)
    assert needs[13:] == pytest.approx(needs[1:12], abs=1)


def test_the_busier_year_before_leaves_no_backlog(load):
    result = fleet.simulate(load(with_forecast(every_other_day(15), [5] * 12)), forecast_error=0)
    assert result.cars_needed <= 6
    assert [month.cars_needed for month in result.months[:2]] == [
        pytest.approx(15, abs=1),
        result.cars_needed,
    ]


def test_a_forecast_past_the_limit_is_refused(load):
    with pytest.raises(
        fleet.InputError, match="99,000 loads in one month, and the limit is 10,000"
    ):
        fleet.simulate(load(with_forecast(every_other_day(15), [99_000] * 12)))


@pytest.mark.parametrize(("rates", "kinds"), [([1, 1, 1, 2], ["step"]), ([2, 1, 1, 2], [])])
def test_a_few_months_of_the_year_before_tell_a_step_from_a_season(load, rates, kinds):
    found = [doubts(fleet.simulate(load(by_chance(rates, seed)))) for seed in range(5)]
    assert [[kind for kind, *_ in each] for each in found] == [kinds] * 5


def test_a_new_car_that_has_not_shipped_is_in_the_one_pool_that_it_may_serve(load):
    tables = steady(100, per_day=2, cars=16).put(DETAIL, "Origin", ["A", "C"] * 100)
    tables.put(DETAIL, "Product", ["GIN", "RUM"] * 100).put(COST, "Products", None)
    tables[COST] += [["NEW 1", 100_000, "T", 700, "RUM"], ["NEW 2", 100_000, "T", 700, None]]
    assert [pool.cars_now for pool in fleet.simulate(load(tables)).pools] == [8, 9]


def test_cars_that_she_says_are_gone_draw_no_warning(load):
    read = load(with_listed(25, 15))
    found = [about(fleet.simulate(read, unlisted=each), "No cost row") for each in (None, "gone")]
    assert list(map(len, found)) == [10, 0]


@pytest.mark.parametrize(
    ("field", "header"),
    [
        ("Order Date", "Req Ship Dt"),
        ("Origin Dwell", "Days at Plant"),
        ("Loaded Transit", "Days Outbound"),
        ("Destination Dwell", "Days at Customer"),
        ("Empty Transit", "Empty Days"),
    ],
)
def test_an_unread_column_that_the_need_could_use_is_named_beside_the_answer(load, field, header):
    text = printed(fleet.simulate(load(every_other_day(25).rename(DETAIL, field, header))))
    assert f'may need --column "{field.lower().replace(" ", "-")}={header}"' in text


def test_a_listed_car_that_another_pool_can_spare_goes_before_an_unlisted_one(load):
    """A has 10 cars, of which 3 are unlisted. C has 13 and needs 10."""
    tables, other = steady(100, cars=10), steady(100, cars=13, origin="C")
    for sheet in (DETAIL, COST):
        tables[sheet] += other.put(sheet, "Car", lambda name: f"Y{name}")[sheet][1:]
    del tables[COST][1:4]
    tables.put(DETAIL, "Waybill", list(range(200)))
    assert actions(fleet.plan(load(tables))) == {"keep": 17, "move": 3}


def test_steady_plants_that_take_turns_by_season_keep_their_cars_all_year(load):
    """The same ten cars serve A in winter and C in summer, for two years."""
    tables = steady(730, cars=10).put(
        DETAIL, "Origin", (["A"] * 120 + ["C"] * 180 + ["A"] * 65) * 2
    )
    result = fleet.leases(load(tables))
    assert {month.cars for month in result.months} == {10}
    assert not result.decisions


def test_a_spare_car_goes_to_the_steady_pool_that_has_been_using_it(load):
    """A and C each run ten cars. The Fleet List has one of C's at A."""
    tables, other = steady(100, cars=10), steady(100, cars=10, origin="C")
    for sheet in (DETAIL, COST):
        tables[sheet] += other.put(sheet, "Car", lambda name: f"Y{name}")[sheet][1:]
    tables.put(DETAIL, "Waybill", list(range(200)))[LIST] = [["Car", "Lane"], ["YX 1", "A - B"]]
    assert actions(fleet.plan(load(tables))) == {"keep": 19, "move": 1}
