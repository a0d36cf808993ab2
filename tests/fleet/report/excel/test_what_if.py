"""The sheet that sets a what-if beside its base case."""

from dataclasses import replace

import pytest

from fleet.options.option import Choice
from fleet.report.excel.style import CHANGE, WHOLE
from fleet.report.excel.what_if import add_comparison
from fleet.report.sentences import first_page, what_if
from fleet.sizing.leases.first_year import CarCounts
from fleet.sizing.review.year_costs import YearCost
from tests.fleet.report.excel.reading import BLANK, TABLE, only_sheet
from tests.fleet.report.excel.samples import WORDS, paragraphs
from tests.fleet.report.variants import varied


def years(*costs):
    """Return the years from 2025 on, each from what its leases and its missed loads cost."""
    return tuple(
        YearCost(f"{year}-01", 30, leases, None, missed, 0)
        for year, (leases, missed) in enumerate(costs, 2025)
    )


@pytest.fixture(scope="module")
def base(results):
    """It needs 30 cars, and returns 10."""
    return varied(
        results.review,
        simulation__fleet__currencies=("USD",),
        years=years((290_000, 0), (250_000, 0)),
    )


@pytest.fixture(scope="module")
def grown(base):
    return varied(
        base,
        choices={**base.choices, "growth": Choice(0.1, "given")},
        simulation__cars_needed=33,
        leases__year_one_cars=CarCounts(returned=8, leased=1),
        years=years((300_000, 4000.4), (270_000, 1000)),
    )


@pytest.fixture(scope="module")
def sheet(grown, base):
    return only_sheet(add_comparison, "What if", grown, base)


def test_the_page_has_the_change_both_decisions_their_figures_and_why(grown, base, sheet):
    assert sheet.outline[3:] == [
        ("decision", "Growth: 10% (was 0%)"),
        ("label", "This what-if", first_page.decision(grown)),
        ("label", "Base case", first_page.decision(base)),
        *(BLANK, ("heading", "Against the base case"), TABLE),
        *(BLANK, ("heading", "The whole cost, year by year"), TABLE),
        BLANK,
        *paragraphs("plain", what_if.explanations(grown, base)),
    ]
    assert sheet.widths == [30, 16, 16, 16, 16]


def test_the_key_figures_are_set_against_the_base_case(sheet):
    labels = ("Cars needed", "To return", "To lease new", "Cost, next 12 months")
    assert sheet.tables[0].columns == [
        (None, WORDS, *labels),
        ("Base case", WHOLE, 30, 10, 0, 290_000),
        ("This what-if", WHOLE, 33, 8, 1, 304_000),
        ("Difference", CHANGE, 3, -2, 1, 14_000),
    ]


def test_each_years_costs_add_up_to_a_bold_total_and_difference(sheet):
    table = sheet.tables[1]
    assert table.columns == [
        ("USD", WORDS, "Leases", "Missed loads", "This what-if", "Base case", "Difference"),
        ("From Jan 2025", WHOLE, 300_000, 4000, 304_000, 290_000, 14_000),
        ("From Jan 2026", WHOLE, 270_000, 1000, 271_000, 250_000, 21_000),
    ]
    assert table.looks == ["plain", "plain", "total", "plain", "total"]


def test_only_the_cars_are_compared_if_one_review_has_no_calendar(grown, base):
    sheet = only_sheet(add_comparison, "What if", grown, replace(base, leases=None, years=()))
    assert sheet.table.rows == [("Cars needed", 30, 33, 3)]


def test_seven_years_get_a_column_each_and_still_print_upright(grown, base):
    costs = years(*[(250_000, 0)] * 7)
    reviews = replace(grown, years=costs), replace(base, years=costs)
    sheet = only_sheet(add_comparison, "What if", *reviews)
    assert sheet.widths == [30] + [16] * 7
    assert sheet.is_one_upright_page
