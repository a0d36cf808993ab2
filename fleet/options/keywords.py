"""Gives a function of the Python API a keyword argument for each of its options.

    @takes_options(CYCLES)
    def cycles(fleet: Fleet, *, progress: Progress = no_progress, **options: Any) -> Cycles:
        choices = choose(CYCLES, options, fleet.source.settings)

`help(cycles)` then lists `target_dwell`, `loading_days` and `customer` in place of `**options`.
`choose` fills in what the caller left out, from the workbook's Settings table or the defaults.
"""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from inspect import Parameter
from typing import Any, ParamSpec, TypeVar

from fleet.options.option import ByPlace, Kind, Option

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# What a caller may pass for each kind of option.
_TYPES: dict[Kind, Any] = {
    "text": str,
    "whole": int,
    "number": float,
    "switch": bool,
    "date": date | str,
    "month": date | str,
    "names": str | Iterable[str],
    "pairs": Mapping[str, str | Iterable[str]],
    "by place": ByPlace,
}


def takes_options(
    options: Iterable[Option],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Return a decorator that gives a function a keyword for each option, in place of `**options`.

    Any other keyword raises `TypeError`, as it would if the options were spelled out. The function
    gets only the options that the caller passed, unchecked: `choose` checks and completes them.
    """
    keywords = [_keyword(option) for option in options]

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        signature = _with_keywords(inspect.signature(function), keywords)

        @functools.wraps(function)
        def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            for name in kwargs:
                if name not in signature.parameters:
                    message = f"{function.__name__}() got an unexpected keyword argument {name!r}"
                    raise TypeError(message)
            return function(*args, **kwargs)

        call.__signature__ = signature  # type: ignore[attr-defined]
        return call

    return decorate


def _keyword(option: Option) -> Parameter:
    """Return the option's parameter. It defaults to None, so that Settings can give the value."""
    annotation = _TYPES[option.kind] | None
    return Parameter(option.name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def _with_keywords(signature: inspect.Signature, keywords: list[Parameter]) -> inspect.Signature:
    """Return the signature without `**options`, and with `keywords` before its own keywords."""
    own = signature.parameters.values()
    # The kinds of parameter are ordered: the positional kinds, keyword-only, and last `**options`.
    positional = [parameter for parameter in own if parameter.kind < Parameter.KEYWORD_ONLY]
    keyword_only = [parameter for parameter in own if parameter.kind == Parameter.KEYWORD_ONLY]
    return signature.replace(parameters=[*positional, *keywords, *keyword_only])
