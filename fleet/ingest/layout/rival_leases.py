"""Finds, by their values, the columns with a lease's whole rent and with each of its ends.

These are rules for `rivals`. A list of leases may give a base rent, fees and their total. Beside
the first Lease End it may give a *later end*: an Amended End, or the day a car was Returned On.

A `Sample` is a table's header with its first rows. `header[key]` is the best match of a column to a
field, such as `lease_end`, and `header.candidates[key]` lists them all. A field is *declined* if
the user has left it unread, with `--column FIELD=`. It is *open* if it is neither declined nor
chosen with `--column`. `BY_WORDS` is the rank of a match that rests on no listed name.
"""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np

from fleet.arrays import Flags, Floats
from fleet.ingest.currencies import currency_in
from fleet.ingest.layout.fitting import are_of_kind, figure_in
from fleet.ingest.layout.headers import Header, Match
from fleet.ingest.layout.sample import Sample
from fleet.ingest.names import squeeze, squeeze_without
from fleet.ingest.rent_periods import periods_in_a_month
from fleet.ingest.schema import COST_PER_CAR
from fleet.ingest.vocabulary import BY_WORDS

RENT_TOLERANCE = 0.02  # a month of 30 days or of 365/12 moves a rent by less
_MOST_TOTAL_OVER_BASE = 2  # a larger total is for several cars or months
_MOST_FEES = 8  # columns that are tried as parts of a total, since each subset is tried
_ROUNDING = 1  # a dollar, say; a total may be rounded to a whole amount
_LEAST_SERIAL = 36_526  # Excel's number for 1 January 2000
# A column of ends that is filled for more than this share of the cars is the Lease End itself, and
# not a list of amendments.
_MOST_SHARE_WITH_LATER_END = 0.5
_RENT = COST_PER_CAR["monthly_cost"]

# These patterns are searched for in a header that has lost its case, spaces and punctuation.
_WHOLE_RENT = re.compile(r"total|allin|fullservice|gross|inclusive|incl|combined")
_ABOUT_RENT = re.compile(r"rent|rate|cost|month|lease|pay|charge|^total$|^allin$")
_END = r"end(?!ment)|exp|thru|through|until|to$|todate|matur"
_ENDS_EARLY = re.compile(
    r"terminat|off(?:hire|lease|rent)|returned|redelivered|cancel|^(?:actual)?return(?:date|dt)$"
)
_AMENDED = re.compile(
    rf"extended|renewed|(?:exten|amend|revis|renew|new|current|updat|latest|actual).*(?:{_END})"
    rf"|(?:{_END}).*(?:exten|amend|revis|new|current|actual)"
)
_FIRST_END = re.compile(rf"(?:orig|initial).*(?:{_END})|(?:{_END}).*(?:orig|initial)")
_NO_END_OF_LEASE = re.compile(
    r"notice|fee|cost|option|right|eligib|earliest|start|effect|sign|insur|warrant|permit|cert|qual"
    r"|(?<!la)test|insp|shop|lining|coat|valve|storage|sublea|(?:extended|renewed)on"
)
# Words that hold `end`, `exp` or `terminat` by chance
_LOOK_LIKE_ENDS = tuple("vendor lender tender calendar pending export expens determin".split())


def monthly_rents(sample: Sample, index: int) -> Floats:
    """Return a column's figures as rents for a month, going by the period in its header."""
    figures = sample.figures(index, _RENT)
    return figures * (periods_in_a_month(sample.header.texts[index]) or 1)


def prefer_whole_rent(sample: Sample) -> Header:
    """Return the header with Monthly Cost read from a total, if its first choice is only a part.

    A total is never below the base rent, somewhere above it, and under twice as much. It must also
    be headed as a total, or be the base rent plus some of the other columns, the fees. A Shared
    Cost, which is one rent for several cars, always wins.
    """
    header = sample.header
    if "shared_cost" in header:
        return header.with_best_match("monthly_cost", header["shared_cost"])
    if "monthly_cost" not in header or not header.is_open("monthly_cost"):
        return header
    rents = monthly_rents(sample, header["monthly_cost"].index)
    has_rent = rents > 0
    if not has_rent.any():
        return header
    rents = rents[has_rent]
    amounts = _unread_amounts(sample, has_rent)
    fees = [fee for fee in amounts.values() if fee.any() and (fee < rents).all()][:_MOST_FEES]
    largest_first = sorted(amounts, key=lambda index: -amounts[index].sum())
    for index in largest_first:
        totals, text = amounts[index], header.texts[index]
        ratios = totals / rents
        is_somewhat_larger = 1 + RENT_TOLERANCE < ratios.max() < _MOST_TOTAL_OVER_BASE
        if ratios.min() < 1 or not is_somewhat_larger:
            continue
        if _names_a_whole_rent(text) or _is_sum_of_some(totals - rents, fees):
            return header.with_best_match("monthly_cost", Match(BY_WORDS, index, text))
    return header


