"""The header is found in its row, and each field gets the right column."""

import pytest

from fleet.ingest.layout.headings import heading_in
from fleet.ingest.schema import COST_PER_CAR, DETAIL, EVENTS, LEASE_OFFERS
from tests.fleet.ingest.layout.sheets import SHIPMENTS, headers_read, located


def read(*lines, **options):
    return headers_read(located(*lines, **options).header)


@pytest.mark.parametrize(
    ("lines", "rows"),
    [
        (["Report", SHIPMENTS, "ABCX 1|A|B|9"], (1, 1)),
        ([SHIPMENTS, "|||(gal)", "ABCX 1|A|B|9"], (0, 1)),
        ([SHIPMENTS, "---|---|---|---", "ABCX 1|A|B|9"], (0, 1)),
        (["Car|Origin|Destination|Volume|Note", "||||late", "ABCX 1|A|B|9"], (0, 1)),
        ([SHIPMENTS, "ABCX 1|A|B|9", "ABCX 2|A|B|9", f"{SHIPMENTS}|Product"], (0, 0)),
    ],
)
def test_the_best_row_before_the_data_is_the_header(lines, rows):
    header = located(*lines).header
    assert (header.first_row, header.last_row) == rows


def test_a_merged_top_line_heads_each_column_under_it():
    found = read("Car|Lane|Volume|Origin|", "|||Dwell|State", merges=[(0, 3, 0, 4)])
    assert (found["origin_dwell"], found["origin_state"]) == ("Origin Dwell", "Origin State")


@pytest.mark.parametrize(
    ("line", "chosen", "car"),
    [
        ("Car|Mark|Number", {}, "Car"),
        ("Railcar|Mark|Equipment Number", {}, "Equipment Number"),
        ("Railcar|Equipment Number", {}, "Railcar"),
        ("Car No|Mark|Number", {}, "Car No"),
        ("Car No|Mark|Equipment Number", {}, "Equipment Number"),
        ("Car No|Mark|Number", {"car_digits": "Number"}, "Number"),
        ("Car|Nr", {"car_digits": "Nr"}, "Nr"),
        ("Wagen|Mark|Equipment Number", {"car": "wagen"}, "Wagen"),
        ("Equipment Number|Lane", {}, "Equipment Number"),
        ("Number|Lane", {}, None),
    ],
)
def test_the_car_is_the_whole_id_or_the_digits_beside_a_mark(line, chosen, car):
    assert read(line, chosen=chosen).get("car") == car


def test_a_mark_with_no_car_is_not_read():
    assert read("Mark|Lane") == {"lane": "Lane"}


@pytest.mark.parametrize(
    ("line", "chosen", "keys"),
    [
        ("Origin|Destination|Lane", {}, {"origin", "destination"}),
        ("Origin|Destination|Lane", {"lane": "Lane"}, {"lane"}),
        ("Origin|Lane", {}, {"lane"}),
    ],
)
def test_a_lane_is_read_from_its_ends_or_its_own_column_and_never_both(line, chosen, keys):
    assert read(line, chosen=chosen).keys() == keys


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ("Release Date|Placement Date", "ship_date"),
        ("Ship Date|Release Date|Placement Date", "empty_release"),
        ("Ship Date|Release Date", None),
    ],
)
def test_a_release_is_the_customers_only_beside_other_dates_of_the_trip(line, key):
    assert {text: key for key, text in read(line).items()}.get("Release Date") == key


def test_a_column_is_chosen_by_letter_or_likeness_and_an_exact_header_wins():
    assert read("Car|Menge", chosen={"volume": "@b"})["volume"] == "Menge"
    assert read("Car|Menge (L)", chosen={"volume": "menge"})["volume"] == "Menge (L)"
    assert read("Menge (L)|Menge", chosen={"volume": "menge"})["volume"] == "Menge"
    assert read("Car|Volume", chosen={"volume": ""}) == {"car": "Car"}


def test_sums_are_shipments_only_beside_a_ship_date():
    assert "cycle_time" in read("Car|Ship Date|Sum of Cycle Time")
    assert "cycle_time" not in read("Car|Sum of Cycle Time")


@pytest.mark.parametrize(("value", "is_read"), [("25", False), ("gal", True)])
def test_units_that_count_an_offers_cars_are_no_unit(value, is_read):
    found = read("Type|Term|Rent|Units", f"T30|12|900|{value}", spec=LEASE_OFFERS)
    assert ("unit" in found) == is_read


