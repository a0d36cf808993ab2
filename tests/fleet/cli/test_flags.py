"""How the options' declarations become flags, and what a command gets from them."""

from pathlib import Path

import typer
from typer.testing import CliRunner

from fleet.cli.flags import Command, with_flags
from fleet.options import OPTIONS

NAMES = ("grace", "seed", "full_loads", "close_lane", "shortage_cost")


def typed(arguments, writes_report=True):
    """Run a command that has a few options, and return what it printed and the calls it got."""
    calls, app = [], typer.Typer(add_completion=False)
    panels = {"Some": [OPTIONS[name] for name in NAMES]}
    app.command(cls=Command)(with_flags(calls.append, "About it.", panels, writes_report))
    result = CliRunner().invoke(app, arguments.split(), catch_exceptions=False)
    return " ".join(result.output.replace("│", " ").split()), calls


def test_an_option_that_is_not_typed_is_left_to_settings():
    _, (call,) = typed("a.csv b.csv")
    assert call.sources == [Path("a.csv"), Path("b.csv")]
    assert call.options == dict.fromkeys(NAMES)
    assert (call.json, call.output, call.no_report) == (False, None, False)


def test_each_flag_gives_a_value_of_its_options_kind():
    flags = "--grace 1.5 --seed 7 --no-full-loads --close-lane A --close-lane B -o r.xlsx --json"
    _, (call,) = typed(f"a.csv {flags}")
    assert list(call.options.values()) == [1.5, 7, False, ["A", "B"], None]
    assert (call.json, call.output) == (True, Path("r.xlsx"))


def test_a_command_with_no_report_has_no_flag_for_one():
    text, calls = typed("a.csv --no-report", writes_report=False)
    assert ("No such option" in text, calls) == (True, [])
    _, (call,) = typed("a.csv", writes_report=False)
    assert (call.output, call.no_report) == (None, False)


def test_help_names_each_value_and_default_but_no_type_and_no_flag_to_turn_a_switch_off(
    monkeypatch,
):
    monkeypatch.setenv("COLUMNS", "80")
    text, _ = typed("--help")
    assert f"--shortage-cost AMOUNT {OPTIONS['shortage_cost'].help}" in text
    assert f"{OPTIONS['grace'].help} Default: {OPTIONS['grace'].default}." in text
    assert "--help Show this message" in text
    assert "Default: None" not in text
    assert "Default: False" not in text
    assert "--no-full-loads" not in text
