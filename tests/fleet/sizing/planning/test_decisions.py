"""Small invented fleets whose right decision is plain. Most ship a load a day on a fixed cycle."""

import math
import shutil
from collections import Counter
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fleet
from tests.fleet.support import COST, DATA, DAY_ONE, DETAIL, LIST, Tables, as_json, printed

CASES = DATA / "decisions"
pytestmark = pytest.mark.usefixtures("few_runs")


def planned(case, cycle_days=None, **options):
    return fleet.plan(fleet.load(CASES / case, cycle_days=cycle_days), **options)


@pytest.mark.parametrize(
    ("case", "options", "keep", "give_back", "words"),
    [
        ("steady-long-cycle", {}, 53, 0, "The monthly lease stays at 37,100."),
        ("one-car", {}, 1, 0, "Keep 1 car,"),
        ("two-products", {}, 20, 0, "A / GIN"),
        ("one-light-spur", {}, 31, 0, "lease none"),
        ("small-cheap-cars", {}, 10, 20, "from 17,000 to 9,000"),
        ("idle-cars", {}, 10, 20, "a saving of 14,000 a month and 168,000 a year"),
        ("plant-closed", {}, 10, 0, "CLOSED - B has been silent for months"),
        ("plant-silent", {}, 20, 0, "If closed, the pool takes 0 cars (10 can go, 84,000 a year)"),
        ("lane-just-opened", {}, 40, 0, "at that pace all year, 30 (10 more, 84,000 a year)"),
        ("no-cycle-times", {}, 40, 0, "a car's wait for an order is hidden in its cycle"),
        ("no-cycle-times", {"cycle_days": 10}, 10, 30, "a saving of 21,000 a month"),
        ("long-origin-dwell", {}, 40, 0, "3 days, it takes 13 cars (27 can go, 226,800 a year)"),
        ("long-origin-dwell", {"loading_days": 6}, 16, 24, "Allows for 6 days to load"),
        ("dwell-already-short", {"basis": "recommended"}, 12, 0, "lease none"),
        ("cars-replaced", {}, 10, 0, "lease none"),
        ("cars-without-cost", {}, 10, 0, "lacks 4 cars that still run"),
        ("short-history", {}, 44, 6, "return 6"),
        ("leases-run-on", {}, 10, 10, "There is no saving until Jan 2036."),
        ("leases-ending", {"by": "2027-06-30"}, 10, 10, "Renew 5 cars"),
    ],
)
def test_decision_and_its_words(case, options, keep, give_back, words):
    result = planned(case, **options)
    assert Counter(car.action for car in result.cars) == +Counter(
        {"keep": keep, "return": give_back}
    )
    assert words in printed(result)


@pytest.mark.parametrize("case", ["small-cheap-cars", "idle-cars"])
def test_the_cars_that_work_are_the_ones_kept(case):
    assert {car.car for car in planned(case).cars if car.action == "keep"} == {
        f"X {n}" for n in range(1, 11)
    }


def test_a_fleet_list_that_still_has_the_cars_at_a_closed_plant_leases_none(tmp_path):
    shutil.copytree(CASES / "plant-closed", tmp_path, dirs_exist_ok=True)
    Tables({LIST: [["Car", "Lane"], *([f"X {n}", "CLOSED - B"] for n in range(1, 11))]}).csv(
        tmp_path
    )
    assert {(car.action, car.to_pool) for car in fleet.plan(fleet.load(tmp_path)).cars} == {
        ("keep", "NEW")
    }


def test_a_lease_that_runs_on_is_no_saving_yet():
    result = planned("leases-run-on")
    assert "a saving of" not in printed(result)
    assert (as_json(result)["saving_now"], as_json(result)["saving_by"]) == (0, "2035-12-31")


def test_a_kept_car_whose_lease_ends_is_marked_to_renew():
    cars = as_json(planned("leases-ending", by="2027-06-30"))["cars"]
    assert Counter((car["action"], car["lease_end"], car["renew"]) for car in cars) == {
        ("keep", "2035-12-31", False): 5,
        ("keep", "2026-03-31", True): 5,
        ("return", "2026-03-31", False): 10,
    }


def test_of_like_cars_those_whose_leases_end_first_go_back():
    returned = {
        car.lease_end.year for car in planned("leases-ending").cars if car.action == "return"
    }
    assert returned == {2026}


def test_two_currencies_are_refused_and_never_added():
    with pytest.raises(fleet.InputError, match=r"several currencies \((MXN and USD|USD and MXN)\)"):
        planned("two-currencies")
    result = fleet.simulate(fleet.load(CASES / "two-currencies"))
    assert {each.yearly_cost for each in result.alternatives} == {None}
    assert "costs are in several currencies" in printed(result)


