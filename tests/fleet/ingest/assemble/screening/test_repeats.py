"""Rows that repeat a load, in overlapping files or as credits and other paperwork."""

import pytest

from tests.fleet.ingest.assemble.reading import ending_in, load_lines
from tests.fleet.ingest.sentences import DETAIL, HEADER, assert_said, findings, loads

TOPIC = "Doubtful rows"
TOO_SOON = "with a car that cannot have been back from another row's load"


def invoiced(header, *more_rows):
    """Return Detail with an invoice every 40 days, whose litres are 90,000 plus its day."""
    rows = [row(day, "Invoice") for day in range(0, 480, 40)]
    return {"Detail": [f"{HEADER},{header}", *rows, *more_rows]}


def row(day, kind, litres=None, **cells):
    return ending_in(kind, loads(day, litres=litres or 90_000 + day, **cells))[0]


def test_at_most_four_overlapping_files_are_named(tmp_path):
    tables = {f"Detail {number}": DETAIL for number in range(1, 6)}
    found = findings(tmp_path, {"Detail": None, **tables})
    assert_said(found, "Overlapping files", "warning ... Detail 4.csv and 1 more share 16 rows")


def test_rows_on_different_lanes_are_no_copies(tmp_path):
    tables = {
        "Detail": DETAIL + loads(60, lane="PLANT,YARD"),
        "Detail 2": [HEADER, *loads(60, lane="MILL,DEPOT")],
    }
    assert len(load_lines(tmp_path, tables).shipments) == 6


def test_a_load_that_either_file_calls_cancelled_is_left_out(tmp_path):
    tables = {
        "Detail": [f"{HEADER},Status", row(0, "Cancelled"), row(20, "Shipped"), row(40, "Shipped")],
        "Detail 2": [
            f"{HEADER},Status",
            row(0, "Shipped"),
            row(20, "Cancelled"),
            row(60, "Shipped"),
        ],
    }
    assert load_lines(tmp_path, tables).lanes[0].litres == 90_040 + 90_060


@pytest.mark.parametrize(
    ("header", "days", "doubted"),
    [
        # A quarter of the usual 40 days is too soon.
        ("Transaction Type", [50], True),
        ("Transaction Type", [51], False),
        # One such row is enough under a header about billing. Other headers need three.
        ("Invoice Kind", [42], True),
        ("Zeta", [42, 82, 122], True),
        ("Zeta", [42, 82], False),
        # Nearly all rows of the value must be too soon.
        ("Transaction Type", [42, 100], False),
    ],
)
def test_a_value_whose_rows_come_too_soon_after_a_load_is_doubted(tmp_path, header, days, doubted):
    found = findings(tmp_path, invoiced(header, *(row(day, "Extra") for day in days)))
    said = [f'warning G1: ... "{header}" is "Extra", ... {TOO_SOON}.'] if doubted else []
    assert_said(found, TOPIC, *said)


@pytest.mark.parametrize(
    ("more_rows", "rule", "said"),
    [
        pytest.param([row(42, "Extra", lane="PLANT,YARD")], None, [], id="another lane"),
        pytest.param([row(40, "Extra", 80_000)], None, ["warning G1"], id="too much for a car"),
        pytest.param([row(40, "Extra", 80_000)], "separate", [], id="settled by the user"),
        pytest.param([row(40, "Extra", 30_000)], None, [], id="parts of a load"),
        pytest.param(
            [row(42, "Extra"), row(82, "Invoice")], None, ["warning G1"], id="half of the pairs"
        ),
        pytest.param(
            [row(42, "Extra"), row(82, "Invoice"), row(122, "Invoice")], None, [], id="a third"
        ),
    ],
)
def test_a_value_must_explain_half_of_the_impossible_pairs(tmp_path, more_rows, rule, said):
    found = findings(tmp_path, invoiced("Billing Type", *more_rows), same_day=rule)
    assert_said(found, TOPIC, *said)


def test_if_every_load_comes_twice_the_very_first_row_is_of_the_real_kind(tmp_path):
    rows = map(row, [0, 2, 40, 42, 80, 82], "ABBAAB")
    found = findings(tmp_path, {"Detail": [f"{HEADER},Zeta", *rows]})
    assert_said(found, TOPIC, f'warning G1: Counted 3 rows ... "Zeta" is "B", all {TOO_SOON}.')


def test_a_credit_is_asked_about_even_if_its_figures_look_normal(tmp_path):
    found = findings(tmp_path, invoiced("Billing Type", row(60, "Credit")))
    assert_said(found, TOPIC, 'warning G1: Counted 1 row ... is "Credit". If they are no loads')


@pytest.mark.parametrize(("litres_again", "day_kept"), [(90_040, 40), (85_000, 44)])
def test_a_load_credited_and_invoiced_again_counts_once(tmp_path, litres_again, day_kept):
    """The first invoice has the true date, but the second may correct the volume."""
    rows = row(42, "Credit", 90_040), row(44, "Invoice", litres_again)
    read = load_lines(tmp_path, invoiced("Billing Type", *rows))
    assert read.shipments.day[:3].tolist() == [0, day_kept, 80]
    assert read.shipments.litres[1] == litres_again
    said = (
        "warning G1: Left out 1 row ... taken for credits, and 1 more row issued again. "
        'To count them, add --only "detail.Billing Type=*". ['
    )
    assert_said(read.findings, "Rows left out", said)


def test_an_invoice_that_was_left_out_is_not_then_said_to_be_counted(tmp_path):
    rows = row(42, "Credit", 90_040), row(44, "Invoice,Void", 90_040)
    assert_said(findings(tmp_path, invoiced("Billing Type,Zeta Status", *rows)), TOPIC)


@pytest.mark.parametrize(
    ("credited", "lone_credits", "shipments"),
    [(90_040, [82], 12), (90_040, [82, 122], 16), (70_000, [], 14)],
)
def test_credits_are_left_out_only_if_half_take_back_an_invoice_that_is_issued_again(
    tmp_path, credited, lone_credits, shipments
):
    rows = [row(42, "Credit", credited), row(44, "Invoice", 90_040)]
    rows += [row(day, "Credit") for day in lone_credits]
    assert len(load_lines(tmp_path, invoiced("Billing Type", *rows)).shipments) == shipments
