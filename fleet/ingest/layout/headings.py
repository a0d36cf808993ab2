"""Reads the headings of a grouped report.

A *heading* is a row such as `Destination: DEPOT`, which gives a field's value once for all the
rows below it. It is not the *header*, which is the row that names the columns.
"""

import re
from typing import Any

from fleet.ingest.names import tidy
from fleet.ingest.numerals import split_number
from fleet.ingest.schema import Field, TableSpec
from fleet.ingest.vocabulary import fields_named

# `Destination: DEPOT`, or `Destination . . . : DEPOT`.
_LABEL_AND_VALUE = re.compile(r"([^\W\d_][^:\d]{0,40}?) ?(?:\. ?)*: ?(.*)")
# Within one cell, the run of spaces before the next label or before a closing figure.
_GAP_BETWEEN_PARTS = re.compile(r"(?<=[^\s:])\s\s+(?=[^\W\d_](?:[^\s:]| \S){0,40}:|[\d,.]+\s*$)")
# An ending such as ` (12 loads)` or ` (continued)`, which is no part of the name.
_CLOSING_REMARK = re.compile(r" \((?:\d+ \w+|cont[\w'.]*|suite)\)$", re.IGNORECASE)
# A report may print its own filters, as in `Origin: All`. A blank, `All` or a date names no group.
_NOT_A_NAME = re.compile(r"\W*(?:all|tous|todos)?\W*|\d+[-/.]\w+[-/.]\d+.*", re.IGNORECASE)
_MOST_PARTS = 8  # room for four labels with their values; a fuller row is taken for data


def heading_in(row: list[Any], spec: TableSpec) -> dict[str, Any]:
    """Return the values that a heading gives, by field key, or {} if the row is no heading.

    A heading has nothing but `Label: value` pairs and, after one of them, figures. So `Origin:
    PLANT | 12` gives `{"origin": "PLANT"}`. A label that names no field is passed over.
    """
    if not any(type(cell) is str and ":" in cell for cell in row):
        return {}
    parts = _split_into_parts(row)
    if len(parts) > _MOST_PARTS:
        return {}
    values: dict[str, Any] = {}
    while parts:
        part = parts.pop(0)
        pair = _LABEL_AND_VALUE.fullmatch(part) if isinstance(part, str) else None
        if not pair:
            if values and (isinstance(part, float) or split_number(str(part))):
                continue  # the group's total
            return {}
        label, value = pair[1], _CLOSING_REMARK.sub("", pair[2])
        if not value and parts:  # the value stands in the next cell
            value = parts.pop(0)
        for key, _, _ in fields_named(label, spec.name):
            if _can_name_a_group(spec[key], value):
                values[key] = value
    return values


def _split_into_parts(row: list[Any]) -> list[Any]:
    """Return a row's filled cells, cutting up any cell that holds several labels."""
    parts: list[Any] = []
    for cell in row:
        if isinstance(cell, str):
            parts += [tidy(part) for part in _GAP_BETWEEN_PARTS.split(cell) if part]
        else:
            parts.append(cell)
    return parts


def _can_name_a_group(field: Field, value: Any) -> bool:
    """Tell whether rows can be grouped by this value: any for a date field, a name for text."""
    if field.kind == "text":
        return isinstance(value, str | float) and not _NOT_A_NAME.fullmatch(str(value))
    return field.kind == "date"