@pytest.mark.parametrize(
    ("case", "now", "ranges"),
    [
        ("cars-replaced", 10, [(None, 10, 10)]),
        ("no-cycle-times", 40, [(None, 40, 40)]),
        ("long-origin-dwell", 40, [(13, 40, 40)]),
        ("plant-silent", 20, [(0, 10, 10), (None, 10, 10)]),
        ("plant-closed", 10, [(0, 0, 10), (None, 10, 10)]),
        ("short-history", 50, [(44, 44, 44)]),
    ],
)
def test_low_needed_and_high(case, now, ranges):
    result = fleet.simulate(fleet.load(CASES / case))
    pools = as_json(result)["pools"]
    assert [(pool["cars_low"], pool["cars_needed"], pool["cars_high"]) for pool in pools] == ranges
    assert result.cars_now == now
    assert (" to spare," in printed(result)) == (case == "short-history")


def test_cars_on_standby_are_not_called_spare():
    text = printed(fleet.simulate(fleet.load(CASES / "lane-just-opened")))
    assert "Count on 40 cars next year, and you have 40" in text
    assert "Change nothing until that is settled." in text


LANES = st.fixed_dictionaries(
    {
        "origin": st.sampled_from("AB"),
        "gap": st.sampled_from([1, 1, 2, 3, 7, 10, 30, 45]),
        "loads": st.integers(1, 3),
        "phase": st.integers(0, 44),
        "cycle": st.integers(2, 70) | st.floats(2, 70).map(lambda days: round(days, 1)),
        "product": st.sampled_from(["GIN", "RUM"]),
        "limit": st.sampled_from([None, None, 95_000, 120_000]),
        "fill": st.sampled_from([1, 1, 0.98, 0.7]),
    }
)


def steady_fleet(lanes, period, sharing, restricted, sizes):
    """Every load leaves on its day. A car is added whenever none that may take it is back."""
    orders = sorted(
        (day, at)
        for at, lane in enumerate(lanes)
        for day in range(lane["phase"] % lane["gap"] - 2 * 90 // lane["gap"] * lane["gap"], period)[
            :: lane["gap"]
        ]
        for _ in range(lane["loads"])
    )
    detail = [
        ["Car", "Origin", "Destination", "Ship Date", "Litres", "Cycle Time", "Product", "Density"]
    ]
    cars = []
    for day, at in orders:
        lane = lanes[at]
        yard = {"lane": at, "origin": lane["origin"], "fleet": None}[sharing]
        able = [
            car
            for car in cars
            if car["yard"] == yard and car["back"] <= day and car["only"] in (None, lane["product"])
        ]
        if not able:
            only = lane["product"] if restricted[len(cars) % len(restricted)] else None
            size = sizes[len(cars) % len(sizes)]
            able = [{"name": f"X {len(cars) + 1}", "yard": yard, "only": only, "size": size}]
            cars += able
        car = min(able, key=lambda car: car.get("back", 0))
        car["back"] = day + lane["cycle"]
        room = min(car["size"], (lane["limit"] or math.inf) - 30_000)
        if day >= 0:
            load = [int(room * lane["fill"]), lane["cycle"], lane["product"], 1]
            detail.append(
                [car["name"], lane["origin"], f"TO {at}", DAY_ONE + timedelta(day), *load]
            )
    costs = [["Car", "Capacity (L)", "Type", "Monthly Cost", "Tare (kg)", "Products"]]
    costs += [[c["name"], c["size"], c["size"], 700, 30_000, c["only"]] for c in cars]
    limits = [["Origin", "Destination", "Weight Limit (kg)"]]
    limits += [[lane["origin"], f"TO {at}", lane["limit"]] for at, lane in enumerate(lanes)]
    return Tables({DETAIL: detail, COST: costs, LIST: limits})


@settings(max_examples=30)
@given(
    lanes=st.lists(LANES, min_size=1, max_size=4),
    period=st.integers(91, 500),
    sharing=st.sampled_from(["lane", "origin", "fleet"]),
    restricted=st.lists(st.booleans(), min_size=1, max_size=3),
    sizes=st.lists(st.sampled_from([80_000, 100_000, 110_000]), min_size=1, max_size=3),
    options=st.sampled_from([{}, {}, {"grace": 0, "service": 1}, {"service": 0}, {"growth": -0.1}]),
)
def test_a_steady_fleet_that_ships_on_time_never_leases(
    tmp_path_factory, lanes, period, sharing, restricted, sizes, options
):
    tables = steady_fleet(lanes, period, sharing, restricted, sizes)
    result = fleet.plan(fleet.load(tables.csv(tmp_path_factory.mktemp("steady"))), **options)
    assert not [car for car in result.cars if car.action == "lease"], result.pools
