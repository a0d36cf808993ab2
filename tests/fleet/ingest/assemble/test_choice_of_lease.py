"""Which of a car's leases and lease ends counts. The last shipment is on 26 January 2025."""

from datetime import date

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import alerts, clean
from tests.fleet.support import COST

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
