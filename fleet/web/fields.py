"""The fields of the page's two forms, and their labels.

One form says how to read the user's files, and the other tries changes to the answer. Each field is
made from an `Option`, which gives it its label, its kind of input and its checks. A "pairs" option,
whose values are NAME=VALUE, has a field for each NAME: its key. So `--column volume=Qty` is the
field `column:volume`, with the value Qty.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fleet.ingest.layout.filters import EVERY_VALUE
from fleet.options.option import Option
from fleet.web.numbers import read_number, show_number

# Stands for an empty VALUE, since a form treats a blank as not filled in. For a column or a sheet
# it means "leave it unread", and in a row filter "a blank cell".
NONE = "(none)"
ROW_FILTERS = ("only", "skip")  # the options that pick rows by the value in a column


@dataclass(frozen=True)
class Field:
    """One text box, checkbox or list on the page."""

    option: Option
    name: str  # in the form: the option's name, or for a part of it such as `column:volume`
    label: str
    values: Sequence[str] = ()  # what it starts with; only a list of sheets has several
    choices: Sequence[str] = ()  # if there are any, it is a list
    hint: str = ""  # shown while it is blank

    def read(self, typed: str) -> Any:
        """Return the option's value for the text that was submitted. Raises `OptionError`."""
        if self.option.kind == "switch":
            return typed == "yes"
        if not self.option.is_numeric:
            return self.option.checked(typed)
        number = read_number(self.option, self.label, typed)
        if self.option.kind == "by place":  # one customer's days; the caller adds which customer
            return number
        return self.option.checked(number)


def option_field(option: Option, value: Any, choices: Sequence[str] = ()) -> Field:
    """Make the field for a whole option, which starts at `value` unless that is None.

    `choices` makes the field a list of those values, in place of any that the option declares.
    """
    if value is None:
        values = []
    elif option.is_numeric:
        values = [show_number(option, value)]
    else:
        values = [option.shown(value)]
    return Field(option, option.name, option.label, values, choices or option.choices)


def pair_field_name(option: Option, key: str) -> str:
    """Return the form's name for the field of one key of an option, as in `column:volume`."""
    return f"{option.name}:{key}"


def pair_label(option: Option, key: str) -> str:
    """Return the label for the field of one key of an option, as in `Column for Detail: Volume`."""
    if option.name == "event":
        return f"Event {key} means"
    if option.name in ROW_FILTERS:
        header = key.partition(".")[2] or key  # without the table of `detail.Mode`
        return f"{option.label} {header}"
    if option.name in ("column", "sheet"):
        return f"{option.label} for {key.replace('-', ' ').replace('.', ': ').title()}"
    return f"{option.label} {key}"


def value_label(option: Option, value: str) -> str:
    """Return the VALUE of an option's NAME=VALUE in the page's words."""
    if option.name == "only" and value == EVERY_VALUE:  # `--only HEADER=*` keeps every row
        return "any value"
    if option.name in ROW_FILTERS and value == NONE:
        return "(blank)"
    return value


def pair_words(option: Option, key: str, value: str) -> str:
    """Return an option's NAME=VALUE in the page's words, as in `“Column for Volume” = Qty`.

    With an empty `value`, only the label is returned.
    """
    label = f"“{pair_label(option, key)}”"
    if not value:
        return label
    return f"{label} = {value_label(option, value)}"
