"""A lease's whole rent and its several ends are found by their values."""

import pytest

from fleet.ingest.layout.rival_leases import find_later_ends, prefer_whole_rent
from fleet.ingest.layout.sample import Sample
from fleet.ingest.schema import COST_PER_CAR
from tests.fleet.ingest.layout.sheets import headers_read, located

END, LATER = "2027-01-31", "2028-01-31"


def leases(header, *rows, chosen=None):
    lines = [f"Car|Capacity|{header}", *(f"ABCX 1|30000|{row}" for row in rows)]
    found = located(*lines, spec=COST_PER_CAR, chosen=chosen)
    return Sample.of(found.sheet, found.header)


def rent_column(*lines):
    return prefer_whole_rent(leases(*lines))["monthly_cost"].header


@pytest.mark.parametrize(
    ("lines", "rent"),
    [
        (["Rent|Total", "1000|1021"], "Total"),
        (["Rent|Total", "1000|1019"], "Rent"),
        (["Rent|Total", "0|50"], "Rent"),
        (["Rent|Total", "1000|1100", "0|50"], "Total"),
        (["Rent|Gross Miles", "1000|1100"], "Rent"),
        (["Rent|Shop Charge", "1000|1100"], "Rent"),
        (["Rent (CAD)|Total Charge CAD", "1000|1100"], "Total Charge CAD"),
        (["Rent|Total Charge USD", "1000|1100"], "Total Charge USD"),
    ],
)
def test_a_named_total_is_a_rent_in_the_same_currency_and_over_two_percent_more(lines, rent):
    assert rent_column(*lines) == rent


@pytest.mark.parametrize(
    ("rows", "rent"),
    [
        (["900|99.5|1000"], "Owed"),
        (["900|99|1000"], "Rent"),
        (["900|100|1000", "900|50|1000"], "Rent"),
        (["900|100|1000", "900|0|900", "900|0|900"], "Owed"),
        (["900|100|1000", "900|100|1000", "900|ask|900"], "Owed"),
        (["900|100|1000", "900|ask|900"], "Rent"),
    ],
)
def test_a_column_of_mostly_amounts_must_make_up_a_total_to_within_a_dollar(rows, rent):
    assert rent_column("Rent|Tax|Owed", *rows) == rent


@pytest.mark.parametrize(("fees", "rent"), [(8, "Owed"), (9, "Rent")])
def test_up_to_eight_fees_are_added(fees, rent):
    assert rent_column("Rent|Owed" + "|Tax" * fees, f"900|{900 + 10 * fees}" + "|10" * fees) == rent


@pytest.mark.parametrize("figure", [0, 2015])
def test_columns_of_zeros_or_of_large_figures_are_not_among_the_eight_fees(figure):
    header = "Rent|" + "Other|" * 8 + "Tax|Owed"
    assert rent_column(header, "900|" + f"{figure}|" * 8 + "100|1000") == "Owed"


@pytest.mark.parametrize(
    ("lines", "chosen", "ends"),
    [
        (["Expiry|Cancelled", f"{END}|36527"], {}, ["Expiry", "Cancelled"]),
        (["Expiry|Cancelled", f"{END}|36525"], {}, ["Expiry", None]),
        (["Initial Thru|Cancelled", f"{LATER}|{END}"], {}, ["Initial Thru", "Cancelled"]),
        (["Term|Off Lease", f"12|{END}", "12|"], {}, ["Off Lease", None]),
        (["Start|Off Lease", f"{END}|{LATER}", f"{END}|"], {}, ["Off Lease", None]),
        (
            ["Off Lease|Cancelled", f"{LATER}|{END}"],
            {"lease_end": "Off Lease"},
            ["Off Lease", "Cancelled"],
        ),
    ],
    ids=[
        "Excel's number for a day in 2000",
        "a smaller number is a fee",
        "a first end with no known name",
        "a term with no start",
        "a start with no term",
        "the user's choice",
    ],
)
def test_a_day_of_return_is_read_only_beside_a_first_end(lines, chosen, ends):
    read = headers_read(find_later_ends(leases(*lines, chosen=chosen)))
    assert [read.get("lease_end"), read.get("returned_on")] == ends


def test_the_largest_of_several_totals_is_the_rent():
    assert rent_column("Rent|Total Charge|All In", "1000|1100|1200") == "All In"


def test_a_total_for_a_year_is_compared_as_a_twelfth():
    assert rent_column("Monthly Cost|Total Annual Rent", "1000|13200") == "Total Annual Rent"


def test_a_rent_that_the_user_chose_is_not_replaced_by_a_total():
    sample = leases("Rent|Total", "1000|1100", chosen={"monthly_cost": "Rent"})
    assert prefer_whole_rent(sample)["monthly_cost"].header == "Rent"


@pytest.mark.parametrize(
    ("rows", "ends"),
    [
        ([f"{END}|{LATER}", f"{END}|"], ["Lease End", "Expiry"]),
        ([f"{LATER}|{END}", f"|{END}"], ["Expiry", "Lease End"]),
        ([f"{END}|", f"{END}|"], ["Lease End", None]),
    ],
)
def test_an_end_that_only_some_leases_have_is_an_amendment(rows, ends):
    read = headers_read(find_later_ends(leases("Lease End|Expiry", *rows)))
    assert [read.get("lease_end"), read.get("amended_end")] == ends


def test_no_later_end_is_read_if_the_user_leaves_the_lease_end_unread():
    sample = leases("Initial Thru|Cancelled", f"{LATER}|{END}", chosen={"lease_end": ""})
    assert not {"lease_end", "returned_on"} & set(headers_read(find_later_ends(sample)))


def test_one_large_fee_does_not_make_a_column_of_days():
    sample = leases("Expiry|Cancelled", f"{END}|500", f"{END}|40000")
    assert "returned_on" not in find_later_ends(sample)


def test_a_day_of_return_is_read_beside_a_start_and_a_term():
    sample = leases("Start|Term|Cancelled", f"{END}|24|{LATER}")
    assert headers_read(find_later_ends(sample))["returned_on"] == "Cancelled"
