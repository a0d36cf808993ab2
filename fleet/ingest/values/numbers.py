"""Reads a column of numbers as people type them, and settles each table's decimal mark.

A cell may hold `about 6`, `6-8 weeks` or `25.4 thousand gal`. What follows the number, mostly a
unit, is its suffix, and is left for the caller to interpret.

A column is a `Cells`: its `distinct` values, and `codes`, each row's index among them. So each
value is parsed once. `table.unreadable` logs a fault for each marked row, and a warning's *alert*
is shown beside the answer.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.layout.cells import Cells, has_no_value
from fleet.ingest.layout.table import Table
from fleet.ingest.log import DOUBTFUL_UNIT
from fleet.ingest.numerals import (
    SHAPES,
    is_placeholder,
    parse_figure,
    parse_number,
    span_ends,
    split_number,
    without_hedges,
)
from fleet.ingest.options import LONGEST_CYCLE
from fleet.ingest.schema import DETAIL
from fleet.ingest.units import SCALED, factor_of, means_loads, split_scale
from fleet.ingest.vocabulary import passed_over
from fleet.phrases import quoted

# Of a span such as `6-8` these fields take the low end. The others, such as costs and days, take
# the high end. Either way the fleet is not made to look better than it may be.
_LESS_IS_CAUTIOUS = ("capacity", "available", "weight_limit")
_LEAP_DAY = 60  # the number that Excel gives to 29 February 1900, a day that never was


class Figures(NamedTuple):
    """One column of numbers, by row."""

    numbers: Floats  # NaN where blank or bad
    suffixes: Cells  # the text typed after each number, such as its unit


class _Evidence(NamedTuple):
    """What one table's numbers say about its decimal mark."""

    votes: Counter[str]  # for "point" or "comma", from values like 1,234.5 that only one can read
    ambiguous: list[tuple[str, str]]  # the field and text of values like 25.400 that either can


def read_numbers(table: Table, key: str, signed: bool = False) -> Figures:
    """Return a field's numbers and their suffixes, and log the cells that are no number.

    A negative number is bad too, unless `signed` is true.
    """
    cells, decimal = table[key], table.decimal or "point"
    if table.spec[key].kind == "days":
        cells = _undo_date_format(table, key)
    is_loaded_volume = key == "volume" and table.spec is DETAIL  # a fact, so never an estimate
    if not is_loaded_volume:
        cells = _without_estimates(table, key, cells)
    _warn_of_odd_header_words(table, key)
    parsed = [
        (value, "") if type(value) is float else parse_figure(value, decimal)
        for value in cells.distinct
    ]
    numbers = np.array([number for number, _ in parsed], np.float64)[cells.codes]
    unread = ~np.isfinite(numbers)
    if unread.any():
        _log_unread_cells(table, key, cells, unread)
    bad_sign = np.zeros(len(numbers), bool) if signed else ~unread & (numbers < 0)
    table.unreadable(key, bad_sign, "is negative. Correct it.")
    numbers = np.where(unread | bad_sign, np.nan, numbers)
    suffixes = cells.recoded([suffix for _, suffix in parsed])
    return _scaled_in_full(table, key, numbers, suffixes)


def _log_unread_cells(table: Table, key: str, cells: Cells, unread: Flags) -> None:
    """Log the `unread` cells, except for blanks and error cells, which have their own messages."""
    excused = cells.where(has_no_value)
    if not table.spec[key].required:
        excused |= cells.where(is_placeholder)
    decimal = table.decimal or "point"
    other = "comma" if decimal == "point" else "point"
    has_other_mark = unread & np.isfinite(cells.map(lambda cell: parse_number(cell, other), float))
    fault = f"does not fit the decimal {decimal} of this file. Retype it, or use --decimal."
    table.unreadable(key, has_other_mark, fault)
    table.unreadable(key, unread & ~excused & ~has_other_mark, "is not a number. Type the number.")


def _without_estimates(table: Table, key: str, cells: Cells) -> Cells:
    """Return the cells with `about 6` as `6`, and a span such as `6-8` as its cautious end."""
    figures, spans = list(cells.distinct), []
    for code, value in enumerate(figures):
        if type(value) is str and value:
            figures[code] = without_hedges(value, table.spec[key].kind)
            if ends := span_ends(figures[code], table.decimal or "point"):
                low, high = ends
                figures[code] = low if key in _LESS_IS_CAUTIOUS else high
                spans.append(code)
    settled = Cells(cells.codes, figures)
    is_span = np.isin(cells.codes, spans)
    if is_span.any():
        row = int(is_span.argmax())
        message = (
            f"{quoted(cells[row])} was read as {settled[row]}, and any other span in "
            "the column likewise. Type one figure to use another."
        )
        alert = ""
        if key not in ("lead_time", "notice_days"):
            alert = f"{table.spec[key].name} is a span, of which one end was used"
        table.log.warn(table.place(key, row), "Span", message, alert, table.spec.bears_on)
    return settled


