"""The ticks by which rows are left out, value by value: `--only` and `--skip` on the page."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from fleet.findings import TableReading
from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.phrases import count
from fleet.web.advice import Advice
from fleet.web.fields import NONE, pair_label, value_label

FILTERS = ("only", "skip")


class Tick(NamedTuple):
    """One value of a column."""

    value: str
    label: str
    is_ticked: bool


class TickGroup(NamedTuple):
    """The ticks of one option for one column."""

    name: str  # in the form, such as `skip:detail.Mode`
    legend: str
    ticks: list[Tick]
    stands_open: bool  # a warning advises it, or it is in use


def tick_groups(
    tables: Iterable[TableReading], advised: Sequence[Advice], reading: Mapping[str, Any]
) -> list[TickGroup]:
    """Make a group to skip by each unread column, and one for each filter advised or in use."""
    rows_by_column: dict[str, Counter[str]] = {}
    table_names = {}
    for table in tables:
        for column in table.unread_values:
            rows = rows_by_column.setdefault(column.name, Counter())
            rows.update({value or NONE: number for value, number in column.values})
            table_names[column.name] = table.table

    groups = []
    for option in map(OPTIONS.__getitem__, FILTERS):
        in_use = [
            (key, value or NONE) for key, value in map(option.pair, reading.get(option.name, ()))
        ]
        named = [(advice.key, advice.value) for advice in advised if advice.option is option]
        named = [(key, value) for key, value in named + in_use if key]
        open_columns = [key for key, _ in named]
        others = list(rows_by_column) if option.name == "skip" else []
        for key in dict.fromkeys(open_columns + others):
            rows = rows_by_column.get(key, Counter())
            values = [*rows, *(value for name, value in named if name == key and value)]
            if option.name == "only":
                values.append(EVERY_VALUE)
            ticks = [
                Tick(value, _label(option, value, rows[value]), (key, value) in in_use)
                for value in dict.fromkeys(values)
            ]
            legend = f"{pair_label(option, key)} is"
            if key in table_names:
                legend = f"{table_names[key]}: {legend[0].lower()}{legend[1:]}"
            groups.append(TickGroup(f"{option.name}:{key}", legend, ticks, key in open_columns))
    return groups


def _label(option: Option, value: str, rows: int) -> str:
    words = value_label(option, value)
    return f"{words} ({count(rows, 'row')})" if rows else words
