"""Each doubt is added up over its pools. A given pool needs 50 cars, or 54 safely."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest

from fleet.sizing.needs.answers import Answer
from fleet.sizing.needs.open_doubts import state_doubts
from fleet.sizing.needs.work.assumptions import LevelShift
from tests.fleet.sizing.needs.on_paper import BEYOND, CYCLE, DWELL, OPENED, SILENT, STEP, given

FLEET = SimpleNamespace(
    first_date=date(2024, 1, 1),
    yearly_cost=lambda cars: None,
    cars=[SimpleNamespace(name=f"X {number}") for number in range(6)],
)
FALL = replace(STEP, step=LevelShift("orders", 31, 14, 7))


def pool(own, doubts=None, model=None, **fields):
    return given(own, doubts=doubts, model={"fleet": FLEET, **(model or {})}, **fields)


@pytest.fixture
def stated(monkeypatch):
    """State these pools' doubts. `answers` are the fleet's counts at 3, 6, 9 and 12 days."""

    def state(*needs, answers=(1, 2, 3, 4), unlisted=()):
        likely = tuple(map(Answer, (3, 6, 9, 12), answers))
        monkeypatch.setattr("fleet.sizing.needs.open_doubts.likely_answers", lambda *_: likely)
        now = SimpleNamespace(in_doubt=np.isin(range(6), unlisted))
        return state_doubts(FLEET, needs, now, cars_under=None)

    return state


def figures(doubts):
    return [(each.kind, each.cars_low, each.cars_needed, each.cars_high) for each in doubts]


def test_a_doubt_adds_up_the_pools_that_it_touches_and_no_others(stated):
    other_lane = replace(SILENT, places=("C - D",))
    doubts = stated(pool(47, {SILENT: -10}), pool(99, {other_lane: -4}), pool(30))
    assert figures(doubts) == [("silent", 44 + 50, 47 + 54, 50 + 54)]
    assert (doubts[0].places, doubts[0].answers) == (("A - B", "C - D"), ())


def test_the_most_cars_at_stake_come_first_and_a_doubt_with_no_low_end_last(stated):
    needs = [
        pool(99, {CYCLE: -20}),
        pool(99, {DWELL: -2}),
        pool(99, {FALL: 0}),
        pool(99, {SILENT: -9}, safe=9, margin=0),
        pool(99, {OPENED: 5}),
    ]
    assert figures(stated(*needs)) == [
        ("silent", 0, 9, 9),
        ("opened", 54, 59, 59),
        ("dwell", 52, 54, 54),
        ("step", 54, 54, 54),
        ("cycle", None, 54, 54),
    ]


@pytest.mark.parametrize("need", [pool(99, {SILENT: 0}), pool(9, {CYCLE: 0}, {"mean_cars_out": 0})])
def test_a_doubt_that_moves_no_car_is_left_unsaid(stated, need):
    assert stated(need) == ()


def test_a_doubts_low_count_is_never_over_the_count_to_act_on(stated):
    """The pool would need 40 with only one of the two doubts low."""
    assert figures(stated(pool(35, {SILENT: -10, DWELL: -10}))) == [
        ("dwell", 35, 35, 50),
        ("silent", 35, 35, 50),
    ]


def test_no_loading_time_frees_a_car_of_a_pool_that_ran_full(stated):
    full = pool(60, {DWELL: -5, SILENT: -10}, held_back=True)
    assert figures(stated(full)) == [("silent", 44, 60, 60)]


def test_the_doubt_past_the_forecast_has_the_counts_of_the_first_whole_year_after_it(stated):
    """The forecast's year ends with 40 cars, and the next takes 10 to 30."""
    need = pool(99, {BEYOND: -20}, {"forecast_months": 12}, safe=(80, 30))
    assert figures(stated(need)) == [("beyond-forecast", 10, 30, 30)]


def test_the_doubt_past_a_forecast_of_two_years_has_the_third_years_counts(stated):
    need = pool(99, {BEYOND: -20}, {"forecast_months": 24}, safe=(80, 70, 30))
    assert figures(stated(need)) == [("beyond-forecast", 10, 30, 30)]


def test_the_cars_that_can_go_are_priced_if_rents_are_known(stated, monkeypatch):
    monkeypatch.setattr(FLEET, "yearly_cost", lambda cars: 9_600 * cars)
    monkeypatch.setattr(FLEET, "money", lambda amount: f"${amount:,}", raising=False)
    (doubt,) = stated(pool(47, {DWELL: -10}), answers=(44, 47, 49, 51))
    assert doubt.statement.endswith("44 cars (3 can go, $28,800 a year).")


def test_a_hidden_round_trip_is_stated_with_its_quickest_answer(stated):
    (doubt,) = stated(pool(52, {CYCLE: -20}), answers=(30, 36, 42, 48))
    assert doubt.statement == (
        "At A, a car's wait for an order is hidden in its cycle. "
        "If a round trip is 3 days, the fleet takes 30 cars (22 can go)."
    )


def test_of_the_answers_over_todays_cars_only_the_first_is_shown(stated):
    (doubt,) = stated(pool(47, {DWELL: -10}), answers=(44, 47, 49, 51))
    assert [answer.cars_needed for answer in doubt.answers] == [44, 47, 49]
    assert doubt.risk == ""
    assert doubt.statement.endswith("If loading takes 3 days, it takes 44 cars (3 can go).")


@pytest.mark.parametrize(
    ("growth", "cars_out", "slowest", "warned"),
    [
        (1.06, 1, 103, True),
        (1.05, 1, 103, False),
        (1, 53, 103, True),  # a twentieth over today's 50 cars is 52.5
        (1, 52, 103, False),
        (1.06, 1, 100, False),
    ],
)
def test_a_slow_answer_is_a_risk_if_it_takes_more_cars_and_any_pools_work_has_grown(
    stated, growth, cars_out, slowest, warned
):
    grown = pool(50, {DWELL: -10}, {"mean_cars_out": cars_out}, growth=growth)
    (doubt,) = stated(grown, pool(50, {DWELL: -10}), answers=(88, 92, 96, slowest))
    risk = (
        "At 12 days, the work ahead needs 3 more cars. They are not leased on a guess, so find out "
        "soon."
    )
    assert doubt.risk == (risk if warned else "")
    assert doubt.statement.endswith(risk) == warned


def test_the_unlisted_doubt_counts_listed_cars_with_the_unlisted_all_there_and_all_gone(stated):
    def with_cars(name, cars, needed):
        place = SimpleNamespace(name=name, cars=cars)
        return pool(0, model={"pool": place}, safe=needed, margin=0)

    needs = replace(with_cars("A", [0, 1], 10), unlisted=2), with_cars("B", [2, 3, 4], 1)
    doubts = stated(*needs, with_cars("C", [5], 7), unlisted=range(5))
    assert figures(doubts) == [("unlisted", 8, 9, 11)]
    assert doubts[0].places == ("A", "B")


def test_unlisted_cars_that_are_not_counted_on_would_free_as_many_others(stated):
    place = SimpleNamespace(name="A", cars=[0, 1, 2])
    (doubt,) = stated(pool(10, model={"pool": place}, safe=10, margin=0), unlisted=[0, 1])
    assert doubt.statement.endswith("They are taken to have gone back. If not, 2 others can go.")