def _scaled_in_full(table: Table, key: str, numbers: Floats, suffixes: Cells) -> Figures:
    """Return figures given in thousands or millions in full, with that word out of the suffixes.

    `25.4 thousand gal` becomes 25,400 with the suffix `gal`. A cell with a suffix gives its own
    scale. The others take the larger of the header's and the Unit column's, except that a row whose
    Unit is carloads is never scaled.
    """
    kind = table.spec[key].kind
    if kind not in SCALED or key not in table:
        return Figures(numbers, suffixes)
    default = np.full(len(table), _scale_in(table.header[key].unit), float)
    if kind == "volume":
        default = np.maximum(default, table["unit"].map(_scale_in, float))
        default[table["unit"].where(means_loads)] = 1
    scale = np.where(suffixes.holds(""), default, suffixes.map(_scale_in, float))
    return Figures(numbers * scale, suffixes.apply(lambda suffix: split_scale(suffix)[1]))


def _scale_in(unit: object) -> float:
    return split_scale(str(unit))[0]


def _warn_of_odd_header_words(table: Table, key: str) -> None:
    """Warn if a header has a unit and also a word that was not understood, and might change it."""
    if key not in table or table.spec[key].kind in ("money", "count"):
        return
    column = table.header[key]
    if column.unit and (words := passed_over(column.header, column.unit)):
        message = (
            f"{quoted(column.header)} was read in {column.unit}. If {quoted(words[0])} changes "
            "the unit, convert the figures; if not, take it out of the header."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)


def _undo_date_format(table: Table, key: str) -> Cells:
    """Return a column of days, with the cells that Excel turned into dates as durations again.

    20 days, formatted as a date or as h:mm, reach the reader as 20 January 1900.
    """
    cells, calendar = table[key], table.grid.calendar
    durations = {}
    for value in cells.distinct:
        if not isinstance(value, date):
            continue
        days = value.toordinal() - calendar.day_zero
        # `day_zero` allows for that false day, so it is one too early for the dates before it.
        if calendar.leap_1900 and days <= _LEAP_DAY:
            days -= 1
        if 0 <= days <= LONGEST_CYCLE:
            durations[value] = timedelta(days)
            if type(value) is datetime:
                durations[value] += value - datetime(value.year, value.month, value.day)
    if not durations:
        return cells
    column = table.header[key]
    if column.unit and factor_of(column.unit, "days", gallon=1) != 1:  # it says hours, or the like
        message = (
            f"The cells under {quoted(column.header)} are formatted as dates or times, so they "
            "were read as days. If they are plain numbers, give them a number format."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)
    return Cells(cells.codes, [durations.get(value, value) for value in cells.distinct])


def settle_decimal_marks(tables: Sequence[Table], option: str | None) -> None:
    """Set each table's `decimal` to "point" or "comma". The user's `option` wins, if there is one.

    Otherwise the values in the table's own file decide, else those of the files with the same
    separator between fields. Failing those, a semicolon between fields means a decimal comma, and
    anything else a point.
    """
    if option:
        for table in tables:
            table.decimal = option
        return
    evidence = [_gather_evidence(table) for table in tables]
    for table, own_evidence in zip(tables, evidence, strict=True):
        same_file: Counter[str] = Counter()
        same_separator: Counter[str] = Counter()
        for other, other_evidence in zip(tables, evidence, strict=True):
            if other.sheet.path == table.sheet.path:
                same_file += other_evidence.votes
            elif other.sheet.separator == table.sheet.separator:
                same_separator += other_evidence.votes
        if votes := same_file or same_separator:
            table.decimal = votes.most_common(1)[0][0]
        else:
            table.decimal = "comma" if table.sheet.separator == ";" else "point"
            _log_guessed_mark(table, own_evidence.ambiguous)


def _gather_evidence(table: Table) -> _Evidence:
    """Return what the numbers that were typed as text in a table show of its decimal mark."""
    votes: Counter[str] = Counter()
    ambiguous = []
    for key, cells in table.columns.items():
        if not table.spec[key].numeric:
            continue
        for value in cells.distinct:
            if type(value) is str and ("." in value or "," in value) and ":" not in value:
                parts = split_number(value)  # the sign, the digits and what follows
                # The decimal marks with which the digits are a valid number
                marks = [mark for mark in SHAPES if parts and SHAPES[mark].fullmatch(parts[1])]
                if len(marks) == 1:
                    votes[marks[0]] += 1
                elif marks:
                    ambiguous.append((key, value))
    return _Evidence(votes, ambiguous)


def _log_guessed_mark(table: Table, ambiguous: list[tuple[str, str]]) -> None:
    """Say how an ambiguous value was read, or ask for `--decimal` where a guess is not safe.

    A comma or a semicolon between fields implies the mark. In any other file, such as a workbook,
    25,400 is safely thousands, but 25.400 read as 25.4 is not safe.
    """
    if not ambiguous:
        return
    # Values such as 25.400, which are smaller if the point is the decimal mark
    with_point = [
        (key, value)
        for key, value in ambiguous
        if abs(parse_number(value, "point")) < abs(parse_number(value, "comma"))
    ]
    key, value = (with_point or ambiguous)[0]
    place = table.place(key, int(table[key].holds(value).argmax()))
    point, comma = (f"{parse_number(value, mark):g}" for mark in ("point", "comma"))
    if with_point and table.sheet.separator not in (",", ";"):
        message = (
            f"{quoted(value)} could be {point} or {comma}. "
            f"Add --decimal point for {point} or --decimal comma for {comma}."
        )
        table.log.refuse(place, "Decimal mark", message)
    else:
        taken, other = (point, "comma") if table.decimal == "point" else (comma, "point")
        message = f"{quoted(value)} was read as {taken}. If that is wrong, add --decimal {other}."
        table.log.note(place, "Decimal mark", message)
