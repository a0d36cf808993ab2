"""The reading options, which say how the user's files are to be read. `fleet.load` takes them.

Their values are checked in `fleet/ingest/options.py`, which knows the units and the tables. Each
declaration gives a name, a kind of value, the value's placeholder in `--help`, and the help text.
"""

from collections.abc import Mapping
from typing import Any

from fleet.options.option import Option

DATE_ORDERS = ("dmy", "mdy", "ymd", "julian")
DECIMAL_MARKS = ("point", "comma")
# Several rows of one car on one day are parts of one load, repeats of one row, or separate loads.
SAME_DAY_RULES = ("sum", "once", "separate")

READING = (
    Option("since", "date", "YYYY-MM-DD", "Leave out shipments before this date."),
    Option("until", "date", "YYYY-MM-DD", "Leave out shipments after this date."),
    Option(
        "only",
        "pairs",
        "HEADER=VALUE",
        "Read only the rows with this value. May be repeated.",
        title="Read only the rows where",
    ),
    Option(
        "skip",
        "pairs",
        "HEADER=VALUE",
        "Leave out the rows with this value. May be repeated.",
        title="Leave out the rows where",
    ),
    Option(
        "days",
        "whole",
        "N",
        "The period. By default, the first ship date to the last.",
        title="Days in the period",
    ),
    Option(
        "cycle_days",
        "number",
        "N",
        "The days of a round trip when the car does not wait for an order.",
    ),
    Option("unit", "text", "UNIT", "For volumes with no unit: L, gal, bbl, lb, kg and so on."),
    Option("density", "number", "KG/L", "For loads that have no Density."),
    Option("gallon", "text", "KIND", "A bare gallon: us (default) or imperial."),
    Option(
        "barrel", "text", "KIND", "A bare barrel: oil (default), beer, liquid, whisky, or litres."
    ),
    Option(
        "decimal", "text", "MARK", "In numbers saved as text: point or comma.", title="Decimal mark"
    ),
    Option("date_order", "text", "ORDER", "In dates saved as text: dmy, mdy, ymd or julian."),
    Option("as_of", "date", "YYYY-MM-DD", "For events with no year: the feed's last day."),
    Option(
        "event",
        "pairs",
        "CODE=MEANING",
        "What an event code means, such as D=departed. May be repeated.",
        title="Event code",
    ),
    Option(
        "same_day",
        "text",
        "RULE",
        "Rows of one car on one day: sum, once or separate.",
        title="Same-day rows",
    ),
    Option("fill_down", "switch", "", "A blank label repeats the one above it.", False),
    Option("column", "pairs", "FIELD=HEADER", "The column for a field. May be repeated."),
    Option("sheet", "pairs", "TABLE=NAME", "The sheet for a table. May be repeated."),
    Option(
        "skip_bad_rows", "switch", "", "Go on without rows that have errors, and list them.", False
    ),
)


# The "pairs" options in which a NAME has one VALUE. In the others it may have several, as
# in `--skip Mode=Truck --skip Mode=Barge`.
_ONE_VALUE_PER_NAME = ("column", "event")


def load_arguments(typed: Mapping[str, Any]) -> dict[str, Any]:
    """Turn reading options as the user types them into keyword arguments for `fleet.load`.

    Each list of NAME=VALUE texts becomes a dict by NAME: `column=["car=Tank"]` gives
    `{"car": "Tank"}`, and `skip=["Mode=Truck"]` gives `{"Mode": ["Truck"]}`. Other values pass
    through unchanged.
    """
    arguments = dict(typed)
    for option in READING:
        if option.kind != "pairs":
            continue
        pairs = [option.pair(text) for text in typed.get(option.name) or ()]
        if option.name in _ONE_VALUE_PER_NAME:
            arguments[option.name] = dict(pairs)
        else:
            arguments[option.name] = _values_by_name(pairs)
    return arguments


def _values_by_name(pairs: list[tuple[str, str]]) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for name, value in pairs:
        values.setdefault(name, []).append(value)
    return values
