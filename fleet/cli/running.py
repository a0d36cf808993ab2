"""Carries out a command: reads the files, does the work, writes the report and prints the result.

A failure that the user can put right becomes a message and an exit code, and not a traceback.
A `Call` holds what the user typed, a `Screen` prints to the terminal, and `views` turns any
command's result into text or JSON. A finding is an error, a warning or a note about the input.
A `Fleet` is all that was read from the files: the shipments, the cars, their leases and Settings.
"""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

import fleet
from fleet.cli.flags import Call
from fleet.errors import InputError, OptionError, ReportError, refusal
from fleet.model import Fleet, Progress, no_progress
from fleet.options.reading import load_arguments
from fleet.report import views
from fleet.report.json.common import Document, failure
from fleet.report.output import check_target
from fleet.report.terminal import check as check_view
from fleet.report.terminal.screen import Screen

_EXIT_FAILED = 1  # the files could not be used, or the report could not be written
_EXIT_WRONG_CALL = 2  # an option makes no sense
_EXIT_INTERRUPTED = 130  # the shell's code for Ctrl-C
_MOST_FINDINGS_SHOWN = 20  # about a screenful
_OUT_OF_MEMORY = "There is not enough memory for this input; split it by origin and run each part."


def run_report(report_name: str, work: Callable[..., views.Reported], call: Call) -> None:
    """Run `work`, such as `fleet.analyze`, on the call's files, and print and save its result.

    Unless the call says otherwise, the report is named after the first file: with the
    `report_name` "plan", data.xlsx gives data-plan.xlsx in the current folder.
    """
    with _exit_on_failure(call.json):
        report_path = _report_path(report_name, call)
        with _progress_bar() as progress:
            loaded_fleet = _load(call, progress)
            result = work(loaded_fleet, **call.options, progress=progress)
            if report_path:
                progress("Writing the report", 0, 0)  # 0 done of a total that is unknown
                fleet.write_report(result, report_path)
        screen = Screen(stderr=call.json)  # with --json, standard output holds the JSON alone
        if call.json:
            _print_json(views.document(result))
        else:
            views.show(screen, result)
        if report_path:
            screen.path("Report", report_path)


def run_check(call: Call) -> None:
    """Print how the call's files were read. If they are refused, print what was read until then.

    That is how each sheet was read (`error.tables`), and the first warnings and notes, so the
    refusal does not repeat those as causes. With `--json`, the document takes their place.
    """
    with _exit_on_failure(call.json, show_causes=False):
        try:
            with _progress_bar() as progress:
                result = fleet.check(_load(call, progress))
        except InputError as error:
            if error.tables and not call.json:
                check_view.show_tables(Screen(), error.tables)
                not_errors = [finding for finding in error.findings if finding.level != "error"]
                Screen().findings(not_errors[:_MOST_FINDINGS_SHOWN])
            raise
        if call.json:
            _print_json(views.document(result))
        else:
            views.show(Screen(), result)


def run_template(path: Path) -> None:
    """Write an example workbook for the user to fill in, and print where it is."""
    with _exit_on_failure(as_json=False):
        written = fleet.template(_with_excel_suffix(path))
        screen = Screen()
        screen.path("Template", written)
        screen.say("Replace its example rows with your own, then run fleet check on it.")


def run_serve(sources: list[Path], port: int | None, open_browser: bool) -> None:
    """Serve the web page until the user stops it."""
    from fleet.web.server import serve  # only now, so that other commands start sooner

    with _exit_on_failure(as_json=False):
        serve(sources, port, open_browser)


@contextmanager
def _exit_on_failure(as_json: bool, show_causes: bool = True) -> Iterator[None]:
    """Turn a foreseen failure in the block into a message on standard error and an exit code.

    With `as_json`, a failure with exit code 1 is also printed as JSON. With `show_causes`, the
    message adds the warnings that may explain the failure, such as a sheet that was not read.
    """
    try:
        yield
    except OptionError as error:
        Screen(stderr=True).say(f"error: {error}")
        raise typer.Exit(_EXIT_WRONG_CALL) from None
    except KeyboardInterrupt:
        # A report is written under another name, and takes its own only once it is whole.
        Screen(stderr=True).say("Stopped. No file was left half written.")
        raise typer.Exit(_EXIT_INTERRUPTED) from None
    except (InputError, ReportError, MemoryError) as error:
        refused = _as_input_error(error)
        check_view.show_refusal(Screen(stderr=True), refused, show_causes)
        if as_json:
            _print_json(failure(refused))
        raise typer.Exit(_EXIT_FAILED) from None


def _as_input_error(error: InputError | ReportError | MemoryError) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, MemoryError):
        return refusal(_OUT_OF_MEMORY)
    return refusal(str(error))


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    """Yield a `Progress` that draws a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    import rich.progress  # only now, since a run with no terminal has no use for it

    display = rich.progress.Progress(
        rich.progress.SpinnerColumn("line"),
        "{task.description}",
        rich.progress.BarColumn(bar_width=20),
        rich.progress.TimeElapsedColumn(),
        console=Screen(stderr=True).console,
        transient=True,
    )
    with display:
        bar = display.add_task("Starting", total=None)

        def show_progress(label: str, done: int, total: int) -> None:
            # A total of 0 is unknown. Rich's `update` ignores None, so it is set on the bar itself.
            display.tasks[0].total = total or None
            display.update(bar, description=label, completed=done)

        yield show_progress


def _load(call: Call, progress: Progress) -> Fleet:
    return fleet.load(call.sources, **load_arguments(call.reading), progress=progress)


def _report_path(report_name: str, call: Call) -> Path | None:
    """Return where the report goes, or None with `--no-report`.

    The path is checked now, so that a bad one is refused before the work and not after it.
    """
    if call.no_report:
        if call.output:
            raise OptionError("Give -o or --no-report, not both.")
        return None
    if call.output:
        path = _with_excel_suffix(call.output)
    else:
        path = Path(f"{_source_name(call.sources[0])}-{report_name}.xlsx")
    check_target(path, call.sources)  # it must not be an input file, a folder or open in Excel
    return path


def _source_name(source: Path) -> str:
    """Return a folder's name, or a file's or pattern's less its last suffix, with no * or ?."""
    name = source.resolve().name if source.is_dir() else source.stem
    return name.replace("*", "").replace("?", "") or "fleet"


def _with_excel_suffix(path: Path) -> Path:
    """Add `.xlsx` to a file's path that has no suffix."""
    return path if path.suffix or path.is_dir() else path.with_suffix(".xlsx")


def _print_json(document: Document) -> None:
    print(json.dumps(document, indent=1 if sys.stdout.isatty() else None, allow_nan=False))
