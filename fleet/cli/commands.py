"""The commands. Each imports its work when it runs, so that `--help` is instant."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import fleet
from fleet.cli.options import Call, Command, Group, takes
from fleet.options.sizing import ANALYSIS, CYCLES, GAINS, LEASES, PLAN, SEARCH, TIMING

_FIRST, _DATA, _DETAIL = "Start here", "Prepare the data", "The detail"

app = typer.Typer(
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fleet {fleet.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version",
            callback=_print_version,
            is_eager=True,
            metavar=" ",
            help="Show the version.",
        ),
    ] = False,
) -> None:
    """Size a leased tank car fleet from its shipment history.

    Start with: fleet analyze workbook.xlsx
    """


@app.command(cls=Command, rich_help_panel=_FIRST)
@takes({"Analysis": ANALYSIS})
def analyze(call: Call) -> None:
    """How few shipments and cars could have carried last year's volume?

    These are bounds that ignore timing. The report is SOURCE-analysis.xlsx.
    """
    _run("analysis", fleet.analyze, call)


@app.command(cls=Command, rich_help_panel=_FIRST)
@takes(
    {"Shipping on time": TIMING, "What more could be had": GAINS, "Calendar": (*LEASES, *SEARCH)}
)
def review(call: Call) -> None:
    """What should we do, by when, and what does it cost?

    One page for a director: the need, the lease decisions, and what more could be had. The report
    is SOURCE-review.xlsx.
    """
    _run("review", fleet.review, call)


@app.command(cls=Command, rich_help_panel=_FIRST)
def serve(
    sources: Annotated[
        list[Path] | None, typer.Argument(metavar="[SOURCE]", hidden=True, readable=False)
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="By default, any free one.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", metavar=" ", help="Only print the page's address.")
    ] = False,
) -> None:
    """What if? The review in your browser, with controls to try changes.

    Drop your files on the page, or name them here as for the other commands. They stay on this
    machine. Ctrl-C stops it.
    """
    from fleet.cli import running

    running.run_serve(sources or [], port, open_browser=not no_browser)


@app.command(cls=Command, rich_help_panel=_DATA)
def template(
    path: Annotated[Path, typer.Argument(metavar="PATH", hidden=True)] = Path(
        "fleet-template.xlsx"
    ),
) -> None:
    """What should my workbook look like?

    Writes one to fill in, with notes and example rows, at PATH. By default, fleet-template.xlsx.
    """
    from fleet.cli import running

    running.run_template(path)


@app.command(cls=Command, rich_help_panel=_DATA)
@takes({}, report=False)
def check(call: Call) -> None:
    """Was my workbook read correctly?

    Shows which sheet and column is read as what, and every finding."""
    from fleet.cli import running

    running.run_check(call)


@app.command(cls=Command, rich_help_panel=_DETAIL)
@takes({"Dwell": CYCLES})
def cycles(call: Call) -> None:
    """Which customers and plants hold our cars, and what does it cost?

    It needs tracking events, or leg times in Detail. The report is SOURCE-cycles.xlsx.
    """
    _run("cycles", fleet.cycles, call)


@app.command(cls=Command, rich_help_panel=_DETAIL)
@takes({"Shipping on time": TIMING})
def simulate(call: Call) -> None:
    """How many cars does it take to ship on time next year?

    The report is SOURCE-simulation.xlsx.
    """
    _run("simulation", fleet.simulate, call)


@app.command(cls=Command, rich_help_panel=_DETAIL)
@takes({"Plan": (*PLAN, *SEARCH), "Shipping on time": TIMING})
def plan(call: Call) -> None:
    """Which cars should we keep, move, return or add to meet that need?

    The report is SOURCE-plan.xlsx.
    """
    _run("plan", fleet.plan, call)


@app.command(cls=Command, rich_help_panel=_DETAIL)
@takes({"Calendar": (*LEASES, *SEARCH), "Shipping on time": TIMING})
def leases(call: Call) -> None:
    """What should we renew, return and lease as each lease ends?

    The report is SOURCE-leases.xlsx.
    """
    _run("leases", fleet.leases, call)


def _run(report: str, work: Callable[..., Any], call: Call) -> None:
    from fleet.cli import running

    running.run(report, work, call)
