"""Reads the period that a rent is paid for, such as `per diem`, to make the rent a monthly one."""

import re
from functools import lru_cache

from fleet.ingest.names import split_words

# How many of each period are in a month. If a text names several, the first in this list counts.
_IN_A_MONTH = {
    r"month(?:ly)?|mo|mth|mois|mes|mensu[ea]l|pcm": 1,
    r"day|daily|diem|diari[oa]|dia|jour": 365 / 12,
    r"week(?:ly)?|wk": 52 / 12,
    r"quarter(?:ly)?|qtr|qtrly|qtly|trimest\w+": 1 / 3,
    r"semi ?annual(?:ly)?|half ?year(?:ly)?|semest\w+": 1 / 6,
    r"year(?:ly)?|yr|annu\w+|anual|an|ano|p a|pa": 1 / 12,
}
PERIOD_WORDS = "|".join(_IN_A_MONTH)


@lru_cache(maxsize=4096)
def periods_in_a_month(text: object) -> float:
    """Return how many of the period that the text names are in a month, or 0 if it names none.

    That is the factor that makes a rent monthly: 1/3 for `Quarterly`, and 30.4 for `per diem`.
    """
    words = " ".join(split_words(str(text)))
    for names, periods in _IN_A_MONTH.items():
        if re.search(rf"\b(?:{names})\b", words):
            return periods
    return 0
