"""The page's form for the reading options, with which the user corrects how the files are read.

A reading option says, for instance, which column holds the volume or what unit it is in. `READING`
declares them all, and a dict called `reading` has the values in use, by option name. A warning or
an error about the files may advise an option ("Add --unit gal"), whose field then comes first.

Some options take NAME=VALUE texts, called pairs, in which the NAME is the key:

    column, sheet   volume=Qty, detail=Sheet1   Where a field or a table is in the user's files.
    event           D=departed                  What a railroad's tracking code means.
    only, skip      Mode=Truck                  Which rows to read. These are the row filters.

A blank VALUE, as in `product=` for "read no column as the product", is `NONE` in the form, where a
blank means "not filled in".
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from starlette.datastructures import QueryParams

from fleet.errors import OptionError
from fleet.findings import Finding, TableReading
from fleet.ingest.event_codes import Meaning
from fleet.ingest.schema import TABLES
from fleet.ingest.units import BARRELS, GALLONS, UNITS
from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.options.reading import DATE_ORDERS, DECIMAL_MARKS, READING, SAME_DAY_RULES
from fleet.web.advice import Advice, advice_in
from fleet.web.contents import Contents
from fleet.web.fields import (
    NONE,
    ROW_FILTERS,
    Field,
    option_field,
    pair_field_name,
    pair_label,
    pair_words,
)
from fleet.web.row_filters import CheckboxGroup, filter_groups

# The options whose field is a drop-down list, with its entries. The options' own declarations list
# no allowed values, since the command line also takes other spellings, such as "litres" for L.
_DROP_DOWNS: dict[str, Sequence[str]] = {
    "unit": [unit.name for unit in UNITS],
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
    "gallon": list(GALLONS),
    "barrel": list(BARRELS),
    "same_day": SAME_DAY_RULES,  # how to count several rows of one car on one day
}
# Only an option's first so many advised keys get a field. More would bury those that matter.
_MOST_KEYS = 12


class NewPair(NamedTuple):
    """Two fields that add one NAME=VALUE to an option. A side that has no choices is typed."""

    option: Option
    key_choices: Mapping[str, str]  # each key, with the words that show it
    value_choices: Sequence[str]


class ReadingForm(NamedTuple):
    """The fields of all the reading options."""

    in_view: list[Field]  # those that a warning or an error advises, or that are in use
    folded: list[Field]  # the others, which are hidden until the user opens their section
    new_pairs: list[NewPair]  # one for each option that takes pairs, the row filters included
    filter_groups: list[CheckboxGroup]  # the row filters' checkboxes, a group for each column


def make_reading_form(
    findings: Iterable[Finding],
    tables: Iterable[TableReading],
    contents: Contents,
    reading: Mapping[str, Any],
    curable: bool,
) -> ReadingForm:
    """Make the form for files that were read with the options in `reading`.

    `findings` are the messages about the files, `tables` says how each sheet was read, and
    `contents` has the sheets and headers to choose from. `curable` says that the files were
    refused, and that skipping the bad rows would let them in.
    """
    serious = [finding for finding in findings if finding.level != "note"]
    advised = [advice for finding in serious for advice in advice_in(finding.message)]
    names_in_view = {advice.option.name for advice in advised} | reading.keys()
    if curable:
        names_in_view.add("skip_bad_rows")

    in_view, folded, new_pairs = [], [], []
    for option in READING:
        if option.kind == "pairs":
            choices = _value_choices(option, contents)
            if option.name not in ROW_FILTERS:  # a row filter's keys are in `filter_groups`
                in_view += _pair_fields(option, advised, reading.get(option.name, ()), choices)
            new_pairs.append(NewPair(option, _key_choices(option), choices))
            continue
        field = option_field(option, reading.get(option.name), _DROP_DOWNS.get(option.name, ()))
        if option.name in names_in_view:
            in_view.append(field)
        else:
            folded.append(field)
    return ReadingForm(in_view, folded, new_pairs, filter_groups(tables, advised, reading))


def _pair_fields(
    option: Option, advised: list[Advice], in_use: Iterable[str], choices: Sequence[str]
) -> list[Field]:
    """Make a field for each key of the option that is in use, or advised within `_MOST_KEYS`.

    A key can have several values, as when one table is read from a sheet for each year.
    """
    mentions = [advice.key for advice in advised if advice.option is option and advice.key]
    advised_keys = list(dict.fromkeys(mentions))
    values_by_key: dict[str, list[str]] = {key: [] for key in advised_keys[:_MOST_KEYS]}
    for key, value in map(option.pair, in_use):
        values_by_key.setdefault(key, []).append(value or NONE)
    return [
        Field(option, pair_field_name(option, key), pair_label(option, key), values, choices)
        for key, values in values_by_key.items()
    ]


def _key_choices(option: Option) -> dict[str, str]:
    """Return the keys to offer for an option, each with its words. With none, the key is typed.

    `TABLES` describes the tables that can be read. The `option` of a table or of one of its fields
    is its name as a flag spells it, so a key is like `fleet-list` or `detail.ship-date`.
    """
    if option.name == "sheet":
        return {table.option: table.name for table in TABLES}
    if option.name == "column":
        return {
            f"{table.option}.{column.option}": f"{table.name}: {column.name}"
            for table in TABLES
            for column in table.fields
            if column.in_template  # the usual ones, which `fleet template` puts in its workbook
        }
    return {}


def _value_choices(option: Option, contents: Contents) -> list[str]:
    """Return the values to offer for an option's keys. With none, the value is typed."""
    if option.name == "sheet":
        return [*contents.sheets, NONE]
    if option.name == "column":
        return [*contents.headers, NONE]
    if option.name == "event":  # all that a tracking code can mean, such as "departed"
        return [meaning.word for meaning in Meaning if meaning is not Meaning.UNKNOWN]
    return []