def _unread_amounts(sample: Sample, rows: Flags) -> dict[int, Floats]:
    """Return, by column, the monthly amounts on the given rows of each unread column of numbers.

    A blank counts as 0. A column in another currency than the rent's is left out.
    """
    rent_currency = currency_in(sample.header["monthly_cost"].header) or "USD"
    amounts = {}
    for index, text in sample.available_columns():
        if currency_in(text) in ("", "$", rent_currency) and _is_numeric(sample, index):
            amounts[index] = np.nan_to_num(monthly_rents(sample, index))[rows]
    return amounts


def _is_numeric(sample: Sample, index: int) -> bool:
    """Tell whether a column is mostly amounts. `2027-01-31` is none: more digits follow 2027."""
    figures = [figure_in(_RENT, value) for value in sample.values(index)]
    amounts = [number for number, rest in figures if number >= 0 and not re.search(r"\d", rest)]
    return len(amounts) > len(figures) / 2


def _names_a_whole_rent(header: str) -> bool:
    name = squeeze(header)
    return bool(_WHOLE_RENT.search(name) and _ABOUT_RENT.search(name))


def _is_sum_of_some(total: Floats, parts: list[Floats]) -> bool:
    """Tell whether some of the parts add up to the total on every row, to within rounding."""
    subsets = (subset for size in range(len(parts)) for subset in combinations(parts, size + 1))
    return any((np.abs(sum(subset) - total) < _ROUNDING).all() for subset in subsets)


def find_later_ends(sample: Sample) -> Header:
    """Return the header with any second end read as Amended End or Returned On.

    Without this, a second end would be a rival of the Lease End, and go unread.
    """
    header = sample.header
    if "lease_end" in header.declined:
        return header
    ends, later_ends = _ends_by_header(sample)
    later_columns = {match.index for match in later_ends.values()}
    first_ends = [end for end in ends if end.index not in later_columns]
    if len(first_ends) == 2 and "amended_end" not in later_ends:
        # Whatever its header, an end that only some of the leases have is an amendment to those.
        filled_rows = {end: sample.is_filled(end.index).sum() for end in first_ends}
        sparser, fuller = sorted(first_ends, key=filled_rows.__getitem__)
        if 0 < filled_rows[sparser] < filled_rows[fuller]:
            first_ends = [fuller]
            later_ends["amended_end"] = sparser
    if not later_ends:
        return header
    if not first_ends and not _terms_give_first_end(sample, ends):
        return header  # the only end is the Lease End, whatever it is called
    candidates = header.candidates_without("lease_end")
    if first_ends:
        candidates["lease_end"] = first_ends
    for key, match in later_ends.items():
        if key not in header.declined:
            candidates.setdefault(key, [match])
    return replace(header, candidates=candidates)


def _ends_by_header(sample: Sample) -> tuple[list[Match], dict[str, Match]]:
    """Return the candidates for Lease End, and by field key the columns headed as later ends.

    A column may be in both. With no candidate, a header such as `Original End` becomes one.
    """
    ends = list(sample.header.candidates.get("lease_end", ()))
    later_ends: dict[str, Match] = {}
    for index, text in sample.available_columns("lease_end"):
        name, match = squeeze_without(_LOOK_LIKE_ENDS, text), Match(BY_WORDS, index, text)
        is_chosen = any(end.index == index and end.is_chosen for end in ends)
        if is_chosen or _NO_END_OF_LEASE.search(name) or not _could_hold_ends(sample, index):
            continue
        if _ENDS_EARLY.search(name):
            later_ends.setdefault("returned_on", match)
        elif _FIRST_END.search(name):
            ends = ends or [match]
        elif _AMENDED.search(name):
            later_ends.setdefault("amended_end", match)
    return ends, later_ends


def _terms_give_first_end(sample: Sample, ends: list[Match]) -> bool:
    """Tell whether the first Lease End can be worked out from a Lease Start and a Term.

    That is not done if the best of the columns in `ends` is filled for most of the cars.
    """
    if "term" not in sample.header or "lease_start" not in sample.header:
        return False
    most_have_an_end = ends and sample.is_filled(ends[0].index).mean() > _MOST_SHARE_WITH_LATER_END
    return not most_have_an_end


def _could_hold_ends(sample: Sample, index: int) -> bool:
    """Tell whether a column holds dates. A blank one passes, as an end that no car has yet."""
    if _is_numeric(sample, index):  # Excel's numbers for days, or else a fee
        return bool(np.nanmin(sample.figures(index, _RENT)) > _LEAST_SERIAL)
    return are_of_kind(COST_PER_CAR["lease_end"], sample.values(index))
