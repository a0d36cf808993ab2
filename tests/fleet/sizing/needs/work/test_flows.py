"""How the rows of a forecast are shared among a lane's products."""

import pytest

from fleet.sizing.needs.work.flows import find_flows
from fleet.sizing.needs.work.forecast import given_loads
from tests.fleet.sizing.needs.histories import history, on_days, with_forecast
from tests.fleet.sizing.needs.work.on_paper import Row, Trip, fleet_of, trips


@pytest.mark.parametrize(
    ("rows", "gin", "rum"),
    [({None: 8}, 6, 2), ({None: 8, "GIN": 5}, 5, 8), ({None: 8, "GIN": 5, "RUM": 1}, 9, 5)],
)
def test_a_row_with_no_product_covers_those_with_no_row_or_else_all(workload, rows, gin, rum):
    tables = history(on_days([0, 120, 364]) + on_days([200], product="RUM"))
    work = workload(with_forecast(tables, {name: [loads] * 12 for name, loads in rows.items()}))
    first_month = [given_loads(work.baseline.fleet, flow, False)[0] for flow in work.pool.flows]
    assert first_month == [gin, rum]


def flows_of(loads, *rows):
    fleet = fleet_of(loads, forecast=rows)
    flows = find_flows(fleet, fleet.forecast.lanes if rows else ())
    return {(flow.lane.name, flow.product.key): flow for flow in flows}


def test_each_product_on_each_lane_is_a_flow_with_its_own_loads():
    loads = [*trips([0, 1]), *trips([0, 2], lane="A - C"), Trip(1, lane="A - C", product="rum")]
    rows = {name: flow.rows.tolist() for name, flow in flows_of(loads).items()}
    assert rows == {("A - B", "gin"): [0, 1], ("A - C", "gin"): [2, 4], ("A - C", "rum"): [3]}


@pytest.mark.parametrize(
    ("row", "added"),
    [
        (Row([5]), {}),
        (Row([5], product="gin"), {}),
        (Row([5], product="rum"), {("A - B", "rum"): 0}),
        (Row([0, 5], "A - C"), {("A - C", ""): 0}),
        (Row([0, 500], "A - C", "rum", in_litres=True), {("A - C", "rum"): 0}),
        (Row([0, 0], "A - C"), {}),
    ],
)
def test_a_forecast_adds_a_flow_only_for_a_new_product_or_a_new_lane_that_ships(row, added):
    loads = {name: len(flow.rows) for name, flow in flows_of(trips([0, 1]), row).items()}
    assert loads == {("A - B", "gin"): 2} | added


@pytest.mark.parametrize(("shipped", "shares"), [("", [0]), ("gin", [])])
def test_a_row_for_rum_replaces_past_loads_of_no_product_but_not_those_of_gin(shipped, shares):
    flows = flows_of(trips([0, 1], product=shipped), Row([5], product="rum"))
    assert [share for _, share in flows["A - B", shipped].forecast] == shares
