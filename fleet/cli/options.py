"""The options that several commands share, each group declared once."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, get_type_hints

import typer


def option(panel: str, metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, help=text, metavar=metavar or " ", rich_help_panel=panel)


def _reading(metavar: str | None, text: str, *names: str) -> Any:
    return option("Reading the input", metavar, text, *names)


def _timing(metavar: str | None, text: str, *names: str) -> Any:
    return option("Shipping on time", metavar, text, *names)


Sources = Annotated[
    list[Path],
    typer.Argument(
        metavar="SOURCE",
        help="A workbook, several workbooks or CSV files, or a folder of them.",
        show_default=False,
        readable=False,  # the reader explains an unreadable file, with exit code 1
    ),
]
AsJson = Annotated[bool, option("Output", None, "Print one JSON document instead.", "--json")]


@dataclass(frozen=True)
class Output:
    output: Annotated[
        Path | None,
        option("Output", "FILE", "The report. By default, in this folder.", "-o", "--output"),
    ] = None
    json: AsJson = False
    no_report: Annotated[bool, option("Output", None, "Write no report.", "--no-report")] = False


@dataclass(frozen=True)
class Reading:
    days: Annotated[
        int | None, _reading("N", "The period. By default, the first ship date to the last.")
    ] = None
    cycle_days: Annotated[
        float | None, _reading("N", "The round trip, for lanes that have no cycle time.")
    ] = None
    unit: Annotated[
        str | None, _reading("UNIT", "For volumes with no unit: L, gal, bbl, lb, kg and so on.")
    ] = None
    density: Annotated[float | None, _reading("KG/L", "For loads that have no Density.")] = None
    gallon: Annotated[str | None, _reading("KIND", "A bare gallon: us (default) or imperial.")] = (
        None
    )
    barrel: Annotated[
        str | None,
        _reading("KIND", "A bare barrel: oil (default), beer, liquid, whisky, or litres."),
    ] = None
    decimal: Annotated[
        str | None, _reading("MARK", "In numbers saved as text: point or comma.")
    ] = None
    date_order: Annotated[str | None, _reading("ORDER", "In dates saved as text: dmy or mdy.")] = (
        None
    )
    column: Annotated[
        list[str] | None, _reading("FIELD=HEADER", "The column for a field. May be repeated.")
    ] = None
    sheet: Annotated[
        list[str] | None, _reading("TABLE=NAME", "The sheet for a table. May be repeated.")
    ] = None
    skip_bad_rows: Annotated[
        bool,
        _reading(None, "Go on without rows that have errors, and list them.", "--skip-bad-rows"),
    ] = False


@dataclass(frozen=True)
class Timing:
    basis: Annotated[str, _timing("BASIS", "Cycle times: actual, recommended or optimal.")] = (
        "actual"
    )
    pool: Annotated[str, _timing("BY", "What shares cars: each origin, or each lane.")] = "origin"
    service: Annotated[float, _timing("SHARE", "The share of orders to be on time.")] = 0.95
    grace: Annotated[float, _timing("DAYS", "How long an order may wait for a car.")] = 3
    growth: Annotated[float, _timing("SHARE", "More orders: 0.1 adds a tenth.")] = 0
    reserve: Annotated[float, _timing("SHARE", "More cars, for the shop: 0.1 is usual.")] = 0
    full_loads: Annotated[bool, _timing(None, "Ship each volume in full cars.", "--full-loads")] = (
        False
    )
    seed: Annotated[int, _timing("N", "The same seed gives the same result.")] = 0


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer each dataclass parameter as its fields, and hand the command the dataclass."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if is_dataclass(group := parameter.annotation) and isinstance(group, type):
            groups[parameter.name] = group
            parameters += inspect.signature(group).parameters.values()
        else:
            parameters.append(parameter)

    @wraps(command)
    def run(**given: Any) -> None:
        built = {
            name: group(**{key: given.pop(key) for key in get_type_hints(group)})
            for name, group in groups.items()
        }
        command(**built, **given)

    flat = [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in parameters]
    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in flat}
    return run
