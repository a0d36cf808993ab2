"""Which legs of a round trip are blanked or lengthened, and what the user is told."""

import numpy as np
import pytest

from fleet.ingest.values.leg_days import read_days
from fleet.model import LEGS as LEG_KEYS
from tests.fleet.ingest.values.one_table import NO_OPTIONS, table_of
from tests.fleet.support import DETAIL, LEGS, steady

NAN = np.nan


def read_legs(folder, rows, more_headers=()):
    """Return each row's legs, and the messages, given rows of four legs and a Cycle Time."""
    tables = steady(len(rows))
    headers = (*LEGS, "Cycle Time", *more_headers)
    for header, column in zip(headers, zip(*rows, strict=True), strict=True):
        tables.put(DETAIL, header, list(column))
    table = table_of(tables, DETAIL, folder)
    days = read_days(table, NO_OPTIONS)
    messages = " ".join(finding.message for finding in table.log.findings)
    return np.column_stack([days[key] for key in LEG_KEYS]), messages


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ((3, 2, 5, 0), (3, 2, NAN, NAN)),
        ((3, 1, 0, 0), (3, 1, NAN, NAN)),
        ((3, 0, 5, 2), (3, NAN, NAN, NAN)),
        ((3, 1, 5, 0), (3, 1, 5, 0)),
        ((3, 0, 5, 1), (3, 0, 5, 1)),
    ],
)
def test_a_transit_of_zero_is_believed_only_on_a_short_lane(tmp_path, given, kept):
    legs, messages = read_legs(tmp_path, [(*given, "")])
    np.testing.assert_equal(legs[0], kept)
    assert ("is not over" in messages) == (given != kept)


@pytest.mark.parametrize(("cycle", "transit"), [(42, 10), (43, 11.5)])
def test_days_beyond_rounding_go_half_to_each_transit(tmp_path, cycle, transit):
    legs, _ = read_legs(tmp_path, [(10, 10, 10, 10, cycle)])
    assert legs.tolist() == [[10, transit, 10, transit]]


def test_a_row_whose_legs_are_too_long_offsets_one_that_is_short(tmp_path):
    legs, _ = read_legs(tmp_path, [(10, 10, 10, 10, 52), (10, 10, 10, 10, 36)])
    assert legs.sum(axis=1).tolist() == [48, 40]


@pytest.mark.parametrize(("waited", "expected"), [(8, [10, 10, 18, 10]), (7, [10, 14, 10, 14])])
def test_missing_days_are_the_customers_if_a_column_shows_them(tmp_path, waited, expected):
    legs, _ = read_legs(tmp_path, [(10, 10, 10, 10, 48, waited)], ["Demurrage Days"])
    assert legs.tolist() == [expected]
