"""A value is read by what it says, and by the columns beside it, as well as by its header."""

from datetime import timedelta

import pytest

import fleet
from tests.fleet.ingest.eight_cars import CLEAN, OFFERS, eight_cars, read
from tests.fleet.ingest.history import alerts
from tests.fleet.support import COST, DETAIL, LEGS, LIST, Tables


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


@pytest.mark.parametrize("header", ["Payment Interval", "Zahlweise"])
def test_a_column_of_periods_is_the_rents_whatever_its_header(tmp_path, header):
    tables = eight_cars().rename(COST, "Monthly Cost", "Lease Payment")
    tables.put(COST, "Lease Payment", [900] * 4 + [3300] * 4)
    tables.put(COST, header, ["Monthly"] * 4 + ["Quarterly"] * 4)
    assert read(tables, tmp_path)[0] == CLEAN


def test_a_period_of_five_years_is_no_period_of_the_rent(tmp_path):
    tables = eight_cars().rename(COST, "Monthly Cost", "Rent").put(COST, "Period", "5 yr")
    assert read(tables, tmp_path)[0] == CLEAN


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


@pytest.mark.parametrize(("shipped", "assigned"), [("NA", 1), ("ABCX 1", 0)])
def test_na_in_the_fleet_list_is_a_car_only_if_it_ships(tmp_path, shipped, assigned):
    detail = [["Car", "Lane", "Litres"], [shipped, "A - B", 90_000]]
    lanes = [["Car", "Lane", "Cycle Days"], ["NA", "A - B", 30]]
    found = fleet.load(Tables({DETAIL: detail, LIST: lanes}).xlsx(tmp_path), days=90)
    assert ([car.name for car in found.cars], len(found.lanes[0].assigned)) == ([shipped], assigned)


def test_a_failed_lookup_in_an_optional_column_is_a_blank_with_a_warning(tmp_path):
    found = fleet.load(eight_cars().set(COST, "Lessor", 2, "#N/A").xlsx(tmp_path))
    warnings = [finding.message for finding in found.findings if finding.level == "warning"]
    assert (found.cars[0].lessor, "#N/A" in " ".join(warnings)) == (None, True)
