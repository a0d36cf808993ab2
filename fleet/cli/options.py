"""Turns the options' declarations into a command's flags."""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from fleet.options.option import Option
from fleet.options.reading import READING

_TYPES = {"whole": int, "number": float, "switch": bool, "names": list[str], "pairs": list[str]}
_TYPES["by place"] = list[str]
# The description says what it is, where typer would show the name of a Python type.
# The reader explains an unreadable file, with exit code 1.
_SOURCES = Annotated[list[Path], typer.Argument(metavar="SOURCE", hidden=True, readable=False)]
_ABOUT_SOURCES = (
    "SOURCE is a workbook, several workbooks, CSV or zip files, or a folder or pattern of them. "
    "Its Settings sheet may hold any option but those of Output."
)


@dataclass(frozen=True)
class Call:
    """What was typed. An option that was not is None, so that Settings can give it."""

    sources: Sequence[Path]
    reading: Mapping[str, Any]
    options: Mapping[str, Any]
    json: bool
    output: Path | None = None
    no_report: bool = False


def _untyped_help(option: Any) -> Any:
    if option:
        option.metavar = " "
    return option


class Command(TyperCommand):
    def get_help_option(self, ctx: Any) -> Any:
        return _untyped_help(super().get_help_option(ctx))


class Group(TyperGroup):
    def get_help_option(self, ctx: Any) -> Any:
        return _untyped_help(super().get_help_option(ctx))


def takes(
    panels: Mapping[str, Sequence[Option]], report: bool = True
) -> Callable[[Callable[[Call], None]], Callable[..., None]]:
    """Give a command these options under their headings, then those for output and reading."""
    own = [option for options in panels.values() for option in options]
    parameters = [_parameter("sources", _SOURCES, inspect.Parameter.empty)]
    for panel, options in panels.items():
        parameters += _flags(panel, options)
    parameters += _output_flags(report)
    parameters += _flags("Reading the input", READING)

    def decorate(command: Callable[[Call], None]) -> Callable[..., None]:
        def run(**typed: Any) -> None:
            reading, options = _given(READING, typed), _given(own, typed)
            command(Call(reading=reading, options=options, **typed))

        run.__name__ = command.__name__
        run.__doc__ = f"{inspect.getdoc(command)}\n\n{_ABOUT_SOURCES}"
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate


def _given(options: Sequence[Option], typed: dict[str, Any]) -> dict[str, Any]:
    """Takes these options out of `typed`."""
    given = {option.name: typed.pop(option.name) for option in options}
    return given | {
        option.name: False
        for option in options
        if option.kind == "switch" and typed.pop(f"no_{option.name}")
    }


def _parameter(name: str, annotation: Any, default: Any = None) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, default=default, annotation=annotation)


def _flag(kind: Any, panel: str, metavar: str, text: str, *names: str) -> Any:
    flag = typer.Option(*names, help=text, metavar=metavar or " ", rich_help_panel=panel)
    return Annotated[kind, flag]


def _flags(panel: str, options: Sequence[Option]) -> Iterator[inspect.Parameter]:
    for option in options:
        plain = option.default is None or option.kind == "switch"
        text = option.help if plain else f"{option.help} Default: {option.default}."
        kind: Any = _TYPES.get(option.kind, str)
        flag = _flag(kind | None, panel, option.metavar, text, f"--{option.flag}")
        yield _parameter(option.name, flag)
        if option.kind == "switch":  # to overrule Settings
            off = typer.Option(f"--no-{option.flag}", hidden=True)
            yield _parameter(f"no_{option.name}", Annotated[bool, off], False)


def _output_flags(report: bool) -> Iterator[inspect.Parameter]:
    if report:
        text = "The report. By default, in this folder."
        yield _parameter("output", _flag(Path | None, "Output", "FILE", text, "-o", "--output"))
        flag = _flag(bool, "Output", "", "Write no report.", "--no-report")
        yield _parameter("no_report", flag, False)
    flag = _flag(bool, "Output", "", "Print one JSON document instead.", "--json")
    yield _parameter("json", flag, False)
