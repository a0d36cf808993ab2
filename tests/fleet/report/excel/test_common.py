"""What the workbooks share: the top of the Summary, Data Quality and Assumptions."""

from dataclasses import replace
from pathlib import Path

import pytest

from fleet.findings import Finding
from fleet.options import OPTIONS
from fleet.options.option import Choice
from fleet.report.excel import common
from fleet.report.sentences.common import history
from tests.fleet.report.excel.reading import BLANK, only_sheet
from tests.fleet.report.excel.samples import FINDINGS, WARNING, WORDS
from tests.fleet.report.variants import varied


@pytest.fixture
def read(results):
    return varied(results.simulation.fleet, source__paths=(Path("fleet.xlsx"),))


def assumed(read, choices=None):
    return only_sheet(common.add_assumptions, read, choices or {}, [("Turns", "Rounded down.")])


@pytest.mark.parametrize(("with_source", "first_to_scroll"), [(True, "A3"), (False, "A2")])
def test_a_summary_pins_its_top_and_leads_with_the_answer(read, with_source, first_to_scroll):
    """The source is left out of a report that goes to a customer."""

    def add_summary(book):
        page = book.page("Summary")
        page.fit([common.money_column(read, "Rent", width=90)], [])
        common.open_summary(page, "Fleet", read, with_source)
        common.write_answer(page, ["Keep 5.", "It saves.", "Act now."], ["Check the units."])
        common.point_to_findings(page, [WARNING])

    sheet = only_sheet(add_summary)
    source = [("aside", f"fleet.xlsx: {history(read)}")] if with_source else []
    assert sheet.outline == [
        ("title", "Fleet"),
        *source,
        BLANK,
        ("decision", "Keep 5."),
        ("answer", "It saves."),
        ("answer", "Act now."),
        ("alert", "Check the units."),
        FINDINGS,
    ]
    assert sheet.raw.freeze_panes == first_to_scroll
    assert sheet.is_one_upright_page


def test_data_quality_lists_every_finding_with_the_errors_in_red():
    findings = [Finding("error", "Detail", "F5", "No volume.", "Bad row"), WARNING]
    sheet = only_sheet(common.add_data_quality, findings)
    assert sheet.table.columns == [
        ("Level", WORDS, "Error", "Warning"),
        ("Topic", WORDS, "Bad row", "Units"),
        ("Sheet", WORDS, "Detail", "Detail"),
        ("Cell", WORDS, "F5", "E2"),
        ("Finding", WORDS, "No volume.", "Loads are light."),
    ]
    assert sheet.table.looks == ["short", "plain"]
    assert sheet.notes[0].startswith("Findings: 1 error, 1 warning. An error is a row that was")
    assert (sheet.widths[-1], sheet.has_filters) == (95, True)


def test_the_assumptions_record_the_input_and_then_the_method(read):
    sheet = assumed(replace(read, currencies=("CAD",)))
    assert [row[:2] for row in sheet.table.rows[:7]] == [
        ("Source", "fleet.xlsx"),
        ("Detail", "366 rows from detail.csv"),
        ("Cost Per Car", "40 rows from cost_per_car.csv"),
        ("Period", "365 days; ship dates from 2024-01-01 to 2024-12-31"),
        ("Units", "L. Every volume is rounded to whole litres."),
        ("Money", "In CAD."),
        ("Turns", "Rounded down."),
    ]
    assert sheet.table.values("Item")[7:] == ["Version", "Option"]
    assert (sheet.table.looks[-1], sheet.widths[1]) == ("subtotal", 85)


def test_the_assumptions_say_so_where_the_input_has_no_dates_volumes_or_currency(read):
    table = assumed(replace(read, first_date=None, has_volumes=False)).table
    assert [row[:2] for row in table.rows[3:6]] == [
        ("Period", "365 days"),
        ("Units", "No volumes: each trip is one full car."),
        ("Money", "In the currency of Monthly Cost."),
    ]


@pytest.mark.parametrize(("files", "rows"), [(20, 20), (21, 1)])
def test_more_than_20_files_share_one_row(read, files, rows):
    paths = tuple(Path(f"{number}.csv") for number in range(files))
    assert assumed(varied(read, source__paths=paths)).table.values("Item").count("Source") == rows


def test_each_option_has_its_value_and_where_that_came_from(read):
    """An option on how to read the files is listed only if the user set it."""
    choices = {
        "grace": Choice(2, "given"),
        "seed": Choice(7, "given", ("Settings", "B2")),
        "growth": Choice(0.1, "settings", ("Settings", "B3")),
        "shortage_cost": Choice(None, "default"),
    }
    reading = {"days": Choice(90, "given"), "density": Choice(None, "default")}
    rows = assumed(varied(read, source__choices=reading), choices).table.rows
    assert rows[-6:] == [
        ("Option", "Value", None),
        ("--grace", f"2. {OPTIONS['grace'].help}", "Flag"),
        ("--seed", f"7. {OPTIONS['seed'].help}", "Flag, Settings B2"),
        ("--growth", f"0.1. {OPTIONS['growth'].help}", "Settings B3"),
        ("--shortage-cost", f"Not set. {OPTIONS['shortage_cost'].help}", "Default"),
        ("--days", f"90. {OPTIONS['days'].help}", "Flag"),
    ]
