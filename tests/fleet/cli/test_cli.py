"""The commands: their output, their reports and their exit codes."""

import json
import re
import signal
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import fleet
from fleet.cli.commands import app
from tests.fleet.support import DATA, DETAIL, LIST, SAMPLE, Tables, expected, shaped_like, small


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def invoke(*arguments, code=0):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return invoke


@pytest.mark.parametrize(
    ("command", "report"), [("analyze", "analysis"), ("simulate", "simulation"), ("plan", "plan")]
)
def test_report_goes_to_the_current_folder(run, tmp_path, command, report):
    lines = run(command, DATA / "small").stdout.splitlines()
    assert lines[-1] == f"Report: small-{report}.xlsx"
    assert [path.name for path in tmp_path.iterdir()] == [f"small-{report}.xlsx"]
    assert max(map(len, lines)) <= 80
    assert any("gal = US gallon" in line for line in lines)


def test_the_samples_json_has_the_published_figures(run, tmp_path):
    result = run("analyze", SAMPLE, "--json", "-o", "mine")
    assert shaped_like(json.loads(result.stdout), expected("published")) == expected("published")
    assert "mine.xlsx" in result.stderr
    assert (tmp_path / "mine.xlsx").exists()


KEYS = {
    "simulate": {
        "": "basis service cars_now cars_needed",
        "pools": "pool lanes cars_now cars_needed curve",
    },
    "plan": {
        "": "basis monthly_cost_now monthly_cost objective lower_bound gap",
        "pools": "pool lanes litres_needed litres cars_needed cars",
        "cars": "car type monthly_cost action from to",
    },
    "check": {"": "shipments lanes cars days units", "tables": "table sheet rows columns"},
}


@pytest.mark.parametrize("command", KEYS)
def test_each_commands_json_has_its_documented_keys(run, command):
    document = json.loads(run(command, DATA / "small", "--json").stdout)
    assert document["format"] == 1
    for name, keys in (KEYS[command] | {"findings": "level sheet cell message"}).items():
        assert set(keys.split()) <= set(document[name][0] if name else document)


def test_options_reach_the_work(run, tmp_path):
    given = ["--mode", "type", "--type-capacity", "mean", "--days", 100, "--no-report", "--json"]
    document = json.loads(run("analyze", SAMPLE, *given).stdout)
    assert (document["days"], list(document["totals"])) == (100, ["old", "type"])
    assert document["totals"]["type"]["actual"]["shipments"] < 1080
    assert not list(tmp_path.iterdir())


def many_lanes(tmp_path):
    rows = [
        [f"X {n}", f"[bold]A very long origin {n} :smile:", "A long way off " * 3, 9e4]
        for n in range(500)
    ]
    return Tables({DETAIL: [["Car", "Origin", "Destination", "Litres"], *rows]}).xlsx(tmp_path)


def test_500_lanes_stay_short_and_brackets_stay_text(run, tmp_path):
    text = run("analyze", many_lanes(tmp_path), "--days", 90, "--cycle-days", 9).stdout
    assert len(text.splitlines()) < 100
    assert max(map(len, text.splitlines())) <= 80
    assert "[bold]A very" in text
    assert ":smile:" in text
    assert re.search(r"All lanes +500 +500 +500 +500 +0", text)


def test_control_characters_never_reach_the_terminal(run, tmp_path):
    source = small().set(DETAIL, "Volume", 3, "\x1b[2J\x07").csv(tmp_path)
    assert "␛[2J␇" in run("analyze", source, code=1).stderr


def test_short_lane_is_marked(run, tmp_path):
    source = small().put(LIST, "Weight Limit (lb)", lambda limit: limit and 90_000).xlsx(tmp_path)
    text = run("analyze", source).stdout
    assert re.search(r"DEPOT 2 .* short\nAll lanes .* short\n", text)
    assert "fewer" not in text


def test_errors_give_exit_1_and_no_report(run, tmp_path):
    source = small().put(DETAIL, "Volume", "x").set(LIST, "Origin", 4, None).xlsx(tmp_path)
    result = run("analyze", source, "--json", code=1)
    assert result.stderr.count("error: ") == 20
    assert "31 errors" in result.stderr
    assert "Fleet List B4" in result.stderr
    assert len([x for x in json.loads(result.stdout)["findings"] if x["level"] == "error"]) == 31
    assert list(tmp_path.iterdir()) == [source]


def test_check_shows_what_was_read_even_with_errors(run, tmp_path):
    source = small().set(DETAIL, "Volume", 3, "x").rename(DETAIL, "Volume", "Qty").xlsx(tmp_path)
    result = run("check", source, code=1)
    assert re.search(r"F +Qty +Volume", result.stdout)
    assert "Detail F3" in result.stderr


