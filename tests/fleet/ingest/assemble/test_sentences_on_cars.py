"""What the user is told about cars, their leases and the Fleet List, and when nothing is said."""

import pytest

from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, findings, loads

RENT = "Monthly Cost"
LEASE = "Monthly Cost,Lease Start,Lease End"
IN_FORCE = "900,2023-01-01,2030-12-31"


def costs(header, *cells, cars="123456"):
    """Return a Cost Per Car table with these further columns, for cars of 100,000 L."""
    rows = [f"ABCX {car},100000,{cell}" for car, cell in zip(cars, cells, strict=False)]
    return {"Cost Per Car": [f"Car,Capacity (L),{header}", *rows]}


def test_with_no_cost_table_a_car_is_as_large_as_its_largest_load(tmp_path):
    said = "warning None: There is no Cost Per Car table, so each car's capacity is taken as its "
    assert_said(findings(tmp_path, {}), "No cost row", said + "largest load. Add the table")


def test_a_car_with_no_cost_row_is_named_once_with_the_capacity_that_it_gets(tmp_path):
    tables = costs(RENT, 900) | {
        "Detail": DETAIL + loads(5, car="ABCX 2") + loads(25, car="ABCX 2", litres=95_000),
        "Fleet List": ["Car,Origin,Destination", *(f"ABCX {car},PLANT,DEPOT" for car in "123")],
    }
    assert_said(
        findings(tmp_path, tables),
        "No cost row",
        "warning A6: ABCX 2 ... so its capacity is taken as its largest load, 95,000 L.",
        "warning A4: ABCX 3 ... and it never ran, so it carries nothing here.",
    )


def test_a_car_with_two_capacities_has_an_error_on_each_row(tmp_path):
    table = ["Car,Capacity (L)", "ABCX 1,110000", "ABCX 1,100000"]
    found = findings(tmp_path, {"Cost Per Car": table})
    said = "ABCX 1 has two capacities, 100,000 L and 110,000 L. Keep the right row"
    assert_said(found, "Two capacities", f"error B2: {said}", f"error B3: {said}")
    assert_said(found, "Repeated car")


@pytest.mark.parametrize(("rent", "alert"), [(900, "[]"), (901, "[a car has two rents")])
def test_a_repeated_car_has_an_alert_only_if_its_rents_differ(tmp_path, rent, alert):
    found = findings(tmp_path, costs(RENT, 900, rent, cars="11"))
    said = f"warning A3: ABCX 1 is listed again. Only A2 was used. {alert}"
    assert_said(found, "Repeated car", said)


@pytest.mark.parametrize(
    ("rents", "said"),
    [
        ((900, "", ""), ["warning C3: Monthly Cost is blank for 2 cars, from this one on."]),
        (("", 900), ["warning C2: Monthly Cost is blank for 1 car,"]),
        ((900, 900), []),
        (("", ""), []),
    ],
)
def test_blank_rents_are_reported_only_beside_known_ones(tmp_path, rents, said):
    assert_said(findings(tmp_path, costs(RENT, *rents)), "No monthly cost", *said)


@pytest.mark.parametrize(
    ("second", "said"),
    [
        ("EUR 900", ["warning C3: Costs are in USD and EUR, which cannot be added up, so no mon"]),
        ("$900", []),
    ],
)
def test_rents_in_two_currencies_are_not_added_up(tmp_path, second, said):
    assert_said(findings(tmp_path, costs(RENT, "USD 900", second)), "Several currencies", *said)


@pytest.mark.parametrize(
    ("second", "said"),
    [("EUR", ["warning G3: Freight is in USD and EUR ... so none is shown. Convert"]), ("USD", [])],
)
def test_freight_in_two_currencies_is_not_added_up(tmp_path, second, said):
    detail = [f"{HEADER},Freight", f"{DETAIL[1]},USD 4000", f"{DETAIL[2]},{second} 4000"]
    assert_said(findings(tmp_path, {"Detail": detail}), "Several currencies", *said)


