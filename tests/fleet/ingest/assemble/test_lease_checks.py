"""Rents, lease ends, products and ids that look wrong. The history ends on 1 March 2024."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table, ending_in
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads


@pytest.mark.parametrize(
    ("rents", "said"),
    [
        ([100], []),
        (["", 99], ["warning C3: 99 a month is far below a tank car's usual rent."]),
        ([0, 0, 900], []),
        ([99], ["warning C2: 99 a month is far below a tank car's usual rent."]),
        ([0.9], ["warning C2: 0.9 a month is far below ... by the day, or in thousands."]),
        ([800, 800, 100], []),
        ([800, 800, 99], ["warning C4: 99 a month is far below the fleet's usual 800."]),
    ],
)
def test_a_rent_is_low_under_100_or_under_an_eighth_of_the_fleets(tmp_path, rents, said):
    assert_said(findings(tmp_path, cost_table("Monthly Cost", *rents)), "Doubtful rent", *said)


DAYS_FOR_YEARS = "warning D2: Leases end in 2024, on days that could be years."


@pytest.mark.parametrize(
    ("leases", "said"),
    [
        (["2026-01-01,2027-12-31"], []),
        ([",2027-12-31", "2028-01-01,2027-12-31"], ["warning D3: The lease ends before it"]),
        ([",2027-12-31", ",2060-12-31"], ["warning D3: This is decades from the shipments."]),
        (["2028-01-01,2027-12-31"], ["warning D2: The lease ends before it starts."]),
        ([",2024-06-27", ",2024-09-28"], [DAYS_FOR_YEARS]),
        # Beside an end in a later year, only those that have passed are suspect.
        ([",2024-01-27", ",2029-06-30"], [DAYS_FOR_YEARS]),
        ([",2024-06-27", ",2029-06-30"], []),
    ],
)
def test_an_end_before_its_start_or_on_a_day_like_a_year_is_doubted(tmp_path, leases, said):
    found = findings(tmp_path, cost_table("Lease Start,Lease End", *leases))
    assert_said(found, "Doubtful lease end", *said)


def test_if_no_listed_car_shipped_the_first_id_of_each_table_is_shown(tmp_path):
    detail = [HEADER, *loads(0, car="DEFX 8"), *loads(20, car="DEFX 9")]
    found = findings(tmp_path, {"Detail": detail, **cost_table("Type", "T", "T")})
    said = "warning A2: No car here, such as ABCX 1, is among those that shipped, such as DEFX 8."
    assert_said(found, "Near match", said)


def test_a_misspelt_product_is_found_among_cars_that_may_carry_anything(tmp_path):
    detail = [f"{HEADER},Product", *ending_in("ETHANOL", loads(0, 20))]
    found = findings(tmp_path, {"Detail": detail, **cost_table("Products", "", "ETHENOL")})
    said = 'warning C3: Nothing shipped is called "ETHENOL", ... If it is "ETHANOL", spell it'
    assert_said(found, "Near match", said)


def test_a_rent_in_yen_is_not_held_to_the_usual_one_in_dollars(tmp_path):
    found = findings(tmp_path, cost_table("Monthly Cost,Currency", "130000,JPY"))
    assert_said(found, "Doubtful rent")
