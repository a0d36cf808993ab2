"""The review's question and its lines on money, from stand-ins that hold only what they read."""

from types import SimpleNamespace as Stub

import pytest

from fleet.report.sentences import first_page, simulation
from fleet.report.sentences.question import first_question

FLEET = Stub(
    money="{:,.0f}".format, yearly_cost=lambda cars: 1000 * cars, mean_monthly_cost=100, cars=()
)


def doubt(kind="step", cars_low=50, **more):
    parts = {"answers": (), "risk": "", "statement": "It rose.", "question": "Will it last?"}
    return Stub(kind=kind, cars_low=cars_low, cars_needed=100, **parts | more)


def sized(*doubts, service=0.95, standby=0, pools=()):
    return Stub(
        fleet=FLEET,
        grounds=Stub(doubts=doubts),
        scenario=Stub(service=service),
        cars_now=100,
        cars_needed=100,
        standby=standby,
        pools=pools,
    )


@pytest.mark.parametrize(
    ("result", "is_asked"),
    [
        (sized(doubt(cars_low=89)), True),
        (sized(doubt(cars_low=90)), False),
        (sized(doubt("silent", cars_low=90), standby=1), True),
        (sized(doubt("step", cars_low=90), standby=1), False),
        (sized(doubt("unlisted")), False),
        (sized(doubt(), service=0), False),
    ],
)
def test_a_question_leads_only_if_over_a_tenth_of_the_fleet_hangs_on_it(result, is_asked):
    assert (first_question(result) is not None) == is_asked


def test_the_widest_doubt_is_asked_with_the_rent_at_stake():
    question = first_question(sized(doubt(cars_low=80), doubt(cars_low=60)))
    assert question.headline == "You have 100 cars, and may need as few as 60."
    assert question.ask == (
        "One fact would tell, and is worth up to 40,000 a year: will it last? It rose."
    )


def test_a_slow_answer_raises_the_range_only_where_it_is_a_risk():
    answers = (Stub(cars_needed=70), Stub(cars_needed=120))
    safe = first_question(sized(doubt("cycle", None, answers=answers)))
    risky = first_question(sized(doubt("cycle", None, answers=answers, risk="It may be more.")))
    assert safe.headline.endswith("as few as 70.")
    assert risky.headline.endswith("from 70 to 120.")
    assert risky.ask.endswith("will it last? It may be more.")


def test_a_range_of_answers_leaves_the_standby_out_of_both_ends_and_the_rent():
    answers = (Stub(cars_needed=70), Stub(cars_needed=120))
    question = first_question(sized(doubt("cycle", None, answers=answers, risk="More."), standby=5))
    assert question.headline.endswith("from 70 to 120.")
    assert "worth up to 30,000 a year" in question.ask


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ([1], []),
        ([1, -5, 2, 4, 3], ["-5", "4", "3", "2", "1"]),
        ([1, -5, 2, 4, 3, 6], ["6", "-5", "4", "3", "2 other pools"]),
    ],
)
def test_the_pools_that_change_most_get_a_row_and_the_rows_add_up(changes, names):
    pools = [Stub(pool=str(change), cars_now=10, cars_needed=10 + change) for change in changes]
    rows = first_page.pool_rows(Stub(simulation=sized(pools=pools)))
    assert [row.name for row in rows[:-1]] == names
    if rows:
        assert rows[-1] == ("In no pool, or standing by", 100 - 10 * len(pools), 0)
        assert sum(row.change for row in rows[:-1]) == sum(changes)


def calendar(saved_in_year, saved_in_all, for_doubt=False, months=24):
    return Stub(
        fleet=FLEET,
        scenario=Stub(shortage_cost=None),
        year_one_cost_if_renewed=1000,
        year_one_cost=1000 - saved_in_year,
        cost_if_renewed=5000,
        total_cost=5000 - saved_in_all,
        year_one=(),
        year_one_short_if_renewed=0,
        months=[Stub(month="2026-12")] * months,
        decisions=[Stub(for_doubt=for_doubt)],
    )


@pytest.mark.parametrize(
    ("leases", "ending"),
    [
        (calendar(10, 50, months=12), "saves 10 in those months."),
        (calendar(10, 50, for_doubt=True), "saves 10 in those months, and 50 to Dec 2026."),
        (calendar(-10, 50), "costs 10 more in those months, and saves 50 to Dec 2026."),
        (calendar(0, -50), "costs the same in those months, and costs 50 more to Dec 2026."),
        (calendar(10, -50, for_doubt=True), "more to Dec 2026 if the doubt is never settled."),
    ],
)
def test_the_saving_points_the_right_way_in_the_first_year_and_in_all(leases, ending):
    saving = first_page._saving(leases)
    assert saving.startswith("Renewing every car would cost 1,000. This ")
    assert saving.endswith(ending)


def test_no_saving_is_stated_where_renewing_every_car_is_just_as_good():
    leases = calendar(0.5, -0.5)
    assert first_page._saving(leases) == ""
    leases.year_one_short_if_renewed = 3
    assert "1,000, and lack 3 car-months more." in first_page._saving(leases)


def test_spare_cars_are_worth_subleasing_only_if_they_stay_over_three_months():
    leases = Stub(fleet=FLEET, locked=Stub(cars=2, car_months=6, until="2025-04"))
    assert first_page._locked_cars(leases) == ""
    leases.locked.car_months = 7
    assert first_page._locked_cars(leases).startswith(
        "2 are on lease, the last until Apr 2025, for about 700 in rent."
    )


@pytest.mark.parametrize(
    ("cars_needed", "got_by", "words"),
    [
        (104, (), "6 more cars, at 6,000 a year, would cover a year about 10% busier"),
        (110, (), "The count keeps 10 cars, at 10,000 a year, to cover a year about 10% busier"),
        (104, ("A",), ""),
    ],
)
def test_the_margin_is_the_cars_to_add_or_else_those_kept(cars_needed, got_by, words):
    result = sized(pools=[Stub(cars_safe=110, cars_needed=cars_needed)])
    result.cars_plain, result.cars_safe, result.in_doubt = 100, 110, False
    result.scenario, result.grounds = Stub(leases_margin=False), Stub(got_by=got_by, forecast=False)
    margin = simulation.margin(result)
    assert margin.startswith(words)
    assert bool(margin) == bool(words)
