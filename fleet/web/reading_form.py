"""The page's form for the reading options, with which the user corrects how the files are read.

A reading option says, for instance, which column holds the volume or what unit it is in. Messages
about the files advise such options by their flags, and the form puts the advised fields first.
Options whose values are NAME=VALUE are called pairs, and the NAME is the key.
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
from fleet.web.fields import NONE, ROW_FILTERS, Field, option_field, pair_field_name, pair_label
from fleet.web.row_filters import CheckboxGroup, filter_groups

# The options that the form offers as a list. They declare no `choices`, since `fleet.load` also
# takes other spellings.
_CHOICES: dict[str, Sequence[str]] = {
    "unit": [unit.name for unit in UNITS],
    "date_order": DATE_ORDERS,
    "decimal": DECIMAL_MARKS,
    "gallon": list(GALLONS),
    "barrel": list(BARRELS),
    "same_day": SAME_DAY_RULES,
}
_MOST_ADVISED_KEYS = 12  # for one option; more fields would bury the few that matter


class NewPair(NamedTuple):
    """Two fields that add one NAME=VALUE to an option. A side that has no choices is typed."""

    option: Option
    key_choices: Mapping[str, str]  # each key, with the words that show it
    value_choices: Sequence[str]


class ReadingForm(NamedTuple):
    """The fields of all the reading options."""

    in_view: list[Field]  # those that a warning or an error advises, or that are in use
    folded: list[Field]  # the others, which are hidden until the user opens their section
    new_pairs: list[NewPair]
    filter_groups: list[CheckboxGroup]


def make_reading_form(
    findings: Iterable[Finding],
    tables: Iterable[TableReading],
    contents: Contents,
    reading: Mapping[str, Any],
    curable: bool,
) -> ReadingForm:
    """Make the form for files that were read with the options in `reading`.

    `curable` says that the files were refused, and that skipping the bad rows would let them in.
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
            if option.name not in ROW_FILTERS:  # which have checkboxes instead
                in_view += _pair_fields(option, advised, reading.get(option.name, ()), choices)
            new_pairs.append(NewPair(option, _key_choices(option), choices))
            continue
        field = option_field(option, reading.get(option.name), _CHOICES.get(option.name, ()))
        if option.name in names_in_view:
            in_view.append(field)
        else:
            folded.append(field)
    return ReadingForm(in_view, folded, new_pairs, filter_groups(tables, advised, reading))


def _pair_fields(
    option: Option, advised: list[Advice], in_use: Iterable[str], choices: Sequence[str]
) -> list[Field]:
    """Make a field for each key of the option that is advised or in use."""
    advised_keys = [advice.key for advice in advised if advice.option is option and advice.key]
    values_by_key: dict[str, list[str]] = {key: [] for key in advised_keys[:_MOST_ADVISED_KEYS]}
    for key, value in map(option.pair, in_use):
        values_by_key.setdefault(key, []).append(value or NONE)
    return [
        Field(option, pair_field_name(option, key), pair_label(option, key), values, choices)
        for key, values in values_by_key.items()
    ]


def _key_choices(option: Option) -> dict[str, str]:
    """Return the keys to offer for an option, each with its words. With none, the key is typed."""
    if option.name == "sheet":
        return {table.option: table.name for table in TABLES}
    if option.name == "column":
        return {
            f"{table.option}.{field.option}": f"{table.name}: {field.name}"
            for table in TABLES
            for field in table.fields
            if field.in_template
        }
    return {}


def _value_choices(option: Option, contents: Contents) -> list[str]:
    """Return the values to offer for an option's keys. With none, the value is typed."""
    if option.name == "sheet":
        return [*contents.sheets, NONE]
    if option.name == "column":
        return [*contents.headers, NONE]
    if option.name == "event":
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
                reading[option.name] = option_field(option, None).read(typed)
    return reading


def _submitted_pairs(option: Option, submitted: QueryParams) -> list[str]:
    """Return an option's NAME=VALUE texts, from the fields of its keys and from its `NewPair`."""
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


def describe_choices(reading: Mapping[str, Any]) -> list[str]:
    """Return each reading option in the page's words, as in `“Unit” = L`."""
    phrases = []
    for name, chosen in reading.items():
        option = OPTIONS[name]
        if option.kind == "pairs":
            for key, value in map(option.pair, chosen):
                phrases.append(Advice(option, key, value or NONE).words)
        else:
            phrases.append(f"“{option.label}” = {option.shown(chosen)}")
    return phrases
