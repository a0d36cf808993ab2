"""A short word that marks a header or a value does not count inside an unrelated word."""

import pytest

from fleet.ingest.category_words import cancelling_words, names_paperwork
from fleet.ingest.event_codes import Meaning, is_estimate, meaning_of
from fleet.ingest.layout.missed import mention_columns
from fleet.ingest.layout.month_columns import _names_no_volume
from fleet.ingest.units import may_change_a_unit
from fleet.ingest.values.places import read_places
from fleet.ingest.values.status import skip_empty_moves
from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import clean
from tests.fleet.ingest.layout.sheets import SHIPMENTS, headers_read, located, messages, table
from tests.fleet.support import COST


@pytest.mark.parametrize(
    ("header", "is_release"),
    [
        ("Ship Date (Carload)", False),
        ("Ship Date (Earliest)", False),
        ("Ship Date (Reload)", False),
        ("Release Date", True),
        ("RLS_DT", True),
        ("Rel Date", True),
    ],
)
def test_only_a_word_for_release_makes_a_ship_date_the_empty_release(header, is_release):
    found = headers_read(located(f"{SHIPMENTS}|{header}|Waybill Date|Arrival Date").header)
    assert found.get("empty_release") == (header if is_release else None)


@pytest.mark.parametrize(
    ("header", "rows_left"),
    [("Leg Status", 2), ("Provider Status", 2), ("Uploaded Status", 2), ("LE Stat", 1)],
)
def test_r_is_residue_only_under_a_header_about_loads(header, rows_left):
    detail = table(f"{SHIPMENTS}|{header}", "ABCX 1|A|B|9|C", "ABCX 2|A|B|9|R")
    skip_empty_moves(detail)
    assert len(detail) == rows_left


@pytest.mark.parametrize(
    ("header", "end"),
    [
        ("Latest Lease End", "2027-06-30"),
        ("Current Vendor Since", "2026-06-30"),
        ("New Export Date", "2026-06-30"),
        ("Determination Date", "2026-06-30"),
    ],
)
def test_only_a_word_for_an_end_makes_a_column_a_later_end(tmp_path, header, end):
    tables = clean(100_000).put(COST, "Lease End", "2026-06-30").put(COST, header, "2027-06-30")
    assert str(load(tables, tmp_path).cars[0].lease_end) == end


@pytest.mark.parametrize(("header", "rent"), [("Rent (Long Beach)", 900), ("Rent (each)", 2700)])
def test_beach_does_not_say_that_a_rent_is_for_each_car(tmp_path, header, rent):
    tables = clean()
    tables[COST] = [["Car", "Capacity (L)", header], ["ABCX 1, ABCX 2, ABCX 3", 100_000, 2700]]
    assert load(tables, tmp_path).cars[0].monthly_cost == rent


def test_an_inspection_is_not_suggested_as_a_spec(tmp_path):
    tables = clean(100_000).put(COST, "Inspection Result", "Passed")
    assert_says(load(tables, tmp_path), "Column not read", "")


@pytest.mark.parametrize(("header", "warnings"), [("Track Days", 0), ("Days At Rack", 1)])
def test_a_track_is_no_loading_rack(header, warnings):
    detail = table(f"{SHIPMENTS}|{header}", "ABCX 1|A|B|9|4")
    mention_columns(detail)
    assert len(messages(detail.log)) == warnings


@pytest.mark.parametrize("remark", ["as stated", "interstate"])
def test_a_remark_with_state_inside_a_word_names_no_other_field(remark):
    header = f"Ship Date ({remark})"
    assert headers_read(located(f"{SHIPMENTS}|{header}").header)["ship_date"] == header


def test_a_state_belongs_to_the_destination_only_by_the_word_to():
    detail = table("Car|Origin|Auto State|Destination|Volume", "ABCX 1|A|TX|B|9")
    assert read_places(detail, required=True)["origin_state"].tolist() == ["TX"]


@pytest.mark.parametrize("words", ["Wheel replaced", "Threshold reached", "Mechanical department"])
def test_an_event_has_no_meaning_from_a_part_of_a_word(words):
    assert meaning_of(words) is Meaning.UNKNOWN


def test_est_and_act_mark_estimates_only_at_the_start_of_a_word():
    assert is_estimate("Estimated (Activity)", "Y")
    assert is_estimate("Actual (Dest)", "N")
    assert not is_estimate("Est/Act", "Y")


def test_a_payload_is_no_payment_and_avoid_is_not_void():
    assert not names_paperwork("Payload Status")
    assert not names_paperwork("Discharge Status")
    assert cancelling_words("Avoid Hump") is None


def test_used_and_import_name_no_gallon():
    assert not may_change_a_unit("used")
    assert not may_change_a_unit("import")


def test_a_forecast_column_is_no_rate_for_being_corporate():
    assert not any(map(_names_no_volume, ["Corporate", "Paper Mill", "Navarro"]))
    assert all(map(_names_no_volume, ["RunRate", "Loads per week", "Var", "Variance", "Up %"]))
