"""The figures of single lanes, their totals, and what is refused or warned of."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.sizing.analysis.modes import CarTypes, solve_type_mode
from tests.fleet.sizing.level_work import lane, tables_of
from tests.fleet.support import about


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read three lanes of ten half loads in 73 days. The last has whole cycles and no legs."""
    days = [*range(0, 72, 8), 73]
    lanes = [
        lane("A - B", days=days, litres=50_000),
        lane("A - C", days=days, litres=50_000),
        lane("D - E", days=days, litres=50_000, legs=10),
    ]
    return fleet.load(tables_of(*lanes).csv(tmp_path_factory.mktemp("analyze")))


@pytest.fixture(scope="module")
def result(history):
    return fleet.analyze(history)


def with_first_lane(history, **changes):
    return replace(history, lanes=(replace(history.lanes[0], **changes), *history.lanes[1:]))


def test_each_origin_has_the_sum_of_its_lanes(result):
    totals = {name: figures["cycle"]["actual"] for name, figures in result.origins.items()}
    assert {name: total.shipments for name, total in totals.items()} == {"A": 10, "D": 5}


def test_a_lane_has_the_mean_of_each_leg_that_is_known(result):
    assert result.lanes[0].leg_days == (1, 2, 5, 2)
    assert result.lanes[2].leg_days == (None,) * 4


def test_there_is_no_slack_in_an_unknown_fill_or_a_dwell_under_the_recommended(result):
    quick = replace(result.lanes[0], fill=None, turns={"actual": 7, "recommended": 4})
    assert quick.slack == (0, 0)


def test_no_rent_is_paid_while_the_owned_cars_are_enough(history):
    owned = tuple(replace(car, monthly_cost=0) for car in history.cars[:4])
    result = fleet.analyze(replace(history, cars=owned + history.cars[4:]), mode="type")
    assert result.lease_change(4, 3) == (0, 0)


def test_a_lane_with_no_rate_pays_no_freight(history, result):
    one_rate = fleet.analyze(with_first_lane(history, freight=100), mode="cycle")
    assert one_rate.yearly_freight("old") == 10 * 100 * 5  # 73 days are a fifth of a year
    assert result.yearly_freight("old") == 0


def test_progress_is_told_lane_by_lane(history):
    tasks = []
    fleet.analyze(history, mode="type", progress=lambda *task: tasks.append(task))
    assert tasks == [("Solving lanes", done, 3) for done in range(3)]


def test_a_short_lane_is_warned_of_with_the_most_that_it_lacks(history):
    """Its ten cars make one trip each as they ran, and two with less dwell."""
    cycles = {"actual": 70, "recommended": 36, "optimal": 30}
    short = with_first_lane(history, litres=2_300_000, cycle_days=cycles)
    (warning,) = about(fleet.analyze(short, mode="cycle"), "Short lane")
    assert warning.message == (
        "The cars of A - B cannot carry its volume: it is short by up to 1,300,000 L in cycle "
        "mode. Check its cycle time, weight limit and capacities."
    )


def test_a_fleet_with_no_volumes_is_refused(history):
    with pytest.raises(fleet.InputError, match="analyze needs each shipment's volume"):
        fleet.analyze(replace(history, has_volumes=False))


def test_an_unknown_algorithm_is_refused_by_its_flag(history):
    with pytest.raises(fleet.OptionError, match=r"--algorithm must be one of .*, not 'magic'"):
        fleet.analyze(history, algorithm="magic")


def test_under_one_weight_limit_a_type_holds_less_of_a_denser_load(history):
    cars = tuple(replace(car, tare_kg=30_000) for car in history.cars)
    types = CarTypes(replace(history, cars=cars))
    limited = replace(history.lanes[0], weight_limit_kg=120_000)
    sizes = [types.capacities(replace(limited, density=kg), "min").tolist() for kg in (1.2, 1.5)]
    assert sizes == [[75_000], [60_000]]


@pytest.mark.parametrize(("size", "trips", "short"), [(5, [1], 0), (1, [5], 0), (0, [], 5)])
def test_a_type_makes_as_many_trips_as_it_takes_unless_it_holds_nothing(
    history, size, trips, short
):
    loads = solve_type_mode(replace(history.lanes[0], litres=5), np.array([size]), "exact")
    assert (loads.trips.tolist(), loads.short_litres) == (trips, short)
