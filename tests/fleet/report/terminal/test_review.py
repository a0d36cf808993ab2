"""What `review` prints."""

import openpyxl
import pytest

import fleet
from fleet.report import views
from fleet.report.terminal.screen import Screen
from tests.fleet.sizing.review.test_first_answer import forty_runs  # noqa: F401
from tests.fleet.support import ROOT, printed


@pytest.mark.parametrize("sample", ["chemicals.xlsx", "workbook.xlsx"])
def test_the_terminal_fits_40_lines_and_excel_says_the_same(tmp_path, monkeypatch, sample):
    monkeypatch.setenv("COLUMNS", "80")
    result, screen = fleet.review(fleet.load(ROOT / "sample_data" / sample)), Screen()
    with screen.console.capture() as shown:
        views.show(screen, result)
    assert len(shown.get().splitlines()) < 40
    book = openpyxl.load_workbook(fleet.write_report(result, tmp_path / "review.xlsx"))
    lines = {row[0]: row[1] for row in book["Summary"].values}
    for label in ("By when", "Cost", "The sum", "Margin"):
        assert f"{label} {lines[label]}" in printed(result)
