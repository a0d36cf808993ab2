"""A column's numbers, and the decimal mark that they were typed with."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta

import numpy as np

from fleet.arrays import Floats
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

_LESS_IS_CAUTIOUS = ("capacity", "available", "weight_limit")
_LEAP_DAY = 60  # the number that Excel gives to 29 February 1900


def read_numbers(table: Table, key: str, signed: bool = False) -> tuple[Floats, Cells]:
    """A field's numbers, NaN where blank or bad, and the unit typed after each."""
    cells, decimal = table[key], table.decimal or "point"
    if table.spec[key].kind == "days":
        cells = _undo_date_format(table, key)
    if key != "volume" or table.spec is not DETAIL:  # what was loaded is no estimate
        cells = _plain_figures(table, key, cells)
    _warn_of_strange_words(table, key)
    parsed = [
        (value, "") if type(value) is float else parse_figure(value, decimal)
        for value in cells.distinct
    ]
    numbers = np.array([number for number, _ in parsed], np.float64)[cells.codes]
    unread = ~np.isfinite(numbers)
    if unread.any():
        told = cells.where(has_no_value)
        if not table.spec[key].required:
            told |= cells.where(is_placeholder)
        other = "comma" if decimal == "point" else "point"
        other_mark = unread & np.isfinite(cells.map(lambda each: parse_number(each, other), float))
        fault = f"does not fit the decimal {decimal} of this file. Retype it, or use --decimal."
        table.unreadable(key, other_mark, fault)
        table.unreadable(key, unread & ~told & ~other_mark, "is not a number. Type the number.")
    negative = ~unread & (numbers < 0) & (not signed)
    table.unreadable(key, negative, "is negative. Correct it.")
    units = Cells.of([unit for _, unit in parsed])
    numbers = np.where(unread | negative, np.nan, numbers)
    typed = Cells(units.codes[cells.codes], units.distinct)
    return _in_full(table, key, numbers, typed)


def _plain_figures(table: Table, key: str, cells: Cells) -> Cells:
    """A span counts as its cautious end."""
    figures, spans = list(cells.distinct), []
    for at, value in enumerate(figures):
        if type(value) is str and value:
            figures[at] = without_hedges(value, table.spec[key].kind)
            if ends := span_ends(figures[at], table.decimal or "point"):
                figures[at] = ends[0] if key in _LESS_IS_CAUTIOUS else ends[1]
                spans.append(at)
    if (rows := np.isin(cells.codes, spans)).any():
        at = int(rows.argmax())
        message = (
            f"{quoted(cells[at])} was read as {figures[cells.codes[at]]}, and any other span in "
            "the column likewise. Type one figure to use another."
        )
        alert = f"{table.spec[key].name} is a span, of which one end was used"
        alert = "" if key in ("lead_time", "notice_days") else alert
        table.log.warn(table.place(key, at), "Span", message, alert, table.spec.bears_on)
    return Cells(cells.codes, figures)


def _in_full(table: Table, key: str, numbers: Floats, typed: Cells) -> tuple[Floats, Cells]:
    """Thousands or millions are said in the cell, else in the Unit column or the header."""
    kind = table.spec[key].kind
    if kind not in SCALED or key not in table:
        return numbers, typed
    beside = np.full(len(table), split_scale(table.header[key].unit)[0], float)
    if kind == "volume":
        beside = np.maximum(beside, table["unit"].map(lambda x: split_scale(str(x))[0], float))
        beside[table["unit"].where(means_loads)] = 1
    own = typed.map(lambda suffix: split_scale(suffix)[0], float)
    scale = np.where(typed.holds(""), beside, own)
    return numbers * scale, typed.apply(lambda suffix: split_scale(suffix)[1])


