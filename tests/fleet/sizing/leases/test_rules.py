"""Small invented fleets whose right calendar is plain, through the real sizing."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

import fleet
from fleet.sizing.supply.solver import tuning
from tests.fleet.sizing.leases.calendars import (
    OFFERS,
    THREE_TERMS,
    forecast,
    in_riders,
    plant,
    rows,
)
from tests.fleet.support import COST, DETAIL, SAMPLE, about, as_json, printed

pytestmark = pytest.mark.usefixtures("few_runs")
MARCH = "2025-03"


def test_cars_that_may_be_spare_go_on_the_shortest_term(calendar):
    result = calendar(plant(30, *THREE_TERMS, waiting=15))
    sure = result.grounds.doubts[0].cars_low
    assert rows(result) == {(MARCH, "renew", None, 60): sure, (MARCH, "renew", None, 12): 30 - sure}
    assert {each.term for each in result.decisions if each.for_doubt} == {12}
    assert {each.term for each in result.decisions if each.month > MARCH} == {12}
    words = f"Short terms keep {30 - sure} cars free to go back, until you know the days that load"
    assert words in printed(result)


def test_once_the_doubt_is_settled_the_spare_cars_go_back(calendar):
    result = calendar(plant(30, *THREE_TERMS, waiting=15), loading_days=3)
    assert rows(result) == {(MARCH, "renew", None, 60): 15, (MARCH, "return", None, None): 15}
    assert "Short terms" not in printed(result)


def test_cars_that_are_already_bound_take_the_place_of_sure_ones(calendar):
    ends = ["2031-12-31"] * 20 + ["2025-02-28"] * 10
    assert rows(calendar(plant(30, *THREE_TERMS, end=ends, waiting=15))) == {
        (MARCH, "renew", None, 12): 10
    }


def test_a_rivals_long_lease_is_no_way_round_a_doubt(calendar):
    tables = plant(30, ["T", 12, 1000, 0, 0], ["T", 60, 500, 0, None, 0, "RIVAL"], waiting=15)
    result = calendar(tables.put(COST, "Lessor", "L"))
    long = sum(each.cars for each in result.decisions if each.term == 60)
    assert long == result.grounds.doubts[0].cars_low


def test_the_short_terms_go_to_the_pool_that_is_in_doubt(calendar):
    tables, sure = plant(30, *THREE_TERMS, waiting=15), plant(15).drop(DETAIL, "Order Date")
    for sheet in (DETAIL, COST):
        tables[sheet] += sure.put(sheet, "Car", lambda name: name.replace("X", "Y"))[sheet][1:]
    tables.put(DETAIL, "Origin", ["A"] * 366 + ["SURE"] * 366)
    actions = calendar(tables).actions
    terms = Counter((each.car[0], each.term) for each in actions if each.month == MARCH)
    assert terms == {("X", 12): 15, ("X", 60): 15, ("Y", 60): 15}


def test_a_falling_forecast_signs_long_only_for_what_is_left(calendar):
    loads = [2 - month * 4 / 33 for month in range(12)]
    tables = plant(15, *THREE_TERMS, end="2025-01-31")
    result = calendar(forecast(tables, *(each / 2 for each in loads)))
    assert 5 <= sum(each.cars for each in result.decisions if each.term == 60) <= 7


def test_a_month_to_month_car_is_put_on_a_cheaper_offer(calendar):
    result = calendar(plant(15, ["T", 36, 700, 0, 0], end="2024-10-31", rent=1200))
    assert rows(result) == {("2025-01", "renew", None, 36): 15}
    assert (result.year_one_cost, result.yearly_rent_now) == (15 * 12 * 700, 15 * 12 * 1200)


@pytest.mark.parametrize(("end", "rent"), [("2024-12-30", 500), ("2024-12-31", 700)])
def test_a_lease_that_ends_on_the_last_ship_date_has_not_passed(calendar, end, rent):
    result = calendar(plant(15, ["T", 36, 700], end=end, rent=500), holdover_months=0)
    assert result.months[0].cost == 15 * rent


def test_a_closing_lanes_last_trips_need_no_new_lease(calendar):
    result = calendar(forecast(plant(15, *THREE_TERMS), *[1] * 14, *[0] * 10))
    assert rows(result) == {(MARCH, "renew", None, 12): 15}
    held = [each for each in as_json(result)["actions"] if each["holdover"]]
    assert {
        (each["action"], each["month"], each["term"], each["monthly_cost"]) for each in held
    } == {("renew", "2026-03", 1, 1500)}
    assert (max(each.cars for each in result.months), result.months[15].cars) == (15, 0)


@pytest.mark.parametrize(("months", "action", "term"), [(3, "hold over", 3), (2, "renew", 12)])
def test_a_holdover_lasts_no_longer_than_it_may(calendar, months, action, term):
    tables = forecast(in_riders(plant(15, ["T", 12, 1000, 0, 0]), 15), *[1] * 4, *[0] * 20)
    result = calendar(tables, holdover_months=months, holdover_rate=2, whole_leases=True)
    assert rows(result, before="2025-04") == {(MARCH, action, "R1", term): 15}
    assert result.months[2].cost == 15 * (1600 if months == 3 else 1000)


@pytest.mark.parametrize(("sizes", "going"), [((5, 5, 5, 5), 1), ((3, 7, 4, 6, 2), 2)])
def test_whole_riders_go_back_where_they_add_up(calendar, sizes, going):
    decided = rows(calendar(in_riders(plant(sum(sizes), ["T", 36, 800]), *sizes)))
    assert len(decided) == len(sizes)
    returned = [cars for (_, action, _, _), cars in decided.items() if action == "return"]
    assert sum(returned) == sum(sizes) - 15
    assert len(returned) <= going


@pytest.mark.parametrize(
    ("end", "options", "going"),
    [("2028-07-31", {}, 1), ("2028-08-31", {}, 0), ("2025-02-28", {"whole_leases": True}, 0)],
)
def test_a_rider_is_split_only_to_save_more_than_a_month_of_its_rent(calendar, end, options, going):
    """One car of 16 is spare, for 17 months to the horizon or for 16."""
    result = calendar(in_riders(plant(16, ["T", 60, 800, 0, 0], end=end), 16), **options)
    assert sum(each.action == "return" for each in result.actions) == going


def test_a_rider_in_doubt_renews_for_one_term(calendar):
    offers = ([*offer, 0, 0] for offer in THREE_TERMS)
    result = calendar(in_riders(plant(30, *offers, waiting=15), 15, 15))
    assert sorted((term, cars) for (*_, term), cars in rows(result).items()) == [(12, 15), (60, 15)]


def test_cars_that_go_back_as_their_like_come_are_worth_a_call_to_the_lessor(calendar):
    tables = in_riders(plant(15, ["T", 36, 900, 0, 0], ["T", 36, 700, 0, 7, 0, "RIVAL"]), 8, 7)
    (swap,) = about(calendar(tables), "Swap")
    assert swap.message.startswith("As 7 cars (X 10, X 11, X 12 and 4 more) go back, new ones")
    assert not about(calendar(in_riders(plant(20, ["T", 36, 800]), 15, 5)), "Swap")


@pytest.mark.parametrize("sizes", [(), (25,), (10, 10, 5), (5, 10, 10)])
@pytest.mark.parametrize("first", [True, False])
def test_among_equals_the_cars_that_fall_due_go_back(calendar, sizes, first):
    due = range(1, 11) if first else range(16, 26)
    tables = plant(25, *THREE_TERMS)
    tables.put(
        COST, "Qualification Due", ["2025-06-30" if n in due else None for n in range(1, 26)]
    )
    result = calendar(in_riders(tables, *sizes) if sizes else tables)
    returned = {each.car for each in result.actions if each.action == "return"}
    if sizes in ((), (25,)) or sizes[0 if first else -1] == 10:
        assert returned == {f"X {n}" for n in due}
    else:  # to split a rider for them would save nothing
        assert len(rows(result)) == 3


def test_new_cars_with_a_long_lead_time_are_ordered_now(calendar):
    tables = plant(15, ["T", 36, 800, 14], end="2030-04-30")
    result = calendar(forecast(tables, *[1] * 14, *[2] * 22), months=12)
    assert result.decisions[0].decide_by == date(2025, 1, 1)
    before = printed(replace(result, today=date(2024, 12, 31)))
    assert re.search(r"deadline is 2025-01-01, to order \d+ new cars for Mar 2026", before)
    after = printed(replace(result, today=date(2025, 1, 20)))
    assert re.search(r"Order \d+ new cars now, for Mar 2026", after)
    assert "has passed" not in after


def test_ten_cars_on_three_terms_are_ten_cars(calendar):
    offers = ([*offer, 0, 10] for offer in THREE_TERMS)
    result = calendar(forecast(plant(15, *offers, end="2030-04-30"), *[3] * 24))
    assert sum(each.action == "lease" for each in result.actions) == 10
    assert "short by up to 2" in printed(result)


def test_no_car_goes_back_for_one_that_nobody_offered(calendar):
    tables = plant(15, end="2025-05-31").set(COST, "Type", 2, "OLD")
    result = calendar(tables.set(COST, "Monthly Cost", 2, 100), growth=0.2)
    assert Counter(each.action for each in result.actions if not each.new) == {"renew": 30}
    assert sum(each.action == "lease" for each in result.actions) == 3
    assert "No lessor has offered the new cars" in printed(result)


def test_with_no_offers_a_car_is_kept_through_a_lull(calendar):
    result = calendar(forecast(plant(15, end=None), *([0.2] * 6 + [1] * 6) * 2))
    assert (result.actions, result.months[2].cars_needed < 6) == ((), True)


def test_a_lessors_offer_does_not_renew_a_car_with_no_lessor(calendar):
    result = calendar(plant(15, ["T", 24, 600, 0, 0, 0, "RIVAL"]))
    assert {(each.term, each.monthly_cost) for each in result.actions} == {(12, 800)}
    assert (
        "15 cars (X 1, X 10, X 11 and 12 more) have no Lessor"
        in about(result, "No lessor")[0].message
    )


@pytest.mark.parametrize(("end", "old"), [(date(2024, 7, 1), True), (date(2024, 7, 2), False)])
def test_an_old_history_says_that_the_calendar_starts_in_the_past(calendar, end, old):
    tables = plant(25, *THREE_TERMS, end="2024-08-31")
    del tables[DETAIL][tables.column(DETAIL, "Ship Date").index(end) + 2 :]
    text = printed(calendar(tables))
    assert ("the calendar starts in the past, in Aug 2024" in text) == old
    assert "The first deadline, 2024-06-02, has passed: return or renew 25 cars now." in text


def test_a_car_on_order_counts_from_its_month(calendar):
    tables = plant(15, *THREE_TERMS, end="2025-06-30").put(COST, "Lease Start", None)
    tables[COST] += [[f"Y {n}", 100_000, "T", 600, "2031-06-30", "2025-07-01"] for n in range(5)]
    result = calendar(tables)
    assert rows(result) == {
        ("2025-07", "renew", None, 60): 10,
        ("2025-07", "return", None, None): 5,
    }
    assert [each.cars for each in result.months[5:7]] == [15, 15]
    assert (result.months[0].cost, result.yearly_rent_now) == (15 * 800, 12 * 15 * 800)
    plan = fleet.plan(result.fleet)
    assert {car.car[0] for car in plan.cars if car.action == "return"} == {"X"}
    assert (plan.monthly_cost_now, plan.monthly_cost) == (15 * 800, 10 * 800 + 5 * 600)
    assert about(plan, "On order")


@pytest.mark.parametrize(("retire_by", "term"), [("2028-02-29", 36), ("2028-02-28", 12)])
def test_no_term_runs_past_retire_by(calendar, retire_by, term):
    offers = ([*offer, 0, 0] for offer in THREE_TERMS)
    result = calendar(plant(15, *offers).put(COST, "Retire By", retire_by))
    assert rows(result) == {(MARCH, "renew", None, term): 15}
    assert result.months[37].cars == (15 if term == 36 else 0)


def test_a_car_that_must_retire_within_its_lease_is_paid_for_and_replaced(calendar):
    tables = plant(15, *THREE_TERMS, end="2030-12-31")
    result = calendar(tables.put(COST, "Retire By", ["2025-06-30"] * 4 + [None] * 11))
    assert rows(result) == {("2025-07", "lease", None, 60): 4}
    assert result.months[6].cost == 15 * 800 + 4 * 700
    assert about(result, "Retire By")
    assert Counter(car.action for car in fleet.plan(result.fleet).cars)["lease"] == 4


def test_each_decision_has_its_deadline(calendar):
    tables = in_riders(plant(15, ["T", 36, 700, 2], end="2025-08-15"), 8, 7)
    tables.put(COST, "Notice Days", [120] * 8 + [None] * 7)
    result = calendar(forecast(tables, *[1] * 5, *[1.2] * 19), notice=30)
    days = [(each.decide_by, each.action, each.month) for each in result.decisions]
    assert days[0] == (date(2025, 4, 1), "lease", "2025-06")
    assert [each for each in days if each[1] == "renew"] == [
        (date(2025, 4, 17), "renew", "2025-09"),
        (date(2025, 7, 16), "renew", "2025-09"),
    ]
    assert {each["decide_by"] for each in as_json(result)["actions"]} == {
        str(day) for day, _, _ in days
    }
    assert "*" not in printed(replace(result, today=date(2025, 4, 1)))
    late = printed(replace(result, today=date(2025, 4, 2)))
    assert ("order now" in late, "*" in late) == (True, False)
    later = printed(replace(result, today=date(2025, 4, 18)))
    assert ("2025-04-17*" in later, "2025-07-16*" in later) == (True, False)


def test_a_long_list_of_offers_is_cut_to_the_best(calendar):
    offers = [["T", 1 + at % 60, 900 + at % 397, at % 5, 5, 0, f"L{at % 50}"] for at in range(2000)]
    tables = plant(15, *offers, ["T", 48, 650, 0, 15, 0, "BEST"]).put(COST, "Lessor", "L7")
    result = calendar(tables)
    assert len(tables[OFFERS]) > 2000
    assert {each.lessor for each in result.decisions if each.action == "lease"} == {"BEST"}
    assert about(result, "Many offers")


def test_a_start_in_the_far_future_is_refused(calendar):
    with pytest.raises(fleet.OptionError, match=r"--start.*from 1900-01 to 2199-12"):
        calendar(plant(15), start="9999-12")


def test_the_first_model_alone_leaves_no_needless_shortage(monkeypatch):
    """In the second sample, riders retire while few new cars can be had."""
    monkeypatch.setattr(tuning, "MOST_PLAN_CELLS", -1)
    monkeypatch.setattr(tuning, "TINY_CELLS", -1)
    result = fleet.leases(fleet.load(SAMPLE.with_name("chemicals.xlsx")), months=60)
    assert result.gap <= 0.01
    assert sum(month.short for month in result.months) <= result.short_if_renewed
