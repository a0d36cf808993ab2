"""What a number looks like when it is typed as text."""

import math
import re
import unicodedata
from datetime import timedelta
from typing import Any

from fleet.ingest.currencies import currency_code

_PARTS = re.compile(
    r"(?P<open>\()?(?P<sign>[-+−])?"
    r"(?:(?:[A-Z]{0,3}|Mex|Can) ?[$€£¥](?: ?(?:US|CA)[DN]?)?|(?P<code>[A-Z]{3}))? ?"
    r"(?P<inner>[-−(])?"
    r"(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d))*(?:[eE][-+]?\d+)?)(?P<minus>-$)?\)? ?(?P<unit>.*)"
)
_ACCOUNTING_ZERO = re.compile(r"[$€£¥] ?-|- ?[$€£¥]")
_N = r"\d{1,9}(?:[.,]\d+)?"
_DURATIONS = (
    # [h]:mm, after any days as Oracle, .NET, Power BI or PostgreSQL write them
    re.compile(
        r"\+?(?:(?P<d>\d{1,9})(?: ?(?:d|days?),? ?|[ .]|:(?=\d+:\d+:)))?"
        rf"(?P<h>\d{{1,9}}):(?P<m>\d\d)(?::(?P<s>{_N}))?"
    ),
    # ISO 8601, as ods keeps them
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
_IN_A_DAY = {"d": 1, "h": 24, "m": 1440, "s": 86_400}
SHAPES = {
    name: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", r"\."))
}
_PLAIN = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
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
    """`about 6` as `6`, and a word such as `Immediate` or `Included` as `0`."""
    zero = re.fullmatch(_WORDS_FOR_ZERO.get(kind, "0"), text, re.IGNORECASE)
    return "0" if zero else _ROUGHLY.sub("", text)


def span_ends(text: str, decimal: str) -> tuple[str, str] | None:
    """`6-8 weeks` as `6 weeks` and `8 weeks`."""
    found = _SPAN.fullmatch(text)
    if found and parse_number(found[1], decimal) < parse_number(found[2], decimal):
        return found[1] + found[3], found[2] + found[3]
    return None


def is_placeholder(value: Any) -> bool:
    """What people and programs put in an optional cell that has no value."""
    return isinstance(value, str) and value.lower() in _PLACEHOLDERS


def split_number(text: str) -> tuple[int, str, str] | None:
    """The sign, the digits with their marks, and whatever follows them."""
    if text.isascii() and text.replace(".", "", 1).isdigit():
        return 1, text, ""
    if _ACCOUNTING_ZERO.fullmatch(text):
        return 1, "0", ""
    match = _PARTS.fullmatch(unicodedata.normalize("NFKC", text).removeprefix("'"))
    if match is None or (match["code"] and not currency_code(match["code"])):
        return None
    negative = match["open"] or match["inner"] or match["minus"] or match["sign"] in ("-", "−")
    return -1 if negative else 1, match["digits"], match["unit"]


def parse_number(value: Any, decimal: str) -> float:
    """NaN for what is no number with this decimal mark."""
    return value if type(value) is float else parse_figure(value, decimal)[0]


def _duration(text: str) -> float | None:
    for pattern in _DURATIONS:
        if found := pattern.fullmatch(text):
            parts = found.groupdict("0").items()
            return sum(float(part.replace(",", ".")) / _IN_A_DAY[key] for key, part in parts)
    return None


def parse_figure(value: Any, decimal: str) -> tuple[float, str]:
    """The number and its unit. A duration brings its own, whatever the header says."""
    if isinstance(value, timedelta):
        return value / timedelta(days=1), "days"
    if not isinstance(value, str):
        return math.nan, ""
    if not value.replace(".", "").isdigit() and (time := _duration(value.lower())) is not None:
        return time, "days"
    parts = split_number(value)
    if parts is None or not SHAPES[decimal].fullmatch(parts[1]):
        return math.nan, ""
    return parts[0] * float(parts[1].translate(_PLAIN[decimal])), parts[2]
