"""A field of the page's forms. Each is made from an option, so every option has one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.options.option import Option
from fleet.web.numbers import read_number, show_number

NONE = "(none)"  # as a column or a sheet: leave it unread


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
        if self.option.is_percent:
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
    return Field(option, option.name, option.label, values, choices or option.choices)


def pair_label(option: Option, key: str) -> str:
    """Label the field for one NAME=VALUE of an option, as in `Column for Detail: Volume`."""
    if option.name == "event":
        return f"Event {key} means"
    if option.name in ("only", "skip"):
        return f"{option.label} {key.partition('.')[2] or key}"
    if option.name in ("column", "sheet"):
        return f"{option.label} for {key.replace('-', ' ').replace('.', ': ').title()}"
    return f"{option.label} {key}"


def value_label(option: Option, value: str) -> str:
    """Put the VALUE of an option's NAME=VALUE in the page's words."""
    if option.name == "only" and value == EVERY_VALUE:
        return "any value"
    if option.name in ("only", "skip") and value == NONE:
        return "(blank)"
    return value
