"""The answer of `plan` in words, from stand-ins that hold only the figures it reads."""

from datetime import date
from types import SimpleNamespace as Stub

import pytest

from fleet.report.sentences.plan import plan_answer, plan_proof


def planned(actions=(), monthly_cost=700, later_returns=(), saving_now=0):
    """Return a plan for a fleet that costs 900 a month today."""
    return Stub(
        fleet=Stub(money="{:,.0f}".format),
        cars=[Stub(action=action, renew=False) for action in actions],
        standby=0,
        monthly_cost_now=900,
        monthly_cost=monthly_cost,
        later_returns=later_returns,
        saving_now=saving_now,
    )


@pytest.mark.parametrize(
    ("actions", "headline"),
    [
        (["keep", "return", "return"], "Keep 1 car, move 0, return 2 and lease none."),
        (["keep", "keep", "move", "lease"], "Keep 2 cars, move 1, return 0 and lease 1 new."),
    ],
)
def test_the_headline_counts_the_cars_by_action(actions, headline):
    assert plan_answer(planned(actions))[0] == headline


@pytest.mark.parametrize(
    ("cost", "change"),
    [
        (700, "a saving of 200 a month and 2,400 a year"),
        (899, "a saving of 1 a month and 12 a year"),
        (950, "a rise of 50 a month and 600 a year"),
    ],
)
def test_the_change_in_rent_is_given_by_the_month_and_by_the_year(cost, change):
    details = plan_answer(planned(monthly_cost=cost))[1]
    assert details == f"The monthly lease goes from 900 to {cost}: {change}."


def test_the_smallest_saving_before_the_leases_end_is_told():
    details = plan_answer(planned(later_returns=[date(2025, 6, 30)], saving_now=1))[1]
    assert details.endswith("1 a month, 12 a year, can be saved now.")


@pytest.mark.parametrize(
    ("gap", "words"), [(0.0123, "1.23%"), (0.012301, "1.24%"), (0.07, "7.00%"), (0.75, "75.00%")]
)
def test_a_gap_is_rounded_up_only_if_it_is_not_round_already(gap, words):
    assert plan_proof(Stub(cars=(), gap=gap)) == f"No plan meets this need for over {words} less."