@pytest.mark.parametrize("target", ["fleet.xlsx", "nowhere/r.xlsx", "r.csv", "."])
def test_a_report_that_cannot_be_written_gives_exit_1(run, tmp_path, target):
    source = small().xlsx(tmp_path)
    assert run("analyze", source, "-o", target, code=1).stderr.startswith("error: ")
    assert list(tmp_path.iterdir()) == [source]


@pytest.mark.parametrize(
    "call",
    ["analyze --mode fast", "analyze --algorithm magic", "analyze --column car", "analyze --nope",
     "analyze --no-report -o r.xlsx", "simulate --service 95", "plan --by soon", "plan --gap nan"],
)  # fmt: skip
def test_wrong_call_gives_exit_2(run, call):
    assert run(*call.split(), DATA / "small", code=2).stdout == ""


def test_check_names_the_columns_that_it_did_not_read(run, tmp_path):
    assert (
        'Not read: "Carrier".'
        in run("check", small().put(DETAIL, "Carrier", "X").xlsx(tmp_path)).stdout
    )


def test_a_refusal_shows_the_sheet_that_was_not_read(run, tmp_path):
    """Events stand in for the shipments, so the forecast has no unit to take."""
    tables = Tables({"Loads": small().rename(DETAIL, "Car", "Tank")[DETAIL]})
    tables["Events"] = [["Car", "Time", "Event", "L/E", "Place"]]
    for day, sighting in enumerate(["WLA", "ZLB", "WEB", "ZEA"] * 2, 1):
        tables["Events"].append(["X 1", f"2024-01-{3 * day:02} 10:00", *sighting])
    tables["Forecast"] = [["Lane", "2025-01"], ["A - B", 500_000]]
    text = " ".join(run("simulate", tables.xlsx(tmp_path), code=1).stderr.split())
    assert "Forecast B2: The volume has no unit" in text
    assert "It looks like Detail but has no Car column" in text


def test_version_prints_the_packages_version(run):
    assert run("--version").stdout == f"fleet {fleet.__version__}\n"


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "fleet", "plan", "--help"]
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", errors="replace", check=True
    )
    assert "typer" in done.stderr
    assert not re.search(r"\b(numpy|pandas|openpyxl|highspy)\b", done.stderr)


def test_every_public_name_exists():
    assert all(getattr(fleet, name) for name in fleet.__all__)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_leaves_no_file(tmp_path):
    # A job in the background starts with the signal ignored.
    start = "import signal; signal.signal(2, signal.default_int_handler); import fleet.cli.running"
    start += "; print(flush=True); fleet.cli.main()"
    command = [sys.executable, "-c", start, "plan", SAMPLE, "--service", "0", "--gap", "0"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as job:
        job.stdout.readline()
        time.sleep(1.5)
        job.send_signal(signal.SIGINT)
        assert b"Traceback" not in job.communicate(timeout=50)[1]
    assert (job.returncode, list(tmp_path.iterdir())) == (130, [])


def test_a_flag_overrules_a_switch_in_settings(run, tmp_path):
    tables = small().set(DETAIL, "Volume", 3, "x")
    tables["Settings"] = [["Option", "Value"], ["skip-bad-rows", "yes"]]
    source = tables.csv(tmp_path)
    run("check", source)
    run("check", source, "--no-skip-bad-rows", code=1)


def test_help_gives_a_default_only_where_there_is_one_to_give(run):
    text = " ".join(run("cycles", "--help").stdout.replace("│", " ").split())
    assert "may hold a car. Default: 6." in text
    assert text.count("Default:") == 1
    assert "--no-fill-down" not in text


def test_the_report_of_a_pattern_is_named_without_its_wildcards(run, tmp_path):
    small().csv(tmp_path)
    assert run("analyze", "*.csv").stdout.endswith("Report: fleet-analysis.xlsx\n")


def test_running_out_of_memory_gives_advice_and_exit_1(run, monkeypatch):
    def load(*sources, **options):
        raise MemoryError

    monkeypatch.setattr(fleet, "load", load, raising=False)
    assert "not enough memory" in run("check", "any.xlsx", code=1).stderr


def test_a_report_cannot_be_both_named_and_left_out(run):
    result = run("analyze", DATA / "small", "-o", "mine", "--no-report", code=2)
    assert result.stderr.strip() == "error: Give -o or --no-report, not both."


@pytest.mark.parametrize(
    ("failure", "code", "words"),
    [
        (KeyboardInterrupt, 130, "Stopped. No file was left half written."),
        (MemoryError, 1, "There is not enough memory for this input"),
    ],
)
def test_a_run_that_is_cut_off_says_why(run, monkeypatch, failure, code, words):
    def load(*arguments, **options):
        raise failure

    monkeypatch.setattr(fleet, "load", load)
    result = run("check", DATA / "small", code=code)
    assert (words in result.stderr, result.stdout) == (True, "")
