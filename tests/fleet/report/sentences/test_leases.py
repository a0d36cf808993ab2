"""The answer of `leases` in words, for a calendar that can be worked out by hand."""

from types import SimpleNamespace as Stub

import pytest

from fleet.report.sentences import leases
from fleet.report.sentences.leases import leases_answer
from fleet.sizing.leases.first_year import CarCounts
from tests.fleet.report.variants import TODAY, decision, varied
from tests.fleet.sizing.leases.conftest import on_new_years_day  # noqa: F401
from tests.fleet.support import as_json

pytestmark = pytest.mark.usefixtures("few_runs")


def test_the_answer_gives_the_first_year_the_signings_and_the_whole_cost(lease_calendar):
    year_one = 3 * (6130 + 30) + 3000 + 9 * 4000 + 50 + 2 * (800 - 600)
    total = year_one + 12 * (4 * 800 + 1500)
    renewed = 3 * 6130 + 8 * 6400 + 6800 + 12 * 7100 + 24 * 30 + 50
    keys = "year_one_cost", "yearly_rent_now", "rent_signed", "total_cost", "cost_if_renewed"
    document = as_json(lease_calendar)
    assert [document[key] for key in keys] == [year_one, 12 * 6130, 2 * 60 * 800, total, renewed]
    assert leases_answer(lease_calendar) == [
        "In the 12 months from Jan 2025, return 3 cars, renew 2 and lease none.",
        "The first deadline, 2024-12-31, has passed: return 3 cars of =L R1 now.",
        "The 12 months from Jan 2025 cost 57,930, against 73,560 a year in rent today. The "
        "signings commit 96,000 in rent.",
        "To Dec 2026 the cost is 114,330: 48,030 less than renewing every car as it is.",
    ]


def test_the_list_of_actions_leaves_out_zeros_and_ends_with_the_new_cars():
    cars = CarCounts(returned=4, held_over=2, leased=5)
    assert leases.action_list(Stub(year_one_cars=cars)) == "return 4, hold over 2 and lease 5 new"


def test_new_cars_that_are_due_are_ordered_together_for_the_earliest_month():
    decisions = [
        decision("lease", 2, decide_by=TODAY, month="2025-06"),
        decision("lease", 3, decide_by=TODAY, month="2025-04"),
        decision(),
    ]
    assert leases.first_deadline(Stub(decisions=decisions, today=TODAY)) == (
        "Order 5 new cars now, for Apr 2025. "
        "The first deadline is 2025-03-01, to return 2 cars of L R1."
    )


def test_two_leases_of_one_deadline_are_named_and_the_rest_counted():
    decisions = [decision(lease=name) for name in ("R4", "R2", "R1", "R3")]
    said = leases.first_deadline(Stub(decisions=decisions, today=TODAY))
    assert said.endswith("to return 8 cars of L R1, L R2 and 2 more.")


def test_the_smallest_saving_is_less_than_renewing(results):
    answer = leases_answer(varied(results.leases, total_cost=899, cost_if_renewed=900))
    assert answer[-1] == "To Dec 2026 the cost is 899: 1 less than renewing every car as it is."


def test_short_terms_count_the_cars_of_the_fullest_month_and_name_two_facts(results):
    # Both terms run in June, and the third starts after they have ended.
    decisions = [
        decision("renew", 2, month="2025-04", term=3, for_doubt=True),
        decision("renew", 3, month="2025-06", term=3, for_doubt=True),
        decision("renew", 4, month="2025-09", term=3, for_doubt=True),
    ]
    doubts = [Stub(fact=fact) for fact in ("this", "that", "this", "a third", "a fourth")]
    result = varied(results.leases, decisions=decisions, grounds__doubts=doubts)
    assert leases.short_terms(result) == (
        "Short terms keep 5 cars free to go back, until you know this, that and 2 more."
    )


def test_a_possible_saving_that_rounds_to_one_is_owned_up_to(results):
    proof = leases.leases_proof(varied(results.leases, possible_saving=0.6, horizon=24))
    assert proof == "No calendar for this need saves more than 1 over 24 months."


@pytest.mark.parametrize(
    ("action", "offers", "is_alert"),
    [("lease", (), True), ("renew", (), False), ("lease", (Stub(),), False)],
)
def test_new_cars_that_nobody_has_offered_are_an_alert(results, action, offers, is_alert):
    result = varied(results.leases, decisions=[decision(action)], fleet__offers=offers)
    alert = "No lessor has offered the new cars. They are priced like yours: get quotes."
    assert leases.leases_alerts(result) == ([alert] if is_alert else [])


def test_the_three_pools_that_lack_most_are_named_and_the_rest_counted():
    pools = [Stub(pool=name, short=cars) for cars, name in enumerate("PQRSTU")]
    months = [Stub(month="2025-01", short=15, pools=pools)]
    (alert,) = leases.leases_alerts(Stub(months=months, decisions=()))
    assert alert.endswith("short by 15 cars in Jan 2025, at U, T, S and 2 more.")
