"""The form that settles how files are read, and the reading options that it gives."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from starlette.datastructures import QueryParams

from fleet.errors import OptionError
from fleet.findings import Finding, TableReading
from fleet.ingest.event_codes import Meaning
from fleet.ingest.options import DATE_ORDERS
from fleet.ingest.schema import TABLES
from fleet.ingest.units import BARRELS, GALLONS, UNITS
from fleet.options import OPTIONS
from fleet.options.option import Option
from fleet.options.reading import READING
from fleet.web.advice import Advice, advice_in
from fleet.web.contents import Contents
from fleet.web.fields import NONE, Field, option_field, pair_label
from fleet.web.row_ticks import FILTERS, TickGroup, tick_groups

_CHOICES = {
    "unit": [unit.name for unit in UNITS],
    "date_order": list(DATE_ORDERS),
    "decimal": ["point", "comma"],
    "gallon": list(GALLONS),
    "barrel": list(BARRELS),
    "same_day": ["sum", "once", "separate"],
}
_MOST_PAIRS_ASKED = 12  # more would bury the few that matter


class NewPair(NamedTuple):
    """Two fields that add one NAME=VALUE to an option. Where a side has no choices, it is typed."""

    option: Option
    label: str
    keys: Mapping[str, str]  # the words for each NAME
    values: Sequence[str]


class MendingForm(NamedTuple):
    """The fields of all reading options. Only those in `asked` stand open."""

    asked: list[Field]  # a warning or an error advises them, or they are in use
    others: list[Field]
    new_pairs: list[NewPair]
    tick_groups: list[TickGroup]


def mending_form(
    findings: Iterable[Finding],
    tables: Iterable[TableReading],
    contents: Contents,
    reading: Mapping[str, Any],
    curable: bool,
) -> MendingForm:
    """Make the form. `curable` says that skipping the bad rows would let the files be read."""
    serious = [finding for finding in findings if finding.level != "note"]
    advised = [advice for finding in serious for advice in advice_in(finding.message)]
    open_names = {advice.option.name for advice in advised} | reading.keys()
    if curable:
        open_names.add("skip_bad_rows")

    form = MendingForm([], [], [], tick_groups(tables, advised, reading))
    for option in READING:
        if option.kind == "pairs":
            choices = _pair_values(option, contents)
            if option.name not in FILTERS:
                in_use = reading.get(option.name, ())
                form.asked.extend(_pair_fields(option, advised, in_use, choices))
            form.new_pairs.append(NewPair(option, option.label, _pair_keys(option), choices))
        else:
            field = option_field(option, reading.get(option.name), _CHOICES.get(option.name, ()))
            (form.asked if option.name in open_names else form.others).append(field)
    return form


def _pair_fields(
    option: Option, advised: list[Advice], in_use: Iterable[str], choices: Sequence[str]
) -> list[Field]:
    """Make a field for each NAME of the option that is advised or in use."""
    keys = [advice.key for advice in advised if advice.option is option and advice.key]
    values: dict[str, list[str]] = {key: [] for key in keys[:_MOST_PAIRS_ASKED]}
    for key, value in map(option.pair, in_use):
        values.setdefault(key, []).append(value or NONE)
    return [
        Field(option, f"{option.name}:{key}", pair_label(option, key), chosen, choices)
        for key, chosen in values.items()
    ]


def _pair_keys(option: Option) -> dict[str, str]:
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


def _pair_values(option: Option, contents: Contents) -> list[str]:
    if option.name == "sheet":
        return [*contents.sheets, NONE]
    if option.name == "column":
        return [*contents.headers, NONE]
    if option.name == "event":
        return [meaning.word for meaning in Meaning if meaning is not Meaning.UNKNOWN]
    return []


def reading_options(form: QueryParams) -> dict[str, Any]:
    """Return the filled form's options, with each pair as NAME=VALUE. Raises `OptionError`."""
    reading: dict[str, Any] = {}
    for option in READING:
        if option.kind == "pairs":
            if pairs := _filled_pairs(option, form):
                reading[option.name] = pairs
        elif typed := form.get(option.name, "").strip():
            reading[option.name] = option_field(option, None).read(typed)
    return reading


def _filled_pairs(option: Option, form: QueryParams) -> list[str]:
    prefix = f"{option.name}:"
    filled = [(name, value) for name, value in form.multi_items() if name.startswith(prefix)]
    pairs = [(name.removeprefix(prefix), value) for name, value in filled if value]
    key, value = (form.get(f"{option.name}-{side}", "").strip() for side in ("key", "value"))
    if key and value:
        pairs.append((key, value))
    elif key or value:
        raise OptionError(f"Fill in both halves of --{option.flag}, or neither.")
    return [f"{key}={'' if value == NONE else value}" for key, value in pairs]


def describe(reading: Mapping[str, Any]) -> list[str]:
    """Put each reading option in the page's words, as in `“Unit” = L`."""
    words = []
    for name, value in reading.items():
        option = OPTIONS[name]
        if option.kind == "pairs":
            pairs = map(option.pair, value)
            words += [Advice(option, key, chosen or NONE).words for key, chosen in pairs]
        else:
            words.append(f"“{option.label}” = {option.shown(value)}")
    return words
