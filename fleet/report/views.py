"""Hands a result to the module that prints it, turns it into JSON or lays it out in Excel.

A view is one of those three forms, and has a package here: `terminal`, `json` or `excel`. Each
package has one module for each kind of result, named as the result's `kind`. Only the module in
use is imported, so a command does not wait for the libraries of the other views.
"""

from __future__ import annotations

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from fleet import Analysis, Check, Cycles, Leases, Plan, Review, Simulation
    from fleet.report.excel.book import Book
    from fleet.report.json.common import Document
    from fleet.report.terminal.screen import Screen

# The results that have an Excel report: all but `Check`.
Reported: TypeAlias = "Analysis | Cycles | Simulation | Plan | Leases | Review"


def show(screen: Screen, result: Reported | Check) -> None:
    """Print the summary of a result in the terminal."""
    _view_module("terminal", result).show(screen, result)


def document(result: Reported | Check) -> Document:
    """Return a result as the dictionary that `--json` prints."""
    content: Document = _view_module("json", result).document(result)
    return content


def make_book(result: Reported) -> Book:
    """Return the Excel report of a result, ready to be saved."""
    # The annotation rules this out, but a caller of `fleet.write_report` can pass any result.
    if result.kind == "check":  # type: ignore[comparison-overlap]
        raise TypeError("The result of check has no Excel report.")
    book: Book = _view_module("excel", result).make_book(result)
    return book


def _view_module(
    view: Literal["terminal", "json", "excel"], result: Reported | Check
) -> ModuleType:
    return import_module(f"fleet.report.{view}.{result.kind}")
