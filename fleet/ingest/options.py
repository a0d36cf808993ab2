"""The options that settle how the user's files are read, and the checks on their values.

`fleet/options/reading.py` declares each option with its help text. `ReadOptions` holds the values
that were chosen, in the form that the reader uses.

`require(condition, option, value, expected)` raises `OptionError` unless the condition holds, and
`require_choice` unless the value is in a list. Where a test has failed already, either is called
just to word the error.

A *table* is a kind of input, such as Detail (the shipments), and a *field* is one of its columns.
Each has a `name` (`Ship Date`) and an `option`, as typed in a flag (`ship-date`). Both match, as
case and punctuation are ignored. A field's `key` (`ship_date`) is its name in the code.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date

from fleet.errors import InputError, OptionError, require, require_choice
from fleet.findings import Finding
from fleet.ingest.event_codes import Meaning, meaning_of
from fleet.ingest.names import squeeze
from fleet.ingest.schema import TABLES, TableSpec
from fleet.ingest.units import BARRELS, GALLONS, UNITS, US_GALLON, find_unit
from fleet.options.option import Choices, values
from fleet.options.reading import DATE_ORDERS, DECIMAL_MARKS, SAME_DAY_RULES

DENSITY_RANGE = (0.3, 3.5)  # kg/L: from liquefied gas to bromine
LONGEST_CYCLE = 3650  # days
_MOST_DAYS = 100_000  # a longer history can only be a slip of the keys
_SHORTEST_CYCLE = 0.01  # days
# The year, or fiscal year, before or after the word in `forecast2027` or `fy27forecast`
_FORECAST_YEAR = re.compile(r"(?<=forecast)(?:fy)?\d+$|^(?:fy)?\d+(?=forecast)")


@dataclass(frozen=True)
class ReadOptions:
    """The reading options of one run. Making one raises `OptionError` for a senseless value.

    Each attribute is the flag of that name, such as `--cycle-days`, except that `unread` comes
    from `--sheet`. None means not given.
    """

    since: date | None = None  # the first and last ship dates to read, which must differ
    until: date | None = None
    days: int | None = None  # the length of the history, where ship dates do not give it
    cycle_days: float | None = None  # the round trip on a route for which the files give none
    unit: str | None = None  # of the volumes that name none
    density: float | None = None  # kg/L, for loads that are given by weight
    gallon: str | None = None  # which gallon `gal` means: "us" or "imperial"
    barrel: str | float | None = None  # which barrel `bbl` means: a name such as "oil", or litres
    decimal: str | None = None  # "point" or "comma"
    date_order: str | None = None  # such as "dmy"
    column: Mapping[str, str] = field(default_factory=dict)  # field to header
    sheet: Mapping[str, str] = field(default_factory=dict)  # sheet to table, which may have many
    unread: tuple[str, ...] = ()  # tables that `--sheet TABLE=` leaves out
    skip_bad_rows: bool = False
    same_day: str | None = None  # what to make of several rows for one car on one day
    fill_down: bool = False  # whether a blank label repeats the one above
    as_of: date | None = None  # the last day of the tracking events, for those with no year
    event: Mapping[str, str] = field(default_factory=dict)  # a railroad's event code to its meaning
    only: tuple[tuple[str, str], ...] = ()  # a header, and a value whose rows are read
    skip: tuple[tuple[str, str], ...] = ()  # a header, and a value whose rows are left out

    @classmethod
    def chosen(cls, choices: Choices) -> "ReadOptions":
        """Return the options that the user chose, by flags or on a Settings sheet.

        `choices` has each reading option's value, its origin, and its `place`: a sheet and a cell.
        A senseless value raises `OptionError`, or `InputError` at its cell if Settings gave it.
        """
        options = values(choices)
        sheet_pairs = options["sheet"] or ()
        options["column"] = dict(options["column"] or ())
        options["event"] = dict(options["event"] or ())
        options["sheet"] = {name: table for table, name in sheet_pairs if name}
        options["unread"] = tuple(table for table, name in sheet_pairs if not name)
        options["only"] = tuple(options["only"] or ())
        options["skip"] = tuple(options["skip"] or ())
        try:
            return cls(**options)
        except OptionError as error:
            choice = choices[str(error.option).replace("-", "_")]
            if choice.origin != "settings":
                raise
            message = str(error).removeprefix("--")
            raise InputError(
                [Finding("error", *choice.place, message, "Unreadable value")]
            ) from None

    def __post_init__(self) -> None:
        self._check_numbers()
        self._check_words()
        self._check_pairs()

    def _check_numbers(self) -> None:
        if self.since and self.until:
            require(self.since < self.until, "since", str(self.since), f"before {self.until}")
        if self.days is not None:
            is_valid = 1 <= self.days <= _MOST_DAYS and self.days == int(self.days)
            require(is_valid, "days", self.days, f"a whole number from 1 to {_MOST_DAYS:,}")
        if self.cycle_days is not None:
            in_range = _SHORTEST_CYCLE <= self.cycle_days <= LONGEST_CYCLE
            expected = f"from {_SHORTEST_CYCLE} to {LONGEST_CYCLE:,}"
            require(in_range, "cycle-days", self.cycle_days, expected)
        if self.density is not None:
            low, high = DENSITY_RANGE
            require(low <= self.density <= high, "density", self.density, f"{low} to {high} kg/L")

    def _check_words(self) -> None:
        """Check the options that name one of a few things, and lower the case of fixed words."""
        if self.unit is not None and find_unit(self.unit) is None:
            require_choice("unit", self.unit, (unit.name for unit in UNITS))
        for option, value, allowed in (
            ("gallon", self.gallon, GALLONS),
            ("decimal", self.decimal, DECIMAL_MARKS),
            ("date-order", self.date_order, DATE_ORDERS),
            ("same-day", self.same_day, SAME_DAY_RULES),
        ):
            if value is not None:
                require_choice(option, value.lower(), allowed)
                object.__setattr__(self, option.replace("-", "_"), value.lower())  # it is frozen
        expected = f"{', '.join(BARRELS)} or a number of litres"
        require(0 < self.barrel_litres < math.inf, "barrel", self.barrel, expected)

    def _check_pairs(self) -> None:
        """Check the options that are typed as NAME=VALUE."""
        for name in self.column:
            if not any(_field_key(name, spec) for spec in TABLES):
                known = dict.fromkeys(column.option for spec in TABLES for column in spec.fields)
                require(False, "column", name, f"FIELD=HEADER, with one of {', '.join(known)}")
        for code, words in self.event.items():
            meanings = ", ".join(
                meaning.word for meaning in Meaning if meaning is not Meaning.UNKNOWN
            )
            is_valid = bool(squeeze(code)) and meaning_of(words) is not Meaning.UNKNOWN
            require(is_valid, "event", f"{code}={words}", f"CODE=MEANING, with one of {meanings}")
        for option, pairs in (("only", self.only), ("skip", self.skip)):
            for header, value in pairs:
                require(bool(header), option, f"={value}", "HEADER=VALUE")
        for table in (*self.sheet.values(), *self.unread):
            if table_named(table) is None:
                require_choice("sheet", table, (spec.option for spec in TABLES))

    @property
    def gallon_litres(self) -> float:
        """The litres in a gallon that the files do not name more exactly."""
        return GALLONS[self.gallon or "us"]

    @property
    def barrel_litres(self) -> float:
        """The litres in a barrel that the files do not name more exactly.

        It is NaN if `--barrel` is neither a name nor a number. `BARRELS` is in US gallons.
        """
        name = "oil" if self.barrel is None else str(self.barrel).lower()
        try:
            return BARRELS[name] * US_GALLON if name in BARRELS else float(name)
        except ValueError:
            return math.nan

    def headers_for(self, spec: TableSpec) -> dict[str, str]:
        """Return the headers that `--column` chose for this table, by the key of their field."""
        # A choice that names its table, as `detail.volume` does, is sorted last and so wins.
        pairs = sorted(self.column.items(), key=lambda pair: "." in pair[0])
        headers = {}
        for name, header in pairs:
            if key := _field_key(name, spec):
                headers[key] = header
        return headers

    def as_flags(self) -> tuple[str, ...]:
        """Return the options that are set, as command-line flags, to record how files were read."""
        flags = []
        for option in fields(self):
            flag = "--" + option.name.replace("_", "-")
            value = getattr(self, option.name)
            if option.name in ("column", "event"):
                flags += [f'{flag} "{name}={text}"' for name, text in value.items()]
            elif option.name in ("only", "skip"):
                flags += [f'{flag} "{header}={cell}"' for header, cell in value]
            elif option.name == "sheet":
                flags += [f'{flag} "{table}={name}"' for name, table in value.items()]
            elif option.name == "unread":
                flags += [f'--sheet "{table}="' for table in value]
            elif value is True:
                flags.append(flag)
            elif value:
                flags.append(f"{flag} {value}")
        return tuple(flags)


def table_named(name: str) -> TableSpec | None:
    """Return the kind of table that has this name or alias, or None if none has.

    A forecast's name may have a year, as in `Forecast 2027`.
    """
    key = _FORECAST_YEAR.sub("", squeeze(name))
    for spec in TABLES:
        if key in map(squeeze, (spec.name, *spec.aliases)):
            return spec
    return None


def _field_key(name: str, spec: TableSpec) -> str | None:
    """Return the key of the table's field that `volume` or `detail.volume` names, or None."""
    table_name, _, field_name = name.rpartition(".")
    if table_name and table_named(table_name) is not spec:
        return None
    for column in spec.fields:
        if squeeze(column.name) == squeeze(field_name):
            return column.key
    return None
