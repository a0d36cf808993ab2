"""A column is matched to a field by any spelling of its header, or by its letter."""

from fleet.ingest.layout.header_fields import match_fields
from fleet.ingest.schema import COST_PER_CAR, DETAIL


def test_a_letter_counts_from_the_sheets_edge_and_not_the_tables():
    from_column_c = [("Brutto",), ("Netto",)]
    (match,) = match_fields(from_column_c, DETAIL, {"volume": "@D"}, left=2)["volume"]
    assert match.header == "Netto"


def test_a_spelling_that_is_a_known_name_beats_an_earlier_one_of_fitting_words():
    (match,) = match_fields([("Tank Capacity", "Capacity")], COST_PER_CAR, {}, left=0)["capacity"]
    assert match.has_own_name


def test_a_header_of_two_lines_can_be_chosen_by_its_lower_line():
    (match,) = match_fields([("Netto Menge", "Menge")], DETAIL, {"volume": "menge"}, 0)["volume"]
    assert (match.header, match.is_chosen) == ("Netto Menge", True)
