"""The commands. Each imports its work when it runs, so that `--help` is instant."""

from pathlib import Path
from typing import Annotated

import typer

import fleet
from fleet.cli.options import AsJson, Output, Reading, Sources, Timing, option, with_groups

app = typer.Typer(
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


@app.command()
def template(
    path: Annotated[Path, typer.Argument(help="Where to write it.")] = Path("fleet-template.xlsx"),
) -> None:
    """Write a workbook to fill in, with notes and example rows."""
    from fleet.cli import running

    running.run_template(path)


@app.command()
@with_groups
def check(sources: Sources, *, json: AsJson = False, reading: Reading) -> None:
    """Show which sheet and column is read as what, and every finding."""
    from fleet.cli import running

    running.run_check(sources, reading, json)


@app.command()
@with_groups
def analyze(
    sources: Sources,
    *,
    mode: Annotated[
        list[str] | None,
        option("Analysis", "MODE", "type, cycle or original. May be repeated. By default, all."),
    ] = None,
    type_capacity: Annotated[
        str, option("Analysis", "RULE", "A type's capacity: min or mean of its cars.")
    ] = "min",
    algorithm: Annotated[
        str, option("Analysis", "NAME", "Any of minknap's, such as exact or greedy.")
    ] = "dp",
    output: Output,
    reading: Reading,
) -> None:
    """Find the fewest shipments and cars that would have carried each lane.

    These are bounds that ignore timing. The report is SOURCE-analysis.xlsx.
    """
    from fleet.cli import running

    options = {"mode": mode, "type_capacity": type_capacity, "algorithm": algorithm}
    running.run("analysis", fleet.analyze, options, sources, reading, output)


@app.command()
@with_groups
def simulate(sources: Sources, *, timing: Timing, output: Output, reading: Reading) -> None:
    """Replay the history to find the cars that each pool needs to ship on time.

    The report is SOURCE-simulation.xlsx.
    """
    from fleet.cli import running

    running.run("simulation", fleet.simulate, vars(timing), sources, reading, output)


@app.command()
@with_groups
def plan(
    sources: Sources,
    *,
    move_cost: Annotated[
        float | None,
        option("Plan", "AMOUNT", "For moving a car. By default, a tenth of the median lease."),
    ] = None,
    by: Annotated[
        str | None, option("Plan", "YYYY-MM-DD", "Return only cars whose lease ends by this date.")
    ] = None,
    gap: Annotated[float, option("Plan", "SHARE", "Stop when proven this near the best.")] = 0.01,
    time_limit: Annotated[float, option("Plan", "SECONDS", "Stop after this long.")] = 60,
    timing: Timing,
    output: Output,
    reading: Reading,
) -> None:
    """Decide which cars to keep, move, return and lease, at the least cost.

    The report is SOURCE-plan.xlsx.
    """
    from fleet.cli import running

    options = {"move_cost": move_cost, "by": by, "gap": gap, "time_limit": time_limit}
    running.run("plan", fleet.plan, vars(timing) | options, sources, reading, output)
