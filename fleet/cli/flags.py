"""Makes a command's flags from the declarations in `fleet.options`.

Typer learns a command's flags from the signature of its function. This module builds that
signature, and sorts the values that Typer passes back into a `Call`. A panel is a titled box of
flags in `--help`, and a metavar is the word that stands there for a flag's value. Settings is a
table of options in the user's workbook, which a flag overrules. A *switch* is an option that is on
or off, and takes no value.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from fleet.options.option import Option
from fleet.options.reading import READING

# The metavar of a flag that takes no value. With none at all, Typer would show a type's name.
NO_VALUE = " "
_OUTPUT_PANEL = "Output"
_READING_PANEL = "Reading the input"

# The argument is hidden, since Typer would list it with the name of a Python type; the command's
# description explains it instead. Typer does not test that the files are readable, so that
# `fleet.load` can explain an unreadable one, with exit code 1.
_SOURCES = Annotated[list[Path], typer.Argument(metavar="SOURCE", hidden=True, readable=False)]
_ABOUT_SOURCES = (
    "SOURCE is a workbook, several workbooks, CSV or zip files, or a folder or pattern of them. "
    "Its Settings sheet may hold any option but those of Output."
)


@dataclass(frozen=True)
class Call:
    """The arguments that the user typed after a command.

    In `reading` and `options`, one that was not given is None, so that Settings can give it.
    """

    sources: Sequence[Path]
    reading: Mapping[str, Any]  # the options that say how to read the files, by name
    options: Mapping[str, Any]  # the command's own options, by name
    json: bool  # print JSON in place of text
    output: Path | None = None  # where the Excel report goes
    no_report: bool = False


class Command(TyperCommand):
    """A Typer command that lists `--help` without a type's name beside it."""

    def get_help_option(self, ctx: Any) -> Any:
        return _without_type_name(super().get_help_option(ctx))


class Group(TyperGroup):
    """A Typer group of commands that lists `--help` without a type's name beside it."""

    def get_help_option(self, ctx: Any) -> Any:
        return _without_type_name(super().get_help_option(ctx))


def _without_type_name(help_flag: Any) -> Any:
    if help_flag:
        help_flag.metavar = NO_VALUE
    return help_flag


def with_flags(
    run: Callable[[Call], None],
    description: str,
    panels: Mapping[str, Sequence[Option]],
    writes_report: bool,
) -> Callable[..., None]:
    """Return a function for Typer that gathers a command's arguments and passes them to `run`.

    The command takes the source files, the options in `panels` under their titles, the flags for
    output, and the reading options.
    """
    own_options = [option for options in panels.values() for option in options]
    parameters = [_parameter("sources", _SOURCES, inspect.Parameter.empty)]
    for panel, options in panels.items():
        parameters += _option_parameters(panel, options)
    parameters += _output_parameters(writes_report)
    parameters += _option_parameters(_READING_PANEL, READING)

    def command(**parsed: Any) -> None:
        call = Call(
            sources=parsed["sources"],
            reading=_option_values(READING, parsed),
            options=_option_values(own_options, parsed),
            json=parsed["json"],
            output=parsed.get("output"),
            no_report=parsed.get("no_report", False),
        )
        run(call)

    # Typer reads the help text and the flags from these three attributes.
    command.__doc__ = f"{inspect.cleandoc(description).strip()}\n\n{_ABOUT_SOURCES}"
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _option_values(options: Sequence[Option], parsed: Mapping[str, Any]) -> dict[str, Any]:
    """Return each option's value by name. A switch that `--no-...` turned off is False."""
    values = {}
    for option in options:
        turned_off = option.kind == "switch" and parsed[f"no_{option.name}"]
        values[option.name] = False if turned_off else parsed[option.name]
    return values


def _option_parameters(panel: str, options: Sequence[Option]) -> Iterator[inspect.Parameter]:
    """Yield a parameter for each option's flag.

    A switch also gets a hidden `--no-...` flag, with which the user can overrule Settings.
    """
    for option in options:
        text = option.help
        if option.default is not None and option.kind != "switch":
            text += f" Default: {option.default}."
        flag = typer.Option(
            f"--{option.flag}", help=text, metavar=option.metavar or NO_VALUE, rich_help_panel=panel
        )
        yield _parameter(option.name, Annotated[_value_type(option) | None, flag], None)
        if option.kind == "switch":
            off = typer.Option(f"--no-{option.flag}", hidden=True)
            yield _parameter(f"no_{option.name}", Annotated[bool, off], False)


def _value_type(option: Option) -> Any:
    """Return the type that Typer is to convert the option's text to."""
    if option.is_repeatable:
        return list[str]
    return {"whole": int, "number": float, "switch": bool}.get(option.kind, str)


def _output_parameters(writes_report: bool) -> Iterator[inspect.Parameter]:
    """Yield the parameter for `--json`, after those for `-o` and `--no-report` if they apply."""
    if writes_report:
        text = "The report. By default, in this folder."
        flag = _output_flag("-o", "--output", text=text, metavar="FILE")
        yield _parameter("output", Annotated[Path | None, flag], None)
        flag = _output_flag("--no-report", text="Write no report.")
        yield _parameter("no_report", Annotated[bool, flag], False)
    flag = _output_flag("--json", text="Print one JSON document instead.")
    yield _parameter("json", Annotated[bool, flag], False)


def _output_flag(*names: str, text: str, metavar: str = NO_VALUE) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, rich_help_panel=_OUTPUT_PANEL)


def _parameter(name: str, annotation: Any, default: Any) -> inspect.Parameter:
    kind = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, kind, default=default, annotation=annotation)
