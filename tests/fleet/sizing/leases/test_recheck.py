"""The recheck refuses a calendar that breaks any one rule."""

from dataclasses import replace

import numpy as np
import pytest

import fleet
from fleet.sizing.leases import leases as leasing
from fleet.sizing.supply.recheck import FaultyPlan
from tests.fleet.sizing.leases.calendars import ten_cars
from tests.fleet.support import COST, DETAIL

pytestmark = pytest.mark.usefixtures("few_runs")


def refused(monkeypatch, tmp_path, tables, fault, words, **options):
    """`fault` changes the actions, which are first shown to pass."""
    read, name_actions = fleet.load(tables.csv(tmp_path)), leasing.name_actions
    fleet.leases(read, **options)
    monkeypatch.setattr(leasing, "name_actions", lambda *given: fault(name_actions(*given)))
    with pytest.raises(FaultyPlan, match=words):
        fleet.leases(read, **options)


def changing(kind, **change):
    def fault(actions):
        at = ["hold" if each.holdover else each.action for each in actions].index(kind)
        return [*actions[:at], replace(actions[at], **change), *actions[at + 1 :]]

    return fault


@pytest.mark.parametrize(
    ("kind", "change", "words"),
    [
        ("return", {"month": "2025-02"}, "before its lease ends"),
        ("renew", {"monthly_cost": 1}, "cannot be renewed so"),
        ("renew", {"lessor": "RIVAL", "monthly_cost": 690}, "cannot be renewed so"),
        ("renew", {"action": "move", "to_pool": "A"}, "goes nowhere"),
        ("renew", {"month": "2040-01"}, "nothing is decided"),
        ("hold", {"term": 4}, "cannot be renewed so"),
        ("hold", {"monthly_cost": 700}, "cannot be renewed so"),
        ("lease", {"month": "2025-01"}, "no offer has"),
    ],
)
def test_a_faulty_action(tmp_path, needing, monkeypatch, kind, change, words):
    needing([10] * 6 + [9] * 2 + [8] * 10 + [12])
    offers = ["T", 12, 700, 1], ["T", 12, 690, 0, 0, 0, "RIVAL"]
    tables = ten_cars(*offers, end="2025-06-30")
    refused(monkeypatch, tmp_path, tables, changing(kind, **change), words)


@pytest.mark.parametrize(
    ("column", "options", "change", "words"),
    [
        (("Lease", "R"), {"whole_leases": True}, {"term": 24, "monthly_cost": 900}, "is split"),
        (("Lease", "R"), {"whole_leases": True}, {"action": "return"}, "is split"),
        (("Retire By", "2026-06-30"), {}, {"term": 24, "monthly_cost": 900}, "past its Retire By"),
    ],
)
def test_a_faulty_renewal(tmp_path, monkeypatch, column, options, change, words):
    tables = ten_cars(["T", 12, 700], ["T", 24, 900], end="2025-06-30").put(COST, *column)
    refused(monkeypatch, tmp_path, tables, changing("renew", **change), words, **options)


def test_more_cars_than_a_lessor_has_over_all_its_terms(tmp_path, needing, monkeypatch):
    needing([14])
    tables = ten_cars(["T", 60, 700, 0, 2], ["T", 61, 900, 0, 2])

    def one_more(actions):
        return [*actions, replace(actions[0], car="Z", term=61, monthly_cost=900)]

    refused(monkeypatch, tmp_path, tables, one_more, "no offer has Z")


@pytest.mark.parametrize("by_a_move", [False, True])
@pytest.mark.parametrize(("litres", "products"), [(50_000, None), (100_000, "Acid")])
def test_a_quoted_new_car_in_a_pool_that_its_type_does_not_suit(
    tmp_path, needing, monkeypatch, litres, products, by_a_move
):
    needing([11])
    tables = ten_cars(["T", 60, 700], ["U", 60, 700]).put(COST, "Products", None)
    tables.put(DETAIL, "Product", "Oil")
    tables[COST].append(["Y", litres, "U", 700, "2030-12-31", products])

    def one_more(actions):
        lease = replace(actions[0], car="Z", type="U")
        if by_a_move:
            return [*actions, replace(lease, to_pool=None), replace(lease, action="move")]
        return [*actions, lease]

    refused(monkeypatch, tmp_path, tables, one_more, "type U does not suit")


def test_a_new_car_that_nobody_offered_and_no_pool_needs(tmp_path, needing, monkeypatch):
    needing([10] * 50 + [11])

    def one_more(actions):
        return [*actions, replace(actions[-1], car="Z")]

    refused(monkeypatch, tmp_path, ten_cars(), one_more, "is never needed")


def test_a_car_on_order_that_is_moved_before_it_comes(tmp_path, monkeypatch):
    tables = ten_cars().put(COST, "Lease Start", None)
    tables[COST].append(["Y", 100_000, "T", 700, "2025-12-31", "2025-07-01"])
    fault = changing("return", action="move", month="2025-06", to_pool="A")
    refused(monkeypatch, tmp_path, tables, fault, "Y is not on hand")


def test_a_solver_that_forgets_the_doubt(tmp_path, needing, monkeypatch):
    needing([10], sure=[[6]])
    solve = leasing.solve

    def careless(problem, *given):
        outcome = solve(replace(problem, most_long=problem.most_long + np.inf), *given)
        return outcome._replace(calendar=replace(outcome.calendar, problem=problem))

    read = fleet.load(ten_cars(["T", 12, 900], ["T", 60, 700], end="2025-06-30").csv(tmp_path))
    assert sum(each.term == 60 for each in fleet.leases(read).actions) == 6
    monkeypatch.setattr(leasing, "solve", careless)
    with pytest.raises(FaultyPlan, match="in doubt is signed for long"):
        fleet.leases(read)
