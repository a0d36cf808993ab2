"""Each check of the history stays silent just inside its limit, and speaks just outside it."""

from datetime import timedelta
from types import SimpleNamespace

import pytest

from fleet.ingest.assemble.shipment_checks import check_export_limits
from fleet.ingest.log import Log
from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import alerts, clean
from tests.fleet.support import DAY_ONE, DETAIL, LEGS, steady


@pytest.mark.parametrize(
    ("cycle", "topic", "words"),
    [
        (2, "Impossible cycle", ""),
        (1.9, "Impossible cycle", "1.9 days, which no railcar runs: days may have been read as"),
        (365, "Impossible cycle", ""),
        (366, "Impossible cycle", "366 days, which no railcar runs: hours may have been read as"),
        (2.6, "Idle fleet", ""),
        (2.4, "Idle fleet", "3 cars ran, yet their trips fill only 9.6% of the 50 days"),
        (63, "Car faster than its cycle", ""),
        (65, "Car faster than its cycle", "after 30 days, but the cycle of PLANT - DEPOT is 65"),
        (25, "Short history", ""),
        (26, "Short history", "it takes about 6 cars where 4 were busy"),
    ],
)
def test_a_cycle_must_suit_a_railcar_and_the_history(tmp_path, cycle, topic, words):
    assert_says(load(clean().put(DETAIL, "Cycle Time", cycle), tmp_path), topic, words)


@pytest.mark.parametrize(("dwell", "words"), [(0.5, ""), (0.25, "stands only 12 hours at both")])
def test_a_car_must_stand_for_a_day_in_all(tmp_path, dwell, words):
    tables = clean().drop(DETAIL, "Cycle Time")
    for leg, days in zip(LEGS, (dwell, 9, dwell, 9), strict=True):
        tables.put(DETAIL, leg, days)
    assert_says(load(tables, tmp_path), "Impossible cycle", words)


@pytest.mark.parametrize(("gap", "words"), [(27, ""), (28, "between 2024-01-10 and 2024-02-07")])
def test_four_weeks_with_no_shipments_are_a_gap(tmp_path, gap, words):
    days = [*range(10), *range(9 + gap, 19 + gap)]
    tables = steady(20, cars=10).put(DETAIL, "Ship Date", [DAY_ONE + timedelta(n) for n in days])
    assert_says(load(tables, tmp_path), "Gap in the history", words)


@pytest.mark.parametrize(
    ("gallons", "words"),
    [(20_000, "cars run light: a typical car is 76% full"), (18_000, ""), (23_000, "")],
)
def test_imperial_gallons_are_suggested_if_they_fill_the_cars_well(tmp_path, gallons, words):
    tables = clean(100_000).put(DETAIL, "Volume (L)", gallons)
    tables.rename(DETAIL, "Volume (L)", "Volume (gal)")
    assert_says(load(tables, tmp_path), "Doubtful unit", words)


@pytest.mark.parametrize(
    ("rows", "cut_short"), [(30_000, True), (65_535, True), (65_534, False), (30_001, False)]
)
def test_a_table_as_long_as_an_export_limit_may_be_cut_short(rows, cut_short):
    table = SimpleNamespace(
        size=rows,
        grid=SimpleNamespace(top=0),
        header=SimpleNamespace(last_row=0),
        sheet=SimpleNamespace(label="Detail"),
    )
    log = Log()
    check_export_limits([table], log)
    assert alerts(log) == ("the export may have been cut short" if cut_short else "")