def test_of_two_synonyms_the_one_with_plausible_values_wins():
    found = read("Car|Capacity|Rent|Rate", "ABCX 1|30000|3|900", spec=COST_PER_CAR)
    assert found["monthly_cost"] == "Rate"


@pytest.mark.parametrize(("second", "missing"), [("Empty", []), ("Loaded", ["load_status"])])
def test_events_that_say_both_loaded_and_empty_need_no_load_status(second, missing):
    lines = ["ABCX 1|2025-01-02|Released Loaded|A", f"ABCX 1|2025-01-03|Released {second}|B"]
    header = located("Car|Date|Event Description|Place", *lines, spec=EVENTS).header
    assert [field.key for field in header.missing] == missing


def test_a_heading_supplies_a_field_that_has_no_column():
    lines = ["Car|Volume", "Lane: A - B", "ABCX 1|9"]
    assert located(*lines).header["lane"].in_headings
    assert "lane" not in located(*lines, chosen={"lane": ""}).header


@pytest.mark.parametrize(
    ("row", "values"),
    [
        (["Origin: A   Destination: B"], {"origin": "A", "destination": "B"}),
        (["Origin:", "A", 900.0], {"origin": "A"}),
        (["Origin: A (continued)"], {"origin": "A"}),
        (["Ship Date: 2025-01-02"], {"ship_date": "2025-01-02"}),
        (["Origin: All"], {}),
        (["Volume: 900"], {}),
        (["Origin: A", "ABCX 1"], {}),
        ([900.0, "Origin: A"], {}),
        (["Origin: A", *[1.0] * 8], {}),
    ],
)
def test_a_heading_names_groups_and_has_nothing_else_but_totals(row, values):
    assert heading_in(row, DETAIL) == values


def test_brackets_hold_the_field_only_if_most_headers_have_them():
    assert read("Loads[Car]|Loads[Lane]|Qty").keys() == {"car", "lane", "volume"}
    assert read("Loads[Car]|Lane|Qty").keys() == {"lane", "volume"}


def test_a_release_date_does_not_displace_a_named_empty_release():
    found = read(f"{SHIPMENTS}|Release Date|Ship Date|Unload Date")
    assert (found["ship_date"], found["empty_release"]) == ("Ship Date", "Unload Date")


@pytest.mark.parametrize(
    ("line", "chosen", "keys"),
    [
        ("ABCX 1|24000|GAL", {}, set()),
        ("Lane|2027|2028", {}, {"lane"}),
        ("Car|2027|GAL", {}, {"car", "volume"}),
        ("Menge|2027", {"volume": "Menge"}, {"volume"}),
    ],
)
def test_a_lone_match_beside_figures_counts_only_as_a_place_or_a_choice(line, chosen, keys):
    assert read(line, chosen=chosen).keys() == keys


def test_a_top_line_is_spread_only_over_its_own_merged_cells():
    lines = ["Origin||Car|Volume|", "City|State||(gal)|Note", "A|TX|ABCX 1|9"]
    header = located(*lines, merges=[(0, 0, 0, 1), (2, 3, 2, 4)]).header
    assert header.texts == ("Origin City", "Origin State", "Car", "Volume (gal)", "Note")


def test_brackets_on_half_of_the_headers_hold_units():
    found = read("Car|Lane|Volume [gal]|Cycle Time [days]")
    assert (found["volume"], found["cycle_time"]) == ("Volume [gal]", "Cycle Time [days]")
    assert "car" not in read("Loads[Car]|Loads[Lane]|Qty|Note")


def test_a_fields_own_name_beats_a_synonym_whatever_the_values():
    found = read("Car|Capacity|Monthly Cost|Rate", "ABCX 1|30000|3|900", spec=COST_PER_CAR)
    assert found["monthly_cost"] == "Monthly Cost"


@pytest.mark.parametrize(("header", "values"), [("Unit", ["25", "30"]), ("Units", ["25", "gal"])])
def test_an_offers_unit_is_read_under_its_own_name_or_if_any_value_is_no_count(header, values):
    rows = (f"T30|12|900|{value}" for value in values)
    assert read(f"Type|Term|Rent|{header}", *rows, spec=LEASE_OFFERS)["unit"] == header


def test_headings_do_not_make_a_table_of_one_known_column():
    assert read("Car|Note", "Lane: A - B", "ABCX 1|late") == {"car": "Car"}


def test_a_field_from_headings_is_placed_in_the_column_where_they_start():
    assert located("Car|Volume", "|Lane: A - B", "ABCX 1|9").header["lane"].index == 1
