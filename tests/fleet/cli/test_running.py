"""What a command shows while it runs and when it is refused, and how the process is set up."""

import gc
import io
import json
import os
import sys
from types import SimpleNamespace

import pytest
import rich.progress
import typer

import fleet
from fleet.cli import commands, main, running
from fleet.cli.flags import Call
from fleet.errors import InputError, refusal
from fleet.findings import ColumnReading, Finding, TableReading
from tests.fleet.support import steady


class Terminal(io.StringIO):
    """A stream that says that it is a terminal."""

    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def in_tmp_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    return fleet.analyze(fleet.load(steady(20, cars=10).csv(tmp_path_factory.mktemp("running"))))


@pytest.fixture
def analyze(analysis, monkeypatch):
    """Return a function that runs a command whose work is done, and which writes no workbook."""
    monkeypatch.setattr(fleet, "load", lambda sources, **options: analysis.fleet)
    monkeypatch.setattr(fleet, "write_report", lambda result, path: None)

    def work(history, progress):
        progress("Solving lanes", 1, 4)
        return analysis

    def run(source, **output):
        running.run_report("analysis", work, Call([source], {}, {}, json=True, **output))

    return run


def exit_code(function, *arguments, **options):
    with pytest.raises(typer.Exit) as ended:
        function(*arguments, **options)
    return ended.value.exit_code


@pytest.mark.parametrize(
    ("source", "name"),
    [("loads.2024.csv", "loads.2024"), ("export.v2", "export.v2"), ("may*.csv", "may")],
)
def test_a_report_is_named_after_a_whole_folder_or_a_file_less_its_suffix(
    analyze, tmp_path, capsys, source, name
):
    (tmp_path / "export.v2").mkdir()
    analyze(tmp_path / source)
    assert capsys.readouterr().err == f"Report: {name}-analysis.xlsx\n"


def test_a_bad_path_for_the_report_is_refused_before_the_files_are_read(tmp_path, capsys):
    call = Call([tmp_path / "missing.xlsx"], {}, {}, json=False, output=tmp_path / "r.csv")
    assert exit_code(running.run_report, "analysis", fleet.analyze, call) == 1
    assert "must end in .xlsx" in " ".join(capsys.readouterr().err.split())


@pytest.mark.parametrize(("stream", "start"), [(Terminal, '{\n "'), (io.StringIO, '{"')])
def test_json_is_indented_only_on_a_terminal(analyze, tmp_path, monkeypatch, stream, start):
    monkeypatch.setattr(sys, "stdout", stream())
    analyze(tmp_path, no_report=True)
    assert sys.stdout.getvalue().startswith(start)


def test_a_figure_that_is_no_number_is_never_printed_as_json(analyze, tmp_path, monkeypatch):
    monkeypatch.setattr(running.views, "document", lambda result: {"cars": float("nan")})
    with pytest.raises(ValueError, match="not JSON compliant"):
        analyze(tmp_path, no_report=True)


def test_a_terminal_shows_each_task_in_a_bar_that_is_then_erased(analyze, tmp_path, monkeypatch):
    shown = []

    class Watched(rich.progress.Progress):
        """Notes what the bar shows after each change."""

        def update(self, *arguments, **changes):
            super().update(*arguments, **changes)
            (task,) = self.tasks
            shown.append((task.description, task.completed, task.total))

    monkeypatch.setattr(rich.progress, "Progress", Watched)
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setenv("TERM", "xterm")
    analyze(tmp_path)
    assert shown == [("Solving lanes", 1, 4), ("Writing the report", 0, None)]
    _, after_the_bar = sys.stderr.getvalue().rsplit("Writing the report", 1)
    assert "\x1b[2K" in after_the_bar  # which erases a line


@pytest.fixture
def refused(monkeypatch):
    """Have the files refused after one sheet was read, with one error and 21 warnings."""
    warnings = [Finding("warning", None, None, f"Doubt {n}.", "Topic", "Alert") for n in range(21)]
    error = Finding("error", "Detail", "A2", "No car.", "Topic")
    table = TableReading("Detail", "Loads", 1, 3, (ColumnReading("Car", "Tank", "A"),))

    def load(sources, **options):
        raise InputError([error, *warnings], [table])

    monkeypatch.setattr(fleet, "load", load)


def test_a_refused_check_shows_twenty_warnings_and_then_the_errors_alone(refused, capsys):
    assert exit_code(running.run_check, Call([], {}, {}, json=False)) == 1
    out, err = capsys.readouterr()
    assert "Tank" in out
    assert out.splitlines()[-20:] == [f"warning: Doubt {number}." for number in range(20)]
    assert err == "error: Detail A2: No car.\n"


def test_a_refused_check_with_json_prints_the_document_alone(refused, capsys):
    assert exit_code(running.run_check, Call([], {}, {}, json=True)) == 1
    assert len(json.loads(capsys.readouterr().out)["findings"]) == 22


def test_a_template_gets_its_suffix_and_comes_with_the_next_step(tmp_path, capsys):
    commands.template(tmp_path / "mine")
    assert (tmp_path / "mine.xlsx").exists()
    assert capsys.readouterr().out.splitlines() == [
        f"Template: {tmp_path / 'mine.xlsx'}",
        "Replace its example rows with your own, then run fleet check on it.",
    ]


def test_a_template_that_cannot_be_written_gives_an_error_and_no_json(tmp_path, capsys):
    assert exit_code(commands.template, tmp_path / "nowhere" / "mine") == 1
    out, err = capsys.readouterr()
    assert (out, err.startswith("error: ")) == ("", True)


@pytest.mark.parametrize(
    ("arguments", "asked"),
    [({}, "[] None True"), ({"sources": ["a"], "port": 9, "no_browser": True}, "['a'] 9 False")],
)
def test_serve_passes_its_arguments_on_and_its_refusal_back(monkeypatch, capsys, arguments, asked):
    def serve(sources, port, open_browser):
        raise refusal(f"{sources} {port} {open_browser}")

    monkeypatch.setattr("fleet.web.server.serve", serve)
    assert exit_code(commands.serve, **arguments) == 1
    assert capsys.readouterr() == ("", f"error: {asked}\n")


@pytest.fixture
def run_main(monkeypatch):
    """Return a function that runs `main` with ASCII output, and leaves this process as it was."""
    thresholds = gc.get_threshold()
    monkeypatch.setattr("fleet.cli.atexit", SimpleNamespace(register=lambda function: None))
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "")  # so that it is put back afterwards
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fleet", *arguments])
        monkeypatch.setattr(sys, "stdout", io.StringIO())
        monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
        with pytest.raises(SystemExit) as ended:
            main()
        sys.stderr.flush()
        return ended.value.code, sys.stderr.buffer.getvalue().decode()

    yield run
    gc.set_threshold(*thresholds)


def test_a_letter_that_the_terminal_lacks_is_printed_as_a_question_mark(run_main):
    code, errors = run_main("check", "Montréal.xlsx")
    assert (code, "Montr?al.xlsx" in errors) == (1, True)


def test_a_run_has_one_thread_for_numpy_and_seldom_collects_garbage(run_main):
    assert run_main("--version") == (0, "")
    assert os.environ["OPENBLAS_NUM_THREADS"] == "1"
    assert gc.get_threshold()[0] >= 1_000_000
