"""The notes and headings that a workbook has only for some results.

Each test makes several changes to a plain result at once, since a workbook is slow to build.
"""

from dataclasses import replace
from datetime import date

import pytest

from fleet.report import views
from fleet.report.excel.common import lease_fact
from fleet.report.excel.needs import need_facts
from fleet.sizing.cycles.cycles import Use
from fleet.sizing.simulation.curves import CostPoint
from tests.fleet.report.sheets import cells
from tests.fleet.report.variants import TODAY, assert_only_in, decision, varied


def written(result):
    """Return all the workbook's cells as one line."""
    return " ".join(str(cell) for rows in cells(result).values() for row in rows for cell in row)


@pytest.mark.parametrize(
    ("changes", "opening"),
    [
        ({}, "We build 9 possible years by shuffling nearby weeks of your history."),
        ({"grounds__forecast": True}, "We build 9 possible years around the forecast."),
        ({"scenario__future": "history"}, "The history's dates are replayed 9 times"),
    ],
)
def test_the_assumptions_say_how_the_years_were_built(results, changes, opening):
    facts = dict(need_facts(varied(results.simulation, grounds__runs=9, **changes)))
    assert facts["Future"].startswith(opening)


def test_the_yearly_lease_is_explained_or_said_to_be_missing(results):
    read = results.simulation.fleet
    assert lease_fact(read) == [
        ("Yearly lease", "Cars times 12 times the leased cars' mean rent of 700.00.")
    ]
    assert lease_fact(replace(read, currencies=("CAD", "USD"))) == [
        ("Yearly lease", "Not shown, for want of a Monthly Cost in one currency.")
    ]


def test_the_notes_of_simulate(results):
    plain = written(results.simulation)
    changed = varied(
        results.simulation,
        in_doubt=True,
        standby=2,
        costs=[CostPoint(30, 1000, 10), CostPoint(31, 1005, 0)],
        scenario__each_month=True,
        pools=results.simulation.pools * 9,
        fleet__has_volumes=False,
        fleet__currencies=("CAD",),
    )
    changed = written(changed)
    assert_only_in(
        changed,
        plain,
        "A year's cost against fleet size, at the high end",
        "Hold 2 more on standby until the doubt on the Summary is settled.",
        "Each month has the cars to reach the service level alone.",
        "The 8 largest pools. The Curves sheet has them all.",
        "No volumes: each trip is one full car.",
        "Money In CAD.",
    )
    assert_only_in(
        plain,
        changed,
        "A month has the year's count, or fewer if it can spare cars",
        "Every volume is rounded to whole litres.",
        "In the currency of Monthly Cost.",
    )
    for words in ("at the high end", "on standby", "largest pools"):
        assert words not in plain


def test_the_notes_of_cycles(results):
    result = replace(results.cycles, trips=results.cycles.trips.take(slice(2)))
    changed = replace(
        result,
        reserve=0.05,
        uses=[Use("waiting", 365, 1, 1)],
        customers=result.customers[1:],  # C keeps to the target, so only the plant ties up cars
        months=result.months[:1],
    )
    plain, changed = written(result), written(changed)
    assert_only_in(
        changed,
        plain,
        "To size for the days in the shop: --reserve 0.05.",
        "The shop calls for a reserve of 5% more cars.",
        "Cars waiting for orders",
    )
    assert_only_in(
        plain,
        changed,
        "Customers, the worst first",
        "Cars tied up by dwell beyond 6 days",
        "Median dwell by month of shipment",
    )
    for words in ("Still there are the cars", "Times are as the feed gives them"):
        assert words not in plain


def test_the_summary_of_leases_counts_the_decisions_past_24(results):
    urgent = [
        decision("renew", decide_by=date(2024, 12, 31), for_doubt=True, due=1),
        decision("lease", decide_by=TODAY),
    ]
    cut, whole, empty = (
        written(replace(results.leases, decisions=decisions))
        for decisions in (urgent + [decision()] * 24, [decision()] * 24, [])
    )
    assert_only_in(
        cut,
        whole,
        "Decisions has the other 2 rows, and the later ones.",
        "Deadline passed; short, for a doubt; 1 to qualify",
        "1400.0 Order now",
    )
    assert_only_in(whole, cut, "Decisions has the later ones.")
    assert_only_in(whole, empty, "What to do in the next 12 months")


def test_the_summary_of_review_counts_the_decisions_past_five(results):
    cut = written(varied(results.review, leases__decisions=[decision()] * 7))
    whole = varied(results.review, leases__decisions=[decision()] * 5, gains=(), freight_saved=0)
    whole = written(varied(whole, simulation__in_doubt=True))
    assert "The Decisions sheet has the year's other 2, and the later ones." in cut
    assert_only_in(cut, whole, "the year's other", "What more could be had")


def test_the_saving_of_a_plan_says_whether_it_waits_for_leases_to_end(results):
    cars = [replace(car, lease_end=None) for car in results.plan.cars]
    figures = [10, 7000, 84_000]
    assert ["Saving, once the leases have ended", *figures] in cells(results.plan)["Summary"]
    assert ["Saving", *figures] in cells(replace(results.plan, cars=cars))["Summary"]


def test_check_has_no_workbook(results):
    with pytest.raises(TypeError, match="The result of check has no Excel report"):
        views.make_book(results.check)
