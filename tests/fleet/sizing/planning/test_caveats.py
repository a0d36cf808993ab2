"""What the user is told with a plan, or instead of one. A load a day takes ten cars."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import pytest

import fleet
from fleet.sizing.planning.actions import make_problem
from fleet.sizing.planning.caveats import caveats, refuse_if_short
from fleet.sizing.supply.solver.draft import renewing_all
from fleet.sizing.supply.solver.search import Outcome, solve
from fleet.sizing.supply.solver.tuning import NEW_CAR_WEIGHT
from tests.fleet.sizing.leases.calendars import forecast, with_offers
from tests.fleet.sizing.supply.hand_made import car, pool, rules_of, unlisted
from tests.fleet.sizing.supply.solver.problems import clock
from tests.fleet.support import COST, DETAIL, LIST, about, steady

JUNE = {"by": "2025-06-30"}


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.setattr("fleet.sizing.needs.tuning.MOST_RUNS", 2)  # nothing here is left to chance

    def run(tables, **options):
        return fleet.plan(fleet.load(tables.csv(tmp_path)), **{"service": 0} | options)

    return run


@pytest.fixture
def unproven(monkeypatch):
    """Make the solver say that so many of its new cars might be avoided."""

    def set_cars(cars):
        def solve_without_proof(*arguments, **options):
            return solve(*arguments, **options)._replace(avoidable_shortfall=cars * NEW_CAR_WEIGHT)

        monkeypatch.setattr("fleet.sizing.planning.plan.solve", solve_without_proof)

    return set_cars


def month_of_loads(cars=10):
    """From 1 January 2024, so the plan's year is February 2024 to January 2025."""
    return steady(31, cars=cars, litres=100_000)


def one_car_with(header, value):
    """An eleventh car, which never shipped."""
    tables = month_of_loads()
    tables[COST].append(["Y 1", 100_000, "T", 700])
    return tables.put(COST, header, [None] * 10 + [value])


def messages(result, topic):
    return [finding.message for finding in about(result, topic)]


def test_only_a_plan_with_no_service_level_may_not_ship_on_time(plan):
    assert messages(plan(month_of_loads()), "No service level") == [
        "With --service 0 the plan covers level demand only, and may not ship on time."
    ]
    assert not about(plan(month_of_loads(), service=0.95), "No service level")


@pytest.mark.parametrize("months", [12, 13])
def test_a_plan_says_if_the_forecast_outlasts_it(plan, months):
    said = messages(plan(forecast(month_of_loads(), *[1] * months)), "Forecast")
    words = "The plan is for the forecast's first 12 months. Run fleet leases before you return"
    assert (words in " ".join(said)) == (months == 13)


DATE_WARNINGS = {
    "On order": "The plan counts on 1 car (Y 1) on order.",
    "Not all year": "The plan does not count on 1 car (Y 1) with a Retire By within its year",
    "No lease end": "With no Lease End, 10 cars may be returned by 2025-06-30.",
    "Lease already ended": "The Lease End of 1 car (Y 1) is before the first shipment",
}


@pytest.mark.parametrize(
    ("header", "day", "options", "topics"),
    [
        ("Lease Start", "2025-01-01", {}, ["On order"]),
        ("Lease Start", "2025-02-01", {}, ["Not all year"]),
        ("Retire By", "2025-01-30", {}, ["Not all year"]),
        ("Retire By", "2025-01-31", {}, []),
        ("Lease End", "2023-12-31", {}, []),
        ("Lease End", "2023-12-31", JUNE, ["No lease end", "Lease already ended"]),
        ("Lease End", "2024-01-01", JUNE, ["No lease end"]),
    ],
)
def test_a_cars_dates_are_warned_of_only_where_they_matter(plan, header, day, options, topics):
    result = plan(one_car_with(header, day), **options)
    assert [topic for topic in DATE_WARNINGS if about(result, topic)] == topics
    for topic in topics:
        assert DATE_WARNINGS[topic] in messages(result, topic)[0]


@pytest.mark.parametrize(
    ("cars", "offers", "warned"), [(7, [["T", 12, 500]], 1), (7, [], 0), (10, [["T", 12, 500]], 0)]
)
def test_a_plan_that_leases_says_that_it_ignores_the_offers(plan, cars, offers, warned):
    words = "New cars are priced like the present ones. Only fleet leases uses Lease Offers."
    result = plan(with_offers(month_of_loads(cars), *offers))
    assert messages(result, "New cars") == [words] * warned


@pytest.mark.parametrize(("needless", "fewest", "level"), [(1, 2, "note"), (4, 0, "warning")])
def test_new_cars_that_are_not_proven_needed_are_counted(plan, unproven, needless, fewest, level):
    unproven(needless)
    [finding] = about(plan(month_of_loads(7)), "New cars")
    assert finding.level == level
    assert finding.message.startswith("The plan leases 3 new cars. No plan with fewer was found")
    assert f"not proven that more than {fewest} are needed" in finding.message


@pytest.mark.parametrize(("rent", "warned"), [(0, 1), (700, 0)])
def test_new_cars_of_a_type_with_no_price_are_doubtful(plan, rent, warned):
    said = messages(plan(month_of_loads(7).put(COST, "Monthly Cost", rent)), "Doubtful new cars")
    words = "New cars of type T are leased for A for want of a better"
    assert [message.split(":")[0] for message in said] == [words] * warned


