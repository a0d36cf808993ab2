"""Offers take the fleet's names, and those that do not fit the fleet are reported."""

import pytest

from tests.fleet.ingest.assemble.reading import cost_table, ending_in, load_lines
from tests.fleet.ingest.sentences import assert_said, findings

FLEET = cost_table("Type,Monthly Cost,Lessor", "T26,900,North Rail", "Coiled,900,Lake Cars")


def offered(headers, *rows):
    """Return the fleet's cars, and an offer of 36 months for each row."""
    return FLEET | {"Lease Offers": [f"{headers},Term", *ending_in(36, rows)]}


def test_only_a_new_type_takes_a_capacity_and_products_from_any_of_its_rows(tmp_path):
    rows = ["T-26,900,110000,OIL", "Lined,900,120000,ACID", "LINED,900,,"]
    offers = load_lines(tmp_path, offered("Type,Monthly Cost,Capacity (L),Products", *rows)).offers
    assert [(offer.type, offer.capacity, offer.products) for offer in offers] == [
        ("T26", None, set()),
        ("Lined", 120_000, {"acid"}),
        ("Lined", 120_000, {"acid"}),
    ]


def test_a_new_type_that_is_spelt_nearly_as_one_of_the_fleets_is_doubted(tmp_path):
    found = findings(tmp_path, offered("Type,Monthly Cost,Capacity (L)", "Coild,900,100000"))
    said = 'warning A2: No car has the type "Coild", so this offer renews none. If it is "Coiled"'
    assert_said(found, "Near match", said)


@pytest.mark.parametrize(
    ("lessors", "said"),
    [
        (["North Rail Inc", "Zenith"], []),
        (["", "Zenith"], []),
        (["", "Nort Rail"], ['warning C3: No car has the lessor "Nort Rail", ... "North Rail"']),
        (["Zenith"], ['warning C2: No car has the lessor "Zenith", ... If it is "Lake Cars"']),
    ],
)
def test_a_lessor_is_doubted_if_nearly_the_fleets_or_if_no_offer_renews(tmp_path, lessors, said):
    rows = [f"T26,900,{lessor}" for lessor in lessors]
    assert_said(findings(tmp_path, offered("Type,Monthly Cost,Lessor", *rows)), "Near match", *said)


def test_no_more_than_200_unknown_lessors_are_asked_about(tmp_path):
    rows = [f"T26,900,Zenith {number}" for number in range(201)]
    found = findings(tmp_path, offered("Type,Monthly Cost,Lessor", *rows))
    assert_said(found, "Near match", *["warning"] * 200)


def test_an_offer_over_two_and_a_half_times_the_fleets_rent_is_doubted(tmp_path):
    found = findings(tmp_path, offered("Type,Monthly Cost", "T26,2250", "T26,2251"))
    said = "warning B3: 2,251 a month is far above the fleet's usual 900."
    assert_said(found, "Doubtful rent", said)


def test_the_5001st_offer_is_refused(tmp_path):
    found = findings(tmp_path, offered("Type,Monthly Cost", *["T26,900"] * 5001))
    assert_said(found, "Limit", "error A5002: Lease Offers has 5,001 rows, past the limit of 5,000")
