"""The words that add nothing to the header of one field, but would to another's."""

import pytest

from fleet.ingest.vocabulary import fields_named


@pytest.mark.parametrize(
    ("table", "header", "keys"),
    [
        ("Cost Per Car", "Quarterly Rent", ["monthly_cost"]),
        ("Cost Per Car", "Quarterly Capacity", []),
        ("Detail", "Car Arrived At Customer", ["placement_date"]),
        ("Detail", "Car Returned On", ["return_date"]),
        ("Detail", "Returned To Customer", []),
    ],
)
def test_a_word_is_idle_only_for_the_fields_that_it_suits(table, header, keys):
    assert [match.key for match in fields_named(header, table)] == keys
