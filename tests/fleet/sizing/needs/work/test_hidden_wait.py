"""When a car's wait for an order is taken to hide in its cycle, and how long it may be."""

from dataclasses import replace
from itertools import accumulate

import pytest

from fleet.sizing.needs.work.assumptions import Assumption
from fleet.sizing.needs.work.hidden_wait import hidden_wait, origin_dwells, quickest_loading
from tests.fleet.sizing.needs.histories import history, on_days
from tests.fleet.sizing.needs.work.on_paper import Trip, fleet_of, lane, trips, workload_of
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


def hiding_place(loads, *lanes):
    work = workload_of(fleet_of(loads, lanes=lanes))
    return hidden_wait(work.baseline, work.pool, work.dwell)


def every_nine_days(dwells, waits):
    """Return trips of nine days, with these days at the plant and these waits of their orders."""
    pairs = enumerate(zip(dwells, waits, strict=True))
    return [
        Trip(9 * at, legs=(dwell, 0.5, 8 - dwell, 0.5), waited=wait) for at, (dwell, wait) in pairs
    ]


@pytest.mark.parametrize(
    ("waits", "place"),
    [
        pytest.param([0] * 26 + [3] * 14, None, id="over a third waited"),
        pytest.param([0] * 27 + [3] * 13, "dwell", id="under a third"),
        pytest.param([0] * 26 + [2] * 14, "dwell", id="two days are no wait"),
        pytest.param([-5] * 26 + [2] * 14, "dwell", id="shipping early sets no lead"),
        pytest.param([0] * 2 + [10] * 38, "dwell", id="ten days is the usual lead"),
        pytest.param([0] * 3 + [10] * 37, None, id="over a twentieth show a shorter lead"),
    ],
)
def test_no_car_waits_for_an_order_where_many_orders_wait_for_a_car(waits, place):
    assert hiding_place(every_nine_days([7] * 40, waits)) == place


@pytest.mark.parametrize(
    ("usual", "when_wanted", "place"),
    [
        pytest.param(4, [3.6, 3.6], None, id="within half a day"),
        pytest.param(4, [3.3, 3.3], "dwell", id="clearly quicker"),
        pytest.param(4, [4], "dwell", id="too few to tell"),
        pytest.param(6, [6, 6], None, id="six days"),
        pytest.param(6.5, [6.5, 6.5], "dwell", id="too long to be work"),
    ],
)
def test_a_short_dwell_is_all_work_if_it_is_no_shorter_when_an_order_waits(
    usual, when_wanted, place
):
    prompt = 40 - len(when_wanted)
    waits = [0] * prompt + [5] * len(when_wanted)
    assert hiding_place(every_nine_days([usual] * prompt + when_wanted, waits)) == place


@pytest.mark.parametrize(("with_legs", "place"), [(5, "dwell"), (4, "cycle")])
def test_the_wait_is_in_the_dwell_if_half_the_loads_have_one(with_legs, place):
    days = range(0, 300, 30)
    loads = trips(days[:with_legs], legs=(10, 6, 8, 6)) + trips(days[with_legs:], cycle=30)
    assert hiding_place(loads) == place


@pytest.mark.parametrize(("on_second_lane", "place"), [(None, "dwell"), (4, None)])
def test_loading_days_leave_nothing_hidden_only_if_every_lane_has_them(on_second_lane, place):
    loads = trips(range(0, 90, 30), legs=(10, 6, 8, 6), lane="A - C")
    loads += trips(range(90, 270, 30), legs=(10, 6, 8, 6))
    lanes = lane("A - B", loading_days=4), lane("A - C", loading_days=on_second_lane)
    assert hiding_place(loads, *lanes) == place


def test_the_dwells_at_the_plant_are_the_known_ones_of_the_last_year_on_every_lane():
    loads = [Trip(0, legs=(9, 6, 8, 6)), Trip(400, legs=(2, 6, 8, 6)), Trip(410)]
    work = workload_of(fleet_of([*loads, Trip(420, lane="A - C", legs=(5, 6, 8, 6))]))
    assert origin_dwells(work.baseline, work.pool).tolist() == [2, 5]


