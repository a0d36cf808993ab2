"""Whether a column's values are those of a field."""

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


def filled(cells: Iterable[Any]) -> list[Any]:
    values = map(clean_cell, cells)
    return [each for each in values if not has_no_value(each) and not is_placeholder(each)]


def fits(field: Field, values: list[Any]) -> bool:
    """Whether they are of its kind. A third is enough, since `Owned` may stand for many a date."""
    return 3 * sum(_is_of_kind(field, value) for value in values) >= len(values)


def is_usual(field: Field, values: list[Any]) -> bool:
    """Whether they are also of the size that the field's figures have."""
    figures = (
        [x for value in values if (x := figure_in(field, value)[0]) > 0] if field.usual else []
    )
    if field.usual and figures and not field.usual[0] <= median(figures) <= field.usual[1]:
        return False
    return fits(field, values)


def holds_dates(values: list[Any]) -> bool:
    """With no header to go by, a number is not taken for a date."""
    dates = [each for each in values if not as_text(each).replace(".", "").isdigit()]
    return 3 * sum(map(bool, parse_months(dates))) >= len(values) > 0


def figure_in(field: Field, value: Any) -> tuple[float, str]:
    """Return a cell's number and unit, with whichever decimal mark reads it."""
    if not isinstance(value, str):
        return (value, "") if isinstance(value, float) else parse_figure(value, "point")
    text = without_hedges(value, field.kind)
    text = (span_ends(text, "point") or [text])[-1]
    found = parse_figure(text, "point")
    return found if found[0] >= 0 else parse_figure(text, "comma")


def _is_of_kind(field: Field, value: Any) -> bool:
    if field.key == "unit":
        return names_a_unit(as_text(value), "volume") or means_loads(value)
    if field.kind == "text":
        return not isinstance(value, date)
    if field.kind == "date":
        digits = r"\d{4}|\d\W+\w|[a-z]\W*\d" if field.key != "time" else r"\d"
        return isinstance(value, date | timedelta) or bool(re.search(digits, as_text(value), re.I))
    number, unit = figure_in(field, value)
    return number >= 0 and (not unit or field.kind == "money" or names_a_unit(unit, field.kind))
