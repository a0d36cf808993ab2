"""Which legs of a round trip are blanked or lengthened, and what the user is told."""

import numpy as np
import pytest

from fleet.ingest import schema
from fleet.ingest.options import ReadOptions
from fleet.ingest.values.leg_days import read_days
from fleet.model import LEGS as LEG_KEYS
from tests.fleet.ingest.values.one_sheet import alerts, told, typed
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


def legs_of_two_days(columns, options=NO_OPTIONS):
    return typed(schema.DETAIL, columns | dict.fromkeys(LEGS, 2), options)


@pytest.mark.parametrize(
    ("columns", "decimal", "at_customer"),
    [
        ({"Cycle Time": 10}, None, 2),  # Destination Dwell matches, but is counted already
        ({"Cycle Time": 10, "Repair Days": 2}, None, 2),
        ({"Cycle Time": 9, "Demurrage Days": 1}, None, 3),
        ({"Cycle Time": 10.5, "Demurrage Days": "2,5"}, "comma", 4.5),
    ],
)
def test_only_an_unread_column_about_the_customer_claims_missing_days(
    columns, decimal, at_customer
):
    table = legs_of_two_days(columns)
    table.decimal = decimal
    assert read_days(table, NO_OPTIONS)["destination_dwell"].tolist() == [at_customer]


ADDED = (
    '"Cycle Time" is 2.5 days longer than the four legs on 2 rows, which were counted as transit'
)


def test_added_days_are_told_as_a_mean_over_the_rows_that_gained_any():
    table = legs_of_two_days({"Cycle Time": [8, 9, 12]})
    read_days(table, NO_OPTIONS)
    assert alerts(table) == [f'{ADDED} (--column "detail.cycle-time=" goes by the legs)']


def test_added_days_are_only_a_note_once_the_user_has_chosen_the_column():
    options = ReadOptions(column={"detail.cycle-time": "Cycle Time"})
    table = legs_of_two_days({"Cycle Time": [8, 9, 12]}, options)
    read_days(table, options)
    assert told(table) == [f"A4 note: {ADDED}."]


def test_an_unfinished_trip_is_found_among_finished_ones(tmp_path):
    legs, _ = read_legs(tmp_path, [(3, 2, 5, 4, ""), (3, 2, 5, 0, "")])
    np.testing.assert_equal(legs, [(3, 2, 5, 4), (3, 2, NAN, NAN)])


@pytest.mark.parametrize(
    ("cycles", "waited", "at_customer"),
    [
        ([11, 11, 11], [3, 3, 30], [5, 5, 5]),  # one odd figure does not spoil the match
        ([8, 8, 11], [0, 0, 0], [2, 2, 2]),  # rows that lack no days do not make one
    ],
)
def test_a_customers_column_must_match_on_most_rows_that_lack_days(cycles, waited, at_customer):
    table = legs_of_two_days({"Cycle Time": cycles, "Demurrage Days": waited})
    assert read_days(table, NO_OPTIONS)["destination_dwell"].tolist() == at_customer
