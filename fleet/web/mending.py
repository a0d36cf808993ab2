"""The choices that settle how files are read, and the reading options that they give."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NamedTuple

from starlette.datastructures import QueryParams

from fleet.errors import InputError, OptionError
from fleet.findings import Finding
from fleet.ingest.event_codes import Meaning
from fleet.ingest.files.sources import open_sources
from fleet.ingest.options import DATE_ORDERS
from fleet.ingest.schema import TABLES
from fleet.ingest.units import BARRELS, GALLONS, UNITS
from fleet.options import OPTIONS
from fleet.options.reading import READING

_CHOICES = {
    "unit": [unit.name for unit in UNITS],
    "date_order": list(DATE_ORDERS),
    "decimal": ["point", "comma"],
    "gallon": list(GALLONS),
    "barrel": list(BARRELS),
    "same_day": ["sum", "once", "separate"],
}
_NAMED_PAIR = re.compile(r'--(column|sheet|event) "?([^"=]+)=')
_MOST_ASKED, _HEAD = 12, 30  # pairs; rows in which a header is looked for
NONE = "(none)"  # as a column or a sheet: leave it unread


class Field(NamedTuple):
    name: str  # an option's, or for one of a pair, as in `column:volume`
    label: str
    kind: str  # the option's
    help: str
    values: Sequence[str]
    choices: Sequence[str] = ()
    asked: bool = False  # by a finding


class Contents(NamedTuple):
    sheets: list[str]
    headers: list[str]


def look_into(paths: Sequence[Path]) -> Contents:
    """A sheet's header is taken to be its first row with the most text."""
    sheets: list[str] = []
    headers: list[str] = []
    with suppress(InputError), ExitStack() as stack:
        for sheet in open_sources(paths, stack).sheets:
            sheets.append(sheet.name)
            rows = [
                [x.strip() for x in row if isinstance(x, str) and any(map(str.isalpha, x))]
                for row in sheet.head().rows[:_HEAD]
            ]
            if rows:
                headers.extend(sorted(rows, key=len, reverse=True)[0])
    return Contents(*(list(dict.fromkeys(names)) for names in (sheets, headers)))


def fields(
    findings: Iterable[Finding], contents: Contents, reading: Mapping[str, Any], curable: bool
) -> list[Field]:
    """All of them. Those that the findings name, or that are in use, are marked as asked."""
    text = " ".join(each.message for each in findings if each.level != "note")
    text += " --skip-bad-rows" if curable else ""
    pairs = {
        pair: list[str]() for pair in _NAMED_PAIR.findall(text)[:_MOST_ASKED] if pair[1] != "CODE"
    }
    for option in ("column", "sheet", "event"):
        for key, value in map(OPTIONS[option].pair, reading.get(option, ())):
            pairs.setdefault((option, key), []).append(value or NONE)
    asked, found = set(pairs), []
    for spec in TABLES:
        pairs.setdefault(("sheet", spec.option), [])
        for column in (each for each in spec.fields if each.in_template):
            pairs.setdefault(("column", f"{spec.option}.{column.option}"), [])
    choices = {
        "column": [*contents.headers, NONE],
        "sheet": [*contents.sheets, NONE],
        "event": [each.word for each in Meaning if each is not Meaning.UNKNOWN],
    }
    for (option, key), values in pairs.items():
        name = key.replace("-", " ").replace(".", ": ").title()
        label = f"Event {key} means" if option == "event" else f"{option.title()} for {name}"
        is_asked = (option, key) in asked
        found.append(Field(f"{option}:{key}", label, option, "", values, choices[option], is_asked))
    for each in READING:
        if each.kind != "pairs":
            values = [each.shown(reading[each.name])] if each.name in reading else []
            is_asked = bool(values or re.search(rf"--{each.flag}\b", text))
            label, options = each.flag.replace("-", " ").capitalize(), _CHOICES.get(each.name, ())
            found.append(Field(each.name, label, each.kind, each.help, values, options, is_asked))
    return found


def reading_options(form: QueryParams) -> dict[str, Any]:
    """As they would be typed on the command line. Raises `OptionError`."""
    reading: dict[str, Any] = {}
    by_name = {each.name: each for each in READING}
    for name, typed in form.multi_items():
        key, _, first = name.partition(":")
        if not typed or not (option := by_name.get(key)):
            continue
        if option.kind == "pairs":
            reading.setdefault(key, []).append(f"{first}={'' if typed == NONE else typed}")
        elif option.kind in ("whole", "number"):
            try:
                reading[key] = option.checked(float(typed))
            except ValueError:
                raise OptionError(f"--{option.flag} must be a plain number.") from None
        else:
            reading[key] = True if option.kind == "switch" else option.checked(typed)
    return reading
