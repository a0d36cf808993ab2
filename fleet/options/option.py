"""The `Option`, which declares one thing that the user can set, and how its value is chosen.

One declaration gives the option's flag (`--loading-days`), its keyword argument (`loading_days`),
its row in the workbook's Settings table and its field on the web page. A value that is given in
the call beats one in Settings, which beats the default.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Real
from typing import Any, Literal, NamedTuple, TypeAlias

from fleet.errors import require, require_choice

Kind: TypeAlias = Literal[
    "text",
    "whole",  # a whole number
    "number",
    "switch",  # on or off
    "date",
    "month",  # held as a date
    "names",  # may be repeated; held as a list of texts
    "pairs",  # NAME=VALUE, which may be repeated; held as a list of (name, value)
    "by place",  # PLACE=NUMBER or NUMBER, which may be repeated; held as a list of (place, number)
]
# What the Python API takes for a "by place" option: 7, "MILL=7", {"MILL": 7} or [6, "MILL=7"].
ByPlace: TypeAlias = float | str | Mapping[str, float] | Iterable[float | str]
EVERY_PLACE = ""  # the place of a number that was given with none


class Rule(NamedTuple):
    """A test that an option's value must pass."""

    holds: Callable[[Any], bool]
    expected: str  # completes the message "--option must be ..."
    span: tuple[float, float] | None = None  # the least and the most that the page's field takes


def between(low: float, high: float, expected: str) -> Rule:
    """Return the rule that a number is from `low` to `high`, both included."""
    return Rule(lambda value: low <= value <= high, expected, (low, high))


@dataclass(frozen=True)
class Option:
    """The declaration of one option: its name, its kind of value, its default and its limits."""

    name: str  # as a keyword argument
    kind: Kind
    metavar: str  # stands for the value in `--help`; SHARE, AMOUNT and DAYS also give the unit
    help: str
    default: Any = None
    rule: Rule | None = None
    choices: tuple[str, ...] = ()  # the only values allowed, if there is such a list
    title: str = ""  # the label, where the name would make a poor one

    @property
    def flag(self) -> str:
        """Return the name as the command line spells it, without the leading dashes."""
        return self.name.replace("_", "-")

    @property
    def label(self) -> str:
        """Return the name as the page and the reports show it."""
        return self.title or self.flag.replace("-", " ").capitalize()

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("whole", "number", "by place")

    @property
    def is_repeatable(self) -> bool:
        return self.kind in ("names", "pairs", "by place")

    @property
    def is_money(self) -> bool:
        return self.metavar == "AMOUNT"

    @property
    def is_percent(self) -> bool:
        """Return whether the value is a share that the page and the reports give in percent."""
        return self.metavar == "SHARE" and bool(self.rule and self.rule.span)

    @property
    def unit(self) -> str:
        """Return the unit to show beside the number: "%", "days" or nothing."""
        if self.is_percent:
            return "%"
        if self.metavar == "DAYS" or self.name.endswith("_days"):
            return "days"
        return ""

    def checked(self, value: Any) -> Any:
        """Return a given value in the form that its `Kind` is held in, or raise `OptionError`."""
        if self.kind == "by place":
            return self._checked_by_place(value)
        if self.kind in ("date", "month"):
            value = self._checked_date(value)
        self._require_rule(value)
        if self.kind == "names":
            names = [value] if isinstance(value, str) else list(value)
            for name in names:
                self._require_choice(name)
            return names
        if self.kind == "whole":
            require(value % 1 == 0, self.flag, value, "a whole number")
            value = int(value)
        self._require_choice(value)
        return value

    def shown(self, value: Any) -> str:
        """Write a checked value as one line of text, in the form that Settings takes."""
        if value is None:
            return ""
        if self.is_repeatable:
            return ", ".join(self.entries(value))
        if self.kind == "switch":
            return "yes" if value else "no"
        if self.kind == "month":
            return f"{value:%Y-%m}"
        if self.kind == "number":
            return f"{value:.12g}"
        return str(value)

    def entries(self, value: Any) -> list[str]:
        """Write a checked value as cells of Settings, where each repeat has a row of its own."""
        if self.kind == "by place":
            return [f"{place}={days:.12g}" if place else f"{days:.12g}" for place, days in value]
        if self.kind == "pairs":
            return ["=".join(pair) for pair in value]
        if self.kind == "names":
            return list(value)
        return [self.shown(value)]

    def pair(self, text: str) -> tuple[str, str]:
        """Split NAME=VALUE into its name and value. Raises `OptionError` if it has no `=`."""
        name, equals_sign, value = text.partition("=")
        require(bool(equals_sign), self.flag, text, self.metavar)
        return name.strip(), value.strip()

    def _require_rule(self, value: Any) -> None:
        if self.rule:
            require(self.rule.holds(value), self.flag, value, self.rule.expected)

    def _require_choice(self, value: Any) -> None:
        if self.choices:
            require_choice(self.flag, value, self.choices)

    def _checked_by_place(self, value: Any) -> list[tuple[str, float]]:
        """Turn any form of `ByPlace` into a list of (place, number)."""
        if isinstance(value, Mapping):
            value = [f"{place}={number}" for place, number in value.items()]
        elif isinstance(value, str | Real):
            value = [value]
        pairs = []
        for entry in value:
            place, _, digits = str(entry).rpartition("=")  # a place's name may hold a "=" too
            try:
                number = float(digits)
            except ValueError:
                number = math.nan
            require(not math.isnan(number), self.flag, entry, "a number, or PLACE=NUMBER")
            self._require_rule(number)
            pairs.append((place.strip(), number))
        return pairs

    def _checked_date(self, value: Any) -> date:
        """Turn ISO text, a date or a datetime into a date. YYYY-MM gives the month's first day."""
        is_month = self.kind == "month"
        if isinstance(value, str):
            lacks_day = is_month and len(value) == len("YYYY-MM")
            with suppress(ValueError):
                value = date.fromisoformat(f"{value}-01" if lacks_day else value)
        example = "a month such as 2027-01" if is_month else "a date such as 2027-06-30"
        require(isinstance(value, date), self.flag, value, example)
        day: date = value.date() if isinstance(value, datetime) else value
        return day


class Choice(NamedTuple):
    """The value chosen for an option, and where it came from."""

    value: Any
    origin: Literal["given", "settings", "default"]
    place: tuple[str | None, str | None] = (None, None)  # the sheet and cell in Settings


Choices: TypeAlias = Mapping[str, Choice]  # by the option's name


def choose(options: Iterable[Option], given: Mapping[str, Any], settings: Choices) -> Choices:
    """Return a choice for each option: the given value, else that of Settings, else the default.

    An option counts as not given if `given` lacks it or has None for it. Given "pairs" and
    "by place" values are added after those of Settings, and do not replace them.
    """
    chosen = {}
    for option in options:
        value, setting = given.get(option.name), settings.get(option.name)
        if value is None:
            choice = setting or Choice(option.default, "default")
        elif setting and option.kind in ("pairs", "by place"):
            choice = Choice([*setting.value, *option.checked(value)], "given", setting.place)
        else:
            choice = Choice(option.checked(value), "given")
        chosen[option.name] = choice
    return chosen


def values(choices: Choices) -> dict[str, Any]:
    """Return the chosen values by option name, without their origins."""
    return {name: choice.value for name, choice in choices.items()}
