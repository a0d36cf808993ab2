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
