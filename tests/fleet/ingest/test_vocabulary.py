"""Which field a header names, and in which unit."""

import pytest

from fleet.ingest.schema import DETAIL
from fleet.ingest.vocabulary import fields_named, unit_in


def keys_of(header, table):
    return [match.key for match in fields_named(header, table)]


def test_a_sure_match_ranks_before_an_unknown_unit_and_that_before_a_match_by_words():
    headers = ("Cycle Time", "Avg Cycle Time", "Cycle Time shifts", "Time of the Cycle")
    matches = [fields_named(header, "Detail")[0] for header in headers]
    assert {match.key for match in matches} == {"cycle_time"}
    own_name, synonym, unknown_unit, by_words = (match.rank for match in matches)
    assert own_name < synonym < unknown_unit < by_words


@pytest.mark.parametrize(
    ("header", "keys"), [("Density oz/L", ["density"]), ("Density foo", []), ("Origin oz/L", [])]
)
def test_only_a_measure_may_end_in_an_unknown_unit(header, keys):
    assert keys_of(header, "Detail") == keys


@pytest.mark.parametrize(
    ("header", "table", "keys"),
    [("gal", "Detail", ["volume"]), ("kg", "Detail", []), ("gal", "Fleet List", [])],
)
def test_a_unit_of_three_letters_or_more_names_a_tables_volume(header, table, keys):
    assert keys_of(header, table) == keys


@pytest.mark.parametrize(
    ("header", "keys"),
    [("Origin Name (as billed)", ["origin"]), ("Origin Name (Province)", ["origin_state"])],
)
def test_words_in_brackets_count_only_if_they_name_another_field(header, keys):
    assert keys_of(header, "Detail") == keys


@pytest.mark.parametrize(("length", "keys"), [(60, ["lease_end"]), (61, [])])
def test_a_header_of_over_60_characters_is_not_matched_word_by_word(length, keys):
    assert keys_of("Contract Expiry Dt".ljust(length, "."), "Cost Per Car") == keys


@pytest.mark.parametrize(
    ("header", "table", "keys"),
    [
        ("LEASEEXPIRYDT", "Cost Per Car", ["lease_end"]),
        ("DTLEASEEXPIRY", "Cost Per Car", ["lease_end"]),
        ("DATEOFTHEAGREEMENTTERMINATION", "Cost Per Car", ["lease_end"]),  # 29 letters
        ("THEDATEOFTHECONTRACTEXPIRATION", "Cost Per Car", []),  # 30 letters
        ("LOADSTATUSL", "Detail", []),  # the L of `L/E` is too short to count
    ],
)
def test_a_joined_header_of_up_to_29_letters_is_split_into_known_words(header, table, keys):
    assert keys_of(header, table) == keys


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Gallons (imperial)", "imperial Gallons"),
        ("Volume gal (blended)", "gal"),
        ("Volume gal (blended) (x 100)", "blended x 100"),
        ("Volume of the load as invoiced gal", "gal"),
        ("Volume of the whole load as invoiced gal", ""),
    ],
)
def test_a_unit_follows_at_most_six_words_and_brackets_may_change_it(header, unit):
    assert unit_in(header, DETAIL["volume"]) == unit


@pytest.mark.parametrize(
    ("header", "names_the_car"),
    [
        ("Number of Cars", False),
        ("No. of Railcars", False),
        ("# of Tank Cars", False),
        ("NUMBER_OF_CARS", False),
        ("Number of Car", True),
        ("Car Numbers", True),
    ],
)
def test_a_count_of_cars_is_never_taken_for_a_cars_id(header, names_the_car):
    assert ("car" in keys_of(header, "Detail")) == names_the_car
