"""How paragraphs and tables are laid out, and which findings the terminal has room for."""

from types import SimpleNamespace

import pytest

from fleet.findings import Finding
from fleet.report.terminal.screen import Screen
from tests.fleet.report.terminal.screens import Terminal


def finding(level, topic, message, **more):
    return Finding(level, None, None, message, topic, **more)


def test_many_errors_of_one_kind_do_not_hide_another(capsys):
    findings = [finding("error", "Date", f"date {row}") for row in range(5)]
    findings += [finding("note", "Unit", "litres"), finding("error", "Volume", "volume")]
    Screen().errors(findings, most=3)
    assert capsys.readouterr().out.splitlines() == [
        "error: date 0",
        "error: date 1",
        "error: volume",
        "... and 3 more (6 errors in all).",
    ]


def test_the_closing_shows_one_untold_warning_of_each_kind_with_alerts_first(capsys):
    findings = [
        finding("warning", "Told", "told", in_answer=True),
        finding("warning", "Mild", "first"),
        finding("warning", "Mild", "second"),
        finding("warning", "Grave", "grave", alert="wrong"),
        finding("note", "Unit", "litres"),
    ]
    fleet = SimpleNamespace(source=SimpleNamespace(assumed_units=["litres"]))
    Screen().closing(fleet, findings, "go on.")
    assert capsys.readouterr().out.splitlines()[1:] == [
        "Units: litres",
        "Findings: 4 warnings, 1 note. All are in the report, and in --json.",
        "warning: grave",
        "warning: first",
        "Next: go on.",
    ]


@pytest.mark.parametrize(("width", "words_a_line"), [(50, 10), (100, 20), (200, 20)])
def test_text_wraps_at_the_terminals_edge_or_at_100_with_no_space_left_over(width, words_a_line):
    terminal = Terminal(width)
    terminal.say(" ".join(["tank"] * 40))
    line = " ".join(["tank"] * words_a_line)
    assert [text.plain for text in terminal.texts] == [line] * (40 // words_a_line)


def test_labelled_text_wraps_in_a_column_of_its_own():
    terminal = Terminal(width=30)
    terminal.labelled([("Cost", "one two three four five"), ("By when", "now")])
    assert terminal.lines == [
        "Cost         one two three",
        "             four five",
        "By when      now",
    ]


def test_a_path_stays_on_one_line_however_long():
    terminal, path = Terminal(width=20), "a long folder name and a long file name.xlsx"
    terminal.path("Report", path)
    assert terminal.lines == [f"Report: {path}"]


def test_a_name_in_a_title_is_never_taken_for_markup_or_an_emoji(capsys):
    Screen().table(["[bold]A[/bold] :train:"], [])
    assert "[bold]A[/bold] :train:" in capsys.readouterr().out


@pytest.mark.parametrize(("total", "bold"), [(["All", 1239], " All 1,239"), (None, "")])
def test_a_table_has_text_to_the_left_figures_to_the_right_and_any_total_in_bold(total, bold):
    terminal = Terminal()
    terminal.table(["Lane", "Cars"], [["A - B", 5], ["C", 1234.4]], total=total)
    assert terminal.lines[:4] == [
        "Lane    Cars",
        "────────────",
        "A - B      5",
        "C      1,234",
    ]
    assert terminal.in_bold() == f"Lane Cars{bold}"


def test_in_a_narrow_table_the_text_wraps_and_the_figures_stay_whole():
    terminal = Terminal(width=22)
    terminal.table(["Lane", "Cars"], [["NORTH PLANT", "1,234 (-12.5%)"]])
    assert terminal.rows == ["Lane Cars", "NORTH 1,234 (-12.5%)", "PLANT"]


def test_a_table_too_wide_for_the_terminal_runs_over_and_cuts_no_figure_short():
    terminal = Terminal(width=12)
    terminal.table(["Pool", "A year", "Change"], [["A", 1_234_567, "-10"]])
    assert terminal.rows[-1].endswith("1,234,567 -10")


def test_an_addition_lines_up_its_figures_and_ends_in_bold():
    terminal = Terminal()
    terminal.addition([("Cars now", "1,040"), ("Spare", "-50"), ("Needed", "990")])
    assert terminal.lines == [
        "Cars now  1,040",
        "Spare       -50",
        "Needed      990",
    ]
    assert terminal.in_bold() == "Needed 990"


def test_in_a_narrow_addition_the_labels_wrap_and_the_figures_stay_whole():
    terminal = Terminal(width=13)
    terminal.addition([("Standby", "+1,234,567")])
    assert terminal.rows[0].endswith(" +1,234,567")
    assert "".join(terminal.rows).replace(" +1,234,567", "") == "Standby"


def test_the_opening_has_the_title_the_answer_and_then_what_qualifies_it(results):
    terminal = Terminal()
    answer = ["You need 30.", "You have 40."]
    terminal.opening(results.check.fleet, answer, ["Beware."], ["It may rise."], ["No season."])
    assert terminal.lines == [
        "cost_per_car.csv and detail.csv",
        "366 shipments, 2 lanes, 40 cars, 365 days (2024-01-01 to 2024-12-31)",
        "",
        "You need 30. You have 40.",
        "Beware.",
        "It may rise.",
        "- No season.",
        "",
    ]
    assert terminal.in_colour("red") == "Beware."
    assert terminal.in_colour("yellow") == "It may rise."