@pytest.mark.parametrize(
    ("shipped", "allowed", "topic", "words"),
    [
        (None, None, None, ""),
        (None, "GIN", "No product", "Detail gives no Product for A - B, so any car may go there."),
        ("GIN", "RUM", "Car fits no pool", "the size of the loads keep 1 car (Y 1) out of every"),
    ],
)
def test_a_products_list_that_bars_all_or_nothing_is_pointed_out(
    plan, shipped, allowed, topic, words
):
    result = plan(one_car_with("Products", allowed).put(DETAIL, "Product", shipped))
    for name in ("No product", "Car fits no pool"):
        assert bool(about(result, name)) == (name == topic)
    assert words in " ".join(messages(result, topic))


@pytest.mark.parametrize(
    ("service", "wanted"), [(0, "needs 1,000,000 L"), (0.95, "needs 10 cars and 1,000,000 L")]
)
def test_a_fleet_that_is_too_small_and_has_no_types_has_no_plan(plan, service, wanted):
    with pytest.raises(fleet.InputError) as refused:
        plan(month_of_loads(7).drop(COST, "Type"), service=service, grace=0)
    [message] = messages(refused.value, "No plan")
    assert f"{wanted}, but the 7 cars that its products, loads and weight limits allow" in message
    assert "hold 700,000 L. No new car can be leased for it, because no car has a Type" in message


def test_a_weight_limit_under_the_tare_is_blamed_for_no_plan(plan):
    tables = month_of_loads().put(COST, "Tare (kg)", 40_000)
    tables[LIST] = [["Origin", "Destination", "Weight Limit (kg)"], ["A", "B", 39_000]]
    with pytest.raises(fleet.InputError, match="its Weight Limit leaves no type room for a load"):
        plan(tables)


@pytest.mark.parametrize(
    ("avoidable", "why"),
    [(0, "the other pools need the cars that could"), (1, "no way was found to spare it enough")],
)
def test_pools_that_compete_for_cars_are_blamed_only_if_that_is_proven(
    plan, unproven, avoidable, why
):
    """Each of two plants needs ten of the fourteen cars."""
    tables, other = month_of_loads(7), month_of_loads(7).put(DETAIL, "Origin", "C")
    for sheet in (DETAIL, COST):
        tables[sheet] += other.put(sheet, "Car", lambda name: name.replace("X", "Y"))[sheet][1:]
    unproven(avoidable)
    with pytest.raises(fleet.InputError, match=why):
        plan(tables.drop(COST, "Type"))


def test_a_plan_is_refused_only_past_the_limit_of_cars_times_pools(plan, monkeypatch):
    monkeypatch.setattr("fleet.sizing.supply.rules.MAX_PAIRS", 10)
    assert len(plan(month_of_loads(10)).cars) == 10
    with pytest.raises(fleet.InputError, match="Cars times pools is past a plan's limit of 10;"):
        plan(month_of_loads(11))


def told(cars, by=None, service=0.95):
    """Return the caveats on a plan for these cars, which leases none. Its year is 2025."""
    rules = rules_of(cars, service=service)
    new = rules.new_cars()
    kept = renewing_all(make_problem(rules, new, by), clock())
    outcome = Outcome(kept, 0, 0, kept, cut_short=False)
    return [finding.message for finding in caveats(rules, new, outcome, by)]


def test_a_plain_plan_has_no_caveat_unless_it_has_no_service_level():
    assert told([car()]) == []
    assert told([car()], service=0) == [
        "With --service 0 the plan covers level demand only, and may not ship on time."
    ]


def test_cars_that_come_after_the_first_month_are_told_from_those_that_come_too_late():
    starts = {"W": "2025-01-31", "X": "2025-02-01", "Y": "2025-12-31", "Z": "2026-01-01"}
    assert told([car(name, lease_start=day) for name, day in starts.items()]) == [
        "The plan counts on 2 cars (X and Y) on order. Return none before they come.",
        "The plan does not count on 1 car (Z) with a Retire By within its year, or a Lease Start "
        "after it.",
    ]


def test_leased_cars_with_no_lease_end_are_counted_if_a_last_day_is_given():
    dated, by = car("X", lease_end="2025-03-31"), date(2025, 6, 30)
    assert told([dated], by) == []
    assert told([dated, car("Y")], by) == [
        "With no Lease End, 1 car may be returned by 2025-06-30."
    ]


@pytest.mark.parametrize(
    "held",
    [car(monthly_cost=0), car(lease_start="2025-01-15"), unlisted()],
    ids=["owned", "on order", "no cost row"],
)
def test_a_car_that_is_never_returned_is_not_said_to_be_free_to_go(held):
    assert not any("may be returned" in message for message in told([held], date(2025, 6, 30)))


@pytest.mark.parametrize(
    ("pools", "why"),
    [
        pytest.param([pool(cars=2, litres=100)], "but the 1 car that its", id="too few"),
        pytest.param([pool(cars=1, litres=101)], "but the 1 car that its", id="too small"),
        pytest.param([pool("A", 1), pool("B", 1)], "but the other pools need", id="just enough"),
    ],
)
def test_a_short_pools_own_car_is_blamed_only_if_it_could_not_do_alone(pools, why):
    rules = rules_of([car(type=None)], pools)
    rules.needs.fleet = replace(rules.fleet, source=SimpleNamespace(volume_unit=("L", 1)))
    new = rules.new_cars()
    outcome = solve(make_problem(rules, new, None), 0, clock(), thorough=True)
    with pytest.raises(fleet.InputError, match=why):
        refuse_if_short(rules, new, outcome)
