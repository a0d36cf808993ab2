"""When a car's wait for an order is taken to hide in its cycle, and how long it may be."""

from dataclasses import replace

import pytest

from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.hidden_wait import hidden_wait, quickest_loading
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.support import DETAIL, LEGS


def one_car(gap, **fields):
    return history(on_days(range(0, 365, gap), car="X 1", **fields))


@pytest.mark.parametrize(("gap", "place"), [(30, "dwell"), (31, "dwell"), (35, None)])
def test_cycles_that_nearly_fill_the_gaps_between_loads_hide_the_wait(workload, gap, place):
    work = workload(one_car(gap))
    assert hidden_wait(work.baseline, work.pool, work.dwell) == place


@pytest.mark.parametrize(("dwell", "quickest"), [(10, 3), (2.5, 2), (0.5, 1)])
def test_quick_loading_takes_from_one_day_to_three(workload, dwell, quickest):
    work = workload(one_car(30, loading=dwell))
    assert quickest_loading(work.baseline, work.pool) == quickest


def test_with_only_ship_dates_a_quick_round_trip_is_half_the_days_seen(workload):
    work = workload(one_car(30).drop(DETAIL, *LEGS))
    quick = replace(work, assumptions=frozenset([Assumption("cycle", ("A",))]))
    assert quick.cycles.means == pytest.approx([15])
