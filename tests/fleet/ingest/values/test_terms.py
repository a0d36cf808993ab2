"""A lease's Term, as a car's last day and as an offer's months."""

import numpy as np
import pytest

from fleet.ingest.schema import COST_PER_CAR, LEASE_OFFERS
from fleet.ingest.values.dates import read_dates
from fleet.ingest.values.terms import ends_with_terms, offer_terms, without_doubtful_terms
from tests.fleet.ingest.values.one_sheet import figures, iso_dates, told, typed
from tests.fleet.ingest.values.one_table import NO_OPTIONS


def lease_ends(terms, starts):
    """Return the last day of each lease, and what the user is told."""
    table = typed(COST_PER_CAR, {"Term": terms, "Lease Start": starts})
    first_days = read_dates(table, "lease_start", None)
    ends = ends_with_terms(table, first_days, np.full(len(table), np.nan), NO_OPTIONS)
    return iso_dates(ends), told(table)


def test_a_term_counts_from_its_start_and_needs_one():
    ends, said = lease_ends(["1 month", "90 days", "1 month", ""], ["2025-01-15"] * 2 + [""] * 2)
    assert ends == ["2025-02-14", "2025-04-14", None, None]
    assert said == [
        'A4 warning: Term "1 month" has no Lease Start to count from. It was read as blank.'
    ]


MAY_BE_YEARS = (
    'A2 warning: "Term" may be in years on 1 row of Cost Per Car (type "10 years" or "10 months"). '
    "Such terms were read in months, and so are over."
)


@pytest.mark.parametrize(
    ("terms", "start", "expected"),
    [
        ([10, 12], "2001-01-01", [MAY_BE_YEARS]),
        ([10, 12], "2090-01-01", []),
        ([11, 12], "2001-01-01", []),
        (["10 months", 12], "2001-01-01", []),
    ],
)
def test_a_bare_term_up_to_10_beside_longer_ones_is_doubted_if_it_is_over(terms, start, expected):
    assert lease_ends(terms, start)[1] == expected


@pytest.mark.parametrize(
    ("term", "months"),
    [
        ("1 month", 1),
        ("365 days", 12),
        ("26 weeks", 6),
        ("1095 days", 36),
        ("1800 days", 60),  # in months of 30 days, although the calendar makes it 59.1
        ("34 days", 1),
        ("1.5 years", 18),
    ],
)
def test_an_offers_term_is_rounded_to_months_that_it_nearly_fills(term, months):
    table = typed(LEASE_OFFERS, {"Term": term})
    assert figures(offer_terms(table, NO_OPTIONS)) == [months]
    assert told(table) == []


@pytest.mark.parametrize("term", ["0 months", "12.5 months", "36 days", "45 days"])
def test_an_offer_for_no_whole_number_of_months_is_an_error(term):
    table = typed(LEASE_OFFERS, {"Term": term})
    offer_terms(table, NO_OPTIONS)
    assert told(table) == [f'A2 error: Term "{term}" is not a whole number of months from 1 up.']


@pytest.mark.parametrize(
    ("longer", "its_type", "its_rent", "kept"),
    [(12, "T", 900, None), (12, "T", 800, 5), (12, "U", 900, 5), (11, "T", 900, 5)],
)
def test_a_short_offer_is_left_out_if_cheaper_than_a_year_or_more_of_its_type(
    longer, its_type, its_rent, kept
):
    table = typed(LEASE_OFFERS, {"Term": [5, longer], "Type": ["T", its_type]})
    terms = without_doubtful_terms(table, np.array([5.0, longer]), np.array([800, its_rent]))
    assert figures(terms) == [kept, longer]


def test_beside_real_ends_a_term_with_no_start_is_only_a_remark():
    table = typed(COST_PER_CAR, {"Term": "1 month", "Lease End": ["2025-06-30", ""]})
    ends = read_dates(table, "lease_end", None)
    ends = ends_with_terms(table, np.full(2, np.nan), ends, NO_OPTIONS)
    assert (iso_dates(ends), told(table)) == (["2025-06-30", None], [])


def test_a_term_of_no_months_gives_no_end():
    assert lease_ends(["0 months", "0 months"], ["2025-01-15", ""]) == ([None, None], [])


def test_a_short_offer_is_kept_if_only_another_short_one_is_dearer():
    table = typed(LEASE_OFFERS, {"Term": [5, 10, 36], "Type": "T"})
    terms = without_doubtful_terms(table, np.array([5.0, 10, 36]), np.array([800, 900, 700]))
    assert figures(terms) == [5, 10, 36]


def test_a_term_in_weeks_by_its_header_is_counted_in_days():
    table = typed(COST_PER_CAR, {"Term (weeks)": 6, "Lease Start": "2025-01-01"})
    starts = read_dates(table, "lease_start", None)
    ends = ends_with_terms(table, starts, np.full(1, np.nan), NO_OPTIONS)
    assert iso_dates(ends) == ["2025-02-11"]
