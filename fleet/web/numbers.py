"""Reads a number as people type it into the page's fields, and writes one for a field.

The decimal mark may be a point or a comma, and digits may be grouped in thousands. A number that
could mean two things is refused. An option that is a share, such as 0.95, is typed in percent.
"""

import re

from fleet.errors import OptionError
from fleet.options.option import Option
from fleet.phrases import quoted

_UNGROUPED = re.compile(r"\d+[.,]?\d*|[.,]\d+")
# As in 1,234,567.89, 1.234,5 or 12 500. The decimal mark differs from the one between the groups.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[., '’])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d*)?")


def show_number(option: Option, value: float) -> str:
    """Write an option's value for its field, so that `read_number` gives the value back.

    A share of 0.95 is `95`. One of 0.005 is `0.5%`, since a bare 0.5 would be refused as unclear.
    """
    if not option.is_percent:
        return f"{value:.12g}"
    percent = value * 100
    return f"{percent:.12g}%" if _looks_like_a_share(option, percent) else f"{percent:.12g}"


def read_number(option: Option, label: str, typed: str) -> float:
    """Return the option's value for the text in its field.

    Raises an `OptionError`, which names the field by `label`, if the text is no number, could be
    two numbers, or is out of the option's range.
    """
    text = " ".join(typed.replace("−", "-").split())  # a typeset minus, and any kind of space
    has_percent_sign = option.is_percent and text.endswith("%")
    if has_percent_sign:
        text = text.removesuffix("%").strip()
    digits = text[1:].strip() if text.startswith(("-", "+")) else text
    number = _unsigned_number(option, label, digits)
    if number is None:
        raise OptionError(f"{label} must be a number, not {quoted(typed)}.")
    if text.startswith("-"):
        number = -number

    if option.is_percent and not has_percent_sign and _looks_like_a_share(option, number):
        raise OptionError(
            f"{label} is in percent. Type {number * 100:g} for {number * 100:g}%, or {number:g}% "
            "with its sign if you mean so little."
        )
    scale = 100 if option.is_percent else 1
    if option.rule and option.rule.span:  # the least and the most that the option takes
        low, high = (limit * scale for limit in option.rule.span)
        if not low <= number <= high:
            raise OptionError(f"{label} must be a number from {low:,.12g} to {high:,.12g}.")
    return round(number / scale, 12)


def _looks_like_a_share(option: Option, percent: float) -> bool:
    """Return whether a percentage may have been meant as a share, like 0.95 for 95%.

    A 1 is taken at its word, since growth of 1% is usual. But nobody wants a service level of 1%.
    """
    return 0 < abs(percent) < 1 or (option.name == "service" and percent == 1)


def _unsigned_number(option: Option, label: str, digits: str) -> float | None:
    """Return the number that unsigned digits stand for, or None if they are no number.

    1,125 and 1.125 can be read in two ways. For a whole number or money, both are 1125. For any
    other option, 1.125 is a decimal, and 1,125 raises `OptionError`.
    """
    grouped, ungrouped = _GROUPED.fullmatch(digits), _UNGROUPED.fullmatch(digits)
    if not grouped:
        return float(digits.replace(",", ".")) if ungrouped else None
    as_grouped = float(digits.replace(grouped["mark"], "").replace(",", "."))
    never_has_three_decimals = option.kind == "whole" or option.is_money
    if not ungrouped or never_has_three_decimals:
        return as_grouped
    if grouped["mark"] == ".":  # a decimal point, as the page itself writes one
        return float(digits)
    raise OptionError(
        f"{label}: {digits} could be {as_grouped / 1000:g} or {as_grouped:g}. Type one of those."
    )
