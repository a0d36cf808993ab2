"""What `review` prints."""

import openpyxl
import pytest

import fleet
from fleet.report import views
from fleet.report.terminal import review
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


@pytest.mark.parametrize(
    ("sentence_lines", "kept"),
    [(36, "bridge gains pools"), (37, "gains pools"), (38, "pools"), (39, ""), (50, "")],
)
def test_a_long_page_drops_the_bridge_then_the_gains_then_the_pools(
    monkeypatch, capsys, sentence_lines, kept
):
    def show_page(screen, result, tables):
        for line in [""] * sentence_lines + sorted(tables):
            screen.say(line)

    monkeypatch.setattr(review, "_show_page", show_page)
    review.show(Screen(), None)
    lines = capsys.readouterr().out.splitlines()
    assert lines == [""] * sentence_lines + kept.split()
