"""What a count of the cars needed assumes and rests on, in words."""

import pytest

from fleet.report.sentences import scenario
from fleet.sizing.needs.evidence import Lever
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.variants import varied


def test_the_evidence_ends_with_any_lanes_that_the_forecast_leaves_out(results):
    assumed = [
        "Based on the ship dates and cycle times of the year to December 2024.",
        "95% of the year's orders get a car within 3 days.",
    ]
    assert scenario.evidence(results.simulation) == assumed
    assert scenario.evidence(varied(results.simulation, grounds__without_forecast=("A - C",))) == [
        *assumed,
        "The forecast has no row for A - C, so it goes on as it was.",
    ]


@pytest.mark.parametrize(("cars", "verb"), [(1, "add"), (-1, "free")])
def test_a_lever_of_one_car_points_the_right_way(results, cars, verb):
    result = varied(results.simulation, grounds__levers=(Lever("dwell", cars),))
    assert scenario.strongest_lever(result) == [
        f"6 days of dwell at each end would {verb} 1 car, about 8,400 a year in leases."
    ]


def test_a_doubt_that_a_flag_would_settle_is_put_as_a_question(results):
    doubt = Doubt("dwell", ("A",), 29, 30, 30, "Cars stand long at A.")
    result = varied(results.simulation, grounds__doubts=(doubt,))
    assert scenario.doubts(result, with_advice=True) == [
        "Cars stand long at A. How many days does the plant need to turn a car? "
        "Add --loading-days N, or Loading Days in the Fleet List."
    ]


def test_four_assumed_changes_are_named_and_the_rest_counted(results):
    result = varied(results.simulation, scenario__close_lane=tuple("PQRSTU"), findings=())
    assert scenario.scenario_alerts(result) == [
        "This holds only once P is closed, Q is closed, R is closed, S is closed and 2 more."
    ]
