"""The page's checkboxes for `--only` and `--skip`, which pick rows by the value in a column.

Each column gets a group of checkboxes, with one for each of its values. A column is named by its
key, as the options take it, such as `detail.Mode`. An unread column is one that the reader has no
use for, such as a Mode of Rail or Truck. A filter is advised if a warning names it ("Add --skip
detail.Mode=Truck"). A blank cell has the value `NONE`, since a form cannot submit a blank.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fleet.findings import TableReading
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.phrases import count
from fleet.web.advice import Advice
from fleet.web.fields import NONE, ROW_FILTERS, pair_field_name, pair_label, value_label


class Checkbox(NamedTuple):
    """The checkbox for one value of a column."""

    value: str
    label: str
    is_checked: bool


class CheckboxGroup(NamedTuple):
    """The checkboxes of one option for one column."""

    name: str  # in the form, such as `skip:detail.Mode`
    legend: str
    boxes: list[Checkbox]
    in_view: bool  # a warning advises it or it is in use, so it is not folded away


class _Column(NamedTuple):
    """A column that was not read, and that has few enough values to pick rows by."""

    table: str
    rows_by_value: Counter[str]


def filter_groups(
    tables: Iterable[TableReading], advised: Sequence[Advice], reading: Mapping[str, Any]
) -> list[CheckboxGroup]:
    """Make a group for each filter that is advised or in use, and a `skip` for each unread column.

    `advised` has the options that the findings advise, and `reading` the options in use.
    """
    columns = _unread_columns(tables)
    groups = []
    for name in ROW_FILTERS:
        groups += _option_groups(OPTIONS[name], columns, advised, reading.get(name, ()))
    return groups


def _unread_columns(tables: Iterable[TableReading]) -> dict[str, _Column]:
    """Return the unread columns by key. A table on several sheets has its counts added up."""
    columns: dict[str, _Column] = {}
    for table in tables:
        for column in table.unread_values:
            _, rows_by_value = columns.setdefault(column.name, _Column(table.table, Counter()))
            rows_by_value.update({value or NONE: rows for value, rows in column.values})
    return columns


def _option_groups(
    option: Option, columns: Mapping[str, _Column], advised: Sequence[Advice], in_use: Iterable[str]
) -> list[CheckboxGroup]:
    """Make the groups of `only` or of `skip`. `in_use` has the option's HEADER=VALUE texts."""
    checked = [(key, value or NONE) for key, value in map(option.pair, in_use)]
    suggested = [(advice.key, advice.value) for advice in advised if advice.option is option]
    named_values: dict[str, list[str]] = {}  # by the keys that are advised or in use
    for key, value in suggested + checked:
        if key:
            named_values.setdefault(key, []).append(value)

    keys = list(named_values)
    if option.name == "skip":  # one group is enough for a column that nothing names
        keys += [key for key in columns if key not in named_values]

    groups = []
    for key in keys:
        column = columns.get(key)
        checked_values = {value for checked_key, value in checked if checked_key == key}
        boxes = _checkboxes(option, column, named_values.get(key, ()), checked_values)
        name, legend = pair_field_name(option, key), _legend(option, key, column)
        groups.append(CheckboxGroup(name, legend, boxes, in_view=key in named_values))
    return groups


def _checkboxes(
    option: Option, column: _Column | None, named_values: Iterable[str], checked_values: set[str]
) -> list[Checkbox]:
    """Make a box for each value that the column has, and for each that is advised or in use.

    `column` is None if the filter names a column whose values were not counted.
    """
    rows_by_value = column.rows_by_value if column else Counter()
    values = [*rows_by_value, *filter(None, named_values)]  # an advised placeholder is empty
    if option.name == "only":
        values.append(EVERY_VALUE)  # keeps every row, and so ends any guess about the column
    return [
        Checkbox(value, _box_label(option, value, rows_by_value[value]), value in checked_values)
        for value in dict.fromkeys(values)
    ]


def _legend(option: Option, key: str, column: _Column | None) -> str:
    """Return a group's heading, as in `Detail: leave out the rows where Mode is`."""
    legend = f"{pair_label(option, key)} is"
    if column:
        return f"{column.table}: {legend[0].lower()}{legend[1:]}"
    return legend


def _box_label(option: Option, value: str, rows: int) -> str:
    words = value_label(option, value)
    return f"{words} ({count(rows, 'row')})" if rows else words