def _warn_of_strange_words(table: Table, key: str) -> None:
    if key in table and table.spec[key].kind not in ("money", "count"):
        match = table.header[key]
        if match.unit and (words := passed_over(match.header, match.unit)):
            message = (
                f"{quoted(match.header)} was read in {match.unit}. If {quoted(words[0])} changes "
                "the unit, convert the figures; if not, take it out of the header."
            )
            table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)


def _undo_date_format(table: Table, key: str) -> Cells:
    """20 days, formatted as a date or as h:mm, reach the reader as 20 January 1900."""
    cells, calendar = table[key], table.grid.calendar
    lengths = {}
    for value in (each for each in cells.distinct if isinstance(each, date)):
        days = value.toordinal() - calendar.day_zero
        days -= calendar.leap_1900 and days <= _LEAP_DAY
        if 0 <= days <= LONGEST_CYCLE:
            time = value - datetime(*value.timetuple()[:3]) if type(value) is datetime else None
            lengths[value] = timedelta(days) + (time or timedelta())
    if not lengths:
        return cells
    header = table.header[key]
    if header.unit and factor_of(header.unit, "days", 1) != 1:
        message = (
            f"The cells under {quoted(header.header)} are formatted as dates or times, so they "
            "were read as days. If they are plain numbers, give them a number format."
        )
        table.log.warn(table.place(key), "Doubtful unit", message, DOUBTFUL_UNIT)
    return Cells(cells.codes, [lengths.get(each, each) for each in cells.distinct])


def settle_decimal_marks(tables: Sequence[Table], option: str | None) -> None:
    """Give each table its mark: from its file's values, then like files', then the separator."""
    evidence = [_evidence(table) if option is None else (Counter(), []) for table in tables]
    for table, (_, doubtful) in zip(tables, evidence, strict=True):
        same_file: Counter[str] = Counter()
        same_kind: Counter[str] = Counter()
        for other, (votes, _) in zip(tables, evidence, strict=True):
            if other.sheet.path == table.sheet.path:
                same_file += votes
            elif other.sheet.separator == table.sheet.separator:
                same_kind += votes
        if votes := same_file or same_kind:
            table.decimal = votes.most_common(1)[0][0]
        else:
            table.decimal = option or _by_separator(table, doubtful)


def _evidence(table: Table) -> tuple[Counter[str], list[tuple[str, str]]]:
    """Votes from the values that only one mark can read, and the values that either can."""
    votes: Counter[str] = Counter()
    doubtful = []
    for key, cells in table.columns.items():
        for value in cells.distinct if table.spec[key].numeric else ():
            if type(value) is str and ("." in value or "," in value) and ":" not in value:
                parts = split_number(value)
                fits = [name for name in SHAPES if parts and SHAPES[name].fullmatch(parts[1])]
                if len(fits) == 1:
                    votes[fits[0]] += 1
                elif fits:
                    doubtful.append((key, value))
    return votes, doubtful


def _by_separator(table: Table, doubtful: list[tuple[str, str]]) -> str:
    decimal = "comma" if table.sheet.separator == ";" else "point"
    if not doubtful:
        return decimal
    # With no separator to go by, 25,400 is safely thousands, but 25.400 read as 25.4 is not safe.
    with_point = [
        each
        for each in doubtful
        if abs(parse_number(each[1], "point")) < abs(parse_number(each[1], "comma"))
    ]
    key, value = (with_point or doubtful)[0]
    place = table.place(key, int(table[key].holds(value).argmax()))
    point, comma = (f"{parse_number(value, mark):g}" for mark in ("point", "comma"))
    if with_point and table.sheet.separator not in (",", ";"):
        message = (
            f"{quoted(value)} could be {point} or {comma}. "
            f"Add --decimal point for {point} or --decimal comma for {comma}."
        )
        table.log.refuse(place, "Decimal mark", message)
    else:
        taken, other = (point, "comma") if decimal == "point" else (comma, "point")
        message = f"{quoted(value)} was read as {taken}. If that is wrong, add --decimal {other}."
        table.log.note(place, "Decimal mark", message)
    return decimal
