"""Actions on single cars, gathered into what to tell each lessor."""

from datetime import date

import pytest

from fleet.sizing.leases.decisions import Decision, gather_decisions
from tests.fleet.sizing.leases.markets import act

MARCH, APRIL = date(2025, 3, 1), date(2025, 4, 1)


def renewal(name="X", decide_by=APRIL, **facts):
    return act("renew", name, month=6, term=12, decide_by=decide_by, **facts)


def test_a_rider_is_one_decision_by_its_earliest_deadline_and_a_move_is_none():
    """The four cars differ in type, rent and deadline."""
    rider = {"lessor": "L", "lease": "R1"}
    actions = [
        renewal("W", type="D", rent=700.1, **rider),
        renewal("X", MARCH, type="C", rent=800.2, **rider),
        renewal("Y", type="B", rent=500, for_doubt=True, **rider),
        renewal("Z", type="A", rent=600, qualification_due=date(2025, 9, 1), **rider),
        act("move", "W", 6, **rider),
    ]
    assert gather_decisions(actions) == [
        Decision(
            month="2025-07",
            decide_by=MARCH,
            action="renew",
            lessor="L",
            lease="R1",
            type="A, B, C and 1 more",
            cars=4,
            term=12,
            monthly_cost=2600.3,
            holdover=False,
            for_doubt=True,
            due=1,
        )
    ]


@pytest.mark.parametrize("facts", [{}, {"new": True, "lease": "New, Jul 2024"}])
def test_cars_of_no_present_rider_are_gathered_by_type_and_deadline(facts):
    actions = [renewal("W", **facts), renewal("X", **facts)]
    actions += [renewal("Y", type="U", **facts), renewal("Z", MARCH, **facts)]
    decisions = [(each.decide_by, each.type, each.cars) for each in gather_decisions(actions)]
    assert decisions == [(MARCH, "T", 1), (APRIL, "T", 2), (APRIL, "U", 1)]


def test_decisions_of_one_day_are_listed_by_lessor_lease_and_type_with_no_lessor_last():
    order = [
        ("K", "R2", "T"),
        ("L", None, "U"),
        ("L", "R1", "U"),
        ("L", "R2", "T"),
        (None, None, None),
        (None, None, "T"),
        (None, None, "U"),
    ]
    actions = [renewal(lessor=lessor, lease=lease, type=kind) for lessor, lease, kind in order]
    decisions = gather_decisions(reversed(actions))
    assert [(each.lessor, each.lease, each.type) for each in decisions] == order


@pytest.mark.parametrize(
    ("new", "today", "passed"), [(False, MARCH, False), (False, APRIL, True), (True, APRIL, False)]
)
def test_a_deadline_passes_after_its_day_but_never_for_new_cars(new, today, passed):
    [decision] = gather_decisions([renewal(decide_by=MARCH, new=new)])
    assert decision.has_passed(today) is passed


@pytest.mark.parametrize(
    ("kind", "today", "now"),
    [("lease", date(2025, 2, 28), False), ("lease", MARCH, True), ("renew", APRIL, False)],
)
def test_only_new_cars_are_to_be_ordered_now_and_from_their_deadline_on(kind, today, now):
    [decision] = gather_decisions([act(kind, "X", month=6, term=12, decide_by=MARCH)])
    assert decision.is_to_order_now(today) is now
