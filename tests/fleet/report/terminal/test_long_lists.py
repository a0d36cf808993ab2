"""Where the terminal cuts a table short, and which step it names next."""

from dataclasses import replace
from datetime import date

import pytest

from fleet.sizing.cycles.cycles import Use
from fleet.sizing.needs.open_doubts import Doubt
from tests.fleet.report.variants import TODAY, assert_only_in, decision, varied
from tests.fleet.support import printed


def test_simulate_keeps_the_fifteen_pools_that_change_most(results):
    pool = results.simulation.pools[0]
    pools = [replace(pool, pool=f"P{n}:", cars_now=20, cars_needed=20 - n) for n in range(16)]
    whole, cut = (printed(replace(results.simulation, pools=pools[:n])) for n in (15, 16))
    assert_only_in(cut, whole, "15 of 16 pools", "the largest changes first", "P15:")
    assert_only_in(whole, cut, "P0:")


def test_plan_keeps_the_eight_pools_that_change_most(results):
    quiet = [replace(results.plan.pools[0], pool=f"P{n}:") for n in range(8)]
    whole, cut = (
        printed(replace(results.plan, pools=(*quiet[:n], *results.plan.pools))) for n in (7, 8)
    )
    assert_only_in(cut, whole, "8 of 9 pools", "the largest changes first")
    assert "A 40 30 10 0 0 0 30 P0:" in cut
    assert "P6:" in cut
    assert "P7:" not in cut


def test_analyze_counts_the_lanes_past_fifteen(results):
    lanes = results.analysis.lanes * 8
    whole, cut = (
        printed(replace(results.analysis, lanes=lanes[:n], freight=None)) for n in (15, 16)
    )
    assert_only_in(cut, whole, "15 of 16 lanes", "short and large ones first")
    assert cut.count("A - ") == 15


def test_cycles_counts_the_customers_past_seven(results):
    customers = [replace(results.cycles.customers[0], place=f"C{n}:") for n in range(8)]
    whole, cut = (printed(replace(results.cycles, customers=customers[:n])) for n in (7, 8))
    assert_only_in(cut, whole, "Customer: 7", "of 8")
    assert "C6:" in cut
    assert "C7:" not in cut


def test_cycles_shows_waiting_cars_and_a_reserve_only_where_they_are_known(results):
    known = replace(results.cycles, uses=[Use("waiting", 365, 1, 1)], reserve=0.05)
    assert_only_in(
        printed(known),
        printed(results.cycles),
        "Cars waiting",
        "The cars' days: waiting for an order 100%.",
        "shorter dwell would free. Add --reserve 0.05 for the shop.",
    )


def test_leases_sums_up_the_decisions_past_eight(results):
    decisions = [decision()] * 8 + [decision(cars=3), decision("renew", 5), decision(cars=4)]
    whole, cut = (printed(replace(results.leases, decisions=decisions[:n])) for n in (8, 11))
    assert_only_in(cut, whole, "more row", "3 more rows: return 7 and renew 5.")
    assert cut.count("2025-03-01 Apr 2025 return L R1 2 -1,400") == 8
    assert "has passed" not in cut
    assert "between pools" not in cut


@pytest.mark.parametrize(("day", "cell"), [(TODAY, "order now"), (date(2025, 1, 2), "2025-01-02")])
def test_new_cars_are_to_be_ordered_now_once_their_day_has_come(results, day, cell):
    text = printed(replace(results.leases, decisions=[decision("lease", decide_by=day)]))
    assert f"{cell} Apr 2025 lease L T 2 12 1,400" in text


def test_plan_suggests_a_last_date_only_if_returns_wait_and_none_is_set(results):
    advice = "gives the dates. To return only cars whose leases end soon, add --by."
    waiting = printed(results.plan)
    assert_only_in(waiting, printed(replace(results.plan, by=date(2025, 6, 30))), advice)
    cars = [replace(car, lease_end=None) for car in results.plan.cars]
    assert_only_in(waiting, printed(replace(results.plan, cars=cars)), advice)


def test_review_asks_for_the_open_fact_before_the_report_is_sent(results):
    doubt = Doubt("step", ("B",), 20, 30, 30, "It rose.")
    asking = printed(varied(results.review, simulation__grounds__doubts=(doubt,)))
    sure = printed(results.review)
    assert_only_in(
        asking, sure, "Until then, count on 30 cars", f"find out {doubt.fact}, and run this again."
    )
    assert_only_in(sure, asking, "Next: send the report, or ask what-ifs with fleet serve.")