def reading_options(submitted: QueryParams) -> dict[str, Any]:
    """Return the options that are filled in, with each pair as NAME=VALUE. Raises `OptionError`."""
    reading: dict[str, Any] = {}
    for option in READING:
        if option.kind == "pairs":
            pairs = _submitted_pairs(option, submitted)
            if pairs:
                reading[option.name] = pairs
        else:
            typed = submitted.get(option.name, "").strip()
            if typed:
                field = option_field(option, None)  # a field knows how to parse its own text
                reading[option.name] = field.read(typed)
    return reading


def _submitted_pairs(option: Option, submitted: QueryParams) -> list[str]:
    """Return an option's NAME=VALUE texts, from the fields of its keys and from its `NewPair`.

    A key's field is named like `column:volume`. So is each ticked checkbox of a row filter.
    """
    prefix = pair_field_name(option, "")
    pairs = [
        (name.removeprefix(prefix), value)
        for name, value in submitted.multi_items()
        if name.startswith(prefix) and value
    ]
    new_key = submitted.get(f"{option.name}-key", "").strip()
    new_value = submitted.get(f"{option.name}-value", "").strip()
    if new_key and new_value:
        pairs.append((new_key, new_value))
    elif new_key or new_value:
        raise OptionError(f"Fill in both halves of --{option.flag}, or neither.")
    return [f"{key}={'' if value == NONE else value}" for key, value in pairs]


def describe_reading(reading: Mapping[str, Any]) -> list[str]:
    """Return a phrase for each reading option in use, or for each pair, as in `“Unit” = L`."""
    phrases = []
    for name, chosen in reading.items():
        option = OPTIONS[name]
        if option.kind == "pairs":
            for key, value in map(option.pair, chosen):
                words = pair_words(option, key, value or NONE) if key else f"“{option.label}”"
                phrases.append(words)
        else:
            phrases.append(f"“{option.label}” = {option.shown(chosen)}")
    return phrases
