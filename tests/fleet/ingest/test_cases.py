"""The invented files of tests/data/reading: one history, each with one trait of real exports."""

import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from tests.fleet.ingest.history import assert_clean
from tests.fleet.support import (
    DATA,
    errors,
)

CASES = DATA / "reading"
SAME = """backslash-part-names.xlsx clean.csv date-1904.ods date-century-digit.csv
date-dotted-time.csv
date-french.csv date-julian.csv date-year-first.csv days-formatted-as-date.xlsx density-imperial.csv
duration-under-hours-header.xlsx empty-move-with-figure.csv fixed-width.txt grouped-heading-row.csv
grouped-star-subtotal.txt half-in-a-txt-file html-named-xls.xls load-reversed.csv separator-line.csv
zipped.zip""".split()


@pytest.mark.parametrize("name", SAME)
def test_reads_as_the_clean_history(name):
    assert fleet.analyze(assert_clean(CASES / name)).totals["old"]["actual"].cars == 3


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("load-on-two-lines.csv", "a car is loaded twice in a day"),
        ("load-repeated-per-charge.csv", "a car is loaded twice in a day"),
        ("half-with-no-header.xlsx", "a sheet that may belong was not read"),
        ("export-cut-short.xlsx", "shipments are missing"),
        ("short-history.csv", "so short that any count of cars is rough"),
    ],
)
def test_a_doubt_is_printed_beside_the_answer(name, words):
    printed = CliRunner().invoke(app, ["analyze", str(CASES / name), "--no-report"]).stdout
    assert words in " ".join(printed.partition("Findings:")[0].split())


@pytest.mark.parametrize(
    ("name", "advice", "options"),
    [
        ("load-on-two-lines.csv", "--same-day sum", {"same_day": "sum"}),
        ("load-repeated-per-charge.csv", "--same-day once", {"same_day": "once"}),
        ("grouped-labels-once.csv", "--fill-down", {"fill_down": True}),
    ],
)
def test_the_advice_leads_to_the_clean_history(name, advice, options):
    assert advice in " ".join(CliRunner().invoke(app, ["check", str(CASES / name)]).output.split())
    assert_clean(CASES / name, **options)


def test_grouped_labels_cannot_be_skipped_as_bad_rows():
    assert len(errors(CASES / "grouped-labels-once.csv", skip_bad_rows=True)) == 1


@pytest.mark.parametrize("name", ["unit-iso-code.csv", "headers-spanish.csv"])
def test_us_gallons_are_known_by_iso_code_and_in_spanish(name):
    assert fleet.load(CASES / name).shipments.litres.tolist() == [90_850] * 6


def test_two_portlands_are_two_destinations():
    lanes = fleet.load(CASES / "same-city-two-states.csv").lanes
    assert [lane.destination for lane in lanes] == ["PORTLAND, OR", "PORTLAND, ME"]


@pytest.mark.parametrize("name", ["merged-header-aligned.xlsx", "merged-header-offset.xlsx"])
def test_weight_limit_under_a_merged_header_is_read(name):
    assert assert_clean(CASES / name).lanes[0].weight_limit_kg == pytest.approx(99_790.3)


def test_error_cell_without_an_address_is_located():
    assert [error.cell for error in errors(CASES / "error-cell-without-address.xlsx")] == ["F3"]
