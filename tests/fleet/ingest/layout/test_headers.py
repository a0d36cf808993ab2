"""A header knows which fields it lacks, and gives its texts and the values under them."""

import pytest

from fleet.ingest.files.grid import Grid
from fleet.ingest.layout.headers import Header, values_under
from fleet.ingest.schema import DETAIL, EVENTS
from tests.fleet.ingest.layout.sheets import located


@pytest.mark.parametrize(
    ("columns", "missing"), [("Month|Day", []), ("Month", ["Time"]), ("Day", ["Time"])]
)
def test_a_month_and_a_day_together_stand_in_for_an_events_time(columns, missing):
    header = located(f"Car|Event|L/E|Place|{columns}", spec=EVENTS).header
    assert [field.name for field in header.missing] == missing


@pytest.mark.parametrize(("line", "has_more"), [("From|To", False), ("Car|Volume", True)])
def test_a_header_of_places_alone_is_told_from_others(line, has_more):
    assert located(line).header.has_more_than_places == has_more


def test_a_message_lists_sixty_headers():
    texts = tuple(f"H{number}" for number in range(1, 64))
    assert Header(DETAIL, 0, 0, texts, {}).listed_texts().endswith('"H59", "H60" and 3 more')


def test_a_columns_first_values_are_sought_down_to_row_20_000():
    grid = Grid([["Note"], *[[""]] * 19_998, ["found"], ["too far down"]])
    assert values_under(Header(DETAIL, 0, 0, ("Note",), {}), grid, 0) == ["found"]
