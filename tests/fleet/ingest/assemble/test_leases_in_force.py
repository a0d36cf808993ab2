"""Each car has the rent and the end of the lease that is in force."""

from datetime import date

import pytest
import xlwt

import fleet
from tests.fleet.ingest.assemble.reading import load_lines
from tests.fleet.ingest.eight_cars import CLEAN, EARLY_END, LATE_END, OFFERS, eight_cars, read
from tests.fleet.ingest.sentences import assert_said, findings
from tests.fleet.support import COST


def with_another_lease(rent, start, end, first):
    tables = eight_cars().put(COST, "Lease Start", date(2024, 7, 1))
    header, *rows = tables[COST]
    others = [[*row[:3], rent, end, "North Rail", "R9", start] for row in rows[:4]]
    tables[COST] = [header, *others, *rows] if first else [header, *rows, *others]
    return tables


@pytest.mark.parametrize("first", [True, False])
def test_an_expired_lease_is_passed_over_in_any_order(tmp_path, first):
    tables = with_another_lease(600, date(2019, 7, 1), date(2024, 6, 30), first)
    assert read(tables, tmp_path) == (CLEAN, "")


@pytest.mark.parametrize("first", [True, False])
def test_a_signed_renewal_puts_off_the_next_decision(tmp_path, first):
    tables = with_another_lease(1250, date(2027, 7, 1), date(2032, 6, 30), first)
    figures, warning = read(tables, tmp_path)
    assert figures == CLEAN._replace(ends={date(2032, 6, 30), LATE_END})
    assert "900 for 1,250" in warning


def test_an_owned_car_has_no_rent(tmp_path):
    tables = eight_cars()
    for row in tables[COST][5:]:
        row[3:] = [None, None, "Owned", None]
    cars = fleet.load(tables.xlsx(tmp_path)).cars
    assert [car.monthly_cost for car in cars] == [900] * 4 + [0] * 4


@pytest.mark.parametrize(
    ("start", "term", "end"),
    [
        (date(2024, 8, 31), "18 months", date(2026, 2, 28)),
        (date(2024, 1, 1), "1,827 days", date(2028, 12, 31)),
        (date(2024, 7, 1), 60, date(2029, 6, 30)),
    ],
)
def test_a_row_with_no_end_has_that_of_its_own_term(tmp_path, start, term, end):
    tables = eight_cars().put(COST, "Lease End", [EARLY_END] + [None] * 7)
    tables.put(COST, "Lease Start", start).put(COST, "Term", term)
    ends = [car.lease_end for car in fleet.load(tables.xlsx(tmp_path)).cars]
    assert ends == [EARLY_END] + [end] * 7


def test_an_offer_of_365_days_is_for_12_months(tmp_path):
    tables = eight_cars().put(OFFERS, "Term", ["365 days", "3 years"])
    assert [offer.term for offer in fleet.load(tables.xlsx(tmp_path)).offers] == [12, 36]


@pytest.mark.parametrize(
    ("shown_as", "day"),
    [("mmm-yy", 31), ("mmmm yyyy", 31), ("[$-en-US]yyyy\\-mm;@", 31), ("d-mmm-yy", 1)],
)
def test_an_end_that_excel_shows_as_a_month_is_its_last_day(tmp_path, shown_as, day):
    def show(book):
        for row in range(2, 6):
            book[COST].cell(row, 5).number_format = shown_as

    path = eight_cars().put(COST, "Lease End", date(2027, 3, 1)).xlsx(tmp_path, edit=show)
    ends = [car.lease_end for car in fleet.load(path).cars]
    assert ends == [date(2027, 3, day)] * 4 + [date(2027, 3, 1)] * 4


def test_an_end_shown_as_a_month_in_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    for title, rows in eight_cars().put(COST, "Lease End", date(2027, 3, 1)).items():
        sheet = book.add_sheet(title)
        style = xlwt.easyxf(num_format_str="MMM-YY" if title == COST else "YYYY-MM-DD")
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                styles = [style] if isinstance(value, date) else []
                sheet.write(number, column, value, *styles)
    book.save(tmp_path / "fleet.xls")
    assert read(tmp_path / "fleet.xls", tmp_path)[0].ends == {date(2027, 3, 31)}


def beside_a_running_lease(other):
    """Return Cost Per Car with two leases of one car, whose last load is on 1 March 2024."""
    header = "Car,Capacity (L),Monthly Cost,Lease Start,Lease End"
    return {COST: [header, "ABCX 1,100000,900,2023-01-01,2027-12-31", f"ABCX 1,{other}"]}


@pytest.mark.parametrize(
    ("other", "last_year", "said"),
    [
        ("100000,900,2025-01-01,2026-12-31", 2027, []),
        ("100000,800,2020-01-01,2030-12-31", 2027, []),
        ("100000,800,,2030-12-31", 2027, []),
        ("100000,800,2020-01-01,", 2027, []),
        ("100000,899,2028-01-01,2030-12-31", 2030, ["warning C3: ... such as 900 for 899."]),
        ("100000,901,2028-01-01,2030-12-31", 2030, ["warning C3: ... such as 900 for 901."]),
    ],
)
def test_a_lease_follows_on_only_if_it_starts_and_ends_later(tmp_path, other, last_year, said):
    found = load_lines(tmp_path, beside_a_running_lease(other))
    (car,) = found.cars
    assert (car.monthly_cost, car.lease_end) == (900, date(last_year, 12, 31))
    note = "note A2: The lease in force was used for 1 car with several."
    assert_said(found.findings, "Several leases", *said, note)


def test_no_lease_is_chosen_for_a_car_whose_capacities_differ(tmp_path):
    found = findings(tmp_path, beside_a_running_lease("100001,900,2020-01-01,2022-12-31"))
    assert_said(found, "Two capacities", "error B2", "error B3")


def test_renewals_are_followed_in_the_order_of_their_dates(tmp_path):
    tables = beside_a_running_lease("100000,900,2030-01-01,2032-12-31")
    tables[COST].append("ABCX 1,100000,900,2028-01-01,2029-12-31")
    (car,) = load_lines(tmp_path, tables).cars
    assert car.lease_end == date(2032, 12, 31)