@pytest.mark.parametrize(("second_car", "place"), [("X 1", "cycle"), ("X 2", None)])
def test_it_takes_a_car_that_loads_again_to_show_a_wait(second_car, place):
    loads = [Trip(0, lane="A - C", cycle=30), Trip(30, car=second_car, cycle=30)]
    assert hiding_place(loads) == place


def test_only_the_gaps_of_the_last_year_count():
    assert hiding_place(trips([*range(0, 1200, 60), *range(1200, 1600, 30)], cycle=30)) == "cycle"


@pytest.mark.parametrize(("unseen", "place"), [(4, "cycle"), (5, None)])
def test_a_spell_in_the_shop_is_passed_over_only_if_most_trips_have_their_own_cycle(unseen, place):
    """Nine gaps are of 30 days, and the tenth is of 90."""
    days = [*range(0, 300, 30), 360]
    assert hiding_place(trips(days[:unseen]) + trips(days[unseen:], cycle=30)) == place


@pytest.mark.parametrize(
    ("stated", "place"), [(28, None), (29, "cycle"), (31, "cycle"), (32, None)]
)
def test_a_stated_cycle_hides_the_wait_if_it_is_within_a_twentieth_of_the_mean_gap(stated, place):
    assert hiding_place(trips([0, 10, 60, 70, 120]), lane(cycle=stated)) == place


@pytest.mark.parametrize(
    ("gap", "cycles", "place"),
    [
        pytest.param(10, [9, 11], "cycle", id="a day out either way"),
        pytest.param(10, [8, 12], None, id="two days out either way"),
        pytest.param(10, [9, 9], None, id="always a day short"),
        pytest.param(4, [3.5, 3.5], "cycle", id="always half a day short"),
    ],
)
def test_cycles_may_miss_the_gaps_by_as_much_as_dates_without_hours_explain(gap, cycles, place):
    loads = [Trip(gap * at, cycle=cycles[at % 2]) for at in range(9)]
    assert hiding_place(loads) == place


def test_a_rows_dwell_at_the_plant_may_be_the_one_before_its_load():
    dwells = [2, 20, 5, 14, 1]
    days = accumulate((10 + dwell for dwell in dwells[1:]), initial=0)
    loads = [Trip(day, legs=(dwell, 3, 4, 3)) for day, dwell in zip(days, dwells, strict=True)]
    assert hiding_place(loads) == "dwell"


@pytest.mark.parametrize(("undetailed", "place"), [(1, None), (2, "cycle")])
def test_a_wait_is_taken_for_granted_if_half_the_loads_have_only_ship_dates(undetailed, place):
    loads = trips([0, 100, 200, 300][undetailed:], cycle=10)
    loads += trips([0, 100][:undetailed], car="X 2", lane="A - C")
    assert hiding_place(loads, lane("A - C", source="Gaps between loads")) == place


@pytest.mark.parametrize(("basis", "place"), [("actual", "cycle"), ("optimal", None)])
def test_a_shorter_stated_cycle_that_the_basis_asks_for_holds_no_wait(basis, place):
    fleet = fleet_of(trips(range(0, 300, 30), cycle=30), lanes=[lane(shorter=20)])
    work = workload_of(fleet, basis=basis)
    assert hidden_wait(work.baseline, work.pool, work.dwell) == place


def test_cycles_that_are_always_a_day_longer_than_the_gaps_do_not_match_them():
    assert hiding_place(trips(range(0, 90, 10), cycle=11)) is None


def test_one_long_spell_in_the_shop_does_not_loosen_the_match_of_the_other_trips():
    assert hiding_place(trips([0, 10, 20, 30, 40, 340], cycle=8)) is None


def test_a_car_that_loads_twice_on_one_day_does_not_hide_that_its_cycles_fill_the_gaps():
    assert hiding_place(trips([0, *range(0, 300, 30)], cycle=30)) == "cycle"
