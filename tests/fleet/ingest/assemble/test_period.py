"""The period is that of the ship dates, and the user hears of what could stretch it."""

from datetime import timedelta

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import DAYS, alerts, clean
from tests.fleet.support import DETAIL, errors


@pytest.mark.parametrize(
    ("days", "words"),
    [(51, ""), (52, "note: The period is the 52"), (55, "note:"), (56, "warning:"), (20, "note:")],
)
def test_days_well_beyond_the_dates_draw_a_warning(tmp_path, days, words):
    read = load(clean(), tmp_path, days=days)
    assert read.days == days
    assert_says(read, "Period", words)


@pytest.mark.parametrize(
    ("ship_date", "options", "words"),
    [
        (DAYS[0], {}, "Every shipment is dated 2024-12-07"),
        (None, {"since": DAYS[0], "days": 50}, "no ship dates for --since 2024-12-07 to go by"),
    ],
)
def test_dates_that_give_no_period_are_an_error(tmp_path, ship_date, options, words):
    source = clean().put(DETAIL, "Ship Date", ship_date).csv(tmp_path)
    assert words in errors(source, **options)[0].message


@pytest.mark.parametrize(("blanks", "alert"), [(1, ""), (2, "many shipments have no date")])
def test_many_blank_dates_stand_beside_the_answer(tmp_path, blanks, alert):
    tables = clean().put(DETAIL, "Ship Date", [*DAYS[:2], *[None] * blanks, *DAYS[2 + blanks :]])
    assert alerts(load(tables, tmp_path)) == alert


@pytest.mark.parametrize(("row", "sign"), [(2, -1), (7, 1)])
@pytest.mark.parametrize(("days", "words"), [(20, ""), (21, "from 40 to 71 days")])
def test_a_date_after_a_gap_of_over_a_month_is_a_stray(tmp_path, row, sign, days, words):
    tables = clean().set(DETAIL, "Ship Date", row, DAYS[row - 2] + sign * timedelta(days))
    assert_says(load(tables, tmp_path), "Stray date", words)
