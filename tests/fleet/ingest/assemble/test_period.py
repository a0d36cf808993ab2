"""The period is that of the ship dates, and the user hears of what could stretch it."""

from datetime import timedelta

import pytest

from tests.fleet.ingest.assemble.reading import assert_says, load
from tests.fleet.ingest.history import DAYS, alerts, clean
from tests.fleet.ingest.sentences import HEADER, assert_said, findings, loads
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


def test_the_shipments_outside_the_chosen_dates_are_counted_in_a_note(tmp_path):
    found = findings(tmp_path, {}, since="2024-01-02")
    assert_said(found, "Period", "note E1: --since 2024-01-02 leaves out 1 shipment.")


@pytest.mark.parametrize(("span", "level"), [(0, "note"), (1, "warning")])
def test_given_days_cannot_be_too_long_for_loads_that_share_one_date(tmp_path, span, level):
    detail = [HEADER, *loads(0), *loads(span, car="ABCX 2")]
    said = f"{level} E1: The period is the 30 days of --days; the ship dates span {span}."
    assert_said(findings(tmp_path, {DETAIL: detail}, days=30), "Period", said)


@pytest.mark.parametrize(
    ("usual", "last", "said"),
    [
        # Three times the longest gap between the others.
        (range(0, 81, 20), [140], []),
        (range(0, 81, 20), [141], ["warning E7: ... from 80 to 141 days"]),
        # A tenth of the span of the others, which is 360 days without the first.
        (range(0, 371, 10), [406], []),
        (range(0, 371, 10), [407], ["warning E40: ... from 370 to 407 days"]),
        # Two strays need 40 dates in all.
        (range(37), [200, 201], []),
        (range(38), [200, 201], ["warning E40: ... from 37 to 201 days", "warning E41"]),
        ([0] * 4, [100], ["warning E6: ... Correct it, or add --days 1."]),
    ],
)
def test_strays_are_few_and_far_off_for_the_history_that_they_end(tmp_path, usual, last, said):
    found = findings(tmp_path, {DETAIL: [HEADER, *loads(*usual, *last)]})
    assert_said(found, "Stray date", *said)


@pytest.mark.parametrize(
    ("until", "topic", "said"),
    [
        ("2024-01-31", "Period", "note E1: --until 2024-01-31 leaves out 1 shipment."),
        ("2023-12-31", "No period", "error E1: --until 2023-12-31 leaves no shipment"),
    ],
)
def test_until_goes_by_the_loads_that_have_a_date(tmp_path, until, topic, said):
    found = findings(tmp_path, {DETAIL: [HEADER, *loads(0, 20, 40, None)]}, until=until)
    assert_said(found, topic, said)
