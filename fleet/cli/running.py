"""Runs a command: reads, works, writes, prints, and turns each failure into its exit code."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

import fleet
from fleet.cli.options import Call
from fleet.errors import InputError, OptionError, ReportError, refusal
from fleet.model import Fleet, Progress, no_progress
from fleet.options.reading import load_arguments
from fleet.report import views
from fleet.report.json.common import Document, failure
from fleet.report.output import check_target
from fleet.report.terminal import check as reading_view
from fleet.report.terminal.screen import Screen

_NO_WILDCARDS = str.maketrans("", "", "*?")


def run(kind: str, work: Callable[..., views.Reported], call: Call) -> None:
    """`kind` names the report's file."""
    with _exit_codes(call.json):
        report = _report_path(kind, call)
        with _progress() as progress:
            read = _load(call, progress)
            result = work(read, **call.options, progress=progress)
            if report:
                progress("Writing the report", 0, 0)
                fleet.write_report(result, report)
        screen = Screen(stderr=call.json)
        if call.json:
            _print_json(views.document(result))
        else:
            views.show(screen, result)
        if report:
            screen.path("Report", report)


def run_check(call: Call) -> None:
    with _exit_codes(call.json, causes=False):
        try:
            with _progress() as progress:
                result = fleet.check(_load(call, progress))
        except InputError as error:
            if error.tables and not call.json:
                reading_view.show_tables(Screen(), error.tables)
                others = [each for each in error.findings if each.level != "error"]
                Screen().findings(others[:20])
            raise
        if call.json:
            _print_json(views.document(result))
        else:
            views.show(Screen(), result)


def run_template(path: Path) -> None:
    with _exit_codes(as_json=False):
        written, screen = fleet.template(_as_workbook(path)), Screen()
        screen.path("Template", written)
        screen.say("Replace its example rows with your own, then run fleet check on it.")


def run_serve(sources: list[Path], port: int | None, open_browser: bool) -> None:
    from fleet.web.server import serve

    with _exit_codes(as_json=False):
        serve(sources, port, open_browser)


@contextmanager
def _exit_codes(as_json: bool, causes: bool = True) -> Iterator[None]:
    try:
        yield
    except OptionError as error:
        Screen(stderr=True).say(f"error: {error}")
        raise typer.Exit(2) from None
    except KeyboardInterrupt:
        Screen(stderr=True).say("Stopped. No file was left half written.")
        raise typer.Exit(130) from None
    except (InputError, ReportError, MemoryError) as error:
        memory = "There is not enough memory for this input; split it by origin and run each part."
        words = memory if isinstance(error, MemoryError) else str(error)
        refused = error if isinstance(error, InputError) else refusal(words)
        reading_view.show_refusal(Screen(stderr=True), refused, causes)
        if as_json:
            _print_json(failure(refused))
        raise typer.Exit(1) from None


@contextmanager
def _progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress as bars

    columns = (bars.SpinnerColumn("line"), "{task.description}", bars.BarColumn(20))
    console = Screen(stderr=True).console
    with bars.Progress(
        *columns, bars.TimeElapsedColumn(), console=console, transient=True
    ) as shown:
        bar = shown.add_task("Starting", total=None)

        def update(task: str, done: int, total: int) -> None:
            shown.tasks[0].total = total or None  # `update` cannot go back to an unknown total
            shown.update(bar, description=task, completed=done)

        yield update


def _load(call: Call, progress: Progress) -> Fleet:
    return fleet.load(call.sources, **load_arguments(call.reading), progress=progress)


def _report_path(kind: str, call: Call) -> Path | None:
    if call.no_report:
        if call.output:
            raise OptionError("Give -o or --no-report, not both.")
        return None
    first = call.sources[0]
    stem = (first.resolve().name if first.is_dir() else first.stem).translate(
        _NO_WILDCARDS
    ) or "fleet"
    path = _as_workbook(call.output) if call.output else Path(f"{stem}-{kind}.xlsx")
    check_target(path, call.sources)
    return path


def _as_workbook(path: Path) -> Path:
    return path if path.suffix or path.is_dir() else path.with_suffix(".xlsx")


def _print_json(document: Document) -> None:
    print(json.dumps(document, indent=1 if sys.stdout.isatty() else None, allow_nan=False))
