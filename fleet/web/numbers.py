"""Reads a number as people type it into a field, and refuses one that could mean two things."""

import re

from fleet.errors import OptionError
from fleet.options.option import Option
from fleet.phrases import quoted

_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+")
# As in 1,234,567.89, 1.234,5 or 12 500. The decimal mark differs from the one between the groups.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[., '’])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[.,]\d*)?")


def show_number(option: Option, value: float) -> str:
    """Write a value so that `read_number` gives it back."""
    if not option.is_percent:
        return f"{value:.12g}"
    percent = value * 100
    return f"{percent:.12g}%" if _looks_like_a_share(option, percent) else f"{percent:.12g}"


def read_number(option: Option, label: str, typed: str) -> float:
    """Return the option's value. Raises `OptionError`, which names the field by its label."""
    text = " ".join(typed.replace("−", "-").split())
    has_percent_sign = option.is_percent and text.endswith("%")
    if has_percent_sign:
        text = text.removesuffix("%").strip()
    digits = text[1:].strip() if text.startswith(("-", "+")) else text
    number = _unsigned_number(option, label, digits)
    if number is None:
        raise OptionError(f"{label} must be a number, not {quoted(typed)}.")
    if text.startswith("-"):
        number = -number

    scale = 100 if option.is_percent else 1
    if option.is_percent and not has_percent_sign and _looks_like_a_share(option, number):
        raise OptionError(
            f"{label} is in percent. Type {number * 100:g} for {number * 100:g}%, or {number:g}% "
            "with its sign if you mean so little."
        )
    if option.rule and option.rule.span:
        low, high = (end * scale for end in option.rule.span)
        if not low <= number <= high:
            raise OptionError(f"{label} must be a number from {low:,.12g} to {high:,.12g}.")
    return round(number / scale, 12)


def _looks_like_a_share(option: Option, percent: float) -> bool:
    """Whether 0.95 may have been typed for 95%. Growth of 1% is usual, but service of 1% is not."""
    return 0 < abs(percent) < 1 or (option.name == "service" and percent == 1)


def _unsigned_number(option: Option, label: str, digits: str) -> float | None:
    """Read digits with either decimal mark and any grouping, or return None."""
    grouped, plain = _GROUPED.fullmatch(digits), _PLAIN.fullmatch(digits)
    if not grouped:
        return float(digits.replace(",", ".")) if plain else None
    ungrouped = float(digits.replace(grouped["mark"], "").replace(",", "."))
    never_has_three_decimals = option.kind == "whole" or option.metavar == "AMOUNT"
    if not plain or never_has_three_decimals:
        return ungrouped
    if grouped["mark"] == ".":  # as the page itself writes a fraction
        return float(digits)
    raise OptionError(
        f"{label}: {digits} could be {ungrouped / 1000:g} or {ungrouped:g}. Type one of those."
    )
