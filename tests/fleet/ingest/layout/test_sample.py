"""A sample has enough rows to choose columns by, and knows which columns are free."""

from dataclasses import replace
from datetime import date

import pytest

from fleet.ingest.layout.sample import Sample
from fleet.ingest.schema import COST_PER_CAR, DETAIL
from tests.fleet.ingest.layout.sheets import located, sheet


def sample(*lines):
    found = located(*lines)
    return Sample.of(found.sheet, found.header)


@pytest.mark.parametrize(("spec", "rows"), [(DETAIL, 200), (COST_PER_CAR, 300)])
def test_the_first_shipments_will_do_but_every_lease_is_sampled(spec, rows):
    lines = ["Car|Lane|Volume|Capacity", *["ABCX 1|A - B|9|9"] * 300]
    first_rows = located(*lines[:251], spec=spec)
    whole = replace(first_rows.sheet, grid=sheet(*lines).grid)
    assert len(Sample.of(whole, first_rows.header).raw_cells(0)) == rows


def test_a_number_of_five_digits_is_the_day_that_excel_means_by_it():
    (readings,) = sample("Car|Date", "ABCX 1|45658").days(1)
    assert set(readings) == {date(2025, 1, 1).toordinal()}


def test_a_column_is_available_if_it_has_a_header_and_no_other_field_reads_it():
    loads = sample("Car|Volume||Note", "ABCX 1|9|x|y")
    assert list(loads.available_columns()) == [(3, "Note")]
    assert list(loads.available_columns("car")) == [(0, "Car"), (3, "Note")]
