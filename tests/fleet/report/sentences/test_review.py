"""The review's tables and notes in words, for a fleet that has 40 cars and needs 30."""

from dataclasses import replace
from datetime import date

import pytest

from fleet.options.option import Choice
from fleet.report.sentences import review
from fleet.report.sentences.review import Bar
from fleet.sizing.leases.first_year import CarCounts
from fleet.sizing.review.bridge import Span
from tests.fleet.report.variants import decision, varied


def test_the_bridge_runs_from_one_total_to_another(results):
    result = replace(results.review, bridge=[Span("last-year", -12), Span("reserve", 2)])
    assert review.bridge(result) == [
        Bar("Cars now", 40, 40, is_total=True),
        Bar("Spare at last year's volume", -12, 28, is_total=False),
        Bar("Reserve for the shop", 2, 30, is_total=False),
        Bar("Cars needed", 30, 30, is_total=True),
    ]


@pytest.mark.parametrize(
    ("span", "growth", "label"),
    [
        (Span("last-year", 1), 0, "Lacking at last year's volume"),
        (Span("last-year", -1), 0, "Spare at last year's volume"),
        (Span("growth", 3), 0.1, "10% more orders"),
        (Span("growth", -3), -0.1, "10% fewer orders"),
    ],
)
def test_a_step_of_the_bridge_is_named_for_its_direction(results, span, growth, label):
    result = varied(results.review, bridge=[span], simulation__scenario__growth=growth)
    assert review.bridge(result)[1].label == label


def test_the_axis_of_a_flat_bridge_starts_a_tenth_below_its_highest_bar():
    assert review.axis_floor([Bar("", 2000, 2000), Bar("", -5, 1995)]) == 1790


def test_customers_are_the_other_ones_only_after_one_is_named(results):
    named = replace(results.review.gains[0], step="customer", place="B")
    rest = replace(named, step="customers", place=None)
    alone, after = (replace(results.review, gains=gains) for gains in ([rest], [named, rest]))
    assert review.gain_label(alone, rest) == "All customers unload in 6 days"
    assert review.gain_label(after, rest) == "The other customers unload in 6 days"


@pytest.mark.parametrize(
    ("saved", "notes"),
    [
        (1, ["Full loads would also save about $1 a year in freight."]),
        (0, []),
        (None, []),
        (-900, []),
    ],
)
def test_freight_is_noted_only_if_full_loads_would_save_some(results, saved, notes):
    result = replace(results.review, freight_saved=saved, freight_currency="$")
    assert review.gain_notes(result) == notes


@pytest.mark.parametrize(
    ("decided", "label"),
    [
        (decision(), "Return 2 cars of L R1, which retire by Dec 2025"),
        (decision(cars=3), "Return 3 cars of L R1"),
        (decision(lease="R2"), "Return 2 cars of L R2"),
        (decision(lessor="M"), "Return 2 cars of M R1"),
        (decision(lessor=None, lease=None), "Return 2 cars"),
        (decision("renew"), "Renew 2 cars of L R1 for 12 months"),
    ],
)
def test_a_return_is_put_down_to_age_only_if_its_lease_has_so_many_cars_that_retire(
    results, decided, label
):
    car = results.review.fleet.cars[0]
    days = (date(2025, 12, 31), date(2025, 8, 31), None)
    of_r1 = [replace(car, lessor="L", lease="R1", retire_by=day) for day in days]
    of_no_lease = [replace(car, lessor=None, lease=None, retire_by=day) for day in days]
    result = varied(results.review, simulation__fleet__cars=of_r1 + of_no_lease)
    assert review.action_label(result, decided) == label


@pytest.mark.parametrize(
    ("returned", "one_cars_cost", "origin", "is_asked"),
    [
        (3, None, "default", True),
        (0, None, "default", False),
        (3, 0, "default", False),
        (3, None, "given", False),
    ],
)
def test_a_return_cost_is_asked_for_if_cars_go_back_and_none_was_given(
    results, returned, one_cars_cost, origin, is_asked
):
    first, *others = results.review.fleet.cars
    result = varied(
        results.review,
        simulation__fleet__cars=[replace(first, return_cost=one_cars_cost), *others],
        leases__year_one_cars=CarCounts(returned=returned),
        choices={"return_cost": Choice(0, origin)},
    )
    line = "Returns are taken to be free: give a Return Cost."
    assert (line in review.missing_input(result)) == is_asked
