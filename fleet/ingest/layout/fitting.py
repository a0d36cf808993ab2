"""Tests whether a column's values could be those of a field, where its header leaves doubt.

A field's *kind* is what it holds, such as text, a date or a volume. The tests are loose: they
only help to choose columns, and `fleet.ingest.values` later parses each value strictly.
"""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from statistics import median
from typing import Any

from fleet.ingest.layout.cells import as_text, clean_cell, has_no_value
from fleet.ingest.month_names import parse_months
from fleet.ingest.numerals import is_placeholder, parse_figure, span_ends, without_hedges
from fleet.ingest.schema import Field
from fleet.ingest.units import means_loads, names_a_unit

# One value in this many is enough, since a column of lease ends may say `Owned` on most rows.
_ONE_FITTING_VALUE_IN = 3
# A year, or a digit beside a separator or a month's name.
_PART_OF_A_DATE = re.compile(r"\d{4}|\d\W+\w|[a-z]\W*\d", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_WHOLE_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}\b")  # such as 2027-01-31 or 31.1.27


def real_values(cells: Iterable[Any]) -> list[Any]:
    """Return the cleaned cells, without blanks, errors and placeholders such as `n/a`."""
    values = map(clean_cell, cells)
    return [value for value in values if not has_no_value(value) and not is_placeholder(value)]


def are_of_kind(field: Field, values: list[Any]) -> bool:
    """Tell whether enough of the values are of the field's kind. An empty list passes."""
    fitting = sum(_is_of_kind(field, value) for value in values)
    return _ONE_FITTING_VALUE_IN * fitting >= len(values)


def are_plausible(field: Field, values: list[Any]) -> bool:
    """Tell whether values are of the field's kind, with a median in any usual range it has."""
    if field.usual:
        lowest, highest = field.usual
        figures = (figure_in(field, value)[0] for value in values)
        positive = [figure for figure in figures if figure > 0]
        if positive and not lowest <= median(positive) <= highest:
            return False
    return are_of_kind(field, values)


def are_dates(values: list[Any]) -> bool:
    """Tell whether enough of the values are dates, in a column whose header does not say so.

    With no header to go by, a plain number is not taken for a date. An empty list fails.
    """
    if not values:
        return False
    not_numbers = [value for value in values if not as_text(value).replace(".", "").isdigit()]
    dates = sum(map(bool, parse_months(not_numbers)))
    return _ONE_FITTING_VALUE_IN * dates >= len(values)


def figure_in(field: Field, value: Any) -> tuple[float, str]:
    """Return a cell's number and unit, with whichever decimal mark reads the cell.

    The number is NaN if there is none. A range such as `10-12` gives its last figure.
    """
    if isinstance(value, float):
        return value, ""
    if not isinstance(value, str):
        return parse_figure(value, "point")
    text = without_hedges(value, field.kind)  # drops words such as `approx`
    if ends := span_ends(text, "point"):
        text = ends[-1]
    with_point = parse_figure(text, "point")
    return with_point if with_point[0] >= 0 else parse_figure(text, "comma")  # NaN fails the test


def _is_of_kind(field: Field, value: Any) -> bool:
    """Tell whether one value could be the field's.

    Any value but a date is text. A figure must not be negative, and any unit after it must suit the
    field, except that money may be followed by anything.
    """
    if field.key == "unit":
        return names_a_unit(as_text(value), "volume") or means_loads(value)
    if field.kind == "text":
        return not isinstance(value, date)
    if field.kind == "date":
        shape = _DIGIT if field.key == "time" else _PART_OF_A_DATE
        return isinstance(value, date | timedelta) or bool(shape.search(as_text(value)))
    if isinstance(value, str) and _WHOLE_DATE.match(value):
        return False
    number, unit = figure_in(field, value)
    return number >= 0 and (not unit or field.kind == "money" or names_a_unit(unit, field.kind))
