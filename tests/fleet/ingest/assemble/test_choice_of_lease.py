"""Which of a car's leases and lease ends counts. The last shipment is on 26 January 2025."""

from datetime import date

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import alerts, clean
from tests.fleet.support import COST, about

END = date(2026, 6, 30)


def leased():
    return clean(100_000).put(COST, "Monthly Cost", 900).put(COST, "Lease End", END)


@pytest.mark.parametrize(
    ("first_end", "second", "rent", "end", "words"),
    [
        ("2025-01-15", ("2025-02-15", "2027-03-31"), 900, "2027-03-31", "such as 900 for 950"),
        ("2025-01-15", ("2025-02-16", "2027-03-31"), 950, "2027-03-31", "used for 1 car"),
        ("2025-05-31", ("2025-07-01", "2027-03-31"), 900, "2027-03-31", "such as 900 for 950"),
        ("2025-05-31", ("2025-07-02", "2027-03-31"), 900, "2025-05-31", "starts after a break"),
        ("2025-05-31", ("2024-07-01", "2027-03-31"), 950, "2027-03-31", "used for 1 car"),
        ("2023-05-31", ("2023-06-01", "2024-03-31"), 950, "2024-03-31", "used for 1 car"),
    ],
)
def test_a_lease_runs_on_into_the_next_within_a_month(
    tmp_path, first_end, second, rent, end, words
):
    tables = leased().put(COST, "Lease Start", "2020-01-01").set(COST, "Lease End", 2, first_end)
    second_start, second_end = second
    tables[COST].append(["ABCX 1", 100_000, 950, second_end, second_start])
    read = load(tables, tmp_path)
    assert (read.cars[0].monthly_cost, str(read.cars[0].lease_end)) == (rent, end)
    assert_says(read, "Several leases", words)


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (["2027-06-30", None, None, None], '--column "amended-end=Zeta" reads it'),
        (["2027-06-15", None, None, None], ""),
        (["2027-06-30", "2028-06-30", None, None], ""),
        ([None, None, None, "2024-12-20"], '--column "returned-on=Zeta" reads it'),
        (["2024-12-20", None, None, None], ""),
        (["spare", None, None, None], ""),
    ],
)
def test_unread_dates_that_look_like_another_end_are_pointed_out(tmp_path, days, words):
    tables = leased()
    tables[COST].append(["ABCX 4", 100_000, 900, END])
    assert_says(load(tables.put(COST, "Zeta", days), tmp_path), "Column not read", words)


def test_an_amended_end_that_the_user_names_is_applied_with_no_alert(tmp_path):
    tables = leased().put(COST, "Zeta", ["2027-06-30", None, None])
    read = load(tables, tmp_path, column={"amended-end": "Zeta"})
    assert [car.lease_end for car in read.cars] == [date(2027, 6, 30), END, END]
    assert_says(read, "Later end", 'note: "Zeta" gave 1 car another Lease End.')
    assert alerts(read) == ""


@pytest.mark.parametrize(
    ("header", "day", "first_end"),
    [
        ("Amended End", "2025-09-30", "2025-09-30"),
        ("Amended End", "2025-01-20", "2025-01-20"),
        ("Amended End", "2025-01-10", None),
        ("Returned On", "2025-09-30", "2025-09-30"),
        ("Returned On", "2025-01-20", None),
        ("Returned On", "2025-01-06", None),
        ("Returned On", "2025-01-05", "2025-01-15"),
    ],
)
def test_a_past_end_is_a_return_unless_it_extends_the_lease_or_the_car_shipped_since(
    tmp_path, header, day, first_end
):
    """The first car's lease ends on 15 January, and its last load is on 6 January."""
    tables = leased().set(COST, "Lease End", 2, "2025-01-15").put(COST, header, [day, None, None])
    car = load(tables, tmp_path).cars[0]
    assert (str(car.lease_end) if car.listed else None) == first_end


def test_a_return_date_overrides_an_amended_end(tmp_path):
    tables = leased().put(COST, "Amended End", ["2027-06-30", None, None])
    tables.put(COST, "Returned On", ["2025-09-30", None, None])
    assert load(tables, tmp_path).cars[0].lease_end == date(2025, 9, 30)


def test_the_lessor_and_notice_are_those_of_the_next_lease(tmp_path):
    tables = leased().put(COST, "Lease Start", "2020-01-01")
    tables.put(COST, "Lessor", "Old").put(COST, "Notice Days", 30)
    tables[COST].append(["ABCX 1", 100_000, 900, "2029-06-30", "2026-07-01", "New", 90])
    car = load(tables, tmp_path).cars[0]
    assert (car.lessor, car.notice_days, car.lease_start) == ("New", 90, date(2020, 1, 1))


def test_of_two_leases_that_began_together_the_shorter_gives_the_rent(tmp_path):
    tables = leased().put(COST, "Lease Start", "2020-01-01")
    tables[COST].append(["ABCX 1", 100_000, 950, "2025-12-31", "2020-01-01"])
    car = load(tables, tmp_path).cars[0]
    assert (car.monthly_cost, car.lease_end) == (950, END)


@pytest.mark.parametrize(
    ("start", "words"), [("2026-07-01", "has no Lease End"), ("2026-09-01", "after a break")]
)
def test_a_next_lease_with_no_end_leaves_the_car_bound_until_it_starts(tmp_path, start, words):
    tables = leased().put(COST, "Lease Start", "2020-01-01")
    tables[COST].append(["ABCX 1", 100_000, 950, None, start])
    read = load(tables, tmp_path)
    assert (read.cars[0].monthly_cost, read.cars[0].lease_end) == (900, END)
    (warning,) = [found for found in about(read, "Several leases") if found.level == "warning"]
    assert words in warning.message


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    "leases",
    [
        # The last to end, of those just before the next lease
        "700 2020-01-01 2025-01-10, 800 2020-01-01 2025-01-20, 950 2025-02-01 2027-01-31",
        # The last to begin, of those that ended together
        "700 2020-01-01 2024-06-30, 800 2022-01-01 2024-06-30",
        # The shorter, of those that will begin together
        "700 2025-06-01 2028-05-31, 800 2025-06-01 2026-05-31",
    ],
)
def test_the_order_of_rows_does_not_decide_the_rent(tmp_path, leases, step):
    tables = leased().put(COST, "Lease Start", "2020-01-01")
    for rent, start, end in map(str.split, leases.split(",")[::step]):
        tables[COST].append(["ABCX 4", 100_000, rent, end, start])
    assert load(tables, tmp_path).cars[3].monthly_cost == 800


@pytest.mark.parametrize(
    ("other_lease", "stays", "words"),
    [
        (["2027-01-31", "2025-01-21"], True, "ended a lease of 1 car that stays on another ("),
        (["2019-12-31", "2015-01-01"], False, "says that 1 car went back, so it was left out ("),
    ],
)
def test_a_returned_car_stays_only_if_another_lease_runs_on(tmp_path, other_lease, stays, words):
    tables = leased().put(COST, "Lease Start", "2020-01-01")
    tables.put(COST, "Returned On", ["2025-01-20", None, None])
    tables[COST].append(["ABCX 1", 100_000, 950, *other_lease, None])
    read = load(tables, tmp_path)
    assert read.cars[0].listed == stays
    (warning,) = about(read, "Later end")
    assert words in warning.message
