"""Of two columns that could be one field the right one is read, and values must fit the header."""

from datetime import date, timedelta

import pytest

import fleet
from tests.fleet.ingest.eight_cars import CLEAN, LATE_END, OFFERS, eight_cars, read
from tests.fleet.ingest.history import alerts
from tests.fleet.support import COST, DETAIL, LEGS, Tables, about

GALLON = 3.785411784


def first_load(tables, folder, **options):
    found = fleet.load(tables.xlsx(folder), **options)
    return found.lanes[0].litres / found.lanes[0].shipments, str(about(found, "Choice of column"))


@pytest.mark.parametrize("headers", [("Gross lbs", "Net lbs"), ("Gross Pounds", "Net Pounds")])
def test_net_weight_beats_gross_and_tare(tmp_path, headers):
    tables = eight_cars().drop(DETAIL, "Volume (gal)").put(DETAIL, headers[0], 215_000)
    tables.put(DETAIL, "Tare lbs", 66_000).put(DETAIL, headers[1], 149_000)
    litres, said = first_load(tables, tmp_path, density=0.88)
    assert (litres, headers[0] in said and headers[1] in said) == (76_801, True)


def test_loaded_gallons_beat_the_shell(tmp_path):
    tables = eight_cars().drop(DETAIL, "Volume (gal)").put(DETAIL, "Shell Gallons", 30_000)
    tables.put(DETAIL, "Loaded Gallons", 25_000)
    assert first_load(tables, tmp_path)[0] == round(25_000 * GALLON)


@pytest.mark.parametrize("total", ["Total Monthly Rent", "All-in Rate"])
def test_a_total_rent_beats_its_parts(tmp_path, total):
    tables = eight_cars()
    totals = [rent + 150 for rent in tables.column(COST, "Monthly Cost")]
    tables.rename(COST, "Monthly Cost", "Base Rent").put(COST, "Maintenance Fee", 150)
    figures, warning = read(tables.put(COST, total, totals), tmp_path)
    assert (figures.yearly_rent, f'"{total}", not "Base Rent"' in warning) == (110_400, True)


@pytest.mark.parametrize("header", ["Extended End Date", "Amended Expiry"])
def test_a_later_end_beats_the_first_on_the_rows_that_have_one(tmp_path, header):
    later = date(2030, 6, 30)
    figures, warning = read(eight_cars().put(COST, header, [later] * 4 + [None] * 4), tmp_path)
    assert (figures.ends, header in warning) == ({later, LATE_END}, True)


def test_a_termination_date_takes_a_car_off_the_list(tmp_path):
    tables = eight_cars().put(COST, "Termination Date", None)
    for car in ("ABCX 901", "ABCX 902"):
        tables[COST].append([car, 30_000, "T30", 1100, LATE_END, "N", "R0", date(2024, 9, 30)])
    figures, warning = read(tables, tmp_path)
    assert (figures, "2 cars went back" in warning) == (CLEAN, True)


@pytest.mark.parametrize("header", ["Number of Carloads", "# Cars"])
def test_a_row_that_counts_three_cars_is_three_loads(tmp_path, header):
    figures, warning = read(eight_cars().put(DETAIL, header, [3, 1, 1, 1] * 12), tmp_path)
    assert (figures.loads, header in warning) == (72, True)


def test_days_that_the_legs_lack_are_counted(tmp_path):
    tables = eight_cars().put(DETAIL, "Cycle Time", 49)
    for leg, days in zip(LEGS, (5, 12, 11, 12), strict=True):
        tables.put(DETAIL, leg, days)
    figures, warning = read(tables, tmp_path)
    assert (figures.cycle, "9.0 days longer than the four legs" in warning) == (49, True)


def test_the_days_of_empty_rows_complete_a_one_way_cycle(tmp_path):
    tables = eight_cars().put(DETAIL, "Cycle Time", 22).put(DETAIL, "L/E", "L")
    for car, origin, destination, _, day, *_ in tables[DETAIL][1:]:
        tables[DETAIL].append([car, destination, origin, 0, day + timedelta(22), 18, "E"])
    figures, warning = read(tables, tmp_path)
    assert (figures, "is for one way" in warning) == (CLEAN, True)


def test_a_payment_beside_a_range_of_cars_is_for_them_all(tmp_path):
    tables = eight_cars().rename(COST, "Monthly Cost", "Monthly Payment")
    tables[COST] = [tables[COST][row] for row in (0, 1, 5)]
    tables.put(COST, "Car", ["ABCX 1001-1004", "ABCX 1005-1008"]).put(COST, "Number of Cars", 4)
    figures, warning = read(tables.put(COST, "Monthly Payment", [3600, 4400]), tmp_path)
    assert (figures, "3,600 is 900 a car" in warning) == (CLEAN, True)


