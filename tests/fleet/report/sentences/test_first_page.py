"""The review's question and its lines on money, from stand-ins or from a plain fleet's review."""

from types import SimpleNamespace as Stub

import pytest

from fleet.report.sentences import first_page, simulation
from fleet.report.sentences.question import first_question
from fleet.sizing.needs.open_doubts import Doubt
from fleet.sizing.review.year_costs import YearCost
from tests.fleet.report.variants import decision, varied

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


def test_below_a_question_the_headline_has_actions_only_with_a_calendar(results):
    wide = Doubt("step", ("B",), 20, 30, 30, "It rose.")
    result = varied(results.review, simulation__grounds__doubts=(wide,))
    opening = "Until then, count on 30 cars"
    assert first_page.decision(result) == f"{opening}: return 10 and renew 30."
    assert first_page.decision(varied(result, leases=None)) == f"{opening}."


def test_with_no_calendar_the_missed_loads_are_all_there_is_to_price(results):
    result = varied(results.review, leases=None, simulation__missed_loads=7)
    assert first_page.what_to_do(result) == []
    (line,) = first_page.what_to_do(varied(result, simulation__scenario__shortage_cost=100))
    assert line.label == "Missed loads"
    assert line.text.endswith("About 7 a year go another way, for 700 more.")


def test_two_pools_are_enough_for_a_table():
    pools = [
        Stub(pool="A", cars_now=70, cars_needed=68),
        Stub(pool="C", cars_now=30, cars_needed=35),
    ]
    rows = first_page.pool_rows(Stub(simulation=sized(pools=pools)))
    assert rows == [("C", 30, 35), ("A", 70, 68)]


@pytest.mark.parametrize(
    ("reserve", "line"),
    [(0, "No car is allowed for the shop."), (0.1, "Allows for 10% more cars for the shop.")],
)
def test_the_page_says_whether_cars_are_allowed_for_the_shop(results, reserve, line):
    result = varied(results.review, simulation__scenario__reserve=reserve)
    assert first_page.rests_on(result)[2:] == [line]


@pytest.mark.parametrize(
    ("missed_loads", "missed_cost", "freight", "sentence"),
    [
        (None, 0, 0, None),
        (None, 0, 300, "With 300 less in freight, they cost 4,700."),
        (7.2, 720, 0, "With 720 for about 7 loads with no car in time, they cost 5,720."),
        (
            1,
            100,
            300,
            "With 100 for about 1 load with no car in time and 300 less in freight, they cost "
            "4,800.",
        ),
    ],
)
def test_the_whole_cost_adds_the_first_years_missed_loads_and_takes_off_its_freight(
    results, missed_loads, missed_cost, freight, sentence
):
    first = YearCost("2025-01", 30, 5000, missed_loads, missed_cost, freight)
    second = YearCost("2026-01", 30, 9000, 20, 2000, 0)
    lines = dict(first_page.what_to_do(varied(results.review, years=[first, second])))
    assert lines.get("In all") == sentence


def saving_line(review, in_year=0, in_all=0, **changes):
    """Return the line on a calendar that saves so much, where renewing costs 336,000 a year."""
    costs = {"year_one_cost": 336_000 - in_year, "total_cost": 2 * 336_000 - in_all}
    leases = varied(review.leases, **costs, **changes)
    return dict(first_page.what_to_do(varied(review, leases=leases))).get("Saving")


@pytest.mark.parametrize(
    ("in_year", "in_all", "words"),
    [
        (1, 1, "saves 1 in those months, and 1 to Dec 2026."),
        (1, 0, "saves 1 in those months, and costs the same to Dec 2026."),
        (0, -1, "costs the same in those months, and costs 1 more to Dec 2026."),
    ],
)
def test_a_difference_of_one_is_the_least_that_is_told(results, in_year, in_all, words):
    line = saving_line(results.review, in_year, in_all)
    assert line == f"Renewing every car would cost 336,000. This {words}"


def test_a_thirteenth_month_brings_the_saving_to_the_end(results):
    line = saving_line(results.review, 10, 50, months=results.leases.months[:13])
    assert line.endswith("saves 10 in those months, and 50 to Jan 2026.")


def test_only_the_lack_of_cars_that_the_calendar_avoids_counts_against_renewing(results):
    def line(short_if_renewed):
        months = [varied(results.leases.months[0], short=cars) for cars in (2, 3)]
        return saving_line(
            results.review, year_one=months, year_one_short_if_renewed=short_if_renewed
        )

    assert line(5) is None
    assert line(6).startswith("Renewing every car would cost 336,000, and lack 1 car-month more.")


def test_one_short_term_is_enough_to_put_a_dearer_calendar_down_to_the_doubt(results):
    decisions = [decision(), decision("renew", for_doubt=True)]
    line = saving_line(results.review, 10, -1, decisions=decisions)
    assert line.endswith("costs 1 more to Dec 2026 if the doubt is never settled.")
