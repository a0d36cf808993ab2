"""Reads numbers and durations that were typed as text, such as `($1,234.50)` or `20d 4h`.

Wherever it appears, `decimal` is "point" or "comma": the decimal mark that the table uses.
"""

import math
import re
import unicodedata
from datetime import timedelta
from typing import Any

from fleet.ingest.currencies import currency_code

# A number with what may stand around it. The pattern's lines match, in turn: a sign or an
# accountant's opening bracket; a currency; a sign or bracket after that, as in `$-5`; and the
# digits, a minus at the end as SAP writes it, and a unit.
_PARTS = re.compile(
    r"(?P<open>\()?(?P<sign>[-+−])?"
    r"(?:(?:[A-Z]{0,3}|Mex|Can) ?[$€£¥](?: ?(?:US|CA)[DN]?)?|(?P<code>[A-Z]{3}))? ?"
    r"(?P<inner>[-−(])?"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d))*(?:[eE][-+]?\d+)?)(?P<minus>-$)?\)? ?(?P<unit>.*)"
)
_ACCOUNTING_ZERO = re.compile(r"[$€£¥] ?-|- ?[$€£¥]")  # Excel's accounting format shows 0 as `$ -`
_N = r"\d{1,9}(?:[.,]\d+)?"  # a number, with or without decimals
_DURATIONS = (
    # [h]:mm, after any days as Oracle, .NET, Power BI or PostgreSQL write them
    re.compile(
        r"\+?(?:(?P<d>\d{1,9})(?: ?(?:d|days?),? ?|[ .]|:(?=\d+:\d+:)))?"
        rf"(?P<h>\d{{1,9}}):(?P<m>\d\d)(?::(?P<s>{_N}))?"
    ),
    # ISO 8601, such as `p1dt12h`, which is how .ods files keep durations
    re.compile(
        rf"p(?=.*\d)(?:(?P<d>{_N})d)?(?:t(?:(?P<h>{_N})h)?(?:(?P<m>{_N})m)?(?:(?P<s>{_N})s)?)?"
    ),
    # 20d 4h, 4 h 30 min
    re.compile(
        rf"(?=\d+ ?[a-z]+,? ?\d)(?:(?P<d>\d{{1,9}}) ?(?:d|days?|j|jours?|d[ií]as?),? ?)?"
        rf"(?:(?P<h>{_N}) ?(?:h|hrs?|hours?|heures?|horas?),? ?)?"
        r"(?:(?P<m>\d\d?) ?(?:m|mins?|minutes?|minutos?|(?<=h\d\d)))? ?(?:(?P<s>\d\d?) ?s(?:ec)?)?"
    ),
)
_IN_A_DAY = {"d": 1, "h": 24, "m": 1440, "s": 86_400}  # by the name of a group in _DURATIONS
# For each decimal mark, the digits that are a valid number: ungrouped, grouped in thousands, or
# grouped in the Indian way, as 12,34,567.
SHAPES = {
    name: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", r"\."))
}
# For each decimal mark, a translation that makes those digits fit for `float`
_FOR_FLOAT = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_PLACEHOLDERS = frozenset(["", "-", "--", "–", "—", "n/a", "na", "null", "none", "nan"])
_ROUGHLY = re.compile(r"^(?:[~≈<≤]|approx\w*\.?|about|around|up to|max\w*\.?) ?(?=[\d$€£])", re.I)
_SPAN = re.compile(r"([$€£]?\d[\d.,]*) ?(?:[-–—]|to|à) ?([$€£]?\d[\d.,]*)(\D*)")
_WORDS_FOR_ZERO = {  # by the kind of figure
    "months": r"imm[eé]d\w*\.?|inmediat[oa]|(?:available |ready )?(?:now|immediately)|asap|ready"
    r"|(?:in |ex )?stock|prompt|on hand",
    "money": r"free|incl\w*\.?|waived|no charge|owned|nil",
    "count": r"none|nil|sold out|renewals? only",
}


def without_hedges(text: str, kind: str) -> str:
    """Return `about 6` as `6`, and a word such as `Immediate` or `Included` as `0`.

    Which words mean zero depends on the kind of figure, such as "months" or "money".
    """
    if re.fullmatch(_WORDS_FOR_ZERO.get(kind, "0"), text, re.IGNORECASE):
        return "0"
    return _ROUGHLY.sub("", text)


def span_ends(text: str, decimal: str) -> tuple[str, str] | None:
    """Return `6-8 weeks` as `6 weeks` and `8 weeks`, or None if the text is no rising range."""
    found = _SPAN.fullmatch(text)
    if not found:
        return None
    low, high, unit = found.groups()
    if parse_number(low, decimal) < parse_number(high, decimal):
        return low + unit, high + unit
    return None


def is_placeholder(value: Any) -> bool:
    """Say whether a cell is empty, or has text such as `n/a` or `-` that stands for no value."""
    return isinstance(value, str) and value.lower() in _PLACEHOLDERS


def split_number(text: str) -> tuple[int, str, str] | None:
    """Return a number's sign (1 or -1), its digits with their marks, and the unit after them.

    Return None if the text is no number. This runs for each figure of a text file, so the result
    is a plain tuple, which is quicker to make than a named one.
    """
    if text.isascii() and text.replace(".", "", 1).isdigit():
        return 1, text, ""
    if _ACCOUNTING_ZERO.fullmatch(text):
        return 1, "0", ""
    match = _PARTS.fullmatch(unicodedata.normalize("NFKC", text).removeprefix("'"))
    if match is None or (match["code"] and not currency_code(match["code"])):
        return None
    negative = match["open"] or match["inner"] or match["minus"] or match["sign"] in ("-", "−")
    sign = -1 if negative else 1
    return sign, match["digits"], match["unit"]


def parse_number(value: Any, decimal: str) -> float:
    """Return the number in a cell, or NaN if it holds none that is valid with this decimal mark."""
    return value if type(value) is float else parse_figure(value, decimal)[0]


def _duration_in_days(text: str) -> float | None:
    """Return the days in a duration such as `36:00` or `20d 4h`, or None for other text."""
    for pattern in _DURATIONS:
        if found := pattern.fullmatch(text):
            parts = found.groupdict("0").items()
            return sum(float(part.replace(",", ".")) / _IN_A_DAY[key] for key, part in parts)
    return None


def parse_figure(value: Any, decimal: str) -> tuple[float, str]:
    """Return the number in a cell of text or a duration, and the unit that the cell itself gives.

    `1,200 gal` gives 1200 and "gal". A duration comes back in days, whatever the header says. Any
    other cell gives NaN, even a float, which `parse_number` takes.
    """
    if isinstance(value, timedelta):
        return value / timedelta(days=1), "days"
    if not isinstance(value, str):
        return math.nan, ""
    if not value.replace(".", "").isdigit():
        days = _duration_in_days(value.lower())
        if days is not None:
            return days, "days"
    parts = split_number(value)
    if parts is None:
        return math.nan, ""
    sign, digits, unit = parts
    if not SHAPES[decimal].fullmatch(digits):
        return math.nan, ""
    return sign * float(digits.translate(_FOR_FLOAT[decimal])), unit
