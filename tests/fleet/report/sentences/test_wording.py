"""Each way that a sentence can turn out, from stand-ins that hold only the figures it reads."""

from datetime import date
from types import SimpleNamespace as Stub

import pytest

from fleet.report.sentences import leases, plan, review, scenario, simulation, what_if
from fleet.report.sentences.common import share

FLEET = Stub(money="{:,.0f}".format, yearly_cost=lambda cars: 1000 * cars, offers=(), cars=())


def test_a_share_is_never_rounded_up_to_its_target():
    assert (share(0.9496), share(0.95), share(0.57)) == ("94.9%", "95.0%", "57.0%")


@pytest.mark.parametrize(
    ("shortfalls", "when"),
    [
        ([0, 2, 0], "2 cars in Feb 2025"),
        ([1, 1], "1 car from Jan 2025 to Feb 2025"),
        ([1, 3], "up to 3 cars from Jan 2025 to Feb 2025"),
        ([1, 0, 1, 0, 1], "1 car in Jan 2025, 1 car in Mar 2025 and more later"),
    ],
)
def test_a_shortfall_is_told_by_its_runs_of_months(shortfalls, when):
    months = [
        Stub(month=f"2025-0{number}", short=cars, pools=[Stub(pool="A", short=cars)])
        for number, cars in enumerate(shortfalls, 1)
    ]
    assert leases.leases_alerts(Stub(months=months, decisions=(), fleet=FLEET)) == [
        f"Too few cars can be had in time: the fleet is short by {when}, at A."
    ]


def test_a_proof_never_claims_more_than_the_solver_showed():
    assert plan.plan_proof(Stub(cars=[Stub(action="lease")], gap=0.01231)) == (
        "No plan with as few new cars meets this need for over 1.24% less."
    )
    calendar = Stub(possible_saving=900, horizon=60, fleet=FLEET)
    assert leases.leases_proof(calendar).endswith("saves more than 900 over 60 months.")
    assert leases.leases_proof(Stub(possible_saving=0.4)).startswith("No cheaper calendar")


@pytest.mark.parametrize(
    ("saving_now", "ending"),
    [
        (0, "There is no saving until Apr 2025."),
        (-50, "Until returns begin in Apr 2025, it is a rise of 50 a month."),
    ],
)
def test_a_plan_that_waits_for_its_leases_says_what_happens_meanwhile(saving_now, ending):
    result = Stub(fleet=FLEET, cars=(), standby=0, monthly_cost_now=900, monthly_cost=700)
    result.saving_now, result.later_returns = saving_now, [date(2025, 3, 31), date(2025, 6, 30)]
    assert plan.plan_answer(result)[1].endswith(
        f"by Jul 2025, once the last lease has ended on 2025-06-30. {ending}"
    )


def test_new_cars_are_named_by_type_and_lessor():
    decision = Stub(
        action="lease", holdover=False, cars=2, type="T", lessor="L", lease=None, term=36
    )
    assert review.action_label(None, decision) == "Lease 2 new T cars from L for 36 months"


@pytest.mark.parametrize(("counts", "floor"), [((156, 150), 130), ((156, 120), 80), ((40, 10), 0)])
def test_the_bridge_starts_far_enough_below_its_lowest_bar(counts, floor):
    assert review.axis_floor([review.Bar("", cars, cars) for cars in counts]) == floor


@pytest.mark.parametrize(("low", "words"), [(None, "up to 12"), (8, "8 to 12"), (12, "")])
def test_a_range_shows_the_ends_that_are_known(low, words):
    assert simulation.car_range(Stub(cars_low=low, cars_high=12)) == words


def reviewed(cars=10, cars_plain=10, lease_cost=10_000, growth=0):
    sized = Stub(cars_needed=cars, standby=0, cars_plain=cars_plain, in_doubt=False, pools=())
    year = Stub(
        start="2025-01", leases=lease_cost, missed_cost=0, freight_saved=0, total=lease_cost
    )
    return Stub(
        fleet=FLEET,
        simulation=sized,
        scenario=Stub(shortage_cost=None, growth=growth),
        leases=None,
        years=[year],
        choices={"storage_cost": Stub(value=0)},
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cars_plain": 8}, "this frees 2 cars, but they are kept for a busier year"),
        ({"cars_plain": 11}, "this takes 1 more car, from those kept"),
        ({}, "less than a whole car's difference"),
        ({"cars": 9}, "1 fewer car would be 1,000 a year. The first year's leases cost the same"),
        ({"cars": 8, "lease_cost": 9500}, "cost 500 less, since a car can go back only when"),
        ({"cars": 12, "lease_cost": 10_500}, "cost 500 more, since spare cars do some"),
        ({"cars": 12, "lease_cost": 13_000}, "since the leases that change are dearer"),
    ],
)
def test_a_what_if_explains_a_count_or_cost_that_would_surprise(changes, words):
    (explanation,) = what_if.explanations(reviewed(growth=0.1, **changes), reviewed())
    assert words in explanation


def test_a_what_if_that_costs_about_the_rent_of_its_cars_needs_no_explanation():
    result, base = reviewed(cars=12, lease_cost=12_300), reviewed()
    assert what_if.explanations(result, base) == []
    assert [(row.label, row.amounts) for row in what_if.cost_rows(result, base)] == [
        ("This what-if", [12_300]),
        ("Base case", [10_000]),
        ("Difference", [2300]),
    ]


@pytest.mark.parametrize(
    ("on_time", "shortage_cost", "is_alert"),
    [(0.935, None, False), (0.925, None, True), (0.5, 900, False)],
)
def test_a_back_test_is_an_alert_only_if_it_clearly_missed(on_time, shortage_cost, is_alert):
    asked = Stub(service=0.95, shortage_cost=shortage_cost, basis="actual", full_loads=False)
    asked.close_lane = asked.customer_days = asked.unloading_days = ()
    backtest = Stub(service=on_time, split=date(2025, 1, 1), cars=9)
    result = Stub(scenario=asked, grounds=Stub(backtest=backtest), findings=(), kind="plan")
    result.fleet = Stub(source=Stub(skipped_rows=0))
    missed = (
        "Back-test missed: sized in Jan 2025, 9 cars would have had 92.5% on time since. "
        "Your years differ, so size on a forecast."
    )
    assert scenario.scenario_alerts(result) == ([missed] if is_alert else [])
