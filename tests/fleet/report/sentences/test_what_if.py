"""A what-if beside a base case that needs 30 cars, at 8,400 a year each."""

from dataclasses import replace

import pytest

from fleet.options.option import Choice
from fleet.report.sentences import what_if
from fleet.report.sentences.what_if import CostRow
from fleet.sizing.review.year_costs import YearCost
from tests.fleet.report.variants import varied


def year(leases, start="2025-01", missed_cost=0):
    return YearCost(start, 30, leases, None, missed_cost, freight_saved=0)


@pytest.fixture
def base(results):
    return replace(results.review, years=[year(100_000), year(90_000, "2026-01")])


def with_one_more_car(base, added_cost, start="2025-01"):
    return varied(base, simulation__cars_needed=31, years=[year(100_000 + added_cost, start)])


@pytest.mark.parametrize(
    ("name", "value", "line"),
    [
        ("growth", 0.1, "Growth: 10% (was 0%)"),
        ("return_cost", 1500.0, "Return cost: 1,500 (was 0)"),
        ("notice", 30, "Notice: 30 (was 90)"),
        ("loading_days", 4.5, "Loading days: 4.5"),
        ("basis", "optimal", "Basis: optimal"),
        ("full_loads", True, "Full loads: yes"),
        ("close_lane", [], "Closed lanes: none"),
    ],
)
def test_a_changed_option_recalls_its_old_value_only_if_that_was_a_number(base, name, value, line):
    result = replace(base, choices={**base.choices, name: Choice(value, "given")})
    assert what_if.changes(result, base) == [line]


def test_a_part_of_the_cost_gets_a_row_if_it_is_paid_in_any_year(base):
    result = replace(base, years=[year(80_000, missed_cost=5000), year(95_000, "2026-01")])
    assert what_if.cost_rows(result, base) == [
        CostRow("Leases", [80_000, 95_000]),
        CostRow("Missed loads", [5000, 0]),
        CostRow("This what-if", [85_000, 95_000], is_total=True),
        CostRow("Base case", [100_000, 90_000]),
        CostRow("Difference", [-15_000, 5000], is_total=True, is_change=True),
    ]


@pytest.mark.parametrize("added_cost", [6800, 8400, 10_000])
def test_a_cost_within_a_fifth_of_the_cars_rent_needs_no_explaining(base, added_cost):
    assert what_if.explanations(with_one_more_car(base, added_cost), base) == []


@pytest.mark.parametrize(
    ("added_cost", "words"),
    [
        (10_200, "10,200 more, since the leases that change are dearer"),
        (6600, "6,600 more, since spare cars do some of the work"),
        (1, "1 more, since spare cars"),
        (0.4, "the same, since spare cars"),
        (-500, "500 less, since spare cars"),
    ],
)
def test_a_cost_further_from_the_cars_rent_is_explained(base, added_cost, words):
    (explanation,) = what_if.explanations(with_one_more_car(base, added_cost), base)
    assert explanation.startswith(
        "At the average rent, 1 more car would be 8,400 a year. "
        f"The first year's leases cost {words}"
    )


def test_costs_are_not_compared_across_different_years_or_without_a_rent(base):
    later = with_one_more_car(base, 500, start="2025-02")
    assert what_if.explanations(later, base) == []
    mixed = varied(with_one_more_car(base, 500), simulation__fleet__currencies=("CAD", "USD"))
    assert what_if.explanations(mixed, base) == []


def test_a_lack_of_cars_is_told_if_both_have_a_calendar_and_they_differ(base):
    def lacking(*cars):
        months = [replace(base.leases.months[0], short=short) for short in cars]
        return varied(base, leases__year_one=months)

    assert what_if.explanations(lacking(4, 3), lacking(2, 0)) == [
        "In the first year it lacks 7 car-months and the base case 2, since new cars cannot come "
        "in time."
    ]
    assert what_if.explanations(lacking(4, 3), lacking(7)) == []
    assert what_if.explanations(lacking(4, 3), replace(base, leases=None)) == []
