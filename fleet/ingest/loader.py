"""`load` reads the user's files into a `Fleet`. The steps that it takes are in `steps.py`.

An option may be passed by the caller, or typed on a *Settings* sheet in the user's workbook. The
caller's wins. The `Log` gathers the notes, warnings and errors of all the steps.
"""

import gc
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from fleet.errors import OptionError
from fleet.ingest import steps
from fleet.ingest.files.sources import Sources, open_sources
from fleet.ingest.layout.cells import as_text
from fleet.ingest.layout.filters import without_overruled
from fleet.ingest.layout.settings import read_settings
from fleet.ingest.layout.unread import mention_files
from fleet.ingest.log import Log
from fleet.ingest.options import ReadOptions
from fleet.model import Fleet, Progress, no_progress
from fleet.options.keywords import takes_options
from fleet.options.option import choose
from fleet.options.reading import READING

PathLike: TypeAlias = str | os.PathLike[str]


@takes_options(READING)
def load(
    *sources: PathLike | Iterable[PathLike], progress: Progress = no_progress, **options: Any
) -> Fleet:
    """Read workbooks, text files, zip files, or folders or patterns of them.

    The options are those of the command line, and one that is None may come from Settings.
    `column` maps a field to its header, `sheet` a table to its sheet or sheets, and `event` an
    event code to its meaning. `only` and `skip` map a header to the value or values whose rows
    are read or left out. Raises `InputError` with every error found.
    """
    # Put the arguments in the form that the command line gives them in.
    given = _given_options(options)
    paths = _paths(sources)
    if not paths:
        raise OptionError("Name at least one workbook, CSV file or folder.")

    # Making the options checks them. Do so now, so that a wrong call fails before any file is read.
    ReadOptions.chosen(choose(READING, given, {}))

    # The cells are freed as `_read_fleet` returns, so the garbage collector never walks them.
    with _collector_paused():
        return _read_fleet(paths, given, progress)


def _read_fleet(paths: list[Path], given: Mapping[str, Any], progress: Progress) -> Fleet:
    """Take each step from the files to the fleet. `given` holds the caller's options by name."""
    log = Log()
    with ExitStack() as open_files:
        # Open the files, and say which ones were passed over.
        progress("Reading", 0, 3)
        opened = open_sources(paths, open_files)
        mention_files(opened.passed_over, log)

        # Fill in the options that the caller left out from the Settings sheets.
        inputs = _settle_options(opened, given, log)
        log.skip_bad_rows = inputs.options.skip_bad_rows

        # Find each table's header and rows.
        progress("Reading", 1, 3)
        tables = steps.find_tables(opened.sheets, inputs.options, log)

    # Turn cells into records. Detail goes first, since it shows how the dates are written.
    progress("Reading", 2, 3)
    detail = steps.read_detail(tables, inputs.options, log)
    options = steps.with_date_order(inputs.options, tables)
    records = steps.read_all_records(tables, detail, options, log)

    # Leave out what does not belong, and match up the cars and lanes of the tables.
    screened = steps.screen_records(records, options, log)
    history = steps.link_history(screened, options, log)

    # Check the whole, and build the fleet.
    return steps.build_fleet(history, inputs, options, log)


def _settle_options(opened: Sources, given: Mapping[str, Any], log: Log) -> steps.Inputs:
    """Return the options in force, together with the names of the files and their sheets.

    The Settings sheets are taken out of `opened.sheets`, so that no table is looked for on them.
    """
    sheet_names = tuple(dict.fromkeys(sheet.name for sheet in opened.sheets))
    settings = read_settings(opened.sheets, log)
    # Filters from the caller add to those of Settings, but `only` replaces any that contradict it.
    settings_in_force = without_overruled(settings, given["only"] or [])
    choices = choose(READING, given, settings_in_force)
    return steps.Inputs(opened.paths, sheet_names, settings, choices, ReadOptions.chosen(choices))


def _given_options(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments of `load` with each mapping as a list of pairs, or None if empty."""
    columns, events = arguments.get("column") or {}, arguments.get("event") or {}
    return {
        **arguments,
        "column": list(columns.items()) or None,
        "event": [(str(code), meaning) for code, meaning in events.items()] or None,
        "sheet": _pairs(arguments.get("sheet")),
        "only": _pairs(arguments.get("only")),
        "skip": _pairs(arguments.get("skip")),
    }


def _pairs(values_by_name: Mapping[str, object] | None) -> list[tuple[str, str]] | None:
    """Pair each name with its value, or with each of its values. Return None for no pairs.

    `{"Mode": ["Truck", "Barge"]}` gives `[("Mode", "Truck"), ("Mode", "Barge")]`.
    """
    pairs = []
    for name, values in (values_by_name or {}).items():
        if isinstance(values, Iterable) and not isinstance(values, str):
            pairs += [(name, as_text(value)) for value in values]
        else:
            pairs.append((name, as_text(values)))
    return pairs or None


def _paths(sources: Iterable[PathLike | Iterable[PathLike]]) -> list[Path]:
    """Return one flat list of paths, given sources that are each a path or several paths."""
    paths = []
    for source in sources:
        if isinstance(source, str | os.PathLike):
            paths.append(Path(source))
        else:
            paths += [Path(path) for path in source]
    return paths


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Turn off Python's garbage collector for the length of a `with` block.

    A million rows are a million lists, which the collector would walk again and again.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
