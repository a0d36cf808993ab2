"""Which changes are tried, in what order, and the cars that each frees."""

from dataclasses import replace

import pytest

import fleet
from fleet.model import no_progress
from fleet.sizing.review.gains import find_gains
from tests.fleet.sizing.level_work import lane, needs_of, tables_of
from tests.fleet.support import DETAIL


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Read four customers who hold cars 7, 2, 3 and 1 days over 5. C gets two loads a day."""
    lanes = [
        lane("A - B", cars=25, legs=(1, 2, 12, 2)),
        lane("A - C", cars=35, legs=(1, 2, 7, 2), per_day=2),
        lane("A - D", cars=20, legs=(1, 2, 8, 2)),
        lane("A - E", cars=20, legs=(1, 2, 6, 2)),
    ]
    return fleet.load(tables_of(*lanes).csv(tmp_path_factory.mktemp("gains")))


def gains(history, **options):
    cycles = fleet.cycles(history, target_dwell=5)
    found = find_gains(needs_of(history, service=0, **options), cycles, no_progress)
    return [(gain.place or gain.step, gain.cars) for gain in found]


def test_the_three_worst_customers_get_a_row_each_and_the_rest_share_one(history):
    assert gains(history) == [("B", 7), ("C", 4), ("D", 3), ("customers", 1)]


@pytest.mark.parametrize("options", [{"unloading_days": {"B": 5}}, {"close_lane": ["A - B"]}])
def test_a_customer_who_is_capped_or_closed_leaves_the_row_to_the_next(history, options):
    assert gains(history, **options) == [("C", 4), ("D", 3), ("E", 1)]


@pytest.mark.parametrize(
    ("days", "first_two"), [(8, [("B", 7), ("C", 6)]), (9, [("C", 8), ("B", 7)])]
)
def test_a_customer_whose_days_are_given_is_ranked_on_those(history, days, first_two):
    assert gains(history, customer_days={"C": days})[:2] == first_two


def test_one_day_over_the_target_can_be_what_takes_the_last_car(tmp_path):
    tables = tables_of(lane(cars=15)).set(DETAIL, "Destination Dwell", 30, 6)
    assert gains(fleet.load(tables.csv(tmp_path))) == [("B", 1)]


def test_full_loads_are_tried_only_if_the_volumes_are_known(tmp_path):
    half_full = fleet.load(tables_of(lane(cars=15, litres=50_000)).csv(tmp_path))
    assert gains(half_full) == [("full-loads", 5)]
    assert gains(replace(half_full, has_volumes=False)) == []