@pytest.mark.parametrize(
    ("rents", "said"),
    [
        ([100], []),
        ([8000], []),
        ([99], ["warning C2: 99 a month is far below a tank car's usual rent. It may be by the d"]),
        ([8001], ["warning C2: 8,001 a month is far above ... may not be for one car and one mon"]),
        ([800, 800, 6400], []),
        ([800, 800, 6401], ["warning C4: 6,401 a month is far above the fleet's usual 800."]),
        ([800, 800, 100], []),
        ([800, 800, 99], ["warning C4: 99 a month is far below the fleet's usual 800."]),
    ],
)
def test_a_rent_is_doubted_outside_the_usual_range_or_past_eight_times_the_median(
    tmp_path, rents, said
):
    assert_said(findings(tmp_path, costs(RENT, *rents)), "Doubtful rent", *said)


@pytest.mark.parametrize(
    ("past", "said"),
    [
        (4, ["warning C2: The leases of 4 cars ended before the last ... the lease ends are past"]),
        (3, []),
    ],
)
def test_lease_ends_are_doubted_if_four_in_five_are_past(tmp_path, past, said):
    ends = ["2023-06-30"] * past + ["2024-03-01"] * (5 - past)
    assert_said(findings(tmp_path, costs("Lease End", *ends)), "Doubtful lease end", *said)


@pytest.mark.parametrize(
    ("product", "said"),
    [
        ("Ethanoll", ['warning C2: ... "Ethanoll" ... "Ethanol" ... product is spelt unlike Det']),
        ("ETHANOL", []),
        ("Tallow", []),
    ],
)
def test_a_cars_product_is_doubted_only_if_it_is_nearly_one_that_ships(tmp_path, product, said):
    detail = [f"{HEADER},Product", *(f"{row},Ethanol" for row in DETAIL[1:])]
    found = findings(tmp_path, {"Detail": detail} | costs("Products", product))
    assert_said(found, "Near match", *said)


CHOSEN = "note A2: The lease in force was used for 1 car with several."
REPRICED = (
    "warning C3: No decision is due until it ends, but the signed next lease of 1 car is costed at "
    "today's rent, such as 900 for 950."
)
NO_END = "warning E3: A decision is due when the lease before it ends, since the next lease"


@pytest.mark.parametrize(
    ("next_lease", "said"),
    [
        ("900,2031-01-01,2033-12-31", [CHOSEN]),
        ("950,2031-01-01,2033-12-31", [REPRICED, CHOSEN]),
        ("900,2031-01-01,", [NO_END, CHOSEN]),
    ],
)
def test_a_signed_next_lease_is_reported_if_its_rent_differs_or_it_has_no_end(
    tmp_path, next_lease, said
):
    found = findings(tmp_path, costs(LEASE, IN_FORCE, next_lease, cars="11"))
    assert_said(found, "Several leases", *said)


@pytest.mark.parametrize(
    ("limit", "options", "disagreement", "density"),
    [
        (263_000, {}, ["warning D3: ... limits. The lowest, 263,000 lb, was used."], 1),
        (286_000, {"density": 0.8}, [], 0),
    ],
)
def test_a_lane_takes_its_lowest_weight_limit_and_needs_a_density(
    tmp_path, limit, options, disagreement, density
):
    table = ["Car,Origin,Destination,Weight Limit (lb)"]
    table += ["ABCX 1,PLANT,DEPOT,286000", f"ABCX 2,PLANT,DEPOT,{limit}"]
    found = findings(tmp_path, {"Fleet List": table}, **options)
    assert_said(found, "Weight limits disagree", *disagreement)
    assumed = "note D3: PLANT - DEPOT has a weight limit but no density, so 1 kg/L is assumed."
    assert_said(found, "Assumed density", *[assumed] * density)


@pytest.mark.parametrize(
    ("row", "topic", "said"),
    [
        (
            "ABCX 2,PLANT,YARD,20",
            "Lane with no shipments",
            ["warning B3: PLANT - YARD has no shipments in Detail, so it needs no cars here."],
        ),
        ("ABCX 2,PLANT,DEPOT,20", "Lane with no shipments", []),
        ("ABCX 2,,,20", "Missing value", ["warning B3: ... or weight limit but no lane, so they"]),
        ("ABCX 2,,,", "Missing value", []),
    ],
)
def test_a_row_of_the_fleet_list_that_has_no_effect_is_reported(tmp_path, row, topic, said):
    table = ["Car,Origin,Destination,Cycle Time", "ABCX 1,PLANT,DEPOT,20", row]
    assert_said(findings(tmp_path, {"Fleet List": table}), topic, *said)
