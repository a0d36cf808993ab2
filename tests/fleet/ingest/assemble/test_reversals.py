"""Which load a reversal takes back, and when it takes back none."""

from datetime import timedelta

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import DAYS, clean
from tests.fleet.support import DETAIL

UNMATCHED = "matches no earlier load"


def read_with(folder, *rows):
    """Read a history with more rows for a new car, each as days after the start and litres."""
    tables = clean()
    for days, litres in rows:
        day = None if days is None else DAYS[0] + timedelta(days)
        tables[DETAIL].append(["ABCX 9", "PLANT", "DEPOT", day, litres, 20])
    return load(tables, folder, skip_bad_rows=True)


@pytest.mark.parametrize(
    ("rows", "loads_left", "error"),
    [
        ([(0, 70_000), (62, -70_000)], [], ""),
        ([(0, 70_000), (63, -70_000)], [(0, 70_000)], "car and lane within 62 days."),
        ([(0, 70_000), (20, 70_000), (25, -70_000)], [(0, 70_000)], ""),
        ([(0, 70_000), (0, -5000)], [(0, 65_000)], ""),
        ([(0, 70_000), (1, -5000)], [(0, 70_000)], UNMATCHED),
        ([(0, 70_000), (0, -80_000)], [(0, 70_000)], UNMATCHED),
        ([(0, 70_000), (None, -70_000)], [], ""),
        ([(0, 70_000), (None, -5000)], [(0, 70_000)], f"{UNMATCHED} of this car and lane."),
    ],
)
def test_a_reversal_takes_the_latest_equal_load_or_part_of_its_own_day(
    tmp_path, rows, loads_left, error
):
    read = read_with(tmp_path, *rows)
    shipments = zip(read.shipments.day, read.shipments.litres, strict=True)
    assert [(day, litres) for day, litres in shipments if litres != 90_000] == loads_left
    assert_says(read, "Unreadable value", error)
