"""The parts of a review, on a fleet whose figures can be worked out by hand."""

import pytest

import fleet
from fleet.model import no_progress
from fleet.options.option import choose
from fleet.options.sizing import REVIEW
from fleet.sizing.needs.needs import find_needs
from fleet.sizing.needs.scenario import Scenario
from fleet.sizing.review.bridge import find_bridge
from fleet.sizing.review.car_sum import find_car_sum
from fleet.sizing.review.gains import find_gains
from tests.fleet.support import DETAIL, LEGS, steady


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read one full load a day on a cycle of 20 days, 8 at each end, which takes its 20 cars."""
    tables = steady(60, cars=20, litres=100_000).drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (8, 2, 8, 2), strict=True):
        tables.put(DETAIL, leg, days)
    return fleet.load(tables.csv(tmp_path_factory.mktemp("parts")))


def needs_of(history, **options):
    options |= {"future": "history", "grace": 0, "loading_days": 8}
    return find_needs(history, Scenario.chosen(choose(REVIEW, options, {})), no_progress)


def test_the_bridge_keeps_a_cause_that_was_sized_even_at_no_cars(history):
    bridge = find_bridge(needs_of(history, unloading_days=3, reserve=0.2), no_progress)
    steps = [(span.step, span.cars) for span in bridge]
    assert steps == [("last-year", 0), ("changes", -5), ("reserve", 3)]


def test_the_sum_names_the_reserve_and_calls_level_work_not_seasonal(history):
    parts = find_car_sum(needs_of(history, reserve=0.1))
    assert (parts.cars_out, parts.for_bunching, parts.for_shop) == (20, 0, 2)
    assert not parts.seasonal


@pytest.mark.parametrize(
    ("target", "gains"), [(5, [("customer", "B", 3), ("loading", None, 3)]), (8, [])]
)
def test_each_end_that_is_over_the_target_frees_its_own_cars(history, target, gains):
    found = find_gains(needs_of(history), fleet.cycles(history, target_dwell=target), no_progress)
    assert [(gain.step, gain.place, gain.cars) for gain in found] == gains