@pytest.mark.parametrize("column_car_holds", ["Active", None])
def test_the_id_that_matches_detail_wins(tmp_path, column_car_holds):
    tables = eight_cars().rename(COST, "Car", "Car Mark")
    tables.put(COST, "Car Mark", [f"ABCX00{1001 + car}" for car in range(8)])
    tables.put(COST, "Mark", "ABCX").put(COST, "Number", [f"00{1001 + car}" for car in range(8)])
    if column_car_holds:
        tables.put(COST, "Car", column_car_holds)
    assert read(tables, tmp_path) == (CLEAN, "")


@pytest.mark.parametrize("header", ["Payment Interval", "Zahlweise"])
def test_a_column_of_periods_is_the_rents_whatever_its_header(tmp_path, header):
    tables = eight_cars().rename(COST, "Monthly Cost", "Lease Payment")
    tables.put(COST, "Lease Payment", [900] * 4 + [3300] * 4)
    tables.put(COST, header, ["Monthly"] * 4 + ["Quarterly"] * 4)
    assert read(tables, tmp_path)[0] == CLEAN


def test_a_period_of_five_years_is_no_period_of_the_rent(tmp_path):
    tables = eight_cars().rename(COST, "Monthly Cost", "Rent").put(COST, "Period", "5 yr")
    assert read(tables, tmp_path)[0] == CLEAN


def need_and_warning(tables, folder):
    found = fleet.load(tables.xlsx(folder))
    return fleet.simulate(found).cars_needed, alerts(found)


def test_the_day_that_an_order_was_typed_in_is_not_the_day_it_was_due(tmp_path):
    tables = eight_cars()
    quarters = [
        date(day.year, day.month - (day.month - 1) % 3, 1)
        for day in tables.column(DETAIL, "Ship Date")
    ]
    need, _ = need_and_warning(tables, tmp_path)
    need_with_dates, warning = need_and_warning(
        tables.put(DETAIL, "Order Date", quarters), tmp_path
    )
    assert (need_with_dates, "yet cars stood idle, so it was not used" in warning) == (need, True)


def test_a_date_after_shipping_is_no_order_date(tmp_path):
    tables = eight_cars()
    due = [date(2025 + (day.year - 2024), 12, 31) for day in tables.column(DETAIL, "Ship Date")]
    expected = need_and_warning(tables, tmp_path)
    assert need_and_warning(tables.put(DETAIL, "Due Date", due), tmp_path) == expected


def test_a_cheap_term_of_five_beside_terms_in_months_is_asked_about(tmp_path):
    tables = eight_cars()
    tables[OFFERS].append(["T30", 5, 900])
    found = fleet.load(tables.xlsx(tmp_path))
    assert '"5 years" or "5 months"' in alerts(found)
    assert sorted(offer.term for offer in found.offers) == [12, 36]


def test_placeholders_are_blanks_and_not_names(tmp_path):
    tables = eight_cars().put(COST, "Lessor", "n/a").put(COST, "Rider", "-")
    assert {(car.lessor, car.lease) for car in fleet.load(tables.xlsx(tmp_path)).cars} == {
        (None, None)
    }


def test_a_failed_lookup_in_an_optional_column_is_a_blank_with_a_warning(tmp_path):
    found = fleet.load(eight_cars().set(COST, "Lessor", 2, "#N/A").xlsx(tmp_path))
    warnings = [finding.message for finding in found.findings if finding.level == "warning"]
    assert (found.cars[0].lessor, "#N/A" in " ".join(warnings)) == (None, True)


def test_gallonage_capacity_is_a_capacity_in_gallons(tmp_path):
    tables = eight_cars().rename(COST, "Capacity (gal)", "Gallonage Capacity")
    assert fleet.load(tables.xlsx(tmp_path)).cars[0].capacity == round(30_000 * GALLON)


def test_a_forecast_for_a_customer_named_total_is_no_sum(tmp_path):
    tables = eight_cars().put(DETAIL, "Destination", ["DEPOT", "TOTAL"] * 24)
    rows = [
        ["Lane", "Month", "Loads"],
        ["ALTON - DEPOT", "2026-01", 2],
        ["ALTON - TOTAL", "2026-01", 2],
    ]
    found = fleet.load(Tables(tables | {"Forecast": rows}).xlsx(tmp_path))
    assert len(found.forecast.lanes) == 2
