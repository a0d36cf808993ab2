"""The `Option`, which declares one thing that the user can set, and how its value is chosen.

One declaration gives the option's flag (`--loading-days`), its keyword argument (`loading_days`),
its field on the web page, and its row in Settings: a table of options in the user's workbook.
`choose` picks the value that holds, from those of the call, of Settings and of the declaration.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Real
from typing import Any, Literal, NamedTuple, TypeAlias

from fleet.errors import require, require_choice

# The kinds of value. "Held" is the form that a value has once `Option.checked` has passed it.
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
# A "by place" option gives a number for each customer, whose PLACE is a lane's destination. The
# Python API takes 7 (for all customers), "MILL=7", {"MILL": 7} or [6, "MILL=7"].
ByPlace: TypeAlias = float | str | Mapping[str, float] | Iterable[float | str]
EVERY_PLACE = ""  # the place of a number that was given with none


class Rule(NamedTuple):
    """A test that an option's value must pass. For "by place", each number is tested alone."""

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
    # Stands for the value in `--help`. Three words also say what a number measures: AMOUNT is
    # money, DAYS is days, and SHARE is a fraction, so that 7% is held as 0.07.
    metavar: str
    help: str
    default: Any = None
    rule: Rule | None = None
    choices: tuple[str, ...] = ()  # the only values allowed, if any; unrelated to `Choice` below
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
        """Return whether the value is in the workbook's currency, which `unit` cannot know."""
        return self.metavar == "AMOUNT"

    @property
    def is_percent(self) -> bool:
        """Return whether the page and the reports show the value in percent: 95 for 0.95.

        That holds for each SHARE whose rule gives the page's field a range. The one with no range,
        the solver's `gap`, is shown as a plain fraction.
        """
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
        """Return the value in its held form, or raise `OptionError` if it is not allowed.

        Dates, months and "by place" values may come as text. Other kinds the caller has parsed: a
        number or a switch is a Python one, and "pairs" are a list of what `pair` returns.
        """
        if self.kind == "by place":
            return self._checked_by_place(value)
        if self.kind in ("date", "month"):
            value = self._checked_date(value)
        self._require_rule(value)
        if self.kind == "names":
            names = [value] if isinstance(value, str) else list(value)
            for name in names:
                self._require_allowed(name)
            return names
        if self.kind == "whole":
            require(value % 1 == 0, self.flag, value, "a whole number")
            value = int(value)
        self._require_allowed(value)
        return value

    def shown(self, value: Any) -> str:
        """Write a held value as one line for the user to read, with any repeats joined by ", "."""
        if value is None:
            return ""
        return ", ".join(self.entries(value))

    def entries(self, value: Any) -> list[str]:
        """Write a held value as cells that Settings can read back: one, or one for each repeat."""
        if self.kind == "by place":
            return [_place_and_number(place, number) for place, number in value]
        if self.kind == "pairs":
            return ["=".join(pair) for pair in value]
        if self.kind == "names":
            return list(value)
        if value is None:
            return [""]
        if self.kind == "switch":
            return ["yes" if value else "no"]
        if self.kind == "month":
            return [f"{value:%Y-%m}"]
        if self.kind == "number":
            return [f"{value:.12g}"]
        return [str(value)]

    def pair(self, text: str) -> tuple[str, str]:
        """Split one NAME=VALUE text of a "pairs" option. Raises `OptionError` if it has no `=`."""
        name, equals_sign, value = text.partition("=")
        require(bool(equals_sign), self.flag, text, self.metavar)
        return name.strip(), value.strip()

    def _require_rule(self, value: Any) -> None:
        if self.rule:
            require(self.rule.holds(value), self.flag, value, self.rule.expected)

    def _require_allowed(self, value: Any) -> None:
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
            pairs.append((place.strip() or EVERY_PLACE, number))
        return pairs

    def _checked_date(self, value: Any) -> date:
        """Turn YYYY-MM-DD, a date or a datetime into a date.

        A "month" also takes YYYY-MM, as its first day. If it is given a day, the day means nothing.
        """
        is_month = self.kind == "month"
        if isinstance(value, str):
            lacks_day = is_month and len(value) == len("YYYY-MM")
            with suppress(ValueError):
                value = date.fromisoformat(f"{value}-01" if lacks_day else value)
        example = "a month such as 2027-01" if is_month else "a date such as 2027-06-30"
        require(isinstance(value, date), self.flag, value, example)
        day: date = value.date() if isinstance(value, datetime) else value
        return day


def _place_and_number(place: str, number: float) -> str:
    if place == EVERY_PLACE:
        return f"{number:.12g}"
    return f"{place}={number:.12g}"


class Choice(NamedTuple):
    """The value chosen for an option, and where it came from."""

    value: Any
    origin: Literal["given", "settings", "default"]  # "given" is as a flag, a keyword or a field
    # The sheet and cell of its row in Settings, for messages. It is not a customer's PLACE.
    place: tuple[str | None, str | None] = (None, None)


Choices: TypeAlias = Mapping[str, Choice]  # by the option's name


def choose(options: Iterable[Option], given: Mapping[str, Any], settings: Choices) -> Choices:
    """Return a choice for each option: the given value, else that of Settings, else the default.

    An option counts as not given if `given` lacks it or has None for it. Given "pairs" and
    "by place" values are added after those of Settings, so that the user can set one column or one
    customer and keep the rest. Where a name can have only one value, its last entry holds.
    "names" have no such parts to set, so a given list replaces that of Settings.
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
