"""Which findings the terminal has room for."""

from types import SimpleNamespace

from fleet.findings import Finding
from fleet.report.terminal.screen import Screen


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
