"""What an option is, and how its value is chosen: a flag, else Settings, else its default."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from numbers import Real
from typing import Any, Literal, NamedTuple, TypeAlias

from fleet.errors import require, require_choice

# `names` may be repeated. So may `pairs`, each of which is NAME=VALUE, and `by place`, each of
# which is PLACE=NUMBER or a number for every place.
Kind: TypeAlias = Literal[
    "text", "whole", "number", "switch", "date", "month", "names", "pairs", "by place"
]
ByPlace: TypeAlias = float | str | Mapping[str, float] | Iterable[float | str]
EVERY_PLACE = ""


class Rule(NamedTuple):
    holds: Callable[[Any], bool]
    expected: str
    span: tuple[float, float] | None = None  # the least and the most, for a form's field


def between(low: float, high: float, expected: str) -> Rule:
    return Rule(lambda value: low <= value <= high, expected, (low, high))


@dataclass(frozen=True)
class Option:
    name: str  # as a keyword argument
    kind: Kind
    metavar: str
    help: str
    default: Any = None
    rule: Rule | None = None
    choices: tuple[str, ...] = ()
    title: str = ""  # for the page and the reports, where the flag would make a poor one

    @property
    def label(self) -> str:
        return self.title or self.flag.replace("-", " ").capitalize()

    @property
    def is_percent(self) -> bool:
        """Whether it is a share, which the page and the reports give in percent."""
        return self.metavar == "SHARE" and bool(self.rule and self.rule.span)

    @property
    def flag(self) -> str:
        return self.name.replace("_", "-")

    def checked(self, value: Any) -> Any:
        """The value as the work needs it. Raises `OptionError` if it makes no sense."""
        if self.kind == "by place":
            return self._by_place(value)
        if self.kind in ("date", "month"):
            value = self._as_date(value)
        if self.rule:
            require(self.rule.holds(value), self.flag, value, self.rule.expected)
        if self.kind == "whole":
            require(value % 1 == 0, self.flag, value, "a whole number")
            value = int(value)
        if self.kind == "names":
            value = [value] if isinstance(value, str) else list(value)
        for each in (value if self.kind == "names" else [value]) if self.choices else ():
            require_choice(self.flag, each, self.choices)
        return value

    def shown(self, value: Any) -> str:
        """As it would be typed in Settings."""
        if value is None:
            return ""
        if self.kind == "switch":
            return "yes" if value else "no"
        if self.kind in ("names", "pairs"):
            return ", ".join(each if self.kind == "names" else "=".join(each) for each in value)
        if self.kind == "by place":
            return ", ".join(self.entries(value))
        if self.kind == "month":
            return f"{value:%Y-%m}"
        return f"{value:.12g}" if self.kind == "number" else str(value)

    def entries(self, value: Any) -> list[str]:
        """As it would be typed in Settings, a row for each."""
        if self.kind == "by place":
            return [f"{place}={days:.12g}" if place else f"{days:.12g}" for place, days in value]
        if self.kind in ("names", "pairs"):
            return [self.shown([each]) for each in value]
        return [self.shown(value)]

    def pair(self, text: str) -> tuple[str, str]:
        name, sign, value = text.partition("=")
        require(bool(sign), self.flag, text, self.metavar)
        return name.strip(), value.strip()

    def _by_place(self, value: Any) -> list[tuple[str, float]]:
        if isinstance(value, Mapping):
            value = [f"{place}={number}" for place, number in value.items()]
        pairs = []
        for each in [value] if isinstance(value, str | Real) else value:
            place, _, text = str(each).rpartition("=")
            try:
                number = float(text)
            except ValueError:
                number = math.nan
            require(not math.isnan(number), self.flag, each, "a number, or PLACE=NUMBER")
            if self.rule:
                require(self.rule.holds(number), self.flag, number, self.rule.expected)
            pairs.append((place.strip(), number))
        return pairs

    def _as_date(self, value: Any) -> date:
        if isinstance(value, str):
            with suppress(ValueError):
                value = date.fromisoformat(
                    value + "-01" * (self.kind == "month" and len(value) == 7)
                )
        example = "a month such as 2027-01" if self.kind == "month" else "a date such as 2027-06-30"
        require(isinstance(value, date), self.flag, value, example)
        day: date = value.date() if isinstance(value, datetime) else value
        return day


class Choice(NamedTuple):
    """An option's value, and where it came from."""

    value: Any
    origin: Literal["given", "settings", "default"]
    place: tuple[str | None, str | None] = (None, None)  # the sheet and cell of a setting


Choices: TypeAlias = Mapping[str, Choice]


def choose(options: Iterable[Option], given: Mapping[str, Any], settings: Choices) -> Choices:
    """`given` has None for what was not given."""
    chosen = {}
    for option in options:
        value, setting = given[option.name], settings.get(option.name)
        if value is None:
            chosen[option.name] = setting or Choice(option.default, "default")
        elif option.kind == "pairs" and setting:
            chosen[option.name] = Choice([*setting.value, *value], "given", setting.place)
        elif option.kind == "by place" and setting:
            pairs = [*setting.value, *option.checked(value)]
            chosen[option.name] = Choice(pairs, "given", setting.place)
        else:
            chosen[option.name] = Choice(option.checked(value), "given")
    return chosen


def values(choices: Choices) -> dict[str, Any]:
    return {name: choice.value for name, choice in choices.items()}
