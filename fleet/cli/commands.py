"""The commands of `fleet`, in the order in which `--help` lists them.

The descriptions, and the docstrings of the decorated functions, are the text of `--help`. Each
command imports its work only when it runs, so that `--help` need not wait for NumPy.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

import fleet
from fleet.cli.flags import NO_VALUE, Call, Command, Group, with_flags
from fleet.options.option import Option
from fleet.options.sizing import ANALYSIS, CYCLES, GAINS, LEASES, PLAN, SEARCH, TIMING

# The headings that `fleet --help` lists the commands under.
_START_HERE = "Start here"
_PREPARE_DATA = "Prepare the data"
_THE_DETAIL = "The detail"

app = typer.Typer(
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _add_report_command(
    name: str, *, report: str, heading: str, panels: Mapping[str, Sequence[Option]], about: str
) -> None:
    """Add a command that runs the function `fleet.<name>`, and writes its result to a workbook.

    `report` ends the workbook's name: "analysis" makes data-analysis.xlsx from data.xlsx. `heading`
    is where `fleet --help` lists the command. `about` is the command's own help text, and `panels`
    has its options, under the titles that its `--help` gives them.
    """

    def run(call: Call) -> None:
        from fleet.cli import running

        running.run_report(report, getattr(fleet, name), call)

    command = with_flags(run, about, panels, writes_report=True)
    app.command(name, cls=Command, rich_help_panel=heading)(command)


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
            metavar=NO_VALUE,
            help="Show the version.",
        ),
    ] = False,
) -> None:
    """Size a leased tank car fleet from its shipment history.

    Start with: fleet analyze workbook.xlsx
    """


_add_report_command(
    "analyze",
    report="analysis",
    heading=_START_HERE,
    panels={"Analysis": ANALYSIS},
    about="""How few shipments and cars could have carried last year's volume?

    These are bounds that ignore timing. The report is SOURCE-analysis.xlsx.
    """,
)

_add_report_command(
    "review",
    report="review",
    heading=_START_HERE,
    panels={
        "Shipping on time": TIMING,
        "What more could be had": GAINS,
        "Calendar": (*LEASES, *SEARCH),
    },
    about="""What should we do, by when, and what does it cost?

    One page for a director: the need, the lease decisions, and what more could be had. The report
    is SOURCE-review.xlsx.
    """,
)


@app.command(cls=Command, rich_help_panel=_START_HERE)
def serve(
    sources: Annotated[
        list[Path] | None, typer.Argument(metavar="[SOURCE]", hidden=True, readable=False)
    ] = None,
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="By default, any free one.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", metavar=NO_VALUE, help="Only print the page's address.")
    ] = False,
) -> None:
    """What if? The review in your browser, with controls to try changes.

    Drop your files on the page, or name them here as for the other commands. They stay on this
    machine. Ctrl-C stops it.
    """
    from fleet.cli import running

    running.run_serve(sources or [], port, open_browser=not no_browser)


@app.command(cls=Command, rich_help_panel=_PREPARE_DATA)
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


def _run_check(call: Call) -> None:
    from fleet.cli import running

    running.run_check(call)


_ABOUT_CHECK = """Was my workbook read correctly?

Shows which sheet and column is read as what, and every finding.
"""
_check = with_flags(_run_check, _ABOUT_CHECK, panels={}, writes_report=False)
app.command("check", cls=Command, rich_help_panel=_PREPARE_DATA)(_check)

_add_report_command(
    "cycles",
    report="cycles",
    heading=_THE_DETAIL,
    panels={"Dwell": CYCLES},
    about="""Which customers and plants hold our cars, and what does it cost?

    It needs tracking events, or leg times in Detail. The report is SOURCE-cycles.xlsx.
    """,
)

_add_report_command(
    "simulate",
    report="simulation",
    heading=_THE_DETAIL,
    panels={"Shipping on time": TIMING},
    about="""How many cars does it take to ship on time next year?

    The report is SOURCE-simulation.xlsx.
    """,
)

_add_report_command(
    "plan",
    report="plan",
    heading=_THE_DETAIL,
    panels={"Plan": (*PLAN, *SEARCH), "Shipping on time": TIMING},
    about="""Which cars should we keep, move, return or add to meet that need?

    The report is SOURCE-plan.xlsx.
    """,
)

_add_report_command(
    "leases",
    report="leases",
    heading=_THE_DETAIL,
    panels={"Calendar": (*LEASES, *SEARCH), "Shipping on time": TIMING},
    about="""What should we renew, return and lease as each lease ends?

    The report is SOURCE-leases.xlsx.
    """,
)
