"""The options that settle how input is read."""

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

DENSITY_RANGE = (0.3, 3.5)  # kg/L: from liquefied gas to bromine
LONGEST_CYCLE = 3650  # days
DATE_ORDERS = ("dmy", "mdy", "ymd", "julian")


@dataclass(frozen=True)
class ReadOptions:
    since: date | None = None
    until: date | None = None
    days: int | None = None
    cycle_days: float | None = None
    unit: str | None = None
    density: float | None = None
    gallon: str | None = None
    barrel: str | float | None = None
    decimal: str | None = None
    date_order: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    sheet: Mapping[str, str] = field(default_factory=dict)  # sheet name to table
    unread: tuple[str, ...] = ()  # tables that `--sheet TABLE=` leaves out
    skip_bad_rows: bool = False
    same_day: str | None = None
    fill_down: bool = False
    as_of: date | None = None
    event: Mapping[str, str] = field(default_factory=dict)
    only: tuple[tuple[str, str], ...] = ()  # pairs of a header and a value
    skip: tuple[tuple[str, str], ...] = ()

    @classmethod
    def chosen(cls, choices: Choices) -> "ReadOptions":
        """A value that makes no sense is an `InputError` at its cell, if Settings gave it."""
        options = values(choices)
        columns, sheets = options["column"] or (), options["sheet"] or ()
        options["column"], options["event"] = dict(columns), dict(options["event"] or ())
        options["sheet"] = {name: table for table, name in sheets if name}
        options["only"], options["skip"] = (tuple(options[name] or ()) for name in ("only", "skip"))
        try:
            return cls(**options, unread=tuple(table for table, name in sheets if not name))
        except OptionError as error:
            choice = choices[str(error.option).replace("-", "_")]
            if choice.origin != "settings":
                raise
            message = str(error).removeprefix("--")
            raise InputError(
                [Finding("error", *choice.place, message, "Unreadable value")]
            ) from None

    def __post_init__(self) -> None:
        if self.since and self.until:
            require(self.since < self.until, "since", str(self.since), f"before {self.until}")
        if self.days is not None:
            whole = 1 <= self.days <= 100_000 and self.days == int(self.days)
            require(whole, "days", self.days, "a whole number from 1 to 100,000")
        if self.cycle_days is not None:
            fits = 0.01 <= self.cycle_days <= LONGEST_CYCLE
            require(fits, "cycle-days", self.cycle_days, f"from 0.01 to {LONGEST_CYCLE:,}")
        if self.density is not None:
            low, high = DENSITY_RANGE
            require(low <= self.density <= high, "density", self.density, f"{low} to {high} kg/L")
        if self.unit is not None and find_unit(self.unit) is None:
            require_choice("unit", self.unit, (unit.name for unit in UNITS))
        for option, value, choices in (
            ("gallon", self.gallon, GALLONS),
            ("decimal", self.decimal, ("point", "comma")),
            ("date-order", self.date_order, DATE_ORDERS),
            ("same-day", self.same_day, ("sum", "once", "separate")),
        ):
            if value is not None:
                require_choice(option, value.lower(), choices)
                object.__setattr__(self, option.replace("-", "_"), value.lower())
        expected = f"{', '.join(BARRELS)} or a number of litres"
        require(0 < self.barrel_litres < math.inf, "barrel", self.barrel, expected)
        for name in self.column:
            if not any(_field_key(name, spec) for spec in TABLES):
                known = dict.fromkeys(each.option for spec in TABLES for each in spec.fields)
                require(False, "column", name, f"FIELD=HEADER, with one of {', '.join(known)}")
        for code, meaning in self.event.items():
            words = ", ".join(each.word for each in Meaning if each is not Meaning.UNKNOWN)
            sound = bool(squeeze(code)) and meaning_of(meaning) is not Meaning.UNKNOWN
            require(sound, "event", f"{code}={meaning}", f"CODE=MEANING, with one of {words}")
        for option, pairs in (("only", self.only), ("skip", self.skip)):
            for header, value in pairs:
                require(bool(header), option, f"={value}", "HEADER=VALUE")
        for table in (*self.sheet.values(), *self.unread):
            if table_named(table) is None:
                require_choice("sheet", table, (spec.option for spec in TABLES))

    @property
    def gallon_litres(self) -> float:
        return GALLONS[self.gallon or "us"]

    @property
    def barrel_litres(self) -> float:
        name = "oil" if self.barrel is None else str(self.barrel).lower()
        try:
            return BARRELS[name] * US_GALLON if name in BARRELS else float(name)
        except ValueError:
            return math.nan

    def headers_for(self, spec: TableSpec) -> dict[str, str]:
        """The `--column` choices that bear on this table, by field."""
        # One that names the table comes last, and so wins.
        choices = sorted(self.column.items(), key=lambda choice: "." in choice[0])
        return {key: header for name, header in choices if (key := _field_key(name, spec))}

    def as_flags(self) -> tuple[str, ...]:
        """The options that were given, as they are typed."""
        flags = []
        for option in fields(self):
            flag, value = "--" + option.name.replace("_", "-"), getattr(self, option.name)
            if option.name in ("column", "event"):
                flags += [f'{flag} "{name}={header}"' for name, header in value.items()]
            elif option.name in ("only", "skip"):
                flags += [f'{flag} "{header}={cell}"' for header, cell in value]
            elif option.name == "sheet":
                flags += [f'{flag} "{table}={name}"' for name, table in value.items()]
            elif option.name == "unread":
                flags += [f'--sheet "{table}="' for table in value]
            elif value:
                flags.append(flag if value is True else f"{flag} {value}")
        return tuple(flags)


def table_named(name: str) -> TableSpec | None:
    """A forecast's name may have a year, as in `Forecast 2027`."""
    key = re.sub(r"(?<=forecast)(?:fy)?\d+$|^(?:fy)?\d+(?=forecast)", "", squeeze(name))
    return next((spec for spec in TABLES if key in map(squeeze, (spec.name, *spec.aliases))), None)


def _field_key(name: str, spec: TableSpec) -> str | None:
    """The field of this table that `volume` or `detail.volume` names."""
    table, _, name = name.rpartition(".")
    if table and table_named(table) is not spec:
        return None
    return next((each.key for each in spec.fields if squeeze(each.name) == squeeze(name)), None)
