"""A field of the page's forms. Each is made from an option, so every option has one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fleet.options.option import Option
from fleet.web.numbers import is_percent, read_number, show_number

NONE = "(none)"  # as a column or a sheet: leave it unread
# For the options whose flag would make a poor label.
_LABELS = {
    "service": "Service level",
    "shortage_cost": "Cost of a missed load",
    "reserve": "Reserve for the shop",
    "unlisted": "Unlisted cars",
    "unloading_days": "Longest customer dwell",
    "grace": "Days of grace",
    "start": "First month",
    "days": "Days in the period",
    "decimal": "Decimal mark",
    "same_day": "Same-day rows",
    "column": "Column",
    "event": "Event code",
}


@dataclass(frozen=True)
class Field:
    """One input, tick or list on the page."""

    option: Option
    name: str  # in the form: the option's, or for a part of it, such as `column:volume`
    label: str
    values: Sequence[str] = ()  # those that it starts with; only a list of sheets has several
    choices: Sequence[str] = ()
    hint: str = ""  # shown while it is blank

    @property
    def unit(self) -> str:
        if is_percent(self.option):
            return "%"
        if self.option.metavar == "DAYS" or self.option.name.endswith("_days"):
            return "days"
        return ""

    def read(self, typed: str) -> Any:
        """Return the value that was typed or ticked. Raises `OptionError`."""
        if self.option.kind == "switch":
            return typed == "yes"
        if self.option.kind == "by place":
            return read_number(self.option, self.label, typed)
        if self.option.kind in ("whole", "number"):
            return self.option.checked(read_number(self.option, self.label, typed))
        return self.option.checked(typed)


def option_field(option: Option, value: Any, choices: Sequence[str] = ()) -> Field:
    """Make the field for a whole option, which starts at `value` unless that is None."""
    if value is None:
        values = []
    elif option.kind in ("whole", "number", "by place"):
        values = [show_number(option, value)]
    else:
        values = [option.shown(value)]
    return Field(option, option.name, label_of(option), values, choices or option.choices)


def label_of(option: Option) -> str:
    return _LABELS.get(option.name, option.flag.replace("-", " ").capitalize())


def pair_label(option: Option, key: str) -> str:
    """Label the field for one NAME=VALUE of an option, as in `Column for Detail: Volume`."""
    if option.name == "event":
        return f"Event {key} means"
    if option.name in ("column", "sheet"):
        return f"{label_of(option)} for {key.replace('-', ' ').replace('.', ': ').title()}"
    return f"{label_of(option)} {key}"
