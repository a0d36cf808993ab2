"""The sentence that states a doubt puts each count with its own outcome."""

from datetime import date
from types import SimpleNamespace

import pytest

from fleet.months import month_of
from fleet.sizing.needs.doubt_statements import Counts, statement, unlisted
from fleet.sizing.needs.work.assumptions import Assumption, LevelShift
from tests.fleet.sizing.needs.on_paper import given

FLEET = SimpleNamespace(first_date=date(2024, 1, 1), yearly_cost=lambda cars: None)


def stated(kind, assumptions, counts):
    baseline = SimpleNamespace(start=month_of(date(2025, 1, 1)), forecast_months=18)
    base = SimpleNamespace(baseline=baseline)
    need = SimpleNamespace(range=SimpleNamespace(base=base, high_reading=base, raised=base))
    return statement(FLEET, kind, ["A"], counts, assumptions, [need])


def step(place="A", of="orders", before=7, after=14):
    shift = SimpleNamespace(day=31, of=of, before=before, after=after)
    return Assumption("step", (place,), after > before, step=shift)


@pytest.mark.parametrize(
    ("raises", "high", "words"),
    [
        ([True], 10, "Whether or not that lasts, the year takes 10 cars."),
        ([True], 14, "If its last 12 months repeat, it takes 10 cars; if that lasts, 14."),
        ([False], 14, "If that lasts, it takes 10 cars; if its last 12 months repeat, 14."),
        ([True, False], 14, "It takes from 10 cars to 14."),
    ],
)
def test_the_level_at_a_forecasts_end_may_last(raises, high, words):
    assumptions = [Assumption("beyond-forecast", ("A",), rises) for rises in raises]
    said = stated("beyond-forecast", assumptions, Counts(10, high, 10))
    assert said == f"The forecast for A ends in Jun 2026 at a new level. {words}"


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ([step()], "Loads at A rose from 7 to 14 a week in February 2024."),
        ([step("A", "dwell", 5.4, 2.54)], "Dwell at A fell from 5 to 2.5 days in February 2024."),
        ([step("A", "cycle")], "The round trip to A rose from 7 to 14 days in February 2024."),
        ([step("A"), step("B")], "Loads at B rose from 7 to 14 a week in February 2024."),
        ([step("A"), step("B"), step("C")], "There is a step at 1 more place."),
    ],
)
def test_two_steps_are_described_and_the_rest_counted(steps, words):
    assert f"{words} If " in stated("step", steps, Counts(10, 14, 10))


@pytest.mark.parametrize(
    ("counted_on", "words"),
    [
        (0, "They are taken to have gone back. If not, 5 others can go."),
        (2, "This counts on 2 of them: if they have gone back, lease 2 more."),
        (3, "This counts on them: if they have gone back, lease 3 more."),
    ],
)
def test_unlisted_cars_are_counted_on_in_part_or_whole(counted_on, words):
    opening = "Cost Per Car lacks 3 cars that shipped lately (X, Y and 1 more)."
    assert unlisted(["X", "Y", "Z"], counted_on, 5) == f"{opening} {words}"


def test_each_end_says_how_many_cars_it_is_from_the_count_to_act_on():
    assert stated("silent", [], Counts(7, 11, 10)) == (
        "A has been silent for months. If closed, the pool takes 7 cars (3 can go); if seasonal, "
        "11 (1 more)."
    )


def test_a_hidden_dwell_names_three_plants_and_the_slowest_guess_at_their_loading():
    guesses = [Assumption("dwell", ("A",), loading_days=days) for days in (1, 3)]
    assert statement(FLEET, "dwell", list("ABCD"), Counts(10, 14, 10), guesses, []) == (
        "At A, B, C and 1 more, a car's wait for an order is hidden in its dwell at the plant. If "
        "loading takes 3 days, it takes 10 cars."
    )


def test_no_count_is_tied_to_an_outcome_if_a_fall_takes_more_cars_in_any_pool():
    fall = Assumption("step", ("A",), step=LevelShift("orders", 31, 14, 7))
    needs = [given(99, doubts={fall: -4}), given(99, doubts={fall: 1})]
    said = statement(FLEET, "step", ["A"], Counts(10, 14, 10), [fall], needs)
    assert said.endswith("It takes from 10 cars to 14 (4 more).")
