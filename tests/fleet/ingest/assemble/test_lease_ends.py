"""Other dates may override a Lease End. ABCX 1 ships until 1 March, and ABCX 2 on 11 January."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table, load_lines
from tests.fleet.ingest.sentences import DETAIL, assert_said, loads


def read_with(folder, header, first, second, **options):
    """Read two leases that end in June 2027, with one more column and its two cells."""
    costs = cost_table(f"Lease End,{header}", f"2027-06-30,{first}", f"2027-06-30,{second}")
    return load_lines(folder, {"Detail": DETAIL + loads(10, car="ABCX 2"), **costs}, **options)


def test_a_car_whose_amended_end_has_passed_loses_its_lease_with_a_warning(tmp_path):
    read = read_with(tmp_path, "Amended End", "", "2024-01-31")
    assert [car.listed for car in read.cars] == [True, False]
    said = 'warning D3: "Amended End" says that 1 car went back, so it was left out'
    assert_said(read.findings, "Later end", said)


@pytest.mark.parametrize(
    ("header", "first", "second", "field"),
    [
        pytest.param("Zeta", "", "2027-07-31", "amended-end", id="a month after the end"),
        pytest.param("Zeta", "", "2024-01-31", "returned-on", id="after the last load"),
        pytest.param("Zeta", "", "2024-01-05", None, id="before the last load"),
        pytest.param("Zeta", "2027-07-31", "2027-07-31", None, id="on every car"),
        pytest.param("Retire By", "", "2027-07-31", None, id="read as another field"),
    ],
)
def test_an_unread_column_of_a_few_dates_may_be_another_end(tmp_path, header, first, second, field):
    suggestion = f'warning D1: "Zeta" may be another end ... of 1 car, ... "{field}=Zeta" reads it'
    said = [suggestion] if field else []
    assert_said(read_with(tmp_path, header, first, second).findings, "Column not read", *said)


def test_no_column_is_suggested_for_a_field_that_the_user_turned_off(tmp_path):
    read = read_with(tmp_path, "Zeta", "", "2027-07-31", column={"amended-end": ""})
    assert_said(read.findings, "Column not read")


def test_a_car_that_shipped_after_its_return_keeps_its_lease(tmp_path):
    read = read_with(tmp_path, "Returned On", "2024-01-31", "")
    assert [car.listed for car in read.cars] == [True, True]


def test_an_amended_end_that_repeats_the_lease_end_is_not_counted(tmp_path):
    read = read_with(tmp_path, "Amended End", "2027-06-30", "2028-06-30")
    said = 'warning D3: "Amended End" gave 1 car another Lease End'
    assert_said(read.findings, "Later end", said)


@pytest.mark.parametrize(
    "cells",
    [
        pytest.param(["", "2024-01-31", ""], id="a car with no date stopped too"),
        pytest.param(["", "2024-01-05", "2024-01-31"], id="a car shipped after its date"),
        pytest.param(["", "2027-07-31", "2027-08-31"], id="one end was extended to two"),
    ],
)
def test_unread_dates_are_no_ends_unless_all_the_cars_bear_that_out(tmp_path, cells):
    costs = cost_table("Lease End,Zeta", *(f"2027-06-30,{cell}" for cell in cells))
    read = load_lines(tmp_path, {"Detail": DETAIL + loads(10, car="ABCX 2"), **costs})
    assert_said(read.findings, "Column not read")
